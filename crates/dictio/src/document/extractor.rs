//! Builds an [`Extract`] while a format goes through its markup.

use std::ops::Range;

use super::extract::{ExtractedValue, Fragment, wide};
use super::{Context, Extract, Style};
use crate::unescape::entity;

/// The search reads this both as nothing and as the end of a word, as it does any inline tag.
const INLINE_TAG: &[u8] = b"<b>";

/// What tracked changes have done to some text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Revision {
    /// Nothing.
    #[default]
    None,
    /// It was not there before them.
    Inserted,
    /// It is gone once they are accepted.
    Deleted,
}

/// A value that has not ended.
#[derive(Default)]
struct Open {
    text: Vec<u8>,
    fragments: Vec<(Fragment, Revision)>,
    follows_tag: bool,
    follows_link_start: bool,
    follows_url: bool,
}

/// It takes the fragments of the open value in order. One value may interrupt another, as a footnote does its paragraph.
#[derive(Default)]
pub struct Extractor {
    /// All the values that have ended.
    pub extract: Extract,
    /// That of the fragments to come.
    pub revision: Revision,
    /// Whether a DTD has declared entities, so that a reference which HTML lacks is one of those, and no text.
    pub has_own_entities: bool,
    open: Open,
    interrupted: Vec<Open>,
    spare: Vec<Open>,
    /// Whether the next value, and the next aside, is a neighbour of the last.
    has_neighbour: [bool; 2],
    part: String,
    is_new_part: bool,
}

fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

/// That of the `&name;` that `raw` starts with.
fn reference_len(raw: &[u8]) -> Option<usize> {
    let end =
        1 + raw[1..].iter().take_while(|byte| is_in_word(byte) || b".-:".contains(byte)).count();
    (end > 1 && raw.get(end) == Some(&b';')).then_some(end + 1)
}

impl Extractor {
    /// For text whose places count in a part of this name.
    pub fn in_part(name: &str) -> Self {
        Self { part: name.into(), is_new_part: true, ..Self::default() }
    }

    /// The values that end from now on are in another part.
    pub fn start_part(&mut self, name: std::fmt::Arguments<'_>) {
        self.part.clear();
        _ = std::fmt::Write::write_fmt(&mut self.part, name);
        self.is_new_part = true;
    }

    /// The open value so far.
    pub fn open_text(&self) -> &[u8] {
        &self.open.text
    }

    fn push(&mut self, text: &[u8], raw: Range<usize>, style: Style, is_verbatim: bool) {
        let Some(first) = text.first() else { return };
        if std::mem::take(&mut self.open.follows_url) && !first.is_ascii_whitespace() {
            self.escape(b" ", raw.start..raw.start, Context::Kept.prose());
        }
        if std::mem::take(&mut self.open.follows_tag)
            && is_in_word(first)
            && self.open.text.last().is_some_and(is_in_word)
        {
            self.escape(INLINE_TAG, raw.start..raw.start, Context::Kept.prose());
        }
        let start = self.open.text.len();
        self.open.text.extend_from_slice(text);
        let text = narrow(start..self.open.text.len());
        let starts_link = std::mem::take(&mut self.open.follows_link_start);
        let fragment = Fragment { text, raw: narrow(raw), style, is_verbatim, starts_link };
        self.open.fragments.push((fragment, self.revision));
    }

    /// Adds a range of `raw` as it is.
    pub fn verbatim(&mut self, raw: &[u8], range: Range<usize>, style: Style) {
        self.push(&raw[range.clone()], range, style, true);
    }

    /// Adds `text` for something else that is written at `range`.
    pub fn escape(&mut self, text: &[u8], range: Range<usize>, style: Style) {
        self.push(text, range, style, false);
    }

    /// Adds a range of `raw` with its character references decoded.
    pub fn with_entities(
        &mut self,
        raw: &[u8],
        Range { mut start, end }: Range<usize>,
        style: Style,
    ) {
        let first = start;
        for at in memchr::memchr_iter(b'&', &raw[start..end]).map(|at| first + at) {
            let known = entity(&raw[at..end]);
            let own = self.has_own_entities.then(|| reference_len(&raw[at..end])).flatten();
            if let Some(len) = own.filter(|&len| known.as_ref().is_none_or(|known| known.0 != len))
            {
                self.verbatim(raw, start..at, style);
                self.escape("\u{FFFC}".as_bytes(), at..at + len, Context::Kept.code());
                start = at + len;
            } else if let Some((len, text)) = known {
                self.verbatim(raw, start..at, style);
                self.escape(&text, at..at + len, style);
                start = at + len;
            }
        }
        self.verbatim(raw, start..end, style);
    }

    /// A tag comes here that may or may not part two words.
    pub fn inline_tag(&mut self) {
        self.open.follows_tag = true;
    }

    /// The text of a link starts here.
    pub fn start_link(&mut self) {
        self.open.follows_link_start = true;
        self.end_link();
    }

    /// It ends here. A URL has no end of its own, and would run on into what follows.
    pub fn end_link(&mut self) {
        let near = &self.open.text[self.open.text.len().saturating_sub(2048)..];
        let word = near.rsplit(u8::is_ascii_whitespace).next().unwrap_or_default();
        self.open.follows_url =
            word.starts_with(b"www.") || memchr::memmem::find(word, b"://").is_some();
    }

    /// Ends the open value, and gives its range in the extract's text.
    #[inline]
    pub fn end_value(&mut self) -> Range<usize> {
        self.end(false)
    }

    /// The next value is no neighbour of the last.
    pub fn end_record(&mut self) {
        self.has_neighbour[0] = false;
    }

    /// The same for asides, as after the last attribute of a tag.
    pub fn end_asides(&mut self) {
        self.has_neighbour[1] = false;
    }

    /// Sets the open value aside, until [`Self::resume`].
    pub fn interrupt(&mut self) {
        let fresh = self.spare.pop().unwrap_or_default();
        self.interrupted.push(std::mem::replace(&mut self.open, fresh));
    }

    /// Ends the open value, and goes on with the one that it interrupted.
    pub fn resume(&mut self) {
        self.end_value();
        if let Some(outer) = self.interrupted.pop() {
            self.spare.push(std::mem::replace(&mut self.open, outer));
        }
    }

    /// Adds a value that is no part of the running text, and gives its range in the extract's text.
    pub fn aside(&mut self, fill: impl FnOnce(&mut Self)) -> Range<usize> {
        let revision = std::mem::take(&mut self.revision);
        self.interrupt();
        fill(self);
        let range = self.end(true);
        self.resume();
        self.revision = revision;
        range
    }

    /// The same for one that has no neighbour, and that its format will write again as a whole.
    pub fn whole(&mut self, text: &[u8], is_prose: bool) -> Range<usize> {
        self.end_asides();
        let style = Style { context: Context::Kept, is_prose };
        let range = self.aside(|aside| aside.escape(text, 0..0, style));
        self.end_asides();
        range
    }

    fn end(&mut self, is_aside: bool) -> Range<usize> {
        let start = self.extract.text.len();
        self.open.follows_tag = false;
        self.open.follows_url = false;
        if self.open.fragments.is_empty() {
            return start..start;
        }
        if std::mem::take(&mut self.is_new_part) {
            self.extract.part_names += &self.part;
            self.extract.parts.push((start as u32, self.extract.part_names.len()));
        }
        self.add_without(Revision::Deleted);
        let range = start..self.extract.text.len() - 1;
        let starts_record =
            !std::mem::replace(&mut self.has_neighbour[usize::from(is_aside)], true);
        self.extract.values.push(ExtractedValue {
            text: narrow(range.clone()),
            is_aside,
            starts_record,
        });
        // A name may be whole only as the text stood before its tracked changes.
        if self.open.fragments.iter().any(|(_, revision)| *revision != Revision::None) {
            self.extract.has_repeats = true;
            self.add_without(Revision::Inserted);
        }
        self.open.text.clear();
        self.open.fragments.clear();
        range
    }

    fn add_without(&mut self, left_out: Revision) {
        let Extract { text, fragments, .. } = &mut self.extract;
        for (fragment, _) in self.open.fragments.iter().filter(|it| it.1 != left_out) {
            let start = text.len();
            text.extend_from_slice(&self.open.text[wide(&fragment.text)]);
            fragments.push(Fragment { text: narrow(start..text.len()), ..fragment.clone() });
        }
        text.push(0);
    }

    /// Ends every value.
    pub fn finish(mut self) -> Extract {
        while !self.interrupted.is_empty() {
            self.resume();
        }
        self.end_value();
        self.extract
    }
}
