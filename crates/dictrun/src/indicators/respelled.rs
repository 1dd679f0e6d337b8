//! The plain spellings of terms that are listed defanged or with a dot at an end, and both spellings of international names. They are a
//! second index, made in memory.

use std::ops::Range;

use dictc::Builder;
use dictcore::{Dictionary, Hit};

use crate::find::{Finder, Wanted};

const PUNYCODE: &str = "xn--";

pub struct Respelled {
    index: Dictionary,
    /// For each of its terms, the id of the first that it stands for.
    origins: Vec<u32>,
    has_only_international_names: bool,
}

pub fn is_international(name: &[u8]) -> bool {
    // Two dashes are rare enough, and in any case.
    !name.is_ascii() || memchr::memmem::find(name, &PUNYCODE.as_bytes()[2..]).is_some()
}

/// Those of a host's name, itself among them.
pub fn spellings_of(host: &str) -> Vec<String> {
    let mut spellings = vec![host.to_owned()];
    if is_international(host.as_bytes()) {
        let (unicode, outcome) = idna::domain_to_unicode(host);
        spellings.extend(idna::domain_to_ascii(host).into_iter().chain(outcome.map(|()| unicode)));
    }
    spellings
}

impl Respelled {
    /// `spellings` have the ids of their terms, in order. `None` if there is none.
    pub fn new(dictionary: &Dictionary, spellings: &[(String, u32)]) -> Option<Self> {
        spellings.first()?;
        let mut builder = Builder::new(dictionary.settings().clone());
        // One that has grown too long to be a term is in no text.
        spellings.iter().for_each(|(spelling, _)| _ = builder.add(spelling));
        let index = builder.build().ok()?;
        let mut origins = vec![0; index.len()];
        for (spelling, id) in spellings.iter().rev() {
            index.get(spelling).into_iter().for_each(|term| origins[term.id() as usize] = *id);
        }
        let has_only_international_names =
            spellings.iter().all(|(it, _)| is_international(it.as_bytes()));
        Some(Self { index, origins, has_only_international_names })
    }
}

impl Finder for Respelled {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        if self.has_only_international_names
            && !is_international(
                &text[starts.start..self.surroundings(text, starts.clone()).end.max(starts.end)],
            )
        {
            return;
        }
        let known = hits.len();
        self.index.searcher().find(text, starts, wanted, hits);
        hits[known..]
            .iter_mut()
            .for_each(|hit| *hit = hit.with_id(self.origins[hit.id() as usize]));
    }

    fn reach(&self) -> usize {
        self.index.searcher().reach()
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        self.index.searcher().surroundings(text, range)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        self.index.searcher().decided_len(text)
    }

    fn has_phrases(&self) -> bool {
        false
    }

    fn finds_only_ascii_words(&self) -> bool {
        self.index.searcher().finds_only_ascii_words()
    }
}
