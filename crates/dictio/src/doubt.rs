//! Why a record that was read may still have hidden a hit. Such records are counted, and a document
//! ends with one warning for each kind.

use crate::wording::counted;
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It has no such field or column.
    Lacking,
    /// It has only some of them.
    LackingSome,
    /// Its cells are not as many as the header's, or the first row's.
    Width,
    /// Its quotes can be read in two ways.
    Quotes,
}

impl Doubt {
    pub const ALL: [Self; 4] = [Self::Lacking, Self::LackingSome, Self::Width, Self::Quotes];

    pub fn warning(self, records: u64, first_line: u64) -> Error {
        let (kind, noun, doubt) = match self {
            Self::Lacking => {
                (ErrorKind::MissingField, "record", "without the field or column went unsearched")
            }
            Self::LackingSome => {
                (ErrorKind::MissingField, "record", "had only some of the fields or columns")
            }
            Self::Width => (
                ErrorKind::DoubtfulRow,
                "row",
                "of another width than the header or the first row may have been split wrongly",
            ),
            Self::Quotes => {
                (ErrorKind::DoubtfulRow, "row", "with stray quotes may have been split wrongly")
            }
        };
        let message = format!("{} {doubt}, from this line on", counted(records, noun));
        Error::new(kind, message).on_line(first_line)
    }
}
