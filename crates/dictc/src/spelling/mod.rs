//! From a term as it is listed to the keys that hit as it: its stars, its capitals and its variants.

mod glyphs;
mod inflector;
mod pattern;
mod speller;
mod variants;

pub use inflector::Inflector;
pub use pattern::Pattern;
pub use speller::Speller;
