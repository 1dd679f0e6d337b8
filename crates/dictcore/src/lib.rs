//! Finds every word and phrase of a dictionary in any amount of text.
//!
//! The `dictc` crate compiles a list into an index. [`Dictionary::open`] maps it, and
//! [`Dictionary::find_iter`] gives the whole-word hits in a text. A [`Searcher`] adds overlapping
//! hits, batches of texts and streams. [`Counts`] and [`Replacer`] do the usual things with hits, and
//! [`Dictionary::get`], [`Dictionary::starting_with`] and [`Dictionary::near`] look terms up, and
//! [`Dictionary::missing`] checks spelling.
//!
//! All text here is UTF-8. The `dictrun` crate reads files as they come: compressed, in other
//! encodings, or as JSON Lines and CSV.
//!
//! ```
//! use dictcore::{Dictionary, Settings};
//!
//! # let folder = tempfile::tempdir()?;
//! # let name = folder.path().join("places");
//! let mut builder = dictc::Builder::new(Settings::default());
//! builder.add_labelled("New York", "city")?;
//! builder.add_labelled("Zürich", "city")?;
//! dictc::save(&builder.build()?, &name)?;
//!
//! let places = Dictionary::open(&name)?;
//! let text = "From ZÜRICH to New\nYork";
//! let found: Vec<&str> = places.find_iter(text).map(|hit| &text[hit.range()]).collect();
//! assert_eq!(found, ["ZÜRICH", "New\nYork"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod attributes;
mod catalog;
mod check;
mod counts;
mod dictionary;
mod error;
mod hit;
mod index;
mod info;
mod lookup;
mod mapping;
mod near;
mod open;
mod pages;
mod pattern;
mod prepare;
mod replace;
mod search;
mod settings;
mod spelling;
mod term;
mod traits;
mod version1;

// What these three export is reachable only through `internal`.
#[allow(missing_docs)]
mod format;
#[allow(missing_docs)]
mod kernel;
#[allow(missing_docs)]
mod text;

#[doc(hidden)]
pub mod internal;

pub use attributes::Attributes;
pub use counts::{Count, Counts};
pub use dictionary::Dictionary;
pub use error::{Error, ErrorKind, Fault};
pub use hit::{Hit, StreamHit};
pub use info::Info;
pub use mapping::survive_truncation;
pub use near::Near;
pub use pattern::PatternNames;
pub use replace::{Change, Replacer, Template, TemplateError, UnlabelledTerm};
pub use search::{
    BatchSearch, FuzzyError, Hits, MatchKind, Piece, Pieces, Seam, Searcher, TextHits,
};
pub use settings::{
    Boundary, Conflict, Fold, Language, ParseBoundaryError, ParseFoldError, ParseLanguageError,
    Settings,
};
pub use spelling::{Checked, SpellCheck};
pub use term::{Term, TermReader};
pub use traits::{Trait, Traits};
