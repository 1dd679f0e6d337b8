//! `fixtures/cases.jsonl` and `fixtures/rule-cases.jsonl`: inputs on which similar tools have failed their users.

use dictcore::{Fold, Settings};
use serde_json::{Value, json};

use crate::arbitrary::Case;
use crate::naive::Options;
use crate::ways::{spans, streamed, under_every_kernel};

fn strings(value: &Value) -> Vec<&str> {
    value.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn parse_flags(flags: Vec<&str>) -> (Settings, Options) {
    let mut settings = Settings::default();
    let mut options = Options::default();
    let mut words = flags.into_iter().flat_map(|flag| flag.splitn(2, '='));
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        match flag {
            "--case-sensitive" => settings = settings.with_case_sensitive(true),
            "--smart-case" => settings = settings.with_smart_case(true),
            "--fold" => settings = settings.with_folds([value().parse().unwrap()]),
            "--loose" => settings = settings.with_folds(Fold::ALL),
            "--plurals" => settings = settings.with_plurals(true),
            "--wildcards" => settings = settings.with_wildcards(true),
            "--boundary" => settings = settings.with_boundary(value().parse().unwrap()),
            "--word-chars" => settings = settings.with_word_chars(value()),
            "--overlapping" => options.overlapping = true,
            "--fuzzy" => options.edits = value().parse().unwrap(),
            _ => panic!("unknown flag {flag}"),
        }
    }
    (settings, options)
}

/// Says how many cases it ran. A hit's term is checked where a case gives it.
fn check(cases: &str) -> usize {
    let cases = cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let cases = Vec::from_iter(cases.map(|case| (parse_flags(strings(&case["flags"])), case)));
    for ((settings, options), given) in &cases {
        let owned = |key| {
            given.get(key).map_or(Vec::new(), strings).into_iter().map(String::from).collect()
        };
        let text = given["text"].as_str().unwrap();
        let options = *options;
        let case = Case {
            settings: settings.clone(),
            options,
            terms: owned("terms"),
            exceptions: owned("except"),
            text: text.into(),
        };
        let dictionary = case.compile();
        under_every_kernel(&dictionary, options, |searcher, kernel| {
            let hits = spans(searcher.find_iter(text));
            let shown = hits.iter().map(|&(start, end, id)| match given["hits"][0].get(3) {
                Some(_) => {
                    json!([start, end, text[start..end], dictionary.term(id).unwrap().text()])
                }
                None => json!([start, end, text[start..end]]),
            });
            assert_eq!(Value::from_iter(shown), given["hits"], "{} with {kernel}", given["id"]);
            assert_eq!(streamed(searcher, text.as_bytes(), &[1]), hits);
            assert_eq!(case.naive().find(text.as_bytes(), options), hits, "{}", given["id"]);
        });
    }
    cases.len()
}

#[test]
fn every_case_of_the_default_rules_under_every_kernel() {
    assert!(check(include_str!("../../../../fixtures/cases.jsonl")) >= 30);
}

#[test]
fn every_case_of_the_other_rules_under_every_kernel() {
    assert!(check(include_str!("../../../../fixtures/rule-cases.jsonl")) >= 31);
}
