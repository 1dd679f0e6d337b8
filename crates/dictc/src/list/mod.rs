//! Reads a list as people keep it, or refuses it.
//!
//! ```text
//!         ┌─ layouts ─┬─ hosts, obo, liwc ────────────────────────────────┐
//!         │           ├─ plain, csv, JSON arrays ─┬─ grid ── header ─┐    │
//! source ─┼─ sheet ───│───────────────────────────┘                  ├ columns ── intake ── Builder
//!         │           └─ JSON and YAML objects ───┬─ named ──────────┘
//!         ├─ parquet ─────────────────────────────┘                            │
//!         └─ hunspell ─────────────────────────────────────────────────────────┘
//! ```
//!
//! `layouts` has the table that says what a text is. For rows of cells, `header` says which one names the
//! columns, and `columns` which of those are terms. Each either leaves no doubt, or ends the reading with an
//! error that shows the first rows and the options that choose. An option overrides just what it names.

mod columns;
mod comments;
mod csv;
mod doubts;
mod grid;
mod header;
mod headings;
mod hosts;
mod hunspell;
mod intake;
mod json;
mod layouts;
mod liwc;
mod markdown;
mod named;
mod names;
mod obo;
mod options;
#[cfg(feature = "parquet")]
mod parquet;
mod people;
mod places;
mod plain;
mod read;
mod remedy;
mod row;
mod sample;
mod separator;
#[cfg(feature = "workbooks")]
mod sheet;
mod source;
mod summary;
mod template;
mod text;
mod token_map;
mod warning;

pub use hunspell::affix_file;
pub use names::list_stem;
pub use options::{ListFormat, ListOptions};
pub use read::needs_plain_format;
pub use remedy::{Argument, Remedy, Value};
pub use separator::Separator;
pub use summary::ListSummary;
pub use template::TermTemplate;
pub use warning::{Warning, WarningKind};
