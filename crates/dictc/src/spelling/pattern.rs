//! The stars of a term.

use std::borrow::Cow;

use dictcore::Settings;

const ESCAPED_STAR: &str = r"\*";

pub struct Pattern<'a> {
    pub open_start: bool,
    pub open_end: bool,
    /// What lies between the wildcards, with each `\*` as a star.
    pub literal: Cow<'a, str>,
    /// Whether the literal has a star that was not escaped.
    pub has_bare_star: bool,
}

impl<'a> Pattern<'a> {
    pub fn new(settings: &Settings, term: &'a str) -> Self {
        if !settings.has_wildcards() || !term.contains('*') {
            return Self {
                open_start: false,
                open_end: false,
                literal: term.into(),
                has_bare_star: false,
            };
        }
        let after_star = term.strip_prefix('*');
        let rest = after_star.unwrap_or(term);
        let before_star = rest.strip_suffix('*').filter(|_| !rest.ends_with(ESCAPED_STAR));
        let literal = before_star.unwrap_or(rest);
        Self {
            open_start: after_star.is_some(),
            open_end: before_star.is_some(),
            has_bare_star: literal.split(ESCAPED_STAR).any(|part| part.contains('*')),
            literal: literal.replace(ESCAPED_STAR, "*").into(),
        }
    }

    /// Whether a term with this compared form has nothing but wildcards and bare stars.
    #[inline]
    pub fn is_only_stars(term: &str, form: &[u8]) -> bool {
        form.iter().all(|byte| matches!(byte, b'*' | b' '))
            && term.contains('*')
            && !term.contains(ESCAPED_STAR)
    }
}
