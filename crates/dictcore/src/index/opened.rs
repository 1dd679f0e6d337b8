//! A checked pair of files, and what a search works out from them once.

use std::sync::OnceLock;

use super::array::Array;
use super::file::{IndexFile, ListSections, slice, spans};
use super::spellings::{Recovered, SpellingReader, Spellings};
use crate::catalog::{Catalog, Texts};
use crate::format::alphabet::Alphabet;
use crate::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use crate::format::header::Header;
use crate::format::packed::Packed;
use crate::format::trie::Trie;
use crate::format::{lens, ptn};
use crate::kernel::jumps::Jumps;
use crate::kernel::plan::Plan;
use crate::prepare::Tables;
use crate::text::words::Splitter;
use crate::text::{Rules, UNICODE_VERSION};
use crate::{Error, Settings};

pub struct Index {
    pub ptn: IndexFile,
    pub lens: IndexFile,
    pub header: Header,
    pub settings: Settings,
    pub rules: Rules,
    pub tables: Tables,
    pub plan: Plan,
    /// These three are worked out when first needed.
    jumps: OnceLock<Jumps>,
    splitter: OnceLock<(Splitter, Tables)>,
    pub first_unlabelled: OnceLock<Option<u32>>,
    array: Array,
    spellings: Spellings,
    term_labels: ListSections,
    labels: ListSections,
}

impl Index {
    /// `lens` must belong to `ptn`.
    pub fn new(ptn: IndexFile, lens: IndexFile) -> Result<Self, Error> {
        let header = ptn.container.header;
        let (array, spellings) = (Array::new(&ptn, &lens)?, Spellings::new(&lens)?);
        let labelled_terms = if header.labels == 0 { 0 } else { header.terms };
        let term_labels = lens.list(lens::TERM_LABELS, labelled_terms, "labels")?;
        let labels = lens.list(lens::LABELS, header.labels, "labels")?;
        let references = Packed::checked_len(lens.section(lens::TERM_LABELS[2]));
        lens.require(references.is_some(), "its lengths do not fit its labels")?;

        let word_chars = str::from_utf8(ptn.section(ptn::WORD_CHARS));
        ptn.require(word_chars.is_ok(), "its word characters are not UTF-8")?;
        let settings = Settings::default()
            .with_case_sensitive(header.case_sensitive)
            .with_boundary(header.boundary)
            .with_word_chars(word_chars.unwrap_or_default());
        let rules = Rules::new(&settings);

        // Where ends hold inside a term depends on the version of Unicode.
        let has_same_ends = header.unicode_version == UNICODE_VERSION;
        let start_filter = StartFilter::decode(ptn.section(ptn::START_FILTER))
            .filter(|_| has_same_ends)
            .unwrap_or(StartFilter::OPEN);
        let skip_filter = SkipFilter::decode(ptn.section(ptn::SKIP_FILTER));
        let prefix_filter =
            PrefixFilter::decode(ptn.section(ptn::PREFIX_FILTER)).filter(|_| has_same_ends);
        Ok(Self {
            tables: Tables::new(&rules, &array.codes, &array.alphabet, &start_filter),
            plan: Plan::new(&header, &start_filter, skip_filter, prefix_filter),
            jumps: OnceLock::new(),
            splitter: OnceLock::new(),
            first_unlabelled: OnceLock::new(),
            array,
            spellings,
            term_labels,
            labels,
            ptn,
            lens,
            header,
            settings,
            rules,
        })
    }

    /// With tables that class its words' characters and apostrophes alike, and make starts of sure letters.
    pub fn splitter(&self) -> &(Splitter, Tables) {
        self.splitter.get_or_init(|| {
            let (rules, codes) = (Splitter::rules_of_runs(&self.settings), Default::default());
            let mut letters = StartFilter { first_bytes: [0; 32], ..StartFilter::OPEN };
            let is_letter = |&byte: &u8| Splitter::starts_only_letters(&rules, byte);
            (0..=u8::MAX).filter(is_letter).for_each(|byte| letters.allow(byte));
            let alphabet = Alphabet::of(&codes, |byte| byte != b' ');
            let tables = Tables::new(&rules, &codes, &alphabet, &letters);
            (Splitter::new(&self.settings), tables)
        })
    }

    #[inline]
    pub fn trie(&self) -> Trie<'_> {
        self.array.trie(&self.ptn)
    }

    #[inline]
    pub fn jumps(&self) -> &Jumps {
        self.jumps.get_or_init(|| Jumps::new(&self.trie(), self.alphabet()))
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.array.alphabet
    }

    /// The spelling of a term, which must exist.
    #[inline]
    pub fn text(&self, id: u32) -> &str {
        self.text_guessing(id, &[])
    }

    /// The same, given some text that is likely to compare equal to it.
    #[inline]
    pub fn text_guessing(&self, id: u32, guess: &[u8]) -> &str {
        match &self.spellings {
            Spellings::Stored(list) => texts(self.lens.bytes.get(), list).get(id as usize).text(),
            Spellings::Recovered(terms) => {
                terms.kept.get(id).unwrap_or_else(|| self.recover_and_keep(terms, id, guess))
            }
        }
    }

    #[inline(never)]
    fn recover_and_keep<'a>(&self, terms: &'a Recovered, id: u32, guess: &[u8]) -> &'a str {
        let reader = terms.reader(&self.array, [&self.ptn, &self.lens]);
        terms.kept.insert(id, self.header.terms, |buffers| match guess {
            [] => reader.read(id, buffers).text,
            guess => reader.read_guessing(id, &self.rules, guess, buffers).text,
        })
    }

    /// For many terms that need not be kept. It is fastest in the order of their ids.
    pub fn spelling_reader(&self) -> SpellingReader<'_> {
        match &self.spellings {
            Spellings::Stored(list) => SpellingReader::Stored(texts(self.lens.bytes.get(), list)),
            Spellings::Recovered(terms) => SpellingReader::Recovered(Box::new((
                terms.reader(&self.array, [&self.ptn, &self.lens]),
                Default::default(),
            ))),
        }
    }

    #[inline(always)]
    pub fn catalog(&self) -> Catalog<'_> {
        let file = self.lens.bytes.get();
        Catalog {
            labels: texts(file, &self.labels),
            label_count: self.header.labels as usize,
            term_labels: spans(file, &self.term_labels),
            references: Packed::new(slice(file, &self.term_labels[2])),
        }
    }
}

/// With what follows in the file, so that the last texts have padding too.
#[inline(always)]
fn texts<'a>(file: &'a [u8], list: &ListSections) -> Texts<'a> {
    Texts { spans: spans(file, list), bytes: file.get(list[2].start..).unwrap_or_default() }
}
