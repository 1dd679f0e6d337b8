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

/// Rules out starts by their first eight bytes. The first four choose a cell of 32 bits, and all eight a
/// bit in it, so a shorter term can fill its cell and leave the others alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrefixFilter {
    cells: Box<[[u8; 4]]>,
    shift: u32,
}

impl PrefixFilter {
    pub const FACTOR: u32 = 0x9E37_79B1;
    /// More would crowd the array out of the cache.
    pub const CELLS: std::ops::RangeInclusive<usize> = 16..=1 << 14;

    /// Allows nothing. `cells` is a power of two within [`Self::CELLS`].
    pub fn new(cells: usize) -> Self {
        Self { cells: vec![[0; 4]; cells].into(), shift: 32 - cells.ilog2() }
    }

    #[inline(always)]
    fn cell_and_bit(&self, prefix: [u8; 8]) -> (usize, u32) {
        let prefix = u64::from_le_bytes(prefix);
        let hash = (prefix as u32).wrapping_mul(Self::FACTOR);
        let bit = (hash ^ (prefix >> 32) as u32).wrapping_mul(Self::FACTOR) >> 27;
        ((hash >> self.shift) as usize, bit)
    }

    #[inline(always)]
    pub fn allows(&self, prefix: [u8; 8]) -> bool {
        let (cell, bit) = self.cell_and_bit(prefix);
        u32::from_le_bytes(self.cells[cell]) >> bit & 1 != 0
    }

    /// With zeros after a shorter form.
    pub fn prefix_of(form: &[u8]) -> [u8; 8] {
        std::array::from_fn(|at| form.get(at).copied().unwrap_or(0))
    }

    /// Allows every text that starts with `form`, which has at least four bytes.
    pub fn allow(&mut self, form: &[u8]) {
        let (cell, bit) = self.cell_and_bit(Self::prefix_of(form));
        let bits = if form.len() < 8 { u32::MAX } else { 1 << bit };
        self.cells[cell] = (u32::from_le_bytes(self.cells[cell]) | bits).to_le_bytes();
    }

    /// The bits of a hash below the number of its cell.
    #[inline(always)]
    pub fn shift(&self) -> u32 {
        self.shift
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8] {
        self.cells.as_flattened()
    }

    pub(crate) fn decode(section: &[u8]) -> Option<Self> {
        let cells = section.as_chunks().0;
        (section.len().is_power_of_two() && Self::CELLS.contains(&cells.len()))
            .then(|| Self { cells: cells.into(), shift: 32 - cells.len().ilog2() })
    }
}
