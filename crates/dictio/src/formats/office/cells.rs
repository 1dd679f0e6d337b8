//! The cells of one of Excel's sheets. Each is a part by itself, and those of a row are neighbours.

use std::ops::Range;

use super::names::Class;
use super::part::{Part, column_name, escaped, extract_text, tag_at};
use super::strings::Strings;
use crate::document::{Change, Context, Extract, changed, changes_in};
use crate::formats::markup::tokens::Tag;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Holds {
    /// Its text is written in the sheet.
    #[default]
    Text,
    Shared,
    Number,
    /// A truth value or an error.
    Vocabulary,
}

#[derive(Clone, Default)]
struct Cell {
    holds: Holds,
    has_formula: bool,
    /// Where its tag starts, and what its `<v>` holds.
    start: usize,
    value: Range<usize>,
    /// Its range in the extract.
    text: Range<usize>,
}

pub struct Cells<'c> {
    sheet: &'c str,
    strings: &'c mut Strings,
    row: u64,
    column: u64,
    open: Option<Cell>,
    /// Those that have not been searched.
    pending: Vec<Cell>,
}

impl<'c> Cells<'c> {
    pub fn new(sheet: &'c str, strings: &'c mut Strings) -> Self {
        Self { sheet, strings, row: 0, column: 0, open: None, pending: Vec::new() }
    }

    pub fn is_in_cell(&self) -> bool {
        self.open.is_some()
    }

    pub fn start_row(&mut self, tag: &Tag<'_>) {
        self.row = tag.value_of("r").parse().unwrap_or(self.row.saturating_add(1));
        self.column = 0;
    }

    pub fn start(&mut self, part: &mut Part<'_>, tag: &Tag<'_>) {
        let mut holds = Holds::Number;
        let mut address = "";
        for attribute in tag.attributes() {
            match (attribute.name, attribute.value) {
                ("r", own) => address = own,
                ("t", "s") => holds = Holds::Shared,
                ("t", "str" | "inlineStr") => holds = Holds::Text,
                ("t", "b" | "e") => holds = Holds::Vocabulary,
                _ => {}
            }
        }
        let letters = address.bytes().take_while(u8::is_ascii_uppercase).take(4);
        match letters.fold(0, |column, letter| 26 * column + u64::from(letter - b'A') + 1) {
            0 => {
                part.out.start_part(format_args!(
                    "{}!{}{}",
                    self.sheet,
                    column_name(self.column),
                    self.row
                ));
                self.column += 1;
            }
            next => {
                part.out.start_part(format_args!("{}!{address}", self.sheet));
                self.column = next;
            }
        }
        self.open = Some(Cell { holds, start: tag.range.start, ..Cell::default() });
    }

    pub fn note_formula(&mut self) {
        self.open.iter_mut().for_each(|cell| cell.has_formula = true);
    }

    /// Takes what the open cell's `<v>` holds.
    pub fn value(&mut self, part: &mut Part<'_>, range: Range<usize>) {
        let Some(cell) = &mut self.open else { return };
        let written = &part.raw[range.clone()];
        match cell.holds {
            Holds::Text => {
                extract_text(part.raw, range.clone(), Context::Text.prose(), &mut part.out)
            }
            Holds::Shared => {
                let text =
                    written.trim().parse().map_or(&[][..], |number| self.strings.text(number));
                part.out.escape(text, range.clone(), Context::Kept.prose());
            }
            Holds::Number => {
                part.out.escape(written.as_bytes(), range.clone(), Context::Kept.prose())
            }
            Holds::Vocabulary => {}
        }
        cell.value = range;
    }

    pub fn end(&mut self, part: &mut Part<'_>) {
        let text = part.out.end_value();
        self.pending.extend(
            self.open.take().filter(|_| !text.is_empty()).map(|cell| Cell { text, ..cell }),
        );
    }

    /// For [`Part::search`].
    pub fn amend(&mut self, part: &mut Part<'_>, extract: &Extract, changes: &mut Vec<Change>) {
        let mut headings = Vec::new();
        for cell in self.pending.drain(..) {
            let mut own = changes_in(changes, cell.text.clone());
            // A table's heading must equal the name of its column, whatever its neighbours are.
            if !own.is_empty() || part.names.has_changes() {
                let text = String::from_utf8_lossy(&extract.text[cell.text.clone()]);
                if part.names.has(Class::Column, &text) {
                    own = Vec::from_iter(
                        part.names
                            .renamed(Class::Column, &text)
                            .map(|new| (0..cell.text.len(), new.into())),
                    );
                    headings.push((cell.text.clone(), own.first().map(|(_, new)| Vec::clone(new))));
                }
            }
            match cell.holds {
                Holds::Shared => {
                    let number = part.raw[cell.value.clone()].trim().parse().unwrap_or(usize::MAX);
                    part.splices.extend(
                        self.strings
                            .settle(number, own)
                            .map(|new| (cell.value, new.to_string().into())),
                    );
                }
                Holds::Number => {
                    let new = changed(&extract.text[cell.text.clone()], 0..cell.text.len(), &own);
                    part.splices.extend(
                        new.and_then(|new| as_string(part.raw, &cell, &new)).into_iter().flatten(),
                    );
                }
                Holds::Text | Holds::Vocabulary => {}
            }
        }
        changes.retain(|(range, _)| {
            let next = headings.partition_point(|(heading, _)| heading.end < range.start);
            headings.get(next).is_none_or(|(heading, _)| range.start < heading.start)
        });
        changes.extend(headings.into_iter().filter_map(|(heading, new)| Some((heading, new?))));
    }
}

/// The splices that make a cell of a number one of a string.
fn as_string(raw: &str, cell: &Cell, new: &str) -> Option<[Change; 2]> {
    let tag = tag_at(raw, cell.start)?;
    let kind = if cell.has_formula { "str" } else { "inlineStr" };
    let kind = match tag.attributes().find(|attribute| attribute.name == "t") {
        Some(old) => (old.range, kind.into()),
        None => (tag.name_end()..tag.name_end(), format!(" t=\"{kind}\"").into()),
    };
    if cell.has_formula {
        return Some([kind, (cell.value.clone(), escaped(new))]);
    }
    let prefix = tag.prefix();
    let element =
        raw[..cell.value.start].rfind('<')?..cell.value.end + raw[cell.value.end..].find('>')? + 1;
    let [opening, closing] =
        [format!("<{prefix}is><{prefix}t>"), format!("</{prefix}t></{prefix}is>")];
    Some([kind, (element, [opening.into(), escaped(new), closing.into()].concat())])
}
