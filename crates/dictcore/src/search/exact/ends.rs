//! Where the hits from one start may end.

use super::domain;
use super::place::{Pending, Place};
use crate::text::{Class, Unit, Units};

/// A wildcard extends a hit by at most this many bytes of text at each end.
pub const LONGEST_EXTENSION: usize = 256;

pub struct Ends<'a> {
    start: Place<'a>,
    /// From this place on, no end holds before these units, which follow this class. Many stems of one word may ask.
    passed: Option<(usize, Units<'a>, Class)>,
}

impl<'a> Ends<'a> {
    #[inline]
    pub fn new(start: Place<'a>) -> Self {
        Self { start, passed: None }
    }

    /// The place before `after`, which follow the class `last`, if an end holds there. If it `is_open`, the first
    /// such place that a wildcard reaches.
    #[inline]
    pub fn find(
        &mut self,
        after: &Units<'a>,
        last: Class,
        is_open: bool,
    ) -> Result<Option<usize>, Pending> {
        let at = after.position();
        if !is_open {
            let next = self.start.next(&mut after.clone())?;
            return Ok(holds(self.start, at, last, next)?.then_some(at));
        }
        let known =
            self.passed.take().filter(|(from, units, _)| (*from..=units.position()).contains(&at));
        let (_, units, last) =
            self.passed.insert(known.unwrap_or_else(|| (at, after.clone(), last)));
        while units.position() <= at + LONGEST_EXTENSION {
            let mut onward = units.clone();
            let next = self.start.next(&mut onward)?;
            if holds(self.start, units.position(), *last, next)? {
                return Ok(Some(units.position()));
            }
            let Some(unit) = next.filter(|&unit| !ends_line(self.start.input.text, unit)) else {
                break;
            };
            (*units, *last) = (onward, unit.last);
        }
        Ok(None)
    }
}

#[inline]
fn holds(start: Place<'_>, end: usize, last: Class, next: Option<Unit>) -> Result<bool, Pending> {
    Ok(last.end_holds(next.map_or(Class::default(), |unit| unit.first))
        && domain::end_holds(start, end)?)
}

/// No wildcard extends over the end of a line, even where white space is a word character.
pub fn ends_line(text: &[u8], unit: Unit) -> bool {
    matches!(text[unit.start], b'\n' | b'\r')
}
