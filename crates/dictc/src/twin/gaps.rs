//! What may stand between two words of a twin's hit.
//!
//! | gap | takes |
//! | --- | --- |
//! | between digits | one `.`, `-`, `_` or space, since `1,2` and `1/2` are other numbers |
//! | elsewhere | white space alone, or up to three characters, not counting the indentation after a line break |

use dictcore::internal::text::{Rules, is_dash, is_digit};

const MOST_CHARACTERS: usize = 3;

#[derive(Default)]
struct Gap {
    characters: usize,
    first: char,
    has_sign: bool,
    /// Whether its last characters are a line break and white space.
    is_indenting: bool,
}

impl Gap {
    fn push(&mut self, c: char) {
        if self.characters == 0 {
            self.first = c;
        }
        self.is_indenting &= c.is_whitespace();
        self.characters += usize::from(!self.is_indenting);
        self.is_indenting |= matches!(c, '\n' | '\r');
        self.has_sign |= !c.is_whitespace();
    }

    fn may_part(&self, before: char, after: char) -> bool {
        if is_digit(before) && is_digit(after) {
            let is_space = self.first.is_whitespace() && !self.first.is_control();
            return self.characters == 1
                && (is_space || is_dash(self.first) || matches!(self.first, '.' | '_'));
        }
        !self.has_sign || self.characters <= MOST_CHARACTERS
    }
}

/// Whether all those in the text of a hit are. The search has allowed no second line break.
#[inline]
pub fn are_allowed(rules: &Rules, hit: &[u8]) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_alphabetic() | (byte == b' ');
    if hit.iter().fold(true, |are_plain, &byte| are_plain & is_plain(byte)) {
        return true;
    }
    let mut before = ' ';
    let mut gap = Gap::default();
    for c in String::from_utf8_lossy(hit).chars().filter(|&c| !rules.clings(c)) {
        if rules.is_blank(c) {
            gap.push(c);
            continue;
        }
        if gap.characters > 0 && !std::mem::take(&mut gap).may_part(before, c) {
            return false;
        }
        before = c;
    }
    true
}
