//! A compared form, with what its variants and smart case need to know of its spelling.

use dictcore::internal::text::{Rules, Units, is_capital, is_dash};

/// A character of a compared form.
#[derive(Clone, Copy)]
pub struct Glyph {
    pub c: char,
    /// Of the characters that one capital became, only the first is.
    pub is_capital: bool,
    /// A space that was spelled as one dash.
    pub is_lone_dash: bool,
}

impl Glyph {
    pub fn plain(c: char) -> Self {
        Self { c, is_capital: false, is_lone_dash: false }
    }

    pub fn is_space(&self) -> bool {
        self.c == ' '
    }
}

/// Reads `text` into `glyphs`, with one space for each run. One is kept at an end only if that is `open`.
pub fn read(rules: &Rules, text: &str, [open_start, open_end]: [bool; 2], glyphs: &mut Vec<Glyph>) {
    glyphs.clear();
    let mut units = Units::new(rules, text.as_bytes(), 0);
    while let Some(unit) = units.advance() {
        let mut spelled = text[unit.start..].chars().next();
        // Checking a form costs more than the rest, and most are one byte.
        let (ascii, other) = match units.form() {
            &[byte] => (Some(char::from(byte)), ""),
            form => (None, str::from_utf8(form).unwrap_or_default()),
        };
        for c in ascii.into_iter().chain(other.chars()) {
            let spelled = spelled.take();
            match glyphs.last_mut() {
                Some(last) if c == ' ' && last.is_space() => last.is_lone_dash = false,
                None if c == ' ' && !open_start => {}
                _ => glyphs.push(Glyph {
                    c,
                    is_capital: spelled.is_some_and(is_capital),
                    is_lone_dash: c == ' ' && spelled.is_some_and(is_dash),
                }),
            }
        }
    }
    glyphs.pop_if(|last| last.is_space() && !open_end);
}
