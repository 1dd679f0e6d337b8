//! A hash that gives away nothing of what went into it, such as a key.

use std::hash::{Hash, Hasher};

/// Another build may hash the same value otherwise, which only makes a run do its work again.
pub fn digest(value: impl Hash) -> u128 {
    let mut hasher = Blake3(blake3::Hasher::new());
    value.hash(&mut hasher);
    let mut start = [0; size_of::<u128>()];
    hasher.0.finalize_xof().fill(&mut start);
    u128::from_le_bytes(start)
}

struct Blake3(blake3::Hasher);

impl Hasher for Blake3 {
    fn write(&mut self, bytes: &[u8]) {
        self.0.update(bytes);
    }

    fn finish(&self) -> u64 {
        let hash = self.0.finalize();
        u64::from_le_bytes(*hash.as_bytes().first_chunk().expect("a hash has 32 bytes"))
    }
}
