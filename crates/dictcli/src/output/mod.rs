//! Rows, records and messages on their way out.

mod cells;
mod concordance;
pub mod counts;
mod digits;
mod endings;
mod escape;
mod excerpt;
pub mod messages;
mod padded;
mod places;
mod plain;
pub mod progress;
mod rows;
pub mod stdout;

pub use concordance::{Columns, Concordance};
pub use dictio::wording::{counted, grouped, shown};
pub use digits::push_number;
pub use endings::Endings;
pub use escape::escaped;
pub use padded::Padded;
pub use places::{PlacePrinter, Totals};
pub use rows::{Colour, ColourArgs, Format, OutputArgs, Style};
pub use stdout::Printer;
