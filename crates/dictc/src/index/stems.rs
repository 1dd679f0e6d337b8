//! The stemmed forms of a list with a language, each with the senses that have it.

use std::collections::BTreeSet;

use dictcore::internal::format::codes::Codes;
use dictcore::internal::format::header::LONGEST_COMPARED_FORM;
use dictcore::internal::format::senses::Role;
use dictcore::internal::format::stems::StemFacts;
use dictcore::internal::format::{Tag, packed, ptn, spans};
use dictcore::{Language, Traits};

use super::codes;
use super::keys::Keys;
use super::layout::lay_out;
use super::lists::Lists;
use super::sort::{Item, order_of};
use super::terms::Terms;
use crate::Error;
use crate::spelling::Inflector;

/// The number of a key, and the place of a sense among that key's.
type SensePlace = (u32, u32);

pub struct Stems {
    facts: StemFacts,
    codes: Codes,
    /// Sorted, and in those codes.
    forms: Lists<u8>,
    senses: Lists<SensePlace>,
    /// The places in [`Terms::other_spellings`] of those that gave a form.
    pub useful_spellings: Vec<usize>,
}

impl Stems {
    pub fn of(
        inflector: &Inflector,
        terms: &Terms,
        keys: Option<&Keys>,
        exceptions: &[String],
    ) -> Self {
        let mut unsorted = Unsorted::new(inflector, keys);
        let mut others = terms.other_spellings.iter().enumerate().peekable();
        let mut useful_spellings = Vec::new();
        for id in 0..terms.forms.len() as u32 {
            let first = unsorted.senses.len();
            let traits = terms.traits(id as usize);
            unsorted.add(first, terms.spelling(id as usize), traits, Some(id));
            while let Some((place, (_, spelling))) = others.next_if(|(_, other)| other.0 == id) {
                let known = unsorted.senses.len();
                unsorted.add(first, spelling, traits, Some(id));
                useful_spellings.extend((unsorted.senses.len() > known).then_some(place));
            }
        }
        // Without keys there are no terms, and nothing to spare.
        for exception in exceptions.iter().filter(|_| keys.is_some()) {
            unsorted.add(unsorted.senses.len(), exception, Traits::NONE, None);
        }
        let (forms, senses) = unsorted.sorted();
        let codes = codes::choose(&forms);
        Self {
            facts: facts(inflector, &forms, &codes, unsorted.most_words),
            forms: codes::keys(&codes, &forms).unwrap_or(forms),
            codes,
            senses,
            useful_spellings,
        }
    }

    pub fn sections(&self) -> Result<Vec<(Tag, Vec<u8>)>, Error> {
        let array = lay_out(&self.forms)?;
        let [offsets, lengths] = spans::encode(self.senses.iter().map(<[_]>::len));
        let (keys, mut numbers): (Vec<u32>, Vec<u32>) = self.senses.items.iter().copied().unzip();
        if numbers.iter().all(|&number| number == 0) {
            numbers.clear();
        }
        let trie = [array.shape.encode().into(), array.ptns, array.tails, self.codes.encode()];
        let mut sections = vec![(ptn::LANGUAGE, self.facts.encode())];
        sections.extend(ptn::STEM_TRIE.into_iter().zip(trie));
        sections.extend(ptn::STEM_SENSES.into_iter().zip([
            offsets,
            lengths,
            packed::encode(&keys),
        ]));
        sections.push((ptn::STEM_NUMBERS, packed::encode(&numbers)));
        Ok(sections)
    }
}

fn facts(inflector: &Inflector, forms: &Lists<u8>, codes: &Codes, most_words: usize) -> StemFacts {
    let text = str::from_utf8(&forms.items).expect("stemmed forms are UTF-8");
    let gaps = text.chars().filter(|&c| !inflector.stemmer.is_in_words(c));
    StemFacts {
        language: inflector.stemmer.language,
        version: Language::STEMMER_VERSION.into(),
        forms: forms.len() as u32,
        most_words: most_words as u16,
        gaps: BTreeSet::from_iter(gaps.filter_map(|c| Some(codes.of(c)?[0]))).into_iter().collect(),
    }
}

/// A form for each sense, in the order of the terms.
struct Unsorted<'a> {
    inflector: &'a Inflector,
    keys: Option<&'a Keys>,
    /// By key: where its senses start, and then where the last end.
    bounds: Vec<usize>,
    forms: Lists<u8>,
    senses: Vec<SensePlace>,
    most_words: usize,
}

impl<'a> Unsorted<'a> {
    fn new(inflector: &'a Inflector, keys: Option<&'a Keys>) -> Self {
        let mut bounds = vec![0];
        for (_, kinds) in keys.iter().flat_map(|keys| keys.iter()) {
            bounds.push(bounds[bounds.len() - 1] + kinds.count());
        }
        Self { inflector, keys, bounds, forms: Lists::default(), senses: Vec::new(), most_words: 0 }
    }

    /// Adds those of a term's spelling, or without an id of an exception, that are not among the senses from `first` on.
    fn add(&mut self, first: usize, spelling: &str, traits: Traits, id: Option<u32>) {
        let inflector = self.inflector;
        inflector.for_each_key(spelling, traits, |key, stemmed| {
            for sense in self.senses_of(key, id) {
                let is_same = |at| self.senses[at] == sense && self.forms.get(at) == stemmed;
                if !(first..self.senses.len()).any(is_same)
                    && stemmed.len() <= LONGEST_COMPARED_FORM
                {
                    self.forms.push(stemmed);
                    self.senses.push(sense);
                    let key = str::from_utf8(key).expect("compared forms are UTF-8");
                    let words = key.split(|c| !inflector.stemmer.is_in_words(c));
                    self.most_words =
                        self.most_words.max(words.filter(|it| !it.is_empty()).count());
                }
            }
        });
    }

    /// Those of a key that are of this term, or else are exceptions.
    fn senses_of(&self, key: &[u8], id: Option<u32>) -> Vec<SensePlace> {
        let Some(Keys { forms, senses, .. }) = self.keys else {
            return Vec::from_iter(id.map(|id| (id, 0)));
        };
        let Some(number) = forms.position(key) else { return Vec::new() };
        let all = (0..).zip(&senses.all[self.bounds[number]..self.bounds[number + 1]]);
        let own = all.filter(|(_, sense)| {
            let is_exception = senses.kinds[sense.kind as usize].role == Role::Exception;
            id == (!is_exception).then_some(sense.id)
        });
        own.map(|(place, _)| (number as u32, place)).collect()
    }

    fn sorted(&self) -> (Lists<u8>, Lists<SensePlace>) {
        let order = order_of(&self.forms);
        let form = |item: &Item| self.forms.get(item.number());
        let mut forms = Lists::default();
        let mut senses = Lists::default();
        let mut own = Vec::new();
        for same in order.chunk_by(|a, b| form(a) == form(b)) {
            own.clear();
            own.extend(same.iter().map(|item| self.senses[item.number()]));
            own.sort_unstable();
            own.dedup();
            forms.push(form(&same[0]));
            senses.push(&own);
        }
        (forms, senses)
    }
}
