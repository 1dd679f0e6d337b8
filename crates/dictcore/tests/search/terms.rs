//! For any list, and in every layout, each id leads to its term and back, and the hits are right.

use std::collections::BTreeMap;

use dictcore::internal::format::ptn;
use dictcore::internal::{BLOCK, exact_hits};
use dictcore::{Dictionary, Settings, Term};
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::{basic_case, case, seeded};
use crate::layouts::every_layout;
use crate::naive::{Naive, Options};
use crate::parts::Parts;
use crate::ways::{compile, searcher, spans, streamed, under_every_kernel};

/// The first spelling of each compared form, in the order of the forms.
fn spellings(dictionary: &Dictionary, terms: &[String]) -> Vec<String> {
    let mut by_form = BTreeMap::new();
    for term in terms.iter().filter(|term| !term.trim().is_empty()) {
        let spelling = term.split_whitespace().collect::<Vec<_>>().join(" ");
        by_form.entry(dictionary.compared_form(&spelling)).or_insert(spelling);
    }
    by_form.into_values().collect()
}

fn each_id_leads_to_its_term_and_back(settings: &Settings, terms: &[String], seed: u64) {
    let compiled = compile(settings, terms);
    let expected = spellings(&compiled, terms);
    let mut order = Vec::from_iter(0..expected.len());
    fastrand::Rng::with_seed(seed).shuffle(&mut order);
    for (layout, dictionary) in every_layout(&compiled) {
        dictionary.check().unwrap();
        assert_eq!(dictionary.len(), expected.len(), "{layout}");
        let mut reader = dictionary.term_reader();
        for id in (0..expected.len()).chain(order.iter().copied()) {
            assert_eq!(reader.text(dictionary.term(id as u32).unwrap()), expected[id], "{layout}");
        }
        for &id in &order {
            let term = dictionary.term(id as u32).unwrap();
            // No hint, the right one, and another term's.
            let text = match id % 3 {
                0 => term.text(),
                1 => term.text_from_hit(&dictionary.compared_form(&expected[id])),
                _ => term.text_from_hit(&expected[id - 1]),
            };
            assert_eq!((text, term.text()), (&*expected[id], text), "{layout}");
            assert_eq!(dictionary.get(text).map(Term::id), Some(id as u32), "{layout}");
        }
    }
}

/// Stems with endings, so that some endings are shared as nodes, some as tails, and some not at all.
fn inflected() -> impl Strategy<Value = Vec<String>> {
    let stems = "[abж]{1,4}";
    let endings = "[abж -]{0,14}[ab]|";
    let parts = (prop::collection::vec(stems, 1..12), prop::collection::vec(endings, 1..6));
    parts.prop_flat_map(|(stems, endings)| {
        prop::collection::vec((select(stems), select(endings)).prop_map(|(a, b)| a + &b), 1..40)
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn terms_in_a_hard_alphabet(case in basic_case(1), seed: u64) {
        each_id_leads_to_its_term_and_back(&case.settings, &case.terms, seed);
    }

    #[test]
    fn terms_in_every_style(terms in prop::collection::vec("[aAkK\u{212A}σςΣéÉµμΜǆǅǄ'’ -]{1,11}", 0..40), seed: u64) {
        each_id_leads_to_its_term_and_back(&Settings::default(), &terms, seed);
    }

    #[test]
    fn terms_that_share_endings(terms in inflected(), seed: u64) {
        each_id_leads_to_its_term_and_back(&Settings::default(), &terms, seed);
    }

    #[test]
    fn hits_at_every_node_width(case in case(40)) {
        let expected = case.naive().find(&case.text, case.options);
        for (layout, dictionary) in every_layout(&case.compile()) {
            assert_eq!(spans(exact_hits(searcher(&dictionary, case.options), &case.text)), expected, "{layout}");
            under_every_kernel(&dictionary, case.options, |searcher, kernel| {
                assert_eq!(spans(searcher.find_iter(&case.text)), expected, "{layout}, {kernel}");
            });
        }
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    /// The last term has a tail, which may pass the depth at which the batch walk gives up.
    #[test]
    fn tails_cut_by_a_block_edge_or_a_read(
        mut terms in inflected(),
        long in "c[abж -]{8,20}c|c{100,150}",
        space in select(vec![" ", "   ", "\n ", " \n", "\n\n"]),
        overlapping: bool,
    ) {
        terms.push(long.clone());
        let settings = Settings::default();
        let options = Options { overlapping, ..Options::default() };
        let compiled = compile(&settings, &terms);
        assert!(!Parts::of(&compiled).section(0, ptn::TAILS).is_empty());
        let text = format!(" {long},{},{long}c,{},{long}", terms[0], &long[..long.len() - 1]);
        let text = text.replace(' ', space);
        let expected = Naive::new(&settings, &terms).find(text.as_bytes(), options);
        for (layout, dictionary) in every_layout(&compiled) {
            under_every_kernel(&dictionary, options, |searcher, kernel| {
                assert_eq!(streamed(searcher, text.as_bytes(), &[1]), expected, "{layout}, {kernel}");
                for lead in (0..text.len().min(180)).map(|edge| BLOCK - edge) {
                    // Not ASCII, so that none of it is skipped.
                    let text = ["~".repeat(lead % 2), "¤".repeat(lead / 2), text.clone()].concat();
                    let hits = searcher.find_iter(&text).map(|hit| (hit.start() - lead, hit.end() - lead, hit.id()));
                    assert_eq!(hits.collect::<Vec<_>>(), expected, "{layout}, {kernel}, {lead}");
                }
            });
        }
    }
}

#[test]
fn common_spellings_need_no_note() {
    let terms =
        ["New York", "Homo sapiens", "HLA-A", "Winston-Salem", "Αθήνας", "λόγος", "ÉCOLE", "tea"];
    let sections = |terms: &[&str]| {
        let sections = compile(&Settings::default(), terms).info().lens_sections;
        sections.into_iter().map(|(name, _)| name).collect::<Vec<_>>()
    };
    assert_eq!(sections(&terms), ["LENS", "STYL", "CAPS"]);
    assert_eq!(sections(&["tea", "東京"]), ["LENS"]);
    assert_eq!(sections(&["iPhone"]), ["LENS", "STYL", "NIDS", "NOFF", "NLEN", "NOTE"]);
}
