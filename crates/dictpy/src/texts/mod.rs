//! What Python passes as a text or as many, as bytes that can be searched without the GIL.

mod batch;
mod column;
mod listed;
mod share;
mod text;

pub use batch::Batch;
pub use column::Column;
pub use listed::{Listed, Row};
pub use share::Share;
pub use text::{Held, Kind, Text};
