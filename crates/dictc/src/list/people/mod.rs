//! A table of people. `columns` says which headings make one, and `forms` gives the terms of a row.
//!
//! ```text
//! 17,Ann,Marie,Lee,al@example.org     in any case      Ann Lee · Lee Ann · Lee, Ann · al@example.org
//!                                                      Ann Marie Lee · Lee Ann Marie · Lee, Ann Marie
//!                                     with capitals    A. Lee · Ann · Lee
//! ```

mod cells;
mod columns;
mod forms;

pub use columns::People;
pub use forms::{Forms, Style};
