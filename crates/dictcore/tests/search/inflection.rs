//! Terms in their inflected forms.

use dictcore::internal::exact_hits;
use dictcore::{Boundary, Conflict, Dictionary, Fold, Language, Settings};
use proptest::prelude::*;

use crate::arbitrary::{inflected_case, seeded};
use crate::ways::{
    check_hits, check_hits_except, compile, searcher, spans, streamed, under_every_kernel,
};

fn language(code: &str) -> Settings {
    Settings::default().with_language(Some(code.parse().unwrap()))
}

fn terms_hit<'a>(dictionary: &'a Dictionary, text: &str) -> Vec<&'a str> {
    dictionary.find_iter(text).map(|hit| dictionary.term(hit.id()).unwrap().text()).collect()
}

#[test]
fn each_word_of_a_phrase_is_inflected() {
    for (code, term, form) in [
        ("ru", "Красная площадь", "КРАСНОЙ\n  площади"),
        ("ru", "Комсомольск-на-Амуре", "Комсомольске-на-Амуре"),
        ("ru", "ёлка", "елками"),
        ("en", "tax policy", "taxes policies"),
        ("en", "#cat", "#cats"),
        ("de", "altes Haus", "alten Häusern"),
        ("pl", "czerwona książka", "czerwonej książki"),
        ("fi", "talo", "taloissa"),
        ("tr", "insan", "İnsanlar"),
        ("tr", "Işık", "ışıklar"),
        ("el", "άνθρωπος", "ΑΝΘΡΩΠΟΥΣ"),
        ("sr", "knjiga", "књигама"),
        ("ar", "كتاب", "الكتاب"),
        ("hi", "लड़का", "लड़कों"),
    ] {
        let text = format!("({form})");
        check_hits(&language(code), &[term], &text, &[form]);
        check_hits(&Settings::default(), &[term], &text, &[]);
    }
}

#[test]
fn digits_capitals_and_wildcards_stay_as_they_are() {
    let english = language("en");
    check_hits(&english, &["mp3", "b2bs"], "mp3s b2b mp3 b2bs", &["mp3", "b2bs"]);
    check_hits(&english, &["AIDS", "IT"], "aid aided aids its", &["aids"]);
    check_hits(&english, &["Route 66"], "routes 66, route 66s", &["routes 66"]);
    check_hits(&english, &["NEWS", "News", "WALK", "walk"], "walked", &["walked"]);
    check_hits(
        &english.with_wildcards(true),
        &["*boats"],
        "lifeboat boat lifeboats",
        &["lifeboats"],
    );
}

#[test]
fn terms_with_one_stem_stay_distinct_and_the_closest_wins() {
    let dictionary = compile(&language("en"), &["universal", "universe", "university"]);
    let text = "universe universes universities universally universal";
    let expected = ["universe", "universe", "university", "universal", "universal"];
    assert_eq!(terms_hit(&dictionary, text), expected);
    assert_eq!(dictionary.get("Universities").unwrap().text(), "university");
    assert_eq!(dictionary.near("universities", 1)[0].distance(), 0);

    let phrases = compile(&language("en"), &["new universe", "new university"]);
    assert_eq!(terms_hit(&phrases, "newness universities"), ["new university"]);
}

#[test]
fn an_exception_is_inflected_but_gives_way_to_a_closer_term() {
    let english = &language("en");
    check_hits_except(english, &["bank"], &["river bank"], "rivers banks, banked", &["banked"]);
    let text = "universe universes university universities";
    check_hits_except(
        english,
        &["university"],
        &["universe"],
        text,
        &["university", "universities"],
    );
    check_hits_except(english, &["Cat", "dog"], &["cat"], "cat cats dogs", &["dogs"]);
}

#[test]
fn stems_are_taken_before_accents_are_folded() {
    let polish = language("pl");
    assert_ne!(polish.language().unwrap().stem("kotow"), "kot");
    check_hits(
        &polish.with_folds([Fold::Accents]),
        &["kot", "żaba"],
        "kotów zaby",
        &["kotów", "zaby"],
    );
}

#[test]
fn capitals_are_needed_word_by_word() {
    let text = "Нижнем Новгороде, Нижнем новгороде, НИЖНЕГО НОВГОРОДА";
    let terms = &["Нижний Новгород"];
    let expected = ["Нижнем Новгороде", "НИЖНЕГО НОВГОРОДА"];
    check_hits(&language("ru").with_smart_case(true), terms, text, &expected);
    check_hits(&language("ru").with_case_sensitive(true), terms, text, &expected[..1]);
}

#[test]
fn variants_and_broken_words_are_inflected() {
    let loose = language("en").with_folds(Fold::ALL);
    let forms = ["emails", "e mailing", "har-\nbours", "har\u{200B}bou\u{AD}rs"];
    check_hits(&loose, &["e-mail", "harbour"], &forms.join("; "), &forms);
}

#[test]
fn the_twin_inflects() {
    let names = compile(&language("ru"), &["Анна Петрова"]);
    let twin = dictc::Twin::of(&names).unwrap().unwrap();
    assert_eq!(spans(twin.searcher().find_iter("анне_петровой2")), [(0, 25, 0)]);
}

#[test]
fn a_word_past_the_limit_is_no_inflection() {
    for (len, hits) in [(127, 1), (128, 0)] {
        let term = "ba".repeat(64)[..len - 1].to_owned() + "t";
        let text = format!("{term}s");
        check_hits(&language("en"), &[&term], &text, &[&*text][..hits]);
    }
}

#[test]
fn a_boundary_without_words_is_refused() {
    for boundary in [Boundary::None, Boundary::AsciiLetters] {
        let outcome = language("en").with_boundary(boundary).check();
        assert_eq!(outcome, Err(Conflict::StemsWithoutWords(boundary)));
    }
}

#[test]
fn no_stemmer_fails_on_any_script() {
    let mut random = fastrand::Rng::with_seed(35);
    for language in Language::all() {
        let scripts = [
            'a'..'{',
            'à'..'ž',
            'ά'..'ϊ',
            'а'..'ѡ',
            'ա'..'ֆ',
            'א'..'ײ',
            'ء'..'ی',
            'ँ'..'ॠ',
            'அ'..'்',
        ];
        let words = Vec::from_iter((0..4000).map(|_| {
            let own = [&scripts[0], &scripts[random.usize(..scripts.len())]];
            let mixed = random.bool();
            let letter = |_| {
                let script = own[usize::from(!mixed || random.bool())];
                random.char(script.clone())
            };
            String::from_iter((0..7).map(letter))
        }));
        let dictionary = compile(&Settings::default().with_language(Some(language)), &words[..500]);
        let text = words.join(" ").into_bytes();
        let hits = dictionary.searcher().find_all(&text);
        assert!(
            hits.len() >= 400 && hits == exact_hits(dictionary.searcher(), &text),
            "{language}"
        );
    }
}

/// There are more of them than a thread has memos, and they have the same words.
#[test]
fn one_thread_uses_many_indexes() {
    let words = ["ant", "bee", "cat", "dog", "elk", "fox", "hen"];
    let all =
        Vec::from_iter((0..words.len()).map(|first| compile(&language("en"), &words[first..])));
    for first in [0, 1, 0, 2, 3, 4, 5, 6, 0, 6, 1] {
        assert_eq!(terms_hit(&all[first], "ants bees cats dogs elks foxes hens"), words[first..]);
        assert_eq!(all[first].find_iter("hens ants").count(), 1 + usize::from(first == 0));
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_way_gives_the_naive_hits(case in inflected_case(30), size in 1..100_usize) {
        let dictionary = case.compile();
        let expected = case.naive().find(&case.text, case.options);
        assert_eq!(spans(exact_hits(searcher(&dictionary, case.options), &case.text)), expected);
        under_every_kernel(&dictionary, case.options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{kernel}");
            assert_eq!(searcher.find_iter(&case.text).count(), expected.len(), "{kernel}");
        });
        assert_eq!(streamed(searcher(&dictionary, case.options), &case.text, &[size]), expected);
    }
}

#[test]
fn the_generator_makes_cases_with_inflected_hits() {
    let with_hits = std::cell::Cell::new(0);
    let mut runner = proptest::test_runner::TestRunner::new(seeded(200));
    let outcome = runner.run(&inflected_case(30), |mut case| {
        let inflected = case.compile().searcher().find_all(&case.text);
        case.settings = case.settings.with_language(None);
        let differs = inflected != case.compile().searcher().find_all(&case.text);
        with_hits.set(with_hits.get() + u32::from(differs));
        Ok(())
    });
    assert!(outcome.is_ok() && with_hits.get() * 10 > runner.config().cases * 2, "{with_hits:?}");
}
