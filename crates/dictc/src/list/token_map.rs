//! The list that a redaction wrote of its tokens, so that they can be put back.

use dictcore::{Trait, Traits};
use dictio::Cell;
use dictio::csv::token_map;

use super::intake::Intake;
use super::places::Places;
use super::sample::Sample;
use super::text::Text;
use crate::Error;

/// So many hex digits in a row are part of no word by chance.
const DIGITS_OF_A_TOKEN: usize = 16;

pub fn is_one(it: &Sample<'_>) -> bool {
    it.top() == token_map::HEADER
}

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let places = Places::of_pairs(&intake.options.clone(), ["token", "stands_for"])?;
    let rows = token_map::rows(&text.bytes).map_err(Error::reading)?;
    let has_digits = |token: &str| {
        token.split(|c: char| !c.is_ascii_hexdigit()).any(|run| run.len() >= DIGITS_OF_A_TOKEN)
    };
    // The loose twin writes tokens in the middle of words.
    if rows.iter().all(|row| has_digits(&row.token)) {
        intake.take_no_boundary();
    }
    intake.traits = Traits::NONE.with(Trait::Token, true);
    intake.is_dump = true;
    rows.iter().try_for_each(|row| {
        intake.take(row.line, &[Cell::from(&*row.token), Cell::from(&*row.meaning)], &places)
    })
}
