//! The rows that `search`, `missing` and `filter -c` print about places in documents.

use dictcore::internal::{Catalog, Padded};

use super::{Colour, Format, Row, Style};
use crate::input::{Input, Position};

/// A stretch of a document.
pub struct Place<'a> {
    pub start: u64,
    pub position: Position,
    pub text: Padded<'a>,
}

#[derive(Clone, Copy)]
pub struct PlacePrinter {
    pub style: Style,
    /// Whether text rows start with the path. Other formats always have it.
    pub with_path: bool,
}

/// Prints places in one document, whose path it escapes once.
pub struct Places {
    style: Style,
    opening: Vec<u8>,
}

impl Places {
    #[inline(always)]
    pub fn hit(&self, place: &Place<'_>, catalog: &Catalog<'_>, id: u32, out: &mut Vec<u8>) {
        if self.style.format == Format::Text {
            return self.text_row(place, catalog.labels(id), out);
        }
        let row = self.row(place, out).number("id", id.into());
        row.text("term", catalog.term(id)).list("labels", catalog.labels(id)).end();
    }

    /// `path:line:column:text`, and a tab before each note.
    #[inline(always)]
    pub fn text_row<'t>(
        &self,
        place: &Place<'_>,
        notes: impl Iterator<Item = Padded<'t>>,
        out: &mut Vec<u8>,
    ) {
        if !self.opening.is_empty() {
            out.extend_from_slice(&self.opening);
        }
        self.style.position(place.position.line, out);
        self.style.position(place.position.column, out);
        self.style.paint_text(Colour::Hit, place.text, out);
        for note in notes {
            out.push(b'\t');
            self.style.paint_text(Colour::Label, note, out);
        }
        out.push(b'\n');
    }

    /// The fields of [`PlacePrinter::KEYS`].
    #[inline(always)]
    pub fn row<'o>(&self, place: &Place<'_>, out: &'o mut Vec<u8>) -> Row<'o> {
        out.extend_from_slice(&self.opening);
        (self.style.rest_of_row(out))
            .number("start", place.start)
            .number("end", place.start + place.text.bytes().len() as u64)
            .number("line", place.position.line)
            .number("column", place.position.column)
            .text("text", place.text)
    }
}

impl PlacePrinter {
    pub const KEYS: [&str; 6] = ["path", "start", "end", "line", "column", "text"];

    pub fn places_in(self, input: &Input) -> Places {
        let mut opening = Vec::new();
        if self.style.format != Format::Text {
            let _ = self.style.row(&mut opening).text("path", input.path_bytes());
        } else if self.with_path {
            self.style.path_prefix(input.path_bytes(), &mut opening);
        }
        Places { style: self.style, opening }
    }

    /// A document's count, as `grep -c` prints it.
    pub fn count(self, input: &Input, key: &str, count: u64, out: &mut Vec<u8>) {
        if self.style.format != Format::Text {
            return self.style.row(out).text("path", input.path_bytes()).number(key, count).end();
        }
        if self.with_path {
            self.style.path_prefix(input.path_bytes(), out);
        }
        self.style.row(out).number(key, count).end();
    }

    pub fn path(self, input: &Input, out: &mut Vec<u8>) {
        self.style.paint(Colour::Path, out, |out| {
            self.style.row(out).text("path", input.path_bytes()).close()
        });
        out.push(b'\n');
    }
}
