//! Reads a list as people keep it.
//!
//! ```text
//! source ─┬─ plain, csv, sheet, JSON arrays ── grid: titles, header ──┬── intake ── Builder
//!         └─ JSON objects, parquet ─────────── named: keys ───────────┘
//! ```
//!
//! `places` says which cells of a row are terms, labels and attributes. Nothing about a list is guessed
//! in silence: `diagnosis` looks at a sample of its rows, and names the options that would read it better.

mod comments;
mod csv;
mod diagnosis;
mod doubts;
mod grid;
mod headings;
mod intake;
mod json;
mod named;
mod names;
mod options;
#[cfg(feature = "parquet")]
mod parquet;
mod places;
mod plain;
mod read;
mod remedy;
mod separator;
#[cfg(feature = "workbooks")]
mod sheet;
mod source;
mod summary;
mod text;
mod warning;

pub use names::list_stem;
pub use options::{ListFormat, ListOptions};
pub use remedy::{Argument, Remedy, Value};
pub use separator::Separator;
pub use summary::ListSummary;
pub use warning::{Warning, WarningKind};
