//! The matching rules for characters: how text is compared, and where a word may begin and end.

mod compared;
pub(crate) mod flags;
mod rules;
pub(crate) mod sequence;
pub(crate) mod table;
mod units;
pub(crate) mod utf8;
pub(crate) mod words;

pub use rules::{Class, Rules};
pub use table::UNICODE_VERSION;
pub(crate) use units::LONGEST_SPACE_RUN;
pub use units::{LineBreaks, Unit, Units, space_run};
