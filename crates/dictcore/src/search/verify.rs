//! Between the walk and resolving, where a key that is found need not be a hit: from keys to terms.
//!
//! The batch walk gives the longest key at each start. Mostly that key's [`KeyAction`] settles it. If not, its senses
//! are held to the text, and if a shorter key may matter the start is left to the exact walker. With smart case, the
//! terms `US` and `bank`, and the exception `river bank`:
//!
//! ```text
//! text        us     US      river  bank   bank
//! actions     no hit unsure  spares hit    hit
//! senses             hit
//! exceptions                        no hit
//! ```
//!
//! Each step is a short loop over all candidates, without a branch, and then a look at the few that it flagged.

use super::exact::boundary::{
    domain_end_holds, domain_start_holds, is_plain_domain_end, is_plain_domain_start,
};
use super::exact::{Place, has_capitals};
use super::inflected::add_inflections;
use super::{Input, MatchKind};
use crate::format::bytes_at;
use crate::index::{KeyAction, LeadingCase};
use crate::kernel::block::{BLOCK, Block, CHUNK, Candidate, CandidateList, LANES};
use crate::kernel::scratch::{Lanes, Scratch};
use crate::kernel::{KernelOps, Task};
use crate::prepare::{PrepareScratch, RawBlock};
use crate::text::{Rules, is_capital, is_letter, utf8};

/// Flags a candidate for a closer look, in any list of words.
const FLAG: u32 = KeyAction::UNSURE;

/// Leaves in `scratch.found` the candidates that are hits, with their terms' ids, and their number in `count`.
/// An unfinished one has in place of an id the furthest end, in the block, of an exception that it starts under.
pub struct Verify<'a> {
    pub input: &'a Input<'a>,
    /// Where the block starts in the text.
    pub origin: usize,
    pub raw: RawBlock<'a>,
    pub work: &'a PrepareScratch,
    pub scratch: &'a mut Scratch,
    pub count: &'a mut usize,
}

impl Task for Verify<'_> {
    #[inline(always)]
    fn run(self, ops: impl KernelOps) {
        let Self { input, origin, raw, work, scratch, count } = self;
        let mut verifier = Verifier::new(input, origin, scratch, *count);
        verifier.look_up_actions(ops);
        verifier.settle_unsure(ops);
        if input.searcher.index().stem_table.is_some() {
            verifier.found.ids[..verifier.count]
                .copy_from_slice(&verifier.actions[..verifier.count]);
            add_inflections(input, raw, work, scratch, count);
            verifier = Verifier::new(input, origin, scratch, *count);
            verifier.actions[..verifier.count]
                .copy_from_slice(&verifier.found.ids[..verifier.count]);
        }
        if input.searcher.index().sense_table.has_exceptions {
            verifier.apply_exceptions(ops);
        }
        verifier.write_ids();
        *count = ops.drop_flagged(
            verifier.found,
            verifier.actions,
            KeyAction::NO_HIT.ilog2(),
            verifier.count,
        );
    }
}

struct Verifier<'a> {
    input: &'a Input<'a>,
    origin: usize,
    block: &'a Block,
    found: &'a mut CandidateList,
    actions: &'a mut [u32; LANES],
    spare: &'a mut [u32; LANES],
    count: usize,
}

impl<'a> Verifier<'a> {
    #[inline(always)]
    fn new(input: &'a Input<'a>, origin: usize, scratch: &'a mut Scratch, count: usize) -> Self {
        let Scratch { block, found, lanes, .. } = scratch;
        // The lanes are idle until the next block.
        let Lanes { sums: actions, ends: spare, .. } = lanes;
        Self { input, origin, block, found, actions, spare, count: BLOCK.min(count) }
    }
}

/// Gives the place of each of the first `count` words that has [`FLAG`].
#[inline(always)]
fn for_each_flagged(
    ops: impl KernelOps,
    words: &mut [u32; LANES],
    count: usize,
    mut give: impl FnMut(usize, &mut u32),
) {
    for (first, chunk) in (0..count).step_by(CHUNK).zip(words.as_chunks_mut::<CHUNK>().0) {
        let mut flagged = ops.lanes_with_bit(chunk, FLAG.ilog2())
            & u64::MAX >> CHUNK.saturating_sub(count - first);
        while flagged != 0 {
            let at = flagged.trailing_zeros() as usize % CHUNK;
            give(first + at, &mut chunk[at]);
            flagged &= flagged - 1;
        }
    }
}

impl Verifier<'_> {
    #[inline(always)]
    fn look_up_actions(&mut self, ops: impl KernelOps) {
        let index = self.input.searcher.index();
        let count = self.count;
        match index.sense_table.has_capitals {
            true => self.place_by_leading_case(ops),
            false => self.actions[..count].copy_from_slice(&self.found.ids[..count]),
        }
        let table = index.sense_table.actions();
        let actions = &mut self.actions[..count];
        match table.len().checked_sub(1) {
            Some(last) => {
                actions.iter().for_each(|&place| ops.fetch_early(table, place as usize));
                actions.iter_mut().for_each(|place| *place = table[last.min(*place as usize)].0)
            }
            None => actions.iter_mut().for_each(|key| *key = KeyAction::of_term(*key).0),
        }
        if index.rules.is_for_domains() {
            let text = &self.input.text[self.origin..];
            let rules = &index.rules;
            for (at, action) in actions.iter_mut().enumerate() {
                let hit = self.block.in_text(self.found.get(at));
                let is_plain = is_plain_domain_start(rules, text, hit.start as usize)
                    & is_plain_domain_end(rules, text, hit.end as usize);
                *action |= KeyAction::UNSURE * u32::from(!is_plain);
            }
        }
        let also_unsure = also_unsure(self.input);
        for (at, action) in actions.iter_mut().enumerate() {
            let unsure = KeyAction::UNSURE * u32::from(*action & also_unsure != 0);
            *action = if self.found.get(at).is_unfinished() { 0 } else { *action | unsure };
        }
    }

    /// Leaves the place of each candidate's action.
    #[inline(always)]
    fn place_by_leading_case(&mut self, ops: impl KernelOps) {
        let index = self.input.searcher.index();
        let text = &self.input.text[self.origin..];
        let count = self.count;
        let block = self.block;
        let starts = &self.found.starts[..count];
        let in_text = |start: u32| block.place_in_text(start) as usize;
        for (word, &start) in self.actions.iter_mut().zip(starts) {
            *word = u16::from_le_bytes(bytes_at(text, in_text(start))).into();
        }
        for word in &mut self.actions[..count] {
            let is_upper = |byte: u32| (byte & 0xFF).wrapping_sub(b'A'.into()) < 26;
            let first = is_upper(*word);
            let second = is_upper(*word >> 8);
            let is_ascii = (*word != 0) & (*word & if first { 0x8080 } else { 0x80 } == 0);
            const { assert!(LeadingCase::Capitalised as u32 == 1 && LeadingCase::Unknown as u32 == 2) };
            *word = if is_ascii { u32::from(first) + u32::from(first & second) } else { FLAG };
        }
        for_each_flagged(ops, self.actions, count, |at, word| {
            *word = leading_case(&index.rules, text, in_text(starts[at])) as u32
        });
        for (word, &key) in self.actions[..count].iter_mut().zip(&self.found.ids) {
            *word = word.wrapping_mul(index.sense_table.keys).wrapping_add(key);
        }
    }

    #[inline(always)]
    fn settle_unsure(&mut self, ops: impl KernelOps) {
        let mut start = Place::new(self.input, self.origin, self.origin);
        for_each_flagged(ops, self.actions, self.count, |at, action| {
            let hit = self.block.in_text(self.found.get(at));
            start = start.on_to(self.origin + hit.start as usize);
            *action = by_senses(start, self.origin + hit.end as usize, hit.id).map_or_else(
                || {
                    self.found.put(at, Candidate::unfinished(self.found.starts[at]));
                    0
                },
                |action| action.0,
            );
        });
    }

    #[inline(always)]
    fn write_ids(&mut self) {
        let CandidateList { starts, ends, ids } = self.found;
        let id_mask = if self.input.searcher.finds_ids { KeyAction::ID } else { 0 };
        for ((id, &action), (&start, &end)) in
            ids.iter_mut().zip(&self.actions[..self.count]).zip(starts.iter().zip(&*ends))
        {
            let is_unfinished = Candidate { start, end, id: 0 }.is_unfinished();
            *id = action & (id_mask | (KeyAction::ID * u32::from(is_unfinished)));
        }
    }

    /// Most exceptions have no other start inside, and have spared their own by their actions.
    #[inline(always)]
    fn apply_exceptions(&mut self, ops: impl KernelOps) {
        let found = &*self.found;
        let actions = &mut *self.actions;
        let count = self.count;
        let next_starts_and_ends = found.starts[1..].iter().zip(&found.ends);
        for ((flag, &action), (next_start, end)) in
            self.spare.iter_mut().zip(&actions[..count]).zip(next_starts_and_ends)
        {
            *flag = FLAG * u32::from((action & KeyAction::IS_EXCEPTION != 0) & (next_start < end));
        }
        for_each_flagged(ops, self.spare, count, |at, _| {
            let end = found.ends[at];
            for later in (at + 1..count).take_while(|&later| found.starts[later] < end) {
                actions[later] = match found.get(later).is_unfinished() {
                    true => actions[later].max(end),
                    false => {
                        actions[later] | (KeyAction::NO_HIT * u32::from(found.ends[later] <= end))
                    }
                };
            }
        });
    }
}

#[inline(never)]
fn leading_case(rules: &Rules, text: &[u8], start: usize) -> LeadingCase {
    let Some(first) = utf8::char_at(text, start).filter(|&c| is_capital(c)) else {
        return LeadingCase::Lower;
    };
    // Otherwise the second character of the text may not be that of the key.
    let starts_unit = |c: char| c.is_ascii() || (is_letter(c) && !rules.folding().joins(c));
    match utf8::char_at(text, start + first.len_utf8()) {
        Some(second)
            if !rules.folding().changes(first) && starts_unit(second) && !is_capital(second) =>
        {
            LeadingCase::Capitalised
        }
        _ => LeadingCase::Unknown,
    }
}

/// The action, if it is sure, for a key that was found from `start` to `end`.
#[inline(never)]
fn by_senses(start: Place<'_>, end: usize, key: u32) -> Option<KeyAction> {
    let senses = start.input.searcher.index().sense_table.senses(key);
    let action = KeyAction::of(senses, |capitals| Some(has_capitals(start, 0, &[], capitals)));
    let is_sure = !action.has(KeyAction::UNSURE | also_unsure(start.input))
        && domain_start_holds(start, end)
        && domain_end_holds(start, end).ok()?;
    is_sure.then_some(action)
}

/// Where every hit is wanted, an action with this flag is not enough.
#[inline(always)]
fn also_unsure(input: &Input<'_>) -> u32 {
    if input.searcher.match_kind == MatchKind::Overlapping { KeyAction::HAS_SHORTER } else { 0 }
}
