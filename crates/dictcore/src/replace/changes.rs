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

use std::borrow::Cow;
use std::fmt;
use std::io::Write;
use std::ops::Range;

use super::casing::{Casing, differs_only_in_case};
use super::template::{Part, Template};
use crate::catalog::Padded;
use crate::format::bytes_at;
use crate::text::spaces::line_breaks_in;
use crate::text::utf8;
use crate::{Dictionary, Hit, PatternNames, Term, Trait};

#[derive(Clone, Copy, Debug, Hash)]
pub enum Replacement<'a> {
    FirstLabel,
    Text(&'a str),
    Mask,
    Template(&'a Template),
}

/// A range of a text, and what is to stand there. [`Replacer::for_each_change_of`] has an example.
///
/// [`Replacer::for_each_change_of`]: crate::Replacer::for_each_change_of
#[derive(Clone)]
pub struct Change<'a> {
    range: Range<usize>,
    new: Padded<'a>,
    union: Range<usize>,
    first: Option<u32>,
}

impl<'a> Change<'a> {
    fn new(range: Range<usize>, new: &'a [u8]) -> Self {
        Self { union: range.clone(), range, new: new.into(), first: None }
    }

    /// The overlapping hits that it is for, as one range. A mask or a template may make several changes to one.
    #[inline]
    pub fn union(&self) -> Range<usize> {
        self.union.clone()
    }

    /// The first of those hits, with the range of them all. `None` if it was in an earlier piece.
    pub fn first_hit(&self) -> Option<Hit> {
        self.first.map(|id| Hit { start: self.union.start, end: self.union.end, id, edits: 0 })
    }

    /// What is replaced. It is empty for an insertion.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// What replaces it, in UTF-8.
    #[inline]
    pub fn text(&self) -> &'a [u8] {
        self.new.bytes()
    }

    /// That text, and any bytes after it that may be read, so that a short one can be copied as one vector.
    #[inline]
    pub fn onward(&self) -> &'a [u8] {
        self.new.onward()
    }
}

impl fmt::Debug for Change<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Change")
            .field("range", &self.range)
            .field("text", &self.new.text())
            .finish()
    }
}

#[derive(Clone, Copy)]
pub struct Changes<'a, 't> {
    pub dictionary: &'a Dictionary,
    pub replacement: Replacement<'a>,
    pub keeps_case: bool,
    pub patterns: Option<&'a dyn PatternNames>,
    pub text: &'t [u8],
}

impl Changes<'_, '_> {
    /// `covered` is where they start, and what belongs there to an earlier hit.
    /// The last hits may end past the text.
    #[inline]
    pub fn tell(
        self,
        covered: Range<usize>,
        hits: impl Iterator<Item = Hit>,
        mut on_change: impl FnMut(Change<'_>),
    ) {
        let first_label = self.dictionary.index.catalog().first_labels(self.dictionary.len());
        let mut room = [0; 32];
        let mut new = Vec::new();
        let fixed = match self.replacement {
            Replacement::Text(text) if text.len() <= room.len() => {
                room[..text.len()].copy_from_slice(text.as_bytes());
                Padded::within(&room, 0..text.len())
            }
            Replacement::Text(text) => text.into(),
            _ => Padded::within(&room, 0..0),
        };
        let mut close = {
            #[inline(always)]
            |open: Range<usize>, first: Option<u32>| {
                let range = open.start..open.end.min(self.text.len());
                let new = match (self.replacement, first) {
                    _ if range.is_empty() => return,
                    (Replacement::Text(_), Some(_)) if !self.keeps_case => fixed,
                    (Replacement::FirstLabel, Some(id)) if !self.keeps_case => first_label(id),
                    (Replacement::Mask, _) => match plain_length(self.text, range.clone()) {
                        Some(stars @ ..=32) => Padded::within(&[b'*'; 32], 0..stars),
                        _ => return self.work_out(range, first, &mut new, &mut on_change),
                    },
                    _ => return self.work_out(range, first, &mut new, &mut on_change),
                };
                on_change(Change { union: range.clone(), range, new, first });
            }
        };
        let (open, first) = hits.fold(
            (covered, None),
            #[inline(always)]
            |(open, first), hit| {
                if hit.start < open.end {
                    return (open.start..open.end.max(hit.end), first);
                }
                close(open, first);
                (hit.range(), Some(hit.id))
            },
        );
        close(open, first);
    }

    /// Appends the text from there on with its changes, and calls `after_each` with what `out` then holds.
    pub fn apply(
        self,
        covered: Range<usize>,
        hits: impl Iterator<Item = Hit>,
        out: &mut Vec<u8>,
        mut after_each: impl FnMut(&mut Vec<u8>),
    ) {
        let mut copied = covered.start;
        self.tell(
            covered,
            hits,
            #[inline(always)]
            |Change { range, new, .. }| {
                Padded::within(self.text, copied..range.start).append_to(out);
                new.append_to(out);
                copied = range.end;
                after_each(out);
            },
        );
        out.extend_from_slice(&self.text[copied..]);
    }

    /// `first` is the term of the union's first hit, unless that was in an earlier piece.
    #[inline(never)]
    fn work_out(
        self,
        union: Range<usize>,
        first: Option<u32>,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Change<'_>),
    ) {
        let whole = union.clone();
        let on_change =
            &mut |change: Change<'_>| on_change(Change { union: whole.clone(), first, ..change });
        let old = &self.text[union.clone()];
        let mut casing = if self.keeps_case { Casing::of(old) } else { Casing::AS_IT_IS };
        new.clear();
        match (self.replacement, first) {
            (Replacement::Mask, _) => return self.mask_each_line(union, new, on_change),
            (_, None) => {}
            (Replacement::Text(text), _) => casing.append(text, new),
            (Replacement::FirstLabel, Some(id)) => {
                let label = self.first_label(id).unwrap_or_default();
                let corrects_case =
                    differs_only_in_case(label, self.dictionary.index.text_guessing(id, old));
                if corrects_case { Casing::AS_IT_IS } else { casing }.append(label, new);
            }
            (Replacement::Template(template), Some(id)) => {
                return self.fill_in(template, union, id, casing, new, on_change);
            }
        }
        on_change(Change::new(union, new));
    }

    fn mask_each_line(
        self,
        Range { mut start, end }: Range<usize>,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Change<'_>),
    ) {
        while start < end {
            let line_break =
                (start..end).find_map(|at| Some(at..at + line_break_at(self.text, at)?));
            let line_break = line_break.unwrap_or(end..end);
            let line = &self.text[start..line_break.start];
            new.resize(utf8::char_count(line), b'*');
            if !new.is_empty() {
                on_change(Change::new(start..line_break.start, new));
            }
            start = line_break.end;
        }
    }

    fn fill_in(
        self,
        template: &Template,
        union: Range<usize>,
        id: u32,
        mut casing: Casing,
        new: &mut Vec<u8>,
        on_change: &mut dyn FnMut(Change<'_>),
    ) {
        let old = &self.text[union.clone()];
        let term = || self.dictionary.index.text_guessing(id, old);
        let pattern = Hit::of_term(id, 0..0).pattern().zip(self.patterns);
        let mut left = union.clone();
        for part in template.parts() {
            match (part, pattern) {
                (Part::Literal(text), _) => casing.append(text, new),
                (Part::Term, None) => casing.append(term(), new),
                (Part::Label | Part::LabelOrTerm, None) => {
                    let label = Term::new(&self.dictionary.index, id).label();
                    casing.append(&label.unwrap_or_else(|| term().into()), new);
                }
                (Part::Id, None) => _ = write!(new, "{id}"),
                (Part::Token(key), None) => key.append_token(&self.name_of_token(id, old), new),
                (Part::Term, Some((pattern, names))) => {
                    casing.append(&names.plain_form(pattern, old), new)
                }
                (Part::Label | Part::LabelOrTerm | Part::Id, Some((pattern, names))) => {
                    casing.append(names.label(pattern), new)
                }
                (Part::Token(key), Some((pattern, names))) => {
                    key.append_token(&names.plain_form(pattern, old), new)
                }
                (Part::Text, _) if left.is_empty() => new.extend_from_slice(old),
                (Part::Text, _) => {
                    on_change(Change::new(union.start..union.start, new));
                    new.clear();
                    casing.pass_a_word();
                    left.start = union.end;
                }
            }
        }
        on_change(Change::new(left, new));
    }

    /// What the token of a term is a hash of.
    fn name_of_token(&self, id: u32, hit: &[u8]) -> Cow<'_, str> {
        let form = || self.dictionary.compared_form(self.dictionary.index.text_guessing(id, hit));
        match self.first_label(id) {
            // No label has a NUL, so this is nobody's token.
            _ if Term::new(&self.dictionary.index, id).traits().has(Trait::Shared) => {
                format!("\0{}", form()).into()
            }
            Some(label) => label.into(),
            None => form().into(),
        }
    }

    fn first_label(&self, id: u32) -> Option<&str> {
        self.dictionary.index.catalog().labels(id).next().map(Padded::text)
    }
}

/// How many characters `range` has, unless one of them may be a line break.
#[inline(always)]
fn plain_length(text: &[u8], range: Range<usize>) -> Option<usize> {
    if is_short_ascii(&text[range.start..], range.len()) {
        return Some(range.len());
    }
    text[range].iter().try_fold(0, |count, &byte| {
        (!may_start_line_break(byte)).then(|| count + usize::from(!utf8::is_continuation(byte)))
    })
}

/// Whether the first `len` bytes of `text` are up to 16, and none is a control or beyond ASCII.
#[inline(always)]
fn is_short_ascii(text: &[u8], len: usize) -> bool {
    /// The 16 bytes from `16 - len` on pick the top bits of the first `len`.
    const PICKS: [[u8; 16]; 2] = [[0x80; 16], [0; 16]];
    let Some(chunk) = text.first_chunk::<16>().filter(|_| len <= 16) else { return false };
    let others = |at: usize| {
        let bytes = u64::from_le_bytes(bytes_at(chunk, at));
        let picks = u64::from_le_bytes(bytes_at(PICKS.as_flattened(), 16 - len + at));
        // A byte from ` ` to 0x7F has bit 5 or bit 6, and not bit 7.
        (bytes | !(bytes << 1 | bytes << 2)) & picks
    };
    others(0) | others(8) == 0
}

/// The length of the character at `at`, if it is a line break.
#[inline]
fn line_break_at(text: &[u8], at: usize) -> Option<usize> {
    let c = may_start_line_break(text[at]).then(|| utf8::char_at(text, at)).flatten()?;
    (line_breaks_in(c) > 0).then(|| c.len_utf8())
}

#[inline(always)]
fn may_start_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r' | 0xC2 | 0xE2)
}
