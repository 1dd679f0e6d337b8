//! Looking terms up, against a scan of all of them.

use dictcore::{Dictionary, Near, Settings, Term};
use proptest::prelude::*;

use crate::arbitrary::{any_settings, seeded};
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

    /// Few letters and many terms, so that most words have more than five neighbours.
    #[test]
    fn suggestions_are_the_likeliest_of_all_near_terms(
        settings in any_settings(),
        words in prop::sample::select(&["[a-eA-C]{1,5}", "[а-еА-Вa]{1,5}", "[東京都𠮷aäÄ]{1,4}"][..])
            .prop_flat_map(|word| prop::collection::vec(word, 12..300)),
        exceptions in 0..3_usize,
    ) {
        let (asked, terms) = words.split_at(10);
        let mut builder = dictc::Builder::from_terms(settings, terms).unwrap();
        terms[..exceptions].iter().for_each(|term| builder.add_exception(term).unwrap());
        let dictionary = builder.build().unwrap();
        for word in asked {
            let suggested = Vec::from_iter(dictionary.suggest(word).into_iter().map(Term::text));
            assert_eq!(suggested, likeliest(&dictionary, word), "{word}");
        }
    }
}

fn likeliest<'a>(dictionary: &'a Dictionary, word: &str) -> Vec<&'a str> {
    let within = |edits| {
        let terms = dictionary.near(word, edits).into_iter().map(Near::term).map(Term::text);
        Vec::from_iter(terms.filter(|term| dictionary.get(term).is_some()))
    };
    let mut terms = if within(1).is_empty() { within(2) } else { within(1) };
    terms.sort_by_key(|term| {
        let [mut word, mut term] = [word, term].map(|s| Vec::from_iter(s.to_lowercase().chars()));
        let has_other_initial = word.first() != term.first();
        word.sort_unstable();
        term.sort_unstable();
        (word != term, has_other_initial)
    });
    terms.truncate(5);
    terms
}

#[test]
fn a_query_is_compared_as_text_is() {
    let dictionary = compile(&Settings::default(), &["Côte d'Ivoire", "new", "new york", "newt"]);
    assert_eq!(dictionary.get(" CO\u{302}TE \t D’IVOIRE ").map(Term::id), Some(0));
    assert_eq!(dictionary.starting_with("New ").map(Term::text).collect::<Vec<_>>(), ["new york"]);
    assert!(dictionary.get("").is_none());
}
