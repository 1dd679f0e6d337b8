//! The bytes of an index, read and written. `docs/format.md` is the specification.

pub mod container;
pub mod filters;
pub mod header;
pub mod ids;
pub mod names;
pub mod node;
pub mod packed;
pub mod spans;

/// The format version that this release writes, and the latest that it reads.
pub const VERSION: u32 = 1;

/// A section's name.
pub type Tag = [u8; 4];

/// The sections of a `.ptn` file.
pub mod ptn {
    use super::Tag;

    pub const NODES: Tag = *b"NODE";
    pub const WORD_CHARS: Tag = *b"WCHR";
    pub const START_FILTER: Tag = *b"strt";
    pub const SKIP_FILTER: Tag = *b"skip";
    pub const ALL: [Tag; 4] = [NODES, WORD_CHARS, START_FILTER, SKIP_FILTER];
}

/// The sections of a `.lens` file. Those in threes are offsets, lengths and what they cut up.
pub mod lens {
    use super::Tag;

    pub const RANKS: Tag = *b"RANK";
    pub const IDS: Tag = *b"TIDS";
    pub const TERMS: [Tag; 3] = [*b"TOFF", *b"TLEN", *b"TTXT"];
    pub const TERM_LABELS: [Tag; 3] = [*b"ROFF", *b"RLEN", *b"REFS"];
    pub const LABELS: [Tag; 3] = [*b"LOFF", *b"LLEN", *b"LTXT"];
    pub const ALL: [Tag; 11] = [
        RANKS,
        IDS,
        TERMS[0],
        TERMS[1],
        TERMS[2],
        TERM_LABELS[0],
        TERM_LABELS[1],
        TERM_LABELS[2],
        LABELS[0],
        LABELS[1],
        LABELS[2],
    ];
}

/// The `N` bytes at `at`, or zeros where `bytes` ends too soon.
#[inline(always)]
fn bytes_at<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    bytes.get(at..at.wrapping_add(N)).and_then(|field| field.try_into().ok()).unwrap_or([0; N])
}
