//! International bank account numbers, in any case and any groups.

use std::ops::Range;

use arrayvec::ArrayString;
use dictcore::Hit;
use iban::Iban;

use super::anchors;
use super::characters::{char_at, char_before, is_word, run_end};
use super::kind::PatternKind;
use super::shape::Shape;

const SHORTEST: usize = 15;
const LONGEST: usize = 34;

pub struct Ibans;

fn starts_like_one(text: &[u8]) -> bool {
    let [a, b, rest @ ..] = text else { return false };
    let rest = rest.strip_prefix(b" ").unwrap_or(rest);
    a.is_ascii_alphabetic()
        && b.is_ascii_alphabetic()
        && matches!(rest, [b'0'..=b'9', b'0'..=b'9', ..])
}

fn is_gap(c: char) -> bool {
    matches!(c, ' ' | '-' | '.' | '+' | '\u{A0}' | '\u{2009}' | '\u{202F}')
}

pub fn plain_form(hit: &[u8]) -> String {
    let own = hit.iter().filter(|byte| byte.is_ascii_alphanumeric());
    own.map(|byte| char::from(byte.to_ascii_uppercase())).collect()
}

impl Shape for Ibans {
    const REACH: usize = 160;
    const MAY_WRAP: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        let classes = |byte: anchors::Bytes| [byte.is_letter(), byte.is_digit(), byte.is(b' ')];
        anchors::find(text, range, found, classes, |[letter, digit, space]| {
            !(letter | digit).at(-1)
                & letter.all(0..2)
                & (digit.all(2..4) | (space.at(2) & digit.all(3..5)))
        });
    }

    fn hit_at(&self, text: &[u8], anchor: usize, mut may_wrap: bool) -> Option<Hit> {
        if !starts_like_one(&text[anchor..]) || is_word(char_before(text, anchor)) {
            return None;
        }
        // With a space before its check digits, only capitals are no word.
        if text[anchor + 2] == b' ' && text[anchor..anchor + 2].iter().any(u8::is_ascii_lowercase) {
            return None;
        }
        let mut plain = ArrayString::<LONGEST>::new();
        let mut at = anchor;
        // Each country has one length, so the first group that completes one is its end.
        loop {
            let end = run_end(text, at, LONGEST + 1, |c| c.is_ascii_alphanumeric());
            for byte in &text[at..end] {
                plain.try_push(byte.to_ascii_uppercase().into()).ok()?;
            }
            let next = char_at(text, end);
            if end == at || is_word(next) {
                return None;
            }
            if plain.len() >= SHORTEST && plain.parse::<Iban>().is_ok() {
                return Some(Hit::of_pattern(PatternKind::Iban as usize, anchor..end));
            }
            at = run_end(text, end, 2, is_gap);
            if matches!(char_at(text, at), '\r' | '\n') && std::mem::take(&mut may_wrap) {
                at += 1 + usize::from(text[at..].starts_with(b"\r\n"));
                at = run_end(text, at, 16, |c| c == ' ' || c == '>');
            }
        }
    }

    fn may_go_on(before: u8, rest: &[u8]) -> bool {
        !before.is_ascii_alphanumeric()
            && starts_like_one(rest)
            && run_end(rest, 0, Self::REACH, |c| c.is_ascii_alphanumeric() || is_gap(c))
                == rest.len()
            && plain_form(rest).len() < LONGEST
    }
}
