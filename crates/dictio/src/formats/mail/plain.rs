//! The plain text of a message, whose lines a mail program has wrapped and quoted.

use crate::document::{Context, Extract, Extractor};

/// The marks of a quotation count as spaces, so that a name is found over two of its lines. With `deletes_spaces`, a line
/// that ends with a space goes on in the next, even inside a word.
pub fn extract(text: &[u8], part: &str, deletes_spaces: bool) -> Extract {
    let mut out = Extractor::in_part(part);
    let mut at = 0;
    let mut goes_on = false;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let content =
            line.strip_suffix(b"\n").map_or(line, |line| line.strip_suffix(b"\r").unwrap_or(line));
        let marks = if content.starts_with(b">") {
            content.iter().take_while(|byte| b"> ".contains(byte)).count()
        } else {
            0
        };
        if !goes_on {
            out.escape(&b" ".repeat(marks), at..at + marks, Context::Kept.prose());
        }
        goes_on = deletes_spaces && content[marks..].ends_with(b" ");
        out.verbatim(
            text,
            at + marks..at + content.len() - usize::from(goes_on),
            Context::Plain.prose(),
        );
        if !goes_on {
            out.verbatim(text, at + content.len()..at + line.len(), Context::Kept.prose());
        }
        at += line.len();
    }
    out.finish()
}
