//! The kinds of compression that are read and written.

mod packed;
#[cfg(feature = "compression")]
mod unpacked;

mod kind;

pub use kind::{Packing, unpacked_extension, unpacked_name};
pub(crate) use packed::Packed;
#[cfg(feature = "compression")]
pub use unpacked::unpack_whole;
#[cfg(feature = "compression")]
pub(crate) use unpacked::{Unpacked, check_layers, names_in_header};
