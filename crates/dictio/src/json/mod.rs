//! JSON as slices of the input, so that a job can change one value and copy the rest.

mod fields;
mod scan;
mod strings;

pub use fields::{find_field, list_fields, scalars};
pub use scan::{Fault, starts_like_json};
pub use strings::{decode, escape, has_escape, raw_len};
