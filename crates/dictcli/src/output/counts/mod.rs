//! What `count` prints: rows for programs, a chart for a terminal, or a page for a browser.

mod chart;
mod examples;
mod page;
mod printer;

pub use examples::{By, Examples};
pub use page::Page;
pub use printer::CountPrinter;
