//! Drives a job over its inputs: many files side by side, or one big one in parts.

mod baton;
mod driver;
mod flaws;
mod job;
mod opening;
mod parts;
mod passage;
mod reading;
mod records;
mod start;
mod threads;
mod windows;

pub use job::{Job, Needs};
pub use passage::{Part, Passage, SearchedPassage, Written};
pub use records::{Searched, for_each_group, for_each_record};
