//! An automaton over a text's words, which is built as they are met and forgotten when it is full.
//!
//! A state is a set of [`Prefix`]es. A step takes a *segment* of compared text, which ends where a hit may.

use foldhash::HashMap;

use super::prefixes::{NearTerm, Prefix, Prefixes};
use crate::Searcher;
use crate::format::trie::TAIL_END;
use crate::kernel::block::SENTINEL;

/// The most bytes in a segment that is kept in its table's own slot.
const SHORT: usize = 16;
/// These two fill hash tables of 2^19 and 2^18 slots.
const MOST_SHORT_STEPS: usize = 7 << 16;
const MOST_LONG_STEPS: usize = 7 << 15;
const MOST_LONG_BYTES: usize = 4 << 20;
/// For the states, their prefixes and their terms.
const MOST_STATE_BYTES: usize = 32 << 20;
const MOST_ROOTS: usize = 64;

/// A number, above the flags that mostly save looking it up.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct MemoState(u32);

impl MemoState {
    const MAY_HIT: u32 = 1;
    const GOES_ON: u32 = 1 << 1;
    const OPEN: u32 = 1 << 2;
    const ROOT: u32 = 1 << 3;
    const NUMBER_SHIFT: u32 = 4;

    /// Number 0 has no prefix and no term.
    const DEAD: Self = Self(0);
    /// After a sentinel, only the exact walker can tell.
    const UNSURE: Self = Self(Self::MAY_HIT);

    /// Whether a near hit may end here.
    #[inline(always)]
    pub fn may_hit(self) -> bool {
        self.0 & Self::MAY_HIT != 0
    }

    /// Whether one may end later, if the next character does not lengthen a run of letters.
    #[inline(always)]
    pub fn goes_on(self) -> bool {
        self.0 & Self::GOES_ON != 0
    }

    /// Whether the segment ended with a run. If more letters follow, it must be taken again with those.
    #[inline(always)]
    pub fn is_open(self) -> bool {
        self.0 & Self::OPEN != 0
    }

    #[inline(always)]
    fn number(self) -> usize {
        (self.0 >> Self::NUMBER_SHIFT) as usize
    }
}

/// Where a state's prefixes and terms end. They start where those of the state before it do.
#[derive(Clone, Copy, Default)]
struct StateEnds {
    prefixes: u32,
    terms: u32,
    after_space: Option<MemoState>,
}

#[derive(Default)]
struct Transitions {
    short: HashMap<(MemoState, [u8; SHORT]), MemoState>,
    /// By the state's bytes and then the segment's.
    long: HashMap<Box<[u8]>, MemoState>,
    long_bytes: usize,
}

impl Transitions {
    fn is_full(&self) -> bool {
        self.short.len() >= MOST_SHORT_STEPS
            || self.long.len() >= MOST_LONG_STEPS
            || self.long_bytes >= MOST_LONG_BYTES
    }

    fn clear(&mut self) {
        self.short.clear();
        self.long.clear();
        self.long_bytes = 0;
    }
}

#[derive(Default)]
pub struct Memo {
    /// Each with the serial number of its index's tables, and its edits.
    roots: Vec<((u64, u8), MemoState)>,
    /// From other states, and from roots. Pairs of words are many and cheap, so they do not displace first words.
    transitions: [Transitions; 2],
    records: Vec<StateEnds>,
    prefixes: Vec<Prefix>,
    terms: Vec<NearTerm>,
    is_full: bool,
    in_hand: Prefixes,
    long_key: Vec<u8>,
}

impl Memo {
    /// The state before any text. States that were given earlier may be void after this.
    #[inline(always)]
    pub fn root(&mut self, searcher: Searcher<'_>) -> MemoState {
        let owner = (searcher.index().tables.serial_number, searcher.edits);
        match self.roots.iter().find(|root| root.0 == owner) {
            Some(&(_, root)) if !self.is_full => root,
            _ => self.new_root(searcher, owner),
        }
    }

    #[cold]
    fn new_root(&mut self, searcher: Searcher<'_>, owner: (u64, u8)) -> MemoState {
        if self.is_full || self.roots.is_empty() || self.roots.len() == MOST_ROOTS {
            self.transitions.iter_mut().for_each(Transitions::clear);
            self.roots.clear();
            self.records.clear();
            self.prefixes.clear();
            self.terms.clear();
            self.records.push(StateEnds::default());
            self.is_full = false;
        }
        self.prefixes.push(Prefix::new(searcher.index().trie().root, searcher.edits, 0));
        let root = self.add_state(MemoState::ROOT);
        self.roots.push((owner, root));
        root
    }

    /// The terms that the text so far is near.
    pub fn terms(&self, state: MemoState) -> &[NearTerm] {
        let [before, own] = self.records_around(state);
        &self.terms[before.terms as usize..own.terms as usize]
    }

    fn records_around(&self, state: MemoState) -> [StateEnds; 2] {
        [state.number().saturating_sub(1), state.number()].map(|number| self.records[number])
    }

    /// The segment is the first `len` bytes of `text`. It is quicker if more follow.
    #[inline(always)]
    pub fn step(
        &mut self,
        searcher: Searcher<'_>,
        mut from: MemoState,
        mut text: &[u8],
        mut len: usize,
    ) -> MemoState {
        if let [b' ', rest @ ..] = text {
            (from, text, len) = (self.after_space(searcher, from), rest, len - 1);
            if len == 0 || !from.goes_on() {
                return from;
            }
        }
        if len > SHORT {
            return self.long_step(searcher, from, &text[..len]);
        }
        let mut key = [TAIL_END; SHORT];
        match text.first_chunk() {
            Some(&onward) => {
                let own = u128::MAX >> (8 * (SHORT - len));
                key = (u128::from_le_bytes(onward) & own | u128::from_le_bytes(key) & !own)
                    .to_le_bytes();
            }
            None => key[..len].copy_from_slice(&text[..len]),
        }
        match self.transitions[table_of(from)].short.get(&(from, key)) {
            Some(&state) => state,
            None => {
                let state = self.work_out(searcher, from, &text[..len]);
                self.remember(from, |transitions| _ = transitions.short.insert((from, key), state));
                state
            }
        }
    }

    #[inline(always)]
    fn after_space(&mut self, searcher: Searcher<'_>, from: MemoState) -> MemoState {
        self.records[from.number()].after_space.unwrap_or_else(|| {
            let state = self.work_out(searcher, from, b" ");
            self.records[from.number()].after_space = Some(state);
            state
        })
    }

    #[inline(never)]
    fn long_step(&mut self, searcher: Searcher<'_>, from: MemoState, segment: &[u8]) -> MemoState {
        self.long_key.clear();
        self.long_key.extend(from.0.to_le_bytes());
        self.long_key.extend_from_slice(segment);
        if let Some(&state) = self.transitions[table_of(from)].long.get(&self.long_key[..]) {
            return state;
        }
        let state = self.work_out(searcher, from, segment);
        let key = Box::from(&self.long_key[..]);
        self.remember(from, |transitions| {
            transitions.long_bytes += size_of_val(&*key);
            transitions.long.insert(key, state);
        });
        state
    }

    #[inline(always)]
    fn remember(&mut self, from: MemoState, insert: impl FnOnce(&mut Transitions)) {
        let transitions = &mut self.transitions[table_of(from)];
        if transitions.is_full() {
            transitions.clear();
        }
        insert(transitions);
    }

    #[inline(never)]
    fn work_out(&mut self, searcher: Searcher<'_>, from: MemoState, segment: &[u8]) -> MemoState {
        let Ok(segment) = str::from_utf8(segment) else {
            return if segment.contains(&SENTINEL) { MemoState::UNSURE } else { MemoState::DEAD };
        };
        let [before, own] = self.records_around(from);
        let in_hand = &mut self.in_hand;
        in_hand.all.clear();
        in_hand
            .all
            .extend_from_slice(&self.prefixes[before.prefixes as usize..own.prefixes as usize]);
        let is_open = in_hand.read(searcher.index(), segment);
        in_hand.append_terms(searcher, &mut self.terms);
        self.prefixes.extend(in_hand.all.iter().filter(|prefix| prefix.goes_on()));
        self.add_state(if is_open { MemoState::OPEN } else { 0 })
    }

    /// It has the prefixes and the terms that no state has yet.
    fn add_state(&mut self, mut flags: u32) -> MemoState {
        let prefixes = self.prefixes.len() as u32;
        let terms = self.terms.len() as u32;
        let last = self.records.last().copied().unwrap_or_default();
        flags |= if prefixes > last.prefixes { MemoState::GOES_ON } else { 0 };
        flags |= if terms > last.terms { MemoState::MAY_HIT } else { 0 };
        if flags & (MemoState::GOES_ON | MemoState::MAY_HIT) == 0 {
            return MemoState(flags);
        }
        self.records.push(StateEnds { prefixes, terms, after_space: None });
        let bytes =
            size_of_val(&*self.records) + size_of_val(&*self.prefixes) + size_of_val(&*self.terms);
        self.is_full = bytes >= MOST_STATE_BYTES;
        MemoState((self.records.len() as u32 - 1) << MemoState::NUMBER_SHIFT | flags)
    }
}

#[inline(always)]
fn table_of(from: MemoState) -> usize {
    usize::from(from.0 & MemoState::ROOT != 0)
}
