//! Hits in their context on a terminal, one under the other.

use std::path::PathBuf;

use dictrun::{Finding, Place};

use super::cells::{end_within, padding, start_within, terminal_width, width};
use super::excerpt::{Excerpt, names_of};
use super::{Colour, Printer, Style, escaped, shown};

/// What is set aside for the hit when the context is centred.
const USUAL_HIT: usize = 8;
const POSITION: usize = 10;

/// Lays out an excerpt in a fixed number of cells, with every hit starting in the same one.
#[derive(Clone, Copy)]
pub struct Aligner {
    style: Style,
    before: usize,
    /// For the hit and what follows it.
    onward: usize,
}

impl Aligner {
    pub fn new(style: Style, room: usize, characters: usize) -> Self {
        // A character takes two cells at most, unless it has to be escaped.
        let before = (room.saturating_sub(USUAL_HIT) / 2).min(2 * characters);
        Self { style, before, onward: room - before }
    }

    /// Gives the spaces that would fill the rest of its room. `taken` cells at its start are in use.
    pub fn push(self, excerpt: &Excerpt, taken: usize, out: &mut Vec<u8>) -> String {
        let room = self.before.saturating_sub(taken);
        let before = end_within(&excerpt.before, room);
        out.extend_from_slice((padding(&before, room) + &before).as_bytes());
        let hit = match self.style.hit_marks() {
            Some(_) => start_within(&excerpt.hit, self.onward),
            None => format!("[{}]", start_within(&excerpt.hit, self.onward.saturating_sub(2))),
        };
        self.style.paint_text(Colour::Hit, (&hit).into(), out);
        let room = self.onward.saturating_sub(width(&hit));
        let after = start_within(&excerpt.after, room);
        out.extend_from_slice(after.as_bytes());
        padding(&after, room)
    }
}

/// The rows of `search --context`, under a heading for each input, record and field.
pub struct Concordance {
    style: Style,
    aligner: Aligner,
    notes_width: usize,
    /// Whether a near hit's term and edits are among the notes.
    with_edits: bool,
    /// The path that headings leave out.
    unnamed: Option<PathBuf>,
    /// The last that was printed.
    heading: String,
    out: Printer,
}

pub struct Columns {
    pub unnamed: Option<PathBuf>,
    pub with_edits: bool,
    pub with_labels: bool,
}

impl Concordance {
    pub fn new(style: Style, characters: usize, columns: Columns) -> Self {
        let Columns { unnamed, with_edits, with_labels } = columns;
        let notes_width =
            (usize::from(with_labels) + usize::from(with_edits)) * terminal_width() / 5;
        let aligner = Aligner::new(style, terminal_width() - POSITION - notes_width, characters);
        let heading = String::new();
        let out = Printer::default();
        Self { style, aligner, notes_width, with_edits, unnamed, heading, out }
    }

    pub fn print(&mut self, place: &Place<'_>, finding: &Finding<'_>) {
        let style = self.style;
        let out = self.out.buffer();
        let path = (self.unnamed.as_deref() != Some(place.path())).then(|| shown(place.path()));
        let heading = Vec::from_iter(path.as_deref().into_iter().chain(names_of(place))).join(":");
        if heading != self.heading {
            out.extend((!self.heading.is_empty()).then_some(b'\n'));
            style.paint_text(Colour::Path, (&heading).into(), out);
            out.extend((!heading.is_empty()).then_some(b'\n'));
            self.heading = heading;
        }
        let position = format!("{}:{} ", place.line(), place.column());
        style.paint_text(Colour::Position, (&position).into(), out);
        out.extend_from_slice(padding(&position, POSITION).as_bytes());
        let rest =
            self.aligner.push(&Excerpt::of(place), position.len().saturating_sub(POSITION), out);

        let edits;
        let notes = match finding {
            Finding::Term(term) => {
                edits = self.with_edits.then(|| format!("{} ~{}", term.text(), place.edits()));
                Vec::from_iter(edits.as_deref().into_iter().chain(term.labels()))
            }
            Finding::Pattern(hit) => vec![hit.label],
        };
        if !notes.is_empty() {
            out.extend_from_slice((rest + "  ").as_bytes());
            let notes =
                start_within(&escaped(&notes.join(", ")), self.notes_width.saturating_sub(2));
            style.paint_text(Colour::Label, (&notes).into(), out);
        }
        out.push(b'\n');
        self.out.flush();
    }
}
