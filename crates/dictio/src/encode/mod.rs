//! From UTF-8 back to a file's bytes.

mod encoder;
mod form;

pub(crate) use encoder::Encoder;
pub use encoder::is_reversible;
pub use form::{Encoded, Form};
