//! Gives offsets in a text their lines and columns.

use std::ops::Range;
use std::path::Path;

use dictcore::Hit;
use dictio::document::{Naming, Value};
use dictio::position::{Cursor, count_chars};

use crate::Place;
use crate::drive::Written;
use crate::sink::Names;

#[inline]
pub fn names_of<'n>(value: &Value<'_>, naming: &'n mut Naming<'_>) -> Names<'n> {
    let (record, field) = naming.of(value);
    Names { record, field }
}

/// For a passage. Places must be asked for in the order of their starts.
pub struct InText<'a> {
    path: &'a Path,
    written: Written<'a>,
    /// From the start of its own text on.
    text: &'a [u8],
    cursor: Cursor<'a>,
}

impl<'a> InText<'a> {
    pub fn new(path: &'a Path, written: Written<'a>) -> Self {
        let passage = written.passage;
        let cursor = Cursor::new(passage.own_text(), passage.position);
        Self { path, written, text: &passage.text()[passage.own.start..], cursor }
    }

    /// For a range of what is searched.
    #[inline(always)]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let Written { passage, window, .. } = self.written;
        let range = self.written.range(range);
        let at = range.start - passage.own.start;
        let position = self.cursor.move_to(at);
        let mut place = Place {
            start: passage.offset + at as u64,
            line: position.line,
            column: position.column,
            len: range.end - range.start,
            ..Place::at_start(self.path, &Names::NONE, &self.text[at..])
        };
        if let Some(window) =
            window.filter(|window| window.start + at + place.len <= window.text.len())
        {
            (place.earlier, place.onward) = window.text.split_at(window.start + at);
            place.context = window.characters;
        }
        place
    }

    #[inline(always)]
    pub fn of_hit(&mut self, hit: Hit) -> Place<'a> {
        Place { edits: hit.edits(), ..self.place(hit.range()) }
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
    pub fn of_hit(&mut self, hit: Hit) -> Place<'a> {
        Place { edits: hit.edits(), ..self.place(hit.range()) }
    }
}
