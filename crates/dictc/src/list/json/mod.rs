//! A list in JSON or JSON Lines.

mod document;
mod objects;
mod shapes;
mod unread;

pub use shapes::read;
pub use unread::diagnose_unread;
