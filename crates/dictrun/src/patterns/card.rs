//! The numbers of payment cards.

use std::ops::{Range, RangeInclusive};

use dictcore::Hit;

use super::anchors;
use super::digits::{self, Number, value_of};
use super::kind::PatternKind;
use super::shape::Shape;

/// The first four digits, and the lengths that go with them.
#[rustfmt::skip]
const ISSUERS: [(RangeInclusive<u32>, &[usize]); 21] = [
    (4000..=4999, &[13, 16, 19]),         // Visa
    (2221..=2720, &[16]),                 // Mastercard
    (5000..=5899, &[16]),                 // Mastercard, Maestro, RuPay, Elo and Verve
    (3400..=3499, &[15]),                 // American Express
    (3700..=3799, &[15]),
    (3000..=3059, &[14, 16]),             // Diners Club
    (3095..=3095, &[14, 16]),
    (3600..=3699, &[14, 16]),
    (3800..=3999, &[14, 16]),
    (3500..=3599, &[16, 19]),             // JCB
    (1800..=1800, &[15]),
    (2131..=2131, &[15]),
    (6000..=6999, &[16, 19]),             // Discover, UnionPay, RuPay and Maestro
    (6200..=6299, &[17, 18]),             // UnionPay
    (8100..=8299, &[16]),                 // UnionPay and RuPay
    (2200..=2205, &[16, 19]),             // Mir and Borica
    (9792..=9792, &[16]),                 // Troy
    (5018..=5038, &ANY_LENGTH),           // Maestro
    (5893..=5893, &ANY_LENGTH),
    (6304..=6304, &ANY_LENGTH),
    (6759..=6763, &ANY_LENGTH),
];
const ANY_LENGTH: [usize; 8] = [12, 13, 14, 15, 16, 17, 18, 19];

pub struct Cards;

fn passes_luhn(digits: &[u8]) -> bool {
    let weighted = digits.iter().rev().enumerate().map(|(place, digit)| {
        let value = u32::from(digit - b'0') << (place % 2);
        value / 10 + value % 10
    });
    weighted.sum::<u32>() % 10 == 0
}

/// Cards are printed in fours, or in one of a few other ways. Two groups with a dot between them are a decimal.
fn is_grouped_so(number: &Number<'_>) -> bool {
    const OTHER_WAYS: [&[usize]; 4] = [&[4, 6, 5], &[4, 6, 4], &[4, 3, 3, 3], &[6, 13]];
    let lens = number.groups.iter().map(|group| group.len);
    let is_in_fours = lens.clone().rev().skip(1).all(|len| len % 4 == 0);
    (is_in_fours || OTHER_WAYS.iter().any(|way| lens.clone().eq(way.iter().copied())))
        && number.groups.iter().all(|group| !group.gap.has_bracket)
        && (number.groups.len() != 2 || number.last().gap.mark != b'.')
}

fn is_card(number: &Number<'_>) -> bool {
    let Number { digits, has_plus, .. } = *number;
    let is_of = |(starts, lengths): &(RangeInclusive<u32>, &[usize])| {
        starts.contains(&value_of(&digits[..4])) && lengths.contains(&digits.len())
    };
    digits.len() >= ANY_LENGTH[0]
        && !has_plus
        && is_grouped_so(number)
        && ISSUERS.iter().any(is_of)
        && passes_luhn(digits)
}

pub fn plain_form(hit: &[u8]) -> Option<String> {
    digits::of_whole(hit, |number| Some(String::from_utf8_lossy(number.digits).into()))
}

impl Shape for Cards {
    const REACH: usize = digits::REACH;
    const MAY_WRAP: bool = true;

    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>) {
        let classes = |byte: anchors::Bytes| {
            let is_digit = byte.is_digit() | byte.is_beyond_ascii();
            [
                byte.is_digit(),
                is_digit,
                digits::may_be_inside(byte),
                byte.is(b'-'),
                digits::starts_foreign(byte),
            ]
        };
        anchors::find(text, range, found, classes, |[digit, any_digit, inside, dash, foreign]| {
            // A date's month has two digits, and no inner group of a card does.
            let is_date = dash.at(4) & digit.at(5) & dash.at(7);
            (digit | foreign).at(0)
                & !digit.at(-1)
                & any_digit.all(0..4)
                & inside.all(4..12)
                & !is_date
        });
    }

    fn hit_at(&self, text: &[u8], anchor: usize, may_wrap: bool) -> Option<Hit> {
        let end = digits::pick_at(text, anchor, may_wrap, |it| {
            (is_card(it) && !it.is_in_an_id(text)).then_some(it.end)
        })?;
        Some(Hit::of_pattern(PatternKind::Card as usize, anchor..end))
    }

    fn may_go_on(before: u8, rest: &[u8]) -> bool {
        digits::may_go_on(before, rest)
    }
}
