//! Indexes that earlier releases saved. Never compile these again: add a folder for a new version.

use std::fs;
use std::path::Path;

use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Boundary, Dictionary, Settings};
use serde_json::{Value, json};

#[test]
fn version_1() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/v1");
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let default = Settings::default;
    for (name, settings) in [
        ("default", default()),
        ("unlabelled", default()),
        ("case-sensitive", default().with_case_sensitive(true)),
        ("ascii-letters", default().with_boundary(Boundary::AsciiLetters)),
        ("substrings", default().with_boundary(Boundary::None)),
        ("word-chars", default().with_word_chars("-")),
    ] {
        let saved = Dictionary::open(folder.join(name)).unwrap();
        assert_eq!(saved.settings(), &settings);
        let expected = read(&format!("{name}.hits.jsonl"));
        let expected: Vec<Value> = expected.lines().map(|row| row.parse().unwrap()).collect();
        for kernel in Kernel::available() {
            let (dictionary, text) = (with_kernel(&saved, kernel), read("text.txt"));
            let hits = dictionary.find_iter(&text).map(|hit| {
                let term = dictionary.term(hit.id()).unwrap();
                let labels: Vec<_> = term.labels().collect();
                json!([hit.start(), hit.end(), hit.id(), term.text(), labels])
            });
            assert_eq!(hits.collect::<Vec<_>>(), expected, "{name}, {}", kernel.name());
        }
        assert!(saved.terms().all(|term| saved.get(term.text()).unwrap().id() == term.id()));
    }
}
