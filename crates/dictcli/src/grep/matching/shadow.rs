//! Lets an index compare bytes.
//!
//! An index takes a run of white space for one space, and composes accents; grep does neither. So
//! patterns and text both become a shadow: as many bytes, all of them printable ASCII or newlines, which
//! the index leaves alone. `café au lait` becomes `caf6w`au`lait`. Other bytes may cast the same shadow,
//! so a hit is then checked against the real ones.

use super::characters::{RUN, for_each_wide, is_ascii_word};
use crate::grep::locale::Locale;

const FOR_BLANKS: u8 = b'`';
static AS_WORDS: [u8; 256] =
    stand_ins(b"0123456789_QXZJKVWYUBCDEFGHILMNOPRSTAqxzjkvwyubcdefghilmnoprsta");
static AS_PUNCTUATION: [u8; 256] = stand_ins(b"!\"#$%&'()*+,-./:;<=>?@[\\]^{|}~`");

const fn of_ascii(byte: u8) -> u8 {
    if matches!(byte, b'!'..=b'~' | b'\n') { byte } else { FOR_BLANKS }
}

/// The shadow of every byte, with these for those beyond ASCII.
const fn stand_ins(others: &[u8]) -> [u8; 256] {
    let mut table = [0; 256];
    let mut byte = 0;
    while byte < table.len() {
        table[byte] = if byte < 0x80 { of_ascii(byte as u8) } else { others[byte % others.len()] };
        byte += 1;
    }
    table
}

#[derive(Clone, Copy)]
pub struct Shadow {
    /// For `-w`, the locale by which a byte of a word must stay one, and no other become one.
    pub words_by: Option<Locale>,
}

impl Shadow {
    pub fn cast(self, text: &[u8], shadow: &mut Vec<u8>) {
        shadow.clear();
        shadow.extend(text.iter().copied().map(of_ascii));
        let table = if self.words_by.is_some() { &AS_PUNCTUATION } else { &AS_WORDS };
        for (run, cast) in text.chunks(RUN).zip(shadow.chunks_mut(RUN)) {
            if !run.is_ascii() {
                run.iter().zip(cast).for_each(|(&byte, cast)| *cast = table[usize::from(byte)]);
            }
        }
        if self.words_by.is_some_and(|locale| locale != Locale::Bytes) {
            for_each_wide(
                text,
                #[inline(always)]
                |at, bytes, character| {
                    if character.is_word {
                        let both = bytes.iter().zip(&mut shadow[at..at + bytes.len()]);
                        both.for_each(|(&byte, cast)| *cast = AS_WORDS[usize::from(byte)]);
                    }
                },
            );
        }
    }
}

/// Whether no word goes on past either end of this part of a shadow.
pub fn stands_alone(shadow: &[u8], start: usize, end: usize) -> bool {
    let outside = [shadow[..start].last(), shadow.get(end)];
    !outside.into_iter().flatten().copied().any(is_ascii_word)
}
