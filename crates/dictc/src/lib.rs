//! Compiles a list of words and phrases into an index that `dictcore` searches with.
//!
//! Give a [`Builder`] terms, or whole lists: plain text, CSV, JSON, YAML and more, and with the features of
//! those names, `workbooks`, `parquet` and lists under `compression`. It builds a
//! [`Dictionary`](dictcore::Dictionary), which can be searched at once or [`save`]d.
//!
//! ```
//! use dictc::{Builder, ListOptions};
//! use dictcore::{Dictionary, Settings};
//!
//! # let folder = tempfile::tempdir()?;
//! # let list = folder.path().join("drugs.csv");
//! # let name = folder.path().join("drugs");
//! std::fs::write(&list, "aspirin,analgesic\nfolic acid,vitamin\n")?;
//!
//! let mut builder = Builder::new(Settings::default());
//! builder.add_file(&list, &ListOptions::default())?;
//! dictc::save(&builder.build()?, &name)?;
//!
//! assert_eq!(Dictionary::open(&name)?.find_iter("Folic acid, daily").count(), 1);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod builder;
mod common_words;
mod error;
mod index;
#[doc(hidden)]
pub mod indicators;
mod limits;
mod list;
mod spelling;
mod twin;
mod upgrade;

pub use builder::Builder;
pub use dictio::{Column, ErrorKind as InputKind};
pub use error::{Error, ErrorKind};
pub use index::save;
pub use list::{
    Argument, ListFormat, ListOptions, ListSummary, Remedy, Separator, TermTemplate, Value,
    Warning, WarningKind, affix_file, list_stem, needs_plain_format,
};
pub use twin::{Refusal, Twin};
pub use upgrade::{Upgraded, upgrade};
