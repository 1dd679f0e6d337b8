//! From UTF-8 back to a file's bytes.

mod encoder;
#[cfg(feature = "compression")]
mod form;
mod packing;

pub use encoder::Encoder;
#[cfg(feature = "compression")]
pub use form::{Encoded, Form};
pub use packing::Packing;
