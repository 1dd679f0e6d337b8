//! Indexes that earlier releases saved. Never compile these again: add a folder for a new version.

use std::fs;
use std::path::{Path, PathBuf};

use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Boundary, Dictionary, Fold, Settings};
use serde_json::{Value, json};

fn upgraded(saved: &Dictionary) -> Dictionary {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("index");
    dictc::save(saved, &name).unwrap();
    assert_eq!(dictc::upgrade(&name).unwrap().old_version, saved.info().format_version);
    Dictionary::open_copy(&name).unwrap()
}

/// Opens an index as it was saved, and checks its files, its settings and its hits.
fn open_saved(version: u32, name: &str, settings: &Settings) -> Dictionary {
    let saved = Dictionary::open(folder_of(version).join(name)).unwrap();
    let folds = saved.settings().folds();
    assert_eq!(saved.settings().clone().with_folds(folds), *settings, "{name}");
    let files =
        Dictionary::files(folder_of(version).join(name)).map(|file| fs::read(file).unwrap());
    assert_eq!([saved.ptn_bytes(), saved.lens_bytes()], files);
    assert_eq!(saved.content_id().to_le_bytes(), files[0][24..40]);
    assert_eq!((saved.info().format_version, saved.check().is_ok()), (version, true));
    assert!(saved.terms().all(|term| saved.get(term.text()).unwrap().id() == term.id()), "{name}");
    check_hits(&saved, version, name);
    saved
}

fn folder_of(version: u32) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../fixtures/v{version}"))
}

fn check_hits(dictionary: &Dictionary, version: u32, name: &str) {
    let read = |name: &str| fs::read_to_string(folder_of(version).join(name)).unwrap();
    let text = read("text.txt");
    let expected = read(&format!("{name}.hits.jsonl"));
    let expected: Vec<Value> = expected.lines().map(|row| row.parse().unwrap()).collect();
    for kernel in Kernel::available() {
        let dictionary = with_kernel(dictionary, kernel);
        let hits = dictionary.find_iter(&text).map(|hit| {
            let term = dictionary.term(hit.id()).unwrap();
            let labels: Vec<_> = term.labels().collect();
            json!([hit.start(), hit.end(), hit.id(), term.text(), labels])
        });
        assert_eq!(hits.collect::<Vec<_>>(), expected, "{name}, {}", kernel.name());
    }
}

fn settings_of_version_1() -> [(&'static str, Settings); 6] {
    let default = || Settings::default().with_folds([]);
    [
        ("default", default()),
        ("unlabelled", default()),
        ("case-sensitive", default().with_case_sensitive(true)),
        ("ascii-letters", default().with_boundary(Boundary::AsciiLetters)),
        ("substrings", default().with_boundary(Boundary::None)),
        ("word-chars", default().with_word_chars("-")),
    ]
}

#[test]
fn version_1() {
    for (name, settings) in settings_of_version_1() {
        let saved = open_saved(1, name, &settings);
        let upgraded = upgraded(&saved);
        assert_eq!((upgraded.info().format_version, upgraded.settings()), (2, &settings));
        assert_eq!(
            format!("{:?}", Vec::from_iter(upgraded.terms())),
            format!("{:?}", Vec::from_iter(saved.terms()))
        );
        check_hits(&upgraded, 1, name);
    }
}

#[test]
fn version_2() {
    let default = || Settings::default().with_folds([]);
    let everything = (default().with_smart_case(true).with_folds(Fold::ALL))
        .with_plurals(true)
        .with_wildcards(true)
        .with_boundary(Boundary::Letters)
        .with_word_chars("+");
    let added = [
        ("smart-case", default().with_smart_case(true)),
        ("letters", default().with_boundary(Boundary::Letters)),
        ("domain", default().with_boundary(Boundary::Domain)),
        ("shapes", default().with_folds([Fold::Shapes])),
        ("accents", default().with_folds([Fold::Accents])),
        ("invisible", default().with_folds([Fold::Invisible])),
        ("punctuation", default().with_folds([Fold::Punctuation])),
        ("plurals", default().with_plurals(true)),
        ("wildcards", default().with_wildcards(true)),
        ("everything", everything),
    ];
    let plain = ["attributes", "exceptions", "codes", "phrases", "wide", "empty"];
    let plain = plain.map(|name| (name, default()));
    for (name, settings) in settings_of_version_1().into_iter().chain(added).chain(plain) {
        open_saved(2, name, &settings);
    }
}

/// Its keys lack the joiners and the tags that an index now keeps.
#[test]
fn version_2_goes_on_only_dropping_what_is_invisible() {
    let saved = Dictionary::open(folder_of(2).join("invisible")).unwrap();
    let terms = ["🏳️‍🌈", "Ann"];
    let text = "🏳🌈 A\u{E0041}nn Ann\u{200B}e";
    let hits = |settings: &Settings| {
        let dictionary =
            dictc::Builder::from_terms(settings.clone(), terms).unwrap().build().unwrap();
        Vec::from_iter(dictionary.find_iter(text).map(|hit| &text[hit.range()]))
    };
    assert_eq!(hits(saved.settings()), ["🏳🌈", "A\u{E0041}nn"]);
    assert_eq!(hits(&Settings::default()), ["Ann"]);
}

/// Version 1 made other keys of the first list, and saw no ends inside the terms of the second.
#[test]
fn version_1_loses_no_hit_to_the_corrected_rules() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/v1-corrected");
    for name in ["marks", "unspaced"] {
        let saved = Dictionary::open(folder.join(name)).unwrap();
        saved.check().unwrap();
        let text = String::from_iter(saved.terms().flat_map(|term| [term.text(), ", "])).repeat(20);
        for kernel in Kernel::available() {
            let ids = with_kernel(&saved, kernel)
                .searcher()
                .find_all(&text)
                .into_iter()
                .map(|hit| hit.id());
            assert!(
                ids.eq((0..20).flat_map(|_| 0..saved.len() as u32)),
                "{name}, {}",
                kernel.name()
            );
        }
    }
}
