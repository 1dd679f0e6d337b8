//! The bits of a character's table entry. The build script shares this file.

/// A word character under the `unicode` rule.
pub const WORD: u8 = 1;
/// Of a script that puts no spaces between words.
pub const UNSPACED: u8 = 1 << 1;
/// General category M.
pub const MARK: u8 = 1 << 2;
/// White space.
pub const SPACE: u8 = 1 << 3;
/// NFC may reorder it against, or compose it with, what comes before.
pub const JOINS: u8 = 1 << 4;
/// NFC's quick check is not "yes".
pub const UNSTABLE: u8 = 1 << 5;
/// Alphabetic.
pub const LETTER: u8 = 1 << 6;
/// General category N.
pub const NUMBER: u8 = 1 << 7;

/// The bits of a second table, which only the rules that are asked for read.
pub mod traits {
    /// In upper case or title case.
    pub const CAPITAL: u16 = 1;
    /// A decimal digit.
    pub const DIGIT: u16 = 1 << 1;
    pub const HANGUL: u16 = 1 << 2;
    pub const DASH: u16 = 1 << 3;
    /// Default_Ignorable_Code_Point, and no [`TAG`].
    pub const INVISIBLE: u16 = 1 << 4;
    /// A nonspacing mark, unless it is a sign that only its own script puts on a letter.
    pub const ACCENT: u16 = 1 << 5;
    /// A Latin, Greek, Arabic or Hebrew letter.
    pub const SHEDS_ACCENTS: u16 = 1 << 6;
    /// A Cyrillic letter.
    pub const SHEDS_STRESS: u16 = 1 << 7;
    /// One of those two that decomposes, or is in [`super::PLAIN_SPELLINGS`].
    pub const ACCENTED: u16 = 1 << 8;
    /// Folding shapes gives it NFKC's form.
    pub const SHAPED: u16 = 1 << 9;
    /// A tag character. Some of them after `🏴` say which flag it is.
    pub const TAG: u16 = 1 << 10;
    /// A pictograph or a skin tone.
    pub const EMOJI: u16 = 1 << 11;
    /// Punctuation or a symbol, and no letter.
    pub const SEPARATOR: u16 = 1 << 12;
    pub const VARIATION_SELECTOR: u16 = 1 << 13;
}

/// The letters that folding accents respells, though they do not decompose.
#[rustfmt::skip]
pub const PLAIN_SPELLINGS: [(char, &str); 16] = [
    ('ø', "o"), ('Ø', "O"), ('ł', "l"), ('Ł', "L"), ('đ', "d"), ('Đ', "D"), ('ħ', "h"), ('Ħ', "H"),
    ('ß', "ss"), ('ẞ', "SS"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('Œ', "OE"), ('ı', "i"), ('ى', "ي"),
];

/// Each table has one page for every `1 << PAGE_BITS` code points.
pub const PAGE_BITS: u32 = 6;
/// The first lead byte that has a plain range, and how many in a row have one.
pub const FIRST_LEAD: u8 = 0xC0;
pub const LEADS: usize = 48;
