//! The bytes that grep prints for a line, a count or a name.

use std::ops::Range;

use crate::output::push_number;

const NAME: &str = "35";
const NUMBER: &str = "32";
const SEPARATOR: &str = "36";
const MATCH: &str = "01;31";

pub struct Layout {
    pub with_name: bool,
    pub with_number: bool,
    pub with_offset: bool,
    pub nul_after_name: bool,
    pub only_matching: bool,
    pub is_coloured: bool,
    /// Whether text that is not UTF-8 is withheld.
    pub wants_utf8: bool,
    /// The line between groups of context, if there is one.
    pub group_separator: Option<Vec<u8>>,
}

pub struct Line<'a> {
    pub name: &'a [u8],
    pub number: u64,
    /// Where `text` starts in its file.
    pub offset: u64,
    /// The text that the ranges count in.
    pub text: &'a [u8],
    /// With its line end.
    pub range: Range<usize>,
    pub matches: &'a [Range<usize>],
    /// Otherwise it is context.
    pub is_selected: bool,
}

impl Layout {
    /// Whether these selected lines are printed just as they are.
    pub fn copies(&self, lines: &[u8]) -> bool {
        let has_head = self.with_name || self.with_number || self.with_offset;
        !(has_head || self.only_matching || self.is_coloured) && self.may_show(lines)
    }

    /// Says whether all that was due could be shown.
    pub fn line(&self, line: &Line<'_>, out: &mut Vec<u8>) -> bool {
        let matches = line.matches.iter().filter(|found| !found.is_empty());
        if self.only_matching {
            return matches.cloned().all(|found| {
                self.head(line, &found, out) && {
                    self.paint(MATCH, &line.text[found], out);
                    out.push(b'\n');
                    true
                }
            });
        }
        if !self.head(line, &line.range, out) {
            return false;
        }
        let mut at = line.range.start;
        for found in matches {
            out.extend_from_slice(&line.text[at..found.start]);
            self.paint(MATCH, &line.text[found.clone()], out);
            at = found.end;
        }
        out.extend_from_slice(&line.text[at..line.range.end]);
        true
    }

    pub fn count(&self, name: &[u8], count: u64, out: &mut Vec<u8>) {
        self.name_before(name, b':', out);
        push_number(count, out);
        out.push(b'\n');
    }

    pub fn name(&self, name: &[u8], out: &mut Vec<u8>) {
        self.paint(NAME, name, out);
        out.push(if self.nul_after_name { 0 } else { b'\n' });
    }

    pub fn between_groups(&self, out: &mut Vec<u8>) {
        if let Some(separator) = &self.group_separator {
            self.paint(SEPARATOR, separator, out);
            out.push(b'\n');
        }
    }

    fn may_show(&self, text: &[u8]) -> bool {
        !self.wants_utf8 || str::from_utf8(text).is_ok()
    }

    /// What goes before a part of a line, if that part may be shown.
    fn head(&self, line: &Line<'_>, part: &Range<usize>, out: &mut Vec<u8>) -> bool {
        if !self.may_show(&line.text[part.clone()]) {
            return false;
        }
        let separator = if line.is_selected { b':' } else { b'-' };
        self.name_before(line.name, separator, out);
        let offset = line.offset + part.start as u64;
        for (is_wanted, number) in [(self.with_number, line.number), (self.with_offset, offset)] {
            if is_wanted {
                self.paint_with(NUMBER, out, |out| push_number(number, out));
                self.paint(SEPARATOR, &[separator], out);
            }
        }
        true
    }

    fn name_before(&self, name: &[u8], separator: u8, out: &mut Vec<u8>) {
        if !self.with_name {
            return;
        }
        self.paint(NAME, name, out);
        if self.nul_after_name { out.push(0) } else { self.paint(SEPARATOR, &[separator], out) }
    }

    #[inline]
    fn paint(&self, colour: &str, text: &[u8], out: &mut Vec<u8>) {
        self.paint_with(colour, out, |out| out.extend_from_slice(text));
    }

    #[inline]
    fn paint_with(&self, colour: &str, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
        if !self.is_coloured {
            return write(out);
        }
        ["\x1b[", colour, "m\x1b[K"].iter().for_each(|part| out.extend_from_slice(part.as_bytes()));
        write(out);
        out.extend_from_slice(b"\x1b[m\x1b[K");
    }
}
