//! JSON as slices of the input, so that a job can change one value and copy the rest.

mod fields;
mod scan;
mod sniff;
mod strings;

pub use fields::{find_field, list_fields, scalars};
pub use scan::Fault;
pub use sniff::{EscapeSearch, starts_like_json};
pub use strings::{decode, escape, raw_len};
