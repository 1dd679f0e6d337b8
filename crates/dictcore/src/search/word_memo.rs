//! What a thread has worked out about the words that it has met.
//!
//! Most words of a text have been seen before. A word's hash picks one line of the cache, which holds two words
//! with their answers, so a look-up is one miss of the cache at most. A block's words go through three loops:
//!
//! 1. Cut each word out of the text, and hash it.
//! 2. Load each line, take the answer, and pack the words that were not there.
//! 3. Work those out, and keep each in place of the older of its line's two.
//!
//! The first two have no branch that depends on a word, so their loads overlap. The table doubles as it
//! fills, up to 16 MiB, so a short text pays only for a small one.

use bytemuck::{Pod, Zeroable};
use foldhash::HashMap;

use crate::kernel::block::LANES;

/// A longer word is kept in a plain hash map.
const LONGEST: usize = 24;
const FEWEST_LINES: usize = 1 << 6;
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
    lines: Vec<Line>,
    most_lines: usize,
    /// How many words were kept since it last grew, or before.
    kept: usize,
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
    hashes: [u32; LANES],
    misses: [u32; LANES],
}

impl Default for WordMemo {
    fn default() -> Self {
        Self::of_at_most(MOST_LINES)
    }
}

impl WordMemo {
    /// `lines` is a power of two.
    fn of_at_most(lines: usize) -> Self {
        Self {
            lines: vec![Line::zeroed(); FEWEST_LINES.min(lines)],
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
        text: &[u8],
        words: &mut Words,
        count: usize,
        mut work_out: impl FnMut(&[u8]) -> Answer,
    ) {
        let Words { starts, ends, answers, cut, hashes, misses } = words;
        let count = count.min(LANES);
        for at in 0..count {
            cut[at] = cut_out(text, starts[at] as usize, (ends[at] - starts[at]) as usize);
            hashes[at] = hash(cut[at]);
        }
        let mut missed = 0;
        let mask = self.lines.len() - 1;
        for at in 0..count {
            let Line([newer, older]) = &self.lines[hashes[at] as usize & mask];
            let [is_newer, is_older] = [newer, older].map(|slot| are_same(slot.word, cut[at]));
            answers[at] = std::hint::select_unpredictable(is_newer, newer.answer, older.answer);
            misses[missed % LANES] = at as u32;
            missed += usize::from(!(is_newer | is_older) | (cut[at][0] == 0));
        }
        for at in misses[..missed].iter().map(|&at| at as usize) {
            let word = &text[starts[at] as usize..ends[at] as usize];
            answers[at] = match cut[at] {
                [0, ..] => self.long_answer(word, &mut work_out),
                cut => self.short_answer(cut, || work_out(word)),
            };
        }
    }

    #[inline(always)]
    fn short_answer(&mut self, word: Word, work_out: impl FnOnce() -> Answer) -> Answer {
        // It may have come earlier in the same block.
        if let Some(slot) = self.line(word).0.iter().find(|slot| are_same(slot.word, word)) {
            return slot.answer;
        }
        let answer = work_out();
        self.keep(Slot { word, answer });
        self.kept += 1;
        if self.kept > self.lines.len() && self.lines.len() < self.most_lines {
            self.grow();
        }
        answer
    }

    #[inline(always)]
    fn line(&mut self, word: Word) -> &mut Line {
        let mask = self.lines.len() - 1;
        &mut self.lines[hash(word) as usize & mask]
    }

    #[inline(always)]
    fn keep(&mut self, slot: Slot) {
        let line = self.line(slot.word);
        *line = Line([slot, line.0[0]]);
    }

    #[cold]
    fn grow(&mut self) {
        let lines = vec![Line::zeroed(); self.most_lines.min(4 * self.lines.len())];
        for Line([newer, older]) in std::mem::replace(&mut self.lines, lines) {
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

/// The empty word, if it is too long.
#[inline(always)]
fn cut_out(text: &[u8], start: usize, len: usize) -> Word {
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
    let bytes = text[start..].first_chunk().copied().unwrap_or_else(|| padded(&text[start..]));
    let parts: [[u8; 8]; LONGEST / 8] = bytemuck::must_cast::<[u8; LONGEST], _>(bytes);
    let mask = MASKS[len.min(LONGEST + 1)];
    std::array::from_fn(|part| !u64::from_le_bytes(parts[part]) & mask[part])
}

#[cold]
fn padded(few: &[u8]) -> [u8; LONGEST] {
    std::array::from_fn(|at| few.get(at).copied().unwrap_or(0))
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
        memo.answer(&text, &mut words, 1000, |word| {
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
        for lines in [1, 4, 128, MOST_LINES] {
            let memo = &mut WordMemo::of_at_most(lines);
            (0..40).for_each(|seed| _ = ask(memo, seed, LONGEST + 3));
            assert!(memo.lines.len() <= lines);
        }
    }

    #[test]
    fn few_words_are_worked_out_twice() {
        let memo = &mut WordMemo::default();
        let [first, _, third] = [0; 3].map(|seed| ask(memo, seed, 40));
        assert!(first > 500 && third < first / 10, "{first} {third}");
    }

    #[test]
    fn long_words_take_bounded_memory() {
        let memo = &mut WordMemo::default();
        let worked_out: usize = (0..100).map(|seed| ask(memo, seed, 300)).sum();
        assert!(worked_out * 150 > MOST_LONG_BYTES && memo.long.len() < worked_out / 2);
    }
}
