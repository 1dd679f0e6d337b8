//! The sections of a version 1 index.

use crate::format::container::Half;
use crate::format::{Tag, lens, ptn};

/// For every 32 slots, which of them end a term.
pub const RANKS: Tag = *b"RANK";
/// The id of the term in each slot that ends one.
pub const IDS: Tag = *b"TIDS";
/// The terms as they were spelled, by id.
pub const TERMS: [Tag; 3] = [*b"TOFF", *b"TLEN", *b"TTXT"];

/// Those that a file may have, in groups.
pub fn sections(half: Half) -> &'static [&'static [Tag]] {
    match half {
        Half::Ptn => &[&[ptn::NODES, ptn::WORD_CHARS, ptn::START_FILTER, ptn::SKIP_FILTER]],
        Half::Lens => &[&lens::TERM_LABELS, &lens::LABELS, &[RANKS, IDS], &TERMS],
    }
}
