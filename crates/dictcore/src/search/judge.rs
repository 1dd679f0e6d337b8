//! Between the walk and resolving, where a key that is found need not be a hit: from keys to terms.
//!
//! The batch walk gives the longest key at each start. Mostly that key's [`Verdict`] settles it. If not, its senses
//! are held to the text, and if a shorter key may matter the start is left to the exact walker. With smart case, the
//! terms `US` and `bank`, and the exception `river bank`:
//!
//! ```text
//! text        us     US      river bank    bank
//! verdicts    no hit unsure  spares ^hit   hit
//! senses             hit
//! exceptions                        no hit
//! ```
//!
//! Each step is a short loop over all candidates, without a branch, and then a look at the few that it flagged.

use super::exact::{Place, domain, has_capitals};
use super::{Choice, Scan};
use crate::format::bytes_at;
use crate::index::{Opening, Verdict};
use crate::kernel::block::{BLOCK, Block, CHUNK, Candidate, Found, LANES};
use crate::kernel::scratch::Scratch;
use crate::kernel::{Steps, Task};
use crate::text::{Rules, is_capital, is_letter, utf8};

/// Flags a candidate for a closer look, in any list of words.
const FLAG: u32 = Verdict::UNSURE;

/// Leaves in `scratch.found` the candidates that are hits, with their terms' ids, and their number in `count`.
/// An unfinished one has in place of an id the furthest end, in the block, of an exception that it starts under.
pub struct Judge<'a> {
    pub scan: &'a Scan<'a>,
    /// Where the block starts in the text.
    pub origin: usize,
    pub scratch: &'a mut Scratch,
    pub count: &'a mut usize,
}

impl Task for Judge<'_> {
    #[inline(always)]
    fn run(self, steps: impl Steps) {
        let Self { scan, origin, scratch: Scratch { block, found, lanes, .. }, count } = self;
        // The lanes are idle until the next block.
        let (verdicts, spare) = (&mut lanes.sums, &mut lanes.ends);
        let mut court =
            Court { scan, origin, block, found, verdicts, spare, count: BLOCK.min(*count) };
        court.look_up_verdicts(steps);
        court.settle_unsure(steps);
        if scan.searcher.index().meanings.has_exceptions {
            court.apply_exceptions(steps);
        }
        court.write_ids();
        *count =
            steps.drop_flagged(court.found, court.verdicts, Verdict::NO_HIT.ilog2(), court.count);
    }
}

struct Court<'a> {
    scan: &'a Scan<'a>,
    origin: usize,
    block: &'a Block,
    found: &'a mut Found,
    verdicts: &'a mut [u32; LANES],
    spare: &'a mut [u32; LANES],
    count: usize,
}

/// Gives the place of each of the first `count` words that has [`FLAG`].
#[inline(always)]
fn for_each_flagged(
    steps: impl Steps,
    words: &mut [u32; LANES],
    count: usize,
    mut give: impl FnMut(usize, &mut u32),
) {
    for (first, chunk) in (0..count).step_by(CHUNK).zip(words.as_chunks_mut::<CHUNK>().0) {
        let mut flagged = steps.lanes_with_bit(chunk, FLAG.ilog2())
            & u64::MAX >> CHUNK.saturating_sub(count - first);
        while flagged != 0 {
            let at = flagged.trailing_zeros() as usize % CHUNK;
            give(first + at, &mut chunk[at]);
            flagged &= flagged - 1;
        }
    }
}

impl Court<'_> {
    #[inline(always)]
    fn look_up_verdicts(&mut self, steps: impl Steps) {
        let (index, count) = (self.scan.searcher.index(), self.count);
        match index.meanings.has_capitals {
            true => self.place_by_openings(steps),
            false => self.verdicts[..count].copy_from_slice(&self.found.ids[..count]),
        }
        let (table, verdicts) = (index.meanings.verdicts(), &mut self.verdicts[..count]);
        match table.len().checked_sub(1) {
            Some(last) => {
                verdicts.iter_mut().for_each(|place| *place = table[last.min(*place as usize)].0)
            }
            None => verdicts.iter_mut().for_each(|key| *key = Verdict::of_term(*key).0),
        }
        if index.rules.is_for_domains() {
            let (text, rules) = (&self.scan.text[self.origin..], &index.rules);
            for (at, verdict) in verdicts.iter_mut().enumerate() {
                let hit = self.block.in_text(self.found.get(at));
                let is_plain = domain::is_plain_start(rules, text, hit.start as usize)
                    & domain::is_plain_end(rules, text, hit.end as usize);
                *verdict |= Verdict::UNSURE * u32::from(!is_plain);
            }
        }
        let also_unsure = also_unsure(self.scan);
        for (at, verdict) in verdicts.iter_mut().enumerate() {
            let unsure = Verdict::UNSURE * u32::from(*verdict & also_unsure != 0);
            *verdict = if self.found.get(at).is_unfinished() { 0 } else { *verdict | unsure };
        }
    }

    /// Leaves the place of each candidate's verdict.
    #[inline(always)]
    fn place_by_openings(&mut self, steps: impl Steps) {
        let (index, text, count) =
            (self.scan.searcher.index(), &self.scan.text[self.origin..], self.count);
        let (block, starts) = (self.block, &self.found.starts[..count]);
        let in_text = |start: u32| block.place_in_text(start) as usize;
        for (word, &start) in self.verdicts.iter_mut().zip(starts) {
            *word = u16::from_le_bytes(bytes_at(text, in_text(start))).into();
        }
        for word in &mut self.verdicts[..count] {
            let is_upper = |byte: u32| (byte & 0xFF).wrapping_sub(b'A'.into()) < 26;
            let (first, second) = (is_upper(*word), is_upper(*word >> 8));
            let is_ascii = (*word != 0) & (*word & if first { 0x8080 } else { 0x80 } == 0);
            const { assert!(Opening::Capitalised as u32 == 1 && Opening::Unknown as u32 == 2) };
            *word = if is_ascii { u32::from(first) + u32::from(first & second) } else { FLAG };
        }
        for_each_flagged(steps, self.verdicts, count, |at, word| {
            *word = opening(&index.rules, text, in_text(starts[at])) as u32
        });
        for (word, &key) in self.verdicts[..count].iter_mut().zip(&self.found.ids) {
            *word = word.wrapping_mul(index.meanings.keys).wrapping_add(key);
        }
    }

    #[inline(always)]
    fn settle_unsure(&mut self, steps: impl Steps) {
        let mut start = Place::new(self.scan, self.origin, self.origin);
        for_each_flagged(steps, self.verdicts, self.count, |at, verdict| {
            let hit = self.block.in_text(self.found.get(at));
            start = start.on_to(self.origin + hit.start as usize);
            *verdict = by_senses(start, self.origin + hit.end as usize, hit.id).map_or_else(
                || {
                    self.found.put(at, Candidate::unfinished(self.found.starts[at]));
                    0
                },
                |verdict| verdict.0,
            );
        });
    }

    #[inline(always)]
    fn write_ids(&mut self) {
        let Found { starts, ends, ids } = self.found;
        let id_mask = if self.scan.searcher.finds_ids { Verdict::ID } else { 0 };
        for ((id, &verdict), (&start, &end)) in
            ids.iter_mut().zip(&self.verdicts[..self.count]).zip(starts.iter().zip(&*ends))
        {
            let is_unfinished = Candidate { start, end, id: 0 }.is_unfinished();
            *id = verdict & (id_mask | (Verdict::ID * u32::from(is_unfinished)));
        }
    }

    /// Most exceptions have no other start inside, and have spared their own by their verdicts.
    #[inline(always)]
    fn apply_exceptions(&mut self, steps: impl Steps) {
        let (found, verdicts, count) = (&*self.found, &mut *self.verdicts, self.count);
        let next_starts_and_ends = found.starts[1..].iter().zip(&found.ends);
        for ((flag, &verdict), (next_start, end)) in
            self.spare.iter_mut().zip(&verdicts[..count]).zip(next_starts_and_ends)
        {
            *flag = FLAG * u32::from((verdict & Verdict::SPARES != 0) & (next_start < end));
        }
        for_each_flagged(steps, self.spare, count, |at, _| {
            let end = found.ends[at];
            for later in (at + 1..count).take_while(|&later| found.starts[later] < end) {
                verdicts[later] = match found.get(later).is_unfinished() {
                    true => verdicts[later].max(end),
                    false => {
                        verdicts[later] | (Verdict::NO_HIT * u32::from(found.ends[later] <= end))
                    }
                };
            }
        });
    }
}

#[inline(never)]
fn opening(rules: &Rules, text: &[u8], start: usize) -> Opening {
    let Some(first) = utf8::char_at(text, start).filter(|&c| is_capital(c)) else {
        return Opening::Small;
    };
    // Otherwise the second character of the text may not be that of the key.
    let starts_unit = |c: char| c.is_ascii() || (is_letter(c) && !rules.folding().joins(c));
    match utf8::char_at(text, start + first.len_utf8()) {
        Some(second)
            if !rules.folding().changes(first) && starts_unit(second) && !is_capital(second) =>
        {
            Opening::Capitalised
        }
        _ => Opening::Unknown,
    }
}

/// The sure verdict on a key that was found from `start` to `end`. `None` if its own senses do not give one.
#[inline(never)]
fn by_senses(start: Place<'_>, end: usize, key: u32) -> Option<Verdict> {
    let senses = start.scan.searcher.index().meanings.senses(key);
    let verdict = Verdict::of(senses, |capitals| Some(has_capitals(start, 0, &[], capitals)));
    let is_sure = !verdict.has(Verdict::UNSURE | also_unsure(start.scan))
        && domain::start_holds(start, end)
        && domain::end_holds(start, end).ok()?;
    is_sure.then_some(verdict)
}

/// Where every hit is wanted, a verdict with this flag is not enough.
#[inline(always)]
fn also_unsure(scan: &Scan<'_>) -> u32 {
    if scan.searcher.choice == Choice::Overlapping { Verdict::HAS_SHORTER } else { 0 }
}
