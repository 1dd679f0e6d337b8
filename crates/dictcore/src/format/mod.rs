//! The bytes of an index, read and written. `docs/format.md` is the specification.

pub mod alphabet;
pub mod attributes;
pub mod codes;
pub mod container;
pub mod filters;
pub mod header;
pub mod names;
pub mod node;
pub mod packed;
pub mod senses;
pub mod spans;
pub mod stems;
pub mod styles;
pub mod trie;

/// The format version that this release writes, and the latest that it reads.
pub const VERSION: u32 = 2;

/// A section's name.
pub type Tag = [u8; 4];

/// The sections of a `.ptn` file.
pub mod ptn {
    use super::Tag;

    pub const NODES: Tag = *b"NODE";
    pub const WORD_CHARS: Tag = *b"WCHR";
    pub const START_FILTER: Tag = *b"strt";
    pub const SKIP_FILTER: Tag = *b"skip";
    pub const SHAPE: Tag = *b"SHAP";
    pub const TAILS: Tag = *b"TAIL";
    pub const CODES: Tag = *b"CODE";
    pub const ALPHABET: Tag = *b"used";
    pub const PREFIX_FILTER: Tag = *b"pref";
    /// The kinds, each sense's kind, and the variants' ids.
    pub const SENSES: [Tag; 3] = [*b"WAYS", *b"SENS", *b"VIDS"];
    pub const LANGUAGE: Tag = *b"LANG";
    /// The shape, the nodes, the tails and the codes of the trie of stemmed forms.
    pub const STEM_TRIE: [Tag; 4] = [*b"SSHP", *b"SNOD", *b"STAL", *b"SCOD"];
    /// A list of the keys that have each stemmed form, and beside its items the places of their senses.
    pub const STEM_SENSES: [Tag; 3] = [*b"SOFF", *b"SLEN", *b"SKEY"];
    pub const STEM_NUMBERS: Tag = *b"SNUM";
    pub const ALL: &[&[Tag]] = &[
        &[NODES, WORD_CHARS, START_FILTER, SKIP_FILTER],
        &[SHAPE, TAILS, CODES, ALPHABET, PREFIX_FILTER],
        &SENSES,
        &[LANGUAGE, STEM_NUMBERS],
        &STEM_TRIE,
        &STEM_SENSES,
    ];
}

/// The sections of a `.lens` file. Those in threes are offsets, lengths and what they cut up.
pub mod lens {
    use super::Tag;

    pub const TERM_LABELS: [Tag; 3] = [*b"ROFF", *b"RLEN", *b"REFS"];
    pub const LABELS: [Tag; 3] = [*b"LOFF", *b"LLEN", *b"LTXT"];
    pub const LENGTHS: Tag = *b"LENS";
    pub const STYLES: Tag = *b"STYL";
    pub const CAPITALS: Tag = *b"CAPS";
    pub const NOTED: Tag = *b"NIDS";
    pub const NOTES: [Tag; 3] = [*b"NOFF", *b"NLEN", *b"NOTE"];
    pub const EXCEPTIONS: Tag = *b"EXCP";
    pub const TRAITS: Tag = *b"TRTS";
    pub const UNUSUAL: Tag = *b"odds";
    pub const RESPELLED: Tag = *b"AIDS";
    pub const OTHER_SPELLINGS: [Tag; 3] = [*b"AOFF", *b"ALEN", *b"ALSO"];
    pub const ATTRIBUTE_NAMES: Tag = *b"DNAM";
    pub const TERM_ATTRIBUTES: [Tag; 3] = [*b"GOFF", *b"GLEN", *b"GAVE"];
    pub const ATTRIBUTES: [Tag; 3] = [*b"DOFF", *b"DLEN", *b"DATA"];
    pub const ALL: &[&[Tag]] = &[
        &TERM_LABELS,
        &LABELS,
        &[LENGTHS, STYLES, CAPITALS, NOTED, EXCEPTIONS, RESPELLED, ATTRIBUTE_NAMES, TRAITS],
        &[UNUSUAL],
        &NOTES,
        &OTHER_SPELLINGS,
        &TERM_ATTRIBUTES,
        &ATTRIBUTES,
    ];
}

/// The `N` bytes at `at`, or zeros where `bytes` ends too soon.
#[inline(always)]
pub(crate) fn bytes_at<const N: usize>(bytes: &[u8], at: usize) -> [u8; N] {
    bytes.get(at..at.wrapping_add(N)).and_then(|field| field.try_into().ok()).unwrap_or([0; N])
}
