//! The automaton of a word for up to two edits, where a step is one look-up.
//!
//! A row's successor depends only on which of five nearby symbols the new one equals, and few rows can occur.
//! So one table of them serves every word.

use std::sync::LazyLock;

use super::rows::{Automaton, DEAD, Step, first_row, next_row};
use super::symbols::Symbol;

pub const MOST_EDITS: u8 = 2;
const WIDTH: usize = 2 * MOST_EDITS as usize + 1;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
struct State {
    /// By input, which has a bit for each nearby symbol.
    next: [u8; 1 << WIDTH],
    /// The last is always 0.
    cells: [u8; WIDTH + 1],
    has_spare: bool,
    /// The bits of which an input needs one, if there is no edit to spare.
    takes: u8,
}

/// After [`DEAD`] come the starts, by their edits.
static STATES: LazyLock<Box<[State; 256]>> = LazyLock::new(|| {
    let mut rows = vec![[0; 2 * WIDTH]; usize::from(MOST_EDITS) + 2];
    (0..).zip(&mut rows[1..]).for_each(|(edits, row)| first_row(row, edits));
    let mut states = Box::new([State::default(); 256]);
    for (number, state) in states.iter_mut().enumerate() {
        let Some(&row) = rows.get(number) else { break };
        for (input, next) in state.next.iter_mut().enumerate() {
            let mut new = [0; 2 * WIDTH];
            next_row(&row, &mut new, |at| input >> at & 1 != 0);
            let place = rows.iter().position(|known| *known == new).unwrap_or_else(|| {
                rows.push(new);
                rows.len() - 1
            });
            *next = u8::try_from(place).expect("there are fewer rows than that");
        }
        for (at, &cell) in row[..WIDTH].iter().enumerate() {
            state.cells[at] = cell as u8;
            state.has_spare |= cell > 1;
            state.takes |= u8::from(u32::from(state.next[1 << at]) != DEAD) << at;
        }
    }
    states
});

pub struct Table<'a> {
    states: &'static [State; 256],
    /// With [`MOST_EDITS`] places before it.
    padded: &'a [Symbol],
    len: usize,
    /// The places on each side of the window that are out of reach.
    margin: usize,
    window: [Symbol; WIDTH],
    /// The cell of the whole word after a step.
    end: usize,
}

impl<'a> Table<'a> {
    pub fn new(padded: &'a [Symbol], len: usize, edits: u8) -> Self {
        let margin = usize::from(MOST_EDITS - edits);
        Self { states: &STATES, padded, len, margin, window: [0; WIDTH], end: WIDTH }
    }
}

impl Automaton for Table<'_> {
    type Input = u8;
    const BREADTH: usize = 1024;

    #[inline(always)]
    fn start(&mut self, edits: u8) -> u32 {
        u32::from(edits) + 1
    }

    #[inline(always)]
    fn enter(&mut self, depth: usize) {
        self.window.copy_from_slice(&self.padded[depth..][..WIDTH]);
        self.end = (self.len + WIDTH / 2).wrapping_sub(depth + 1).min(WIDTH);
    }

    #[inline(always)]
    fn nearby(&self) -> &[Symbol] {
        &self.window[self.margin..WIDTH - self.margin]
    }

    #[inline(always)]
    fn input(&self, symbol: Symbol) -> u8 {
        self.window.iter().rfold(0, |all, &nearby| all << 1 | u8::from(nearby == symbol))
    }

    #[inline(always)]
    fn may_take(&self, state: u32, input: u8) -> bool {
        self.states[state as usize % 256].takes & input != 0
    }

    #[inline(always)]
    fn step(&mut self, state: u32, input: u8) -> Step {
        let state = self.states[state as usize % 256].next[usize::from(input) % (1 << WIDTH)];
        let State { cells, has_spare, .. } = &self.states[usize::from(state)];
        Step { state: state.into(), has_spare: *has_spare, at_end: cells[self.end].into() }
    }
}
