//! An index of either version, edited anywhere and given valid checksums, opens safely or not at all.

#![no_main]

#[path = "../../crates/dictcore/tests/index/exercise.rs"]
mod exercise;

use std::sync::LazyLock;

use dictcore::internal::format::container::seal;
use dictcore::{Dictionary, Fold, Settings};

const PTN: &[u8] = include_bytes!("../../fixtures/v1/word-chars.ptn");
const LENS: &[u8] = include_bytes!("../../fixtures/v1/word-chars.lens");
const TEXT: &[u8] = include_bytes!("../../fixtures/v1/text.txt");
/// With shared endings, tails, styles, notes and a prefix filter.
const TERMS: &str =
    "boat,Boats,coat,COATS,New York City Hall,Éclair,iPhone’s case,λόγος,東京都庁舎,McCoy";

static LATEST: LazyLock<Dictionary> = LazyLock::new(|| {
    let mut builder = dictc::Builder::from_terms(Default::default(), TERMS.split(',')).unwrap();
    builder.add_row(&["boat", "McCoy"], &["vessel"], &[("id", "7"), ("flag", "")]).unwrap();
    builder.build().unwrap()
});

static WITH_SENSES: LazyLock<Dictionary> = LazyLock::new(|| {
    let settings =
        Settings::default().with_folds(Fold::ALL).with_smart_case(true).with_wildcards(true);
    let terms = TERMS.split(',').chain(["*oat", "New*", "*o*", "Zurich", "Zürich", "Mc-Coy"]);
    let mut builder = dictc::Builder::from_terms(settings, terms).unwrap();
    builder.add_exception("York City").unwrap();
    builder.build().unwrap()
});

libfuzzer_sys::fuzz_target!(|input: (u8, Vec<(u16, u8)>, &[u8])| {
    let (choice, edits, text) = input;
    let latest = if choice % 4 == 1 { &LATEST } else { &WITH_SENSES };
    let files =
        if choice % 4 == 0 { [PTN, LENS] } else { [latest.ptn_bytes(), latest.lens_bytes()] };
    let mut both = files.concat();
    for (at, byte) in edits {
        both[usize::from(at) % (files[0].len() + files[1].len())] = byte;
    }
    let mut lens = both.split_off(files[0].len());
    let mut ptn = both;
    lens[24..64].copy_from_slice(&ptn[24..64]);
    seal(&mut ptn);
    seal(&mut lens);
    if let Ok(dictionary) = Dictionary::from_bytes(ptn, lens) {
        exercise::exercise(&dictionary, &[TEXT, TERMS.as_bytes(), text].concat());
    }
});
