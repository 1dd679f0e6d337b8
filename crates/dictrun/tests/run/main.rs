//! Runs, as a Rust program makes them.

mod files;
mod json_lines;
mod scratch;
mod tables;
