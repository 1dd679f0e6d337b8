//! The short cuts give what a plain search of each text gives: batches, searches without ids, and spell checks.

use dictcore::internal::{BLOCK, exact_missing};
use dictcore::{Boundary, Replacer, Settings};
use proptest::prelude::*;
use proptest::sample::Index;

use crate::arbitrary::{Case, basic_case, case, seeded};
use crate::naive::Options;
use crate::ways::{compile, spans, under_every_kernel};

/// Cut anywhere, so that a text may start with a mark or end inside a phrase or a character.
fn cut<'t>(text: &'t [u8], cuts: &[Index]) -> Vec<&'t [u8]> {
    let mut cuts =
        Vec::from_iter(cuts.iter().map(|cut| cut.index(text.len() + 1)).chain([0, text.len()]));
    cuts.sort_unstable();
    cuts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_batch_has_the_hits_of_each_text_alone(
        case in case(40),
        cuts in prop::collection::vec(any::<Index>(), 0..20),
        nul_is_word in prop::bool::weighted(0.1),
    ) {
        let settings = if nul_is_word { case.settings.with_word_chars("\0") } else { case.settings };
        let case = Case { settings, ..case };
        let naive = case.naive();
        let texts = cut(&case.text, &cuts);
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            let mut batch = searcher.batch(texts.iter().copied());
            for text in &texts {
                let hits = batch.next_text().unwrap();
                let expected = naive.find(text, case.options);
                assert_eq!((hits.text(), spans(hits)), (*text, expected.clone()), "{kernel}");
                assert_eq!(searcher.has_hit(text), !expected.is_empty(), "{kernel}");
                assert_eq!(searcher.find_iter(text).count(), expected.len(), "{kernel}");
                let without_ids = Vec::from_iter(expected.iter().map(|&(start, end, _)| (start, end, 0)));
                assert_eq!(spans(searcher.without_ids().find_iter(text)), without_ids, "{kernel}");
            }
            let mut counting = searcher.batch(texts.iter().copied());
            for (number, text) in texts.iter().enumerate() {
                let hits = counting.next_text().unwrap();
                assert!(number % 3 == 1 || hits.count() == searcher.find_iter(text).count(), "{kernel}");
            }
            assert!(batch.next_text().is_none() && batch.next_text().is_none());
        });
    }

    #[test]
    fn the_texts_that_have_hits_are_those_that_have_them_alone(
        case in prop_oneof![case(40), basic_case(40)],
        cuts in prop::collection::vec(any::<Index>(), 0..20),
        is_for_substrings in prop::bool::weighted(0.8),
    ) {
        let substrings = case.settings.clone().with_boundary(Boundary::None).with_word_chars("").with_language(None);
        // Near hits need a boundary.
        let exact = Options { edits: 0, ..case.options };
        let case = if is_for_substrings { Case { settings: substrings, options: exact, ..case } } else { case };
        let naive = case.naive();
        let texts = cut(&case.text, &cuts);
        let expected = Vec::from_iter(texts.iter().map(|text| !naive.find(text, case.options).is_empty()));
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            assert_eq!(searcher.which_have_hits(texts.iter().copied()), expected, "{kernel}");
            // The first text always gets a probe.
            let singly = texts.iter().flat_map(|&text| searcher.which_have_hits([text]));
            assert_eq!(Vec::from_iter(singly), expected, "{kernel}");
        });
    }

    #[test]
    fn a_spell_check_finds_what_splitting_every_word_does(
        case in case(40),
        extras in prop::collection::vec((any::<Index>(), "www\\.|WWW\\.a|a://|a\\+b://|['’]s?|[0-9²Ⅷ]|<| "), 0..6),
        copies in prop::sample::select(vec![1, 1, 1, 1, 1, 1, 1, 1, 1, 60]),
    ) {
        let mut text = case.text.clone();
        for (place, extra) in extras {
            let at = place.index(text.len() + 1);
            text.splice(at..at, extra.bytes());
        }
        let dictionary = case.compile();
        let text = text.repeat(copies);
        let expected = exact_missing(&dictionary, &text);
        under_every_kernel(&dictionary, Options::default(), |searcher, kernel| {
            assert_eq!(searcher.dictionary().missing(&text), expected, "{kernel}");
        });
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    /// Enough to fill several blocks, some too long to pack, and of most only the first few hits are taken.
    #[test]
    fn texts_of_any_length_whose_hits_are_left(case in case(30), seed: u64) {
        let all: Vec<u8> = case.text.iter().copied().cycle().take(2 * BLOCK).collect();
        let mut random = fastrand::Rng::with_seed(seed);
        let texts = Vec::from_iter((0..150).map(|_| {
            let longest = random.choice([0, 20, 20, 600, 600, 600, 600, 2100, 9000]).unwrap();
            let rest = &all[random.usize(..=all.len() / 2)..];
            (&rest[..random.usize(longest / 2..=longest).min(rest.len())], random.choice([0, 1, 1, 3, usize::MAX]).unwrap())
        }));
        under_every_kernel(&case.compile(), case.options, |searcher, kernel| {
            let mut batch = searcher.batch(texts.iter().map(|text| text.0));
            for &(text, taken) in &texts {
                let mut hits = batch.next_text().unwrap();
                let mut alone = searcher.find_iter(text);
                assert!(hits.by_ref().take(taken).eq(alone.by_ref().take(taken)), "{kernel}");
                assert!(text.len() % 2 == 0 || hits.count() == alone.count(), "{kernel}");
            }
        });
    }
}

#[test]
fn a_replacer_leaves_nothing_whatever_batch_it_is_given() {
    let mut builder = dictc::Builder::new(Settings::default());
    builder.add_labelled("Ada King", "P").unwrap();
    builder.add_labelled("King Street", "S").unwrap();
    let names = builder.build().unwrap();
    let other = compile(&Settings::default(), &["or"]);
    let text = &b"King Street or Ada King Street"[..];
    for (replacer, expected) in [
        (Replacer::with_text(&names, "X"), "X or X"),
        (Replacer::with_labels(&names).unwrap(), "S or P Street"),
    ] {
        let searchers = [
            replacer.searcher(),
            names.searcher(),
            names.searcher().without_ids(),
            other.searcher(),
        ];
        for (searcher, taken) in
            searchers.into_iter().flat_map(|searcher| [(searcher, 0), (searcher, 1)])
        {
            let mut batch = searcher.batch([text]);
            let mut hits = batch.next_text().unwrap();
            assert_eq!(hits.by_ref().take(taken).count(), taken);
            assert_eq!(replacer.replace_hits(hits), expected.as_bytes());
        }
    }
}

#[test]
fn a_url_is_skipped_even_if_it_is_one_word() {
    let dictionary = compile(&Settings::default().with_word_chars(".:/"), &["see"]);
    assert_eq!(dictionary.missing("see www.a.bc http://x.y/z now www.end"), vec![26..29; 1]);
}
