//! A checked pair of files, and what a search works out from them once.

use std::ops::ControlFlow;
use std::sync::OnceLock;

use super::array::Array;
use super::attribute_table::AttributeTable;
use super::file::{IndexFile, ListSections, slice, spans, texts};
use super::key_action::KeyAction;
use super::list_extras::ListExtras;
use super::sense_table::{KeyType, SenseTable};
use super::spellings::{Buffers, Recovered, SpellingReader, Spellings};
use super::stem_table::StemTable;
use super::trait_table::TraitTable;
use crate::catalog::Catalog;
use crate::format::alphabet::Alphabet;
use crate::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use crate::format::header::Header;
use crate::format::packed::Packed;
use crate::format::senses::{INNER_LITERAL, LEADING_LITERAL};
use crate::format::trie::Trie;
use crate::format::{lens, ptn};
use crate::kernel::jumps::Jumps;
use crate::kernel::plan::WalkPlan;
use crate::near::{Shortcuts, Symbols};
use crate::prepare::{Tables, WildcardTypes};
use crate::text::words::Splitter;
use crate::text::{Rules, UNICODE_VERSION};
use crate::{Error, Fold, Settings, version1};

pub struct Index {
    pub ptn: IndexFile,
    pub lens: IndexFile,
    pub header: Header,
    pub settings: Settings,
    pub rules: Rules,
    pub tables: Tables,
    pub plan: WalkPlan,
    pub sense_table: SenseTable,
    /// If it has a language.
    pub stem_table: Option<Box<StemTable>>,
    pub list_extras: ListExtras,
    pub traits: TraitTable,
    pub attributes: AttributeTable,
    /// Whether a key that is found may be no hit.
    pub needs_verifying: bool,
    /// These are worked out when first needed.
    jumps: OnceLock<Jumps>,
    literal_jumps: OnceLock<[Option<Jumps>; 2]>,
    splitter: OnceLock<(Splitter, Tables)>,
    symbols: OnceLock<Symbols>,
    near_tables: OnceLock<Tables>,
    pub(crate) shortcuts: Shortcuts,
    pub first_unlabelled: OnceLock<Option<u32>>,
    pub array: Array,
    spellings: Spellings,
    term_labels: ListSections,
    labels: ListSections,
}

impl Index {
    /// `lens` must belong to `ptn`.
    pub fn new(ptn: IndexFile, lens: IndexFile) -> Result<Self, Error> {
        let header = ptn.container.header;
        let sense_table = SenseTable::new(&ptn)?;
        let word_chars = str::from_utf8(ptn.section(ptn::WORD_CHARS));
        ptn.require(word_chars.is_ok(), "its word characters are not UTF-8")?;
        let stem_facts = StemTable::facts(&ptn)?;
        let settings = (header.setting_bits.settings())
            .with_word_chars(word_chars.unwrap_or_default())
            .with_language(stem_facts.as_ref().map(|facts| facts.language));
        let stem_table = stem_facts.map(|facts| StemTable::new(&ptn, facts, &settings));
        let stem_table = stem_table.transpose()?.map(Box::new);
        let mut rules = Rules::new(&settings);

        // Where ends hold inside a term depends on the version of Unicode.
        let has_same_ends = header.unicode_version == UNICODE_VERSION;
        let mut start_filter = StartFilter::decode(ptn.section(ptn::START_FILTER))
            .filter(|_| has_same_ends)
            .unwrap_or(StartFilter::OPEN);
        let (array, spellings) = match ptn.container.version {
            1 => version1::convert(&ptn, &lens, &mut rules, &mut start_filter)?,
            _ => (Array::read(&ptn, sense_table.keys)?, Spellings::read(&lens, sense_table.keys)?),
        };

        let labelled_terms = if header.labels == 0 { 0 } else { header.terms };
        let term_labels = lens.list(lens::TERM_LABELS, labelled_terms, "labels")?;
        let labels = lens.list(lens::LABELS, header.labels, "labels")?;
        let references = Packed::checked_len(lens.section(lens::TERM_LABELS[2]));
        lens.require(references.is_some(), "its lengths do not fit its labels")?;

        // An inflection need not begin as its term does.
        let skip_filter =
            SkipFilter::decode(ptn.section(ptn::SKIP_FILTER)).filter(|_| stem_table.is_none());
        let prefix_filter =
            PrefixFilter::decode(ptn.section(ptn::PREFIX_FILTER)).filter(|_| has_same_ends);
        let wildcards = WildcardTypes {
            any: sense_table.has_wildcards(),
            inner: sense_table.last_key(KeyType::InnerLiteral).is_some(),
        };
        Ok(Self {
            tables: Tables::new(&rules, &array.codes, &array.alphabet, &start_filter, wildcards),
            plan: WalkPlan::new(&header, &start_filter, skip_filter, prefix_filter),
            list_extras: ListExtras::new(&lens)?,
            traits: TraitTable::new(&lens)?,
            attributes: AttributeTable::new(&lens)?,
            needs_verifying: !sense_table.are_plain
                || rules.is_for_domains()
                || (stem_table.is_some() && header.terms > KeyAction::ID),
            sense_table,
            stem_table,
            jumps: OnceLock::new(),
            literal_jumps: OnceLock::new(),
            splitter: OnceLock::new(),
            symbols: OnceLock::new(),
            near_tables: OnceLock::new(),
            shortcuts: Shortcuts::default(),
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
            let rules = Splitter::rules_of_runs(&self.settings);
            let codes = Default::default();
            let mut letters = StartFilter { first_bytes: [0; 32], ..StartFilter::OPEN };
            let is_letter = |&byte: &u8| Splitter::starts_only_letters(&rules, byte);
            (0..=u8::MAX).filter(is_letter).for_each(|byte| letters.allow(byte));
            let alphabet = Alphabet::of(&codes, |byte| byte != b' ');
            let tables = Tables::new(&rules, &codes, &alphabet, &letters, WildcardTypes::default());
            (Splitter::new(&self.settings), tables)
        })
    }

    #[inline]
    pub(crate) fn symbols(&self) -> &Symbols {
        self.symbols.get_or_init(|| Symbols::new(self.trie().codes, self.alphabet()))
    }

    /// Tables that leave compared forms in UTF-8, with every start. A near hit may have letters that no term has.
    pub fn near_tables(&self) -> &Tables {
        self.near_tables.get_or_init(|| {
            let codes = Default::default();
            let has_spaces = self.alphabet().contains(b' ');
            let alphabet = Alphabet::of(&codes, |byte| byte != b' ' || has_spaces);
            Tables::new(
                &self.rules,
                &codes,
                &alphabet,
                &StartFilter::OPEN,
                WildcardTypes::default(),
            )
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

    /// The trie from the root of a type of key, if there are any of that type.
    #[inline]
    pub fn trie_of(&self, key_type: KeyType) -> Option<Trie<'_>> {
        trie_of(self.trie(), &self.sense_table, key_type)
    }

    #[inline]
    pub fn jumps_of(&self, key_type: KeyType) -> Option<&Jumps> {
        if key_type == KeyType::Whole {
            return Some(self.jumps());
        }
        self.literal_jumps
            .get_or_init(|| literal_jumps(self.trie(), &self.sense_table, self.alphabet()))
            [key_type as usize]
            .as_ref()
    }

    /// How many more bytes than its key an inflected hit can take.
    #[inline]
    pub fn stretch(&self) -> usize {
        self.stem_table.as_ref().map_or(0, |table| table.stretch())
    }

    /// Whether a word that hits a term can have another compared form than the term's.
    pub fn has_variants(&self) -> bool {
        !self.sense_table.keys_are_terms() || self.stem_table.is_some()
    }

    /// Whether a hit may have the end of a line inside.
    pub fn crosses_lines(&self) -> bool {
        self.header.most_spaces > 0 || self.settings.has_fold(Fold::Punctuation)
    }

    /// Whether one hit may start inside another and end after it, in text without zero-width spaces.
    pub fn may_straddle(&self) -> bool {
        !self.plan.single_words
            || self.sense_table.has_wildcards()
            || self.settings.has_fold(Fold::Punctuation)
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.array.alphabet
    }

    /// Whether the terms' text is in the file, and not recovered from the array.
    pub fn stores_spellings(&self) -> bool {
        matches!(self.spellings, Spellings::Stored(_))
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
                terms.cache.get(id).unwrap_or_else(|| self.recover_and_keep(terms, id, guess))
            }
        }
    }

    #[inline(never)]
    fn recover_and_keep<'a>(&self, terms: &'a Recovered, id: u32, guess: &[u8]) -> &'a str {
        let reader = terms.reader(&self.array, &self.sense_table, [&self.ptn, &self.lens]);
        terms.cache.insert(id, self.header.terms, |buffers| match guess {
            [] => reader.read(id, buffers).text,
            guess => reader.read_guessing(id, &self.rules, guess, buffers).text,
        })
    }

    /// The compared form of the key with this number.
    pub(super) fn key_form<'b>(&self, number: u32, buffers: &'b mut Buffers) -> &'b [u8] {
        let Spellings::Recovered(terms) = &self.spellings else { return &[] };
        let reader = terms.reader(&self.array, &self.sense_table, [&self.ptn, &self.lens]);
        reader.key_form(number, buffers)
    }

    /// Each term's id and compared form, in order.
    pub fn try_for_each_form<B>(
        &self,
        mut give: impl FnMut(u32, &str) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let mut reader = self.spelling_reader();
        let mut buffer = Vec::new();
        (0..self.header.terms).try_for_each(|id| {
            let term = reader.read(id);
            let form = term.form.unwrap_or_else(|| {
                self.rules.compare_term(term.text, &mut buffer);
                str::from_utf8(&buffer).unwrap_or_default()
            });
            give(id, form)
        })
    }

    /// For many terms that need not be kept. It is fastest in the order of their ids.
    pub fn spelling_reader(&self) -> SpellingReader<'_> {
        match &self.spellings {
            Spellings::Stored(list) => SpellingReader::Stored(texts(self.lens.bytes.get(), list)),
            Spellings::Recovered(terms) => SpellingReader::Recovered(Box::new((
                terms.reader(&self.array, &self.sense_table, [&self.ptn, &self.lens]),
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

/// The trie as it is from the root of a type of key, if there are any of that type.
#[inline]
fn trie_of<'a>(trie: Trie<'a>, sense_table: &SenseTable, key_type: KeyType) -> Option<Trie<'a>> {
    let last_id = sense_table.last_key(key_type)?;
    let root = match key_type {
        KeyType::Whole => return Some(trie),
        KeyType::InnerLiteral => trie.child(trie.root, INNER_LITERAL)?,
        KeyType::LeadingLiteral => trie.child(trie.root, LEADING_LITERAL)?,
    };
    Some(Trie { root, last_id, ..trie })
}

/// Those of the wildcards' literals, by [`KeyType`].
fn literal_jumps(
    trie: Trie<'_>,
    sense_table: &SenseTable,
    alphabet: &Alphabet,
) -> [Option<Jumps>; 2] {
    [KeyType::InnerLiteral, KeyType::LeadingLiteral].map(|key_type| {
        trie_of(trie, sense_table, key_type).map(|trie| Jumps::new(&trie, alphabet))
    })
}
