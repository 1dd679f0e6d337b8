//! What Unicode says about a character, from the tables that `build.rs` draws from ICU.

use super::flags::{self, FIRST_LEAD, LEADS, PAGE_BITS, traits};
use super::utf8;

include!(concat!(env!("OUT_DIR"), "/unicode.rs"));

/// The version of Unicode behind the ICU crates, as major, minor and update.
pub const UNICODE_VERSION: [u8; 3] = [18, 0, 0];

#[derive(Clone, Copy)]
pub struct Properties(u32);

impl Properties {
    #[inline]
    pub fn of(c: char) -> Self {
        let page = usize::from(PAGE_OF[c as usize >> PAGE_BITS]);
        Self(PAGES[page << PAGE_BITS | c as usize & ((1 << PAGE_BITS) - 1)])
    }

    pub fn flags(self) -> u8 {
        self.0 as u8
    }

    pub fn is_space(self) -> bool {
        self.flags() & flags::SPACE != 0
    }

    pub fn joins(self) -> bool {
        self.flags() & flags::JOINS != 0
    }

    pub fn is_unstable(self) -> bool {
        self.flags() & flags::UNSTABLE != 0
    }

    /// The canonical combining class of the first character of the decomposition.
    pub fn combining_class(self) -> u8 {
        (self.0 >> 8) as u8
    }

    /// The simple case folding of `c`, whose properties these are.
    pub fn fold(self, c: char) -> char {
        char::from_u32(u32::from(c) ^ FOLDS[self.0 as usize >> 16]).unwrap_or(c)
    }
}

/// Whether `c` has any of these [`flags::traits`].
#[inline]
pub fn has_trait(c: char, any: u16) -> bool {
    let page = usize::from(TRAITS_PAGE_OF[c as usize >> PAGE_BITS]);
    TRAITS[page << PAGE_BITS | c as usize & ((1 << PAGE_BITS) - 1)] & any != 0
}

pub fn is_capital(c: char) -> bool {
    has_trait(c, traits::CAPITAL)
}

pub fn is_dash(c: char) -> bool {
    has_trait(c, traits::DASH)
}

pub fn is_digit(c: char) -> bool {
    has_trait(c, traits::DIGIT)
}

pub fn is_letter(c: char) -> bool {
    Properties::of(c).flags() & flags::LETTER != 0
}

/// Whether it is a letter or a mark, of a script that puts spaces between words. A near hit may differ in these.
#[inline]
pub fn is_spaced_letter(c: char) -> bool {
    let flags = Properties::of(c).flags();
    flags & (flags::LETTER | flags::MARK) != 0 && flags & flags::UNSPACED == 0
}

pub fn is_mark(c: char) -> bool {
    Properties::of(c).flags() & flags::MARK != 0
}

/// Characters with one lead byte and neighbouring second bytes, which all compare as themselves
/// and share their flags: lower-case Cyrillic, say, or Han.
#[derive(Clone, Copy)]
pub struct PlainRange {
    pub lead: u8,
    pub first_second: u8,
    pub seconds: u8,
    pub flags: u8,
}

impl PlainRange {
    pub fn all() -> [Self; LEADS] {
        std::array::from_fn(|index| {
            let (first_second, seconds, flags) = PLAIN_RANGES[index];
            Self { lead: FIRST_LEAD + index as u8, first_second, seconds, flags }
        })
    }

    /// Its longest part whose characters all have the same `kind`, and that kind.
    pub fn narrowed<K: Copy + PartialEq>(
        self,
        kind: impl Fn(char) -> Option<K>,
    ) -> (Self, Option<K>) {
        let kind_after = |second: u8| {
            let thirds = if self.lead < 0xE0 { 0x80..=0x80 } else { 0x80..=0xBF };
            let mut all = thirds.map(|third| kind(utf8::char_at(&[self.lead, second, third], 0)?));
            let first = all.next()??;
            all.all(|other| other == Some(first)).then_some(first)
        };
        let seconds = self.first_second..self.first_second + self.seconds;
        // Han and Hangul have hundreds of pages that are all alike, and one of them tells for the rest.
        let pages = |second| {
            let page = utf8::char_at(&[self.lead, second, 0x80], 0).filter(|_| self.lead > 0xE3)?
                as usize
                >> PAGE_BITS;
            Some((PAGE_OF[page], TRAITS_PAGE_OF[page]))
        };
        let mut kinds = Vec::<(u8, Option<K>)>::new();
        for second in seconds {
            let alike = kinds
                .last()
                .filter(|last| pages(second).is_some() && pages(last.0) == pages(second));
            kinds.push((second, alike.map_or_else(|| kind_after(second), |last| last.1)));
        }
        let runs = kinds.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1.is_some());
        match runs.max_by_key(|run| run.len()) {
            Some(run) => {
                (Self { first_second: run[0].0, seconds: run.len() as u8, ..self }, run[0].1)
            }
            None => (Self { seconds: 0, ..self }, None),
        }
    }

    /// Whether any of them contains `c`.
    #[inline]
    pub fn has(c: char) -> bool {
        let mut bytes = [0; 4];
        c.encode_utf8(&mut bytes);
        let range = PLAIN_RANGES.get(usize::from(bytes[0].wrapping_sub(FIRST_LEAD)));
        range.is_some_and(|&(first, seconds, _)| bytes[1].wrapping_sub(first) < seconds)
    }

    pub fn contains(self, c: char) -> bool {
        let mut bytes = [0; 4];
        c.encode_utf8(&mut bytes);
        bytes[0] == self.lead && bytes[1].wrapping_sub(self.first_second) < self.seconds
    }
}

#[cfg(test)]
mod tests {
    use icu_properties::CodePointMapData;
    use icu_properties::props::GeneralCategory as Category;

    use super::*;

    #[test]
    fn the_recorded_unicode_version_is_icus() {
        let uncounted = [Category::Unassigned, Category::PrivateUse, Category::Control];
        let characters = ('\0'..=char::MAX)
            .filter(|&c| !uncounted.contains(&CodePointMapData::<Category>::new().get(c)))
            .count();
        assert_eq!((UNICODE_VERSION, characters), ([18, 0, 0], 172_808));
    }

    #[test]
    fn everyday_letters_are_in_a_plain_range() {
        for c in "éдяλ東한".chars() {
            assert!(PlainRange::all().iter().any(|range| range.contains(c)), "{c}");
        }
    }
}
