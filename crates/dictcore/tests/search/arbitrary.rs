//! Seeded lists and texts from a hard alphabet.

use dictcore::{Boundary, Dictionary, Fold, Settings};
use proptest::prelude::*;
use proptest::sample::{Index, select, subsequence};
use proptest::test_runner::RngSeed;

use crate::naive::{Naive, Options, compared, nfc, nfd};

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
/// For each of the rules that are asked for, letters that it treats alike or sets apart.
#[rustfmt::skip]
const THEMES: &[&[&str]] = &[
    &["f", "i", "ﬁ", "ﬃ", "Ｆ", "𝐢", "F", "ǆ", "ǅ", "d", "ž", "２", "2", "²", "™", "ﷺ", "ŉ", "．", "－"],
    &["カ", "ｶ", "ﾞ", "ガ", "\u{3099}", "ｰ", "ㄱ", "ㅏ", "가", "ㄳ", "ำ", "า", "\u{E4D}", "\u{FE71}", "a", "7", "ᨠ"],
    &["a", "e", "ä", "Ä", "æ", "Æ", "E", "s", "ß", "ẞ", "ø", "o", "ö", "\u{301}", "\u{308}", "H", "\u{331}", "ẖ", "\u{34F}"],
    &["е", "ё", "Ё", "и", "й", "г", "ѓ", "\u{301}", "\u{300}", "\u{483}", "Ι", "ΐ", "ϊ", "\u{308}", "\u{AD}"],
    &["ا", "أ", "ى", "ي", "ب", "ـ", "\u{64E}", "\u{651}", "\u{654}", "ﻻ", "ل", "\u{200C}", "क", "\u{94D}", "\u{941}"],
    &["a", "b", "\u{AD}", "\u{200B}", "\u{200D}", "\u{FE0F}", "\u{301}", "\u{E0020}", "\u{3164}", "-", "❤", "é"],
    &["🏳", "🌈", "♀", "🏽", "\u{200D}", "\u{200D}", "\u{FE0F}", "\u{200E}", "\u{E0067}", "a", "ℹ"],
    &["a", "b", "B", "2", "-", "-", ".", "_", "/", "–", "‐", "‘", "ʼ", "'", "д"],
    &["a", "A", "s", "y", "x", "ch", "e", "S", "Y", "ies"],
    &["a", "f", "z", "1", "12", ".", ".", ":", ":", "@", "-", "東", "．", "\u{200B}"],
    &["a", "A", "7", "٣", "한", "국", "_", "東", "\u{316}", "+", "*", "\\"],
];
/// Languages, each with letters and endings that its stemmer heeds.
#[rustfmt::skip]
const LANGUAGES: &[(&str, &[&str])] = &[
    ("en", &["ta", "Ba", "l", "s", "es", "ed", "ing", "y", "ies", "e", "ly", "S", "ility", "ation", "ize", "d", "sk"]),
    ("ru", &["до", "Ка", "м", "а", "и", "ой", "ами", "ё", "е", "ость", "ся", "И", "н", "ь"]),
    ("de", &["Ha", "b", "u", "ä", "ue", "ß", "s", "er", "en", "e", "ung", "Ü"]),
    ("pl", &["ko", "Ła", "t", "a", "ę", "e", "ów", "ie", "ami", "ć"]),
    ("tr", &["ka", "I", "İ", "ı", "i", "p", "b", "lar", "da", "'", "n"]),
    ("ga", &["b", "bh", "ea", "n-", "t-", "A", "í", "ach", "m"]),
];
#[rustfmt::skip]
const SPACES: &[&str] = &[
    " ", " ", " ", "  ", "\t", "\n", "\r\n", "\r", " \n ", "\n\n", "\u{A0}", "\u{3000}",
    "\u{2000}", " \u{85}", "\n    ", "  \t", "\u{2028}", "\u{2029}", "\u{85}\u{2028}", "-", ". ", "-\n", "‐\r\n  ", " \u{200B} ", "\n\u{AD}",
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
    pub exceptions: Vec<String>,
    pub text: Vec<u8>,
}

impl Case {
    pub fn compile(&self) -> Dictionary {
        let mut builder = dictc::Builder::from_terms(self.settings.clone(), &self.terms).unwrap();
        self.exceptions.iter().for_each(|exception| builder.add_exception(exception).unwrap());
        builder.build().unwrap()
    }

    pub fn naive(&self) -> Naive {
        Naive::new(&self.settings, &self.terms).excepting(&self.exceptions)
    }
}

impl std::fmt::Debug for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { settings, options, terms, exceptions, text } = self;
        write!(
            f,
            "{settings:?} {options:?} {terms:?} except {exceptions:?} b\"{}\"",
            text.escape_ascii()
        )
    }
}

/// `DICT_CASES_PERCENT` scales the cases, and `PROPTEST_RNG_SEED` gives other ones.
pub fn seeded(cases: u32) -> ProptestConfig {
    let percent = std::env::var("DICT_CASES_PERCENT").map_or(100, |share| share.parse().unwrap());
    let cases = (cases * percent).div_ceil(100);
    let mut config =
        ProptestConfig { cases, failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(0xD1C7);
    }
    config
}

fn basic_settings() -> impl Strategy<Value = Settings> {
    let boundaries =
        vec![Boundary::Unicode, Boundary::Unicode, Boundary::AsciiLetters, Boundary::None];
    let word_chars = vec!["", "", "", "", "-", "’+", "─Д、", " ", "\u{301}東"];
    (any::<bool>(), select(boundaries), select(word_chars)).prop_map(|(case, boundary, chars)| {
        Settings::default().with_case_sensitive(case).with_boundary(boundary).with_word_chars(chars)
    })
}

/// Any combination that is allowed.
pub fn any_settings() -> impl Strategy<Value = Settings> {
    let boundary = select(vec![
        None,
        None,
        Some(Boundary::Unicode),
        Some(Boundary::Letters),
        Some(Boundary::Domain),
    ]);
    let switches = [prop::bool::weighted(0.35); 3];
    (basic_settings(), boundary, subsequence(&Fold::ALL, 0..=4), switches).prop_map(
        |(basic, boundary, folds, [smart, wild, plurals])| {
            let boundary = boundary.unwrap_or(basic.boundary());
            let settings = basic
                .with_boundary(boundary)
                .with_smart_case(smart)
                .with_wildcards(wild)
                .with_plurals(plurals);
            let allowed = folds
                .into_iter()
                .filter(|&fold| settings.clone().with_folds([fold]).check().is_ok());
            settings.clone().with_folds(allowed)
        },
    )
}

/// A term with a star at neither end, at one or at both, unless that would leave only stars.
pub fn starred(settings: &Settings, term: String, stars: u8) -> String {
    let has_more = compared(settings, &term).iter().any(|c| !" *\u{FEFF}".contains(*c));
    match stars {
        _ if !settings.has_wildcards() => term,
        _ if !has_more => "q".into(),
        0 => format!("*{term}"),
        1 => format!("*{term}*"),
        2 | 3 => format!("{term}*"),
        _ => term,
    }
}

#[derive(Clone, Debug)]
enum Part {
    /// A term, perhaps cut short, in another case or form, and with other white space.
    Term {
        which: Index,
        disguise: u8,
        space: Vec<u8>,
    },
    /// A term with something put into it, or after it.
    Broken {
        which: Index,
        place: Index,
        by: &'static str,
    },
    /// A term between spaces, each of whose words may lose its last character and gain an ending.
    Inflected {
        which: Index,
        endings: Vec<(bool, Option<&'static str>)>,
        space: Vec<u8>,
    },
    /// A term between spaces, with a character changed, added, dropped or swapped at each place.
    Misspelled {
        which: Index,
        edits: Vec<(Index, u8, &'static str)>,
        space: Vec<u8>,
    },
    Bytes(Vec<u8>),
}

#[rustfmt::skip]
const BREAKS: &[&str] = &["-\n", "-\r\n ", "‐\n", "-", " ", "\u{AD}", "\u{AD}\n", "\u{200F}", "\u{200B}\u{200B}", "\u{301}", "ـ", "s", "es", "e"];

fn space() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        30 => select(SPACES).prop_map(Vec::from),
        1 => (254..259_usize).prop_map(|len| vec![b' '; len]),
    ]
}

fn misspelled(letters: Vec<&'static str>) -> impl Strategy<Value = Part> {
    let added = prop_oneof![6 => select(letters), 1 => select(LETTERS), 1 => select(BREAKS)];
    (any::<Index>(), prop::collection::vec((any::<Index>(), 0..4_u8, added), 1..4), space())
        .prop_map(|(which, edits, space)| Part::Misspelled { which, edits, space })
}

fn inflected(letters: Vec<&'static str>) -> impl Strategy<Value = Part> {
    let ending = prop::option::of(prop_oneof![8 => select(letters), 1 => select(BREAKS)]);
    let endings = prop::collection::vec((prop::bool::weighted(0.2), ending), 1..4);
    (any::<Index>(), endings, space()).prop_map(|(which, endings, space)| Part::Inflected {
        which,
        endings,
        space,
    })
}

fn part(letters: Vec<&'static str>) -> impl Strategy<Value = Part> {
    prop_oneof![
        12 => (any::<Index>(), 0..7_u8, space())
            .prop_map(|(which, disguise, space)| Part::Term { which, disguise, space }),
        4 => (any::<Index>(), any::<Index>(), select(BREAKS)).prop_map(|(which, place, by)| Part::Broken { which, place, by }),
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
        Part::Broken { which, place, by } => {
            let mut chars = Vec::from_iter(which.get(terms).chars().map(String::from));
            chars.insert(place.index(chars.len()) + 1, by.to_string());
            chars.concat().into()
        }
        Part::Inflected { which, endings, space } => {
            let words = which.get(terms).split(' ').zip(endings.iter().cycle());
            let words = words.flat_map(|(word, &(is_cut, ending))| {
                let cut = word.strip_suffix(|_| is_cut).unwrap_or(word);
                [space, cut.as_bytes(), ending.unwrap_or("").as_bytes()]
            });
            Vec::from_iter(words.chain([&space[..]])).concat()
        }
        Part::Misspelled { which, edits, space } => {
            let mut chars = Vec::from_iter(which.get(terms).chars().map(String::from));
            for &(place, kind, added) in edits {
                let at = place.index(chars.len());
                let last = chars.len() - 1;
                match kind {
                    0 => chars[at] = added.into(),
                    1 => chars[at] += added,
                    2 => chars[at].clear(),
                    _ => chars.swap(at, last.min(at + 1)),
                }
            }
            [space, chars.concat().as_bytes(), space].concat()
        }
        Part::Term { which, disguise, space } => {
            let term = which.get(terms);
            let term = match disguise {
                0 => term.to_uppercase(),
                1 => nfd(term),
                2 => nfc(term),
                3 => term.chars().take(term.chars().count() - 1).collect(),
                4 => term.to_lowercase(),
                _ => term.clone(),
            };
            term.split(' ').map(str::as_bytes).collect::<Vec<_>>().join(&space[..])
        }
    }
}

/// Under any rules.
pub fn case(most_parts: usize) -> impl Strategy<Value = Case> {
    prop_oneof![
        2 => basic_case(most_parts),
        4 => (any_settings(), letters(), exceptions()).prop_flat_map(move |(settings, letters, exceptions)| {
            case_of(settings, letters, exceptions, 0, most_parts)
        }),
        1 => near_case(most_parts),
        2 => inflected_case(most_parts),
    ]
}

/// Under any rules that allow a language.
pub fn inflected_case(most_parts: usize) -> impl Strategy<Value = Case> {
    let others = prop_oneof![Just(Vec::new()), letters()];
    let edits = prop_oneof![9 => Just(0), 1 => Just(1)];
    (any_settings(), select(LANGUAGES), others, exceptions(), edits).prop_flat_map(
        move |(settings, (code, own), others, exceptions, edits)| {
            let settings = settings.with_language(code.parse().ok());
            let settings = match settings.check() {
                Ok(()) => settings,
                Err(_) => settings.with_boundary(Boundary::Unicode),
            };
            subsequence(own, 3..8).prop_flat_map(move |own| {
                let letters = [&own[..], &own, &others].concat();
                case_of(settings.clone(), letters, exceptions, edits, most_parts)
            })
        },
    )
}

/// Under any rules that allow near hits.
pub fn near_case(most_parts: usize) -> impl Strategy<Value = Case> {
    let settings = any_settings().prop_map(|settings| match settings.boundary() {
        Boundary::None => settings.with_boundary(Boundary::Unicode),
        _ => settings,
    });
    (settings, letters(), exceptions(), 1..3_u8).prop_flat_map(
        move |(settings, letters, exceptions, edits)| {
            case_of(settings, [letters, vec!["a", "b"]].concat(), exceptions, edits, most_parts)
        },
    )
}

fn letters() -> impl Strategy<Value = Vec<&'static str>> {
    let themed = select(THEMES).prop_flat_map(|theme| subsequence(theme, 2..8));
    prop_oneof![4 => themed, 1 => subsequence(LETTERS, 1..7)]
}

fn exceptions() -> impl Strategy<Value = usize> {
    prop_oneof![2 => Just(0), 1 => 1..4_usize]
}

/// Under the rules of format version 1.
pub fn basic_case(most_parts: usize) -> impl Strategy<Value = Case> {
    let letters =
        prop_oneof![3 => subsequence(LETTERS, 1..7), 1 => subsequence(&LETTERS[..11], 1..5)];
    (basic_settings(), letters)
        .prop_flat_map(move |(settings, letters)| case_of(settings, letters, 0, 0, most_parts))
}

/// Each case uses a few letters, so that its terms share prefixes and overlap.
fn case_of(
    settings: Settings,
    letters: Vec<&'static str>,
    exceptions: usize,
    edits: u8,
    most_parts: usize,
) -> impl Strategy<Value = Case> {
    let shapes = match edits {
        _ if settings.language().is_some() => vec![(1, 4), (2, 5), (2, 5), (3, 9), (20, 40)],
        0 => vec![(1, 4), (1, 4), (1, 7), (5, 12), (25, 70)],
        _ => vec![(1, 9), (5, 8), (5, 12), (9, 14), (9, 20), (9, 20), (25, 45)],
    };
    (select(shapes), any::<bool>()).prop_flat_map(move |((shortest, longest), phrases)| {
        let settings = settings.clone();
        let mut term_letters = letters.clone();
        term_letters.extend(phrases.then_some(" "));
        let term = (
            prop::collection::vec(select(term_letters), shortest..longest)
                .prop_map(|term| term.concat()),
            0..6_u8,
        );
        let terms = prop_oneof![5 => 1..8_usize, 1 => 60..90_usize]
            .prop_flat_map(move |count| prop::collection::vec(term.clone(), count));
        // An exception is one term or two, so that it has hits inside.
        let exceptions = prop::collection::vec(
            (any::<[Index; 2]>(), select(vec![None, Some(" "), Some("")]), 0..9_u8),
            exceptions,
        );
        let part = part(letters.clone());
        let misspelled = misspelled(letters.clone());
        let part = if edits == 0 { part.boxed() } else { prop_oneof![part, misspelled].boxed() };
        let inflected = inflected(letters.clone());
        let part = match settings.language() {
            Some(_) => prop_oneof![part, inflected].boxed(),
            None => part,
        };
        let parts = prop::collection::vec(part, 0..most_parts);
        (any::<bool>(), prop::bool::weighted(0.2), terms, exceptions, parts).prop_map(
            move |(overlapping, within_lines, terms, exceptions, parts)| {
                let exceptions =
                    Vec::from_iter(exceptions.into_iter().map(|([first, second], gap, stars)| {
                        let rest = gap.map(|gap| format!("{gap}{}", second.get(&terms).0));
                        (format!("{}{}", first.get(&terms).0, rest.unwrap_or_default()), stars)
                    }));
                let spelled =
                    Vec::from_iter(terms.iter().chain(&exceptions).map(|term| term.0.clone()));
                let listed = |all: Vec<_>| {
                    all.into_iter().map(|(term, stars)| starred(&settings, term, stars)).collect()
                };
                Case {
                    settings: settings.clone(),
                    options: Options { overlapping, within_lines, edits },
                    text: parts.iter().flat_map(|part| render(part, &spelled)).collect(),
                    terms: listed(terms),
                    exceptions: listed(exceptions),
                }
            },
        )
    })
}
