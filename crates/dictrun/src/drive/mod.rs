//! Drives a job over its inputs: many files side by side, or one big one in parts.

mod baton;
mod containers;
mod destination;
mod driver;
mod flaws;
mod job;
mod limits;
mod long_matches;
mod members;
mod opening;
mod parts;
mod passage;
mod reading;
mod recognising;
mod records;
mod shared_archive;
mod start;
mod threads;
mod windows;

pub use job::{Job, Needs};
pub use passage::{Part, Passage, SearchedPassage, Written};
pub use records::{Searched, for_each_group, for_each_record};
