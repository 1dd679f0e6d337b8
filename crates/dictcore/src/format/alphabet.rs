//! The bytes that lead to PTNs. Listing a node's children tries these, and not all 256.

use crate::text::utf8::is_continuation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    /// The bytes that start a character, and those that continue one. Each in order.
    bytes: [Vec<u8>; 2],
}

impl Alphabet {
    pub fn of(is_member: impl Fn(u8) -> bool) -> Self {
        let members = (0..=u8::MAX).filter(|&byte| is_member(byte));
        let (continuing, starting) = members.partition(|&byte| is_continuation(byte));
        Self { bytes: [starting, continuing] }
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bits = vec![0; 32];
        for &byte in self.bytes.iter().flatten() {
            bits[usize::from(byte / 8)] |= 1 << (byte % 8);
        }
        bits
    }

    /// Without its section, any byte may be in it.
    pub fn decode(section: &[u8]) -> Self {
        let bits: [u8; 32] = section.try_into().unwrap_or([0xFF; 32]);
        Self::of(|byte| bits[usize::from(byte / 8)] >> (byte % 8) & 1 != 0)
    }

    /// The bytes that can come next in UTF-8 that starts with `path`.
    #[inline]
    pub fn after(&self, path: &[u8]) -> &[u8] {
        let is_within_character =
            matches!(path, [.., 0xC0..=0xFF] | [.., 0xE0..=0xFF, _] | [.., 0xF0..=0xFF, _, _]);
        &self.bytes[usize::from(is_within_character)]
    }
}
