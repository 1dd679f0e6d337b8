//! Looking terms up, against a scan of all of them.

use dictcore::internal::take_shortcuts;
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

        assert_eq!(near(&dictionary, &query, edits), near_by_scanning(&terms, &word, edits));
    }

    /// Few letters, so that long words have neighbours. With all of ASCII in a term, `!` and `a` share a bit.
    #[test]
    fn shortcuts_lose_no_near_term(
        words in prop::sample::select(&["[ab]{1,12}", "[a-d]{2,7}", "[!$ad~é]{1,6}", "[aжあ東京한𠮷]{1,4}", "[東京都]{1,4}a?"][..])
            .prop_flat_map(|word| prop::collection::vec(word, 11..80)),
        has_all_ascii: bool,
    ) {
        let (asked, terms) = words.split_at(10);
        let ascii = String::from_iter('!'..='~');
        let mut terms = Vec::from_iter(terms.iter().chain(has_all_ascii.then_some(&ascii)).map(String::as_str));
        terms.sort_unstable();
        terms.dedup();
        let dictionary = compile(&Settings::default().with_case_sensitive(true), &terms);
        for _ in ["without them", "with them"] {
            for (word, edits) in asked.iter().map(String::as_str).chain(["a", "aa", "aaa"]).zip([2, 1, 2, 3].into_iter().cycle()) {
                assert_eq!(near(&dictionary, word, edits), near_by_scanning(&terms, word, edits), "{word} {edits}");
            }
            take_shortcuts(&dictionary);
        }
    }

    /// Few letters and many terms, so that most words have more than five neighbours.
    #[test]
    fn suggestions_are_the_likeliest_of_all_near_terms(
        settings in any_settings(),
        words in prop::sample::select(&["[a-eA-C]{1,5}", "[а-еА-Вa]{1,5}", "[東京都𠮷aäÄ]{1,4}"][..])
            .prop_flat_map(|word| prop::collection::vec(word, 12..300)),
        exceptions in 0..3_usize,
        has_shortcuts: bool,
    ) {
        let (asked, terms) = words.split_at(10);
        let mut builder = dictc::Builder::from_terms(settings, terms).unwrap();
        terms[..exceptions].iter().for_each(|term| builder.add_exception(term).unwrap());
        let dictionary = builder.build().unwrap();
        if has_shortcuts {
            take_shortcuts(&dictionary);
        }
        for word in asked {
            let suggested = Vec::from_iter(dictionary.suggest(word).into_iter().map(Term::text));
            assert_eq!(suggested, likeliest(&dictionary, word), "{word}");
        }
    }
}

fn near<'a>(dictionary: &'a Dictionary, word: &str, edits: u8) -> Vec<(u8, &'a str)> {
    dictionary.near(word, edits).iter().map(|near| (near.distance(), near.term().text())).collect()
}

fn near_by_scanning<'a>(terms: &[&'a str], word: &str, edits: u8) -> Vec<(u8, &'a str)> {
    let all = terms.iter().map(|&term| (strsim::osa_distance(word, term) as u8, term));
    let mut near = Vec::from_iter(all.filter(|near| near.0 <= edits));
    near.sort_unstable();
    near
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
