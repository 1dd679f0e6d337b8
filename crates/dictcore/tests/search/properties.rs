//! Kernels, read sizes and threads against the naive matcher.

use dictcore::internal::{BLOCK, exact_hits, twin_settings};
use dictcore::{Boundary, Fold, Settings};
use proptest::prelude::*;

use crate::arbitrary::{Case, basic_case, case, seeded};
use crate::naive::{Naive, Options, Span, compared};
use crate::ways::{compile, on_threads, searcher, spans, streamed, under_every_kernel};

fn expected(case: &Case) -> Vec<Span> {
    case.naive().find(&case.text, case.options)
}

/// `len` bytes that no term holds. ASCII ones can be skipped, which moves the blocks.
fn filler(len: usize, ascii: bool) -> Vec<u8> {
    let pair = if ascii { "~~" } else { "¤" };
    ("~".repeat(len % 2) + &pair.repeat(len / 2)).into_bytes()
}

/// Starts the text with two line ends, so that filler before it changes nothing.
fn fenced(mut case: Case) -> Case {
    case.text.splice(0..0, *b"\n\n");
    case
}

fn shifted(hits: &[Span], by: usize) -> Vec<Span> {
    hits.iter().map(|&(start, end, id)| (start + by, end + by, id)).collect()
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_exact_walker_and_every_kernel(case in case(40)) {
        let dictionary = case.compile();
        let expected = expected(&case);
        assert_eq!(spans(exact_hits(searcher(&dictionary, case.options), &case.text)), expected);
        under_every_kernel(&dictionary, case.options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{kernel}");
        });
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    /// The naive matcher knows only the rules that users ask for.
    #[test]
    fn the_rules_of_a_twin(case in case(40), size in 1..200_usize) {
        let mut builder = dictc::Builder::new(twin_settings(&case.settings.clone().with_word_chars("")));
        // Nothing but stars may be left of one.
        case.terms.iter().for_each(|term| _ = builder.add(term));
        case.exceptions.iter().for_each(|exception| _ = builder.add_exception(exception));
        let twin = builder.build().unwrap();
        let expected = spans(exact_hits(searcher(&twin, case.options), &case.text));
        under_every_kernel(&twin, case.options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{kernel}");
            assert_eq!(streamed(searcher, &case.text, &[size]), expected, "{kernel}, {size}");
        });
    }

    /// Terms that need their capitals hit as under smart case, and any others in the same index as without it.
    #[test]
    fn terms_with_their_own_rule_for_capitals(case in case(40), needs in any::<u64>(), size in 1..200_usize) {
        let settings = case.settings.clone().with_case_sensitive(false).with_smart_case(false);
        let compile = |settings: &Settings, needs: u64| {
            let mut builder = dictc::Builder::new(settings.clone());
            for (place, term) in case.terms.iter().enumerate() {
                let traits = Vec::from_iter((needs >> (place % 64) & 1 != 0).then_some("capitals"));
                let row = serde_json::json!({"id": 0, "term": term, "labels": [], "traits": traits});
                _ = builder.add_list("a.jsonl", row.to_string().as_bytes(), &Default::default());
            }
            builder.build().unwrap()
        };
        let mixed = compile(&settings, needs);
        let expected = spans(exact_hits(searcher(&mixed, case.options), &case.text));
        under_every_kernel(&mixed, case.options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{kernel}");
            assert_eq!(streamed(searcher, &case.text, &[size]), expected, "{kernel}, {size}");
        });
        let places = |dictionary: dictcore::Dictionary| {
            let hits = exact_hits(dictionary.searcher().overlapping(true), &case.text);
            std::collections::BTreeSet::from_iter(hits.iter().map(|hit| (hit.start(), hit.end())))
        };
        assert_eq!(places(compile(&settings, u64::MAX)), places(compile(&settings.with_smart_case(true), 0)));
    }

    #[test]
    fn a_twin_can_be_made_of_any_dictionary(case in case(40)) {
        let dictionary = case.compile();
        if let Some(twin) = dictc::Twin::of(&dictionary).unwrap() {
            let mut hits = twin.searcher().find_iter(&case.text).filter_map(|hit| twin.admit(&case.text, hit).ok());
            assert!(hits.all(|hit| dictionary.term(hit.id()).is_some()));
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_read_size(case in case(20), size in 2..200_usize) {
        let expected = expected(&case);
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            for size in [1, size] {
                assert_eq!(streamed(searcher, &case.text, &[size]), expected, "{kernel}, {size}");
            }
        });
    }

    #[test]
    fn a_block_edge_at_every_byte(case in case(6).prop_map(fenced), ascii: bool) {
        let expected = expected(&case);
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            for edge in 0..case.text.len().min(80) {
                let text = [filler(BLOCK - edge, ascii), case.text.clone()].concat();
                assert_eq!(spans(searcher.find_iter(&text)), shifted(&expected, BLOCK - edge), "{kernel}");
            }
        });
    }

    /// With reads this long, a seam is settled from the text just before it.
    #[test]
    fn seams_in_a_long_text(case in case(30), size in 2_000..16_000_usize) {
        let text: Vec<u8> = case.text.iter().copied().cycle().take(40_000).collect();
        let dictionary = case.compile();
        let searcher = searcher(&dictionary, case.options);
        assert!(streamed(searcher, &text, &[size]) == spans(searcher.find_iter(&text)));
    }

    #[test]
    fn skipping_misses_nothing(case in case(8), gaps in prop::collection::vec(0..700_usize, 6)) {
        let text: Vec<u8> = gaps.iter().flat_map(|&gap| [filler(gap, true), case.text.clone()].concat()).collect();
        let case = Case { text, ..case };
        let expected = expected(&case);
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{kernel}");
        });
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    /// The naive matcher is too slow here, so the exact walker, checked above, stands in.
    #[test]
    fn pieces_on_any_threads(case in case(30), threads in 2..5_usize, size in 3_000..60_000_usize) {
        let text: Vec<u8> = case.text.iter().copied().cycle().take(300_000).collect();
        let dictionary = case.compile();
        let expected = spans(exact_hits(searcher(&dictionary, case.options), &text));
        under_every_kernel(&dictionary, case.options, |searcher, kernel| {
            let hits = on_threads(searcher, &text, size, threads);
            assert!(hits.iter().map(|hit| &hit.0).eq(&expected), "{kernel}");
        });
        assert!(spans(searcher(&dictionary, case.options).find_all(&text)) == expected);
    }

    #[test]
    fn a_seam_at_every_byte_after_a_long_read(case in case(6).prop_map(fenced)) {
        let lead = 140_000;
        let text = [filler(lead, true), case.text.clone()].concat();
        let dictionary = case.compile();
        let expected = shifted(&expected(&case), lead);
        for edge in 0..case.text.len().min(40) {
            let searcher = searcher(&dictionary, case.options);
            assert_eq!(streamed(searcher, &text, &[lead - 5_000, 5_000 + edge, 1 << 20]), expected);
        }
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    /// Runs of long hits turn the batch walk off, and the text between them turns it on again.
    #[test]
    fn into_and_out_of_runs_of_long_hits(
        case in basic_case(30),
        letter in prop::sample::select(vec!["q", "ж"]),
        runs in prop::collection::vec(0..3 * BLOCK, 3),
        size in 3_000..60_000_usize,
    ) {
        let terms = [case.terms, [1, 140, 200].map(|len| letter.repeat(len)).to_vec()].concat();
        let case = Case { terms, settings: case.settings.with_boundary(Boundary::None), ..case };
        let dictionary = case.compile();
        let between: Vec<u8> = case.text.iter().copied().cycle().take(size).collect();
        let text: Vec<u8> = runs.iter().flat_map(|&run| [letter.repeat(run).as_bytes(), &between].concat()).collect();
        let expected = spans(exact_hits(dictionary.searcher(), &text));
        under_every_kernel(&dictionary, Options::default(), |searcher, kernel| {
            assert!(spans(searcher.find_iter(&text)) == expected, "{kernel}");
            assert!(streamed(searcher, &text, &[size]) == expected, "{kernel}");
        });
    }
}

#[test]
fn the_generator_makes_cases_with_hits() {
    let with_hits = std::cell::Cell::new(0);
    let mut runner = proptest::test_runner::TestRunner::new(seeded(100));
    let outcome = runner.run(&case(40), |case| {
        with_hits.set(with_hits.get() + u32::from(!expected(&case).is_empty()));
        Ok(())
    });
    assert!(outcome.is_ok() && with_hits.get() * 10 > runner.config().cases * 6, "{with_hits:?}");
}

/// Each character that is or has a letter, a mark or a sign, in a word that is listed as the naive matcher compares it.
#[test]
fn every_character_folds_as_icu_says() {
    let is_dull = |c: &char| matches!(u32::from(*c), 0x3400..0xA000 | 0xAC80..0xF900 | 0x11000..0x1CC00 | 0x1FC00..0xE0000 | 0xE0200..);
    let words =
        Vec::from_iter(('\u{1}'..=char::MAX).filter(|c| !is_dull(c)).map(|c| format!("q{c}q")));
    let settings = Settings::default().with_folds(Fold::ALL).with_boundary(Boundary::Letters);
    let dictionary = compile(&settings, &words);
    for word in &words {
        assert_eq!(
            dictionary.compared_form(word),
            String::from_iter(compared(&settings, word)),
            "{word:?}"
        );
    }
    let text = words.join("\n\n");
    let alone = compile(&settings, &["q"]);
    let expected = Naive::new(&settings, &["q".into()]).find(text.as_bytes(), Options::default());
    assert!(spans(exact_hits(alone.searcher(), text.as_bytes())) == expected);
    for dictionary in [dictionary, alone] {
        let expected = spans(exact_hits(dictionary.searcher(), text.as_bytes()));
        under_every_kernel(&dictionary, Options::default(), |searcher, kernel| {
            assert!(spans(searcher.find_iter(&text)) == expected, "{kernel}");
        });
    }
}

/// Checks the character table and its plain ranges whole.
#[test]
fn every_character_compares_and_bounds_as_icu_says() {
    let assigned = |c: &char| !matches!(u32::from(*c), 0x34000..0xE0000 | 0xE0200..);
    let text: String =
        ('\u{1}'..=char::MAX).filter(assigned).flat_map(|c| ['q', c, '\n']).collect();
    let terms = ["q".to_owned()];
    let settings = Settings::default();
    let expected = Naive::new(&settings, &terms).find(text.as_bytes(), Options::default());
    under_every_kernel(&compile(&settings, &terms), Options::default(), |searcher, kernel| {
        assert!(spans(searcher.find_iter(&text)) == expected, "{kernel}");
    });

    let cased: Vec<char> =
        ('\u{1}'..=char::MAX).filter(|c| c.is_uppercase() || c.is_lowercase()).collect();
    let terms: Vec<String> = cased.iter().map(char::to_string).collect();
    let text = terms.join(" ");
    let settings = settings.with_boundary(Boundary::None);
    let expected = Naive::new(&settings, &terms).find(text.as_bytes(), Options::default());
    assert_eq!(expected.len(), cased.len());
    under_every_kernel(&compile(&settings, &terms), Options::default(), |searcher, kernel| {
        assert!(spans(searcher.find_iter(&text)) == expected, "{kernel}");
    });
}
