//! Any phone number that its country could have given out.
//!
//! A quarter of all numbers of ten digits are valid in North America. So one without a `+` must also be written as phone numbers are.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use dictcore::Hit;

use super::plans::{Country, Region};
use crate::patterns::characters::{Words, char_before, is_word, word_before};
use crate::patterns::digits::{self, Number, value_of};
use crate::patterns::kind::PatternKind;
use crate::patterns::shape::Shape;

/// After these, digits alone are no phone number.
const BEFORE_IDS: Words<29> = Words::new(
    "id ids uid pid order invoice ref reference sku isbn serial ticket tracking txn transaction \
    build seq ack size bytes length len offset time timestamp ts hash crc checksum",
);
const NORTH_AMERICA: u16 = 1;

pub struct Phones(pub Vec<Arc<Region>>);

/// Whether its gaps are all where North America has them, with ten digits after the prefix. Some part the last four in two.
fn is_in_threes(number: &Number<'_>) -> bool {
    let mut left = number.groups.iter().map(|group| number.digits.len() - group.digits);
    let is_a_pair_of_numbers =
        matches!(number.groups, [first, last] if first.len >= 6 && last.gap.mark == 0);
    left.all(|left| [0, 2, 4, 7, 10].contains(&left))
        && (number.last().len != 2 || number.groups.len() > 3)
        && !is_a_pair_of_numbers
}

fn abroad(digits: &[u8]) -> Option<(u16, Cow<'_, [u8]>)> {
    let (country, rest) = Country::of(digits)?;
    Some((country.code, country.number_in(rest)?))
}

fn in_region<'d>(region: &Region, number: &Number<'d>) -> Option<(u16, Cow<'d, [u8]>)> {
    let Number { digits, groups, .. } = *number;
    let code = region.country.code;
    // Only a prefix starts with 0 or 1 there, so no Unix time needs a closer look.
    if code == NORTH_AMERICA && (digits.len() < 10 || (digits.len() == 10 && digits[0] == b'1')) {
        return None;
    }
    // Most of the world dials `00`, and writes it wherever the reader may be.
    let past_exit =
        region.past_exit(digits).or(digits.strip_prefix(b"00").filter(|_| groups.len() > 1));
    // A spreadsheet drops the `+`.
    let may_lack_plus = digits.len() <= 13
        && (groups.len() == 1 || value_of(&digits[..groups[0].len]) == u32::from(code));
    let with_own_code = || abroad(digits).filter(|&(own, _)| own == code && may_lack_plus);
    past_exit.and_then(abroad).or_else(|| match code {
        NORTH_AMERICA => is_in_threes(number).then(|| Some((code, region.national(digits)?)))?,
        _ => region.national(digits).map(|national| (code, national)).or_else(with_own_code),
    })
}

impl Phones {
    /// Its calling code and the rest.
    fn parts<'d>(&self, number: &Number<'d>) -> Option<(u16, Cow<'d, [u8]>)> {
        let parts = match number.has_plus {
            true => abroad(number.digits),
            false => self.0.iter().find_map(|region| in_region(region, number)),
        };
        parts.filter(|_| !number.is_something_else())
    }

    pub fn plain_form(&self, hit: &[u8]) -> Option<String> {
        digits::of_whole(hit, |number| {
            let (code, national) = self.parts(number)?;
            Some(format!("+{code}{}", String::from_utf8_lossy(&national)))
        })
    }
}

fn is_called_an_id(text: &[u8], start: usize) -> bool {
    let word = word_before(text, start);
    let is_callers = || {
        let near = text[start.saturating_sub(16)..start].to_ascii_lowercase();
        memchr::memmem::find(&near, b"caller").is_some()
    };
    (BEFORE_IDS.have(word) || word.ends_with(b"Id") || word.ends_with(b"ID")) && !is_callers()
}

impl Shape for Phones {
    const REACH: usize = digits::REACH;
    const MAY_WRAP: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        digits::anchors(text, range, found);
    }

    fn hit_at(&self, text: &[u8], anchor: usize, may_wrap: bool) -> Option<Hit> {
        // What is no number with its `+` is none without it. After a word, that may be a URL's space.
        if char_before(text, anchor) == '+' && !is_word(char_before(text, anchor - 1)) {
            return None;
        }
        let end = digits::pick_at(text, anchor, may_wrap, |number| {
            let is_an_id =
                || number.is_in_an_id(text) || (number.is_bare() && is_called_an_id(text, anchor));
            (self.parts(number).is_some() && !is_an_id()).then_some(number.end)
        })?;
        Some(Hit::of_pattern(PatternKind::Phone as usize, anchor..end))
    }

    fn may_go_on(before: u8, rest: &[u8]) -> bool {
        digits::may_go_on(before, rest)
    }
}
