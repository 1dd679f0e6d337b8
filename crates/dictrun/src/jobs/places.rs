//! Gives offsets in a text their lines and columns.

use std::ops::Range;
use std::path::Path;

use dictio::internal::{Cursor, Naming, Position, Value, count_chars};

use crate::Place;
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

    #[inline(always)]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let Position { line, column, .. } = self.cursor.move_to(range.start);
        let (start, onward) = (self.offset + range.start as u64, &self.text[range.start..]);
        Place {
            path: self.path,
            names: &Names::NONE,
            start,
            line,
            column,
            onward,
            len: range.end - range.start,
            edits: 0,
        }
    }
}

/// For a value of a record. Its own line ends are not the file's, so columns run on through them.
pub struct InValue<'a> {
    last: Place<'a>,
}

impl<'a> InValue<'a> {
    pub fn new(path: &'a Path, names: &'a Names<'a>, value: &'a [u8], line: u64) -> Self {
        Self {
            last: Place { path, names, start: 0, line, column: 1, onward: value, len: 0, edits: 0 },
        }
    }

    #[inline]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let (passed, onward) = self.last.onward.split_at(range.start - self.last.start as usize);
        let column = self.last.column + count_chars(passed);
        self.last =
            Place { start: range.start as u64, column, onward, len: range.len(), ..self.last };
        self.last
    }
}
