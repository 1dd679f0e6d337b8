//! The spellings that have been asked for, by id, for as long as their index lives.
//!
//! Its memory grows with those terms alone, and reading one takes no lock. The texts lie in the order
//! of their first use, and a hash table leads to them. A full table is copied to a bigger one, and stays
//! for the threads that may still be reading it.

use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock, PoisonError};

use smol_str::SmolStr;

const FIRST_TABLE: usize = 1 << 8;
/// Ids that share a few cache lines.
const GROUP: u32 = 32;
const GROWTH: usize = 4;
/// The last has a slot for any id.
const TABLES: usize = 13;

/// A slot holds an id in its high half and one more than its text's place in the low, or 0.
type Slots = Box<[AtomicU64]>;

/// `M` is what a thread needs to make a text. Only one does so at a time.
#[derive(Default)]
pub struct SpellingCache<M> {
    tables: [OnceLock<Slots>; TABLES],
    current: AtomicUsize,
    texts: boxcar::Vec<SmolStr>,
    maker: Mutex<M>,
}

impl<M> SpellingCache<M> {
    #[inline]
    pub fn get(&self, id: u32) -> Option<&str> {
        let table = self.tables.get(self.current.load(Acquire))?.get()?;
        let (_, place) = find(table, id);
        self.texts.get((place as usize).checked_sub(1)?).map(SmolStr::as_str)
    }

    /// Keeps what `make` gives for `id`, one of `terms`, unless another thread has just done so.
    pub fn insert(&self, id: u32, terms: u32, make: impl FnOnce(&mut M) -> &str) -> &str {
        let mut maker = self.maker.lock().unwrap_or_else(PoisonError::into_inner);
        let (slot, place) = find(self.table_with_room(terms), id);
        if place > 0 {
            return &self.texts[place as usize - 1];
        }
        let place = self.texts.push(SmolStr::new(make(&mut maker)));
        slot.store(u64::from(id) << 32 | (place as u64 + 1), Release);
        &self.texts[place]
    }

    fn table_with_room(&self, terms: u32) -> &Slots {
        let most_slots = (terms as usize).next_power_of_two();
        let empty = |slots: usize| (0..slots.min(most_slots)).map(|_| AtomicU64::new(0)).collect();
        let current = self.current.load(Acquire);
        let table = self.tables[current].get_or_init(|| empty(FIRST_TABLE));
        if table.len() == most_slots || self.texts.count() < table.len() / 2 {
            return table;
        }
        let bigger = self.tables[current + 1].get_or_init(|| empty(GROWTH * table.len()));
        for entry in table.iter().map(|slot| slot.load(Acquire)).filter(|&entry| entry != 0) {
            find(bigger, (entry >> 32) as u32).0.store(entry, Release);
        }
        self.current.store(current + 1, Release);
        bigger
    }
}

/// The slot that holds `id` or should, and the low half of what it holds.
#[inline]
fn find(table: &Slots, id: u32) -> (&AtomicU64, u32) {
    // Neighbours stay together. The odd factor spreads their groups, and gives no two ids one slot in
    // a table with room for all.
    let mut at =
        ((id / GROUP).wrapping_mul(0x9E37_79B1).wrapping_mul(GROUP) | (id % GROUP)) as usize;
    loop {
        let slot = &table[at & (table.len() - 1)];
        let entry = slot.load(Acquire);
        if entry == 0 || (entry >> 32) as u32 == id {
            return (slot, entry as u32);
        }
        at = at.wrapping_add(GROUP as usize + 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_share_one_text_for_each_id_while_the_tables_grow() {
        for terms in [1, 256, 5_000, 1 << 30] {
            let cache = SpellingCache::<String>::default();
            let made = AtomicUsize::new(0);
            let spelling = |id: u32| format!("{id:0width$}", width = id as usize % 40);
            let ids = (0..terms).step_by((terms as usize / 5_000).max(1));
            let read_all = || {
                for id in ids.clone() {
                    let text = cache.get(id).unwrap_or_else(|| {
                        cache.insert(id, terms, |buffer| {
                            made.fetch_add(1, Release);
                            *buffer = spelling(id);
                            buffer
                        })
                    });
                    assert_eq!(text, spelling(id));
                }
            };
            std::thread::scope(|scope| (0..3).for_each(|_| _ = scope.spawn(read_all)));
            assert_eq!(made.into_inner(), ids.clone().count());
            assert!(ids.clone().all(|id| cache.get(id).is_some()));
        }
    }
}
