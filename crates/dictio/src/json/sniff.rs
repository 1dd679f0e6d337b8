//! Recognises JSON where plain text was expected.

use super::scan::{Fault, Scanner};
use super::strings::escape_len;
use crate::position::{BOM, line_end};

fn without_lead(text: &[u8]) -> &[u8] {
    text.strip_prefix(BOM).unwrap_or(text).trim_ascii_start()
}

/// Whether the first bytes of a file open an object or an array with strings in it.
pub fn starts_like_json(head: &[u8]) -> bool {
    let text = without_lead(head);
    let mut scanner = Scanner::new(text);
    matches!(text, [b'[' | b'{', ..])
        && match scanner.skip_value() {
            Err(Fault::EndsEarly) => true,
            // A fault after a string still leaves little doubt.
            _ => text[..scanner.at].contains(&b'"'),
        }
}

/// Also takes a first line that is a whole value without a key, such as `{}` or a string.
fn is_json_lines(head: &[u8]) -> bool {
    let text = without_lead(head);
    let mut first_line = Scanner::new(&text[..line_end(text).map_or(text.len(), |(end, _)| end)]);
    let is_value = matches!(text, [b'{' | b'[' | b'"', ..]) && first_line.skip_value().is_ok();
    (is_value && first_line.peek().is_err()) || starts_like_json(text)
}

/// Looks for escapes in a document that is JSON.
#[derive(Clone, Copy)]
pub enum EscapeSearch {
    InJson,
    /// A pipe has sent only blank lines so far, so each later part speaks for itself.
    InUnknown,
}

impl EscapeSearch {
    /// `None` where the first bytes rule JSON out, which spares prose the search.
    pub fn new(head: &[u8]) -> Option<Self> {
        if without_lead(head).is_empty() {
            Some(Self::InUnknown)
        } else {
            is_json_lines(head).then_some(Self::InJson)
        }
    }

    pub fn finds_one_in(self, text: &[u8]) -> bool {
        (matches!(self, Self::InJson) || is_json_lines(text))
            && memchr::memchr_iter(b'\\', text).any(|at| escape_len(&text[at..]).is_some())
    }
}
