//! A memo of prepared clusters. A cluster is a character and all after it that could join it, so NFC
//! treats it alike wherever it stands. A language has few, and normalising one afresh takes ten times as long.

use bytemuck::Zeroable;

use super::forms::{Expansion, UnitWriter};

/// The bytes in the longest cluster that is kept.
pub const LONGEST: usize = 15;
/// Room for the syllables of Korean. A slot takes memory only once it is used.
const SLOTS: usize = 1 << 14;

#[derive(Clone, Copy, Zeroable)]
#[repr(align(64))]
pub struct Cluster {
    /// Its text, with its length in the last byte.
    text: [u8; 16],
    /// The serial number of the tables that prepared it, above a bit for [`Self::filters_apply`].
    owner: u64,
    pub bytes: [u8; LONGEST],
    pub byte_flags: [u8; LONGEST],
    /// Empty if there is none.
    pub expansion: Expansion,
}

#[derive(Clone, Copy, Zeroable)]
pub struct Clusters([Cluster; SLOTS]);

impl Clusters {
    /// `text` holds the cluster's `len` bytes, then zeros. `None` if it must be written the slow way.
    #[inline(always)]
    pub fn get(
        &mut self,
        writer: &UnitWriter<'_>,
        owner: u64,
        text: u128,
        len: usize,
    ) -> Option<&Cluster> {
        const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
        let hash = ((text as u64 ^ owner).wrapping_mul(FACTOR).rotate_left(32)
            ^ (text >> 64) as u64)
            .wrapping_mul(FACTOR);
        let text = (text | (len as u128) << 120).to_le_bytes();
        // Two slots for each hash, so that two common clusters do not keep displacing each other.
        let pair =
            &mut self.0.as_chunks_mut::<2>().0[(hash >> (64 - (SLOTS / 2).ilog2())) as usize];
        let is_it = |cluster: &Cluster| cluster.text == text && cluster.owner >> 1 == owner;
        if !is_it(&pair[0]) {
            if is_it(&pair[1]) {
                return Some(&pair[1]);
            }
            *pair = [Cluster::new(*writer, owner, text)?, pair[0]];
        }
        Some(&pair[0])
    }
}

impl Cluster {
    #[cold]
    fn new(writer: UnitWriter<'_>, owner: u64, text: [u8; 16]) -> Option<Self> {
        let mut cluster = Self { text, ..Self::zeroed() };
        let mut expansions = 0;
        let Self { bytes, byte_flags, expansion, .. } = &mut cluster;
        let filters_apply = writer.write(&text[..text[LONGEST].into()], bytes, byte_flags, |new| {
            (*expansion, expansions) = (new, expansions + 1);
            true
        });
        (expansions <= 1)
            .then_some(Self { owner: owner << 1 | u64::from(filters_apply), ..cluster })
    }

    /// [`crate::kernel::block::Block::filters_apply`].
    #[inline(always)]
    pub fn filters_apply(&self) -> bool {
        self.owner & 1 != 0
    }
}
