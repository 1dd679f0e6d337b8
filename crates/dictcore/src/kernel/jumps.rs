//! A table that takes a lane up to three bytes down the trie in one load.
//!
//! Every lane takes the first steps and few take the later ones, so this spares most of a walk's loads. Each
//! of the three bytes has a range, in which most of the list's terms have theirs. A jump never passes a
//! place where an end holds, so it passes no hit. With the ranges `a` to `z`:
//!
//! ```text
//! text       teapot    to be    a cup    b52      the last has a byte outside its range
//! jump       tea       to       a        b
//! ```

use std::hint::select_unpredictable;

use super::plan::WalkPlan;
use crate::format::alphabet::Alphabet;
use crate::format::node::{CHILDLESS_BASE, ROW};
use crate::format::senses::{INNER_LITERAL, LEADING_LITERAL};
use crate::format::trie::{Node, TAIL_END, Trie};

/// The table has at most this many jumps of several bytes, and this many for each slot of the array.
const MOST_JUMPS: usize = 1 << 16;
const JUMPS_PER_SLOT: usize = 2;
/// So that a byte's place in its range leaves the top bit clear.
const WIDEST_RANGE: usize = 127;
/// A byte at the edge of a range is left out if less than one term in this many has it there.
const RARE: u64 = 2000;

/// Where a jump lands.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(8))]
pub struct JumpTarget {
    /// 0 if no term starts so. The top bit says whether a term ends here.
    pub link: u32,
    pub sum: u32,
}

impl JumpTarget {
    pub const END_BIT: u32 = 31;
    pub const LINK_MASK: u32 = (1 << Self::END_BIT) - 1;

    fn at(trie: &Trie<'_>, node: Node) -> Self {
        let is_spent = trie.tail(node.link).is_some_and(|tail| tail.first() == Some(&TAIL_END));
        let link = if is_spent { CHILDLESS_BASE } else { node.link & Self::LINK_MASK };
        Self { link: link | u32::from(node.ends_term) << Self::END_BIT, sum: node.sum }
    }
}

pub struct Jumps {
    /// First those of one byte, by that byte.
    pub targets: Box<[JumpTarget]>,
    /// A byte each: the start of each range, and what brings the places past its end to `0x80`.
    pub lowest: u32,
    pub margins: u32,
    /// What a place in the first range and one in the second are worth in `targets`.
    pub strides: [u32; 2],
    /// Bit 0 if a key has one byte, and bit 1 if one has two.
    pub short_keys: u32,
}

impl Jumps {
    pub const TOP_BITS: u32 = 0x0080_8080;

    pub fn new(trie: &Trie<'_>, alphabet: &Alphabet) -> Self {
        let most = MOST_JUMPS.min(JUMPS_PER_SLOT * trie.slots as usize);
        let mut terms = [[0; ROW]; 3];
        let mut short_keys = 0;
        for_each_short_path(trie, alphabet, &mut |path, node, under| {
            short_keys |= u32::from(node.ends_term) << (path.len() - 1) & 3;
            terms[path.len() - 1][usize::from(path[path.len() - 1])] += u64::from(under);
        });
        let ranges = ranges(&terms, most);
        let by_place = |byte: fn(&Range) -> usize| {
            ranges.iter().rfold(0, |all, range| all << 8 | byte(range) as u32)
        };
        let row = ranges[2].len() + 1;
        let mut jumps = Self {
            targets: bytemuck::zeroed_slice_box(ROW + table_len(&ranges)),
            lowest: by_place(|range| range.start),
            margins: by_place(|range| 0x80 - range.len()),
            strides: [(ranges[1].len() * row) as u32, row as u32],
            short_keys,
        };
        for_each_short_path(trie, alphabet, &mut |path, node, _| {
            let text = path.iter().rfold(0, |all, &byte| all << 8 | u32::from(byte));
            let (place, len) = jumps.find(text, 1 << (path.len() - 1));
            if len as usize == path.len() {
                jumps.targets[place] = JumpTarget::at(trie, node);
            }
        });
        jumps
    }

    /// The ends that a jump stops at. For literals one holds everywhere, but matters only where a literal may end.
    #[inline(always)]
    pub fn stops(&self, plan: &WalkPlan) -> u32 {
        if plan.is_for_literals { self.short_keys } else { u32::MAX }
    }

    /// The place in `targets` and the length of the jump along `text`. `ends` has a bit for each of its
    /// bytes that an end holds after.
    #[inline(always)]
    pub fn find(&self, text: u32, ends: u32) -> (usize, u32) {
        let is_short = ends & 2 != 0;
        let inside = select_unpredictable(is_short, 0xFFFF, 0xFF_FFFF);
        let places = text.wrapping_sub(self.lowest);
        let outside = (places | places.wrapping_add(self.margins)) & Self::TOP_BITS & inside;
        // In the third range, 0 stands for no byte.
        let [first, second, third, _] =
            (places.wrapping_add(1 << 16) & inside).to_le_bytes().map(u32::from);
        let place = ROW as u32 + first * self.strides[0] + second * self.strides[1] + third;
        let is_single = outside | ends & 1 != 0;
        (
            select_unpredictable(is_single, text & 0xFF, place) as usize,
            select_unpredictable(is_single, 1, 3 - u32::from(is_short)),
        )
    }
}

type Range = std::ops::Range<usize>;

fn table_len([first, second, third]: &[Range; 3]) -> usize {
    first.len() * second.len() * (third.len() + 1)
}

/// Narrows the ranges, always by the byte that fewest terms have, until the table is small enough.
fn ranges(terms: &[[u64; ROW]; 3], most: usize) -> [Range; 3] {
    let all: u64 = terms[0].iter().sum();
    let mut ranges = terms.map(|terms| {
        let commonest = (0..usize::from(TAIL_END)).max_by_key(|&byte| terms[byte]).unwrap_or(0);
        // On the same side of ASCII as that byte.
        let start = commonest & 0x80;
        start..(start + WIDEST_RANGE).min(TAIL_END.into())
    });
    loop {
        let edges = ranges.iter().enumerate().filter(|(_, range)| range.len() > 1);
        let edges = edges.flat_map(|(at, range)| [(at, range.start), (at, range.end - 1)]);
        let Some((at, byte)) = edges.min_by_key(|&(at, byte)| terms[at][byte]) else {
            return ranges;
        };
        if table_len(&ranges) <= most && terms[at][byte] * RARE >= all {
            return ranges;
        }
        let Range { start, end } = ranges[at];
        ranges[at] = if byte == start { start + 1..end } else { start..end - 1 };
    }
}

/// Gives each path of one to three bytes, with its node and the number of terms at or under that.
fn for_each_short_path(
    trie: &Trie<'_>,
    alphabet: &Alphabet,
    give: &mut dyn FnMut(&[u8], Node, u32),
) {
    fn under(
        (trie, alphabet): (&Trie<'_>, &Alphabet),
        path: &[u8],
        (node, mut past): (Node, u32),
        give: &mut dyn FnMut(&[u8], Node, u32),
    ) {
        let mut longer = [0; 3];
        longer[..path.len()].copy_from_slice(path);
        for (byte, child) in trie.children(node, alphabet.after(path)).rev() {
            longer[path.len()] = byte;
            let longer = &longer[..=path.len()];
            if !matches!(longer, [INNER_LITERAL | LEADING_LITERAL]) {
                give(longer, child, past.saturating_sub(child.first_id()));
                if longer.len() < 3 {
                    under((trie, alphabet), longer, (child, past), give);
                }
            }
            past = child.first_id();
        }
    }
    if trie.slots > 0 {
        under((trie, alphabet), &[], (trie.root, trie.last_id.saturating_add(1)), give);
    }
}
