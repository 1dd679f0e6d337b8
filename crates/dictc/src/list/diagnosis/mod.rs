//! Works out which options a list wants, from a sample of its rows.
//!
//! Each step looks for one thing, adds its options, and changes the sample as those would. So the next step sees
//! what the user would see next, and one warning can name all that is needed:
//!
//! ```text
//! # Blocked hosts            comments:  comment '#'
//! 0.0.0.0 ads.example        formats:   delimiter whitespace, term_column 2
//! ```
//!
//! The list is still read as the options say. The steps would rather miss a rare layout than doubt a clean list.

mod columns;
mod comments;
mod finding;
mod formats;
mod lines;
mod reading;
mod sample;
mod steps;
mod top;

pub use columns::are_swapped;
pub use finding::Diagnosis;
pub use reading::Origin;
pub use sample::Sample;
pub use steps::diagnose;
