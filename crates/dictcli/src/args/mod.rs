//! Groups of flags that several commands share.

mod dict;
mod inputs;
mod list;
mod settings;

pub use dict::DictArgs;
pub use inputs::{InputArgs, RecordArgs, TextArgs, Threads};
pub use list::ListArgs;
pub use settings::{SettingsArgs, flags_of};

/// Reads a delimiter: one character, or `tab` or `\t`, which are easier to type.
fn delimiter(text: &str) -> Result<char, String> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        _ => text.parse().map_err(|_| "expected one character, or `tab`".into()),
    }
}
