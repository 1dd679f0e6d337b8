//! The prefix filter drops no hit, whether a block is filtered, sampled and filtered, or sampled and left.

use dictcore::internal::format::ptn;
use dictcore::{Boundary, Fold, Settings};
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::seeded;
use crate::naive::{Naive, Options};
use crate::parts::Parts;
use crate::ways::{compile, searcher, spans, under_every_kernel};

fn has_filter(terms: &[String]) -> bool {
    !Parts::of(&compile(&Settings::default(), terms)).section(0, ptn::PREFIX_FILTER).is_empty()
}

fn long_words(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|number| format!("{number:x}-padding"))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn long_texts_with_few_hits_or_many(
        mut terms in prop::collection::vec("[a-e]([a-eé']| [a-e]){2,8}[a-e]|[a-e]{4,12}", 1..40),
        shortest in "[a-e]{3}",
        boundary in select(vec![Boundary::Unicode, Boundary::None]),
        share_of_terms in select(vec![0.1, 0.95]),
        words in select(vec![30, 2500]),
        (is_loose, seed) in any::<(bool, u64)>(),
    ) {
        terms.push(shortest);
        let mut random = fastrand::Rng::with_seed(seed);
        let mut text = String::new();
        for _ in 0..words {
            let space = random.choice([" ", " ", " ", "   ", "\n ", " \n", "\u{A0}"]).unwrap();
            let mut word = random.choice(&terms).unwrap().replace(' ', space);
            match random.u8(..4) {
                _ if random.f64() > share_of_terms => word.insert(1, random.lowercase()),
                0 => word = word.to_uppercase(),
                1 => word = word.replace('é', "e\u{301}").replace('\'', "’"),
                2 if random.u8(..50) == 0 => word.insert_str(1, "-\n"),
                _ => {}
            }
            text.extend([space, &word]);
        }
        // Enough that the shortest term does not fill the filter.
        terms.extend(long_words(2100));
        assert!(has_filter(&terms));
        let settings = Settings::default().with_boundary(boundary).with_folds(Fold::ALL.into_iter().filter(|_| is_loose));
        let options = Options::default();
        let dictionary = compile(&settings, &terms);
        let naive = Naive::new(&settings, &terms);
        let expected = naive.find(text.as_bytes(), options);
        assert_eq!(spans(dictcore::internal::exact_hits(searcher(&dictionary, options), text.as_bytes())), expected);
        under_every_kernel(&dictionary, options, |searcher, kernel| {
            assert_eq!(spans(searcher.find_iter(&text)), expected, "{kernel}");
        });
    }
}

#[test]
fn a_list_has_no_filter_that_would_let_most_starts_through() {
    let tiny = |count| (0..count).map(|number| format!("{number:03}"));
    assert!(has_filter(&Vec::from_iter(long_words(3000).chain(tiny(10)))));
    assert!(has_filter(&Vec::from_iter(tiny(300).chain(["of course".into()]))));
    assert!(!has_filter(&Vec::from_iter(tiny(300))));
    assert!(!has_filter(&Vec::from_iter(long_words(200_000))));
}
