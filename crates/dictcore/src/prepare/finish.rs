//! Rewrites the characters that the vectors left: most from a table, and the rest with their clusters.

use std::ops::Range;

use super::characters::Characters;
use super::clusters::{self, Clusters};
use super::draft::{Draft, Growths};
use super::forms::Writer;
use super::tables::Tables;
use crate::format::bytes_at;
use crate::kernel::block::{BLOCK, Block, CHUNK};
use crate::text::table::Properties;
use crate::text::{Units, utf8};

/// Deals with the first `count` of the draft's leads. `text` is the block's original text.
#[inline(never)]
pub fn finish(tables: &Tables, text: &[u8], count: usize, draft: &mut Draft, block: &mut Block) {
    let Draft { leads, kinds, growths, clusters, .. } = draft;
    let (writer, characters) = (tables.writer(), tables.characters());
    let owner = tables.serial_number;
    let mut finisher =
        Finisher { writer, characters, owner, text, block, kinds, growths, clusters };
    // The ends of the last cluster and of the last character from the table, and the latter's class.
    let (mut done, mut end, mut combining_class) = (0, 0, 0);
    for at in leads[..count].iter().map(|&at| at as usize % BLOCK) {
        if at < done {
            continue;
        }
        let Some(c) = utf8::char_at(text, at) else {
            finisher.block.bytes[at] = Units::INVALID;
            continue;
        };
        let class_before = if at == end { combining_class } else { 0 };
        end = at + c.len_utf8();
        match characters.get(&writer, c).filter(|ready| ready.highest_before >= class_before) {
            Some(ready) => {
                // Fixed lengths, as a call to `memcpy` would cost more than all the rest.
                for (half, at) in [at, end - 2].into_iter().enumerate() {
                    finisher.block.bytes[at..at + 2].copy_from_slice(&ready.bytes[half]);
                    finisher.kinds[at..at + 2].copy_from_slice(&ready.kinds[half]);
                }
                combining_class = ready.combining_class.into();
            }
            None => {
                let cluster = finisher.cluster_around(c, at..end, done);
                (done, combining_class) = (cluster.end, 0);
                finisher.write_cluster(cluster);
            }
        }
    }
}

struct Finisher<'a> {
    writer: Writer<'a>,
    characters: &'a Characters,
    owner: u64,
    text: &'a [u8],
    block: &'a mut Block,
    kinds: &'a mut [u8; BLOCK + 2 * CHUNK],
    growths: &'a mut Growths,
    clusters: &'a mut Clusters,
}

impl Finisher<'_> {
    #[inline(always)]
    fn joins(&self, c: char) -> bool {
        let ready = self.characters.get(&self.writer, c);
        ready.map_or_else(|| Properties::of(c).joins(), |ready| ready.joins)
    }

    /// The cluster that has `c` at `range`. It starts at `floor` or later.
    #[inline(always)]
    fn cluster_around(&self, mut c: char, range: Range<usize>, floor: usize) -> Range<usize> {
        let Range { mut start, mut end } = range;
        while start > floor && self.joins(c) {
            let previous = utf8::char_start(self.text, start - 1);
            match utf8::char_at(self.text, previous) {
                Some(previous_c) if !Properties::of(previous_c).is_space() => {
                    (start, c) = (previous, previous_c);
                }
                _ => break,
            }
        }
        while let Some(next) = utf8::char_at(self.text, end)
            && !next.is_ascii()
            && self.joins(next)
        {
            end += next.len_utf8();
        }
        start..end
    }

    #[inline(always)]
    fn write_cluster(&mut self, Range { start, end }: Range<usize>) {
        let len = end - start;
        if len > clusters::LONGEST || !self.growths.has_room() {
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
        copy_short(&cluster.kinds, &mut self.kinds[start..end]);
        if cluster.growth.len > 0 {
            self.growths.push(start, cluster.growth);
        }
    }

    #[cold]
    fn write_slowly(&mut self, range: Range<usize>) {
        let (bytes, kinds) = (&mut self.block.bytes[range.clone()], &mut self.kinds[range.clone()]);
        let grow = |growth| self.growths.push(range.start, growth);
        self.block.shows_all &= self.writer.write(&self.text[range.clone()], bytes, kinds, grow);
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
