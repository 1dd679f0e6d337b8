//! The phone numbers of a table of people, in any spelling.
//!
//! A table may not say which country a number is in, and the number need not be valid. So two spellings are one number if they have the
//! same *core*, after any prefixes, and do not name two countries:
//!
//! ```text
//! +44 (0)20 7946 0958    0044 20 7946 0958    020 7946 0958    have the core    2079460958
//! ```

use std::ops::Range;

use dictcore::{Dictionary, Hit, Trait};
use foldhash::HashMap;

use super::plans::Country;
use crate::patterns::digits::{self, FEWEST, Number, value_of};
use crate::patterns::shape::Shape;

/// Terms that are phone numbers start with one of these.
const STARTS: &str = "(+0123456789";

/// What some digits may stand for.
#[derive(Clone, Copy)]
struct Split<'d> {
    code: Option<u16>,
    core: &'d [u8],
}

struct Listed {
    code: Option<u16>,
    core: Box<[u8]>,
    id: u32,
}

/// By their last digits, which are those of every spelling.
pub struct ListedPhones(HashMap<u32, Vec<Listed>>);

fn ending(digits: &[u8]) -> u32 {
    value_of(&digits[digits.len() - (FEWEST - 1)..])
}

fn without_zeros(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take(2).take_while(|&&digit| digit == b'0').count()..]
}

fn with_code(digits: &[u8]) -> Option<Split<'_>> {
    Country::of(digits)
        .map(|(country, rest)| Split { code: Some(country.code), core: without_zeros(rest) })
}

fn is_valid(code: u16, core: &[u8]) -> bool {
    // Italy's numbers keep their zero.
    Country::with_code(code).is_some_and(|it| it.has(core) || it.has(&[b"0", core].concat()))
}

/// The ways to read a number. A text's may be read more freely, since it must also equal one that is listed.
fn splits<'d>(number: &Number<'d>, is_listed: bool) -> impl Iterator<Item = Split<'d>> {
    let digits = number.digits;
    let marked = match number.has_plus {
        true => with_code(digits),
        false => digits.strip_prefix(b"011").or(digits.strip_prefix(b"00")).and_then(with_code),
    };
    let national = Split { code: None, core: without_zeros(digits) };
    // A spreadsheet drops the `+`, and North America, Russia and Hungary have other trunk prefixes than `0`.
    let unmarked = match digits {
        [b'1', core @ ..] if core.len() == 10 => Some(Split { code: Some(1), core }),
        [b'8', core @ ..] if core.len() == 10 && is_valid(7, core) => {
            Some(Split { code: Some(7), core })
        }
        [b'0', b'6', core @ ..] if is_valid(36, core) => Some(Split { code: Some(36), core }),
        _ => with_code(digits).filter(|it| {
            (!is_listed && it.core.len() >= 9)
                || it.code.is_some_and(|code| is_valid(code, it.core))
        }),
    };
    let as_written = (!number.has_plus || marked.is_none()).then_some(national);
    marked.into_iter().chain(as_written).chain(unmarked).filter(|it| it.core.len() >= FEWEST - 1)
}

impl ListedPhones {
    /// `None` if it has none.
    pub fn of(dictionary: &Dictionary) -> Option<Self> {
        let mut by_ending = HashMap::<_, Vec<_>>::default();
        let mut reader = dictionary.term_reader();
        let starts =
            STARTS.split_inclusive(|_| true).filter(|_| dictionary.traits().has(Trait::Person));
        let terms = starts.flat_map(|start| dictionary.starting_with(start));
        for term in terms.filter(|term| term.traits().has(Trait::Person)) {
            digits::of_whole(reader.text(term).as_bytes(), |number| {
                for Split { code, core } in splits(number, true) {
                    let listed = Listed { code, core: core.into(), id: term.id() };
                    by_ending.entry(ending(core)).or_default().push(listed);
                }
                Some(())
            });
        }
        (!by_ending.is_empty()).then_some(Self(by_ending))
    }

    fn id_of(&self, number: &Number<'_>) -> Option<u32> {
        let alike = self.0.get(&ending(number.digits)).filter(|_| !number.is_something_else())?;
        let is_it = |listed: &Listed, split: Split<'_>| {
            *listed.core == *split.core
                && match (listed.code, split.code) {
                    (Some(listed), Some(code)) => listed == code,
                    // A number that is North American by its digits is not one of a country that has no such number.
                    (None, Some(code)) => is_valid(code, split.core) || !is_valid(1, split.core),
                    (_, None) => true,
                }
        };
        let ids = splits(number, false).flat_map(|split| {
            let same = alike.iter().filter(move |listed| is_it(listed, split));
            same.map(move |listed| (listed.code != split.code, listed.id))
        });
        ids.min().map(|(_, id)| id)
    }
}

impl Shape for ListedPhones {
    const REACH: usize = digits::REACH;
    const MAY_WRAP: bool = true;
    // Whatever the encoding, its digits are seen.
    const IS_ASCII: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        digits::anchors(text, range, found);
    }

    fn hit_at(&self, text: &[u8], anchor: usize, may_wrap: bool) -> Option<Hit> {
        digits::pick_at(text, anchor, may_wrap, |it| {
            Some(Hit::of_term(self.id_of(it)?, anchor..it.end))
        })
    }

    fn may_go_on(before: u8, rest: &[u8]) -> bool {
        digits::may_go_on(before, rest)
    }
}
