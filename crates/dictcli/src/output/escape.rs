//! Users' text stays text: it never moves a cursor, breaks a row or runs as a formula.

use std::io::Write;

fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

/// Escapes line breaks, control characters and invalid bytes.
#[inline]
pub fn text(bytes: &[u8], out: &mut Vec<u8>) {
    let is_plain = |byte: &u8| (b' '..0x7F).contains(byte);
    if bytes.iter().all(is_plain) {
        return out.extend_from_slice(bytes);
    }
    for chunk in bytes.utf8_chunks() {
        for part in chunk.valid().split_inclusive(is_control) {
            let control = part.chars().next_back().filter(|&c| is_control(c));
            out.extend_from_slice(
                &part.as_bytes()[..part.len() - control.map_or(0, char::len_utf8)],
            );
            match control {
                Some(c) if c.is_ascii() => out.extend((c as u8).escape_ascii()),
                Some(c) => out.extend(c.escape_unicode().map(|c| c as u8)),
                None => {}
            }
        }
        out.extend(chunk.invalid().escape_ascii());
    }
}

pub fn escaped(raw: &str) -> String {
    let mut out = Vec::new();
    text(raw.as_bytes(), &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

/// A JSON string. Invalid bytes become U+FFFD.
#[inline]
pub fn json(bytes: &[u8], out: &mut Vec<u8>) {
    if bytes.iter().all(|byte| (b' '..0x7F).contains(byte) && !matches!(byte, b'"' | b'\\')) {
        out.push(b'"');
        out.extend_from_slice(bytes);
        return out.push(b'"');
    }
    serde_json::to_writer(out, &String::from_utf8_lossy(bytes))
        .expect("writing to memory cannot fail");
}

/// A CSV cell, with `'` before one that a spreadsheet would run.
pub fn csv(bytes: &[u8], out: &mut Vec<u8>) {
    let guard = if matches!(bytes.first(), Some(b'=' | b'+' | b'-' | b'@' | b'\t' | b'\r')) {
        "'"
    } else {
        ""
    };
    let cell = String::from_utf8_lossy(bytes);
    // A spreadsheet set to split at `;` or a tab must not find a second cell here.
    let written = if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
        write!(out, "\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        write!(out, "{guard}{cell}")
    };
    written.expect("writing to memory cannot fail");
}
