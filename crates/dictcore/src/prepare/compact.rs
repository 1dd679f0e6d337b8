//! Closes the gaps that dropped bytes leave, and makes room for expansions.

use super::scratch::{PrepareScratch, low_bits};
use crate::kernel::KernelOps;
use crate::kernel::block::{Block, CHUNK, ROOM};

/// Chunks whose bitmaps are squeezed together, which the compiler does with vectors.
const AT_ONCE: usize = 4;

#[inline(always)]
pub fn compact(ops: impl KernelOps, work: &mut PrepareScratch, block: &mut Block) {
    let last = block.len / CHUNK;
    // The byte after the block goes with it.
    work.dropped.0[last] |= !(low_bits(block.len) << 1 | 1);
    let starts = &mut work.todo.0;
    let ends = &mut work.breaks.0;
    for group in 0..=last / AT_ONCE {
        let [dropped, old_starts, old_ends] =
            [&work.dropped, &block.starts, &block.ends].map(|all| all.0.as_chunks().0[group]);
        [starts.as_chunks_mut().0[group], ends.as_chunks_mut().0[group]] =
            squeeze(ops, dropped, [old_starts, old_ends]);
    }

    // The bytes are moved from front to back, so those that are yet to move must first make room.
    let mut expansions = &work.expansions.all[..work.expansions.len];
    let grown: usize = expansions.iter().map(|expansion| usize::from(expansion.len)).sum();
    if grown > 0 {
        block.bytes.copy_within(..(last + 1) * CHUNK, grown + CHUNK);
    }
    let from = if grown > 0 { grown + CHUNK } else { 0 };

    let mut out = Compacted { block, len: 0, open: [0; 2] };
    for at in 0..=last {
        let origin = at * CHUNK;
        let mut keep = !work.dropped.0[at];
        let mut bits = [starts[at], ends[at]];
        let chunk = *out.block.bytes[from + origin..].first_chunk().expect("the block is padded");
        while let [expansion, later @ ..] = expansions
            && usize::from(expansion.before) < origin + CHUNK
        {
            let front = keep & low_bits(expansion.before.into());
            let count = front.count_ones() as usize;
            out.push(ops, &chunk, origin, front, bits.map(|bits| bits & low_bits(count)));
            out.push_inner(&expansion.bytes[..expansion.len.into()]);
            (keep, bits, expansions) = (keep ^ front, bits.map(|bits| bits >> count), later);
        }
        out.push(ops, &chunk, origin, keep, bits);
    }
    let len = out.len;
    let [starts, ends] = out.open;
    (block.starts.0[len / CHUNK], block.ends.0[len / CHUNK], block.len) = (starts, ends, len - 1);
}

/// The block as far as it has been written.
struct Compacted<'a> {
    block: &'a mut Block,
    len: usize,
    /// The starts and the ends of the chunk that is not yet full.
    open: [u64; 2],
}

impl Compacted<'_> {
    /// `bits` are the starts and the ends of the bytes in `keep` alone.
    #[inline(always)]
    fn push(
        &mut self,
        ops: impl KernelOps,
        chunk: &[u8; CHUNK],
        origin: usize,
        keep: u64,
        bits: [u64; 2],
    ) {
        let at = self.len % ROOM;
        let bytes = self.block.bytes[at..].first_chunk_mut().expect("the block is padded");
        let origins = self.block.origins[at..].first_chunk_mut().expect("the block is padded");
        if keep == u64::MAX {
            bytes[..CHUNK].copy_from_slice(chunk);
            (origin as u16..).zip(&mut origins[..CHUNK]).for_each(|(origin, to)| *to = origin);
        } else {
            ops.keep_bytes(chunk, keep, origin as u16, bytes, origins);
        }
        self.push_bits(bits, keep.count_ones() as usize);
    }

    /// No hit starts or ends before these, so their origins need only keep the order.
    fn push_inner(&mut self, bytes: &[u8]) {
        let origin = self.block.origins[self.len.saturating_sub(1)];
        self.block.origins[self.len..][..bytes.len()].fill(origin);
        self.block.bytes[self.len..][..bytes.len()].copy_from_slice(bytes);
        self.push_bits([0; 2], bytes.len());
    }

    #[inline(always)]
    fn push_bits(&mut self, bits: [u64; 2], count: usize) {
        let chunk = self.len % ROOM / CHUNK;
        let used = self.len % CHUNK;
        for (which, bitmap) in
            [&mut self.block.starts, &mut self.block.ends].into_iter().enumerate()
        {
            let joined = self.open[which] | bits[which] << used;
            bitmap.0[chunk] = joined;
            let spilt = bits[which] >> 1 >> (CHUNK - 1 - used);
            self.open[which] =
                std::hint::select_unpredictable(used + count >= CHUNK, spilt, joined);
        }
        self.len += count;
    }
}

/// Takes the dropped bits out of each word. A bit must move down by the number of dropped bits below it.
/// In round `r`, those bits move by `2^r` for which that number has bit `r` set.
#[inline(always)]
fn squeeze(
    ops: impl KernelOps,
    dropped: [u64; AT_ONCE],
    mut bitmaps: [[u64; AT_ONCE]; 2],
) -> [[u64; AT_ONCE]; 2] {
    if dropped == [0; AT_ONCE] {
        return bitmaps;
    }
    for at in 0..AT_ONCE {
        if let Some(starts) = ops.keep_bits(bitmaps[0][at], !dropped[at])
            && let Some(ends) = ops.keep_bits(bitmaps[1][at], !dropped[at])
        {
            [bitmaps[0][at], bitmaps[1][at]] = [starts, ends];
            continue;
        }
        let mut words = [bitmaps[0][at] & !dropped[at], bitmaps[1][at] & !dropped[at]];
        // Every `2^r`th of the dropped bits.
        let mut counted = dropped[at] << 1;
        for round in 0..6 {
            let mut is_odd = counted;
            for doubling in 0..6 {
                is_odd ^= is_odd << (1 << doubling);
            }
            for word in &mut words {
                *word = *word & !is_odd | (*word & is_odd) >> (1 << round);
            }
            counted &= !is_odd;
        }
        [bitmaps[0][at], bitmaps[1][at]] = words;
    }
    bitmaps
}
