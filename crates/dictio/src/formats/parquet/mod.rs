//! Parquet, as records.
//!
//! Reading decodes only the searched columns, and hands their rows to a job as
//! `items`. The job answers in items too: which rows to keep, and what changes.
//! The writer then takes everything else from the input:
//!
//! ```text
//! in.parquet ── searched columns ──> job ── rows, new values, tags ──> writer ──> out.parquet
//!      └──────────────────────── all columns ───────────────────────────┘
//! ```
//!
//! Columns are copied as Parquet's own levels and values, and never become Arrow arrays. So every
//! type survives as it was, and a column in which nothing changes is not even encoded again.

mod added;
mod asides;
mod batches;
mod categories;
mod columns;
mod copy;
mod file;
mod footer;
mod format;
mod guard;
mod items;
mod layout;
mod leaf;
mod metadata;
mod names;
mod pages;
mod properties;
mod rows;
mod scalars;
mod slips;
mod source;
mod table;
mod texts;
mod thrift;
mod variant;
mod writer;

pub use format::Parquet;
pub use table::ParquetTable;
