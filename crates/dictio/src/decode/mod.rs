//! From a file's bytes to UTF-8.

mod decoded;
mod peeked;
mod signatures;
mod unreadable;

pub use decoded::{Decoded, Decoding};
pub use peeked::{Pace, Peeked};
pub use signatures::{Holds, Signature};
pub use unreadable::{Nuls, first_invalid, invalid_bytes, is_binary, nul_in_text};
