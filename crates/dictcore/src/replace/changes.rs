//! From hits to the ranges that change, and what each becomes.
//!
//! A template's first `{text}` is left where it stands, so it keeps any escapes that it was stored
//! with. `<{text}|{label}>` makes two changes of one hit, both insertions:
//!
//! ```text
//! at Lisbon.
//!    ^     ^
//!    <     |city>
//! ```

use std::io::{self, Write};
use std::ops::Range;

use super::casing::Casing;
use super::mask::mask;
use super::template::{Part, Template};
use crate::catalog::Padded;
use crate::{Dictionary, Hits};

#[derive(Clone, Copy, Debug)]
pub enum Replacement<'a> {
    FirstLabel,
    Text(&'a str),
    Mask,
    Template(&'a Template),
}

#[derive(Clone, Copy)]
pub struct Changes<'a, 't> {
    pub dictionary: &'a Dictionary,
    pub replacement: Replacement<'a>,
    pub keeps_case: bool,
    pub text: &'t [u8],
}

impl Changes<'_, '_> {
    /// The first `covered` bytes belong to an earlier hit, and the last hits may end past the text.
    #[inline]
    pub fn tell(
        self,
        covered: usize,
        hits: Hits<'_>,
        mut on_change: impl FnMut(Range<usize>, &[u8]),
    ) {
        let first_label = self.dictionary.index.catalog().first_labels(self.dictionary.len());
        let (mut open, mut first, mut new) = (0..covered, None, Vec::new());
        // One call of `on_change` for the usual forms, so that it is inlined.
        for hit in hits.map(Some).chain([None]) {
            if let Some(hit) = hit.filter(|hit| hit.start < open.end) {
                open.end = open.end.max(hit.end);
                continue;
            }
            let union = open.start..open.end.min(self.text.len());
            let plain = match (self.replacement, first) {
                _ if union.is_empty() => None,
                (Replacement::Text(text), Some(_)) if !self.keeps_case => Some(text.as_bytes()),
                (Replacement::FirstLabel, Some(id)) if !self.keeps_case => {
                    Some(first_label(id).bytes())
                }
                _ => {
                    self.work_out(union.clone(), first, &mut new, &mut on_change);
                    None
                }
            };
            if let Some(plain) = plain {
                on_change(union, plain);
            }
            (open, first) = (hit.map_or(0..0, |hit| hit.range()), hit.map(|hit| hit.id));
        }
    }

    /// Appends the text with its changes, and calls `flush` after each.
    pub fn apply(
        self,
        covered: usize,
        hits: Hits<'_>,
        out: &mut Vec<u8>,
        mut flush: impl FnMut(&mut Vec<u8>) -> io::Result<()>,
    ) -> io::Result<()> {
        let (mut copied, mut outcome) = (0, Ok(()));
        self.tell(covered, hits, |range, new| {
            if outcome.is_ok() {
                Padded::within(self.text, copied..range.start).append_to(out);
                out.extend_from_slice(new);
                (copied, outcome) = (range.end, flush(out));
            }
        });
        out.extend_from_slice(&self.text[copied..]);
        outcome
    }

    /// `first` is the term of the union's first hit, unless that was in an earlier piece.
    #[inline(never)]
    fn work_out(
        self,
        union: Range<usize>,
        first: Option<u32>,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Range<usize>, &[u8]),
    ) {
        let old = &self.text[union.clone()];
        let mut casing = if self.keeps_case { Casing::of(old) } else { Casing::AS_IT_IS };
        new.clear();
        match (self.replacement, first) {
            (Replacement::Mask, _) => return self.mask_each_line(union, new, on_change),
            (_, None) => {}
            (Replacement::Text(text), _) => casing.append(text, new),
            (Replacement::FirstLabel, Some(id)) => {
                casing.append(self.first_label(id).unwrap_or_default(), new);
            }
            (Replacement::Template(template), Some(id)) => {
                return self.fill_in(template, union, id, casing, new, on_change);
            }
        }
        on_change(union, new);
    }

    fn mask_each_line(
        self,
        Range { mut start, end }: Range<usize>,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Range<usize>, &[u8]),
    ) {
        for line in self.text[start..end].split(|byte| matches!(byte, b'\n' | b'\r')) {
            new.clear();
            mask(&self.text[start..], line.len(), new);
            if !line.is_empty() {
                on_change(start..start + line.len(), new);
            }
            start += line.len() + 1;
        }
    }

    fn fill_in(
        self,
        template: &Template,
        union: Range<usize>,
        id: u32,
        mut casing: Casing,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Range<usize>, &[u8]),
    ) {
        let term = || self.dictionary.index.catalog().term(id).text();
        let mut left = union.clone();
        for part in template.parts() {
            match part {
                Part::Literal(text) => casing.append(text, new),
                Part::Term => casing.append(term(), new),
                Part::Label => casing.append(self.first_label(id).unwrap_or_default(), new),
                Part::Id => _ = write!(new, "{id}"),
                Part::Token(key) => match self.first_label(id) {
                    Some(label) => key.append_token(label, new),
                    None => key.append_token(&self.dictionary.compared_form(term()), new),
                },
                Part::Text if left.is_empty() => new.extend_from_slice(&self.text[union.clone()]),
                Part::Text => {
                    on_change(union.start..union.start, new);
                    new.clear();
                    casing.pass_a_word();
                    left.start = union.end;
                }
            }
        }
        on_change(left, new);
    }

    fn first_label(&self, id: u32) -> Option<&str> {
        self.dictionary.index.catalog().labels(id).next().map(Padded::text)
    }
}
