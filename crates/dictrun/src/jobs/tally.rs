//! What one thread has found.

use crate::input::Input;
use crate::output::Out;
use crate::{Sink, Summary};

/// On cache lines of its own, since threads update theirs side by side.
#[repr(align(128))]
pub struct Tally<S> {
    pub sink: S,
    pub in_document: u64,
    before: u64,
}

impl<S> Tally<S> {
    pub fn new(sink: S) -> Self {
        Self { sink, in_document: 0, before: 0 }
    }

    pub fn sum_up(tallies: &[Self], summary: Summary) -> Summary {
        Summary {
            found: tallies.iter().map(|tally| tally.before + tally.in_document).sum(),
            ..summary
        }
    }
}

impl<S: Sink> Tally<S> {
    /// Tells a sink what these threads found in the document that has ended, up to `most`.
    pub fn end_document(tallies: &mut [Self], most: u64, input: &Input, out: &mut Out<'_, '_>) {
        let total: u64 =
            tallies.iter_mut().map(|tally| std::mem::take(&mut tally.in_document)).sum();
        if let Some(first) = tallies.first_mut() {
            first.before += total.min(most);
            first.sink.total(&input.path, total.min(most), out.rows());
        }
    }
}
