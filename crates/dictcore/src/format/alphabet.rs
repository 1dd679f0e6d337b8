//! The bytes that keys are made of. Listing a node's children tries these, and not all 256.

use super::codes::Codes;
use crate::text::utf8::is_continuation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    bits: [u8; 32],
    /// The bytes that can start a character, and those that continue one in UTF-8. Each in order.
    bytes: [Vec<u8>; 2],
    is_utf8: bool,
}

impl Alphabet {
    pub fn of(codes: &Codes, is_member: impl Fn(u8) -> bool) -> Self {
        let mut alphabet =
            Self { bits: [0; 32], bytes: Default::default(), is_utf8: codes.is_empty() };
        for byte in (0..=u8::MAX).filter(|&byte| is_member(byte)) {
            alphabet.bits[usize::from(byte / 8)] |= 1 << (byte % 8);
            alphabet.bytes[usize::from(alphabet.is_utf8 && is_continuation(byte))].push(byte);
        }
        alphabet
    }

    pub fn encode(&self) -> [u8; 32] {
        self.bits
    }

    /// Without its section, any byte may be in it.
    pub fn decode(codes: &Codes, section: &[u8]) -> Self {
        let bits: [u8; 32] = section.try_into().unwrap_or([0xFF; 32]);
        Self::of(codes, |byte| bits[usize::from(byte / 8)] >> (byte % 8) & 1 != 0)
    }

    #[inline]
    pub fn contains(&self, byte: u8) -> bool {
        self.bits[usize::from(byte / 8)] >> (byte % 8) & 1 != 0
    }

    /// The bytes that can stand where this one does.
    #[inline]
    pub fn like(&self, byte: u8) -> &[u8] {
        &self.bytes[usize::from(self.is_utf8 && is_continuation(byte))]
    }

    /// The bytes that can come next in a key that starts with `path`.
    #[inline]
    pub fn after(&self, path: &[u8]) -> &[u8] {
        let is_within_character =
            matches!(path, [.., 0xC0..=0xFF] | [.., 0xE0..=0xFF, _] | [.., 0xF0..=0xFF, _, _]);
        &self.bytes[usize::from(self.is_utf8 && is_within_character)]
    }
}
