//! What the command adds to a [`dictcore::Replacer`], so that no name is left and no file is damaged.
//!
//! | file | job |
//! | --- | --- |
//! | `replacement` | the replacer with its finders, and its use on texts in memory |
//! | `written` | the texts that it writes, in which a hit stays |
//! | `neighbours` | hits that lie over several values of a record |
//! | `changes` | from hits to changes, around the markup and the `separators` that stay |
//! | `change_list` | those changes, held for a passage or for some values |

mod change_list;
mod changes;
mod full_names;
mod neighbours;
mod replacement;
mod separators;
mod token_map;
mod written;

pub use change_list::ChangeList;
pub use changes::Changer;
pub use neighbours::Neighbours;
pub use replacement::{Prepared, Replacement};
pub use token_map::TokenMap;
