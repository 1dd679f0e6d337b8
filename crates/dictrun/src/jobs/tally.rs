//! What one thread has found.

use crate::input::Input;
use crate::output::Out;
use crate::{Detail, Sink, Summary};

/// On cache lines of its own, since threads update theirs side by side.
#[repr(align(128))]
pub struct Tally<S, T = ()> {
    pub sink: S,
    /// Whatever else its job keeps.
    pub tools: T,
    pub in_document: u64,
    before: u64,
}

impl<S> Tally<S> {
    pub fn new(sink: S) -> Self {
        Self::with_tools(sink, ())
    }
}

impl<S, T> Tally<S, T> {
    pub fn with_tools(sink: S, tools: T) -> Self {
        Self { sink, tools, in_document: 0, before: 0 }
    }

    pub fn sum_up(tallies: &[Self], summary: Summary) -> Summary {
        Summary {
            found: tallies
                .iter()
                .fold(summary.found, |sum, tally| sum + tally.before + tally.in_document),
            ..summary
        }
    }
}

impl<S: Sink, T> Tally<S, T> {
    /// Tells a sink what these threads found in the document that has ended.
    pub fn end_document(
        tallies: &mut [Self],
        detail: Detail,
        input: &Input,
        out: &mut Out<'_, '_>,
    ) {
        let most = if detail.wants_one() { 1 } else { u64::MAX };
        let total: u64 =
            tallies.iter_mut().map(|tally| std::mem::take(&mut tally.in_document)).sum();
        if let Some(first) = tallies.first_mut() {
            first.before += total.min(most);
            first.sink.total(&input.path, total.min(most), out.rows());
        }
    }
}
