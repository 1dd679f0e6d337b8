//! IP addresses of both versions, for the pattern and for the indicators.
//!
//! A spelling counts if Python's `ipaddress` would take it, so no number of IPv4 has a leading zero. A port may follow.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use std::ops::Range;

use dictcore::Hit;

use super::anchors::{self, Around, Bytes, Class};
use super::characters::{Words, char_at, char_before, is_word, run_end, run_start, word_before};
use super::kind::PatternKind;
use super::shape::Shape;

pub const REACH: usize = 96;
const LONGEST: usize = 48;
/// After these, four numbers are no address.
const BEFORE_VERSIONS: Words<14> = Words::new(
    "v ver versions release build firmware kernel chrome edge rev revision section clause so",
);

/// The classes that [`starts`] takes.
#[inline(always)]
pub fn classes(byte: Bytes) -> [Class; 5] {
    [byte.is_digit(), byte.is_hex(), byte.is_alphanumeric(), byte.is(b'.'), byte.is(b':')]
}

/// Where an address of each version may start.
#[inline(always)]
pub fn starts([digit, hex, word, dot, colon]: [Around; 5]) -> [u64; 2] {
    let is_fresh = !word.at(-1) & !(dot.at(-1) & digit.at(-2));
    // Its second dot comes after two numbers of up to three digits.
    let two_dots =
        (1..4).fold(0, |places, first| places | (dot.at(first) & dot.any(first + 2..first + 5)));
    let v4 = digit.at(0) & two_dots & (digit | dot).all(1..7);
    // Either `::` comes early, or it is longer than a time of day.
    let is_short = colon.followed_by(colon).any(0..9);
    let follows_group = colon.at(-1)
        & hex.at(-2)
        & (colon.at(-3) | (hex.at(-3) & (colon.at(-4) | (hex.all(-5..-3) & colon.at(-6)))));
    let v6 = (hex | colon).at(0)
        & colon.any(0..5)
        & (is_short | (hex | colon).all(1..10))
        & !follows_group;
    [v4 & is_fresh, v6 & is_fresh]
}

#[inline(always)]
pub fn v4_at(text: &[u8], start: usize) -> Option<(Ipv4Addr, usize)> {
    let mut bits = 0;
    let mut at = start;
    for part in 0..4 {
        let digit = |byte: u8| u32::from(byte - b'0');
        let (value, len) = match *text.get(at..)? {
            [b'0', b'0'..=b'9', ..] | [_, b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => {
                return None;
            }
            [a @ b'0'..=b'9', b @ b'0'..=b'9', c @ b'0'..=b'9', ..] => {
                (100 * digit(a) + 10 * digit(b) + digit(c), 3)
            }
            [a @ b'0'..=b'9', b @ b'0'..=b'9', ..] => (10 * digit(a) + digit(b), 2),
            [a @ b'0'..=b'9', ..] => (digit(a), 1),
            _ => return None,
        };
        if value > 255 || (part < 3 && text.get(at + len) != Some(&b'.')) {
            return None;
        }
        bits = bits << 8 | value;
        at += len + 1;
    }
    Some((Ipv4Addr::from_bits(bits), at - 1))
}

fn v6_at(text: &[u8], start: usize) -> Option<(Ipv6Addr, usize)> {
    if char_before(text, start) == ':' {
        // A label may come before the colon, as in `src:` and `IPv6:`, but not another group.
        let word = &text[run_start(text, start - 1, 5, is_word)..start - 1];
        let is_group = word.len() <= 4 && word.iter().all(u8::is_ascii_hexdigit);
        if is_group && (!word.is_empty() || char_before(text, start - 1) == ':') {
            return None;
        }
    }
    let end = run_end(text, start, LONGEST, |c| c.is_ascii_hexdigit() || c == ':');
    let last = start + text[start..end].iter().rposition(|&byte| byte == b':')? + 1;
    let parsed = |end: usize| Some((str::from_utf8(&text[start..end]).ok()?.parse().ok()?, end));
    if let Some((_, end)) = v4_at(text, last) {
        return parsed(end);
    }
    // After the last colon may come a port, a word, or nothing.
    let is_word_after = is_word(char_at(text, end));
    let is_no_group = is_word_after || text[last..end].iter().all(u8::is_ascii_digit);
    let before_colon = || parsed(last - 1).filter(|_| is_no_group);
    let whole = parsed(end).filter(|_| !is_word_after);
    whole.or_else(before_colon)
}

/// The address that starts at a place, and its end. It is no part of a word or of a longer row of numbers.
#[inline(always)]
pub fn address_at(text: &[u8], start: usize) -> Option<(IpAddr, usize)> {
    let before = char_before(text, start);
    if is_word(before) || (before == '.' && char_before(text, start - 1).is_ascii_digit()) {
        return None;
    }
    let (address, end) = match v4_at(text, start) {
        Some((address, end)) => (address.into(), end),
        None => v6_at(text, start).map(|(address, end)| (address.into(), end))?,
    };
    let next = char_at(text, end);
    let goes_on = next == '.' && char_at(text, end + 1).is_ascii_digit();
    (!is_word(next) && (!goes_on || has_tcpdumps_port(text, start, end))).then_some((address, end))
}

/// As in `192.0.2.1.443 > 192.0.2.7.5000:`.
pub fn has_tcpdumps_port(text: &[u8], start: usize, end: usize) -> bool {
    if char_at(text, end) != '.' {
        return false;
    }
    // Without `-n`, it names the service.
    let after = &text[run_end(text, end + 1, 16, |c| c.is_ascii_alphanumeric() || c == '-')..];
    after.starts_with(b" >") || (after.starts_with(b":") && text[..start].ends_with(b"> "))
}

/// As in `Chrome/120.0.0.0`, `version 1.2.3.4` and `zlib-1.2.3.4`.
fn is_version(text: &[u8], start: usize, end: usize, [first, .., last]: [u8; 4]) -> bool {
    let name = || &text[run_start(text, start - 1, 32, |c| is_word(c) || c == '-')..start - 1];
    let is_product = |name: &[u8]| {
        name.first().is_some_and(u8::is_ascii_uppercase)
            && name.iter().all(u8::is_ascii_alphabetic)
            && (last == 0 || name.iter().any(u8::is_ascii_lowercase))
    };
    char_at(text, end) != ':'
        && match char_before(text, start) {
            '/' => is_product(name()),
            '-' | '_' => first < 10 && name().last().is_some_and(u8::is_ascii_alphabetic),
            '=' if text[..start].ends_with(b"==") || text[..start].ends_with(b">=") => true,
            _ => {
                let word = word_before(text, start);
                BEFORE_VERSIONS.have(word)
                    || word
                        .last_chunk::<7>()
                        .is_some_and(|end| end.eq_ignore_ascii_case(b"version"))
            }
        }
}

/// As `dead::beef` in C++, `1::2` in a slice, or the eight pairs of a hardware address.
fn is_code(spelling: &[u8]) -> bool {
    let lens = || spelling.split(|&byte| byte == b':').map(<[u8]>::len).filter(|&len| len > 0);
    match lens().count() {
        ..3 if spelling == b"::1" => false,
        ..3 => lens().all(|len| len < 3) || !spelling.iter().any(u8::is_ascii_digit),
        count => count == 8 && lens().all(|len| len == 2),
    }
}

pub fn plain_form(hit: &[u8]) -> Option<String> {
    Some(str::from_utf8(hit).ok()?.parse::<IpAddr>().ok()?.to_canonical().to_string())
}

pub struct Addresses;

impl Shape for Addresses {
    const REACH: usize = REACH;
    const IS_ASCII: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        anchors::find(text, range, found, classes, |around| {
            let [v4, v6] = starts(around);
            v4 | v6
        });
    }

    fn hit_at(&self, text: &[u8], start: usize, _: bool) -> Option<Hit> {
        let (address, end) = address_at(text, start)?;
        let is_something_else = match address {
            IpAddr::V4(address) => is_version(text, start, end, address.octets()),
            IpAddr::V6(_) => is_code(&text[start..end]),
        };
        (!is_something_else).then(|| Hit::of_pattern(PatternKind::Ip as usize, start..end))
    }
}
