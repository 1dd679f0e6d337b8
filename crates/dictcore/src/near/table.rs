//! The automaton of a word for up to two edits, where a step is one look-up.
//!
//! A row's successor depends only on which of five nearby symbols the new one equals, and few rows can occur.
//! So one table of them serves every word.
//!
//! `endings` may say that no near key spends its last edit early. The first cells of a row are then *closed*:
//! they lead nowhere unless they have an edit to spare.

use std::sync::LazyLock;

use super::rows::{Automaton, Query, Transition, first_row, next_row};
use super::symbols::{FirstBytes, Symbol};

pub const MOST_EDITS: u8 = 2;
const WIDTH: usize = 2 * MOST_EDITS as usize + 1;
/// Past this, no more are closed after the next step either.
const MOST_CLOSED: usize = WIDTH + 2;

/// A bit for each nearby symbol, or else [`ANY`].
type Nearby = u8;
const ANY: Nearby = 1 << WIDTH;

type Row = [u16; 2 * WIDTH];

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct TableState {
    /// By the nearby symbols that the new one equals.
    next: [u8; 1 << WIDTH],
    /// The last is always 0.
    cells: [u8; WIDTH + 1],
    /// The symbols that lead on, by how many cells are closed.
    takes: [Nearby; MOST_CLOSED + 1],
}

/// The first are the starts, by their edits.
static STATES: LazyLock<Box<[TableState; 256]>> = LazyLock::new(|| {
    let mut rows = vec![Row::default(); usize::from(MOST_EDITS) + 1];
    (0..).zip(&mut rows).for_each(|(edits, row)| first_row(row, edits));
    let mut states = Box::new([TableState::default(); 256]);
    for (number, state) in states.iter_mut().enumerate() {
        let Some(&row) = rows.get(number) else { break };
        for (equal, next) in (0..).zip(&mut state.next) {
            let new = after(&row, equal);
            let place = rows.iter().position(|known| *known == new).unwrap_or_else(|| {
                rows.push(new);
                rows.len() - 1
            });
            *next = u8::try_from(place).expect("there are fewer rows than that");
        }
        state.cells = std::array::from_fn(|at| if at < WIDTH { row[at] as u8 } else { 0 });
        state.takes = std::array::from_fn(|closed| takes(&row, closed));
    }
    states
});

fn after(row: &Row, equal: Nearby) -> Row {
    let mut new = Row::default();
    next_row(row, &mut new, 0..WIDTH, |at| equal >> at & 1 != 0);
    new
}

fn takes(row: &Row, closed: usize) -> Nearby {
    let is_alive = |row: &Row, closed: usize| {
        // A swap that is under way ends no further on than the cell after its own, which is as near.
        (0..WIDTH).any(|at| row[at] > u16::from(at < closed))
    };
    let leads_on = |&equal: &Nearby| {
        is_alive(row, closed) && is_alive(&after(row, equal), closed.saturating_sub(1))
    };
    if leads_on(&0) { ANY } else { (0..WIDTH).map(|at| 1 << at).filter(leads_on).sum() }
}

/// What the states of one depth share.
#[derive(Clone, Copy, Default)]
struct Depth {
    closed: usize,
    /// The cell of the whole word.
    end: usize,
}

pub struct UniversalAutomaton<'a> {
    states: &'static [TableState; 256],
    /// With [`MOST_EDITS`] places before it.
    word: Query<'a>,
    /// No near key has spent its edits before this many of the word's symbols.
    earliest_spent: usize,
    nearby: [Symbol; WIDTH],
    /// For each symbol of one byte, those of them that it equals.
    equals: [Nearby; 256],
    /// Before a step, and after it.
    from: Depth,
    to: Depth,
    /// The first bytes of each [`Nearby`], after a step.
    wanted: [FirstBytes; ANY as usize + 1],
}

impl<'a> UniversalAutomaton<'a> {
    #[inline(always)]
    pub fn new(word: Query<'a>, earliest_spent: usize) -> Self {
        let states = &*STATES;
        let nearby = [0; WIDTH];
        let wanted = [FirstBytes::MAX; _];
        let [from, to] = [Depth::default(); 2];
        let mut table =
            Self { states, word, earliest_spent, nearby, equals: [0; 256], from, to, wanted };
        table.lead_to(0);
        table
    }

    #[inline(always)]
    fn at(&self, depth: usize) -> Depth {
        Depth {
            closed: (self.earliest_spent + WIDTH / 2).saturating_sub(depth).min(MOST_CLOSED),
            end: (self.word.len + WIDTH / 2).wrapping_sub(depth).min(WIDTH),
        }
    }

    #[inline(always)]
    fn lead_to(&mut self, depth: usize) {
        (self.to, self.wanted[0]) = (self.at(depth), 0);
        for (at, first) in self.word.firsts[depth..][..WIDTH].iter().enumerate() {
            let (without, with) = self.wanted.split_at_mut(1 << at);
            with.iter_mut().zip(without).for_each(|(with, without)| *with = *without | first);
        }
    }

    #[inline(always)]
    fn state(&self, number: u32) -> &'static TableState {
        &self.states[number as usize % 256]
    }

    #[inline(always)]
    fn step_to(&self, number: u32) -> Transition {
        let TableState { cells, takes, .. } = self.state(number);
        let wanted = self.wanted[usize::from(takes[self.to.closed])];
        Transition { state: number, wanted, at_end: cells[self.to.end].into() }
    }
}

impl Automaton for UniversalAutomaton<'_> {
    const BREADTH: usize = 1024;

    #[inline(always)]
    fn start(&mut self, edits: u8) -> Transition {
        self.step_to(edits.into())
    }

    #[inline(always)]
    fn enter(&mut self, depth: usize) {
        self.nearby.iter().for_each(|&symbol| self.equals[usize::from(symbol as u8)] = 0);
        self.nearby.copy_from_slice(&self.word.symbols[depth..][..WIDTH]);
        for (at, &symbol) in self.nearby.iter().enumerate() {
            self.equals[usize::from(symbol as u8)] |= Nearby::from(symbol <= 0xFF) << at;
        }
        self.from = self.at(depth);
        self.lead_to(depth + 1);
    }

    #[inline(always)]
    fn only_symbols(&self, state: u32) -> Option<&[Symbol]> {
        (self.state(state).takes[self.from.closed] != ANY).then_some(&self.nearby)
    }

    #[inline(always)]
    fn may_end_by_edits(&self, state: u32) -> bool {
        self.state(state).cells[self.from.end] > 0
    }

    #[inline(always)]
    fn step(&mut self, state: u32, symbol: Symbol) -> Transition {
        let equal = self.equals.get(symbol as usize).copied().unwrap_or_else(|| {
            self.nearby.iter().rfold(0, |all, &own| all << 1 | Nearby::from(own == symbol))
        });
        self.step_to(self.state(state).next[usize::from(equal % ANY)].into())
    }
}
