//! The rows that `search`, `missing` and `filter -c` print about places in documents.

use dictcore::Term;

use super::{Colour, Format, Row, Style};
use crate::input::{Input, Position};

/// A stretch of a document.
pub struct Place<'a> {
    pub start: u64,
    pub position: Position,
    pub text: &'a [u8],
}

#[derive(Clone, Copy)]
pub struct PlacePrinter {
    pub style: Style,
    /// Whether text rows start with the path. Other formats always have it.
    pub with_path: bool,
}

impl PlacePrinter {
    pub const KEYS: [&str; 6] = ["path", "start", "end", "line", "column", "text"];

    #[inline(always)]
    pub fn hit(self, input: &Input, place: &Place<'_>, term: Term<'_>, out: &mut Vec<u8>) {
        if self.style.format == Format::Text {
            return self.text_row(input, place, term.labels(), out);
        }
        let row = self.row(input, place, out).number("id", term.id().into());
        row.text("term", term.text()).list("labels", term.labels()).end();
    }

    /// `path:line:column:text`, and a tab before each note.
    #[inline(always)]
    pub fn text_row<'t>(
        self,
        input: &Input,
        place: &Place<'_>,
        notes: impl Iterator<Item = &'t str>,
        out: &mut Vec<u8>,
    ) {
        if self.with_path {
            self.style.path_prefix(input.path_bytes(), out);
        }
        self.style.position(place.position.line, out);
        self.style.position(place.position.column, out);
        self.style.paint_text(Colour::Hit, place.text, out);
        for note in notes {
            out.push(b'\t');
            self.style.paint_text(Colour::Label, note.as_bytes(), out);
        }
        out.push(b'\n');
    }

    /// The fields of [`Self::KEYS`].
    #[inline(always)]
    pub fn row<'o>(self, input: &Input, place: &Place<'_>, out: &'o mut Vec<u8>) -> Row<'o> {
        (self.style.row(out))
            .text("path", input.path_bytes())
            .number("start", place.start)
            .number("end", place.start + place.text.len() as u64)
            .number("line", place.position.line)
            .number("column", place.position.column)
            .text("text", place.text)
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
