//! Drives a job over its inputs: many files side by side, or one big one in parts.

mod document;
mod flaws;
mod job;
mod parts;
mod records;
mod threads;

pub use job::{Cutting, Job, Part};
pub use records::for_each_record;
