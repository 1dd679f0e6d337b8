//! Runs, as a Rust program makes them.

mod context;
mod corpus;
mod files;
mod json_lines;
#[cfg(feature = "parquet")]
mod parquet;
mod planted;
mod scratch;
mod tables;
mod whole_jobs;
