//! Documents as records: what was asked for, what the first records settle, the values, and how a
//! record is written back.

mod batch;
mod batches;
mod editor;
mod field;
mod group;
pub(crate) mod items;
mod layout;
mod listing;
mod locator;
mod naming;
mod request;
mod survey;
pub(crate) mod tag;
mod value;
mod values;

pub use batch::{Batch, Content};
pub use batches::Batches;
#[cfg(feature = "parquet")]
pub(crate) use batches::{LONGEST_RECORD, USUAL_BATCH, too_long};
pub use editor::Editor;
pub use field::{Field, Record};
pub use group::{Group, RecordValues};
pub use layout::{Handling, Layout};
pub use listing::Texts;
pub use naming::{Naming, RecordId};
pub use request::Records;
pub use tag::{Key, Span, Tag, Tagging};
pub use value::{Rewrite, Rewriter, Value};
pub use values::Values;
