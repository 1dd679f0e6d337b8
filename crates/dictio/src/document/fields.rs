//! Which values of each record are wanted.

use crate::Column;
use crate::json::EVERY_FIELD;

/// Which values of each record are searched.
///
/// A field and a column mean the same, in JSON, tables and Parquet alike. The two differ only in a file
/// of plain text, which is read as JSON for a field and as a table for a column. A name matches in any
/// case, and an exact match wins.
///
/// ```
/// use dictio::Records;
///
/// let posts = Records::json_fields(["meta.title", "text"]).with_id("url");
/// let notes = Records::column("note").with_delimiter('|');
/// assert!(posts.has_several_fields() && !notes.has_several_fields());
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Records {
    pub(crate) columns: Vec<Column>,
    pub(crate) is_json: bool,
    pub(crate) id: Option<Column>,
    pub(crate) delimiter: Option<char>,
    pub(crate) is_required: bool,
    pub(crate) are_optional: bool,
}

impl Records {
    /// Every string and number under a field, with dots for nesting. `.` is every value.
    pub fn json_field(path: impl Into<String>) -> Self {
        Self::json_fields([path])
    }

    /// The same for several fields. Each must be in some of a document's first 1,000 records.
    pub fn json_fields(paths: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let paths = paths.into_iter().map(|path| Column::Name(path.into()));
        Self { is_json: true, ..Self::columns(paths) }
    }

    /// One cell of each row, by its heading or its number from 1.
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

    /// Makes a record that lacks a field or a cell unreadable. By default a note counts the JSON
    /// records that lack a field, and a short row is searched whole.
    #[must_use]
    pub fn required(self, is_required: bool) -> Self {
        Self { is_required, ..self }
    }

    /// Lets a document have only some of several fields, and its records too. By default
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
        self.columns.len() > 1 || self.has_every_field()
    }

    pub(crate) fn has_every_field(&self) -> bool {
        self.columns.contains(&EVERY_FIELD.into())
    }

    /// The same with each name that is a number as that number, for a format that has columns.
    pub(crate) fn as_columns(&self) -> Self {
        let numbered = |column: &Column| match column.to_string().parse() {
            Ok(number @ 1..) if self.is_json => Column::Number(number),
            _ => column.clone(),
        };
        Self { columns: self.columns.iter().map(numbered).collect(), ..self.clone() }
    }

    /// The error for a record without a field that is required.
    pub(crate) fn lacking() -> crate::Error {
        let message = "the record lacks a field or column that is required";
        crate::Error::new(crate::ErrorKind::MissingField, message)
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

/// What identifies a record: see [`Records::with_id`](crate::Records::with_id).
///
/// ```
/// assert_eq!(dictio::RecordId::Number("7".into()).text(), Some("7"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordId {
    /// The record has none, or a null.
    Missing,
    /// A string, or any cell of a table.
    Text(String),
    /// A number of JSON or Parquet, as it is written.
    Number(String),
}

impl RecordId {
    /// The string or the number.
    pub fn text(&self) -> Option<&str> {
        match self {
            Self::Missing => None,
            Self::Text(text) | Self::Number(text) => Some(text),
        }
    }
}
