//! Indexes that earlier releases saved. Never compile these again: add a folder for a new version.

use std::fs;
use std::path::Path;

use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Boundary, Dictionary, Settings};
use serde_json::{Value, json};

fn upgraded(saved: &Dictionary) -> Dictionary {
    let folder = tempfile::tempdir().unwrap();
    let name = folder.path().join("index");
    dictc::save(saved, &name).unwrap();
    assert_eq!(dictc::upgrade(&name).unwrap().old_version, saved.info().format_version);
    Dictionary::open_copy(&name).unwrap()
}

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
        let files = Dictionary::files(folder.join(name)).map(|file| fs::read(file).unwrap());
        assert_eq!([saved.ptn_bytes(), saved.lens_bytes()], files);
        assert_eq!(saved.content_id().to_le_bytes(), files[0][24..40]);
        assert_eq!((saved.info().format_version, saved.check().is_ok()), (1, true));

        let upgraded = upgraded(&saved);
        assert_eq!((upgraded.info().format_version, upgraded.settings()), (2, &settings));
        assert_eq!(
            format!("{:?}", Vec::from_iter(upgraded.terms())),
            format!("{:?}", Vec::from_iter(saved.terms()))
        );
        for (kernel, dictionary) in
            Kernel::available().flat_map(|kernel| [(kernel, &saved), (kernel, &upgraded)])
        {
            let (dictionary, text) = (with_kernel(dictionary, kernel), read("text.txt"));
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
