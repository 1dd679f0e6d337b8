//! CSV and TSV, for lists and documents alike: cells, delimiters, headers and titles.

mod delimiter;
mod dialect;
mod formulas;
mod header;
mod plain_row;
pub(crate) mod sound_rows;
mod split;
mod table;
mod tabs;
mod titles;
pub mod token_map;

pub use delimiter::Delimiter;
pub use dialect::{Dialect, Sample};
pub use formulas::is_formula;
pub(crate) use header::none_of;
pub use header::{Header, HeaderSearch, MOST_LEADING_ROWS, places_named};
pub(crate) use plain_row::PlainRow;
pub use split::{Cell, Quoting, cells};
pub(crate) use split::{double_quotes, quote_cell, undouble_quotes};
pub use table::Table;
pub(crate) use table::{Doubt, Split, Width};
pub(crate) use tabs::likeliest_cells;
pub use titles::{Above, filled};
