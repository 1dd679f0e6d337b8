//! The end of a hit's row depends only on its term, so a thread prints it once and copies it after.

use std::hint::black_box;

use super::Padded;

/// These two bound the memory: a term takes the slot of another, and the texts start afresh.
const MOST_SLOTS: usize = 1 << 19;
const MOST_BYTES: usize = 1 << (32 - LEN_BITS);
const LEN_BITS: u32 = 10;
/// Most endings are copied as this many bytes, without a call.
const AT_ONCE: usize = 64;
/// While they take no more than this, they stay in the cache.
const CACHED_BYTES: usize = 256 << 10;

#[derive(Clone)]
pub struct Endings {
    terms: usize,
    /// By the low bits of an id: the id, and its ending's `start << LEN_BITS | len`, or 0.
    slots: Vec<[u32; 2]>,
    bytes: Vec<u8>,
}

impl Endings {
    pub fn new(terms: usize) -> Self {
        Self { terms, slots: Vec::new(), bytes: Vec::new() }
    }

    /// Brings these endings into the cache, with loads that do not wait for each other.
    pub fn fetch(&self, ids: impl Iterator<Item = u32> + Clone) {
        if self.bytes.len() <= CACHED_BYTES {
            return;
        }
        let span = |id: u32| self.slots.get(id as usize % MOST_SLOTS).map_or(0, |slot| slot[1]);
        black_box(ids.clone().fold(0, |all, id| all ^ span(id)));
        let byte = |at: usize| self.bytes[at.min(self.bytes.len() - 1)];
        let starts = ids.map(|id| (span(id) >> LEN_BITS) as usize);
        black_box(starts.fold(0, |all, start| all ^ byte(start) ^ byte(start + AT_ONCE - 1)));
    }

    /// Appends what `print` appends for this id.
    #[inline(always)]
    pub fn append(&mut self, id: u32, out: &mut Vec<u8>, print: impl FnOnce(&mut Vec<u8>)) {
        match self.slots.get(id as usize % MOST_SLOTS) {
            Some(&[known, span]) if known == id && span != 0 => {
                let len = span as usize % (1 << LEN_BITS);
                let ending = Padded::new(&self.bytes[(span >> LEN_BITS) as usize..], len);
                if !ending.append_if(|_: &[u8; AT_ONCE]| AT_ONCE, out) {
                    out.extend_from_slice(ending.bytes());
                }
            }
            _ => self.learn(id, out, print),
        }
    }

    #[inline(never)]
    fn learn(&mut self, id: u32, out: &mut Vec<u8>, print: impl FnOnce(&mut Vec<u8>)) {
        let start = out.len();
        print(out);
        let ending = &out[start..];
        if ending.len() >= 1 << LEN_BITS {
            return;
        }
        if self.slots.is_empty() || self.bytes.len() + ending.len() >= MOST_BYTES {
            self.slots = vec![[0; 2]; self.terms.min(MOST_SLOTS)];
            self.bytes.clear();
        }
        self.slots[id as usize % MOST_SLOTS] =
            [id, (self.bytes.len() << LEN_BITS | ending.len()) as u32];
        self.bytes.extend_from_slice(ending);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shared_slots_long_endings_and_a_full_store_change_nothing() {
        let mut endings = Endings::new(3 * MOST_SLOTS);
        let mut random = fastrand::Rng::with_seed(8);
        let ending = |id: u32| format!("{id:0width$}", width = id as usize % 1100).into_bytes();
        let mut printed = 0;
        for _ in 0..60_000 {
            let id = random.u32(..6000) + MOST_SLOTS as u32 * random.u32(..2);
            endings.fetch([id, u32::MAX].into_iter());
            let mut out = b"x".to_vec();
            endings.append(id, &mut out, |out| {
                printed += 1;
                out.extend(ending(id));
            });
            assert_eq!(out[1..], ending(id));
        }
        assert!((20_000..55_000).contains(&printed), "{printed}");
    }
}
