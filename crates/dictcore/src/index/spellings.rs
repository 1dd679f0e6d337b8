//! The terms' text: recovered from the array and the styles, unless the file has it whole.

use std::ops::Range;

use super::array::Array;
use super::file::{IndexFile, ListSections, slice, spans};
use super::kept::SpellingCache;
use super::meanings::SenseTable;
use super::recover::KeyPath;
use crate::Error;
use crate::catalog::Texts;
use crate::format::alphabet::Alphabet;
use crate::format::lens;
use crate::format::packed::Packed;
use crate::format::styles::{Capitals, Styles};
use crate::format::trie::Trie;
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
        let number = self.sense_table.key_of(id);
        let len = self.lengths.get(number as usize).min(self.longest.into()) as usize;
        let key = buffers.path.key(&self.trie, self.alphabet, number, len);
        let form =
            self.trie.codes.form(if key.len() == len { key } else { &[] }, &mut buffers.form);
        self.spell(id, form, &mut buffers.spelling)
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
