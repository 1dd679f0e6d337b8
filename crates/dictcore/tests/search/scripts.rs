//! Long runs of words in scripts that are coded, composed, reordered or lengthened as they are prepared.

use dictcore::internal::format::ptn;
use dictcore::internal::{BLOCK, exact_hits};
use dictcore::{Boundary, Settings};
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::{any_settings, seeded, starred};
use crate::naive::{Naive, Options, nfc, nfd};
use crate::parts::Parts;
use crate::ways::{compile, searcher, spans, streamed, under_every_kernel};

/// Each script's syllables, between spaces.
const SCRIPTS: [&str; 12] = [
    "vi ệt ng ườ i đ ặ Ậ ơ ữ",
    "한 국 어 가 닭 의 ᄒ ᆫ",
    "が き ぱ パ ヴ 東 京 ー ゙",
    "ά λ φ α ς Σ ΐ ᾷ Ὦ ώ",
    "м и р ё Й й Д ѣ ґ о́",
    "क कि क्ष ज़ \u{95B} \u{929} न्\u{93C} हिं ॐ १",
    "বা ং লা \u{9DF} \u{9DF}া কো কৌ \u{9DC}ি র্",
    "த மி ழ் கொ கோ கௌ ஔ ா",
    "ภา ษ น้ำ ปู่ ป\u{E48}\u{E39} ที่ เ ๆ",
    "كَ تَ بَ د\u{651}\u{64E} د\u{64E}\u{651} أ إِ آ ـ ۀ",
    "שָׁ ל וֹ ם בְּ \u{FB2C} \u{FB4B}",
    "\u{F43} \u{F73} \u{F40}\u{F81} \u{1D160} 𐐀 𐐨 \u{2F800} Ⱥ a\u{344}",
];
const GAPS: [&str; 12] =
    [" ", " ", " ", " ", "", "  ", ", ", "\n", " \r\n ", "\n\n", "\u{A0}", "。"];

/// A list, and a text of its terms in any case and form, among other words.
fn list_and_text(scripts: &[&str], len: usize, seed: u64) -> (Vec<String>, String) {
    let syllables = Vec::from_iter(scripts.iter().flat_map(|script| script.split(' ')));
    let mut random = fastrand::Rng::with_seed(seed);
    let word = |random: &mut fastrand::Rng| -> String {
        (0..random.usize(1..5)).map(|_| *random.choice(&syllables).unwrap()).collect()
    };
    let most_words = random.usize(1..3);
    let decomposed = random.choice([0.0, 0.5, 1.0]).unwrap();
    let term = |random: &mut fastrand::Rng| {
        Vec::from_iter((0..random.usize(1..=most_words)).map(|_| word(random))).join(" ")
    };
    let terms = Vec::from_iter((0..12).map(|_| term(&mut random)));
    let mut text = String::new();
    while text.len() < len {
        let listed = random.choice(&terms).unwrap().replace(' ', random.choice(GAPS).unwrap());
        let next = match random.u8(..5) {
            0 => word(&mut random),
            1 => listed.to_uppercase(),
            2 => nfc(&listed),
            _ => listed,
        };
        text += &if random.f64() < decomposed { nfd(&next) } else { next };
        text += random.choice(GAPS).unwrap();
    }
    (terms, text)
}

/// So many characters that they cannot all have codes of one byte, or with `is_coded` false, any codes.
fn with_other_scripts(mut terms: Vec<String>, is_coded: bool) -> Vec<String> {
    let (copies, others) = if is_coded { (40, 140) } else { (0, 300) };
    let longer = Vec::from_iter((0..copies).map(|copy| format!("{}{copy}", terms[..4].concat())));
    terms.extend(longer.into_iter().chain(('丁'..).take(others).map(String::from)));
    terms
}

fn has_codes(terms: &[String]) -> bool {
    !Parts::of(&compile(&Settings::default(), terms)).section(0, ptn::CODES).is_empty()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn long_runs_in_any_script_and_form(
        scripts in prop::collection::vec(select(&SCRIPTS[..]), 1..3),
        others in select(vec![None, Some(true), Some(false)]),
        boundary in select(vec![Boundary::Unicode, Boundary::Unicode, Boundary::None]),
        rules in prop::option::of(any_settings()),
        len in select(vec![300, 3000, BLOCK + 500]),
        (case_sensitive, overlapping, seed) in (prop::bool::weighted(0.2), any::<bool>(), any::<u64>()),
    ) {
        let (terms, text) = list_and_text(&scripts, len, seed);
        let terms = others.into_iter().fold(terms, with_other_scripts);
        let settings = rules.unwrap_or(Settings::default().with_boundary(boundary).with_case_sensitive(case_sensitive));
        let terms = Vec::from_iter((0..12).cycle().zip(terms).map(|(stars, term)| starred(&settings, term, stars)));
        let dictionary = compile(&settings, &terms);
        let options = Options { overlapping, ..Options::default() };
        dictionary.check().unwrap();
        let expected = Naive::new(&settings, &terms).find(text.as_bytes(), options);
        assert!(spans(exact_hits(searcher(&dictionary, options), text.as_bytes())) == expected);
        under_every_kernel(&dictionary, options, |searcher, kernel| {
            assert!(spans(searcher.find_iter(&text)) == expected, "{kernel}");
            assert!(streamed(searcher, text.as_bytes(), &[777]) == expected, "{kernel}");
        });
    }
}

#[test]
fn the_lists_above_come_with_codes_and_without() {
    let (terms, _) = list_and_text(&[SCRIPTS[6]], 0, 1);
    assert!(has_codes(&terms) && has_codes(&with_other_scripts(terms.clone(), true)));
    assert!(!has_codes(&with_other_scripts(terms, false)));
    assert!(!has_codes(&["café".into(), "naïve".into(), "résumés".into()]));
}

/// More units grow than a block has room to note.
#[test]
fn a_text_that_doubles_in_length() {
    let terms = with_other_scripts(vec!["\u{9DF}\u{9DF}".into()], false);
    let dictionary = compile(&Settings::default(), &terms);
    let text = "\u{9DF}\u{9DF} ".repeat(6000);
    under_every_kernel(&dictionary, Options::default(), |searcher, kernel| {
        let ranges = searcher.find_iter(&text).map(|hit| hit.range());
        assert!(ranges.eq((0..6000).map(|word| 7 * word..7 * word + 6)), "{kernel}");
    });
}

/// One thread's memo of clusters serves every dictionary.
#[test]
fn dictionaries_do_not_see_each_others_clusters() {
    let text = "E\u{301} e\u{301} ".repeat(20);
    let folding = compile(&Settings::default(), &["é"]);
    let sensitive = compile(&Settings::default().with_case_sensitive(true), &["É", "Ê", "À"]);
    for _ in 0..2 {
        assert_eq!(
            [&folding, &sensitive].map(|dictionary| dictionary.find_iter(&text).count()),
            [40, 20]
        );
    }
}
