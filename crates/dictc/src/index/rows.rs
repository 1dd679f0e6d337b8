//! Finds room in the array for a node's children.
//!
//! A row is 256 slots, and the child for a byte is in slot `base ^ byte`, so all children of a node
//! lie in one row. Nodes share a row by having different bases. With children `a` (0x61) and `e` (0x65):
//!
//! ```text
//! base 0x60 needs slots 0x01 and 0x05    0x05 is taken, so try the next free slot
//! base 0x63 needs slots 0x02 and 0x06    both are free, and no other node has this base
//! ```
//!
//! A slot holds its own byte, and `slot ^ byte` gives its parent's base. So a step from any other base
//! that lands there finds the wrong byte.
//!
//! Only the last few rows are open, and each has a bitmap of its free slots, so placing a node
//! takes the same time however big the array has grown.

use dictcore::internal::format::node::{CHILDLESS_BASE, MOST_LINKS, Ptn, ROW};

use crate::Error;
use crate::error::Cause;

const MOST_OPEN_ROWS: usize = 32;
/// A row that has turned away this many only children has no usable slot left.
const MOST_REFUSALS: u32 = 24;

#[derive(Clone, Copy)]
struct ByteSet([u64; 4]);

impl ByteSet {
    const ALL: Self = Self([u64::MAX; 4]);

    fn remove(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] &= !(1 << (byte % 64));
    }

    fn first(self) -> Option<u8> {
        let word = self.0.iter().position(|&bits| bits != 0)?;
        Some(64 * word as u8 + self.0[word].trailing_zeros() as u8)
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    /// Each member XOR `byte`. Each bit of that swaps the halves of all blocks of one size.
    #[inline]
    fn xor(self, byte: u8) -> Self {
        let mut words = std::array::from_fn(|word| self.0[word ^ usize::from(byte / 64)]);
        for bit in 0..6 {
            let half = 1 << bit;
            let lower_halves = u64::MAX / ((1 << half) + 1) * u64::from(byte >> bit & 1);
            for word in &mut words {
                let differing = (*word >> half ^ *word) & lower_halves;
                *word ^= differing | differing << half;
            }
        }
        Self(words)
    }
}

struct OpenRow {
    start: u32,
    free_slots: ByteSet,
    free_bases: ByteSet,
    room: usize,
    refusals: u32,
}

impl OpenRow {
    /// The low byte of a base for these children.
    #[inline]
    fn base_for(&self, bytes: &[u8]) -> Option<u8> {
        if self.room < bytes.len() {
            return None;
        }
        // Where the first child could go.
        let mut slots = self.free_slots.and(self.free_bases.xor(bytes[0]));
        for &byte in &bytes[1..] {
            slots.first()?;
            slots = slots.and(self.free_slots.xor(byte ^ bytes[0]));
        }
        slots.first().map(|slot| slot ^ bytes[0])
    }
}

/// In each row, the low byte of the base that vacant slots claim. No parent has it, so they match no byte.
const VACANT_BASE: u8 = 0;

pub fn vacant(slot: u32) -> Ptn {
    Ptn { byte: slot as u8 ^ VACANT_BASE, ..Ptn::default() }
}

pub struct Rows {
    slots: usize,
    open: Vec<OpenRow>,
}

impl Rows {
    /// With the root in slot 0, where it looks vacant to every other node.
    pub fn new() -> Self {
        let mut rows = Self { slots: 0, open: Vec::new() };
        rows.open_row();
        rows.open[0].free_slots.remove(0);
        rows.open[0].free_bases.remove(CHILDLESS_BASE as u8);
        rows.open[0].room -= 1;
        rows
    }

    pub fn slots(&self) -> usize {
        self.slots
    }

    /// Takes a slot for each of a node's children, and gives its base.
    #[inline]
    pub fn place(&mut self, bytes: &[u8]) -> Result<u32, Error> {
        if bytes.is_empty() {
            return Ok(CHILDLESS_BASE);
        }
        let mut number = 0;
        let low_byte = loop {
            if number == self.open.len() {
                if self.slots == MOST_LINKS {
                    return Err(Cause::TooLarge.into());
                }
                self.open_row();
                number = self.open.len() - 1;
            }
            let row = &mut self.open[number];
            if let Some(low_byte) = row.base_for(bytes) {
                break low_byte;
            }
            row.refusals += u32::from(bytes.len() == 1);
            if row.room == 0 || row.refusals > MOST_REFUSALS {
                self.open.remove(number);
            } else {
                number += 1;
            }
        };
        let row = &mut self.open[number];
        row.free_bases.remove(low_byte);
        row.room -= bytes.len();
        for &byte in bytes {
            row.free_slots.remove(low_byte ^ byte);
        }
        Ok(row.start | u32::from(low_byte))
    }

    fn open_row(&mut self) {
        if self.open.len() == MOST_OPEN_ROWS {
            self.open.remove(0);
        }
        let start = self.slots as u32;
        self.slots += ROW;
        let mut free_bases = ByteSet::ALL;
        free_bases.remove(VACANT_BASE);
        self.open.push(OpenRow {
            start,
            free_slots: ByteSet::ALL,
            free_bases,
            room: ROW,
            refusals: 0,
        });
    }
}
