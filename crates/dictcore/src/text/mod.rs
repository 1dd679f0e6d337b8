//! The matching rules for characters: how text is compared, and where a word may begin and end.

mod class;
mod compared;
pub(crate) mod english;
pub(crate) mod flags;
mod folding;
mod rules;
pub(crate) mod sequence;
pub(crate) mod signs;
pub(crate) mod spaces;
pub(crate) mod stemming;
pub(crate) mod table;
mod units;
pub(crate) mod utf8;
pub(crate) mod words;

pub use class::Class;
pub use rules::Rules;
pub(crate) use spaces::LONGEST_SPACE_RUN;
pub use spaces::{LineBreaks, space_run};
pub use table::{
    UNICODE_VERSION, is_capital, is_dash, is_digit, is_letter, is_mark, is_spaced_letter,
};
pub use units::{Unit, Units};
