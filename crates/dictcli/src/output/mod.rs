//! Rows, records and messages on their way out.

mod digits;
mod endings;
mod escape;
pub mod messages;
mod padded;
mod places;
mod plain;
pub mod progress;
mod rows;
pub mod stdout;

pub use dictio::internal::{counted, grouped, shown};
pub use endings::Endings;
pub use escape::escaped;
pub use padded::Padded;
pub use places::{PlacePrinter, Totals};
pub use rows::{Colour, ColourArgs, Format, OutputArgs, Style};
pub use stdout::Printer;
