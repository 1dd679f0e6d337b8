//! Single characters, prepared in advance. A page of them is filled when the text first has one.

use std::sync::OnceLock;

use super::forms::Writer;
use crate::text::table::Properties;

const PAGE: usize = 64;
/// Up to the end of the plane that has the emoji. Rarer characters are taken as clusters.
const PAGES: usize = 0x2_0000 / PAGE;

/// The first two and the last two of each overlap in a character of under four bytes.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub struct Character {
    pub bytes: [[u8; 2]; 2],
    pub kinds: [[u8; 2]; 2],
    /// It stands for itself unless the character before has a combining class above this. Where it never
    /// does, this is negative.
    pub highest_before: i16,
    pub combining_class: u8,
    pub joins: bool,
}

impl Character {
    fn new(writer: Writer<'_>, c: char) -> Self {
        let (mut text, mut bytes, mut kinds) = ([0; 4], [0; 4], [0; 4]);
        let (text, properties) = (c.encode_utf8(&mut text).as_bytes(), Properties::of(c));
        let fits = writer.write(text, &mut bytes, &mut kinds, |_| false);
        let halves = |all: [u8; 4]| [0, text.len().max(2) - 2].map(|at| [all[at], all[at + 1]]);
        Self {
            bytes: halves(bytes),
            kinds: halves(kinds),
            // NFC's quick check.
            highest_before: match properties.joins() {
                _ if properties.is_unstable() || !fits => -1,
                true => properties.combining_class().into(),
                false => i16::MAX,
            },
            combining_class: properties.combining_class(),
            joins: properties.joins(),
        }
    }
}

pub struct Characters(Box<[OnceLock<Box<[Character; PAGE]>>; PAGES]>);

impl Characters {
    pub fn new() -> Self {
        Self(Box::new([const { OnceLock::new() }; PAGES]))
    }

    #[inline(always)]
    pub fn get(&self, writer: &Writer<'_>, c: char) -> Option<&Character> {
        let (page, place) = (c as usize / PAGE, c as usize % PAGE);
        Some(&self.0.get(page)?.get_or_init(|| Self::page(*writer, page))[place])
    }

    #[cold]
    fn page(writer: Writer<'_>, page: usize) -> Box<[Character; PAGE]> {
        Box::new(std::array::from_fn(|place| {
            let c = char::from_u32((page * PAGE + place) as u32);
            c.map(|c| Character::new(writer, c)).unwrap_or_default()
        }))
    }
}
