//! From a file's bytes to UTF-8, going by its first bytes.

#[cfg(feature = "compression")]
mod compression;
mod decoded;
mod evidence;
mod formats;
#[cfg(feature = "compression")]
mod gzip;
mod peeked;
mod soundness;
mod transcoded;
mod wide_text;

#[cfg(feature = "compression")]
pub use compression::unpack_whole;
pub use decoded::{Decoded, Decoding};
pub use evidence::Evidence;
pub use formats::Format;
pub use peeked::{Pace, Peeked};
pub use soundness::is_sound;
