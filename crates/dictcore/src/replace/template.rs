//! A replacement with places to fill in.

use super::token::Key;
use crate::Term;

/// What [`Replacer::with_template`](crate::Replacer::with_template) puts for each union of
/// overlapping hits.
///
/// | in the template | stands for |
/// | --- | --- |
/// | `{text}` | the union |
/// | `{term}`, `{label}`, `{id}` | its first hit's term, [label](Term::label) and id |
/// | `{token}` | 16 hex digits of a keyed hash of that label, or where there is none or people share the term, of its compared form |
/// | `{{`, `}}` | a brace |
///
/// For the hit of a pattern, `{term}` is its plain form, `{token}` comes from that, and `{id}` is its label.
///
/// ```
/// use dictcore::{Replacer, Template};
///
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Ann Lee", "customer 7")?;
/// builder.add_labelled("Ms Lee", "customer 7")?;
/// let names = builder.build()?;
///
/// let marked = Template::new("<{text}|{label}>")?;
/// assert_eq!(Replacer::with_template(&names, &marked)?.replace("ANN LEE"), "<ANN LEE|customer 7>");
///
/// let token = Template::with_key("{token}", b"a long random secret")?;
/// let replacer = Replacer::with_template(&names, &token)?;
/// assert_eq!(replacer.replace("Ann Lee"), replacer.replace("ms lee"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Hash)]
pub struct Template(Vec<Part>);

#[derive(Clone, Debug, Hash)]
pub(super) enum Part {
    Literal(String),
    Text,
    Term,
    Label,
    LabelOrTerm,
    Id,
    Token(Key),
}

/// Why a [`Template`] was refused.
///
/// ```
/// use dictcore::{Template, TemplateError};
///
/// assert_eq!(Template::new("[{token}]").unwrap_err(), TemplateError::NoKey);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TemplateError {
    /// Braces hold this, which names nothing.
    #[error(
        "{{{0}}} is not one of {{text}}, {{term}}, {{label}}, {{id}} and {{token}}; write {{{{ and }}}} for braces"
    )]
    UnknownName(String),
    /// The brace at this character, from 1, has no partner.
    #[error("the brace at character {0} has no partner; write {{{{ and }}}} for braces")]
    LoneBrace(usize),
    /// It has `{token}`, and no secret was given.
    #[error("{{token}} needs a secret key")]
    NoKey,
    /// The secret is empty, or only white space.
    #[error("the key is empty, so anyone could work out the tokens")]
    EmptyKey,
}

impl Template {
    /// Reads a template without `{token}`.
    pub fn new(template: &str) -> Result<Self, TemplateError> {
        Self::read(template, None)
    }

    /// Reads a template whose tokens depend on every byte of `secret`. Whoever has that can test a
    /// guess at the name behind a token.
    pub fn with_key(template: &str, secret: &[u8]) -> Result<Self, TemplateError> {
        if secret.trim_ascii().is_empty() {
            return Err(TemplateError::EmptyKey);
        }
        Self::read(template, Some(Key::new(secret)))
    }

    /// Makes `{label}` stand for the term where that has no label, which is otherwise an error.
    ///
    /// ```
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["Tea"])?.build()?;
    /// let template = dictcore::Template::new("[{label}]")?.with_terms_as_labels();
    /// assert_eq!(dictcore::Replacer::with_template(&drinks, &template)?.replace("TEA"), "[Tea]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_terms_as_labels(mut self) -> Self {
        let labels = self.0.iter_mut().filter(|part| matches!(part, Part::Label));
        labels.for_each(|part| *part = Part::LabelOrTerm);
        self
    }

    /// Whether it has `{token}`.
    pub fn has_token(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Token(_)))
    }

    pub(super) fn has_text(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Text))
    }

    /// Whether it writes a hit of `term` again, as it stands or as it is listed.
    pub(super) fn repeats(&self, term: Term<'_>) -> bool {
        self.0.iter().any(|part| match part {
            Part::Text | Part::Term => true,
            Part::LabelOrTerm => term.labels().len() == 0,
            _ => false,
        })
    }

    /// Whether what it writes for a pattern's hit depends on that hit's text.
    pub(super) fn reads_patterns(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Text | Part::Term | Part::Token(_)))
    }

    /// All hits of one pattern have the same label.
    pub(super) fn tells_apart(&self, has_patterns: bool) -> bool {
        let names_terms = |part: &Part| matches!(part, Part::Label | Part::LabelOrTerm | Part::Id);
        !self.has_text() && (self.has_token() || (!has_patterns && self.0.iter().any(names_terms)))
    }

    pub(super) fn has_label(&self) -> bool {
        self.0.iter().any(|part| matches!(part, Part::Label))
    }

    pub(super) fn parts(&self) -> &[Part] {
        &self.0
    }

    fn read(template: &str, key: Option<Key>) -> Result<Self, TemplateError> {
        let mut parts = Vec::new();
        let mut literal = String::new();
        let mut rest = template;
        while let Some(brace) = rest.find(['{', '}']) {
            literal += &rest[..brace];
            rest = &rest[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                literal += &rest[..1];
                rest = &rest[2..];
                continue;
            }
            let before = &template[..template.len() - rest.len()];
            let (name, after) = (rest.strip_prefix('{').and_then(|rest| rest.split_once('}')))
                .ok_or_else(|| TemplateError::LoneBrace(before.chars().count() + 1))?;
            parts.push(Part::Literal(std::mem::take(&mut literal)));
            parts.push(match name {
                "text" => Part::Text,
                "term" => Part::Term,
                "label" => Part::Label,
                "id" => Part::Id,
                "token" => Part::Token(key.clone().ok_or(TemplateError::NoKey)?),
                _ => return Err(TemplateError::UnknownName(name.into())),
            });
            rest = after;
        }
        parts.push(Part::Literal(literal + rest));
        parts.retain(|part| !matches!(part, Part::Literal(text) if text.is_empty()));
        Ok(Self(parts))
    }
}
