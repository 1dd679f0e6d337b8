//! The readings of a text: as it is written, and with its escapes decoded.
//!
//! Each kind of escape is a layer that is undone in turn, in the order in which they nest: a URL in
//! HTML in JSON. A layer that finds something gives one more reading, and leaves a mark for each
//! escape, so that a hit can be found in the text as it is written:
//!
//! ```text
//! <b>Jos\u0026eacute;</b> Li    as written           the hit is 3..26
//! <b>Jos&eacute;</b> Li         after backslashes
//! <b>José</b> Li                after entities
//! José Li                       after tags           0..8
//! ```
//!
//! Every reading matters, since a term may itself hold an escape, and a tag may hold a name.

mod ansi;
mod backslashes;
mod entities;
mod escape;
mod layer;
mod marks;
mod percent;
mod readings;
mod signs;
mod tags;

pub use backslashes::fresh_start;
pub(crate) use entities::{ends_with_entity, entity};
pub use escape::{Escape, Escapes};
pub use marks::{Mark, Marks};
pub use readings::{Guard, Readings, Shelter};
pub(crate) use tags::starts_with_html_tag;
pub use tags::{LONGEST_TAG, is_inline_element};
