//! Lists a block's words, and merges their inflected hits with the walk's candidates.

use super::answers::{GOES_ON, Judge, StemMemo, StemMemos};
use super::phrases::PhraseWalker;
use super::scratch::InflectedScratch;
use crate::Fold;
use crate::index::{KeyAction, Stems};
use crate::kernel::block::{BLOCK, CHUNK, Candidate};
use crate::kernel::scratch::Scratch;
use crate::kernel::{KernelOps, Task};
use crate::prepare::{PrepareScratch, RawBlock, hyphenations, word_bounds};
use crate::search::exact::boundary::{is_plain_domain_end, is_plain_domain_start};
use crate::search::{Input, MatchKind, Pooled};

/// `scratch.found` has `count` candidates, with a [`KeyAction`] in place of each id. They are left with
/// their places in the text, and the block as if it were not compacted. Without a language it does nothing.
#[inline(always)]
pub fn add_inflections(
    input: &Input<'_>,
    raw: RawBlock<'_>,
    work: &PrepareScratch,
    scratch: &mut Scratch,
    count: &mut usize,
) {
    if let Some(stems) = input.searcher.index().stems() {
        let kernel = input.searcher.dictionary.kernel;
        kernel.run(Inflections { input, stems, raw, work, scratch, count });
    }
}

struct Inflections<'a> {
    input: &'a Input<'a>,
    stems: Stems<'a>,
    raw: RawBlock<'a>,
    work: &'a PrepareScratch,
    scratch: &'a mut Scratch,
    count: &'a mut usize,
}

impl Task for Inflections<'_> {
    #[inline(always)]
    fn run(mut self, ops: impl KernelOps) {
        let own = &mut *Pooled::<InflectedScratch>::take();
        let memos = &mut Pooled::<StemMemos>::take();
        let memo = memos.of(self.input.searcher);
        let rules = &self.input.searcher.index().rules;
        let bounds = [&mut own.word_starts, &mut own.sign_starts, &mut own.ends];
        word_bounds(rules, self.raw, self.work, bounds);
        self.take_candidates(own);
        let words = self.list_words(own);
        memo.answer(ops, self.judge(), self.raw.onward, &mut own.words, words);
        self.doubt_ends(own, words);
        if self.stems.table.has_gaps() {
            memo.stems.fetch_early(ops, &own.words.answers[..words]);
        }
        let added = self.gather(own, words, memo);
        if added > 0 {
            *self.count = self.merge(own, added);
        }
    }
}

impl<'a> Inflections<'a> {
    #[inline(always)]
    fn judge(&self) -> Judge<'a> {
        Judge { searcher: self.input.searcher, stems: self.stems }
    }

    #[inline(always)]
    fn wants_all(&self) -> bool {
        self.input.searcher.match_kind == MatchKind::Overlapping
    }

    /// Notes where the candidates start, and drops the words that they settle.
    #[inline(always)]
    fn take_candidates(&mut self, own: &mut InflectedScratch) {
        let index = self.input.searcher.index();
        let wants_all = self.wants_all();
        let Scratch { block, found, .. } = self.scratch;
        let count = BLOCK.min(*self.count);
        if block.is_compacted {
            (0..count).for_each(|at| found.put(at, block.in_text(found.get(at))));
            block.is_compacted = false;
        }
        let may_hide_words = wants_all && index.may_straddle();
        for at in (0..count).take_while(|_| may_hide_words) {
            let Candidate { start, end, .. } = found.get(at);
            let end = (end as usize).min(self.raw.len);
            if own.ends.next_from(start as usize + 1, end, true).is_some() {
                found.put(at, Candidate::unfinished(start));
            }
        }
        own.taken.set_only(&found.starts[..count], self.raw.len);
        if self.stems.table.has_gaps() {
            return;
        }
        let chunks = own.word_starts.0[..=self.raw.len / CHUNK].iter_mut().zip(&own.taken.0);
        chunks.for_each(|(starts, taken)| *starts &= !taken);
        for at in (0..count).take_while(|_| index.needs_verifying) {
            let start = found.starts[at] as usize % BLOCK;
            let is_open = is_nothing(found.ids[at]) & self.work.word.get(start);
            own.word_starts.0[start / CHUNK] |= u64::from(is_open) << (start % CHUNK);
        }
    }

    /// Says how many there are. One that the block cuts short is cut where the block ends.
    #[inline(always)]
    fn list_words(&self, own: &mut InflectedScratch) -> usize {
        let len = self.raw.len;
        let has_sign_starts = self.stems.has_gap_after(self.stems.trie.root);
        if has_sign_starts {
            self.add_sign_starts(own);
        }
        let count = own.word_starts.list(len, &mut own.words.starts);
        for (end, &start) in own.words.ends.iter_mut().zip(&own.words.starts[..count]) {
            let after = start as usize + 1;
            *end = match own.ends.bits_from(after) {
                0 => own.ends.next_from(after, len, true).unwrap_or(len) as u32,
                bits => after as u32 + bits.trailing_zeros(),
            };
        }
        let words = own.words.ends.iter_mut().zip(&own.words.starts[..count]);
        for (end, &start) in words.take_while(|_| has_sign_starts) {
            *end = if own.sign_starts.get(start as usize) { start } else { *end };
        }
        count
    }

    /// For terms such as `#tag`. Each start at a sign that one may begin with counts as an empty word.
    #[inline(always)]
    fn add_sign_starts(&self, own: &mut InflectedScratch) {
        let rules = &self.input.searcher.index().rules;
        let trie = &self.stems.trie;
        let is_first = |byte: u8| trie.child(trie.root, byte).is_some();
        // A mark can make any other character of one in ASCII.
        let takes_any =
            self.stems.table.facts.gaps.iter().any(|&it| !it.is_ascii() && is_first(it));
        let may_start: [bool; 256] = std::array::from_fn(|byte| {
            let byte = byte as u8;
            !byte.is_ascii() || takes_any || is_first(rules.compared(byte.into()) as u8)
        });
        let chunks = self.raw.onward[..self.raw.len].chunks(CHUNK);
        for ((chunk, words), signs) in chunks.zip(&mut own.word_starts.0).zip(&own.sign_starts.0) {
            let mut left = *signs;
            while left != 0 {
                let at = left.trailing_zeros();
                *words |= u64::from(may_start[usize::from(chunk[at as usize])]) << at;
                left &= left - 1;
            }
        }
    }

    /// A word may go on in the next block, or in the next line.
    #[inline(always)]
    fn doubt_ends(&self, own: &mut InflectedScratch, count: usize) {
        let searcher = self.input.searcher;
        let rules = &searcher.index().rules;
        let mut doubt = |end: usize| {
            let ends = &own.words.ends[..count];
            let first = ends.partition_point(|&own| (own as usize) < end);
            let same = ends[first..].iter().take_while(|&&own| own as usize == end).count();
            own.words.answers[first..first + same].fill([KeyAction::UNSURE, 0]);
        };
        if !own.ends.get(self.raw.len) {
            doubt(self.raw.len);
        }
        if rules.folding().has(Fold::Punctuation) {
            hyphenations::dashes(rules, searcher.line_breaks, self.raw, self.work).for_each(doubt);
        }
    }

    /// Packs the candidates that the words give, and says how many they are.
    #[inline(always)]
    fn gather(&self, own: &mut InflectedScratch, count: usize, memo: &mut StemMemo) -> usize {
        let InflectedScratch { words, added, ends, .. } = own;
        let text = self.raw.onward;
        let mut kept = 0;
        for at in 0..count.min(BLOCK) {
            let [action, stem] = words.answers[at];
            added
                .put(kept % BLOCK, Candidate { start: at as u32, end: words.ends[at], id: action });
            kept += usize::from((action != KeyAction::NO_HIT) | (stem & GOES_ON != 0));
        }
        let StemMemo { stems, scratch, .. } = memo;
        let judge = self.judge();
        let len = self.raw.len;
        let mut walker = PhraseWalker { judge, text, len, ends, words, count, stems, scratch };
        let rules = &self.input.searcher.index().rules;
        let mut count = 0;
        for place in 0..kept {
            let Candidate { start: at, end, id } = added.get(place);
            let start = words.starts[at as usize];
            let (end, id) = match words.answers[at as usize][1] & GOES_ON {
                0 => (end, id),
                _ => walker.longest_from(at as usize).unwrap_or((end, KeyAction::UNSURE)),
            };
            let is_sure = id & KeyAction::UNSURE == 0
                && (!rules.is_for_domains()
                    || is_plain_domain_start(rules, text, start as usize)
                        & is_plain_domain_end(rules, text, end as usize));
            let candidate = Candidate { start, end, id };
            added
                .put(count % BLOCK, if is_sure { candidate } else { Candidate::unfinished(start) });
            count += usize::from(id != KeyAction::NO_HIT);
        }
        count
    }

    /// Says how many candidates there then are. A start's rank among the walk's says where to cut their list.
    #[inline(always)]
    fn merge(&mut self, own: &InflectedScratch, added: usize) -> usize {
        let wants_all = self.wants_all();
        let Scratch { found, candidates: walked, .. } = self.scratch;
        walked.copy_from(found, *self.count);
        let mut ranks = [0_u16; BLOCK / CHUNK + 2];
        for chunk in 0..=self.raw.len.min(BLOCK) / CHUNK {
            ranks[chunk + 1] = ranks[chunk] + own.taken.0[chunk].count_ones() as u16;
        }
        let mut copied = 0;
        let mut total = 0;
        for mut inflected in (0..added).map(|at| own.added.get(at)) {
            let start = inflected.start as usize % BLOCK;
            let bits = own.taken.0[start / CHUNK];
            let earlier = (bits & ((1 << (start % CHUNK)) - 1)).count_ones();
            let rank = usize::from(ranks[start / CHUNK]) + earlier as usize;
            total = found.append_few(total, walked, copied..rank);
            copied = rank;
            if own.taken.get(start) {
                inflected = either(walked.get(rank), inflected, wants_all);
                copied += 1;
            }
            found.put(total, inflected);
            total += 1;
        }
        found.append(total, walked, copied..*self.count)
    }
}

/// Whether an action is of no hit, and of no exception.
#[inline(always)]
fn is_nothing(action: u32) -> bool {
    action & (KeyAction::NO_HIT | KeyAction::IS_EXCEPTION) == KeyAction::NO_HIT
}

/// One candidate for two with the same start.
#[inline(always)]
fn either(walked: Candidate, inflected: Candidate, wants_all: bool) -> Candidate {
    let has_exception = (walked.id | inflected.id) & KeyAction::IS_EXCEPTION != 0;
    match () {
        () if walked.is_unfinished() => walked,
        () if inflected.is_unfinished() || is_nothing(walked.id) => inflected,
        () if walked.end == inflected.end => walked,
        () if has_exception || wants_all => Candidate::unfinished(walked.start),
        () if walked.end > inflected.end => walked,
        () => inflected,
    }
}
