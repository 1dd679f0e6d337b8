//! Lists big enough for wide nodes.

use dictcore::internal::{Kernel, with_kernel};

/// Distinct numbers in base 26, scrambled, with a random tail.
fn terms(count: usize, tail: usize) -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(6);
    let term = |number: usize| {
        let scrambled = number * 7_919 % 26_usize.pow(6);
        let digits =
            (0..6).map(|place| char::from(b'a' + (scrambled / 26_usize.pow(place) % 26) as u8));
        digits.chain((0..tail).map(|_| random.lowercase())).collect()
    };
    let mut terms: Vec<String> = (0..count).map(term).collect();
    terms.sort_unstable();
    terms
}

fn every_term_is_found(terms: &[String], node_width: usize) {
    let builder = dictc::Builder::from_terms(Default::default(), terms.iter().rev());
    let dictionary = builder.unwrap().build().unwrap();
    assert_eq!(dictionary.info().node_width, node_width);
    dictionary.check().unwrap();
    assert!(dictionary.terms().map(|term| term.text()).eq(terms));
    let text = terms.join(" ");
    let len = terms[0].len();
    for kernel in Kernel::available() {
        let dictionary = with_kernel(&dictionary, kernel);
        let hits = dictionary.find_iter(&text).map(|hit| (hit.id() as usize, hit.range()));
        let expected = (0..terms.len()).map(|id| (id, id * (len + 1)..id * (len + 1) + len));
        assert!(hits.eq(expected), "{}", kernel.name());
    }
}

#[test]
fn nodes_are_as_wide_as_the_list_needs() {
    every_term_is_found(&terms(3_000, 0), 5);
    every_term_is_found(&terms(60_000, 2), 6);
    // Its links go on past a node's first four bytes.
    every_term_is_found(&terms(100_000, 90), 7);
}

#[test]
#[ignore = "takes 2 GB"]
fn ten_million_terms() {
    every_term_is_found(&terms(10_000_000, 9), 8);
}
