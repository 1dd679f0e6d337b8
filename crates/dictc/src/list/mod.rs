//! Reads a list as people save it: `dictio` gives lines and cells, and rows become terms and labels.

mod columns;
mod csv;
mod doubts;
mod options;
mod plain;
mod read;
mod summary;
mod text;

pub use options::{ListFormat, ListOptions};
pub use summary::{ListSummary, Warning, WarningKind};
