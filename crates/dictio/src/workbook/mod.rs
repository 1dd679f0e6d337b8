//! The sheets of `.xlsx` and `.ods` files, as rows of the text that their cells show.

mod archive;
mod book;
mod numbers;
mod ods;
mod sheet;
mod xlsx;

pub use book::Workbook;
pub use sheet::{Row, Sheet};
