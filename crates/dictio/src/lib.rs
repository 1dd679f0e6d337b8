//! Reads files as what they are, and writes them back: compression, encodings, escapes, JSON, tables,
//! Parquet, markup, mail, archives, Office files, PDF and workbooks. It knows nothing of dictionaries.
//!
//! [`Decoded`] gives the UTF-8 that `dictcore` searches. [`formats`] opens a file as a [`document`],
//! which is what `dictrun` runs its jobs on.
//!
//! ```
//! let file = b"\xFF\xFEc\0a\0f\0\xE9\0";
//! let text = dictio::Decoded::new(&file[..], None)?;
//! assert_eq!(std::io::read_to_string(text)?, "café");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

// These are layers, and a test checks that each uses only those before it.
pub mod position;
pub mod white_space;
pub mod wording;

pub mod access;
mod column;
mod error;
pub mod panics;
pub mod pictures;
pub mod spool;

mod allowance;
mod encoding;
pub mod packing;

pub mod decode;
pub mod encode;

pub mod json;

pub mod unescape;

pub mod csv;

pub mod document;

pub mod formats;
#[cfg(feature = "workbooks")]
pub mod workbook;

pub use allowance::Allowance;
pub use column::Column;
pub use decode::Decoded;
pub use document::{RecordId, Records};
pub use encoding::Encoding;
pub use error::{Error, ErrorKind};
pub use formats::Kind;
pub use json::Cell;
pub use unescape::Escape;
