//! How the terms, or their runs of letters, end.
//!
//! After its last edit, a word and a near term end alike. If no term of about its length ends in `lxa`, the last
//! edit of `pkilxa` cannot come before its `l`. That spares most branches near the root, where the trie is dense.

/// Longer endings are not kept.
const LONGEST: usize = 7;
const CELLS_FOR_EACH_TERM: usize = 8;
const MOST_CELLS: usize = 1 << 22;

/// A bit for each length in characters. The last is for all longer ones too.
type Lengths = u16;

pub struct Endings {
    /// By the hash of an ending: the lengths of the texts that may have it.
    cells: Box<[Lengths]>,
}

impl Endings {
    /// With more terms, so many endings would share a cell that it would rule little out.
    pub const MOST_TERMS: usize = MOST_CELLS / 2;

    pub fn for_terms(terms: usize) -> Self {
        let cells = terms.saturating_mul(CELLS_FOR_EACH_TERM).clamp(1 << 10, MOST_CELLS);
        Self { cells: vec![0; cells.next_power_of_two()].into() }
    }

    pub fn add(&mut self, text: &str) {
        let length = bit_of(text.chars().count());
        places(text, self.cells.len()).for_each(|place| self.cells[place] |= length);
    }

    /// How many of the `len` characters of `word` must be read, at least, before all `edits` are spent.
    /// `None` if nothing is near it.
    pub fn earliest_spent(&self, word: &str, len: usize, edits: u8) -> Option<usize> {
        let [shortest, longest] = [len.saturating_sub(edits.into()), len + usize::from(edits)];
        let lengths = bit_of(longest) | (bit_of(longest) - bit_of(shortest));
        let places = places(word, self.cells.len());
        let known = places.take_while(|&place| self.cells[place] & lengths != 0).count();
        known.checked_sub(1).map(|known| if known == LONGEST { 0 } else { len - known })
    }
}

fn bit_of(len: usize) -> Lengths {
    1 << len.min(Lengths::BITS as usize - 1)
}

/// The cell of each ending of `text`, from the empty one on.
fn places(text: &str, cells: usize) -> impl Iterator<Item = usize> {
    ['\0'].into_iter().chain(text.chars().rev().take(LONGEST)).scan(1, move |hash: &mut u64, c| {
        *hash = (hash.rotate_left(26) ^ u64::from(c)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        Some((*hash >> (u64::BITS - cells.ilog2())) as usize)
    })
}
