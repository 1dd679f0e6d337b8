//! White space in terms and labels.

use std::borrow::Cow;

/// Drops outer white space and collapses the rest. A BOM counts as outer white space, since lists
/// joined with `cat` have one in the middle.
#[inline]
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let text = text.trim_matches(is_blank);
    let mut after_space = false;
    let is_tidy = text.chars().all(|c| {
        let fits = !c.is_whitespace() || (c == ' ' && !after_space);
        after_space = c == ' ';
        fits
    });
    if is_tidy { text.into() } else { text.split_whitespace().collect::<Vec<_>>().join(" ").into() }
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}
