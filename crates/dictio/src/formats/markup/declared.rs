//! The encoding that a page or a file of XML says it is in.

use std::ops::ControlFlow;

use super::tokens::{self, Token, as_text};
use crate::Encoding;

/// The label after `name=` in `text`.
fn label_after(text: &str, name: &str) -> Option<Encoding> {
    let at = text.to_ascii_lowercase().find(name)? + name.len();
    let onward = text[at..].trim_start().strip_prefix('=')?.trim_start_matches([' ', '"', '\'']);
    let encoding: Encoding = onward.split([' ', '"', '\'', ';', '?', '>']).next()?.parse().ok()?;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    Some(if encoding.is_utf16() { Encoding::UTF_8 } else { encoding })
}

pub fn in_xml(head: &[u8]) -> Option<Encoding> {
    match head {
        [b'<', 0, b'?', 0, ..] => "utf-16le".parse().ok(),
        [0, b'<', 0, b'?', ..] => "utf-16be".parse().ok(),
        _ => {
            let declaration = head.trim_ascii_start().strip_prefix(b"<?xml")?;
            label_after(&as_text(&declaration[..memchr::memchr(b'>', declaration)?]), "encoding")
        }
    }
}

pub fn in_html(head: &[u8]) -> Option<Encoding> {
    let text = as_text(head);
    let in_meta = tokens::html(&text, 0..text.len(), |token| match token {
        Token::Start(tag) if tag.name.eq_ignore_ascii_case("meta") => {
            let declares =
                tag.attribute("charset").is_some() || tag.attribute("http-equiv").is_some();
            label_after(tag.rest(), "charset")
                .filter(|_| declares)
                .map_or(ControlFlow::Continue(()), ControlFlow::Break)
        }
        _ => ControlFlow::Continue(()),
    });
    in_meta.break_value().or_else(|| in_xml(head))
}

/// Whether it says that it is ASCII, which is read as windows-1252 and must not be written so.
pub fn is_ascii(head: &[u8]) -> bool {
    let head = head.to_ascii_lowercase();
    let labels = ["encoding=\"", "encoding='", "charset=\"", "charset="].into_iter();
    labels
        .flat_map(|key| [format!("{key}ascii"), format!("{key}us-ascii")])
        .any(|it| memchr::memmem::find(&head, it.as_bytes()).is_some())
}
