//! Groups of flags that several commands share.

mod compiling;
mod dict;
mod exceptions;
mod files;
mod fuzzy;
mod inputs;
mod list;
mod list_file;
mod records;
mod settings;
mod values;

pub use compiling::compile;
pub use dict::DictArgs;
pub use files::FileArgs;
pub use fuzzy::FuzzyArgs;
pub use inputs::{InputArgs, TextArgs, Threads};
pub use list::ListArgs;
pub use records::RecordArgs;
pub use settings::{SettingsArgs, flags_of, folds_of};
pub use values::field_name;
