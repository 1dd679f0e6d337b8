//! Phone numbers: any that is valid, and those of a table of people in any spelling.

mod listed;
mod plans;
mod valid;

pub use listed::ListedPhones;
pub use plans::Region;
pub use valid::Phones;
