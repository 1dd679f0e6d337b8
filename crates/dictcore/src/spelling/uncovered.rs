//! Finds the words that no hit covers, without splitting those that one does.
//!
//! A block is classified as for a search, with the apostrophe as a word character. That gives runs, each
//! with one word or a few. A run is looked at only if a byte of it is not covered, or a hit begins inside:
//!
//! ```text
//! text       the dog's bnoe
//! runs       ^^^ ^^^^^ ^^^^
//! covered    ^^^ ^^^
//! doubtful          ^^ ^^^^     of which the splitter then clears `dog's`
//! ```

use std::ops::Range;

use memchr::memmem;

use super::cover::Cover;
use crate::Dictionary;
use crate::kernel::block::{BLOCK, Block, CHUNK};
use crate::kernel::scratch::Scratch;
use crate::kernel::{KernelOps, Task};
use crate::prepare::{PrepareScratch, RawBlock, Tables, classify};
use crate::search::{Pooled, exact};
use crate::text::words::{Splitter, Word};
use crate::text::{Class, LineBreaks};

/// `text` starts at `offset` in the stream. Neighbouring characters of a script without spaces are given as one word.
pub fn uncovered_words(
    dictionary: &Dictionary,
    cover: &mut Cover,
    text: &[u8],
    offset: u64,
) -> Vec<Range<usize>> {
    let (splitter, tables) = dictionary.index.splitter();
    let mut words =
        Uncovered { splitter, cover, text, offset, found: Vec::new(), last_is_unspaced: false };
    let mut scratch = Pooled::<Scratch>::take();
    let mut work = Pooled::<PrepareScratch>::take();
    let mut start = 0;
    while start < text.len() {
        // Neither a word nor a URL goes on past white space, so blocks are cut there.
        let rest = &text[start..];
        let len = match rest.get(..BLOCK) {
            _ if splitter.has_spaces_in_words() => rest.len(),
            None => rest.len(),
            Some(block) => match block.iter().rposition(u8::is_ascii_whitespace) {
                Some(last) => last + 1,
                None => rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len()),
            },
        };
        if len > BLOCK || splitter.has_spaces_in_words() {
            words.split(start..start + len);
        } else {
            let raw = RawBlock { onward: rest, len, before: Class::default(), ends_text: true };
            dictionary.kernel.run(Classify {
                tables,
                raw,
                work: &mut work,
                block: &mut scratch.block,
            });
            words.take_block(start, &mut work, &mut scratch.block);
        }
        start += len;
    }
    words.cover.forget_before(offset + text.len() as u64);
    words.found
}

pub fn exact_missing(dictionary: &Dictionary, text: &[u8]) -> Vec<Range<usize>> {
    let splitter = &dictionary.index.splitter().0;
    let cover = &mut Cover::default();
    let hits = exact::find_all(dictionary.searcher().overlapping(true), text);
    hits.into_iter().for_each(|hit| cover.add(hit.start as u64..hit.end as u64));
    let mut words =
        Uncovered { splitter, cover, text, offset: 0, found: Vec::new(), last_is_unspaced: false };
    words.split(0..text.len());
    words.found
}

struct Classify<'a> {
    tables: &'a Tables,
    raw: RawBlock<'a>,
    work: &'a mut PrepareScratch,
    block: &'a mut Block,
}

impl Task for Classify<'_> {
    #[inline(always)]
    fn run(self, ops: impl KernelOps) {
        classify(ops, self.tables, LineBreaks::None, self.raw, self.work, self.block);
    }
}

struct Uncovered<'a> {
    splitter: &'a Splitter,
    cover: &'a mut Cover,
    text: &'a [u8],
    offset: u64,
    found: Vec<Range<usize>>,
    last_is_unspaced: bool,
}

impl Uncovered<'_> {
    fn take_block(&mut self, origin: usize, work: &mut PrepareScratch, block: &mut Block) {
        let may_drop = self.splitter.folds() && block.has_clusters;
        let Block { bytes, starts: unusual, ends: covered, len, .. } = block;
        let text = &self.text[origin..][..*len];
        let in_stream = self.offset + origin as u64;
        // This is free until the next block.
        let doubtful = &mut work.todo;
        self.cover.mark(in_stream..in_stream + *len as u64, covered, doubtful);
        let mut after_word = 0;
        for at in 0..=*len / CHUNK {
            let word = work.word.0[at];
            let firsts = doubtful.0[at];
            doubtful.0[at] = word & (!covered.0[at] | firsts & (word << 1 | after_word));
            after_word = word >> 63;
            // From the first bytes of sure letters to those of anything else.
            unusual.0[at] = match work.is_ascii {
                true => !unusual.0[at],
                false if self.splitter.folds() => !unusual.0[at],
                false => !(unusual.0[at] | work.inner.0[at]) | work.unspaced.0[at],
            };
        }

        // Without their last bytes, which are rewritten if a mark follows.
        let signs = [&b":/"[..], b"www"]
            .into_iter()
            .flat_map(|sign| memmem::find_iter(&bytes[..*len], sign));
        let mut signs = Vec::from_iter(signs);
        signs.sort_unstable_by(|a, b| b.cmp(a));
        let is_inner = |at: usize| !work.is_ascii && work.inner.get(at);
        let mut done = 0;
        let mut url = 0..0;
        while let Some(at) = doubtful.next_from(done, *len, true) {
            while url.end <= at {
                let sign = std::iter::from_fn(|| signs.pop()).find(|&sign| sign >= url.end);
                url = sign.map_or(*len..*len, |sign| token_around(text, sign));
            }
            let run = work.word.run_start(at)..work.word.next_from(at, *len, false).unwrap_or(*len);
            // Only the splitter knows what a URL hides, and what to do where a unit is part word.
            let range = if url.start <= at {
                url.clone()
            } else if is_inner(run.start) || is_inner(run.end) {
                done..token_around(text, at).end
            } else if may_drop && unusual.next_from(run.start, run.end, true).is_some() {
                // What a fold drops depends on the characters around it.
                let token = token_around(text, at);
                done.max(token.start)..token.end
            } else {
                run.clone()
            };
            let in_text = origin + range.start..origin + range.end;
            let is_word = match unusual.next_from(run.start, run.end, true) {
                None => Some(true),
                Some(_) if may_drop => None,
                Some(_) => self.splitter.is_plain_word(&text[run.clone()]),
            };
            match is_word.filter(|_| range == run && at < url.start) {
                Some(true) if !covered.get(at) => {
                    self.add(Word { stem: in_text, is_unspaced: false })
                }
                Some(true) => self.take(Word { stem: in_text, is_unspaced: false }),
                Some(false) => {}
                None => self.split(in_text),
            }
            done = range.end;
        }
    }

    fn split(&mut self, range: Range<usize>) {
        self.splitter.for_each_word(&self.text[range.clone()], |Word { stem, is_unspaced }| {
            self.take(Word { stem: range.start + stem.start..range.start + stem.end, is_unspaced });
        });
    }

    #[inline]
    fn take(&mut self, word: Word) {
        if !self
            .cover
            .holds(self.offset + word.stem.start as u64..self.offset + word.stem.end as u64)
        {
            self.add(word);
        }
    }

    #[inline(always)]
    fn add(&mut self, Word { stem, is_unspaced }: Word) {
        match self.found.last_mut() {
            Some(last) if self.last_is_unspaced && is_unspaced && last.end == stem.start => {
                last.end = stem.end
            }
            _ => self.found.push(stem),
        }
        self.last_is_unspaced = is_unspaced;
    }
}

/// The text between ASCII white space that holds `at`.
fn token_around(text: &[u8], at: usize) -> Range<usize> {
    let start = text[..at].iter().rposition(u8::is_ascii_whitespace).map_or(0, |space| space + 1);
    start..text[at..].iter().position(u8::is_ascii_whitespace).map_or(text.len(), |len| at + len)
}
