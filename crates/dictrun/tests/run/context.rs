//! Context and examples, beside what slicing the whole text gives.

use std::collections::HashMap;
use std::fs;

use dictrun::{Escape, Place, Run};
use fastrand::Rng;

use crate::corpus::{NAMES, Text};

type Row = (u64, [String; 3]);

fn row(place: &Place<'_>) -> Row {
    let parts = [place.before(), place.text(), place.after()];
    (place.start(), parts.map(|part| str::from_utf8(part).unwrap().to_owned()))
}

fn sliced(text: &str, (start, [_, hit, _]): &Row, characters: usize) -> Row {
    let (before, rest) = text.split_at(*start as usize);
    let from = before.char_indices().rev().take(characters).last().map_or(before.len(), |it| it.0);
    let (hit, after) = rest.split_at(hit.len());
    (*start, [before[from..].into(), hit.into(), after.chars().take(characters).collect()])
}

#[test]
fn context_crosses_seams_and_examples_are_the_first_hits() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = Rng::with_seed(18);
    let path = folder.path().join("text");
    for (characters, escapes) in [(0, false), (1, false), (7, true), (60, false), (60, true)] {
        let text: String = (0..3000).map(|_| Text::new(&mut random, 80).plain()).collect();
        let text = if escapes { text.replace('é', "&eacute;") } else { text };
        fs::write(&path, &text).unwrap();
        let run = Run::new([&path]).context(characters).unescape(escapes.then_some(Escape::Html));
        for searcher in [NAMES.searcher(), NAMES.searcher().overlapping(true)] {
            let mut first = Vec::new();
            let mut seen = HashMap::new();
            let summary = run.search(searcher, |place, term| {
                let row = row(place);
                assert_eq!(row, sliced(&text, &row, characters));
                let seen = seen.entry(term.id()).and_modify(|seen| *seen += 1).or_insert(1);
                first.extend((*seen <= 9000).then_some(row));
                Ok(())
            });
            let (overview, counted) = run.clone().threads(3).overview(searcher, 9000).unwrap();
            assert_eq!((summary.unwrap().found, overview.documents), (counted.found, 1));
            assert!(overview.examples.iter().map(|it| it.with_place(row)).eq(first));
            assert!((20_000..counted.found).contains(&(overview.examples.len() as u64)));
        }
    }
}

#[test]
fn context_may_be_longer_than_many_pieces() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text");
    let filler = "é ".repeat(400_000);
    let text = format!("{filler}José {filler}1234");
    fs::write(&path, &text).unwrap();
    for characters in [500_000, usize::MAX] {
        let summary = Run::new([&path]).context(characters).search(NAMES.searcher(), |place, _| {
            assert!(row(place) == sliced(&text, &row(place), characters));
            Ok(())
        });
        assert_eq!(summary.unwrap().found, 2);
    }
}
