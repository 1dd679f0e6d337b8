//! Terms that are indicators: host names, addresses, ranges, URLs and hashes.
//!
//! A list of them takes the `domain` boundary. `dictrun` reads terms and texts with this same code, to find
//! each in its other spellings.

mod defanged;
mod kinds;
mod unusual;
mod url;

pub use defanged::{Refanged, mark_at, mark_before, refanged};
pub use kinds::{HASH_LENGTHS, Indicator, is_hash, is_top_level};
pub(crate) use kinds::{addresses, is_email, is_sure};
pub(crate) use unusual::picker;
pub use unusual::unusual;
pub use url::Url;
