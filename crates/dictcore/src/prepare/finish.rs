//! Rewrites the characters that the vectors left: most from a table, and the rest with their clusters.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::characters::{Character, Characters};
use super::clusters::{self, Clusters};
use super::forms::UnitWriter;
use super::scratch::{Expansions, PrepareScratch};
use super::tables::Tables;
use crate::format::bytes_at;
use crate::kernel::block::{BLOCK, Block, CHUNK};
use crate::text::table::Properties;
use crate::text::{Units, sequence, utf8};

/// Deals with the first `count` of the listed lead bytes. `text` is the block's original text.
#[inline(never)]
pub fn finish(
    tables: &Tables,
    text: &[u8],
    count: usize,
    work: &mut PrepareScratch,
    block: &mut Block,
) {
    let PrepareScratch { leads, byte_flags, expansions, clusters, .. } = work;
    let writer = tables.writer();
    let characters = tables.characters();
    let owner = tables.serial_number;
    let mut pass =
        ScalarPass { writer, characters, owner, text, block, byte_flags, expansions, clusters };
    // The end of the last cluster, and the last character that was written alone, with its range.
    let mut done = 0;
    let mut last = Character::default();
    let mut last_range = 0..0;
    for at in leads[..count].iter().map(|&at| usize::from(at) % BLOCK) {
        if at < done {
            continue;
        }
        let (character, len) = characters.at(&writer, text, at);
        let previous = select_unpredictable(at == last_range.end, last, Character::default());
        if character.stands_alone(previous) {
            let bytes = &mut pass.block.bytes[at..];
            let byte_flags = &mut pass.byte_flags[at..];
            let [bytes, byte_flags] =
                [bytes, byte_flags].map(|all| all.first_chunk_mut().expect("it is padded"));
            character.write(len, bytes, byte_flags);
            (last, last_range) = (character, at..at + len);
        } else if character.is_valid() {
            let start = if character.joins() && previous.is_valid() && !previous.is_space() {
                pass.cluster_start(previous, last_range.start, done)
            } else {
                pass.cluster_start(character, at, done)
            };
            done = pass.cluster_end(at + len);
            pass.write_cluster(start..done);
        } else {
            pass.block.bytes[at] = Units::INVALID;
        }
    }
}

struct ScalarPass<'a> {
    writer: UnitWriter<'a>,
    characters: &'a Characters,
    owner: u64,
    text: &'a [u8],
    block: &'a mut Block,
    byte_flags: &'a mut [u8; BLOCK + 2 * CHUNK],
    expansions: &'a mut Expansions,
    clusters: &'a mut Clusters,
}

impl ScalarPass<'_> {
    /// That of the cluster which has `character` at `start`. It is at `floor` or later.
    #[inline(always)]
    fn cluster_start(&self, character: Character, mut start: usize, floor: usize) -> usize {
        let mut joins = character.joins();
        let folding = self.writer.rules.folding();
        while joins && start > floor {
            let before = utf8::char_start(self.text, start - 1);
            match utf8::char_at(self.text, before) {
                Some(c) if folding.reshapes() || !Properties::of(c).is_space() => {
                    (start, joins) = (before, folding.joins(c))
                }
                _ => break,
            }
        }
        start
    }

    /// That of the cluster which has a character that ends at `end`.
    #[inline(always)]
    fn cluster_end(&self, mut end: usize) -> usize {
        while self.text.get(end).is_some_and(|byte| !byte.is_ascii())
            && let (next, len) = self.characters.at(&self.writer, self.text, end)
            && (next.joins() || self.is_linked_emoji(end))
        {
            end += len;
        }
        end
    }

    #[inline(always)]
    fn is_linked_emoji(&self, at: usize) -> bool {
        // The last byte of a joiner.
        self.text[at - 1] == 0x8D
            && utf8::char_at(self.text, at)
                .is_some_and(|c| sequence::is_linked_emoji(self.writer.rules, self.text, at, c))
    }

    #[inline(always)]
    fn write_cluster(&mut self, Range { start, end }: Range<usize>) {
        let len = end - start;
        self.block.has_clusters = true;
        if len > clusters::LONGEST || !self.expansions.has_room() {
            return self.write_slowly(start..end);
        }
        let mask = (1 << (8 * len)) - 1;
        let text = match self.text[start..].first_chunk() {
            Some(&onward) => u128::from_le_bytes(onward) & mask,
            None => self.text[start..end].iter().rfold(0, |all, &byte| all << 8 | u128::from(byte)),
        };
        let Some(cluster) = self.clusters.get(&self.writer, self.owner, text, len) else {
            return self.write_slowly(start..end);
        };
        copy_short(&cluster.bytes, &mut self.block.bytes[start..end]);
        copy_short(&cluster.byte_flags, &mut self.byte_flags[start..end]);
        self.block.filters_apply &= cluster.filters_apply();
        if cluster.expansion.len > 0 {
            self.expansions.push(start, cluster.expansion);
        }
    }

    #[cold]
    fn write_slowly(&mut self, range: Range<usize>) {
        let bytes = &mut self.block.bytes[range.clone()];
        let byte_flags = &mut self.byte_flags[range.clone()];
        let grow = |expansion| self.expansions.push(range.start, expansion);
        self.block.filters_apply &=
            self.writer.write(&self.text[range.clone()], bytes, byte_flags, grow);
    }
}

/// Fills `to`, of 2 to 15 bytes, with copies of a fixed length that overlap.
#[inline(always)]
fn copy_short(from: &[u8; clusters::LONGEST], to: &mut [u8]) {
    #[inline(always)]
    fn both_ends<const N: usize>(from: &[u8], to: &mut [u8]) {
        for at in [0, to.len() - N] {
            to[at..at + N].copy_from_slice(&bytes_at::<N>(from, at));
        }
    }
    match to.len() {
        ..4 => both_ends::<2>(from, to),
        4..8 => both_ends::<4>(from, to),
        _ => both_ends::<8>(from, to),
    }
}
