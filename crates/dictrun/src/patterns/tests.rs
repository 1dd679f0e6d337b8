//! Each shortcut against its plain definition, on seeded text that is dense with hits and near misses.

use dictcore::{Dictionary, Hit};
use fastrand::Rng;
use regex_automata::meta::Regex;

use super::card::Cards;
use super::email::Emails;
use super::iban::Ibans;
use super::ip::Addresses;
use super::phone::{ListedPhones, Phones, Region};
use super::regex::Expression;
use super::shape::Shape;
use super::url::Urls;
use crate::find::{Finder, Wanted};

#[rustfmt::skip]
pub const PARTS: [&str; 79] = [
    " ", " ", " ", " ", "\n", "\n", "\r\n> ", "\0", ",", ".", ".", "-", ":", "::", "/", "(", ")", "+", "@", "_", "\"", "x", "é", "東", "\u{A0}",
    "0", "1", "44", "202", "555", "0134", "4111", "1111", "ffff", "db8", "２０２", "٠١٣٤",
    "202 555", "+44 20", "7946 0958", "(202) 555-0134", "+1 202 555 0134", "020 7946 0958", "２０２-５５５-０１３４", "4111 1111", "1111 1111",
    "4111111111111111", "GB82 WEST 1234", "5698 7654 32", "DE89370400440532013000", "192.0.2.1", "192.0.2", "2001:db8::1", "::1",
    "2001:db8:0:0:0:0:0:1", "ann", "ann@example.org", "example", ".org", "www.", "http://", "evil.example", "/kit/", "evil[.]example", "[.]",
    "(4)evil(7)example(0)", "bücher.example", "xn--bcher-kva.example", "d41d8cd98f00b204e9800998ecf8427e", ".443 >", "ORD-17", "  ", "|", "GB 82", ".0", "%40",
    " 192.0.2.1.443 >", " ::ffff:192.0.2.1 ", " 192.0.2[.]1 ",
];

pub fn text(random: &mut Rng, parts: usize) -> String {
    (0..random.usize(..parts)).map(|_| random.choice(PARTS).unwrap()).collect()
}

pub fn people() -> Dictionary {
    let table = "name,phone\nAnn Lee,(202) 555-0134\nBob Ray,+44 20 7946 0958\n";
    let mut builder = dictc::Builder::new(Default::default());
    builder.add_list("a.csv", table.as_bytes(), &Default::default()).unwrap();
    builder.build().unwrap()
}

/// Tries every place, and not only the anchors.
pub fn assert_anchors_lose_nothing<S: Shape>(shape: &S) {
    let mut random = Rng::with_seed(34);
    let mut found = 0;
    for _ in 0..1500 {
        let text = text(&mut random, 60);
        let hit_at = |at: usize| shape.hit_at(text.as_bytes(), at, true);
        let everywhere = Vec::from_iter((0..text.len()).filter_map(hit_at));
        let mut anchors = Vec::new();
        shape.anchors(text.as_bytes(), 0..text.len(), &mut anchors);
        let at_anchors = Vec::from_iter(anchors.into_iter().filter_map(hit_at));
        assert_eq!(at_anchors, everywhere, "{text:?}");
        assert!(
            everywhere.iter().all(|hit| text.get(hit.range()).is_some_and(|it| !it.contains('\0'))),
            "{text:?}"
        );
        found += everywhere.len();
    }
    assert!(found > 20, "{found}");
}

#[test]
fn anchors_lose_nothing() {
    let regions = ["US", "GB"].map(|name| Region::named(name).unwrap().into());
    assert_anchors_lose_nothing(&Phones(regions.into()));
    assert_anchors_lose_nothing(&ListedPhones::of(&people()).unwrap());
    assert_anchors_lose_nothing(&Cards);
    assert_anchors_lose_nothing(&Ibans);
    assert_anchors_lose_nothing(&Emails);
    assert_anchors_lose_nothing(&Addresses);
    assert_anchors_lose_nothing(&Urls);
}

#[test]
fn an_expression_has_the_matches_of_each_line_wherever_the_search_starts() {
    let mut random = Rng::with_seed(34);
    let wanted = Wanted { every_length: false, within_lines: false };
    for source in
        [r"\d{3}", r"^\w+", r"\w{1,9}$", r"\b1\b|11", r"1.{1,20}?1", r"[^.]{1,30}", r"a|ab|é\s"]
    {
        let ours = Expression::new(source, [6, 7]).unwrap();
        let plain = Regex::new(source).unwrap();
        for round in 0..12 {
            let mut text = text(&mut random, 9000);
            if round % 2 == 0 {
                text = text.replace(['\n', '\r', '\0'], ".");
            }
            let mut expected = Vec::new();
            for line in text.split(['\n', '\r', '\0']) {
                let start = line.as_ptr() as usize - text.as_ptr() as usize;
                expected.extend(
                    plain
                        .find_iter(line)
                        .map(|it| Hit::of_pattern(6, start + it.start()..start + it.end())),
                );
            }
            let mut hits = Vec::new();
            let mut at = 0;
            while at < text.len() {
                let end = text.len().min(at + random.usize(1..40_000));
                ours.find(text.as_bytes(), at..end, wanted, &mut hits);
                at = end;
            }
            assert!(hits == expected, "{source} in round {round}");
        }
    }
}
