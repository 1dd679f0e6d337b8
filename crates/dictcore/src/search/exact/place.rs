//! A place between two units of a text that is being searched.

use crate::search::Input;
use crate::text::{Rules, Unit, Units, sequence};

/// The outcome depends on text that has not arrived.
pub struct Pending;

#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub input: &'a Input<'a>,
    /// The start of the sequence that holds it.
    pub sequence: usize,
    pub at: usize,
}

impl<'a> Place<'a> {
    /// A sequence starts at `floor`, which is not past `at`.
    #[inline]
    pub fn new(input: &'a Input<'a>, floor: usize, at: usize) -> Self {
        Self {
            input,
            at,
            sequence: sequence::start_of(&input.searcher.index().rules, input.text, floor, at),
        }
    }

    /// A later place.
    #[inline]
    pub fn on_to(self, at: usize) -> Self {
        Self::new(self.input, self.sequence, at)
    }

    #[inline]
    pub fn rules(self) -> &'a Rules {
        &self.input.searcher.index().rules
    }

    /// The units from here on.
    #[inline]
    pub fn units(self) -> Units<'a> {
        let mut units = Units::new(self.rules(), self.input.text, self.sequence);
        units.skip_to(self.at);
        units
    }

    /// The next of some units of this text. `None` is its very end.
    #[inline]
    pub fn next(self, units: &mut Units<'_>) -> Result<Option<Unit>, Pending> {
        match units.advance() {
            None if self.input.open_ended => Err(Pending),
            next => Ok(next),
        }
    }
}
