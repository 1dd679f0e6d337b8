//! Runs a dictionary over files and folders: searching, counting, filtering, tagging, redacting
//! and spell-checking, on every core and with the output in order.
//!
//! A [`Run`] names the inputs and says how they are read. Each file is read as what it is, as in
//! the `dictcli` command, which is this crate with flags and printers. Nothing here prints or exits.
//!
//! ```
//! use dictrun::{Records, Replacement, Run};
//!
//! # let folder = tempfile::tempdir()?;
//! # let tickets = folder.path().join("tickets.jsonl");
//! std::fs::write(&tickets, r#"{"id": 7, "text": "Thanks,\nJos\u00e9"}"#)?;
//! let names = dictc::Builder::from_terms(Default::default(), ["José"])?.build()?;
//! let run = Run::new([&tickets]).records(Records::json_field("text"));
//!
//! let mut found = Vec::new();
//! let summary = run.search(names.searcher(), |place, term| {
//!     found.push((place.line(), place.column(), term.text()));
//!     Ok(())
//! })?;
//! assert_eq!(found, [(1, 9, "José")]);
//! assert!(summary.warnings.is_empty());
//!
//! let mut safe = Vec::new();
//! let redaction = Replacement::with_twin(dictcore::Replacer::with_text(&names, "[name]"))?;
//! let summary = run.replace(redaction, &mut safe)?;
//! assert_eq!(safe, br#"{"id": 7, "text": "Thanks,\n[name]"}"#);
//! assert!(summary.warnings.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod compile;
mod context;
mod diagnostics;
mod digest;
mod drive;
mod error;
mod files;
mod find;
mod finders;
mod folder;
mod indicators;
mod input;
mod jobs;
mod output;
mod paths;
mod patterns;
mod replacing;
mod run;
mod search;
mod sidecars;
mod sink;
mod stream;
mod threads;

pub use compile::ListFiles;
pub use diagnostics::{
    Diagnostics, DocumentCounts, FileCounts, Reason, RecordCounts, Skipped, Summary,
};
pub use dictio::{Column, Encoding, ErrorKind as InputKind, Escape, Kind, RecordId, Records};
pub use error::{Error, ErrorKind};
pub use files::Files;
pub use jobs::{Detail, Example, Filter, Finding, Overview, Tags};
pub use paths::{is_same_file, is_standard_input, is_standard_output};
pub use patterns::{PatternError, PatternHit, PatternKind, Patterns};
pub use replacing::{Replacement, TokenMap};
pub use run::Run;
pub use search::Search;
pub use sink::{Place, Sink};

pub(crate) use threads::lock;

/// What the command and the Python package share with this crate. Not part of the API: it changes without
/// notice, and those crates depend on this one's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::compile::{FrontEnd, Lists, Role, compile};
    pub use crate::find::Scanner;
    pub use crate::finders::Finders;
    pub use crate::folder::{DirEntry, FolderWalk, Order, WalkError};
    pub use crate::paths::is_within;
    pub use crate::replacing::Prepared;

    pub mod threads {
        pub use crate::threads::*;
    }
}

#[cfg(doctest)]
#[doc = include_str!("../../../docs/rust.md")]
struct Manual;
