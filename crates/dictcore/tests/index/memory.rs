//! What a search allocates.

use std::io::{self, Read};

use allocation_counter::measure;
use dictcore::Replacer;
use dictcore::internal::{Kernel, with_kernel};

use crate::{TEXT, sample};

#[test]
fn after_the_first_search_none_allocates() {
    for dictionary in Kernel::available().map(|kernel| with_kernel(&sample(), kernel)) {
        let search = || assert_eq!(dictionary.find_iter(TEXT).count(), 6);
        search();
        assert_eq!(measure(|| (0..100).for_each(|_| search())).count_total, 0);
    }
}

#[test]
fn endless_runs_are_searched_in_bounded_memory() {
    let dictionary = sample();
    for run in ["a", " ", "\u{301}", "new ", "東", "\u{1161}"] {
        let text = ["new ", &run.repeat((6 << 20) / run.len())].concat();
        let usage = measure(|| {
            dictionary.searcher().search_on_this_thread(text.as_bytes(), |_| Ok(())).unwrap();
            Replacer::masking(&dictionary).replace_stream(text.as_bytes(), io::sink()).unwrap();
        });
        assert!(usage.bytes_max < 4 << 20, "{run:?}: {usage:?}");
    }
}

#[test]
fn a_near_search_of_endless_runs_takes_bounded_memory() {
    let dictionary = sample();
    let searcher = dictionary.searcher().fuzzy(2).unwrap();
    for run in ["a", " ", "\u{301}", "nwe ", "東"] {
        let text = ["new ", &run.repeat((6 << 20) / run.len())].concat();
        let usage =
            measure(|| searcher.search_on_this_thread(text.as_bytes(), |_| Ok(())).unwrap());
        assert!(usage.bytes_max < 4 << 20, "{run:?}: {usage:?}");
    }
}

#[test]
#[ignore = "searches 5 GiB"]
fn offsets_past_4_gib() {
    const GAP: u64 = 5 << 30;
    let stream = b"newt".chain(io::repeat(b'.').take(GAP)).chain(&b"New York"[..]);
    let mut hits = Vec::new();
    let outcome = sample().searcher().search_on_this_thread(stream, |hit| {
        hits.push(hit.start()..hit.end());
        Ok(())
    });
    outcome.unwrap();
    assert_eq!(hits, [0..4, GAP + 4..GAP + 12]);
}

#[test]
fn a_dictionary_keeps_only_the_terms_that_were_asked_for() {
    let terms = (0..500_000).map(|number| format!("term{number}"));
    let dictionary =
        dictc::Builder::from_terms(Default::default(), terms).unwrap().build().unwrap();
    let ask = || {
        dictionary.terms().step_by(500).for_each(|term| assert!(term.text().starts_with("term")))
    };
    assert!(measure(ask).bytes_max < 1000 * 128);
    assert_eq!(measure(ask).count_total, 0);

    let mut bytes = 0;
    let usage = measure(|| {
        let mut reader = dictionary.term_reader();
        bytes = dictionary.terms().map(|term| reader.text(term).len()).sum();
    });
    assert!(bytes > 4_000_000 && usage.bytes_max < 4096, "{usage:?}");
}
