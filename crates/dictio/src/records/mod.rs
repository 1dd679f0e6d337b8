//! Documents as records: what was asked for, what the first records settle, and the values.

mod batches;
mod field;
mod request;
mod survey;
mod value;
mod values;

pub use batches::{Batch, Batches, Content};
pub use field::{Field, Record};
pub use request::Records;
pub use value::Value;
pub use values::Values;
