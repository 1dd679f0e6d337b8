//! What every automaton offers.

use std::ops::Range;

use super::folded::Folded;
use super::selector::Selector;

/// A matcher for a whole list of compared forms.
pub trait Engine: Sync {
    /// Measured from the built structure.
    fn bytes(&self) -> usize;

    /// Offers every match that lies in `range` of the text, in the order of their ends.
    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>);
}

/// The terms' compared forms: sorted, distinct, and in the order of their ids.
pub type Keys = [Vec<u8>];
