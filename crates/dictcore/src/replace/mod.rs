//! Text with its hits replaced or masked, and every other byte unchanged.

mod casing;
mod changes;
mod replacer;
mod template;
mod token;

pub use changes::Change;
pub use replacer::{Replacer, UnlabelledTerm};
pub use template::{Template, TemplateError};
