//! Users' text stays text: it never moves a cursor, breaks a row or runs as a formula.

use std::io::Write;

use super::Padded;
use super::plain::append_if_plain;

fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}' | '\u{2029}')
}

/// Escapes line breaks, control characters and invalid bytes.
#[inline(always)]
pub fn text(text: Padded<'_>, out: &mut Vec<u8>) {
    if !append_if_plain(text, [], out) {
        any_text(text.bytes(), out);
    }
}

fn any_text(bytes: &[u8], out: &mut Vec<u8>) {
    // Every control character starts with one of these.
    let may_be_control = |byte: &u8| matches!(byte, ..b' ' | 0x7F | 0xC2 | 0xE2);
    if !bytes.iter().any(may_be_control) && str::from_utf8(bytes).is_ok() {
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
    any_text(raw.as_bytes(), &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

/// A JSON string. Invalid bytes become U+FFFD.
#[inline(always)]
pub fn json(text: Padded<'_>, on_terminal: bool, out: &mut Vec<u8>) {
    out.push(b'"');
    if append_if_plain(text, [b'"', b'\\'], out) {
        return out.push(b'"');
    }
    out.pop();
    any_json(text.bytes(), on_terminal, out);
}

fn any_json(bytes: &[u8], on_terminal: bool, out: &mut Vec<u8>) {
    let start = out.len();
    serde_json::to_writer(&mut *out, &String::from_utf8_lossy(bytes))
        .expect("writing to memory cannot fail");
    if on_terminal {
        // JSON itself allows DEL and the controls beyond ASCII.
        for c in String::from_utf8_lossy(&out.split_off(start)).chars() {
            let shown = if is_control(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
            out.extend_from_slice(shown.as_bytes());
        }
    }
}

/// A CSV cell, with `'` before one that a spreadsheet would run.
#[inline(always)]
pub fn csv(text: Padded<'_>, on_terminal: bool, out: &mut Vec<u8>) {
    if !append_if_plain(text, *b"=+-@,;\"", out) {
        any_csv(text.bytes(), on_terminal, out);
    }
}

fn any_csv(bytes: &[u8], on_terminal: bool, out: &mut Vec<u8>) {
    let cell = String::from_utf8_lossy(bytes);
    let guard = if dictio::csv::is_formula(&cell) { "'" } else { "" };
    let cell = if on_terminal { escaped(&cell).into() } else { cell };
    // A spreadsheet set to split at `;` or a tab must not find a second cell here.
    let written = if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
        write!(out, "\"{guard}{}\"", cell.replace('"', "\"\""))
    } else {
        write!(out, "{guard}{cell}")
    };
    written.expect("writing to memory cannot fail");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cuts_agree_with_the_long_ways() {
        type Ways = (fn(Padded<'_>, &mut Vec<u8>), fn(&[u8], &mut Vec<u8>));
        let ways: [Ways; 3] = [
            (text, any_text),
            (|text, out| json(text, true, out), |bytes, out| any_json(bytes, true, out)),
            (|text, out| csv(text, true, out), |bytes, out| any_csv(bytes, true, out)),
        ];
        for (short, long) in ways {
            for (byte, at, len) in (0..=255).flat_map(|b| {
                (0..18).flat_map(move |at| [0, 1, 15, 16, 17].map(|len| (b, at, len)))
            }) {
                let mut whole = [b'a'; 40];
                let mut outs = [vec![], vec![]];
                whole[at] = byte;
                short(Padded::new(&whole, len), &mut outs[0]);
                long(&whole[..len], &mut outs[1]);
                assert_eq!(outs[0], outs[1], "{byte} at {at} of {len}");
            }
            let thirds = [b'"', 0x80, 0x9D, 0xA8, 0xC3];
            for (pair, third) in
                (0x8000..=u16::MAX).flat_map(|pair| thirds.map(|third| (pair, third)))
            {
                let mut whole = [b'a'; 40];
                let at = [0, 14, 30][usize::from(pair % 3)];
                whole[at..at + 3].copy_from_slice(&[(pair >> 8) as u8, pair as u8, third]);
                for len in at + 1..at + 4 {
                    let mut outs = [vec![], vec![]];
                    short(Padded::new(&whole, len), &mut outs[0]);
                    long(&whole[..len], &mut outs[1]);
                    assert_eq!(outs[0], outs[1], "{}", whole[..len].escape_ascii());
                }
            }
        }
    }

    #[test]
    fn a_cell_that_could_run_as_a_formula_is_guarded() {
        for cell in [
            "=1", "+A1", "-1+1", "-inf", "--1", "-1e", "-e1", "@a", "＝1", "＋1", "－1", "＠a",
            "\t=1", "\r=1", "\n=1",
        ] {
            let mut out = Vec::new();
            csv(cell.into(), false, &mut out);
            assert_eq!(str::from_utf8(&out).unwrap().trim_matches('"'), format!("'{cell}"));
        }
    }

    #[test]
    fn a_number_is_no_formula() {
        for cell in ["-2", "+3", "-0.5", "-.5", "-2,5", "-1e-3", "+14155551234"] {
            let mut out = Vec::new();
            csv(cell.into(), false, &mut out);
            assert_eq!(str::from_utf8(&out).unwrap().trim_matches('"'), cell);
        }
    }

    #[test]
    fn controls_and_invalid_bytes_are_escaped() {
        let mut out = Vec::new();
        any_text(b"\x1b[2J\xC2\x9B\xE2\x80\xA8\xC2\xA3\xFF", &mut out);
        assert_eq!(str::from_utf8(&out), Ok(r"\x1b[2J\u{9b}\u{2028}£\xff"));
    }
}
