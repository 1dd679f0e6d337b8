//! What streams promise beyond the right hits: promptness, errors and seams.

use std::io::{self, ErrorKind, Read};

use dictcore::{Fold, Settings};

use crate::ways::{Reads, compile, on_threads, spans, streamed};

struct Failing(ErrorKind);

impl Read for Failing {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(self.0.into())
    }
}

/// The hits reported before the stream has to be read past `text`.
fn hits_without_waiting(terms: &[&str], text: &str) -> Vec<String> {
    let dictionary = compile(&Settings::default(), terms);
    let mut found = Vec::new();
    let outcome = dictionary.searcher().search_on_this_thread(
        text.as_bytes().chain(Failing(ErrorKind::WouldBlock)),
        |hit| {
            found.push(String::from_utf8_lossy(hit.text()).into_owned());
            Ok(())
        },
    );
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::WouldBlock);
    found
}

#[test]
fn only_a_hit_that_could_still_change_waits() {
    assert_eq!(hits_without_waiting(&["tea"], "tea\ntea"), ["tea"]);
    assert_eq!(hits_without_waiting(&["tea", "new", "new york"], "new tea\n"), ["new", "tea"]);
    assert_eq!(hits_without_waiting(&["tea", "new", "new york"], "tea new\n"), ["tea"]);
    assert_eq!(hits_without_waiting(&["new", "new york"], "new\n\n"), ["new"]);
}

#[test]
fn which_overlaps_drop_depends_on_the_first_byte() {
    let dictionary = compile(&Settings::default(), &["ha ha"]);
    for lead in ["", "ha "] {
        let text = lead.to_owned() + &"ha ".repeat(400_000);
        let expected: Vec<_> = (0..200_000).map(|pair| (6 * pair, 6 * pair + 5, 0)).collect();
        assert!(spans(dictionary.searcher().find_all(&text)) == expected);
        let hits = on_threads(dictionary.searcher(), text.as_bytes(), 70_001, 2);
        assert!(hits.iter().map(|hit| &hit.0).eq(&expected));
    }
}

/// Folded hits and exceptions can be far longer than any under the default rules.
#[test]
fn a_stretched_exception_spares_across_any_seam() {
    let mut builder =
        dictc::Builder::from_terms(Settings::default().with_folds(Fold::ALL), ["bank"]).unwrap();
    builder.add_exception("riverside bank").unwrap();
    let dictionary = builder.build().unwrap();
    let gap = format!("{}-\n{}", "\u{E0100}".repeat(30), " ".repeat(250));
    let stretched = Vec::from_iter("riverside".chars().map(String::from)).join(&gap);
    let text = format!("{stretched} bank, bank. ").repeat(40);
    for size in (2500..9000).step_by(97) {
        assert_eq!(streamed(dictionary.searcher(), text.as_bytes(), &[size]).len(), 40, "{size}");
    }
}

#[test]
fn an_error_from_either_side_ends_a_search() {
    let dictionary = compile(&Settings::default(), &["tea"]);
    let searcher = dictionary.searcher();
    let text = "tea\n".repeat(500_000);
    let mut seen = 0;
    let failing =
        Reads { bytes: text.as_bytes(), sizes: &[50_000] }.chain(Failing(ErrorKind::InvalidData));
    let outcome = searcher.search_on_this_thread(failing, |_| {
        seen += 1;
        Ok(())
    });
    assert_eq!((outcome.unwrap_err().kind(), seen), (ErrorKind::InvalidData, 500_000));

    let endless = text.as_bytes().chain(io::repeat(b' '));
    let outcome = searcher.search_on_this_thread(endless, |hit| match hit.start() {
        ..1_000_000 => Ok(()),
        _ => Err(ErrorKind::BrokenPipe.into()),
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::BrokenPipe);
}

#[test]
fn endless_runs_come_in_bounded_pieces() {
    let every_rule =
        Settings::default().with_folds(Fold::ALL).with_wildcards(true).with_smart_case(true);
    let dictionaries = [Settings::default(), every_rule].map(|settings| {
        let mut builder =
            dictc::Builder::from_terms(settings, ["a a", "a\u{301}", "\u{301}", "*ab*"]).unwrap();
        builder.add_exception("a a a").unwrap();
        builder.build().unwrap()
    });
    let runs =
        ["a", " ", "\u{301}", "a ", "\u{1161}", "\u{16D68}", "\u{AD}", " \u{AD}", "-", "a-\n"];
    for (dictionary, run) in
        dictionaries.iter().flat_map(|dictionary| runs.map(|run| (dictionary, run)))
    {
        let text = "a".to_owned() + &run.repeat(1_200_000 / run.len());
        let pieces = dictionary.searcher().pieces(text.as_bytes());
        let lengths: Vec<_> = pieces.map(|piece| piece.unwrap().text().len()).collect();
        assert_eq!(lengths.iter().sum::<usize>(), text.len());
        assert!(lengths.iter().all(|&len| len <= 256 << 10), "{run:?}: {lengths:?}");
    }
}

#[test]
fn a_reader_that_is_not_send_is_searched_and_counted() {
    let dictionary = compile(&Settings::default(), &["green tea", "milk"]);
    let text: std::rc::Rc<[u8]> = "Green tea, milk. ".repeat(40_000).as_bytes().into();
    let mut counts = dictcore::Counts::by_term(&dictionary);
    let outcome = dictionary.searcher().search_on_this_thread(io::Cursor::new(text), |hit| {
        counts.add(hit.id());
        Ok(())
    });
    outcome.unwrap();
    assert!(counts.into_rows().map(|row| (row.hits(), row.documents())).eq([(40_000, 1); 2]));
}

#[test]
fn a_spell_check_is_the_same_for_every_read_size() {
    let dictionary = compile(&Settings::default(), &["new york", "the", "東京"]);
    let text = "The New\nYork dog's, new 東京都庁 www.a.bc yorker";
    let missing = dictionary.missing(text);
    assert!(missing.iter().map(|word| &text[word.clone()]).eq(["dog", "new", "都庁", "yorker"]));
    let mut check = dictcore::SpellCheck::new(&dictionary);
    for size in 1..text.len() {
        let mut seen = Vec::new();
        let mut words = Vec::new();
        let mut take = |checked: dictcore::Checked<'_>| {
            assert_eq!(checked.offset, seen.len() as u64);
            words.extend(
                checked.missing.iter().map(|word| seen.len() + word.start..seen.len() + word.end),
            );
            seen.extend_from_slice(checked.text);
        };
        for piece in check.pieces(Reads { bytes: text.as_bytes(), sizes: &[size] }) {
            take(check.push(&piece.unwrap()));
        }
        take(check.finish());
        assert_eq!((&words, &seen[..]), (&missing, text.as_bytes()));
    }
}
