//! JSON as slices of the input, so that a job can change one value and copy the rest.

mod fields;
mod scan;
mod sniff;
mod strings;
mod trail;
mod value;

pub use fields::{EVERY_FIELD, FieldSearch, check, list_fields, scalars};
pub use scan::{Fault, Scanner};
pub use sniff::{EscapeSearch, starts_like_json};
pub use strings::{decode, decode_start, escape, escape_first, escape_len, quote, unescape};
pub use trail::Trail;
pub use value::JsonValue;
