//! What is known of one document's records.

use super::{Field, Record, Records, Tagging};
use crate::unescape::Escapes;

/// What a job does with records, beside searching them.
#[derive(Clone, Debug, Default)]
pub struct Handling {
    pub escapes: Escapes,
    pub tagging: Option<Tagging>,
    /// Whether JSON and Parquet may hold bytes that are not UTF-8.
    pub allows_invalid_bytes: bool,
}

/// [`Records`], settled for one document.
#[derive(Debug)]
pub struct Layout {
    pub field: Field,
    pub handling: Handling,
    /// The searched paths of JSON, the headings of a table's searched cells, or all of Parquet's columns.
    pub(crate) names: Vec<String>,
    /// Where those cells are, in order.
    pub(super) places: Vec<usize>,
    pub(super) id: Id,
    pub(super) is_required: bool,
    pub(super) has_several_fields: bool,
    pub(super) has_optional_fields: bool,
    /// Which of Parquet's columns are lists, and which hold JSON.
    pub(crate) lists: Vec<bool>,
    pub(crate) json: Vec<bool>,
}

#[derive(Debug)]
pub(super) enum Id {
    Unwanted,
    Path(String),
    Place(usize),
    /// It comes with each row of Parquet.
    Item,
}

impl Layout {
    pub(crate) fn of_lines(handling: Handling) -> Self {
        Self {
            field: Field::Line,
            handling,
            names: Vec::new(),
            places: Vec::new(),
            id: Id::Unwanted,
            is_required: false,
            has_several_fields: false,
            has_optional_fields: false,
            lists: Vec::new(),
            json: Vec::new(),
        }
    }

    pub(crate) fn new(field: Field, records: &Records, handling: &Handling) -> Self {
        Self {
            field,
            id: if records.id.is_some() { Id::Item } else { Id::Unwanted },
            is_required: records.is_required,
            has_optional_fields: records.are_optional,
            has_several_fields: records.has_several_fields(),
            ..Self::of_lines(handling.clone())
        }
    }

    /// Whether it is only an empty line among records.
    #[inline]
    pub fn is_blank(&self, record: &Record<'_>) -> bool {
        match self.field {
            Field::Json => record.body.trim_ascii_start().is_empty(),
            Field::Cell(_) => record.body.is_empty(),
            Field::Line | Field::Row => false,
        }
    }
}
