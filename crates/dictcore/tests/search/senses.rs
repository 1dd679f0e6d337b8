//! Smart case, wildcards, exceptions and the two other boundaries on small examples, with the hits spelled out.

use dictcore::{Boundary, Dictionary, Fold, Settings, Term};
use proptest::prelude::*;

use crate::arbitrary::{case, seeded};
use crate::ways::{check_hits, check_hits_except, compile};

fn smart() -> Settings {
    Settings::default().with_smart_case(true)
}

fn wild() -> Settings {
    Settings::default().with_wildcards(true)
}

fn bounded(boundary: Boundary) -> Settings {
    Settings::default().with_boundary(boundary)
}

fn terms_hit<'a>(dictionary: &'a Dictionary, text: &str) -> Vec<&'a str> {
    let hits = dictionary.searcher().overlapping(true).find_all(text);
    hits.iter().map(|hit| dictionary.term(hit.id()).unwrap().text()).collect()
}

#[test]
fn a_terms_capitals_must_be_capitals() {
    check_hits(
        &smart(),
        &["iPhone", "Москва", "New York"],
        "iphone IPHONE москва МОСКВА New  york New  York",
        &["IPHONE", "МОСКВА", "New  York"],
    );
    let folded = smart().with_folds(Fold::ALL);
    check_hits(
        &folded,
        &["Æther", "Ärger", "McCoy"],
        "aether Aether Aerger aerger Mc-\ncoy Mc-\nCoy",
        &["Aether", "Aerger", "Mc-\nCoy"],
    );
}

#[test]
fn terms_that_differ_in_capitals_are_distinct_and_the_most_capitals_win() {
    let dictionary = compile(&smart(), &["us", "Us", "apple", "US", "uS", "US"]);
    assert_eq!(
        Vec::from_iter(dictionary.terms().map(Term::text)),
        ["apple", "US", "Us", "uS", "us"]
    );
    assert_eq!(terms_hit(&dictionary, "us US Us uS"), ["us", "US", "Us", "uS"]);
    assert_eq!(terms_hit(&compile(&smart(), &["aB", "Ab"]), "AB"), ["Ab"]);
}

#[test]
fn a_listed_spelling_beats_a_variant_and_that_a_wildcard() {
    let dictionary =
        compile(&wild().with_plurals(true), &["c*", "*ats", "cat*", "cat", "cars", "car"]);
    assert_eq!(
        terms_hit(&dictionary, "cars cats cattle chats cow"),
        ["cars", "cat", "cat*", "*ats", "c*"]
    );
}

#[test]
fn a_wildcard_reaches_256_bytes() {
    for (len, hits) in [(256, 1), (257, 0)] {
        let after = format!("stem{}", "x".repeat(len));
        let before = format!("{}stem", "x".repeat(len));
        check_hits(&wild(), &["stem*"], &after, &[&*after][..hits]);
        check_hits(&wild(), &["*stem"], &before, &[&*before][..hits]);
    }
}

#[test]
fn a_literal_may_end_inside_a_ligature_or_with_a_separator() {
    check_hits(
        &wild().with_folds([Fold::Shapes]),
        &["of*", "*line"],
        "oﬃce, oﬄine",
        &["oﬃce", "oﬄine"],
    );
    check_hits(
        &wild().with_folds([Fold::Punctuation]),
        &["anti-*", "* street"],
        "anti war, High  Street",
        &["anti war", "High  Street"],
    );
}

#[test]
fn a_literal_may_begin_inside_a_character_that_folds_to_more_than_any_key() {
    check_hits(&wild().with_folds([Fold::Shapes]), &["*سلمx"], "ﷺx", &["ﷺx"]);
}

#[test]
fn a_dash_beside_a_star_is_optional_and_no_hit_ends_with_a_line_break() {
    let settings = wild().with_folds([Fold::Punctuation]);
    check_hits(
        &settings,
        &["IL-*", "*-alpha"],
        "IL-2; IL2; TNFalpha",
        &["IL-2", "IL2", "TNFalpha"],
    );
    check_hits(&settings, &["Dr.*"], "Dr.\n\nDr.\nWho; Dr\n; Dr.\n", &["Dr.", "Dr.\nWho", "Dr."]);
}

#[test]
fn a_term_of_stars_alone_is_refused() {
    for term in ["*", "**", "* *", "*\u{AD}"] {
        let error =
            dictc::Builder::new(wild().with_folds([Fold::Invisible])).add(term).unwrap_err();
        assert_eq!(error.kind(), dictc::ErrorKind::BadTerm, "{term}");
    }
    check_hits(&wild(), &[r"\*"], "a * b", &["*"]);
}

#[test]
fn an_exception_is_found_as_a_term_is_and_spares_before_hits_are_chosen() {
    let plain = Settings::default();
    check_hits_except(&plain, &["a b", "c"], &["b c"], "a b c, c", &["a b", "c"]);
    check_hits_except(
        &plain,
        &["new york", "york city"],
        &["in new york"],
        "in new york city",
        &["york city"],
    );
    let every = wild().with_smart_case(true).with_plurals(true);
    check_hits_except(
        &every,
        &["*ass*"],
        &["*class*", "Bass"],
        "subclasses Basses basses",
        &["basses"],
    );
}

#[test]
fn fifty_thousand_exceptions_are_an_ordinary_list() {
    let exceptions = Vec::from_iter((0..50_000).map(|number| format!("room {number}")));
    let exceptions = Vec::from_iter(exceptions.iter().map(String::as_str));
    check_hits_except(
        &Settings::default(),
        &["room"],
        &exceptions,
        "room 49999, ROOM 50000",
        &["ROOM"],
    );
}

#[test]
fn letters_and_digits_are_separate_runs() {
    let letters = bounded(Boundary::Letters);
    check_hits(
        &letters,
        &["C++", "iPhone", "7", "서울"],
        "C++17 iPhone을 77 a7b 서울2 서울은",
        &["C++", "iPhone", "7", "서울"],
    );
    check_hits(&letters.with_word_chars("-"), &["IL", "2"], "IL-2 IL2", &["IL", "2"]);
}

#[test]
fn a_domain_may_have_labels_before_it_and_an_address_may_not() {
    let domain = bounded(Boundary::Domain);
    check_hits(
        &domain,
        &["evil.com", "bob@evil.org"],
        "a.evil.com evil.com.au jim.bob@evil.org BOB@evil.org.",
        &["evil.com", "BOB@evil.org"],
    );
    check_hits(&domain, &["db8::1"], "2001:db8::1 db8::1:a ::db8::1", &[]);
    check_hits(&domain, &["db8::1"], "src:db8::1 IPv6:db8::1: db8::1:error", &["db8::1"; 3]);
    let terms = ["*.evil.com", "*@evil.org", "bad*"];
    let text = "a.b.evil.com jim.bob@evil.org badly.example.";
    check_hits(
        &domain.with_wildcards(true),
        &terms,
        text,
        &["b.evil.com", "jim.bob@evil.org", "badly.example"],
    );
}

#[test]
fn look_ups_follow_the_rules() {
    let settings = wild().with_smart_case(true).with_plurals(true).with_folds(Fold::ALL);
    let mut builder =
        dictc::Builder::from_terms(settings, ["US", "cheat*", "cheap", "Zürich", "the"]).unwrap();
    builder.add_exception("the").unwrap();
    let dictionary = builder.build().unwrap();
    let get = |word| dictionary.get(word).map(Term::text);
    assert_eq!(
        ["US", " Zuerich. ", "cheaters", "CHEAT*", "cheaps"].map(get),
        ["US", "Zürich", "cheat*", "cheat*", "cheap"].map(Some)
    );
    assert_eq!(["us", "the", "US cheap", ""].map(get), [None; 4]);
    assert_eq!(dictionary.near("Zuerich", 0)[0].term().text(), "Zürich");
    assert!(dictionary.suggest("the").is_empty());
    assert!(dictionary.starting_with("che").map(Term::text).eq(["cheap", "cheat*"]));
    assert!(dictionary.near("zurch", 1).iter().map(|near| near.term().text()).eq(["Zürich"]));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_index_gives_back_all_that_compiles_to_it(case in case(1)) {
        let dictionary = case.compile();
        dictionary.check().unwrap();
        let mut builder = dictc::Builder::new(dictionary.settings().clone());
        for term in dictionary.terms() {
            [term.text()].into_iter().chain(term.other_spellings()).for_each(|text| builder.add(text).unwrap());
        }
        dictionary.exceptions().for_each(|exception| builder.add_exception(exception).unwrap());
        assert_eq!(builder.build().unwrap().content_id(), dictionary.content_id());
        assert!(dictionary.starting_with("").map(Term::id).eq(0..dictionary.len() as u32));
    }
}
