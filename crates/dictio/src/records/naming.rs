//! Which record and which field a value is of. Most have no hit, so this waits until it is asked.

use std::fmt::Write;

use super::items::{self, Holder, ID};
use super::layout::Id;
use super::{Field, Layout, Record, Value};
use crate::json::{self, FieldSearch, Trail};
use crate::position::past_boms;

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

/// For one record, whose values it takes in order.
pub struct Naming<'a> {
    layout: &'a Layout,
    body: &'a [u8],
    id: Option<RecordId>,
    trail: Trail,
    holder: Holder,
    /// Where the value starts that `path` is for, and whether that has places.
    named: Option<(usize, bool)>,
    path: String,
}

impl<'a> Naming<'a> {
    #[inline]
    pub fn new(layout: &'a Layout, record: &Record<'a>) -> Self {
        Self {
            layout,
            body: record.body,
            id: None,
            trail: Trail::default(),
            holder: Holder::default(),
            named: None,
            path: String::new(),
        }
    }

    /// The record's id if one is wanted, and the value's field if several are searched.
    pub fn of(&mut self, value: &Value<'_>) -> (Option<&RecordId>, Option<&str>) {
        if self.id.is_none() && !matches!(self.layout.id, Id::Unwanted) {
            self.id = Some(self.find_id().unwrap_or(RecordId::Missing));
        }
        if self.layout.has_several_fields {
            self.find_path(value, false);
        }
        (self.id.as_ref(), self.layout.has_several_fields.then_some(&self.path))
    }

    /// The value's path with its places in any lists, unless it is all that was asked for.
    pub fn exactly(&mut self, value: &Value<'_>) -> Option<&str> {
        self.find_path(value, true);
        // Parquet's spans always have room for it.
        let is_plain = !matches!(self.layout.field, Field::Row)
            && !self.layout.has_several_fields
            && self.layout.names == [self.path.as_str()];
        (!is_plain).then_some(&self.path)
    }

    fn find_path(&mut self, value: &Value<'_>, with_places: bool) {
        let wanted = (value.range.start, with_places);
        if self.named.replace(wanted) == Some(wanted) {
            return;
        }
        self.path.clear();
        match self.layout.field {
            Field::Json => {
                self.trail.path(self.body, value.range.start, with_places, &mut self.path)
            }
            Field::Row => {
                let item = self.holder.of(self.body, &value.range);
                self.path += &self.layout.names[item.kind as usize];
                if with_places && self.layout.lists[item.kind as usize] {
                    _ = write!(self.path, "[{}]", item.detail);
                }
            }
            _ => self.path.extend(self.layout.names.get(value.number).map(String::as_str)),
        }
    }

    fn find_id(&self) -> Option<RecordId> {
        let body = self.body;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        match (&self.layout.id, self.layout.field) {
            (Id::Path(path), _) => {
                let mut first = None;
                let paths = std::slice::from_ref(path);
                let search = FieldSearch::new(paths, None, |_, scanner| {
                    let span = scanner.span()?;
                    first = first.take().or_else(|| json::scalars(body, span).next());
                    Ok(())
                });
                search.run(body, past_boms(body)).ok()?;
                Some(match &body[first?] {
                    [b'"', inside @ .., _] => {
                        RecordId::Text(text(json::decode(inside, &mut Vec::new())))
                    }
                    number => RecordId::Number(text(number)),
                })
            }
            (Id::Place(place), Field::Cell(table)) => {
                Some(RecordId::Text(table.split(body).ok()?.0.all.nth(*place)?.text().into()))
            }
            _ => {
                let id = items::items(body).find(|item| item.kind == ID)?;
                Some([RecordId::Text, RecordId::Number][id.detail as usize](text(&body[id.bytes])))
            }
        }
    }
}
