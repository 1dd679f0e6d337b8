//! Calendars and contacts, which mail carries. They fold their lines at any byte, even inside a name.

use std::ops::Range;

use crate::document::{Context, Extract, Extractor};

/// The character that some `=C3=A9` at the start of `text` spell, and their length.
fn quoted_character(text: &[u8]) -> Option<(Vec<u8>, usize)> {
    let byte = |&[sign, high, low]: &[u8; 3]| {
        let [high, low] = [high, low].map(|digit| char::from(digit).to_digit(16));
        Some(high? << 4 | low?).filter(|_| sign == b'=').map(|byte| byte as u8)
    };
    let bytes = Vec::from_iter(text.as_chunks().0.iter().take(4).map_while(byte));
    let len = bytes.utf8_chunks().next()?.valid().chars().next()?.len_utf8();
    Some((bytes[..len].into(), 3 * len))
}

fn add_line(
    raw: &[u8],
    Range { mut start, end }: Range<usize>,
    is_quoted: bool,
    out: &mut Extractor,
) {
    let mut from = start;
    while let Some(len) = memchr::memchr(b'=', &raw[from..end]).filter(|_| is_quoted) {
        from += len + 1;
        if let Some((text, len)) = quoted_character(&raw[from - 1..end]) {
            out.verbatim(raw, start..from - 1, Context::Card.prose());
            start = from - 1 + len;
            out.escape(&text, from - 1..start, Context::Card.prose());
            from = start;
        }
    }
    out.verbatim(raw, start..end, Context::Card.prose());
}

/// Each property is a value, less its name.
pub fn extract(source: &str) -> Extract {
    let raw = source.as_bytes();
    let mut out = Extractor::default();
    let line_end =
        |from: usize| memchr::memchr(b'\n', &raw[from..]).map_or(raw.len(), |len| from + len + 1);
    let mut at = 0;
    while at < raw.len() {
        let start = at;
        let first = raw[at..line_end(at)].to_ascii_uppercase();
        let name_len = first
            .iter()
            .take_while(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(byte))
            .count();
        let name_len = if matches!(first[name_len..], [b':' | b';', ..]) { name_len } else { 0 };
        let has = |word: &str| memchr::memmem::find(&first, word.as_bytes()).is_some();
        let is_picture = matches!(&first[..name_len], b"PHOTO" | b"LOGO")
            && (has("ENCODING=B") || has("BASE64"));
        let is_text = !is_picture && !matches!(&first[..name_len], b"BEGIN" | b"END" | b"VERSION");
        let is_quoted = has("QUOTED-PRINTABLE");
        at += name_len;
        loop {
            let next = line_end(at);
            let line = &raw[at..next];
            let line = line
                .strip_suffix(b"\n")
                .map_or(line, |line| line.strip_suffix(b"\r").unwrap_or(line));
            let has_soft_break = is_quoted && line.ends_with(b"=") && next < raw.len();
            if is_text {
                add_line(
                    raw,
                    at..at + line.len() - usize::from(has_soft_break),
                    is_quoted,
                    &mut out,
                );
            }
            let is_folded = matches!(raw[next..], [b' ' | b'\t', ..]) && !has_soft_break;
            at = next + usize::from(is_folded);
            if !is_folded && !has_soft_break {
                break;
            }
        }
        out.extract.blanks.extend(is_picture.then(|| (start..at, Vec::new())));
        out.end_value();
    }
    out.finish()
}
