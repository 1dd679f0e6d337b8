//! Smart case: whether a text has capitals where a key needs them.

use super::place::Place;
use crate::text::{is_capital, utf8};

/// `capitals` are places among the characters of a key. The text has that key at `from`, after `skipped`
/// characters of the first unit, if the runs of white space that start at `joins` count as nothing.
#[inline]
pub fn has_capitals(from: Place<'_>, skipped: usize, joins: &[usize], capitals: &[u16]) -> bool {
    let mut units = from.units();
    let (mut read, mut unit_start, mut after_blank) = (0, 0, false);
    capitals.iter().all(|&place| {
        while read <= skipped + usize::from(place) {
            let Some(unit) = units.advance() else { return false };
            let is_blank = units.form() == b" ";
            read += match is_blank {
                true => usize::from(!after_blank && !joins.contains(&unit.start)),
                false => units.form().iter().filter(|&&byte| !utf8::is_continuation(byte)).count(),
            };
            (unit_start, after_blank) = (unit.start, is_blank);
        }
        utf8::char_at(from.input.text, unit_start).is_some_and(is_capital)
    })
}
