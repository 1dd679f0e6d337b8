//! Recognises JSON by its first bytes or its name.

use std::path::Path;

use super::scan::{Fault, Scanner};
use crate::packing::unpacked_extension;
use crate::position::BOM;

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

/// Whether a file's name says that it is JSON Lines.
pub fn is_json_lines(name: &Path) -> bool {
    matches!(&*unpacked_extension(name), "jsonl" | "ndjson")
}
