//! What a word is an inflection of, worked out once for each thread.

use std::ops::Range;

use crate::Searcher;
use crate::format::senses::{Role, SenseKind};
use crate::format::trie::Node;
use crate::index::{KeyAction, StemScratch, Stems};
use crate::search::word_memo::{Answer, WordMemo, Words};
use crate::text::stemming::LONGEST_WORD;
use crate::text::utf8;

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

#[derive(Default)]
pub struct StemMemo {
    /// The serial number of its index's tables, and whether ids are wanted.
    owner: (u64, bool),
    words: WordMemo,
    pub stems: WordStems,
    pub scratch: StemScratch,
}

/// Only phrases need these.
#[derive(Default)]
pub struct WordStems {
    /// Where each leads from the root, if it [`GOES_ON`], and its bytes.
    all: Vec<(Node, Range<u32>)>,
    bytes: Vec<u8>,
}

impl WordStems {
    #[inline(always)]
    pub fn get(&self, [_, place]: Answer) -> (Node, &[u8]) {
        let (node, range) = &self.all[(place & !GOES_ON) as usize];
        (*node, &self.bytes[range.start as usize..range.end as usize])
    }

    fn push(&mut self, node: Node, stem: &[u8]) -> u32 {
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(stem);
        self.all.push((node, start..self.bytes.len() as u32));
        self.all.len() as u32 - 1
    }
}

impl StemMemos {
    pub fn of(&mut self, searcher: Searcher<'_>) -> &mut StemMemo {
        let owner = (searcher.index().tables.serial_number, searcher.finds_ids);
        let known = self.0.iter().position(|memo| memo.owner == owner);
        let given_up = known.or((self.0.len() == MOST_MEMOS).then_some(0));
        let has_room = |StemMemo { stems, .. }: &StemMemo| {
            size_of_val(&*stems.all) + stems.bytes.len() < MOST_STEM_BYTES
        };
        let memo = given_up.map(|place| self.0.remove(place));
        let memo = memo.filter(|memo| memo.owner == owner && has_room(memo));
        self.0.push(memo.unwrap_or_else(|| StemMemo { owner, ..StemMemo::default() }));
        self.0.last_mut().expect("it was just pushed")
    }
}

impl StemMemo {
    /// An empty word stands for the start of a hit that begins with no word.
    #[inline(always)]
    pub fn answer(&mut self, judge: Judge<'_>, text: &[u8], words: &mut Words, count: usize) {
        let Self { stems, scratch, .. } = self;
        self.words.answer(text, words, count, |word| judge.word(word, stems, scratch));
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
        let node = stems.descend(stems.trie.root, word, scratch);
        let mut place = 0;
        if stems.table.has_gaps() {
            let goes_on = node.is_some_and(|node| stems.has_gap_after(node));
            place = known.push(node.unwrap_or(stems.trie.root), &scratch.stemmed);
            place |= GOES_ON * u32::from(goes_on);
        }
        let form = node.and_then(|node| stems.trie.id(node));
        [form.map_or(KeyAction::NO_HIT, |form| self.action(form, word, scratch)), place]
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

    /// For `text`, whose stemmed form has this number.
    #[inline]
    pub fn action(&self, form: u32, text: &[u8], scratch: &mut StemScratch) -> u32 {
        let index = self.searcher.index();
        let action_of = |id: u32, kind: &SenseKind| match kind.role {
            Role::Exception => KeyAction::IS_EXCEPTION | KeyAction::NO_HIT,
            _ if !self.searcher.finds_ids => 0,
            _ if id > KeyAction::ID => KeyAction::UNSURE,
            _ => id,
        };
        // Mostly every sense would come to the same, whatever the text is.
        let mut actions = self.stems.senses(form).map(|(_, _, id, kind)| {
            let is_sure = kind.capitals.is_empty() && !index.settings.is_case_sensitive();
            is_sure.then(|| action_of(id, kind))
        });
        if let Some(Some(first)) = actions.next()
            && actions.all(|action| action == Some(first))
        {
            return first;
        }
        let closest = self.stems.closest(form, text, scratch);
        let sense = closest.and_then(|it| index.sense_table.senses(it.key).nth(it.number));
        sense.map_or(KeyAction::NO_HIT, |(id, kind)| action_of(id, kind))
    }
}
