//! What the compiler learnt about how terms begin. A search uses it only to do less work.

use super::bytes_at;

/// Rules out starts in a prepared block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartFilter {
    /// A bit for each byte that a compared form starts with.
    pub first_bytes: [u8; 32],
    /// In no term does an end hold, or the term end, fewer than this many bytes in.
    pub shortest_word: u8,
    /// No end holds inside any term.
    pub single_words: bool,
}

impl StartFilter {
    const LEN: usize = 34;
    /// The largest `shortest_word`.
    pub const LONGEST_WORD: u8 = 32;
    /// Rules out nothing.
    pub const OPEN: Self = Self { first_bytes: [0xFF; 32], shortest_word: 1, single_words: false };

    #[inline]
    pub fn allows(&self, first_byte: u8) -> bool {
        self.first_bytes[usize::from(first_byte / 8)] >> (first_byte % 8) & 1 != 0
    }

    pub fn allow(&mut self, first_byte: u8) {
        self.first_bytes[usize::from(first_byte / 8)] |= 1 << (first_byte % 8);
    }

    pub fn encode(&self) -> Vec<u8> {
        [&self.first_bytes[..], &[self.shortest_word, u8::from(self.single_words)]].concat()
    }

    pub(crate) fn decode(section: &[u8]) -> Option<Self> {
        (section.len() == Self::LEN).then(|| Self {
            first_bytes: bytes_at(section, 0),
            shortest_word: section[32].clamp(1, Self::LONGEST_WORD),
            single_words: section[33] == 1,
        })
    }
}

/// Lets a search with a tiny list pass over raw ASCII text without preparing it.
///
/// Terms are dealt into eight buckets. Row `i`, at the low four bits of a byte, has the bit of each
/// bucket with a term whose byte `i` could be that one. Those bits are the same in either case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SkipFilter(pub [[u8; 16]; SkipFilter::ROWS]);

impl SkipFilter {
    pub const ROWS: usize = 8;

    pub fn encode(&self) -> Vec<u8> {
        self.0.as_flattened().to_vec()
    }

    pub(crate) fn decode(section: &[u8]) -> Option<Self> {
        bytemuck::try_pod_read_unaligned(section).ok().map(Self)
    }
}
