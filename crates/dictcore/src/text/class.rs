//! Whether a hit may start or end between two characters.

use super::flags::{MARK, UNSPACED, WORD};

/// What the boundary rule needs to know about a compared character. The default is that of no
/// character at all: the edge of the text, or an invalid byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Class(pub(super) u8);

impl Class {
    /// Under `letters`, an end holds unless the characters on its two sides share one of the [`Self::RUNS`].
    pub(super) const BY_RUNS: u8 = 1 << 3;
    pub(super) const DIGITS: u8 = 1 << 4;
    pub(super) const HANGUL: u8 = 1 << 5;
    pub(crate) const OTHER_RUNS: [u8; 2] = [Self::DIGITS, Self::HANGUL];
    pub(super) const RUNS: u8 = WORD | Self::DIGITS | Self::HANGUL;

    /// Under `letters`: whether it belongs in a run of letters other than Hangul.
    pub fn is_word(self) -> bool {
        self.0 & WORD != 0
    }

    pub(crate) fn is_in_run(self, run: u8) -> bool {
        self.0 & run != 0
    }

    /// Whether a start holds after it, whatever comes next.
    pub(crate) fn is_gap(self) -> bool {
        self.0 & Self::RUNS == 0
    }

    pub fn is_unspaced(self) -> bool {
        self.0 & UNSPACED != 0
    }

    /// The same, with a start and an end holding after it, as they do in a script without spaces.
    pub(super) fn parted(self) -> Self {
        Self(self.0 | UNSPACED)
    }

    pub fn is_mark(self) -> bool {
        self.0 & MARK != 0
    }

    /// Whether a hit may start between this character and `next`.
    pub fn start_holds(self, next: Class) -> bool {
        !self.binds(next) || self.is_unspaced_gap(next)
    }

    /// Whether a hit may end between this character and `next`.
    pub fn end_holds(self, next: Class) -> bool {
        !next.binds(self) || self.is_unspaced_gap(next)
    }

    /// Whether this character, just outside a hit, makes one word with the character inside.
    fn binds(self, inside: Class) -> bool {
        self.0 & if self.0 & Self::BY_RUNS == 0 { WORD } else { inside.0 & Self::RUNS } != 0
    }

    fn is_unspaced_gap(self, next: Class) -> bool {
        (self.is_unspaced() || next.is_unspaced()) && !next.is_mark()
    }
}
