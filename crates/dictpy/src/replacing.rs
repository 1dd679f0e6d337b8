//! The arguments of `replace`, and the job that they ask for.

use dictcore::{Replacer, Template, TemplateError};
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::errors::{about, invalid, wrong_type};
use crate::jobs::{Calling, Rewriting, Search};
use crate::patterns::Tokens;
use crate::prepared::Form;
use crate::source::Source;
use crate::texts::Held;
use crate::threads::Threads;
use crate::{Any, answering};

const NO_TOKENS: &str = "token_map needs replacements that differ and hide their hits; give template='[{token}]' and a key";

pub struct Replacing<'a, 'py> {
    pub replacement: Option<&'a Any<'py>>,
    pub template: Option<&'a str>,
    pub key: Option<&'a Any<'py>>,
    pub keep_case: bool,
    pub exact: bool,
    pub token_map: Option<Any<'py>>,
}

impl<'py> Replacing<'_, 'py> {
    /// `texts` is one text, unless there are `threads`.
    pub fn answer(
        &self,
        source: &Source,
        search: Search<'_>,
        texts: &Any<'py>,
        threads: Option<Threads>,
    ) -> PyResult<Any<'py>> {
        let dictionary = &source.dictionary;
        let py = texts.py();
        let key = self.key.map(Held::new).transpose().map_err(|error| about(py, "key", error))?;
        let template = self.template(key.as_ref())?;
        let mut form = Form {
            template: self.template.map(String::from),
            key: key.map(|key| key.text().bytes.into()),
            keep_case: self.keep_case,
            exact: self.exact,
            ..Form::default()
        };
        let replacer = match (self.replacement, &template) {
            (Some(_), Some(_)) => return Err(invalid("give a replacement or a template, not both")),
            (None, Some(template)) => Replacer::with_template(dictionary, template).map_err(invalid)?,
            (None, None) => Replacer::with_labels(dictionary).map_err(|error| {
                invalid(format_args!(
                    "{error}; give it one, pass a replacement or template='{{label}}', or use mask()"
                ))
            })?,
            (Some(given), None) => match given.cast::<PyString>() {
                Ok(text) => {
                    form.text = Some(text.to_str()?.into());
                    Replacer::with_text(dictionary, text.to_str()?)
                }
                _ if !given.is_callable() => {
                    return Err(wrong_type("replacement to be a str or a function", given));
                }
                _ if self.token_map.is_some() => return Err(invalid(NO_TOKENS)),
                _ if self.keep_case => {
                    return Err(invalid("keep_case is not for a function, which sees hit.text"));
                }
                _ => {
                    let job = Calling { function: given.as_unbound(), source, search };
                    return answering::one_or_many(&job, texts, threads.map(|_| Threads::ONE));
                }
            },
        };
        let job = Rewriting::new(py, source, form, replacer, search)?;
        let Some(given) = self.token_map.clone() else {
            return answering::one_or_many(&job, texts, threads);
        };
        if !job.can_be_undone() {
            return Err(invalid(NO_TOKENS));
        }
        let tokens = Tokens::new(given)?;
        let answer = answering::one_or_many(&job.noting(&tokens.map)?, texts, threads);
        tokens.finish().and(answer)
    }

    fn template(&self, key: Option<&Held>) -> PyResult<Option<Template>> {
        let template = self.template.map(|template| match key {
            Some(key) => Template::with_key(template, key.text().bytes),
            None => Template::new(template),
        });
        let template = template.transpose().map_err(|error| match error {
            TemplateError::NoKey => invalid(format_args!(
                "template: {error}; make one with secrets.token_bytes(32), keep it, and give it as key"
            )),
            TemplateError::EmptyKey => invalid(error),
            _ => invalid(format_args!("template: {error}")),
        })?;
        if key.is_some() && !template.as_ref().is_some_and(Template::has_token) {
            return Err(invalid("key is only for a template that has {token}"));
        }
        Ok(template.map(Template::with_terms_as_labels))
    }
}
