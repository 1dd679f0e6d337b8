//! The batch walk at its edges: jumps in and out of their ranges, deep lanes, and blocks with a lane at every byte.

use dictcore::internal::{BLOCK, exact_hits};
use dictcore::{Boundary, Settings};
use proptest::prelude::*;
use proptest::sample::select;

use crate::arbitrary::seeded;
use crate::naive::{Naive, Options};
use crate::ways::{compile, searcher, spans, under_every_kernel};

/// The letters of most terms, and those just outside them.
const ALPHABETS: [[&str; 2]; 4] =
    [["abcd", "`ez{0_- "], ["ab", "c "], ["абвг", "дя1a "], ["一丁丂七东中", "乀亀倀。a"]];

fn string(
    random: &mut fastrand::Rng,
    [usual, others]: [&str; 2],
    odds: usize,
    len: usize,
) -> String {
    let [usual, others] = [usual, others].map(|letters| Vec::from_iter(letters.chars()));
    let letter = |_| {
        let letters = if random.usize(..odds) == 0 { &others } else { &usual };
        letters[random.usize(..letters.len())]
    };
    (0..len).map(letter).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn dense_lists_of_short_terms_and_long(
        alphabet in select(&ALPHABETS[..]),
        boundary in select(vec![Boundary::Unicode, Boundary::None]),
        (count, odds) in select(vec![(30, 10), (300, 30), (3000, 100_000)]),
        (overlapping, seed) in any::<(bool, u64)>(),
    ) {
        let random = &mut fastrand::Rng::with_seed(seed);
        // Branches of one stem keep its lanes out of tails, down to past the deepest level.
        let stem = Vec::from_iter(string(random, alphabet, odds, 150).chars());
        let terms = Vec::from_iter((0..count).map(|number| {
            let shared = if number % 8 == 0 { random.usize(..150) } else { 0 };
            let own = random.usize(1..12);
            String::from_iter(&stem[..shared]) + &string(random, alphabet, odds, own)
        }).filter(|term| !term.trim().is_empty()));
        let mut text = String::new();
        while text.len() < BLOCK + 1000 {
            let len = random.usize(..4);
            text += &(random.choice(&terms).unwrap().clone() + &string(random, alphabet, 2, len));
            text += random.choice(["", " "]).unwrap();
        }
        let settings = Settings::default().with_boundary(boundary);
        let dictionary = compile(&settings, &terms);
        let options = Options { overlapping, ..Options::default() };
        let start = &text.as_bytes()[..300];
        let naive = Naive::new(&settings, &terms).find(start, options);
        let exact = spans(exact_hits(searcher(&dictionary, options), text.as_bytes()));
        assert!(exact.len() > 20);
        under_every_kernel(&dictionary, options, |searcher, kernel| {
            assert!(spans(searcher.find_iter(start)) == naive, "{kernel}");
            assert!(spans(searcher.find_iter(&text)) == exact, "{kernel}");
            assert_eq!(searcher.find_iter(&text).count(), exact.len(), "{kernel}");
        });
    }
}

/// Every lane lives for 60 levels, which is more traces than there is room for.
#[test]
fn a_block_of_lanes_that_all_go_deep() {
    let terms = Vec::from_iter((1..=60).map(|len| "a".repeat(len) + "b"));
    let dictionary = compile(&Settings::default().with_boundary(Boundary::None), &terms);
    let text = ("a".repeat(999) + "b").repeat(20);
    under_every_kernel(&dictionary, Options::default(), |searcher, kernel| {
        let expected = (1..=20).map(|run| (1000 * run - 61, 1000 * run, 0));
        assert_eq!(spans(searcher.find_iter(&text)), Vec::from_iter(expected), "{kernel}");
    });
}
