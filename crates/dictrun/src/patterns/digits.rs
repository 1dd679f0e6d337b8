//! A number as people write it, in groups, and what shows that it is only a part of something else.
//!
//! ```text
//! +44 (0)20 7946-0958    has the groups    44  0  20  7946  0958
//! ```
//!
//! Cards and phone numbers are read this way. A hit is some first groups of what was read, and the most are tried first.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::anchors::{self, Bytes, Class};
use super::characters::{Words, char_at, char_before, is_word, run_end, run_start, word_before};
use super::ip::v4_at;

/// No phone number that we find has fewer.
pub const FEWEST: usize = 7;
/// A card has up to 19, and a phone number may have an exit code before its 15.
const MOST: usize = 20;
/// A digit takes up to three bytes, and so does each character of the gaps.
pub const REACH: usize = 320;

const BEFORE_NUMBERS: Words<20> = Words::new(
    "phone tel telephone mobile cell fax call caller voicemail sms whatsapp me msisdn card cards cc pan visa mastercard amex",
);

/// What parts two groups.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Gap {
    /// `-`, `.`, `/`, or NUL for none.
    pub mark: u8,
    pub has_space: bool,
    pub has_bracket: bool,
    /// Two spaces or a line break, which more often part two numbers.
    pub is_wide: bool,
}

#[derive(Clone, Copy)]
pub struct Group {
    /// The one before it.
    pub gap: Gap,
    pub len: usize,
    /// How many digits there are up to its end, and where that is in the text.
    pub digits: usize,
    pub end: usize,
    /// Whether a bracket is open there.
    is_open: bool,
}

/// Some first groups of those in a row.
#[derive(Clone, Copy)]
pub struct Number<'r> {
    pub start: usize,
    pub end: usize,
    pub has_plus: bool,
    /// In ASCII.
    pub digits: &'r [u8],
    pub groups: &'r [Group],
}

/// Full-width and Arabic digits and signs, and typographic dashes and spaces, as their like in ASCII.
#[inline(always)]
fn plain(c: char) -> char {
    let digit = |zero: char| char::from(b'0' + (c as u32 - zero as u32) as u8);
    match c {
        _ if c.is_ascii() => c,
        '\u{FF08}'..='\u{FF19}' => char::from((c as u32 - 0xFEE0) as u8),
        '\u{660}'..='\u{669}' => digit('\u{660}'),
        '\u{6F0}'..='\u{6F9}' => digit('\u{6F0}'),
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{AD}' | '\u{30FC}' => '-',
        '\u{A0}' | '\u{2002}'..='\u{200B}' | '\u{202F}' | '\u{2060}' | '\u{3000}' => ' ',
        _ => c,
    }
}

/// The first byte of a full-width or an Arabic digit, among others.
#[inline(always)]
pub fn starts_foreign(byte: Bytes) -> Class {
    byte.is(0xEF) | byte.is_between(0xD9, 0xDB)
}

/// Digits, white space, and the signs from `(` to `/`. A wrapped line may start with `>`.
#[inline(always)]
pub fn may_be_inside(byte: Bytes) -> Class {
    byte.is_between(b'(', b'9')
        | byte.is_between(b'\n', b' ')
        | byte.is(b'>')
        | byte.is_beyond_ascii()
}

/// Where a number may start.
pub fn anchors(text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
    let classes = |byte: Bytes| {
        let opens = byte.is(b'+') | byte.is(b'(') | starts_foreign(byte);
        [
            byte.is_digit(),
            opens,
            may_be_inside(byte),
            byte.is_letter(),
            byte.is_between(b'-', b'.'),
            byte.is(b' '),
        ]
    };
    anchors::find(text, range, found, classes, |[digit, opens, inside, letter, joint, space]| {
        let starts = (digit.at(0) & !letter.at(-1)) | opens.at(0);
        let is_inside = digit.at(-1) | (joint.at(-1) & digit.at(-2));
        let ends_at_once = (digit | joint).all(0..2) & space.all(2..5);
        starts & !is_inside & inside.all(1..FEWEST as i32) & !ends_at_once
    });
}

/// Whether the next line could add to `rest`.
pub fn may_go_on(before: u8, rest: &[u8]) -> bool {
    let first = plain(char_at(rest, 0));
    let is_inside =
        |c: char| matches!(plain(c), '0'..='9' | '+' | '(' | ')' | ' ' | '-' | '.' | '/');
    (matches!(first, '+' | '(') || (first.is_ascii_digit() && !before.is_ascii_alphanumeric()))
        && run_end(rest, 0, REACH, is_inside) == rest.len()
}

/// The gap at `at`, and where the next digit is. `is_open` follows its brackets.
#[inline(always)]
fn gap_at(
    text: &[u8],
    mut at: usize,
    is_open: &mut bool,
    may_wrap: &mut bool,
) -> Option<(Gap, usize)> {
    let mut gap = Gap::default();
    let mut last = '0';
    for _ in 0..5 {
        let written = char_at(text, at);
        let c = plain(written);
        match c {
            '0'..='9' => return Some((gap, at)),
            // Three spaces part columns, and a dot and a space sentences.
            ' ' if last == ' ' && !gap.is_wide => gap.is_wide = true,
            ' ' if last != ' ' && last != '.' => gap.has_space = true,
            // That is how a form sends a space.
            '+' if !gap.has_space && gap.mark == 0 => gap.has_space = true,
            '-' | '.' | '/' if gap.mark == 0 => gap.mark = c as u8,
            '(' | ')' if *is_open == (c == ')') => {
                *is_open = !*is_open;
                gap.has_bracket = true;
            }
            '\n' | '\r' if gap.mark != b'.' && std::mem::take(may_wrap) => {
                gap.is_wide = true;
                at += usize::from(text[at..].starts_with(b"\r\n"));
                at = run_end(text, at + 1, 16, |c| c == ' ' || c == '>') - 1;
            }
            _ => return None,
        }
        at += written.len_utf8();
        last = c;
    }
    None
}

/// The first answer of `pick` for the numbers that start here and could be whole. The longest come first, but those with a wide gap last.
#[inline(always)]
pub fn pick_at<T>(
    text: &[u8],
    start: usize,
    mut may_wrap: bool,
    mut pick: impl FnMut(&Number<'_>) -> Option<T>,
) -> Option<T> {
    let mut at = start;
    let mut takes = |wanted: char| {
        let c = char_at(text, at);
        at += if plain(c) == wanted { c.len_utf8() } else { 0 };
        plain(c) == wanted
    };
    let mut is_open = takes('(');
    let has_plus = takes('+');
    if has_plus {
        takes(' ');
        is_open = is_open || takes('(');
    }
    let is_an_address =
        || !has_plus && v4_at(text, at).is_some_and(|(_, end)| char_at(text, end) != '.');
    if !plain(char_at(text, at)).is_ascii_digit()
        || is_inside_something(text, start, at)
        || is_an_address()
    {
        return None;
    }
    let mut digits = ArrayVec::<u8, MOST>::new();
    let mut groups = ArrayVec::<Group, MOST>::new();
    let mut next = Some((Gap { has_bracket: is_open, ..Gap::default() }, at));
    'groups: while let Some((gap, mut end)) = next {
        let before = digits.len();
        while let written = char_at(text, end)
            && let digit @ '0'..='9' = plain(written)
        {
            if digits.try_push(digit as u8).is_err() {
                break 'groups;
            }
            end += written.len_utf8();
        }
        groups.push(Group { gap, len: digits.len() - before, digits: digits.len(), end, is_open });
        next = gap_at(text, end, &mut is_open, &mut may_wrap);
    }
    if digits.len() < FEWEST {
        return None;
    }
    let close = groups.iter().position(|it| it.gap.is_wide).unwrap_or(groups.len());
    // Two groups that are so far apart are two numbers.
    let spread = (close + 1).max(if has_plus { 2 } else { 3 })..groups.len() + 1;
    (1..close + 1).rev().chain(spread.rev()).find_map(|count| {
        let Group { digits: len, end, is_open, .. } = groups[count - 1];
        let number =
            Number { start, end, has_plus, digits: &digits[..len], groups: &groups[..count] };
        (len >= FEWEST && !is_open && !number.goes_on(text)).then(|| pick(&number))?
    })
}

/// What `pick` makes of a text that is all one number.
pub fn of_whole<T>(text: &[u8], mut pick: impl FnMut(&Number<'_>) -> Option<T>) -> Option<T> {
    pick_at(text, 0, true, |number| (number.end == text.len()).then(|| pick(number))?)
}

fn is_currency(c: char) -> bool {
    matches!(c, '$' | '£' | '¥' | '\u{20A0}'..='\u{20BF}')
}

/// Whether some letters and digits in a row are more of an id than a word.
fn has_digit(run: &[u8]) -> bool {
    run.iter().any(u8::is_ascii_digit)
}

/// For what starts at `start`, and has its first digit at `digit`.
#[inline(always)]
fn is_inside_something(text: &[u8], start: usize, digit: usize) -> bool {
    let before = char_before(text, start);
    let run_before = || &text[run_start(text, start - 1, 16, is_word)..start - 1];
    match before {
        _ if plain(before).is_ascii_digit() || is_currency(before) => true,
        '.' | '-' => has_digit(run_before()),
        // The seconds of a time.
        ':' => {
            matches!(text[..start], [.., b'0'..=b'9', b':', b'0'..=b'5', b'0'..=b'9', b':'])
                && matches!(text[start..], [b'0'..=b'5', b'0'..=b'9', b'.' | b' ', ..])
        }
        _ => start == digit && is_word(before),
    }
}

impl Number<'_> {
    pub fn last(&self) -> &Group {
        &self.groups[self.groups.len() - 1]
    }

    /// Whether nothing but its digits says what it is.
    pub fn is_bare(&self) -> bool {
        self.groups.len() == 1 && !self.has_plus
    }

    /// Whether it is followed by more of a word, an id, a decimal, a time or an amount.
    #[inline]
    fn goes_on(&self, text: &[u8]) -> bool {
        let next = char_at(text, self.end);
        let after = self.end + 1;
        let run_after = || &text[after..run_end(text, after, 16, is_word)];
        let has_extension = |mark: &[u8]| {
            text[self.end..]
                .strip_prefix(mark)
                .is_some_and(|rest| matches!(rest, [b'0'..=b'9' | b'.' | b' ', ..]))
        };
        match next {
            // pandas saves a column of numbers with a gap as decimals.
            '.' => {
                char_at(text, after).is_ascii_digit()
                    && !(self.is_bare() && run_after() == b"0" && char_at(text, after + 1) != '.')
            }
            '-' => !self.has_plus && has_digit(run_after()),
            ':' => self.last().len <= 2 && char_at(text, after).is_ascii_digit(),
            ' ' => {
                is_currency(char_at(text, after))
                    && !char_at(text, after + char_at(text, after).len_utf8()).is_ascii_digit()
            }
            'x' | 'e' => self.is_bare() || !(has_extension(b"x") || has_extension(b"ext")),
            '%' => !char_at(text, after).is_ascii_hexdigit(),
            _ => is_word(next) || is_currency(next),
        }
    }

    /// Whether it is bare and joined to a word or a path, as in `blk_4111111111111111` and `/status/2025550134`. That word may say otherwise.
    pub fn is_in_an_id(&self, text: &[u8]) -> bool {
        let is_joined = match char_before(text, self.start) {
            '_' | '-' => true,
            '/' => char_before(text, self.start - 1).is_alphabetic(),
            _ => false,
        };
        self.is_bare()
            && match is_joined {
                true => !BEFORE_NUMBERS.have(word_before(text, self.start - 1)),
                false => {
                    matches!(char_at(text, self.end), '_' | '-')
                        && is_word(char_at(text, self.end + 1))
                }
            }
    }

    fn value(&self, group: usize) -> u32 {
        let Group { digits, len, .. } = self.groups[group];
        value_of(&self.digits[digits - len..digits])
    }

    /// Whether it is written as a date, a span of time, a decimal, an IP address or a version.
    pub fn is_something_else(&self) -> bool {
        let is_dotted = self.groups[1..].iter().any(|group| group.gap.mark == b'.');
        match self.groups {
            // `+1.2025550134` is how registrars write a phone number, and `+49.123456` is a latitude.
            [_, fraction] if is_dotted => {
                !self.has_plus || fraction.len < 8 || self.digits[self.groups[0].len] == b'0'
            }
            _ if self.has_plus => false,
            [only] => {
                only.len == 8
                    && is_date([0..4, 4..6, 6..8].map(|part| value_of(&self.digits[part])))
            }
            _ if self.is_a_span()
                || (0..self.groups.len()).any(|group| self.has_date_at(group)) =>
            {
                true
            }
            [_, _, _, _] if is_dotted && (0..4).all(|group| self.value(group) < 256) => true,
            groups => is_dotted && groups.len() < 6 && groups[1..].iter().any(|it| it.len == 1),
        }
    }

    /// Whether it starts as `2019-2020`, `0900-1700`, `08.00 - 12.00` or `03/2024 - 05/2026` do.
    fn is_a_span(&self) -> bool {
        let is_time =
            |hour: u32, minute: u32| hour <= 24 && minute < 60 && minute.is_multiple_of(5);
        let is_hour = |group| is_time(self.value(group) / 100, self.value(group) % 100);
        match self.groups {
            [first, second] if first.len == 4 && second.len == 4 => {
                (0..2).all(|group| is_year(self.value(group)))
                    || (second.gap.mark == b'-' && (0..2).all(is_hour))
            }
            [first, second, third, fourth, ..] if first.len <= 2 && third.len <= 2 => {
                let is_end = |group: usize| match (second.gap.mark, second.len) {
                    (b'.', 2) => is_time(self.value(group), self.value(group + 1)),
                    (b'.' | b'/', 4) => is_date([self.value(group + 1), self.value(group), 1]),
                    _ => false,
                };
                third.gap.mark == b'-' && fourth.gap == second.gap && is_end(0) && is_end(2)
            }
            _ => false,
        }
    }

    fn has_date_at(&self, group: usize) -> bool {
        let [first, second, third, rest @ ..] = &self.groups[group..] else { return false };
        let [a, b, c] = [0, 1, 2].map(|part| self.value(group + part));
        // `01.02.03.04.05` is a number in Paris.
        let is_apart = (group == 0 || first.gap != second.gap)
            && rest.first().is_none_or(|next| next.gap != third.gap);
        let has_marks = second.gap.mark != 0;
        let is_day_and_month = is_date([2000, a, b]) || is_date([2000, b, a]);
        second.gap == third.gap
            && (group == 0 || (has_marks && is_apart))
            && second.len <= 2
            && match (first.len, third.len) {
                (4, 1..=2) => is_date([a, b, c]),
                (1..=2, 4) => is_day_and_month && is_year(c),
                (1..=2, 2) => {
                    group == 0
                        && has_marks
                        && is_apart
                        && (is_day_and_month || is_date([2000, b, c]))
                }
                _ => false,
            }
    }
}

/// It stops growing past nine digits.
pub fn value_of(digits: &[u8]) -> u32 {
    digits.iter().take(9).fold(0, |value, digit| 10 * value + u32::from(digit - b'0'))
}

fn is_year(year: u32) -> bool {
    (1900..2100).contains(&year)
}

fn is_date([year, month, day]: [u32; 3]) -> bool {
    is_year(year) && (1..=12).contains(&month) && (1..=31).contains(&day)
}
