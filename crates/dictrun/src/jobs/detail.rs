//! How much of what it finds a job tells.

/// How much a search tells its [`Sink`](crate::Sink) of its hits, or a filter of the records that it
/// keeps. Less is faster.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Detail {
    /// Each one, and each input's total.
    #[default]
    Each,
    /// Each input's total.
    Totals,
    /// A total of 1 or 0 for each input, which is read only as far as the first.
    AnyInEach,
    /// The same, and the run ends at the first.
    Any,
}

impl Detail {
    pub(super) fn wants_one(self) -> bool {
        matches!(self, Self::AnyInEach | Self::Any)
    }
}
