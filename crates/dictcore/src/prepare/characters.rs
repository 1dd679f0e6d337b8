//! Single characters, each prepared when a text first has it.

use std::sync::atomic::{AtomicU64, Ordering};

use super::forms::UnitWriter;
use crate::text::table::Properties;
use crate::text::utf8;

/// There is a slot for each way to fill three bytes of UTF-8, and then for each way to fill two.
const OF_THREE_BYTES: usize = 1 << 16;
const SLOTS: usize = OF_THREE_BYTES + (1 << 11);

/// A byte each, from the lowest: three bytes' flags, the first two bytes as written and the last, the combining
/// class, and flags.
#[derive(Clone, Copy, Default)]
pub struct Character(u64);

impl Character {
    const IS_VALID: u8 = 1;
    const IS_READY: u8 = 1 << 1;
    const JOINS: u8 = 1 << 2;
    const IS_SPACE: u8 = 1 << 3;

    /// One that is only ever written as a cluster.
    #[inline]
    fn unready(writer: &UnitWriter<'_>, c: char) -> Self {
        let folding = writer.rules.folding();
        let (properties, flag) =
            (Properties::of(c), |is_set: bool, flag: u8| if is_set { flag } else { 0 });
        let flags = Self::IS_VALID
            | flag(folding.joins(c), Self::JOINS)
            | flag(properties.is_space() && !folding.reshapes(), Self::IS_SPACE);
        Self(u64::from_le_bytes([0, 0, 0, 0, 0, 0, properties.combining_class(), flags]))
    }

    /// `c` has two or three bytes.
    fn new(writer: &UnitWriter<'_>, c: char) -> Self {
        let mut text = [0; 4];
        let mut bytes = [0; 4];
        let mut byte_flags = [0; 4];
        let text = c.encode_utf8(&mut text).as_bytes();
        let folding = writer.rules.folding();
        let needs_neighbours =
            Properties::of(c).is_unstable() || (folding.reshapes() && folding.joins(c));
        let is_ready =
            !needs_neighbours && writer.write(text, &mut bytes, &mut byte_flags, |_| false);
        let last = bytes[text.len() - 1];
        let flags = if is_ready { Self::IS_READY } else { 0 };
        let ready =
            [byte_flags[0], byte_flags[1], byte_flags[2], bytes[0], bytes[1], last, 0, flags];
        Self(Self::unready(writer, c).0 | u64::from_le_bytes(ready))
    }

    #[inline(always)]
    fn has(self, flag: u8) -> bool {
        (self.0 >> 56) as u8 & flag != 0
    }

    #[inline(always)]
    pub fn is_valid(self) -> bool {
        self.has(Self::IS_VALID)
    }

    #[inline(always)]
    pub fn joins(self) -> bool {
        self.has(Self::JOINS)
    }

    /// Whether it is white space that nothing joins.
    #[inline(always)]
    pub fn is_space(self) -> bool {
        self.has(Self::IS_SPACE)
    }

    /// NFC's quick check: whether it can be written as it is here, after `previous`.
    #[inline(always)]
    pub fn stands_alone(self, previous: Self) -> bool {
        let [class, class_before] = [self, previous].map(|character| (character.0 >> 48) as u8);
        self.has(Self::IS_READY) & (u32::from(class.wrapping_sub(1)) + 1 >= class_before.into())
    }

    /// Over its `len` bytes. Up to two bytes' flags after those become 0.
    #[inline(always)]
    pub fn write(self, len: usize, bytes: &mut [u8; 4], byte_flags: &mut [u8; 4]) {
        *byte_flags = (self.0 as u32 & 0xFF_FFFF).to_le_bytes();
        bytes[..2].copy_from_slice(&((self.0 >> 24) as u16).to_le_bytes());
        bytes[(len - 1) % 4] = (self.0 >> 40) as u8;
    }
}

/// Threads that fill the same slot write the same thing. Only what is used takes memory.
pub struct Characters(Box<[AtomicU64; SLOTS]>);

impl Characters {
    pub fn new() -> Self {
        Self(bytemuck::zeroed_box())
    }

    /// The character at `at`, which need not be valid, and its length.
    #[inline(always)]
    pub fn at(&self, writer: &UnitWriter<'_>, text: &[u8], at: usize) -> (Character, usize) {
        let four = match text[at..].first_chunk() {
            Some(&four) => u32::from_le_bytes(four),
            None => last_bytes(&text[at..]),
        } as usize;
        let (slot, len) = if four & 0xC0_C0F0 == 0x80_80E0 {
            ((four & 0xF) << 12 | (four & 0x3F00) >> 2 | four >> 16 & 0x3F, 3)
        } else if four & 0xC0E0 == 0x80C0 {
            (OF_THREE_BYTES + ((four & 0x1F) << 6 | four >> 8 & 0x3F), 2)
        } else {
            return not_ready(writer, text, at);
        };
        match self.0[slot].load(Ordering::Relaxed) {
            0 => (self.fill(writer, slot, &text[at..]), len),
            known => (Character(known), len),
        }
    }

    #[cold]
    fn fill(&self, writer: &UnitWriter<'_>, slot: usize, text: &[u8]) -> Character {
        let character =
            utf8::char_at(text, 0).map(|c| Character::new(writer, c)).unwrap_or_default();
        self.0[slot].store(character.0, Ordering::Relaxed);
        character
    }
}

#[cold]
fn last_bytes(text: &[u8]) -> u32 {
    text.iter().rfold(0, |all, &byte| all << 8 | u32::from(byte))
}

/// ASCII, a character of four bytes, or an invalid byte.
#[inline(never)]
fn not_ready(writer: &UnitWriter<'_>, text: &[u8], at: usize) -> (Character, usize) {
    utf8::char_at(text, at)
        .map_or((Character::default(), 1), |c| (Character::unready(writer, c), c.len_utf8()))
}
