//! One file for each job. Each adds its method to [`Run`](crate::Run).

mod count;
mod filter;
mod marks;
mod missing;
mod places;
mod replace;
mod search;
mod tally;

pub use filter::Filter;
pub use search::Detail;
