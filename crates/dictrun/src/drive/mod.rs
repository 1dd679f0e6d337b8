//! Drives a job over its inputs: many files side by side, or one big one in parts.

mod document;
mod driver;
mod flaws;
mod job;
mod opening;
mod parts;
mod passage;
mod records;
mod start;
mod threads;
mod windows;

pub use job::{Cutting, Job, Part};
pub use passage::Passage;
pub use records::{Searched, for_each_record};
