//! Groups of flags that several commands share.

mod dict;
mod inputs;
mod list;
mod settings;
mod values;

pub use dict::DictArgs;
pub use inputs::{InputArgs, RecordArgs, TextArgs, Threads};
pub use list::ListArgs;
pub use settings::{SettingsArgs, flags_of};
