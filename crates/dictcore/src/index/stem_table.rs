//! The stemmed forms of an index with a language: a second trie, and for each form the senses that have it.

use std::ops::Range;

use super::array::Array;
use super::file::{IndexFile, ListSections, slice, spans};
use crate::format::packed::Packed;
use crate::format::ptn;
use crate::format::stems::StemFacts;
use crate::format::trie::Trie;
use crate::text::stemming::{LONGEST_WORD, Stemmer};
use crate::{Error, Settings};

pub struct StemTable {
    pub facts: StemFacts,
    pub stemmer: Stemmer,
    array: Array,
    keys: ListSections,
    numbers: Range<usize>,
}

impl StemTable {
    pub fn facts(ptn: &IndexFile) -> Result<Option<StemFacts>, Error> {
        let section = ptn.section(ptn::LANGUAGE);
        let facts = StemFacts::decode(section);
        ptn.require(facts.is_some() || section.is_empty(), "its language is not a known one")?;
        let fits = |facts: &StemFacts| facts.most_words <= ptn.container.header.longest;
        ptn.require(facts.iter().all(fits), "its stems do not fit its terms")?;
        Ok(facts)
    }

    pub fn new(ptn: &IndexFile, facts: StemFacts, settings: &Settings) -> Result<Self, Error> {
        let sizes_fit = [ptn::STEM_SENSES[2], ptn::STEM_NUMBERS]
            .iter()
            .all(|&tag| Packed::checked_len(ptn.section(tag)).is_some());
        ptn.require(sizes_fit && settings.check().is_ok(), "its stems do not fit its terms")?;
        Ok(Self {
            stemmer: Stemmer::new(facts.language, settings),
            array: Array::of_stems(ptn, facts.forms)?,
            keys: ptn.list(ptn::STEM_SENSES, facts.forms, "stems")?,
            numbers: ptn.container.section(ptn::STEM_NUMBERS),
            facts,
        })
    }

    /// How many more bytes than its key a hit can take.
    pub fn stretch(&self) -> usize {
        LONGEST_WORD * usize::from(self.facts.most_words)
    }

    /// Whether any stemmed form is more than one word.
    #[inline]
    pub fn has_gaps(&self) -> bool {
        !self.facts.gaps.is_empty()
    }

    #[inline]
    pub fn trie<'a>(&'a self, ptn: &'a IndexFile) -> Trie<'a> {
        self.array.trie(ptn)
    }

    /// Those of a form: the number of each one's key, and its place among that key's senses.
    #[inline]
    pub fn senses<'a>(
        &self,
        ptn: &'a IndexFile,
        form: u32,
    ) -> impl Iterator<Item = (u64, usize)> + use<'a> {
        let file = ptn.bytes.get();
        let section = slice(file, &self.keys[2]);
        let keys = Packed::new(section);
        let numbers = Packed::new(slice(file, &self.numbers));
        // A forged list may be of any length.
        let places = spans(file, &self.keys).get(form as usize).take(8 * section.len());
        places.map(move |place| (keys.get(place), numbers.get(place) as usize))
    }
}
