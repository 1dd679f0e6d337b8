//! How units are written over their own bytes. Every table and memo of this step is filled from here.

use arrayvec::ArrayVec;
use bytemuck::Zeroable;

use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::filters::StartFilter;
use crate::kernel::block::SENTINEL;
use crate::text::spaces::line_breaks_in;
use crate::text::{Rules, Unit, Units, sequence, utf8};

/// The bits of a byte's flags. Each but the last goes to a bitmap.
pub mod byte_flag {
    pub const WORD: u8 = 0;
    pub const UNSPACED: u8 = 1;
    pub const MARK: u8 = 2;
    pub const INNER: u8 = 3;
    pub const FIRST: u8 = 4;
    pub const DROPPED: u8 = 5;
    pub const SPACE: u8 = 6;
    /// It has flags, which override what the vectors found.
    pub const KNOWN: u8 = 7;
}

/// The bytes of a key for which its unit has no room.
#[derive(Clone, Copy, Zeroable)]
pub struct Expansion {
    /// The end of the unit.
    pub before: u16,
    pub len: u8,
    pub bytes: [u8; Expansion::LONGEST],
}

impl Expansion {
    pub const LONGEST: usize = 7;
}

/// What a list's keys are made of.
#[derive(Clone, Copy)]
pub struct UnitWriter<'a> {
    pub rules: &'a Rules,
    pub codes: &'a Codes,
    pub alphabet: &'a Alphabet,
    pub start_filter: &'a StartFilter,
    pub has_wildcards: bool,
}

impl UnitWriter<'_> {
    /// Writes the units of `text`, which is whole sequences. `grow` says whether it takes an expansion.
    /// Gives [`crate::kernel::block::Block::filters_apply`].
    pub fn write(
        self,
        text: &[u8],
        bytes: &mut [u8],
        byte_flags: &mut [u8],
        mut grow: impl FnMut(Expansion) -> bool,
    ) -> bool {
        let mut units = Units::new(self.rules, text, 0);
        let mut filters_apply = true;
        while let Some(unit) = units.advance() {
            let bytes = &mut bytes[unit.start..unit.end];
            let byte_flags = &mut byte_flags[unit.start..unit.end];
            self.classify(unit, byte_flags);
            let key = self.key(units.form());
            let is_for_exact_walker = match key {
                // Only the vectors count line breaks.
                Some((form, _)) => {
                    utf8::char_at(text, unit.start).is_some_and(|c| line_breaks_in(c) > 0)
                        || self.has_two_readings(&text[unit.start..unit.end], unit, form)
                }
                // A literal may match a part of it.
                None => self.has_wildcards && utf8::chars(units.form()).nth(1).is_some(),
            };
            let Some((form, key)) = key.filter(|_| !is_for_exact_walker) else {
                // No lane gets past it, so it need not be shortened.
                bytes.fill(if is_for_exact_walker { SENTINEL } else { Units::INVALID });
                byte_flags[0] |=
                    u8::from(is_for_exact_walker && units.form() != b" ") << byte_flag::FIRST;
                filters_apply &= !is_for_exact_walker;
                continue;
            };
            filters_apply &= !self.hides_end(form);
            if form == " " {
                byte_flags.iter_mut().for_each(|byte_flag| *byte_flag |= 1 << byte_flag::SPACE);
            } else if self.start_filter.allows(key[0]) {
                byte_flags[0] |= 1 << byte_flag::FIRST;
            }
            let (inside, beyond) = key.split_at(key.len().min(bytes.len()));
            bytes[..inside.len()].copy_from_slice(inside);
            byte_flags[inside.len()..]
                .iter_mut()
                .for_each(|byte_flag| *byte_flag |= 1 << byte_flag::DROPPED);
            if !beyond.is_empty() && !expansion(unit.end, beyond).is_some_and(&mut grow) {
                bytes.fill(SENTINEL);
                filters_apply = false;
            }
        }
        filters_apply
    }

    fn classify(self, unit: Unit, byte_flags: &mut [u8]) {
        let [first, last] = [unit.first, unit.last].map(|class| {
            1 << byte_flag::KNOWN
                | u8::from(class.is_word()) << byte_flag::WORD
                | u8::from(class.is_unspaced()) << byte_flag::UNSPACED
        });
        byte_flags.fill(last | 1 << byte_flag::INNER);
        byte_flags[0] = first | u8::from(unit.first.is_mark()) << byte_flag::MARK;
    }

    /// Whether a word may end after it or go on, or a line break after it may be nothing. A lane takes one path.
    fn has_two_readings(self, written: &[u8], unit: Unit, form: &str) -> bool {
        let is_parted = form.chars().next_back().is_some_and(|c| self.rules.class(c) != unit.last);
        is_parted || (form != " " && self.rules.folding().ends_with_soft_hyphen(written))
    }

    /// `None` if no term has it.
    fn key(self, form: &[u8]) -> Option<(&str, ArrayVec<u8, { sequence::LONGEST_FORM }>)> {
        let form = str::from_utf8(form).ok()?;
        let mut key = ArrayVec::new();
        self.codes.append_key(form, &mut key)?;
        (!key.is_empty() && key.iter().all(|&byte| self.alphabet.contains(byte)))
            .then_some((form, key))
    }

    /// Whether an end would hold inside `form`, were it not one unit.
    fn hides_end(self, form: &str) -> bool {
        self.rules.ends_in(form).nth(1).is_some()
    }
}

fn expansion(before: usize, beyond: &[u8]) -> Option<Expansion> {
    let mut bytes = [0; Expansion::LONGEST];
    bytes.get_mut(..beyond.len())?.copy_from_slice(beyond);
    Some(Expansion { before: before as u16, len: beyond.len() as u8, bytes })
}
