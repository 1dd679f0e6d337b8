//! Groups of flags that several commands share.

mod compiling;
mod dict;
mod files;
mod fuzzy;
mod grep;
mod grep_globs;
mod inputs;
mod list;
mod patterns;
mod records;
mod settings;
mod values;

pub use compiling::{ListFile, compile};
pub use dict::DictArgs;
pub use files::FileArgs;
pub use fuzzy::FuzzyArgs;
pub use grep::GrepArgs;
pub use inputs::{InputArgs, Threads};
pub use list::ListArgs;
pub use patterns::{PatternArgs, warn_if_text};
pub use records::RecordArgs;
pub use settings::{SettingsArgs, flags_of, folds_of};
pub use values::{context, field_name};
