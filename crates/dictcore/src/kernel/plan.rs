//! The rules and filters of an index, as the small tables that the kernels look up.
//!
//! A vector cannot ask Unicode's tables about each of its bytes, but one shuffle looks them all up in a
//! table of 16 entries. So each question that a kernel asks, such as whether a byte is part of a word or
//! starts a term, is answered once for the index and stored in that shape. See [`AsciiSet`] for the simplest.

use super::block::LeadMasks;
use crate::format::codes::{Codes, WINDOW};
use crate::format::filters::{PrefixFilter, SkipFilter, StartFilter};
use crate::format::header::Header;
use crate::text::flags::LEADS;
use crate::text::table::{PlainRange, Properties};
use crate::text::{LONGEST_SPACE_RUN, LineBreaks, Rules, Units, sequence};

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

    pub fn new(rules: &Rules, codes: &Codes, filter: &StartFilter) -> Self {
        let bit = |set: bool, bit: u8| if set { bit } else { 0 };
        let class_if_plain = |c: char| {
            (rules.compared_alone(c) == Some(c) && !rules.folding().joins(c))
                .then(|| rules.class(c))
        };
        let ranges = PlainRange::all().map(|range| match rules.class_of_flags(range.flags) {
            Some(class) => (range, Some(class)),
            None => range.narrowed(class_if_plain),
        });
        Self {
            first_second: ranges.map(|(range, class)| {
                let class = class.unwrap_or_default();
                range.first_second & 0x3F
                    | bit(class.is_word(), Self::WORD)
                    | bit(class.is_unspaced(), Self::UNSPACED)
            }),
            seconds: ranges.map(|(range, _)| {
                let mut special =
                    rules.added_word_chars().iter().copied().chain(codes.characters());
                let starts_term = codes.is_empty() && filter.allows(range.lead);
                bit(!special.any(|c| range.contains(c)), range.seconds)
                    | bit(starts_term, Self::STARTS_TERM)
            }),
        }
    }
}

/// The 128 characters whose codes are looked up in vectors. They differ only in the last bit of one byte
/// and in the byte after that.
pub struct CodeWindow {
    /// The lead before those two bytes, if the characters have three.
    pub lead: Option<u8>,
    /// The first of the two, less its last bit.
    pub page: u8,
    /// The class of its plain letters.
    pub is_word: bool,
    pub is_unspaced: bool,
    pub has_marks: bool,
    /// By place: a plain letter's code, or [`Units::INVALID`] if it has none. The same less [`Self::MARK_OFFSET`]
    /// for a mark that NFC leaves alone between two such letters, and 0 for anything else.
    pub codes: [u8; WINDOW],
    /// The same with each 16 XORed with the 16 before, which makes a look-up by rows shorter.
    pub changes: [[u8; 16]; WINDOW / 16],
}

impl CodeWindow {
    /// It leaves a code from 1 to 127.
    pub const MARK_OFFSET: u8 = 0x7F;

    pub fn new(rules: &Rules, codes: &Codes) -> Option<Self> {
        let first = char::from_u32((codes.window()? * WINDOW) as u32).unwrap_or('\u{80}');
        let classes = || (first..).take(WINDOW).map(|c| rules.class(rules.compared(c)));
        let is_unspaced = 2 * classes().filter(|class| class.is_unspaced()).count() > WINDOW / 2;
        let is_word = classes().any(|class| class.is_word());
        let mut table = [0; WINDOW];
        let folding = rules.folding();
        // A mark is one unit with a letter that a fold changes.
        let keeps_marks = (first..).take(WINDOW).all(|c| {
            !folding.strips(c)
                && rules.compared_alone(c).is_none_or(|alone| alone == rules.compared(c))
        });
        for (entry, c) in table.iter_mut().zip(first..) {
            let Some(compared) = rules.compared_alone(c) else { continue };
            let properties = Properties::of(c);
            let class = rules.class(compared);
            let is_usual = (class.is_word(), class.is_unspaced()) == (is_word, is_unspaced)
                && !(properties.is_unstable() || compared.is_ascii());
            let code = match codes.of(compared).as_deref() {
                Some(&[code]) if is_usual => code,
                None if is_usual => Units::INVALID,
                _ => continue,
            };
            let is_stable = !Properties::of(folding.leading(c)).is_unstable();
            if class.is_mark() && is_stable && (keeps_marks || !folding.joins(c)) {
                *entry = code - Self::MARK_OFFSET;
            } else if !class.is_mark() && !folding.joins(c) {
                *entry = code;
            }
        }
        let before = |at: usize| at.checked_sub(16).map_or(0, |before| table[before]);
        let mut bytes = [0; 4];
        let is_long = first.encode_utf8(&mut bytes).len() == 3;
        Some(Self {
            lead: is_long.then_some(bytes[0]),
            page: bytes[usize::from(is_long)],
            is_word,
            is_unspaced,
            has_marks: table.iter().any(|entry| (1..=Self::MARK_OFFSET).contains(entry)),
            codes: table,
            changes: bytemuck::cast::<[u8; WINDOW], _>(std::array::from_fn(|at| {
                table[at] ^ before(at)
            })),
        })
    }

    /// Those of `marks` that follow a plain letter, and have another or ASCII after them.
    #[inline(always)]
    pub fn lone_marks(&self, marks: u64, letters: u64, beyond_ascii: u64) -> u64 {
        let len = 2 + u32::from(self.lead.is_some());
        marks & letters << len & (letters | !beyond_ascii) >> len
    }

    /// What a kernel found, given the characters of this window that it took, and the other leads as they were sorted.
    #[inline(always)]
    pub fn masks(&self, letters: u64, mark: u64, others: LeadMasks) -> LeadMasks {
        let coded = letters | mark;
        let when = |set: bool| if set { coded } else { 0 };
        LeadMasks {
            known: others.known | coded,
            coded,
            three_bytes: others.three_bytes | when(self.lead.is_some()),
            word: others.word | when(self.is_word),
            unspaced: others.unspaced | when(self.is_unspaced),
            mark,
            first: coded,
            others: others.others,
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
    pub flags: [u64; 256],
}

impl AsciiPlan {
    pub fn new(
        rules: &Rules,
        filter: &StartFilter,
        has_spaces: bool,
        line_breaks: LineBreaks,
    ) -> Self {
        let compared = |byte: u8| rules.compared(char::from(byte));
        let word = AsciiSet::of(|byte| rules.class(compared(byte)).is_word());
        let first =
            AsciiSet::of(|byte| compared(byte) != ' ' && filter.allows(compared(byte) as u8));
        let crosses = |byte| line_breaks == LineBreaks::One || !matches!(byte, b'\n' | b'\r');
        let space = has_spaces.then(|| AsciiSet::of(|byte| compared(byte) == ' ' && crosses(byte)));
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
                let [is_word, is_first] = [word, first].map(|set| set.contains(byte));
                let [line_feed, is_return] = [b'\n', b'\r'].map(|end| byte == end && has_spaces);
                let flags = [
                    is_word,
                    is_first,
                    is_space(byte),
                    line_feed,
                    is_return,
                    byte >= 0x80,
                    false,
                    false,
                ];
                u64::from_le_bytes(flags.map(u8::from))
            }),
            folds_case,
            word,
            first,
            space,
        }
    }
}

/// What a walk needs beside the trie.
pub struct WalkPlan {
    /// No end holds inside any term.
    pub single_words: bool,
    /// The keys are wildcards' literals, and the block says that an end holds everywhere.
    pub is_for_literals: bool,
    pub skip_filter: Option<SkipFilter>,
    pub prefix_filter: Option<PrefixFilter>,
    /// Under the default rules, the text that decides whether a hit begins somewhere ends within this many bytes of it.
    pub reach: usize,
}

impl WalkPlan {
    pub const FOR_LITERALS: Self = Self {
        single_words: false,
        is_for_literals: true,
        skip_filter: None,
        prefix_filter: None,
        reach: 0,
    };

    pub fn new(
        header: &Header,
        start_filter: &StartFilter,
        skip_filter: Option<SkipFilter>,
        prefix_filter: Option<PrefixFilter>,
    ) -> Self {
        // No sequence is more than four times as long as its compared form.
        let reach = 4 * usize::from(header.longest)
            + LONGEST_SPACE_RUN * usize::from(header.most_spaces)
            + 2 * sequence::LONGEST;
        Self {
            single_words: start_filter.single_words,
            is_for_literals: false,
            skip_filter,
            prefix_filter,
            reach,
        }
    }
}
