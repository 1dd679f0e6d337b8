//! The matcher beside one that tries every pattern at every character.

use std::ops::Range;

use icu_casemap::CaseMapper;

use super::*;
use crate::grep::found::{Found, lines_in};
use crate::grep::locale::Locale;
use crate::grep::patterns::Patterns;

/// Characters that share a shadow, change length when folded, or mean something to an index.
const PIECES: &str = "a|A|b|k|K|\u{212A}|Ⱥ|ⱥ|ß|ẞ|é|É|e\u{301}|6w|_|7|٣| |`|\t|\r|\0|\u{A0}|'|’|—|-|*|東|क|한|𐐀|𐐨|ÿ|À";

#[derive(Clone, Copy, PartialEq)]
enum Unit {
    Character(char),
    Byte(u8),
}

/// Each character with its start.
fn units(text: &[u8], rules: Rules) -> Vec<(usize, Unit)> {
    let mut units = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let (unit, len) = match bstr::decode_utf8(&text[at..]) {
            (Some(c), len) if c.is_ascii() || rules.locale != Locale::Bytes => {
                let folded = CaseMapper::new().simple_fold(c);
                (Unit::Character(if rules.ignores_case { folded } else { c }), len)
            }
            _ => (Unit::Byte(text[at]), 1),
        };
        units.push((at, unit));
        at += len;
    }
    units
}

/// Whether a line matches, and its matches that are not empty.
fn naive(patterns: &[Vec<u8>], line: &[u8], rules: Rules) -> (bool, Vec<Range<usize>>) {
    let (starts, text): (Vec<_>, Vec<_>) = units(line, rules).into_iter().unzip();
    let patterns = Vec::from_iter(
        patterns.iter().map(|it| Vec::from_iter(units(it, rules).into_iter().map(|unit| unit.1))),
    );
    let is_word =
        |unit: &Unit| matches!(unit, Unit::Character(c) if c.is_alphanumeric() || *c == '_');
    let fits = |start: usize, end: usize| match rules.extent {
        Extent::Any => true,
        Extent::Words => ![text[..start].last(), text.get(end)].into_iter().flatten().any(is_word),
        Extent::Line => (start, end) == (0, text.len()),
    };
    let offset = |at: usize| starts.get(at).copied().unwrap_or(line.len());
    let mut at = 0;
    let mut has_match = false;
    let mut matches = Vec::new();
    while at <= text.len() {
        let here =
            patterns.iter().filter(|it| text[at..].starts_with(it) && fits(at, at + it.len()));
        let longest = here.map(Vec::len).max();
        has_match |= longest.is_some();
        matches.extend(longest.filter(|&len| len > 0).map(|len| offset(at)..offset(at + len)));
        at += longest.unwrap_or(0).max(1);
    }
    (has_match, matches)
}

#[test]
fn matches_are_those_of_a_naive_search() {
    let mut random = fastrand::Rng::with_seed(18);
    let mut matched = 0;
    let all = Vec::from_iter(PIECES.split('|').map(|piece| piece.as_bytes().to_vec()));
    for case in 0..2500 {
        let rules = Rules {
            extent: random
                .choice([Extent::Any, Extent::Words, Extent::Words, Extent::Line])
                .unwrap(),
            ignores_case: random.bool(),
            locale: random.choice([Locale::Bytes, Locale::Utf8]).unwrap(),
        };
        let first = random.usize(..all.len());
        let mut pieces = Vec::from_iter(all.iter().cycle().skip(first).take(4).cloned());
        pieces.extend([random.choice(&all).unwrap().clone(), b" ".into(), vec![0xFF]]);
        pieces.extend((case % 25 == 0).then(|| random.choice(&all).unwrap().repeat(520)));
        let mut phrase = |most: usize| {
            Vec::from_iter((0..random.usize(..=most)).map(|_| &random.choice(&pieces).unwrap()[..]))
                .concat()
        };
        let patterns = Vec::from_iter((0..case % 7).map(|_| phrase(3)));
        let joined =
            |lines: &[Vec<u8>]| lines.iter().flat_map(|it| [it, &b"\n"[..]].concat()).collect();
        let text: Vec<u8> = joined(&Vec::from_iter((0..8).map(|line| phrase(2 + line * line))));

        let mut lines = Found::default();
        let mut matches = Vec::new();
        for line in lines_in(&text, 0..text.len()) {
            let (has_match, own) = naive(&patterns, &text[line.start..line.end - 1], rules);
            matches.extend(own.into_iter().map(|it| line.start + it.start..line.start + it.end));
            if has_match {
                lines.add_line_at(&text, line.start);
            }
        }
        matched += matches.len();
        for gives_matches in [false, true] {
            let mut given = Patterns { lines: joined(&patterns), indexes: vec![] };
            let mut found = Found::default();
            let matcher = Matcher::new(&mut given, rules, gives_matches).unwrap();
            matcher.find(&text, &mut Scratch::default(), &mut found);
            assert_eq!(found.runs, lines.runs, "case {case}, {rules:?}");
            assert!(!gives_matches || found.matches == matches, "case {case}, {rules:?}");
        }
    }
    assert!(matched > 10_000, "{matched}");
}
