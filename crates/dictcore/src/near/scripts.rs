//! Which scripts occur below each node.
//!
//! A Chinese list has thousands of first characters, and an edit could lead to any. But few have a Latin letter
//! below them, so a Latin word need not try the others.

use crate::format::trie::{TAIL_END, Trie};

/// A bit for each range of first bytes, which is roughly a script.
pub type Scripts = u8;

/// Children mostly lie after their parents, so a few passes are enough for any but a forged array.
const MOST_PASSES: usize = 64;

pub fn script_of(byte: u8) -> Scripts {
    1 << match byte {
        ..=0x7F => 0,
        0xC0..=0xCF => 1,
        0xD0..=0xDF => 2,
        0xE0..=0xE2 => 3,
        0xE3 => 4,
        // Han, and the later bytes of any character.
        0x80..=0xBF | 0xE4..=0xE9 => 5,
        0xEA..=0xED => 6,
        0xEE.. => 7,
    }
}

/// By link. It is empty if nothing is known.
#[derive(Default)]
pub struct ScriptsBelow(Box<[Scripts]>);

impl ScriptsBelow {
    pub fn new(trie: &Trie<'_>) -> Self {
        let mut below = vec![0; trie.slots as usize + trie.tails.len()];
        let mut later = 0;
        for (scripts, &byte) in below[trie.slots as usize..].iter_mut().zip(trie.tails).rev() {
            later = if byte == TAIL_END { 0 } else { later | script_of(byte) };
            *scripts = later;
        }
        let by_byte: [Scripts; 256] = std::array::from_fn(|byte| script_of(byte as u8));
        for _ in 0..MOST_PASSES {
            let mut gained = 0;
            for slot in (0..trie.slots).rev() {
                let ptn = trie.ptn(slot);
                let further = below.get(ptn.link as usize).copied().unwrap_or(0);
                let scripts = by_byte[usize::from(ptn.byte)] | further;
                let parents = &mut below[(slot ^ u32::from(ptn.byte)) as usize];
                gained |= scripts & !*parents;
                *parents |= scripts;
            }
            if gained == 0 {
                return Self(below.into());
            }
        }
        Self::default()
    }

    #[inline(always)]
    pub fn may_have(&self, link: u32, scripts: Scripts) -> bool {
        self.0.get(link as usize).is_none_or(|below| below & scripts != 0)
    }
}
