//! Gives offsets in a text their lines and columns.

use std::ops::Range;
use std::path::Path;

use dictcore::Hit;
use dictio::internal::{Cursor, Naming, Position, Value, count_chars};

use crate::Place;
use crate::drive::Passage;
use crate::sink::Names;

#[inline]
pub fn names_of<'n>(value: &Value<'_>, naming: &'n mut Naming<'_>) -> Names<'n> {
    let (record, field) = naming.of(value);
    Names { record, field }
}

/// For a stretch of a document. Places must be asked for in the order of their starts.
pub struct InText<'a> {
    path: &'a Path,
    text: &'a [u8],
    offset: u64,
    cursor: Cursor<'a>,
}

impl<'a> InText<'a> {
    pub fn new(path: &'a Path, text: &'a [u8], offset: u64, position: Position) -> Self {
        Self { path, text, offset, cursor: Cursor::new(text, position) }
    }

    pub fn of_passage(path: &'a Path, passage: &'a Passage<'_>) -> Self {
        Self::new(path, passage.raw(), passage.offset(), passage.start)
    }

    #[inline(always)]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let Position { line, column, .. } = self.cursor.move_to(range.start);
        let start = self.offset + range.start as u64;
        let onward = &self.text[range.start..];
        let len = range.end - range.start;
        Place { start, line, column, len, ..Place::at_start(self.path, &Names::NONE, onward) }
    }

    /// `passage` is the one that this was made of.
    #[inline(always)]
    pub fn of_hit(&mut self, passage: &'a Passage<'_>, hit: Hit) -> Place<'a> {
        let range = passage.raw_range(hit.range());
        let mut place = Place { edits: hit.edits(), ..self.place(range.clone()) };
        if let Some(window) = &passage.window {
            (place.earlier, place.onward) = window.text.split_at(window.start + range.start);
            place.context = window.characters;
        }
        if place.len > place.onward.len() {
            place.onward = passage.raw_hit(hit);
        }
        place
    }
}

/// For a value of a record. Its own line ends are not the file's, so columns run on through them.
pub struct InValue<'a> {
    value: &'a [u8],
    last: Place<'a>,
}

impl<'a> InValue<'a> {
    pub fn new(path: &'a Path, names: &'a Names<'a>, value: &'a [u8], line: u64) -> Self {
        Self { value, last: Place { line, ..Place::at_start(path, names, value) } }
    }

    pub fn with_context(self, context: usize) -> Self {
        Self { last: Place { context, ..self.last }, ..self }
    }

    #[inline]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let (earlier, onward) = self.value.split_at(range.start);
        let column = self.last.column + count_chars(&earlier[self.last.start as usize..]);
        let start = range.start as u64;
        let len = range.len();
        self.last = Place { start, column, earlier, onward, len, ..self.last };
        self.last
    }

    #[inline]
    pub fn of_hit(&mut self, value: &Value<'_>, hit: Hit) -> Place<'a> {
        Place { edits: hit.edits(), ..self.place(value.in_stored(hit.range())) }
    }
}
