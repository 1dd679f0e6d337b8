//! Near hits and their edits.

use dictcore::internal::{exact_hits, take_shortcuts};
use dictcore::{Boundary, Dictionary, Fold, FuzzyError, Hit, Replacer, Searcher, Settings};
use proptest::prelude::*;

use crate::arbitrary::{near_case, seeded};
use crate::naive::{Options, Span};
use crate::ways::{Reads, compile, on_threads, searcher, under_every_kernel};

fn with_edits(hits: impl IntoIterator<Item = Hit>) -> Vec<(Span, u8)> {
    hits.into_iter().map(|hit| ((hit.start(), hit.end(), hit.id()), hit.edits())).collect()
}

fn streamed(searcher: Searcher<'_>, text: &[u8], size: usize) -> Vec<(Span, u8)> {
    let mut hits = Vec::new();
    let outcome = searcher.search_on_this_thread(Reads { bytes: text, sizes: &[size] }, |hit| {
        hits.push(((hit.start() as usize, hit.end() as usize, hit.id()), hit.edits()));
        Ok(())
    });
    outcome.unwrap();
    hits
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn every_kernel_and_read_size(case in near_case(30), size in 2..200_usize) {
        let dictionary = case.compile();
        let text = &case.text[..];
        let expected = case.naive().find_with_edits(text, case.options);
        assert_eq!(with_edits(exact_hits(searcher(&dictionary, case.options), text)), expected);
        under_every_kernel(&dictionary, case.options, |searcher, kernel| {
            assert_eq!(with_edits(searcher.find_iter(text)), expected, "{kernel}");
            assert_eq!(with_edits(searcher.batch([text]).next_text().unwrap()), expected, "{kernel}");
            assert_eq!(streamed(searcher, text, size), expected, "{kernel}");
        });
        assert_eq!(streamed(searcher(&dictionary, case.options), text, 1), expected);

        // Nothing is in the memo for a new dictionary.
        let dictionary = case.compile();
        take_shortcuts(&dictionary);
        assert_eq!(with_edits(searcher(&dictionary, case.options).find_iter(text)), expected);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// No hit crosses the invalid byte between two copies, so the naive matcher need read only one.
    #[test]
    fn pieces_on_any_threads(case in near_case(30), threads in 1..5_usize, size in 3_000..60_000_usize) {
        let copy = [&case.text[..], b"\xFF"].concat();
        let copies = 300_000 / copy.len();
        let hits = case.naive().find_with_edits(&copy, case.options);
        let dictionary = case.compile();
        let text = copy.repeat(copies);
        let expected = Vec::from_iter((0..copies).map(|number| number * copy.len()).flat_map(|by| {
            hits.iter().map(move |&((start, end, id), edits)| ((start + by, end + by, id), edits))
        }));
        let searcher = searcher(&dictionary, case.options);
        assert!(on_threads(searcher, &text, size, threads) == expected);
        assert!(with_edits(searcher.find_all(&text)) == expected);
    }
}

#[test]
fn the_generator_makes_hits_of_one_edit_and_of_two() {
    let counts = [0; 3].map(std::cell::Cell::new);
    let mut runner = proptest::test_runner::TestRunner::new(seeded(200));
    let outcome = runner.run(&near_case(30), |case| {
        let hits = case.naive().find_with_edits(&case.text, case.options);
        for (edits, count) in (0..).zip(&counts) {
            count.set(count.get() + u32::from(hits.iter().any(|hit| hit.1 == edits)));
        }
        Ok(())
    });
    let [_, one, two] = counts.map(|count| count.get() * 100 / runner.config().cases);
    assert!(outcome.is_ok() && one > 40 && two > 8, "{one}% and {two}%");
}

/// Each hit as `text=term/edits`.
#[track_caller]
fn check(dictionary: &Dictionary, edits: u8, text: &str, expected: &[&str]) {
    under_every_kernel(dictionary, Options { edits, ..Options::default() }, |searcher, kernel| {
        let shown = searcher.find_iter(text).map(|hit| {
            let term = dictionary.term(hit.id()).unwrap().text();
            format!("{}={term}/{}", &text[hit.range()], hit.edits())
        });
        assert_eq!(Vec::from_iter(shown), expected, "{kernel}");
    });
}

#[test]
fn only_letters_of_spaced_scripts_are_edited() {
    let terms = ["Boeing 747", "O'Connor", "New York", "東京スカイツリー", "Москва"];
    let dictionary = compile(&Settings::default(), &terms);
    let text =
        "Boing 747, Boeing 737, OConnor, O'Conor, NewYork, New Yor k, 東京スカイツリ, Масква";
    let expected =
        ["Boing 747=Boeing 747/1", "O'Conor=O'Connor/1", "New Yor=New York/1", "Масква=Москва/1"];
    check(&dictionary, 2, text, &expected);
}

#[test]
fn a_run_never_vanishes_and_edits_add_up_over_a_phrase() {
    let dictionary = compile(&Settings::default(), &["vitamin c tablet"]);
    let text = "vitamin tablet; vitamn c tablt; vitamn d tablt";
    check(&dictionary, 2, text, &["vitamn c tablt=vitamin c tablet/2"]);
    check(&dictionary, 1, text, &[]);
}

#[test]
fn fewer_edits_come_before_a_listed_spelling_and_variants_get_none() {
    let settings = Settings::default().with_plurals(true).with_wildcards(true);
    let dictionary = compile(&settings, &["planet", "planets x", "planes", "galaxy", "nebul*"]);
    check(
        &dictionary,
        1,
        "planets, galaxis, nebla, nebula",
        &["planets=planet/0", "nebula=nebul*/0"],
    );
}

#[test]
fn under_smart_case_each_run_keeps_its_capital() {
    let dictionary =
        compile(&Settings::default().with_smart_case(true), &["San Diego", "McDonald"]);
    let text = "San Deigo, San deigo, san Deigo, Mcdonald, mcDonald";
    check(&dictionary, 1, text, &["San Deigo=San Diego/1", "Mcdonald=McDonald/1"]);
}

#[test]
fn a_fold_costs_no_edit() {
    let dictionary = compile(&Settings::default().with_folds(Fold::ALL), &["Saint-Étienne"]);
    let text = "SAINT ETIENE, Saint-Eti-\nene";
    check(
        &dictionary,
        1,
        text,
        &["SAINT ETIENE=Saint-Étienne/1", "Saint-Eti-\nene=Saint-Étienne/1"],
    );
}

#[test]
fn an_exception_holds_across_a_seam_before_white_space_that_may_go_on() {
    let term = "aᨠガaาᨠ";
    let mut builder = dictc::Builder::from_terms(Settings::default(), [term]).unwrap();
    builder.add_exception(&format!("{term} {term}")).unwrap();
    let dictionary = builder.build().unwrap();
    let text = format!("{term} {term}{:254}", "");
    for size in 1..40 {
        let hits = streamed(dictionary.searcher().fuzzy(2).unwrap(), text.as_bytes(), size);
        assert_eq!(hits, [], "{size}");
    }
}

#[test]
fn one_thread_serves_many_dictionaries_and_limits() {
    for number in 0..100_u8 {
        let term = format!("longer wor{}", char::from(b'a' + number % 26));
        let dictionary = compile(&Settings::default(), &[&term]);
        check(&dictionary, 2, "lnger worß", &[&format!("lnger worß={term}/2")]);
        check(&dictionary, 1, "lnger worß", &[]);
    }
}

#[test]
fn a_full_memo_changes_no_hit() {
    let word = |number: u32| {
        String::from_iter((0..7).map(|at| char::from(b'a' + (number >> (3 * at) & 7) as u8)))
    };
    let dictionary =
        compile(&Settings::default(), &Vec::from_iter((0..64).map(|n| word(n) + " x")));
    // Each word is new, and the long ones are kept in another table.
    let words = (0..500_000).map(|n| format!("{} x {}{} ", word(n), word(n), "é".repeat(6)));
    let text = String::from_iter(words);
    let is_near = |n: &u32| (0..64).any(|term| strsim::osa_distance(&word(*n), &word(term)) <= 1);
    let expected = (0..500_000_u32).filter(|n| (n >> 6).count_ones() <= 3).filter(is_near);
    let starts = dictionary.searcher().fuzzy(1).unwrap().find_iter(&text).map(Hit::start);
    assert!(starts.eq(expected.map(|n| n as usize * (text.len() / 500_000))));
}

#[test]
fn a_memo_that_is_full_of_states_changes_no_hit() {
    let pairs = |letters: std::ops::RangeInclusive<char>| {
        letters.clone().flat_map(move |a| letters.clone().map(move |b| format!("{a}{b} letters")))
    };
    let dictionary = compile(&Settings::default(), &Vec::from_iter(pairs('a'..='z')));
    // Each first word is two edits from that of every term, so its states take 16 kB.
    let phrases = Vec::from_iter(pairs('ა'..='ჰ').chain(pairs('а'..='я')).chain(pairs('ա'..='ֆ')));
    let hits = dictionary.searcher().fuzzy(2).unwrap().find_all(&phrases.join("\n\n"));
    assert!(
        hits.iter()
            .map(|hit| (hit.range().len(), hit.id(), hit.edits()))
            .eq(phrases.iter().map(|p| (p.len(), 0, 2)))
    );
}

#[test]
fn what_cannot_be_fuzzy_is_an_error() {
    let substrings = compile(&Settings::default().with_boundary(Boundary::None), &["Lisbon"]);
    assert_eq!(substrings.searcher().fuzzy(1).unwrap_err(), FuzzyError::NoBoundary);
    assert_eq!(Replacer::masking(&substrings).fuzzy(3).unwrap_err(), FuzzyError::TooManyEdits(3));
    assert_eq!(substrings.searcher().fuzzy(0).unwrap().find_iter("Lisbn Lisbon").count(), 1);
}

#[test]
fn a_replacer_takes_no_hits_from_a_search_with_other_edits() {
    let dictionary = compile(&Settings::default(), &["Lisbon"]);
    let replacer = Replacer::masking(&dictionary).fuzzy(1).unwrap();
    let piece = dictionary.searcher().pieces(&b"Lisbn"[..]).next().unwrap().unwrap();
    assert!(replacer.replace_piece(&piece, Vec::new()).is_err());
    let mut batch = dictionary.searcher().batch([&b"Lisbn"[..]]);
    assert_eq!(replacer.replace_hits(batch.next_text().unwrap()), b"*****");
}
