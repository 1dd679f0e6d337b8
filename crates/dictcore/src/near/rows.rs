//! The automaton of a word for any number of edits: rows of the edit-distance table.
//!
//! Each character down the trie adds one row, which all keys below share. With `k` edits, the row at depth `d`
//! needs only the columns from `d - k` to `d + k`. A cell holds one more than the edits that are left, so 0 is too far.
//! For the word `form`, one edit and the path `fro`:
//!
//! ```text
//!         ""   f    fo   for  form
//! ""      2    1
//! f       1    2    1
//! fr           1    1    1
//! fro               1    1    0       `for` is a swap away, which the row above noted
//! ```

use super::symbols::Symbol;

/// That of [`Step::state`] from which no key is near.
pub const DEAD: u32 = 0;

/// Where a symbol leads.
#[derive(Clone, Copy)]
pub struct Step {
    pub state: u32,
    /// Whether any symbol may come next. If not, only one of the word's may.
    pub has_spare: bool,
    /// The cell of the whole word.
    pub at_end: u16,
}

/// The word has [`super::symbols::NO_SYMBOL`] on both sides, as far as any row reaches.
pub trait Automaton {
    /// All that it needs to know of a symbol.
    type Input: Copy;
    /// How many branches of one depth are worth having at once.
    const BREADTH: usize;

    /// The state at depth 0, with no more edits than it was made for.
    fn start(&mut self, edits: u8) -> u32;
    /// Takes steps from `depth` from now on. States that are deeper are not used again.
    fn enter(&mut self, depth: usize);
    /// The symbols that a state with no edit to spare may take.
    fn nearby(&self) -> &[Symbol];
    fn input(&self, symbol: Symbol) -> Self::Input;
    /// False only if the step is to [`DEAD`].
    fn may_take(&self, state: u32, input: Self::Input) -> bool;
    fn step(&mut self, state: u32, input: Self::Input) -> Step;
}

/// A row is its cells, and then for each what it would be after the second half of a swap.
pub fn first_row(row: &mut [u16], edits: u8) {
    row.fill(0);
    let middle = row.len() / 4;
    (1..=u16::from(edits) + 1).rev().zip(&mut row[middle..]).for_each(|(left, cell)| *cell = left);
}

/// `matches` says whether the path's new symbol is the one that leads to a cell's column.
pub fn next_row(old: &[u16], new: &mut [u16], matches: impl Fn(usize) -> bool) {
    let width = old.len() / 2;
    let ((cells, swaps), (new_cells, new_swaps)) = (old.split_at(width), new.split_at_mut(width));
    let mut before = 0;
    for at in 0..width {
        let with_edit = cells[at].max(before).max(cells.get(at + 1).copied().unwrap_or(0));
        let kept = if matches(at) { cells[at] } else { 0 };
        let swapped = if at > 0 && matches(at - 1) { swaps[at] } else { 0 };
        before = with_edit.saturating_sub(1).max(kept).max(swapped);
        new_cells[at] = before;
        let starts_swap = at + 1 < width && matches(at + 1);
        new_swaps[at] = if starts_swap { cells[at].saturating_sub(1) } else { 0 };
    }
}

pub struct Rows<'a> {
    /// With `width / 2` places before it.
    padded: &'a [Symbol],
    len: usize,
    width: usize,
    depth: usize,
    /// By depth: the rows of its states, which count from 1.
    rows: Vec<Vec<u16>>,
}

impl<'a> Rows<'a> {
    pub fn new(padded: &'a [Symbol], len: usize, edits: u8) -> Self {
        Self { padded, len, width: 2 * usize::from(edits) + 1, depth: 0, rows: vec![Vec::new()] }
    }
}

impl Automaton for Rows<'_> {
    type Input = Symbol;
    const BREADTH: usize = 1;

    fn start(&mut self, edits: u8) -> u32 {
        let (rows, size) = (&mut self.rows[0], 2 * self.width);
        let at = rows.len();
        rows.resize(at + size, 0);
        first_row(&mut rows[at..], edits);
        (rows.len() / size) as u32
    }

    fn enter(&mut self, depth: usize) {
        self.depth = depth;
        self.rows.resize_with(self.rows.len().max(depth + 2), Vec::new);
        self.rows[depth + 1].clear();
    }

    fn nearby(&self) -> &[Symbol] {
        &self.padded[self.depth..][..self.width]
    }

    fn input(&self, symbol: Symbol) -> Symbol {
        symbol
    }

    fn may_take(&self, _: u32, _: Symbol) -> bool {
        true
    }

    fn step(&mut self, state: u32, symbol: Symbol) -> Step {
        let (width, size, nearby) = (self.width, 2 * self.width, &self.padded[self.depth..]);
        let (above, below) = self.rows.split_at_mut(self.depth + 1);
        let (old, rows) =
            (&above[self.depth][(state as usize - 1) * size..][..size], &mut below[0]);
        let at = rows.len();
        rows.resize(at + size, 0);
        next_row(old, &mut rows[at..], |at| nearby[at] == symbol);
        let cells = &rows[at..at + width];
        let most = cells.iter().copied().max().unwrap_or(0);
        let end = (self.len + width / 2).checked_sub(self.depth + 1);
        let at_end = end.and_then(|end| cells.get(end).copied()).unwrap_or(0);
        rows.truncate(if most == 0 { at } else { at + size });
        let state = if most == 0 { DEAD } else { (rows.len() / size) as u32 };
        Step { state, has_spare: most > 1, at_end }
    }
}
