//! The rows that `search`, `missing` and `filter` print about documents and places in them.

use std::path::{Path, PathBuf};

use dictcore::{Dictionary, Hit, Term};
use dictrun::{PatternHit, Place, RecordId, Sink};

use super::endings::Endings;
use super::rows::Row;
use super::{Colour, Format, Padded, Style};

/// What is printed at the end of each input.
#[derive(Clone, Copy)]
pub enum Totals {
    Nothing,
    /// As `grep -c` prints it, or under this key.
    Count(&'static str),
    /// If it has a hit.
    Path,
}

#[derive(Clone)]
pub struct PlacePrinter {
    style: Style,
    /// The path that text rows leave out. Other formats always have it.
    unnamed: Option<PathBuf>,
    totals: Totals,
    with_suggestions: bool,
    with_edits: bool,
    with_context: bool,
    /// Those that the header of CSV has for a record. Files may differ in what they give.
    record_keys: Vec<&'static str>,
    has_labels: bool,
    has_attributes: bool,
    /// The start of each row about the current input, whose path is escaped just once.
    opening: Vec<u8>,
    endings: Endings,
}

impl PlacePrinter {
    /// The keys of a place, with those that its record adds.
    pub fn keys(&self) -> Vec<&'static str> {
        let of_context: &[_] = if self.with_context { &["before", "after"] } else { &[] };
        [&["path"], &self.record_keys[..], &["start", "end", "line", "column", "text"], of_context]
            .concat()
    }

    pub fn new(style: Style, unnamed: Option<PathBuf>, dictionary: &Dictionary) -> Self {
        Self {
            style,
            unnamed,
            totals: Totals::Nothing,
            with_suggestions: false,
            with_edits: false,
            with_context: false,
            record_keys: Vec::new(),
            has_labels: dictionary.info().labels > 0,
            has_attributes: dictionary.has_attributes(),
            opening: Vec::new(),
            endings: Endings::new(dictionary.len()),
        }
    }

    pub fn with_record_keys(self, record_keys: Vec<&'static str>) -> Self {
        Self { record_keys, ..self }
    }

    pub fn with_totals(self, totals: Totals) -> Self {
        Self { totals, ..self }
    }

    pub fn with_suggestions(self, with_suggestions: bool) -> Self {
        Self { with_suggestions, ..self }
    }

    pub fn with_edits(self, with_edits: bool) -> Self {
        Self { with_edits, ..self }
    }

    pub fn with_context(self, with_context: bool) -> Self {
        Self { with_context, ..self }
    }

    /// A place by itself, without a line end.
    pub fn example(&mut self, place: &Place<'_>, out: &mut Vec<u8>) {
        self.begin(place.path());
        self.place(place, out);
        self.style.rest_of_row(out).close();
    }

    /// `path:line:column:record:field:part:text`, or the fields of [`Self::keys`].
    #[inline(always)]
    fn place(&self, place: &Place<'_>, out: &mut Vec<u8>) {
        let text = Padded::new(place.onward(), place.text().len());
        if !self.opening.is_empty() {
            out.extend_from_slice(&self.opening);
        }
        let has_names =
            place.record().is_some() || place.field().is_some() || place.part().is_some();
        if self.style.format == Format::Text {
            self.style.position(place.line(), out);
            self.style.position(place.column(), out);
            if has_names {
                self.names_as_text(place, out);
            }
            if self.with_context {
                return self.text_in_context(place, out);
            }
            return self.style.paint_text(Colour::Hit, text, out);
        }
        if has_names || !self.record_keys.is_empty() {
            self.names(place, out);
        }
        let _ = (self.style.rest_of_row(out))
            .number("start", place.start())
            .number("end", place.end())
            .number("line", place.line())
            .number("column", place.column())
            .text("text", text);
        if self.with_context {
            self.context(place, out);
        }
    }

    #[inline(never)]
    fn text_in_context(&self, place: &Place<'_>, out: &mut Vec<u8>) {
        let _ = self.style.row(out).text("before", place.before());
        out.push(b'\t');
        self.style.paint_text(Colour::Hit, place.text().into(), out);
        let _ = self.style.rest_of_row(out).text("after", place.after());
    }

    #[inline(never)]
    fn context(&self, place: &Place<'_>, out: &mut Vec<u8>) {
        let _ =
            self.style.rest_of_row(out).text("before", place.before()).text("after", place.after());
    }

    #[inline(never)]
    fn names_as_text(&self, place: &Place<'_>, out: &mut Vec<u8>) {
        for name in place
            .record()
            .map(|id| id.text().unwrap_or_default())
            .into_iter()
            .chain(place.field())
            .chain(place.part())
        {
            self.style.paint_text(Colour::Label, name.into(), out);
            out.push(b':');
        }
    }

    #[inline(never)]
    fn names(&self, place: &Place<'_>, out: &mut Vec<u8>) {
        let row = self.style.rest_of_row(out);
        let row = match place.record() {
            Some(RecordId::Text(text)) => row.text("record", text),
            Some(number) => row.value("record", number.text()),
            None if self.record_keys.contains(&"record") => row.value("record", None::<&str>),
            None => row,
        };
        let _ = [("field", place.field()), ("part", place.part())].into_iter().fold(
            row,
            |row, (key, name)| {
                let is_given = name.is_some() && self.style.format != Format::Csv;
                if is_given || self.record_keys.contains(&key) {
                    row.text(key, name.unwrap_or_default())
                } else {
                    row
                }
            },
        );
    }

    /// A near hit's text does not show its term, so a row of text names that too.
    #[inline(never)]
    fn end_with_edits(&self, place: &Place<'_>, term: Term<'_>, out: &mut Vec<u8>) {
        if self.style.format == Format::Text {
            let edits = place.edits().to_string();
            let notes = [term.text(), &edits].into_iter().chain(term.labels());
            return end_with_notes(self.style, notes, out);
        }
        let row = self.style.rest_of_row(out).number("id", term.id().into());
        let row = row.text("term", term.text()).labels_of(term, self.has_attributes);
        row.number("edits", place.edits().into()).end();
    }

    fn path_row<'o>(&self, path: &Path, out: &'o mut Vec<u8>) -> Row<'o> {
        self.style.row(out).path("path", path)
    }
}

/// Ends a row of text, with a tab before each note.
fn end_with_notes<'t>(style: Style, notes: impl Iterator<Item = &'t str>, out: &mut Vec<u8>) {
    for note in notes {
        out.push(b'\t');
        style.paint_text(Colour::Label, note.into(), out);
    }
    out.push(b'\n');
}

impl Sink for PlacePrinter {
    fn begin(&mut self, path: &Path) {
        let mut opening = std::mem::take(&mut self.opening);
        opening.clear();
        if self.style.format != Format::Text {
            let _ = self.path_row(path, &mut opening);
        } else if self.unnamed.as_deref() != Some(path) {
            self.style.path_prefix(path, &mut opening);
        }
        self.opening = opening;
    }

    fn expect(&mut self, hits: &[Hit]) {
        self.endings.fetch(hits.iter().map(|hit| hit.id()));
    }

    #[inline(always)]
    fn hit(&mut self, place: &Place<'_>, term: Term<'_>, out: &mut Vec<u8>) {
        self.place(place, out);
        if self.with_edits {
            return self.end_with_edits(place, term, out);
        }
        let style = self.style;
        let has_attributes = self.has_attributes;
        if style.format == Format::Text && !self.has_labels {
            return out.push(b'\n');
        }
        self.endings.append(term.id(), out, move |out| {
            if style.format == Format::Text {
                return end_with_notes(style, term.labels(), out);
            }
            let row = style.rest_of_row(out).number("id", term.id().into());
            row.text("term", term.text_from_hit(place.text()))
                .labels_of(term, has_attributes)
                .end();
        });
    }

    fn pattern(&mut self, place: &Place<'_>, hit: &PatternHit<'_>, out: &mut Vec<u8>) {
        self.place(place, out);
        if self.style.format == Format::Text {
            let of_edits = [&*hit.plain_form, "0"].into_iter().filter(|_| self.with_edits);
            return end_with_notes(self.style, of_edits.chain([hit.label]), out);
        }
        let row = self.style.rest_of_row(out).pattern(hit, self.has_attributes);
        if self.with_edits { row.number("edits", 0) } else { row }.end();
    }

    #[inline]
    fn missing(&mut self, place: &Place<'_>, suggestions: &[Term<'_>], out: &mut Vec<u8>) {
        self.place(place, out);
        let suggestions = suggestions.iter().map(|term| term.text());
        match (self.style.format, self.with_suggestions) {
            (Format::Text, _) => end_with_notes(self.style, suggestions, out),
            (_, true) => self.style.rest_of_row(out).list("suggestions", suggestions).end(),
            (_, false) => self.style.rest_of_row(out).end(),
        }
    }

    fn kept(&mut self, line: u64, out: &mut Vec<u8>) {
        out.extend_from_slice(&self.opening);
        self.style.position(line, out);
    }

    fn total(&mut self, path: &Path, total: u64, out: &mut Vec<u8>) {
        match self.totals {
            Totals::Count(key) if self.style.format != Format::Text => {
                self.path_row(path, out).number(key, total).end();
            }
            Totals::Count(key) => {
                if self.unnamed.is_none() {
                    self.style.path_prefix(path, out);
                }
                self.style.row(out).number(key, total).end();
            }
            Totals::Path if total > 0 => {
                self.style.paint(Colour::Path, out, |out| self.path_row(path, out).close());
                out.push(b'\n');
            }
            _ => {}
        }
    }
}
