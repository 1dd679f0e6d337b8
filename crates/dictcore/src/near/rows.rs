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

use std::ops::Range;

use super::symbols::{FirstBytes, Symbol};

/// Where a symbol leads.
#[derive(Clone, Copy)]
pub struct Transition {
    pub state: u32,
    /// How the symbol after it may start: in any way, as some of the word's do, or not at all.
    pub wanted: FirstBytes,
    /// The cell of the whole word.
    pub at_end: u16,
}

/// With [`super::symbols::NO_SYMBOL`] on both sides, as far as any row reaches.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    pub symbols: &'a [Symbol],
    /// The first byte of each of those.
    pub firsts: &'a [FirstBytes],
    /// Without the padding.
    pub len: usize,
}

pub trait Automaton {
    /// How many branches of one depth are worth having at once.
    const BREADTH: usize;

    /// The state at depth 0, with no more edits than it was made for.
    fn start(&mut self, edits: u8) -> Transition;
    /// Takes steps from `depth` from now on. States that are deeper are not used again.
    fn enter(&mut self, depth: usize);
    /// The symbols that may lead on from `state`, unless any may.
    fn only_symbols(&self, state: u32) -> Option<&[Symbol]>;
    /// False only if the edits that `state` has left cannot stand for the rest of the word.
    fn may_end_by_edits(&self, state: u32) -> bool;
    fn step(&mut self, state: u32, symbol: Symbol) -> Transition;
}

/// A row is its cells, and then for each what it would be after the second half of a swap.
pub fn first_row(row: &mut [u16], edits: u8) {
    row.fill(0);
    let middle = row.len() / 4;
    (1..=u16::from(edits) + 1).rev().zip(&mut row[middle..]).for_each(|(left, cell)| *cell = left);
}

/// `matches` says whether the path's new symbol is the one that leads to a cell's column.
/// Only the cells at `places` are written.
pub fn next_row(
    old: &[u16],
    new: &mut [u16],
    places: Range<usize>,
    matches: impl Fn(usize) -> bool,
) {
    let width = old.len() / 2;
    let (cells, swaps) = old.split_at(width);
    let (new_cells, new_swaps) = new.split_at_mut(width);
    let mut before = 0;
    for at in places.start..places.end.min(width) {
        let with_edit = cells[at].max(before).max(cells.get(at + 1).copied().unwrap_or(0));
        let kept = if matches(at) { cells[at] } else { 0 };
        let swapped = if at > 0 && matches(at - 1) { swaps[at] } else { 0 };
        before = with_edit.saturating_sub(1).max(kept).max(swapped);
        new_cells[at] = before;
        let starts_swap = at + 1 < width && matches(at + 1);
        new_swaps[at] = if starts_swap { cells[at].saturating_sub(1) } else { 0 };
    }
}

pub struct RowAutomaton<'a> {
    /// With `width / 2` places before it.
    word: Query<'a>,
    width: usize,
    depth: usize,
    /// By depth: the rows of its states.
    rows: Vec<Vec<u16>>,
}

impl<'a> RowAutomaton<'a> {
    pub fn new(word: Query<'a>, edits: u8) -> Self {
        Self { word, width: 2 * usize::from(edits) + 1, depth: 0, rows: vec![Vec::new()] }
    }

    /// To the last row of `depth`, which is dropped if it leads nowhere.
    fn step_to_last(&mut self, depth: usize) -> Transition {
        let rows = &mut self.rows[depth];
        let width = self.width;
        let at = rows.len() - 2 * width;
        let cells = &rows[at..][..width];
        let end = (self.word.len + width / 2).checked_sub(depth);
        let at_end = end.and_then(|end| cells.get(end).copied()).unwrap_or(0);
        let wanted = match cells.iter().copied().max().unwrap_or(0) {
            0 => 0,
            1 => self.word.firsts[depth..][..width].iter().fold(0, |all, bit| all | bit),
            _ => FirstBytes::MAX,
        };
        if wanted == 0 {
            rows.truncate(at);
        }
        Transition { state: (at / (2 * width)) as u32, wanted, at_end }
    }
}

impl Automaton for RowAutomaton<'_> {
    const BREADTH: usize = 1;

    fn start(&mut self, edits: u8) -> Transition {
        let rows = &mut self.rows[0];
        let size = 2 * self.width;
        let at = rows.len();
        rows.resize(at + size, 0);
        first_row(&mut rows[at..], edits);
        self.step_to_last(0)
    }

    fn enter(&mut self, depth: usize) {
        self.depth = depth;
        self.rows.resize_with(self.rows.len().max(depth + 2), Vec::new);
        self.rows[depth + 1].clear();
    }

    fn only_symbols(&self, state: u32) -> Option<&[Symbol]> {
        let cells = &self.rows[self.depth][state as usize * 2 * self.width..][..self.width];
        cells.iter().all(|&cell| cell <= 1).then(|| &self.word.symbols[self.depth..][..self.width])
    }

    fn may_end_by_edits(&self, _: u32) -> bool {
        true
    }

    fn step(&mut self, state: u32, symbol: Symbol) -> Transition {
        let size = 2 * self.width;
        let nearby = &self.word.symbols[self.depth..];
        let (above, below) = self.rows.split_at_mut(self.depth + 1);
        let old = &above[self.depth][state as usize * size..][..size];
        let rows = &mut below[0];
        let at = rows.len();
        rows.resize(at + size, 0);
        // With many edits, most of a row lies outside the word.
        let column = |number: usize| (number + self.width / 2).saturating_sub(self.depth + 1);
        next_row(old, &mut rows[at..], column(0)..column(self.word.len + 1), |at| {
            nearby[at] == symbol
        });
        self.step_to_last(self.depth + 1)
    }
}
