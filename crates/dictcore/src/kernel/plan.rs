//! The rules and filters of an index, as the small tables that the kernels look up.

use std::sync::OnceLock;

use super::byte_pairs::BytePairs;
use crate::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use crate::format::header::Header;
use crate::format::node::ROW;
use crate::format::trie::Trie;
use crate::text::flags::LEADS;
use crate::text::table::PlainRange;
use crate::text::{LONGEST_SPACE_RUN, LineBreaks, Rules, sequence};

/// A set of ASCII bytes: entry `byte & 15` has bit `byte >> 4`.
#[derive(Clone, Copy)]
pub struct AsciiSet(pub [u8; 16]);

impl AsciiSet {
    fn of(member: impl Fn(u8) -> bool) -> Self {
        let mut rows = [0; 16];
        for byte in (0..128).filter(|&byte| member(byte)) {
            rows[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        Self(rows)
    }

    pub fn contains(&self, byte: u8) -> bool {
        byte.is_ascii() && self.0[usize::from(byte & 15)] >> (byte >> 4) & 1 != 0
    }
}

/// For each lead byte, the characters that need no look-up of their own.
pub struct PlainLeads {
    /// The low six bits of the first second byte, then [`Self::WORD`] and [`Self::UNSPACED`].
    pub first_second: [u8; LEADS],
    /// How many second bytes, then [`Self::STARTS_TERM`].
    pub seconds: [u8; LEADS],
}

impl PlainLeads {
    pub const WORD: u8 = 0x80;
    pub const UNSPACED: u8 = 0x40;
    pub const STARTS_TERM: u8 = 0x80;

    fn new(rules: &Rules, filter: &StartFilter) -> Self {
        let bit = |set: bool, bit: u8| if set { bit } else { 0 };
        let ranges = PlainRange::all();
        Self {
            first_second: ranges.map(|range| {
                let class = rules.class_of_flags(range.flags);
                range.first_second & 0x3F
                    | bit(class.is_word(), Self::WORD)
                    | bit(class.is_unspaced(), Self::UNSPACED)
            }),
            seconds: ranges.map(|range| {
                let uniform = !rules.added_word_chars().iter().any(|&c| range.contains(c));
                bit(uniform, range.seconds) | bit(filter.allows(range.lead), Self::STARTS_TERM)
            }),
        }
    }
}

/// How ASCII bytes are treated.
pub struct AsciiPlan {
    pub folds_case: bool,
    pub word: AsciiSet,
    /// The bytes, before folding, that a hit may start with.
    pub first: AsciiSet,
    /// The bytes that a space in a term matches. `None` where no term has a space.
    pub space: Option<AsciiSet>,
    /// For the portable kernel: the folded byte, and a flag in each byte of a word.
    pub folded: [u8; 256],
    pub flags: [u32; 256],
}

impl AsciiPlan {
    fn new(header: &Header, rules: &Rules, filter: &StartFilter, line_breaks: LineBreaks) -> Self {
        let compared = |byte: u8| rules.compared(char::from(byte));
        let word = AsciiSet::of(|byte| rules.class(compared(byte)).is_word());
        let first =
            AsciiSet::of(|byte| compared(byte) != ' ' && filter.allows(compared(byte) as u8));
        let crosses = |byte| line_breaks == LineBreaks::One || !matches!(byte, b'\n' | b'\r');
        let space = (header.most_spaces > 0)
            .then(|| AsciiSet::of(|byte| compared(byte) == ' ' && crosses(byte)));
        let is_space = |byte| space.is_some_and(|space| space.contains(byte));
        let folds_case = !rules.is_case_sensitive();
        Self {
            folded: std::array::from_fn(|byte| match byte as u8 {
                byte if is_space(byte) => b' ',
                byte if folds_case => byte.to_ascii_lowercase(),
                byte => byte,
            }),
            flags: std::array::from_fn(|byte| {
                let byte = byte as u8;
                let flags =
                    [word.contains(byte), first.contains(byte), is_space(byte), byte >= 0x80];
                u32::from_le_bytes(flags.map(u8::from))
            }),
            folds_case,
            word,
            first,
            space,
        }
    }
}

/// By byte, the first four bytes of the PTN that a step from the root loads, and then the last four.
#[repr(align(64))]
pub struct FirstSteps(pub [[u32; ROW]; 2]);

impl FirstSteps {
    fn new(trie: &Trie<'_>) -> Self {
        let load = |byte: usize| trie.shape.load(trie.array, trie.root.link ^ byte as u32);
        Self([
            std::array::from_fn(|byte| load(byte).0 as u32),
            std::array::from_fn(|byte| load(byte).1),
        ])
    }
}

pub struct Plan {
    /// By [`LineBreaks`].
    ascii: [AsciiPlan; 2],
    pub plain: PlainLeads,
    /// Worked out when first needed.
    byte_pairs: OnceLock<Box<BytePairs>>,
    pub first_steps: FirstSteps,
    pub start_filter: StartFilter,
    pub skip_filter: Option<SkipFilter>,
    pub prefix_filter: Option<PrefixFilter>,
    /// The text that decides whether a hit begins somewhere ends within this many bytes of it.
    pub reach: usize,
}

impl Plan {
    pub fn new(
        header: &Header,
        rules: &Rules,
        trie: &Trie<'_>,
        start_filter: StartFilter,
        skip_filter: Option<SkipFilter>,
        prefix_filter: Option<PrefixFilter>,
    ) -> Self {
        // No sequence is more than four times as long as its compared form.
        let reach = 4 * usize::from(header.longest)
            + LONGEST_SPACE_RUN * usize::from(header.most_spaces)
            + 2 * sequence::LONGEST;
        Self {
            ascii: [LineBreaks::None, LineBreaks::One]
                .map(|line_breaks| AsciiPlan::new(header, rules, &start_filter, line_breaks)),
            plain: PlainLeads::new(rules, &start_filter),
            byte_pairs: OnceLock::new(),
            first_steps: FirstSteps::new(trie),
            start_filter,
            skip_filter,
            prefix_filter,
            reach,
        }
    }

    pub fn byte_pairs(&self, rules: &Rules) -> &BytePairs {
        self.byte_pairs.get_or_init(|| Box::new(BytePairs::new(rules, &self.start_filter)))
    }

    #[inline]
    pub fn ascii(&self, line_breaks: LineBreaks) -> &AsciiPlan {
        &self.ascii[line_breaks as usize]
    }
}
