//! `fixtures/cases.jsonl`: inputs on which similar tools have failed their users.

use dictcore::Settings;
use serde_json::Value;

use crate::naive::Options;
use crate::ways::{compile, spans, streamed, under_every_kernel};

fn strings(value: &Value) -> Vec<&str> {
    value.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn parse_flags(flags: Vec<&str>) -> (Settings, Options) {
    let (mut settings, mut options) = (Settings::default(), Options::default());
    let mut words = flags.into_iter().flat_map(|flag| flag.splitn(2, '='));
    while let Some(flag) = words.next() {
        match flag {
            "--case-sensitive" => settings = settings.with_case_sensitive(true),
            "--boundary" => {
                settings = settings.with_boundary(words.next().unwrap().parse().unwrap())
            }
            "--word-chars" => settings = settings.with_word_chars(words.next().unwrap()),
            "--overlapping" => options.overlapping = true,
            _ => panic!("unknown flag {flag}"),
        }
    }
    (settings, options)
}

#[test]
fn every_case_under_every_kernel() {
    let cases = include_str!("../../../../fixtures/cases.jsonl");
    assert!(cases.lines().count() >= 30);
    for line in cases.lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let (settings, options) = parse_flags(strings(&case["flags"]));
        let text = case["text"].as_str().unwrap();
        under_every_kernel(
            &compile(&settings, &strings(&case["terms"])),
            options,
            |searcher, kernel| {
                let hits = spans(searcher.find_iter(text));
                let shown = hits
                    .iter()
                    .map(|&(start, end, _)| serde_json::json!([start, end, text[start..end]]));
                assert_eq!(Value::from_iter(shown), case["hits"], "{} with {kernel}", case["id"]);
                assert_eq!(streamed(searcher, text.as_bytes(), &[1]), hits);
            },
        );
    }
}
