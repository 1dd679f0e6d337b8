//! Seeded lists and texts from a hard alphabet.

use dictcore::{Boundary, Settings};
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::naive::{Options, nfc, nfd};

#[rustfmt::skip]
const LETTERS: &[&str] = &[
    "a", "b", "A", "k", "s", "i", "e", "7", "_", "-", "+", "'", "’", "=", ";", "\u{37E}",
    // Folding that changes the length, and folding that does not happen.
    "İ", "ı", "ß", "ẞ", "\u{212A}", "ſ", "Ⱥ", "ⱥ", "ς", "Σ", "\u{345}", "𐐀",
    "é", "É", "ü", "д", "Д", "я", "ё", "й", "\u{1FBE}", "ΐ", "×",
    // Marks that compose, that reorder, and that NFC replaces.
    "\u{301}", "\u{308}", "\u{323}", "\u{316}", "\u{338}", "\u{344}", "\u{F73}", "\u{5B4}",
    // Hangul jamo and syllables, and other starters that compose.
    "\u{1112}", "\u{1161}", "\u{11AB}", "하", "한", "\u{9C7}", "\u{9BE}", "\u{16D67}", "\u{16D68}",
    "क", "\u{93C}", "\u{958}", "\u{940}",
    "東", "京", "の", "か", "\u{3099}", "ー", "、", "\u{F900}", "𠮷", "แ", "ม", "\u{E48}", "\u{E38}",
    "🚀", "❤", "\u{FE0F}", "\u{200D}", "─", "\u{1D160}",
];
const SPACES: &[&str] = &[
    " ", " ", " ", "  ", "\t", "\n", "\r\n", "\r", " \n ", "\n\n", "\u{A0}", "\u{3000}",
    "\u{2000}", " \u{85}", "\n    ", "  \t",
];
const INVALID: &[&[u8]] = &[
    b"\xFF",
    b"\xFE",
    b"\xFD",
    b"\xFC",
    b"\x80",
    b"\xD0",
    b"\xE6\x9D",
    b"\xF0\x9F\x9A",
    b"\xC0\xA0",
    b"\xED\xA0\x80",
    b"\0",
];

#[derive(Clone)]
pub struct Case {
    pub settings: Settings,
    pub options: Options,
    pub terms: Vec<String>,
    pub text: Vec<u8>,
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { settings, options, terms, text } = self;
        write!(f, "{settings:?} {options:?} {terms:?} b\"{}\"", text.escape_ascii())
    }
}

/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override these, for a longer hunt.
pub fn seeded(cases: u32) -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(0xD1C7);
    }
    config
}

fn settings() -> impl Strategy<Value = Settings> {
    let boundaries =
        vec![Boundary::Unicode, Boundary::Unicode, Boundary::AsciiLetters, Boundary::None];
    let word_chars = vec!["", "", "", "", "-", "’+", "─Д、", " ", "\u{301}東"];
    (any::<bool>(), select(boundaries), select(word_chars)).prop_map(|(case, boundary, chars)| {
        Settings::default().with_case_sensitive(case).with_boundary(boundary).with_word_chars(chars)
    })
}

#[derive(Clone, Debug)]
enum Part {
    /// A term, perhaps cut short, in another case or form, and with other white space.
    Term {
        which: Index,
        disguise: u8,
        space: Vec<u8>,
    },
    Bytes(Vec<u8>),
}

fn space() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        30 => select(SPACES).prop_map(Vec::from),
        1 => (254..259_usize).prop_map(|len| vec![b' '; len]),
    ]
}

fn part(letters: Vec<&'static str>) -> impl Strategy<Value = Part> {
    prop_oneof![
        12 => (any::<Index>(), 0..7_u8, space())
            .prop_map(|(which, disguise, space)| Part::Term { which, disguise, space }),
        8 => select(letters.clone()).prop_map(|letter| Part::Bytes(letter.into())),
        2 => select(LETTERS).prop_map(|letter| Part::Bytes(letter.into())),
        10 => space().prop_map(Part::Bytes),
        1 => select(INVALID).prop_map(|bytes| Part::Bytes(bytes.into())),
        1 => (select(letters), 28..70_usize).prop_map(|(letter, n)| Part::Bytes(letter.repeat(n).into())),
    ]
}

fn render(part: &Part, terms: &[String]) -> Vec<u8> {
    match part {
        Part::Bytes(bytes) => bytes.clone(),
        Part::Term { which, disguise, space } => {
            let term = which.get(terms);
            let term = match disguise {
                0 => term.to_uppercase(),
                1 => nfd(term),
                2 => nfc(term),
                3 => term.chars().take(term.chars().count() - 1).collect(),
                _ => term.clone(),
            };
            term.split(' ').map(str::as_bytes).collect::<Vec<_>>().join(&space[..])
        }
    }
}

/// Each case uses a few letters, so that its terms share prefixes and overlap.
pub fn case(most_parts: usize) -> impl Strategy<Value = Case> {
    let letters =
        prop_oneof![3 => subsequence(LETTERS, 1..7), 1 => subsequence(&LETTERS[..11], 1..5)];
    let shapes = vec![(1, 4), (1, 4), (1, 7), (5, 12), (25, 70)];
    (letters, select(shapes), any::<bool>()).prop_flat_map(
        move |(letters, (shortest, longest), phrases)| {
            let mut term_letters = letters.clone();
            term_letters.extend(phrases.then_some(" "));
            let term = prop::collection::vec(select(term_letters), shortest..longest)
                .prop_map(|term| term.concat());
            let terms = prop_oneof![5 => 1..8_usize, 1 => 60..90_usize]
                .prop_flat_map(move |count| prop::collection::vec(term.clone(), count));
            let parts = prop::collection::vec(part(letters), 0..most_parts);
            (settings(), any::<bool>(), prop::bool::weighted(0.2), terms, parts).prop_map(
                |(settings, overlapping, within_lines, terms, parts)| Case {
                    settings,
                    options: Options { overlapping, within_lines },
                    text: parts.iter().flat_map(|part| render(part, &terms)).collect(),
                    terms,
                },
            )
        },
    )
}
