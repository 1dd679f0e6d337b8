//! What a word is an inflection of, worked out once for each thread.

use crate::format::senses::{Role, SenseKind};
use crate::format::trie::Node;
use crate::index::{KeyAction, StemScratch, Stems};
use crate::kernel::KernelOps;
use crate::search::word_memo::{Answer, WordMemo, Words};
use crate::text::stemming::LONGEST_WORD;
use crate::text::utf8;
use crate::{Language, Searcher};

/// A thread has memos for this many searches, such as a dictionary's and its twin's.
const MOST_MEMOS: usize = 4;
/// A memo with more bytes of stems starts afresh.
const MOST_STEM_BYTES: usize = 16 << 20;
/// A sign of up to this many bytes before a word leaves their segment short enough.
pub const LONGEST_SIGN: usize = 8;

/// The last that was used is last.
#[derive(Default)]
pub struct StemMemos(Vec<StemMemo>);

/// A word's [`Answer`] is the [`KeyAction`] for it alone, and then its place in `stems` with this flag above.
pub const GOES_ON: u32 = 1 << 31;

pub struct StemMemo {
    /// The serial number of its index's tables, and whether ids are wanted.
    owner: (u64, bool),
    words: WordMemo,
    pub stems: WordStems,
    pub scratch: StemScratch,
}

/// Only phrases need these. Each is a [`Prefix`] and then its bytes, so that one load brings both.
#[derive(Default)]
pub struct WordStems(Vec<u8>);

/// The link and the sum of the node that a stem leads to from the root, if it [`GOES_ON`], and its length.
type Prefix = [u32; 3];

impl WordStems {
    #[inline(always)]
    pub fn get(&self, [_, place]: Answer) -> (Node, &[u8]) {
        let (prefix, rest) = self.0[(place & !GOES_ON) as usize..].split_at(size_of::<Prefix>());
        let [link, sum, len]: Prefix = bytemuck::pod_read_unaligned(prefix);
        (Node { link, sum, ends_term: false }, &rest[..len as usize])
    }

    #[inline(always)]
    pub fn fetch_early(&self, ops: impl KernelOps, answers: &[Answer]) {
        answers.iter().for_each(|[_, place]| ops.fetch_early(&self.0, (place & !GOES_ON) as usize));
    }

    fn push(&mut self, node: Node, stem: &[u8]) -> u32 {
        let place = self.0.len() as u32;
        let prefix: Prefix = [node.link, node.sum, stem.len() as u32];
        self.0.extend_from_slice(bytemuck::bytes_of(&prefix));
        self.0.extend_from_slice(stem);
        place
    }
}

impl StemMemos {
    pub fn of(&mut self, searcher: Searcher<'_>) -> &mut StemMemo {
        let owner = (searcher.index().tables.serial_number, searcher.finds_ids);
        let known = self.0.iter().position(|memo| memo.owner == owner);
        let given_up = known.or((self.0.len() == MOST_MEMOS).then_some(0));
        let has_room = |StemMemo { stems, .. }: &StemMemo| stems.0.len() < MOST_STEM_BYTES;
        let memo = given_up.map(|place| self.0.remove(place));
        let memo = memo.filter(|memo| memo.owner == owner && has_room(memo));
        self.0.push(memo.unwrap_or_else(|| StemMemo::new(searcher, owner)));
        self.0.last_mut().expect("it was just pushed")
    }
}

impl StemMemo {
    fn new(searcher: Searcher<'_>, owner: (u64, bool)) -> Self {
        let index = searcher.index();
        let heeds_case = index.settings.is_case_sensitive()
            || index.sense_table.has_capitals
            || index.settings.language().is_some_and(Language::has_dotless_i);
        Self {
            owner,
            words: WordMemo::new(heeds_case),
            stems: WordStems::default(),
            scratch: StemScratch::default(),
        }
    }

    /// An empty word stands for the start of a hit that begins with no word.
    #[inline(always)]
    pub fn answer(
        &mut self,
        ops: impl KernelOps,
        judge: Judge<'_>,
        text: &[u8],
        words: &mut Words,
        count: usize,
    ) {
        let Self { stems, scratch, .. } = self;
        self.words.answer(ops, text, words, count, |word| judge.word(word, stems, scratch));
    }
}

/// Says what to do on a text that has some stemmed form.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    pub searcher: Searcher<'a>,
    pub stems: Stems<'a>,
}

impl Judge<'_> {
    #[inline(never)]
    fn word(&self, word: &[u8], known: &mut WordStems, scratch: &mut StemScratch) -> Answer {
        let stems = &self.stems;
        if word.is_empty() {
            return [KeyAction::NO_HIT, known.push(stems.trie.root, &[]) | GOES_ON];
        }
        if self.is_doubtful(word) {
            return [KeyAction::UNSURE, 0];
        }
        if !stems.table.has_gaps() && stems.surely_lack(word) {
            return [KeyAction::NO_HIT, 0];
        }
        let node = stems.descend(stems.trie.root, word, scratch);
        let mut place = 0;
        if stems.table.has_gaps() {
            // Another word may follow a mark of a script without spaces.
            let ends_in_word = scratch.stemmed.ends_with(|c| stems.table.stemmer.is_in_words(c));
            let goes_on = node.is_some_and(|node| !ends_in_word || stems.has_gap_after(node));
            place = known.push(node.unwrap_or(stems.trie.root), &scratch.key);
            place |= GOES_ON * u32::from(goes_on);
        }
        let form = node.and_then(|node| stems.trie.id(node));
        [form.map_or(KeyAction::NO_HIT, |form| self.action(form, word, true, scratch)), place]
    }

    /// Whether the exact walker may cut the text otherwise than into this word and what follows.
    fn is_doubtful(&self, word: &[u8]) -> bool {
        let rules = &self.searcher.index().rules;
        let may_go_on = |c| rules.folding().may_part_words(c);
        word.len() > LONGEST_WORD - LONGEST_SIGN
            || rules.class(' ').is_word()
            || (!word.is_ascii()
                && (rules.folding().ends_with_soft_hyphen(word)
                    || utf8::chars(word).any(may_go_on)))
    }

    /// For `text`, whose stemmed form has this number. If it `is_word`, `scratch` has that form.
    #[inline]
    pub fn action(&self, form: u32, text: &[u8], is_word: bool, scratch: &mut StemScratch) -> u32 {
        let index = self.searcher.index();
        let is_all_plain = index.sense_table.are_plain && !index.settings.is_case_sensitive();
        if is_all_plain && !self.searcher.finds_ids {
            return 0;
        }
        let action_of = |id: u32, kind: &SenseKind| match kind.role {
            Role::Exception => KeyAction::IS_EXCEPTION | KeyAction::NO_HIT,
            _ if !self.searcher.finds_ids => 0,
            _ if id > KeyAction::ID => KeyAction::UNSURE,
            _ => id,
        };
        let is_sure =
            |kind: &SenseKind| kind.capitals.is_empty() && !index.settings.is_case_sensitive();
        let senses = || self.stems.senses(form);
        // Mostly every sense would come to the same, whatever the text is.
        let mut actions =
            senses().map(|(_, _, id, kind)| is_sure(kind).then(|| action_of(id, kind)));
        if let Some(Some(first)) = actions.next()
            && actions.all(|action| action == Some(first))
        {
            return first;
        }
        let stemmer = &self.stems.table.stemmer;
        // Then each key is one term's, and has one word.
        if is_all_plain
            && index.sense_table.keys_are_terms()
            && is_word
            && scratch.stemmed.chars().all(|c| stemmer.is_in_words(c))
            && let Some(id) = str::from_utf8(text)
                .ok()
                .and_then(|word| self.stems.closest_key(form, word, scratch))
        {
            return action_of(id, &SenseKind::default());
        }
        let closest = self.stems.closest(form, text, scratch);
        let sense = closest.and_then(|it| index.sense_table.senses(it.key).nth(it.number));
        sense.map_or(KeyAction::NO_HIT, |(id, kind)| action_of(id, kind))
    }
}
