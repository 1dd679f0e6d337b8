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

/// The table has one page for every `1 << PAGE_BITS` code points.
pub const PAGE_BITS: u32 = 6;
/// The first lead byte that has a plain range, and how many in a row have one.
pub const FIRST_LEAD: u8 = 0xC0;
pub const LEADS: usize = 48;
