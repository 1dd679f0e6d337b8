//! Shared with the fuzzer.

use dictcore::internal::{Kernel, exact_hits, take_shortcuts, with_kernel};
use dictcore::{Counts, Dictionary, Replacer};

/// Uses an index in every way, and checks what must hold even of a forged one.
pub fn exercise(dictionary: &Dictionary, text: &[u8]) {
    for kernel in Kernel::available() {
        let dictionary = &with_kernel(dictionary, kernel);
        for (overlapping, edits) in [(false, 0), (true, 0), (false, 1), (true, 2)] {
            let Ok(searcher) = dictionary.searcher().overlapping(overlapping).fuzzy(edits) else {
                continue;
            };
            let mut last_start = 0;
            for hit in searcher.find_iter(text) {
                assert!(last_start <= hit.start() && hit.start() < hit.end(), "{hit:?}");
                assert!(hit.end() <= text.len(), "{hit:?}");
                assert!(dictionary.term(hit.id()).is_some(), "{hit:?}");
                last_start = hit.start();
            }
            let (first, second) = text.split_at(text.len() / 2);
            searcher
                .search_on_this_thread(std::io::Read::chain(first, second), |_| Ok(()))
                .unwrap();
            let mut batch = searcher.batch([first, second]);
            while let Some(mut hits) = batch.next_text() {
                let len = hits.text().len();
                assert!(hits.all(|hit| hit.start() < hit.end() && hit.end() <= len));
            }
        }
        Replacer::masking(dictionary).replace_bytes(text);
        Replacer::with_text(dictionary, "x").replace(&String::from_utf8_lossy(text));
    }
    for hit in exact_hits(dictionary.searcher(), text).into_iter().step_by(2) {
        dictionary.term(hit.id()).unwrap().text_from_hit(&text[hit.range()]);
    }
    if let Ok(replacer) = Replacer::with_labels(dictionary) {
        replacer.replace_bytes(text);
    }
    for mut counts in [Counts::by_term(dictionary), Counts::by_label(dictionary)] {
        counts.extend(dictionary.find_iter(text));
        counts.for_each_row(true, |_| {});
    }
    let size = dictionary.lens_bytes().len();
    let longest = dictionary.info().longest_term;
    for term in dictionary.terms() {
        assert!(term.text().len() <= size.max(4 * longest));
        assert!(term.labels().all(|label| label.len() <= size));
        assert!(term.other_spellings().all(|spelling| spelling.len() <= size));
        assert!(term.attributes().len() <= 8 * size);
        assert!(term.attributes().flat_map(|row| row.iter()).all(|(_, value)| value.len() <= size));
        dictionary.get(term.text());
    }
    assert!(dictionary.exceptions().count() <= size);
    assert!(dictionary.starting_with("").len() <= dictionary.len());
    assert!(dictionary.starting_with("n").all(|term| (term.id() as usize) < dictionary.len()));
    assert!(dictionary.near("nwe", 3).len() <= dictionary.len());
    assert!(dictionary.suggest("nwe").len() <= 5);
    take_shortcuts(dictionary);
    assert!(dictionary.near("nwé", 2).len() <= dictionary.len());
    if let Ok(searcher) = dictionary.searcher().fuzzy(2) {
        assert!(searcher.find_iter("nwe yrok, zuirch 東").all(|hit| hit.edits() <= 2));
    }
    let _either_way = dictionary.check();
}
