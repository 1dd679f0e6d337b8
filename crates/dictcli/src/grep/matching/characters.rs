//! Which characters make words, and which are the same but for case.

use std::sync::LazyLock;

use icu_casemap::CaseMapper;
use icu_properties::CodePointMapData;
use icu_properties::props::GeneralCategory;

/// Text is looked at in runs of this many bytes, so that ASCII goes a vector at a time.
pub const RUN: usize = 64;

#[derive(Clone, Copy)]
pub struct Character {
    /// If that is another.
    pub folded: Option<char>,
    /// A letter, a decimal digit or `_`.
    pub is_word: bool,
}

static BASIC_PLANE: LazyLock<Vec<Character>> = LazyLock::new(|| {
    (0..=0xFFFF).map(|code| Character::look_up(char::from_u32(code).unwrap_or_default())).collect()
});

impl Character {
    fn look_up(c: char) -> Self {
        let category = CodePointMapData::<GeneralCategory>::new().get(c);
        let is_word = c.is_alphabetic() || category == GeneralCategory::DecimalNumber;
        Self {
            folded: Some(CaseMapper::new().simple_fold(c)).filter(|&folded| folded != c),
            is_word,
        }
    }
}

pub fn is_ascii_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Gives each character beyond ASCII with its start and its bytes. Bytes that are not UTF-8 are none.
#[inline]
pub fn for_each_wide(text: &[u8], mut on_character: impl FnMut(usize, &[u8], Character)) {
    let mut at = 0;
    let bits = |byte: u8| usize::from(byte & 0x3F);
    while at < text.len() {
        let end = text.len().min(at + RUN);
        if text[at..end].is_ascii() {
            at = end;
            continue;
        }
        let known = &BASIC_PLANE[..];
        while at < end {
            // Most characters take one of the first three ways, which are several times as fast.
            at += match text[at..] {
                [0..=0x7F, ..] => 1,
                [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => {
                    on_character(at, &[a, b], known[bits(a) << 6 | bits(b)]);
                    2
                }
                [a @ 0xE1..=0xEC, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
                    on_character(
                        at,
                        &[a, b, c],
                        known[bits(a & 0xF) << 12 | bits(b) << 6 | bits(c)],
                    );
                    3
                }
                _ => {
                    let (c, len) = bstr::decode_utf8(&text[at..]);
                    if let Some(c) = c {
                        let character = known.get(c as usize).copied();
                        let character = character.unwrap_or_else(|| Character::look_up(c));
                        on_character(at, &text[at..at + len], character);
                    }
                    len
                }
            };
        }
    }
}
