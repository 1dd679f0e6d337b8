//! One file for each job. Each adds its method to [`Run`](crate::Run).

mod changing;
mod check;
mod count;
mod detail;
mod example;
mod filter;
mod finding;
mod in_json;
mod keys;
mod missing;
mod overview;
mod places;
mod plain_forms;
mod record_writer;
mod replace;
mod score;
mod search;
mod tag;
mod tally;

pub use detail::Detail;
pub use example::Example;
pub use filter::Filter;
pub use finding::Finding;
pub use overview::Overview;
pub use tag::Tags;
