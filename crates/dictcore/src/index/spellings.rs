//! From a term's id to its text, which an index does not store unless it is of format version 1.
//!
//! The trie already holds each term's key, and its counts give each node the id of the first term under
//! it. So the way down to an id takes, at each node, the last child whose first id is not past it. The
//! lengths array says when to stop. The key gives the compared form, and a style gives the spelling:
//!
//! ```text
//! id 7  ─► descend 8 bytes ─►  `new york`  ─► style: each word capitalised ─►  `New York`
//! ```

use std::ops::Range;

use super::array::Array;
use super::file::{IndexFile, ListSections, slice, spans};
use super::sense_table::SenseTable;
use super::spelling_cache::SpellingCache;
use crate::Error;
use crate::catalog::Texts;
use crate::format::alphabet::Alphabet;
use crate::format::lens;
use crate::format::packed::Packed;
use crate::format::styles::{Capitals, Styles};
use crate::format::trie::{Node, Trie};
use crate::text::Rules;

pub enum Spellings {
    Stored(ListSections),
    Recovered(Box<Recovered>),
}

impl Spellings {
    /// Ties each count to the size of a section, so that none can ask for more time or memory than the
    /// files justify. The array cannot do that: a few shared nodes can hold any number of terms.
    pub fn read(lens: &IndexFile, keys: u32) -> Result<Self, Error> {
        let terms = lens.container.header.terms;
        let len = |tag| Packed::checked_len(lens.section(tag)).and_then(|n| u32::try_from(n).ok());
        lens.require(len(lens::LENGTHS) == Some(keys), "its lengths do not fit its terms")?;
        let has_styles = len(lens::STYLES).is_some_and(|styles| styles == 0 || styles == terms);
        let (true, Some(note_count), Some(capitals)) =
            (has_styles, len(lens::NOTED), Capitals::decode(lens.section(lens::CAPITALS)))
        else {
            return Err(lens.malformed("its styles do not fit its terms"));
        };
        Ok(Self::Recovered(Box::new(Recovered {
            lengths: lens.container.section(lens::LENGTHS),
            styles: lens.container.section(lens::STYLES),
            noted: lens.container.section(lens::NOTED),
            notes: lens.list(lens::NOTES, note_count, "notes")?,
            note_count: note_count as usize,
            capitals,
            cache: SpellingCache::default(),
        })))
    }
}

pub struct Recovered {
    lengths: Range<usize>,
    styles: Range<usize>,
    noted: Range<usize>,
    notes: ListSections,
    note_count: usize,
    capitals: Capitals,
    pub cache: SpellingCache<Buffers>,
}

/// What recovering one term leaves for the next.
#[derive(Default)]
pub struct Buffers {
    path: KeyPath,
    form: Vec<u8>,
    spelling: String,
}

/// A term's spelling, and its compared form if it was recovered from that. In a forged index they may
/// be empty.
pub struct Spelled<'b> {
    pub text: &'b str,
    pub form: Option<&'b str>,
}

/// Reads terms by their ids, and keeps none.
pub enum SpellingReader<'a> {
    Stored(Texts<'a>),
    Recovered(Box<(Recoverer<'a>, Buffers)>),
}

impl SpellingReader<'_> {
    #[inline]
    pub fn read(&mut self, id: u32) -> Spelled<'_> {
        match self {
            Self::Stored(texts) => Spelled { text: texts.get(id as usize).text(), form: None },
            Self::Recovered(reader) => reader.0.read(id, &mut reader.1),
        }
    }
}

/// Recovers terms by their ids.
pub struct Recoverer<'a> {
    trie: Trie<'a>,
    alphabet: &'a Alphabet,
    sense_table: &'a SenseTable,
    lengths: Packed<'a>,
    longest: u16,
    styles: Styles<'a>,
}

impl Recovered {
    #[inline]
    pub fn reader<'a>(
        &'a self,
        array: &'a Array,
        sense_table: &'a SenseTable,
        [ptn, lens]: [&'a IndexFile; 2],
    ) -> Recoverer<'a> {
        let file = lens.bytes.get();
        Recoverer {
            trie: array.trie(ptn),
            alphabet: &array.alphabet,
            sense_table,
            lengths: Packed::new(slice(file, &self.lengths)),
            longest: lens.container.header.longest,
            styles: Styles {
                styles: Packed::new(slice(file, &self.styles)),
                capitals: &self.capitals,
                noted: Packed::new(slice(file, &self.noted)),
                note_count: self.note_count,
                note_spans: spans(file, &self.notes),
                notes: slice(file, &self.notes[2]),
            },
        }
    }
}

impl Recoverer<'_> {
    #[inline]
    pub fn read<'b>(&self, id: u32, buffers: &'b mut Buffers) -> Spelled<'b> {
        let form = self.recover(self.sense_table.key_of(id), &mut buffers.path, &mut buffers.form);
        self.spell(id, form, &mut buffers.spelling)
    }

    /// The compared form of the key with this number.
    pub fn key_form<'b>(&self, number: u32, buffers: &'b mut Buffers) -> &'b [u8] {
        self.recover(number, &mut buffers.path, &mut buffers.form)
    }

    #[inline]
    fn recover<'b>(&self, number: u32, path: &'b mut KeyPath, form: &'b mut Vec<u8>) -> &'b [u8] {
        let len = self.lengths.get(number as usize).min(self.longest.into()) as usize;
        let key = path.key(&self.trie, self.alphabet, number, len);
        self.trie.codes.form(if key.len() == len { key } else { &[] }, form)
    }

    /// The same, but if `guess` compares equal to the term, that spares the search for its path.
    #[inline]
    pub fn read_guessing<'b>(
        &self,
        id: u32,
        rules: &Rules,
        guess: &[u8],
        buffers: &'b mut Buffers,
    ) -> Spelled<'b> {
        rules.compare_term(str::from_utf8(guess).unwrap_or_default(), &mut buffers.form);
        let is_right = buffers.form.len() <= self.longest.into()
            && self.trie.descend(self.trie.root, &buffers.form).and_then(|node| self.trie.id(node))
                == Some(self.sense_table.key_of(id));
        if is_right {
            self.spell(id, &buffers.form, &mut buffers.spelling)
        } else {
            self.read(id, buffers)
        }
    }

    #[inline]
    fn spell<'b>(&self, id: u32, form: &'b [u8], buffer: &'b mut String) -> Spelled<'b> {
        let form = str::from_utf8(form).unwrap_or_default();
        Spelled { text: self.styles.spelling(id, form, buffer), form: Some(form) }
    }
}

/// A node, and the id after that of the last term under it.
#[derive(Clone, Copy)]
struct Frame {
    node: Node,
    end: u32,
}

/// The path is kept, and the next id starts from the deepest node that it shares, which makes ids in
/// order cheap.
#[derive(Default)]
struct KeyPath {
    /// One for each byte of `key`, but for those of a tail.
    frames: Vec<Frame>,
    key: Vec<u8>,
}

impl KeyPath {
    /// The key of term `id`, which has `len` bytes. In a forged index it may be any, or cut short.
    fn key(&mut self, trie: &Trie<'_>, alphabet: &Alphabet, id: u32, len: usize) -> &[u8] {
        let leads_to_id = |frame: &Frame| (frame.node.first_id()..frame.end).contains(&id);
        let shared = self.frames.iter().take(len).rposition(leads_to_id).map_or(0, |last| last + 1);
        self.frames.truncate(shared);
        self.key.truncate(shared);
        let mut frame =
            self.frames.last().copied().unwrap_or(Frame { node: trie.root, end: u32::MAX });
        while self.key.len() < len {
            if let Some(tail) = trie.tail(frame.node.link) {
                self.key.extend_from_slice(&tail[..tail.len().min(len - self.key.len())]);
                break;
            }
            let Some((byte, next)) = towards(trie, frame, alphabet.after(&self.key), id) else {
                break;
            };
            frame = next;
            self.frames.push(frame);
            self.key.push(byte);
        }
        &self.key
    }
}

#[inline(always)]
fn towards(trie: &Trie<'_>, from: Frame, bytes: &[u8], id: u32) -> Option<(u8, Frame)> {
    let mut end = from.end;
    for ptn in trie.ptns_backwards(from.node.link, bytes) {
        let node = from.node.followed_by(ptn);
        if node.first_id() <= id {
            return Some((ptn.byte, Frame { node, end }));
        }
        end = node.first_id();
    }
    None
}
