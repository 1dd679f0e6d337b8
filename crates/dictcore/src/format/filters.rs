//! What the compiler learnt about how terms begin. A search uses it only to do less work.

use super::bytes_at;

/// Rules out starts in a prepared block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StartFilter {
    /// A bit for each byte that a key starts with.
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

/// Rules out starts by their prefixes. A prefix runs to the place where an end holds for the `ends`th time,
/// which no term falls short of. So in a list of phrases it is the first two words. Its hash chooses a
/// cell of 32 bits, and two bits in that.
///
/// A few single words need not spoil it for a list of phrases: each start is then tried with both prefixes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrefixFilter {
    cells: Box<[[u8; 4]]>,
    ends: u8,
    has_single_words: bool,
}

impl PrefixFilter {
    /// A longer prefix is cut here.
    pub const LONGEST: usize = 12;
    /// One for each four bytes of a prefix.
    pub const FACTORS: [u32; 3] = [0x9E37_79B1, 0x85EB_CA77, 0xC2B2_AE3D];
    pub const ENDS: std::ops::RangeInclusive<u8> = 1..=8;
    /// More would crowd the array out of the cache.
    pub const CELLS: std::ops::RangeInclusive<usize> = 1..=1 << 14;

    /// Allows nothing. `cells` and `ends` are within [`Self::CELLS`] and [`Self::ENDS`].
    pub fn new(cells: usize, ends: u8, has_single_words: bool) -> Self {
        Self { cells: vec![[0; 4]; cells].into(), ends, has_single_words }
    }

    /// Whether some prefixes run only to the first place where an end holds.
    #[inline(always)]
    pub fn has_single_words(&self) -> bool {
        self.has_single_words
    }

    #[inline(always)]
    pub fn ends(&self) -> u8 {
        self.ends
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.cells.as_flattened()
    }

    /// That of the first `len` bytes of `onward`.
    #[inline(always)]
    pub fn hash(onward: [u8; Self::LONGEST], len: usize) -> u32 {
        static MASKS: [[u8; PrefixFilter::LONGEST]; 2] = [[0xFF; _], [0; _]];
        let mask = &MASKS.as_flattened()[Self::LONGEST - len.min(Self::LONGEST)..];
        let sum = Self::FACTORS.iter().enumerate().fold(0_u32, |sum, (number, &factor)| {
            let [four, mask] =
                [&onward, mask].map(|bytes| u32::from_le_bytes(bytes_at(bytes, 4 * number)));
            sum.wrapping_add((four & mask).wrapping_mul(factor))
        });
        (sum ^ sum >> 15).wrapping_mul(Self::FACTORS[0])
    }

    pub fn hash_of(prefix: &[u8]) -> u32 {
        Self::hash(std::array::from_fn(|at| prefix.get(at).copied().unwrap_or(0)), prefix.len())
    }

    #[inline(always)]
    fn cell_and_bits(&self, hash: u32) -> (usize, u32) {
        let bit = |shift: u32| 1 << (!hash >> shift & 31);
        (((hash >> 16) as usize * self.cells.len()) >> 16, bit(6) | bit(11))
    }

    #[inline(always)]
    pub fn allows(&self, hash: u32) -> bool {
        let (cell, bits) = self.cell_and_bits(hash);
        u32::from_le_bytes(self.cells[cell]) & bits == bits
    }

    pub fn allow(&mut self, prefix: &[u8]) {
        let (cell, bits) = self.cell_and_bits(Self::hash_of(prefix));
        self.cells[cell] = (u32::from_le_bytes(self.cells[cell]) | bits).to_le_bytes();
    }

    pub fn encode(&self) -> Vec<u8> {
        [self.bytes(), &[self.ends | u8::from(self.has_single_words) << 7]].concat()
    }

    pub(crate) fn decode(section: &[u8]) -> Option<Self> {
        let (cells, &[last]) = section.as_chunks() else { return None };
        let ends = last & 0x7F;
        let has_single_words = last >> 7 != 0;
        (Self::CELLS.contains(&cells.len()) && Self::ENDS.contains(&ends)).then(|| Self {
            cells: cells.into(),
            ends,
            has_single_words,
        })
    }
}
