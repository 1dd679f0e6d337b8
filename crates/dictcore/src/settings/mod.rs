//! What a list is compiled with, and an index remembers.

mod boundary;
mod conflict;
mod fold;
mod language;
mod options;

pub use boundary::{Boundary, ParseBoundaryError};
pub use conflict::Conflict;
pub(crate) use fold::Folds;
pub use fold::{Fold, ParseFoldError};
pub use language::{Language, ParseLanguageError};
pub use options::Settings;
