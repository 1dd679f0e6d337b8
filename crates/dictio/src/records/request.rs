//! Which values of each record are wanted.

use crate::Column;
use crate::json::EVERY_FIELD;

/// How documents are cut into records, and which values of each are searched. In a Parquet file a
/// field and a column are the same thing.
///
/// ```
/// use dictio::Records;
///
/// let posts = Records::json_fields(["meta.title", "text"]).with_id("url");
/// let notes = Records::column("note").with_delimiter('|');
/// assert!(posts.has_several_fields() && !notes.has_several_fields());
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Records {
    /// For JSON these are all names.
    pub(crate) columns: Vec<Column>,
    pub(crate) is_json: bool,
    pub(crate) id: Option<Column>,
    pub(super) delimiter: Option<char>,
    pub(super) is_required: bool,
    pub(crate) are_optional: bool,
}

impl Records {
    /// JSON Lines: every string and number under a field, with dots for nesting. `.` is every value.
    pub fn json_field(path: impl Into<String>) -> Self {
        Self::json_fields([path])
    }

    /// The same for several fields. Each must be in some of a document's first 1,000 records.
    pub fn json_fields(paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let paths = paths.into_iter().map(|path| Column::Name(path.into()));
        Self { is_json: true, ..Self::columns(paths) }
    }

    /// CSV or TSV: one cell of each row, by its heading or its number from 1.
    pub fn column(column: impl Into<Column>) -> Self {
        Self::columns([column])
    }

    /// The same for several cells.
    pub fn columns(columns: impl IntoIterator<Item = impl Into<Column>>) -> Self {
        let columns = columns.into_iter().map(Into::into).collect();
        Self {
            columns,
            is_json: false,
            id: None,
            delimiter: None,
            is_required: false,
            are_optional: false,
        }
    }

    /// Names the field or column that identifies a record. It is not searched for that.
    #[must_use]
    pub fn with_id(self, id: impl Into<Column>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Makes a record that lacks a field or a cell unreadable. By default the document ends with a
    /// warning that counts such records.
    #[must_use]
    pub fn required(self, is_required: bool) -> Self {
        Self { is_required, ..self }
    }

    /// Lets a JSON or Parquet document have only some of several fields, and its records too. By default
    /// a field that a document lacks is taken for a typo.
    #[must_use]
    pub fn optional(self, are_optional: bool) -> Self {
        Self { are_optional, ..self }
    }

    /// Sets the delimiter of CSV, which is otherwise detected.
    #[must_use]
    pub fn with_delimiter(self, delimiter: char) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Whether it takes a field's name to tell where a hit is.
    pub fn has_several_fields(&self) -> bool {
        self.columns.len() > 1 || (self.is_json && self.columns == [EVERY_FIELD.into()])
    }

    /// An error if nothing would be searched.
    pub(crate) fn check(&self) -> Result<(), crate::Error> {
        if self.columns.is_empty() {
            return Err(crate::Error::new(
                crate::ErrorKind::NoSuchField,
                "no field or column is named",
            ));
        }
        Ok(())
    }
}
