//! What a dictionary has worked out for its last few replacements, so that a call for one short text stays quick.

use std::sync::{Arc, Mutex};

use dictc::Twin;
use dictcore::Replacer;
use dictrun::internal::threads::lock;
use dictrun::internal::{Finders, Prepared};
use dictrun::{Patterns, Replacement};
use pyo3::prelude::*;

use crate::errors::invalid;

const MOST_KEPT: usize = 16;

/// All that tells one replacement from another.
#[derive(Clone, Default, PartialEq)]
pub struct Form {
    pub text: Option<String>,
    pub template: Option<String>,
    pub key: Option<Vec<u8>>,
    pub is_mask: bool,
    pub keep_case: bool,
    pub exact: bool,
    pub edits: u8,
    pub patterns: Option<Patterns>,
}

#[derive(Default)]
pub struct PreparedForms {
    /// The outer `None` is until it is first needed.
    twin: Mutex<Option<Option<Arc<Twin>>>>,
    /// The newest is last.
    kept: Mutex<Vec<(Form, Prepared)>>,
}

impl PreparedForms {
    /// `replacer` must be that of `form`.
    pub fn get<'a>(
        &self,
        py: Python<'_>,
        form: Form,
        replacer: Replacer<'a>,
        finders: &Finders,
        patterns: Option<&'a Patterns>,
    ) -> PyResult<Replacement<'a>> {
        let known = lock(&self.kept)
            .iter()
            .rfind(|(kept, _)| *kept == form)
            .map(|(_, prepared)| prepared.clone());
        let prepared =
            known.map_or_else(|| py.detach(|| self.prepare(form, replacer, finders)), Ok);
        Ok(prepared.map_err(invalid)?.of(replacer, patterns))
    }

    fn prepare(
        &self,
        form: Form,
        replacer: Replacer<'_>,
        finders: &Finders,
    ) -> Result<Prepared, dictc::Error> {
        let twin = match form.exact || (replacer.is_by_label() && form.patterns.is_none()) {
            true => None,
            false => match &mut *lock(&self.twin) {
                Some(twin) => twin.clone(),
                unmade => {
                    unmade.insert(Twin::of(replacer.searcher().dictionary())?.map(Arc::new)).clone()
                }
            },
        };
        let prepared = Prepared::new(replacer, finders.clone(), twin, form.patterns.as_ref());
        let mut kept = lock(&self.kept);
        if kept.len() == MOST_KEPT {
            kept.remove(0);
        }
        kept.push((form, prepared.clone()));
        Ok(prepared)
    }
}
