//! Zones and seams against the plain definition: every reading searched whole, and no shortcut.

use std::cmp::Reverse;
use std::io::{self, Read};
use std::ops::Range;

use dictcore::{Boundary, Dictionary, Fold, Hit, MatchKind, Replacer, Settings};
use dictio::Escape;
use dictio::decode::Pace;
use dictio::document::Passages;
use dictio::unescape::{Escapes, Guard, Readings, Shelter};
use fastrand::Rng;

use super::{Query, Scanner, TextSeams};
use crate::indicators::tests::indicators;
use crate::patterns::tests as with_patterns;
use crate::{PatternKind, Patterns, Replacement};

const TERMS: [&str; 16] = [
    "Ann", "Ann Lee", "Lee Ann", "José", "Ora", "Nora", "ned", "tom", "li", "amp", "<li>", "a@b",
    "a%40b", "Ann\\", "20", "ha ha",
];
const PARTS: [&str; 50] = [
    "_", ".", "7", "\u{200B}", "Ann", "Lee", "Jos", "é", "Ora", "ora", "ed", "om", "a", "b",
    "ha ha ", " ", " ", " ", "\n", ",", "\"", " \"", "\" ", "\\", "\\n", "\\t", "\\u00e9",
    "\\u0026", "eacute;", "&", "&amp;", "&nbsp", "&#65;", "nn", "%", "%20", "%40", "%C3%A9", "<",
    "<b>", "</b>", "<li>", "<br>", "<a x=", ">", "\x1B[1m", "\u{301}", "-", r"\\n", r"\\u00e9",
];

fn dictionaries() -> Vec<Dictionary> {
    let plain = Settings::default;
    let settings = [
        plain(),
        plain().with_boundary(Boundary::None),
        plain().with_folds(Fold::ALL),
        plain().with_boundary(Boundary::Letters).with_smart_case(true),
    ];
    let mut all = Vec::from_iter(
        settings.map(|settings| dictc::Builder::from_terms(settings, TERMS).unwrap()),
    );
    all.push(dictc::Builder::from_terms(plain(), TERMS).unwrap());
    all[4].add_exception("Ora Lee").unwrap();
    all.push(
        dictc::Builder::from_terms(plain().with_wildcards(true), ["Jos*", "*ora", "Ann Lee"])
            .unwrap(),
    );
    all.push(
        dictc::Builder::from_terms(
            plain(),
            ["Ann", "Ora", "José", "ned", "Jos", "Ann Lee", "ha ha"],
        )
        .unwrap(),
    );
    all.into_iter().map(|builder| builder.build().unwrap()).collect()
}

/// Mostly short, and now and then long with stretches that have no escape.
fn text(random: &mut Rng) -> String {
    let is_long = random.usize(..12) == 0;
    let mut text = String::new();
    for _ in 0..if is_long { 1500 } else { random.usize(..40) } {
        text += random.choice(PARTS).unwrap();
        if is_long && random.usize(..150) == 0 {
            text += &random
                .choice(["Ann Lee ", "ha ", "x", "Ora\n"])
                .unwrap()
                .repeat(random.usize(..900));
        }
    }
    text
}

fn escapes(random: &mut Rng) -> Escapes {
    let some = [Escape::Json, Escape::Html, Escape::Percent, Escape::Ansi].into_iter();
    if random.usize(..4) == 0 {
        Escapes::only(some.filter(|_| random.bool()))
    } else {
        Escapes::default()
    }
}

fn by_definition(query: Query<'_>, escapes: Escapes, written: &[u8]) -> Vec<Hit> {
    let searcher = query.searcher;
    let mut readings = Readings::default();
    readings.decode(written, escapes);
    let mut guards = Vec::new();
    let mut counted = Vec::<Hit>::new();
    let overlap = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
    let holds = |a: &Range<usize>, b: &Range<usize>| a.start <= b.start && b.end <= a.end;
    for reading in (readings.first()..=readings.last()).rev() {
        let is_new = |hit: &Hit| {
            let touches = |text: Range<usize>| text.start <= hit.end() && hit.start() <= text.end;
            reading == readings.first()
                || readings.marks(reading).all().iter().any(|it| touches(it.text()))
        };
        let counts = |hit: &Hit| {
            let hit = &hit.range();
            guards.iter().all(|Guard { range, shelter }| {
                let cuts = overlap(hit, range) && !holds(hit, range);
                let is_overlapped = || counted.iter().any(|other| overlap(&other.range(), hit));
                !match shelter {
                    Shelter::Name => holds(range, hit),
                    Shelter::Whole => {
                        let is_beside = hit.end == range.start || hit.start == range.end;
                        cuts || (is_beside
                            && !guards.iter().any(|it: &Guard| {
                                it.shelter == Shelter::Whole && holds(hit, &it.range)
                            }))
                    }
                    Shelter::Inside => cuts && (holds(range, hit) || is_overlapped()),
                    Shelter::Weak => cuts && is_overlapped(),
                }
            })
        };
        let text = readings.text(reading, written);
        let mut hits = searcher.overlapping(true).find_all(text);
        query
            .others
            .iter()
            .for_each(|other| other.find(text, 0..text.len(), query.wanted(true), &mut hits));
        let hits = hits.into_iter().filter(is_new);
        let hits = hits.map(|hit| hit.with_range(readings.written_range(reading, hit.range())));
        let hits = Vec::from_iter(hits.filter(counts));
        counted.extend(hits);
        if reading > readings.first() {
            readings.add_guards(0, reading, written, &mut guards);
        }
    }
    counted.sort_by_key(|hit| (hit.start(), Reverse(hit.end())));
    counted.dedup_by(|later, earlier| match searcher.match_kind() {
        MatchKind::LeftmostLongest => later.start() < earlier.end(),
        MatchKind::LongestAtEachStart => later.start() == earlier.start(),
        MatchKind::Overlapping => later.range() == earlier.range(),
    });
    counted
}

struct Reads<'a>(&'a [u8], usize);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// The hits and the replaced text, where each read gives `size` bytes.
fn in_passages(
    replacement: &Replacement<'_>,
    query: Query<'_>,
    escapes: Escapes,
    text: &[u8],
    size: usize,
) -> (Vec<Hit>, Vec<u8>) {
    let mut passages = Passages::new(Reads(text, size), Pace::Pipe, false);
    let mut seams = TextSeams::new(query, escapes, false);
    let mut scanner = Scanner::new(query, escapes);
    let mut hits = Vec::new();
    let mut replaced = Vec::new();
    while let Some(passage) = passages.next(&mut seams).transpose().unwrap() {
        let Range { start, end } = passage.own;
        let from = seams.take_start(start);
        let in_whole = |at: usize| passage.offset as usize + at - start;
        let found = scanner.find_between(passage.text(), from.seam, end, !from.is_plain);
        hits.extend(
            found.hits.map(|hit| hit.with_range(in_whole(hit.start())..in_whole(hit.end()))),
        );
        let found = scanner.find_between(passage.text(), from.seam, end, !from.is_plain);
        let mut copied = start;
        replacement.changer(found.text, found.readings, Some(&|_| true)).for_each_change(
            from.seam.covered(),
            end,
            found.hits,
            |range: Range<usize>, new: &[u8], len| {
                replaced.extend_from_slice(&passage.text()[copied..range.start.max(copied)]);
                replaced.extend_from_slice(&new[..len]);
                copied = range.end.max(copied);
            },
        );
        replaced.extend_from_slice(&passage.text()[copied..end]);
    }
    (hits, replaced)
}

#[test]
fn zones_and_seams_change_no_hit() {
    let dictionaries = dictionaries();
    let mut random = Rng::with_seed(29);
    let mut decoded_hits = 0;
    for _ in 0..std::env::var("PROPTEST_CASES").map_or(1000, |cases| cases.parse().unwrap()) {
        let dictionary = random.choice(&dictionaries).unwrap();
        let kinds =
            [MatchKind::LeftmostLongest, MatchKind::LongestAtEachStart, MatchKind::Overlapping];
        let searcher = dictionary.searcher().with_match_kind(random.choice(kinds).unwrap());
        let escapes = escapes(&mut random);
        let text = text(&mut random);
        let about = format!("{searcher:?} {escapes:?} {:?} {text:?}", dictionary.settings());
        let text = text.as_bytes();

        let replacer = random
            .choice([Replacer::masking(dictionary), Replacer::with_text(dictionary, "\"")])
            .unwrap();
        let replacement = &if random.bool() {
            replacer.into()
        } else {
            Replacement::with_twin(replacer).unwrap()
        };
        let query = Query { searcher, ..replacement.query() };
        let about = format!("{replacement:?} {about}");
        let expected = by_definition(query, escapes, text);
        let whole = in_passages(replacement, query, escapes, text, usize::MAX);
        assert_eq!(
            Vec::from_iter(Scanner::new(query, escapes).find(text).hits),
            expected,
            "{about}"
        );
        let size = random.usize(1..=(text.len() / 8).max(3)).max(text.len() / 200);
        let parts = in_passages(replacement, query, escapes, text, size);
        assert_eq!(parts.0, expected, "by {size}: {about}");
        assert_eq!(
            String::from_utf8_lossy(&parts.1),
            String::from_utf8_lossy(&whole.1),
            "by {size}: {about}"
        );
        let as_written = searcher.find_all(text);
        decoded_hits += expected
            .iter()
            .filter(|hit| as_written.binary_search_by_key(&hit.start(), |it| it.start()).is_err())
            .count();
    }
    assert!(decoded_hits > 500, "{decoded_hits}");
}

#[test]
fn read_sizes_change_no_hit_of_patterns_or_indicators() {
    let mut spared = dictc::Builder::from_terms(Settings::default(), ["ann", "202 555"]).unwrap();
    ["ann@example.org", "192.0.2.0/25"].iter().for_each(|it| spared.add_exception(it).unwrap());
    let dictionaries = [indicators(), with_patterns::people(), spared.build().unwrap()];
    let kinds = Patterns::default().with_kinds(PatternKind::ALL).with_region("US").unwrap();
    let all = [
        Patterns::default(),
        kinds.clone().with_region("DE").unwrap(),
        kinds.with_regex(r"^\d{3}|ORD-\d+$|1.{1,3}1").unwrap(),
    ];
    let mut random = Rng::with_seed(34);
    let mut found = 0;
    for _ in 0..std::env::var("PROPTEST_CASES").map_or(600, |cases| cases.parse().unwrap()) {
        let dictionary = random.choice(&dictionaries).unwrap();
        let patterns = random.choice(&all).unwrap();
        let replacement =
            &Replacement::from(Replacer::masking(dictionary)).with_patterns(patterns).unwrap();
        let searcher = dictionary.searcher().overlapping(random.bool());
        let query = Query { searcher, ..replacement.query() };
        let parts = if random.usize(..15) == 0 { 4000 } else { 80 };
        let text = with_patterns::text(&mut random, parts);
        let size = random.usize(1..=(text.len() / 8).max(3)).max(text.len() / 100);
        let about = format!("by {size}: {searcher:?} {patterns:?} {text:?}");
        let escapes = Escapes::default();
        let whole = Vec::from_iter(Scanner::new(query, escapes).find(text.as_bytes()).hits);
        assert_eq!(
            in_passages(replacement, query, escapes, text.as_bytes(), size).0,
            whole,
            "{about}"
        );
        let mut batch = searcher.batch([text.as_bytes()]);
        let mut scanner = Scanner::new(query, escapes);
        let in_batch = scanner.find_in_batch(text.as_bytes(), batch.next_text().unwrap()).hits;
        assert_eq!(Vec::from_iter(in_batch), whole, "{about}");
        found += whole.len();
    }
    assert!(found > 1000, "{found}");
}
