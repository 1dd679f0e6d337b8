//! Looking terms up, against a scan of all of them.

use dictcore::{Settings, Term};
use proptest::prelude::*;

use crate::arbitrary::seeded;
use crate::ways::compile;

/// Characters of one to four bytes, two of which share their lead byte.
const WORD: &str = "[abдж東𠮷]{1,6}";

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn exact_prefix_and_near(terms in prop::collection::btree_set(WORD, 0..60), word in WORD, edits in 0..4_u8) {
        let terms = Vec::from_iter(terms.iter().map(String::as_str));
        let dictionary = compile(&Settings::default(), &terms);
        let query = word.to_uppercase();

        let id = terms.iter().position(|term| *term == word);
        assert_eq!(dictionary.get(&query).map(|term| term.id() as usize), id);

        for (len, _) in word.char_indices() {
            let completions: Vec<_> = dictionary.starting_with(&word[..len]).map(Term::text).collect();
            let expected = terms.iter().copied().filter(|term| term.starts_with(&word[..len]));
            assert_eq!(completions, expected.collect::<Vec<_>>());
        }

        let mut expected: Vec<_> = terms.iter().map(|&term| (strsim::osa_distance(&word, term) as u8, term)).collect();
        expected.retain(|near| near.0 <= edits);
        expected.sort_unstable();
        let near = dictionary.near(&query, edits);
        assert_eq!(near.iter().map(|near| (near.distance(), near.term().text())).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_query_is_compared_as_text_is() {
    let dictionary = compile(&Settings::default(), &["Côte d'Ivoire", "new", "new york", "newt"]);
    assert_eq!(dictionary.get(" CO\u{302}TE \t D’IVOIRE ").map(Term::id), Some(0));
    assert_eq!(dictionary.starting_with("New ").map(Term::text).collect::<Vec<_>>(), ["new york"]);
    assert!(dictionary.get("").is_none());
}
