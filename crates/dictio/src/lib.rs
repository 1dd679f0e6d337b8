//! Turns bytes into text: decompression, encodings, and the records of CSV, JSON, Parquet and workbooks.
//!
//! [`Decoded`] reads a document as the `dictcli` command does, and gives the UTF-8 that `dictcore`
//! searches. [`Records`] says which values of each record `dictrun` is to look at.
//!
//! ```
//! let file = b"\xFF\xFEc\0a\0f\0\xE9\0";
//! let text = dictio::Decoded::new(&file[..], None)?;
//! assert_eq!(std::io::read_to_string(text)?, "café");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

mod column;
mod encoding;
mod error;
mod ownership;
#[cfg(any(feature = "parquet", feature = "workbooks"))]
mod panics;

// What these export is reachable only through `internal`, but for the names below.
#[allow(missing_docs)]
mod allowance;
#[allow(missing_docs)]
mod cell;
#[allow(missing_docs)]
mod csv;
#[allow(missing_docs)]
mod decode;
#[allow(missing_docs)]
mod doubt;
#[allow(missing_docs)]
mod encode;
#[allow(missing_docs)]
mod json;
#[allow(missing_docs)]
#[cfg_attr(not(feature = "parquet"), path = "no_parquet.rs")]
mod parquet;
#[allow(missing_docs)]
mod position;
#[allow(missing_docs)]
mod records;
#[allow(missing_docs)]
mod unescape;
#[allow(missing_docs)]
mod white_space;
#[allow(missing_docs)]
mod wording;
#[allow(missing_docs)]
#[cfg(feature = "workbooks")]
mod workbook;

pub use column::Column;
pub use decode::Decoded;
pub use encoding::Encoding;
pub use error::{Error, ErrorKind};
pub use records::{RecordId, Records};
pub use unescape::Escape;

/// What the other crates of this workspace share with this crate. Not part of the API: it changes without
/// notice, and those crates depend on this one's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::allowance::Allowance;
    pub use crate::cell::Cell;
    #[cfg(feature = "compression")]
    pub use crate::decode::unpack_whole;
    pub use crate::decode::{
        Decoding, Format, Nuls, Pace, Peeked, first_invalid, invalid_bytes, is_binary, nul_in_text,
    };
    pub use crate::doubt::Doubt;
    pub use crate::encode::Packing;
    #[cfg(feature = "compression")]
    pub use crate::encode::{Encoded, Form};
    pub use crate::json::{EscapeSearch, JsonValue, quote, starts_like_json};
    pub use crate::ownership::take_over;
    #[cfg(feature = "parquet")]
    pub use crate::parquet::ParquetTable;
    pub use crate::parquet::{Parquet, ParquetBatches, ParquetWriter};
    pub use crate::position::{BOM, Cursor, Position, count_chars, line_end};
    pub use crate::records::{
        Batch, Batches, Content, Editor, Field, Group, Handling, Key, Layout, Naming, Record,
        RecordValues, Rewrite, Rewriter, Span, Tag, Tagging, Texts, Value, Values,
    };
    pub use crate::unescape::{Escapes, Original, Originals, Unescaped};
    pub use crate::white_space::{is_blank, tidy, trailing_blank, trimmed};
    pub use crate::wording::{counted, grouped, shell_word, shown};
    #[cfg(feature = "workbooks")]
    pub use crate::workbook::{Row, Sheet, Workbook};

    pub mod csv {
        pub use crate::csv::*;
    }
}
