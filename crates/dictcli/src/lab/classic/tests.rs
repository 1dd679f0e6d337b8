use proptest::prelude::*;

use super::meter::TILE;
use super::search::{Algorithm, Search};
use crate::lab::seeded;

fn alignments(pattern: &[u8], text: &[u8], mismatches: usize) -> Vec<usize> {
    let fits =
        |window: &[u8]| window.iter().zip(pattern).filter(|(a, b)| a != b).count() <= mismatches;
    text.windows(pattern.len())
        .enumerate()
        .filter(|(_, window)| fits(window))
        .map(|(at, _)| at)
        .collect()
}

fn is_within(a: &[u8], b: &[u8], edits: usize) -> bool {
    match (a, b) {
        ([x, a @ ..], [y, b @ ..]) if x == y => is_within(a, b, edits),
        ([], rest) | (rest, []) => rest.len() <= edits,
        _ => {
            edits > 0
                && [(1, 1), (1, 0), (0, 1)]
                    .iter()
                    .any(|&(i, j)| is_within(&a[i..], &b[j..], edits - 1))
        }
    }
}

fn check_exact(pattern: &[u8], text: &[u8], threads: usize) {
    let expected = alignments(pattern, text, 0);
    for algorithm in Algorithm::ALL {
        for threads in [1, threads] {
            let search = Search { algorithm, pattern, text, errors: None, threads };
            assert_eq!(search.positions(), expected, "{algorithm:?} on {threads}");
            let summary = search.summary();
            assert_eq!(
                (summary.hits, summary.first),
                (expected.len() as u64, expected.first().copied())
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn short_patterns(pattern in "[ab]{1,5}", text in "[ab]{0,40}|[abc]{0,40}", threads in 2..7_usize) {
        check_exact(pattern.as_bytes(), text.as_bytes(), threads);
    }

    #[test]
    fn patterns_longer_than_a_machine_word(text in "(a{40,70}b?){4,6}", start in 0..20_usize, len in 60..140_usize) {
        check_exact(&text.as_bytes()[start..start + len], text.as_bytes(), 3);
    }

    #[test]
    fn with_errors(pattern in "[abc]{1,6}", text in "[abc]{0,30}", errors in 0..4_usize, threads in 1..6_usize) {
let pattern = pattern.as_bytes();
let text = text.as_bytes();
        let positions = |algorithm| Search { algorithm, pattern, text, errors: Some(errors), threads }.positions();
        let ends = (0..=text.len()).filter(|&end| (0..=end).any(|start| is_within(pattern, &text[start..end], errors)));
        assert_eq!(positions(Algorithm::EditDistance), ends.collect::<Vec<_>>());
        assert_eq!(positions(Algorithm::Crew), alignments(pattern, text, errors));
    }
}

#[test]
fn hits_across_tiles() {
    check_exact(b"aba", &b"ab".repeat(TILE + 2), 2);
}

#[test]
fn comparisons_are_the_textbooks() {
    let comparisons = |algorithm| {
        Search { algorithm, pattern: b"aab", text: b"aaacaab", errors: None, threads: 1 }
            .comparisons()
    };
    let expected = [Some(12), Some(5), Some(10), Some(7), Some(21), Some(15), Some(15), None];
    assert_eq!(Algorithm::ALL.map(comparisons), expected);
}
