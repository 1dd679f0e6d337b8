//! From a file's bytes to UTF-8.

#[cfg(feature = "compression")]
mod compression;
mod decoded;
mod formats;
mod peeked;
mod unreadable;

#[cfg(feature = "compression")]
pub use compression::unpack_whole;
pub use decoded::{Decoded, Decoding};
pub use formats::Format;
pub use peeked::{Pace, Peeked};
pub use unreadable::{Nuls, first_invalid, invalid_bytes, is_binary, nul_in_text};
