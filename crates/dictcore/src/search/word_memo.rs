//! What a thread has worked out about the words that it has met.
//!
//! Most words of a text have been seen before. A word's hash picks one line of the cache, which holds two words
//! with their answers, so a look-up is one miss of the cache at most. A block's words go through three loops:
//!
//! 1. Cut each word out of the text, hash it, and start to fetch its line.
//! 2. Load each line, take the answer, and pack the words that were not there.
//! 3. Work those out, and keep each in place of the older of its line's two. That one moves to the next line if there is room.
//!
//! The first two have no branch that depends on a word, so their loads overlap. The table grows as it
//! fills, up to 16 MiB, so a short text pays only for a small one.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;

use crate::kernel::KernelOps;
use crate::kernel::block::LANES;
use crate::pages::HugeSlice;

/// A longer word is kept in a plain hash map.
const LONGEST: usize = 24;
const FEWEST_LINES: usize = 1 << 7;
const MOST_LINES: usize = 1 << 18;
/// For the long words, each of which takes about this many bytes beside its own.
const MOST_LONG_BYTES: usize = 8 << 20;
const LONG_OVERHEAD: usize = 48;

/// Whatever its user wants to know of a word.
pub type Answer = [u32; 2];

/// A word's bytes, inverted, and then zeros. No word has the byte `FF`, so an empty slot has the empty word.
type Word = [u64; LONGEST / 8];

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Slot {
    word: Word,
    answer: Answer,
}

/// The newer word is first.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct Line([Slot; 2]);

pub struct WordMemo {
    lines: HugeSlice<Line>,
    most_lines: usize,
    /// How many words it has been given.
    kept: usize,
    /// Unless it does, a word's first letter is kept in lower case, if that is ASCII.
    heeds_case: bool,
    long: HashMap<Box<[u8]>, Answer>,
    long_bytes: usize,
}

/// The words of a block, and the room to look them up in.
#[derive(Clone, Copy, Zeroable)]
pub struct Words {
    pub starts: [u32; LANES],
    pub ends: [u32; LANES],
    pub answers: [Answer; LANES],
    cut: [Word; LANES],
    places: [u32; LANES],
    misses: [u32; LANES],
}

impl WordMemo {
    pub fn new(heeds_case: bool) -> Self {
        Self::of_at_most(MOST_LINES, heeds_case)
    }

    /// `lines` is a power of two, and more than 1.
    fn of_at_most(lines: usize, heeds_case: bool) -> Self {
        Self {
            lines: HugeSlice::zeroed(FEWEST_LINES.min(lines)),
            heeds_case,
            most_lines: lines,
            kept: 0,
            long: HashMap::default(),
            long_bytes: 0,
        }
    }

    /// Fills in the answers of the first `count` words of `text`. `work_out` must give the same for the same word.
    #[inline(always)]
    pub fn answer(
        &mut self,
        ops: impl KernelOps,
        text: &[u8],
        words: &mut Words,
        count: usize,
        mut work_out: impl FnMut(&[u8]) -> Answer,
    ) {
        let Words { starts, ends, answers, cut, places, misses } = words;
        let count = count.min(LANES);
        let lines = &*self.lines;
        for at in 0..count {
            let word = cut_out(text, starts[at] as usize..ends[at] as usize, self.heeds_case);
            cut[at] = word;
            places[at] = hash(word) & (lines.len() as u32 - 1);
            ops.fetch_early(lines, places[at] as usize);
        }
        let mut missed = 0;
        for at in 0..count {
            let Line([newer, older]) = &lines[places[at] as usize];
            let [is_newer, is_older] = [newer, older].map(|slot| are_same(slot.word, cut[at]));
            answers[at] = std::hint::select_unpredictable(is_newer, newer, older).answer;
            misses[missed % LANES] = at as u32;
            missed += usize::from(!(is_newer | is_older) | (cut[at][0] == 0));
        }
        for &at in &misses[..missed] {
            ops.fetch_early(lines, places[at as usize] as usize ^ 1);
        }
        // One may have moved, or have come earlier in the same block.
        for at in misses[..missed].iter().map(|&at| at as usize) {
            answers[at] = self.answer_one(
                text,
                starts[at] as usize..ends[at] as usize,
                cut[at],
                &mut work_out,
            );
        }
    }

    #[inline(always)]
    fn answer_one(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        word: Word,
        mut work_out: impl FnMut(&[u8]) -> Answer,
    ) -> Answer {
        if word[0] == 0 {
            return self.long_answer(&text[range], &mut work_out);
        }
        if let Some(slot) = self
            .pair(word)
            .into_iter()
            .flat_map(|line| &line.0)
            .find(|slot| are_same(slot.word, word))
        {
            return slot.answer;
        }
        let answer = work_out(&text[range]);
        self.keep(Slot { word, answer });
        self.kept += 1;
        if 2 * self.kept > 3 * self.lines.len() && self.lines.len() < self.most_lines {
            self.grow();
        }
        answer
    }

    /// A word's own line, and the one that it may have moved to.
    #[inline(always)]
    fn pair(&mut self, word: Word) -> [&mut Line; 2] {
        let place = hash(word) as usize & (self.lines.len() - 1);
        self.lines.get_disjoint_mut([place, place ^ 1]).expect("there are an even number of lines")
    }

    #[inline(always)]
    fn keep(&mut self, slot: Slot) {
        let [own, Line(next)] = self.pair(slot.word);
        let Line([newer, older]) = *own;
        *own = Line([slot, newer]);
        if let Some(room) = next.iter_mut().find(|slot| slot.word[0] == 0) {
            *room = older;
        }
    }

    #[cold]
    fn grow(&mut self) {
        let lines = HugeSlice::zeroed(self.most_lines.min(4 * self.lines.len()));
        for &Line([newer, older]) in &*std::mem::replace(&mut self.lines, lines) {
            [older, newer]
                .into_iter()
                .filter(|slot| slot.word[0] != 0)
                .for_each(|it| self.keep(it));
        }
    }

    #[inline(never)]
    fn long_answer(&mut self, word: &[u8], work_out: &mut dyn FnMut(&[u8]) -> Answer) -> Answer {
        if let Some(&answer) = self.long.get(word) {
            return answer;
        }
        if self.long_bytes > MOST_LONG_BYTES {
            self.long.clear();
            self.long_bytes = 0;
        }
        let answer = work_out(word);
        self.long.insert(word.into(), answer);
        self.long_bytes += word.len() + LONG_OVERHEAD;
        answer
    }
}

/// The empty word, if it is too long or too near the end of the text.
#[inline(always)]
fn cut_out(text: &[u8], range: Range<usize>, heeds_case: bool) -> Word {
    /// By a word's length, and then for any that is too long.
    const MASKS: [Word; LONGEST + 2] = {
        let mut masks = [[0; LONGEST / 8]; LONGEST + 2];
        let mut len = 1;
        while len <= LONGEST {
            masks[len] = masks[len - 1];
            masks[len][(len - 1) / 8] |= 0xFF << ((len - 1) % 8 * 8);
            len += 1;
        }
        masks
    };
    let Some(bytes) = text.get(range.start..).and_then(<[u8]>::first_chunk::<LONGEST>) else {
        return [0; LONGEST / 8];
    };
    let mask = &MASKS[(range.end - range.start).min(LONGEST + 1)];
    let part = |part: usize| !u64::from_le_bytes(bytes.as_chunks().0[part]) & mask[part];
    let to_lower = u64::from(bytes[0].is_ascii_uppercase() & !heeds_case) << 5;
    [part(0) & !to_lower, part(1), part(2)]
}

#[inline(always)]
fn are_same(a: Word, b: Word) -> bool {
    (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) == 0
}

#[inline(always)]
fn hash([a, b, c]: Word) -> u32 {
    let rest = b ^ c.rotate_left(29) ^ 0xC2B2_AE3D_27D4_EB4F;
    let product = u128::from(a ^ 0x9E37_79B9_7F4A_7C15) * u128::from(rest);
    let folded = product as u64 ^ (product >> 64) as u64;
    (folded ^ folded >> 32) as u32
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::portable::Portable;

    /// Words of few letters, so that many differ in one byte or only in length. Gives how many were worked out.
    fn ask(memo: &mut WordMemo, seed: u64, longest: usize) -> usize {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = Vec::from_iter((0..4000).map(|_| *random.choice(b"aaaaaaab\0\xFE").unwrap()));
        let mut words = bytemuck::zeroed_box::<Words>();
        for at in 0..1000 {
            words.starts[at] = random.u32(..=text.len() as u32);
            words.ends[at] = (words.starts[at] + random.u32(..=longest as u32)).min(4000);
        }
        let answer_of = |word: &[u8]| [crc32fast::hash(word), word.len() as u32];
        let mut worked_out = 0;
        memo.answer(Portable, &text, &mut words, 1000, |word| {
            worked_out += 1;
            answer_of(word)
        });
        for at in 0..1000 {
            let word = &text[words.starts[at] as usize..words.ends[at] as usize];
            assert_eq!(words.answers[at], answer_of(word), "{word:?}");
        }
        worked_out
    }

    #[test]
    fn answers_are_right_however_words_collide_and_displace_each_other() {
        for lines in [2, 4, 256, MOST_LINES] {
            let memo = &mut WordMemo::of_at_most(lines, true);
            (0..40).for_each(|seed| _ = ask(memo, seed, LONGEST + 3));
            assert!(memo.lines.len() <= lines);
        }
    }

    #[test]
    fn few_words_are_worked_out_twice() {
        let memo = &mut WordMemo::new(true);
        let [first, _, third] = [0; 3].map(|seed| ask(memo, seed, 40));
        assert!(first > 500 && third < first / 10, "{first} {third}");
    }

    #[test]
    fn long_words_take_bounded_memory() {
        let memo = &mut WordMemo::new(true);
        let worked_out: usize = (0..100).map(|seed| ask(memo, seed, 300)).sum();
        assert!(worked_out * 150 > MOST_LONG_BYTES && memo.long.len() < worked_out / 2);
    }
}
