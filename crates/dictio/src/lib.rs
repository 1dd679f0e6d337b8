//! Turns bytes into text: decompression, encodings, and the records of CSV and JSON Lines.
//!
//! [`Decoded`] reads a document as the `dictcli` command does, and gives the UTF-8 that `dictcore`
//! searches. [`Records`] says which value of each record `dictrun` is to look at.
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

// What these export is reachable only through `internal`, but for `Decoded` and `Records`.
#[allow(missing_docs)]
mod csv;
#[allow(missing_docs)]
mod decode;
#[allow(missing_docs)]
mod doubt;
#[allow(missing_docs)]
mod json;
#[cfg(feature = "compression")]
#[allow(missing_docs)]
mod packing;
#[allow(missing_docs)]
mod position;
#[allow(missing_docs)]
mod records;
#[allow(missing_docs)]
mod white_space;
#[allow(missing_docs)]
mod wording;

pub use column::Column;
pub use decode::Decoded;
pub use encoding::Encoding;
pub use error::{Error, ErrorKind};
pub use records::Records;

/// What the other crates of this workspace share with this crate. Not part of the API: it changes without
/// notice, and those crates depend on this one's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::decode::{Decoding, Evidence, Format, Pace, is_sound};
    pub use crate::doubt::Doubt;
    pub use crate::json::{EscapeSearch, starts_like_json};
    #[cfg(feature = "compression")]
    pub use crate::packing::{Packed, Packing};
    pub use crate::position::{BOM, Cursor, Position, count_chars, line_end};
    pub use crate::records::{Batch, Batches, Content, Field, Record, Value, Values};
    pub use crate::white_space::{is_blank, tidy, trimmed};
    pub use crate::wording::{counted, grouped, shown};

    pub mod csv {
        pub use crate::csv::*;
    }
}
