//! From a file's bytes to UTF-8.

mod decoded;
mod peeked;
mod signatures;
mod unreadable;

pub use decoded::{Decoded, Decoding};
pub use peeked::{Pace, Peeked};
#[cfg(feature = "parquet")]
pub(crate) use signatures::is_control;
pub use signatures::{Holds, Signature};
pub use unreadable::{Nuls, first_invalid, invalid_bytes, is_binary, nul_in_text};
