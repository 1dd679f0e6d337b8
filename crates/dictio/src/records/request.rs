//! Which value of each record is wanted.

use crate::Column;

/// How documents are cut into records, and which value of each is searched.
///
/// ```
/// use dictio::Records;
///
/// let titles = Records::json_field("meta.title");
/// let notes = Records::column("note").with_delimiter('|');
/// assert_ne!(titles, notes);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Records {
    pub(super) wanted: Wanted,
    pub(super) delimiter: Option<char>,
    pub(super) is_required: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Wanted {
    JsonField(String),
    Column(Column),
}

impl Records {
    /// JSON Lines: every string and number under a field, with dots for nesting.
    pub fn json_field(path: impl Into<String>) -> Self {
        Self { wanted: Wanted::JsonField(path.into()), delimiter: None, is_required: false }
    }

    /// CSV or TSV: one cell of each row, by its heading or its number from 1.
    pub fn column(column: impl Into<Column>) -> Self {
        Self { wanted: Wanted::Column(column.into()), delimiter: None, is_required: false }
    }

    /// Makes a record without the field or the cell unreadable. By default it has no hits, and the
    /// document ends with a warning that counts such records.
    #[must_use]
    pub fn required(self, is_required: bool) -> Self {
        Self { is_required, ..self }
    }

    /// Sets the delimiter of CSV, which is otherwise detected.
    #[must_use]
    pub fn with_delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }
}
