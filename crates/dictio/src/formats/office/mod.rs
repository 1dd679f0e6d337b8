//! Word, Excel and PowerPoint files, and their OpenDocument counterparts.
//!
//! | file | job |
//! | --- | --- |
//! | `package` | the parts of the zip: their order, and those that are dropped |
//! | `part` | one part of XML, from its extract to its splices |
//! | `ooxml`, `attributes`, `odf` | which elements and attributes are text, and which are vocabulary |
//! | `cells`, `strings` | Excel's cells, and the strings that they share |
//! | `formulas` | the same for formulas, fields and the headers of sheets |
//! | `names` | the names that other parts refer to, which must stay valid and distinct |

mod attributes;
mod cells;
mod formulas;
mod names;
mod odf;
mod ooxml;
mod package;
mod part;
mod strings;

pub use package::{family_of, may_come_first, walk};
