//! Gives offsets in a text their lines and columns.

use std::ops::Range;
use std::path::Path;

use dictcore::Hit;
use dictio::document::{Naming, Value};
use dictio::position::{Cursor, Position, count_chars};

use crate::Place;
use crate::drive::Written;
use crate::input::Input;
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
    /// Up to where a range of what is searched is already one of [`Self::text`]. This keeps plain text to one test for each hit.
    direct_end: usize,
    part: Option<&'a str>,
    /// From the start of the passage's own text on, or that of the part.
    text: &'a [u8],
    /// Where that is in the passage, and in the document or the part.
    start: usize,
    offset: u64,
    cursor: Cursor<'a>,
    /// The text that context is taken from, where [`Self::text`] starts in it, and how many characters are wanted.
    window: Option<(&'a [u8], usize, usize)>,
}

impl<'a> InText<'a> {
    pub fn new(input: &'a Input, written: Written<'a>) -> Self {
        let Written { passage, window, values, extract, .. } = written;
        Self {
            path: &input.path,
            written,
            direct_end: if values.is_none() && extract.is_none() { usize::MAX } else { 0 },
            part: input.part.as_deref(),
            text: &passage.text()[passage.own.start..],
            start: passage.own.start,
            offset: passage.offset,
            cursor: Cursor::new(passage.own_text(), passage.position),
            window: window.map(|window| (&window.text[..], window.start, window.characters)),
        }
    }

    /// Gives the range in the passage. In a container, it also moves on to the part that holds it.
    #[inline(never)]
    fn follow(&mut self, range: Range<usize>) -> Range<usize> {
        let Written { passage, window, extract, .. } = self.written;
        let Some((name, part)) = extract.and_then(|extract| extract.part_at(range.start)) else {
            return self.written.range(range);
        };
        self.direct_end = part.end.saturating_sub(1);
        self.part = Some(name);
        self.text = &passage.text()[part.start..self.direct_end.max(range.end)];
        (self.start, self.offset) = (part.start, 0);
        self.cursor = Cursor::new(self.text, Position::line_start(1));
        self.window = window.map(|window| (self.text, 0, window.characters));
        range
    }

    /// For a range of what is searched.
    #[inline(always)]
    pub fn place(&mut self, range: Range<usize>) -> Place<'a> {
        let range = if range.end <= self.direct_end { range } else { self.follow(range) };
        let at = range.start - self.start;
        let position = self.cursor.move_to(at);
        let mut place = Place {
            part: self.part,
            start: self.offset + at as u64,
            line: position.line,
            column: position.column,
            len: range.end - range.start,
            ..Place::at_start(self.path, &Names::NONE, &self.text[at..])
        };
        if let Some((text, start, characters)) =
            self.window.filter(|(text, start, _)| start + at + place.len <= text.len())
        {
            (place.earlier, place.onward) = text.split_at(start + at);
            place.context = characters;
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
