//! The API of the release `cb999a4`, on a small stack. These must pass unchanged in every later one.

use std::io::{self, Read};

use dictc::{Builder, Column, ListFormat, ListOptions, ListSummary, Warning};
use dictcore::{
    Boundary, Count, Counts, Dictionary, Error, Fault, Hit, Hits, Near, ParseBoundaryError, Piece,
    Pieces, Replacer, Searcher, Settings, StreamHit, Term, UnlabelledTerm,
};

const STACK: usize = 256 << 10;

fn on_a_small_stack(test: fn()) {
    std::thread::Builder::new().stack_size(STACK).spawn(test).unwrap().join().unwrap();
}

fn places() -> Dictionary {
    let mut builder = Builder::new(Settings::default());
    for (term, label) in
        [("New York", "city"), ("York City", "club"), ("Zürich", "city"), ("東京", "city")]
    {
        builder.add_labelled(term, label).unwrap();
    }
    builder.build().unwrap()
}

#[test]
fn every_way_of_walking() {
    on_a_small_stack(|| {
        let words = |count: u32, suffix: &str| -> Vec<String> {
            (0..count).map(|number| format!("w{number}{suffix}")).collect()
        };
        // Few terms skip text, single words step differently, and a big array is prefetched.
        for terms in [words(3, ""), words(500, ""), words(500, " ж"), words(30_000, "abcdefghij")]
        {
            let dictionary = Builder::from_terms(Settings::default(), &terms).unwrap().build();
            let text = format!("{} É\u{301} ", terms[2].to_uppercase()).repeat(3000);
            assert_eq!(dictionary.unwrap().find_iter(&text).count(), 3000);
        }
    });
}

#[test]
fn searching_slices() {
    on_a_small_stack(|| {
        let places = places();
        let text = "New\nYork City, ZU\u{308}RICH, 東京";
        let mut hits: Hits<'_> = places.find_iter(text);
        let hit: Hit = hits.next().unwrap();
        assert_eq!((hit.start(), hit.end(), hit.range(), hit.id()), (0, 8, 0..8, 0));
        assert_eq!(hits.count(), 2);

        let searcher: Searcher<'_> = places.searcher();
        assert_eq!(searcher.overlapping(true).find_all(text).len(), 4);
        assert_eq!(searcher.within_lines(true).find_iter(text).next().unwrap().id(), 1);
        assert_eq!(searcher.threads(2).find_all(&"Zürich. ".repeat(40_000)).len(), 40_000);
    });
}

#[test]
fn searching_streams() {
    on_a_small_stack(|| {
        let (places, mut found) = (places(), Vec::new());
        let note = |hit: StreamHit<'_>| {
            found.push((hit.start(), hit.end(), hit.id(), hit.text().to_vec()));
            Ok(())
        };
        places.searcher().search(b"to new".chain(&b" york"[..]), note).unwrap();
        assert_eq!(found, [(3, 11, 0, b"new york".to_vec())]);

        let mut pieces: Pieces<'_, _> =
            places.searcher().pieces(&b"a new york"[..]).read_ahead(true);
        let piece: Piece<'_> = pieces.next().unwrap().unwrap();
        assert_eq!((piece.offset(), piece.text()), (0, &b"a new york"[..]));
        assert_eq!(piece.in_stream(piece.hits().next().unwrap()).start(), 2);
    });
}

#[test]
fn counting() {
    on_a_small_stack(|| {
        let places = places();
        let (mut first, mut second) = (Counts::by_label(&places), Counts::by_label(&places));
        first.extend(places.find_iter("Zürich, 東京"));
        first.end_document();
        second.extend(places.find_iter("New York"));
        second.extend([]);
        first.merge(&mut second);
        assert_eq!(first.total_hits(), 3);
        let rows: Vec<Count<'_>> = first.into_rows().collect();
        assert_eq!((rows[0].name(), rows[0].hits(), rows[0].documents()), ("city", 3, 2));
        assert_eq!(Counts::by_term(&places).into_all_rows().count(), 4);
    });
}

#[test]
fn replacing() {
    on_a_small_stack(|| {
        let (places, text) = (places(), "New York City!");
        assert_eq!(Replacer::with_labels(&places).unwrap().replace(text), "city City!");
        assert_eq!(Replacer::with_text(&places, "X").replace_bytes(text.as_bytes()), b"X!");

        let (masking, mut out) = (Replacer::masking(&places).within_lines(true), Vec::new());
        masking.replace_stream(text.as_bytes(), &mut out).unwrap();
        for piece in masking.pieces(text.as_bytes()) {
            masking.replace_piece(&piece.unwrap(), &mut out).unwrap();
        }
        assert_eq!(out, b"*************!*************!");

        let bare = Builder::from_terms(Settings::default(), ["tea"]).unwrap().build().unwrap();
        let error: UnlabelledTerm = Replacer::with_labels(&bare).unwrap_err();
        assert_eq!(error.term(), "tea");
    });
}

#[test]
fn looking_up() {
    on_a_small_stack(|| {
        let places = places();
        let term: Term<'_> = places.get("new  YORK").unwrap();
        assert_eq!((term.id(), term.text(), term.labels().len()), (0, "New York", 1));
        assert_eq!(places.term(2).unwrap().text(), "Zürich");
        assert_eq!((places.len(), places.is_empty(), places.terms().len()), (4, false, 4));
        assert_eq!(places.starting_with("york").len(), 1);
        let near: Vec<Near<'_>> = places.near("zurich", 1);
        assert_eq!((near[0].term().id(), near[0].distance()), (2, 1));
    });
}

#[test]
fn settings() {
    on_a_small_stack(|| {
        let rule: Result<Boundary, ParseBoundaryError> = "ascii-letters".parse();
        let settings = Settings::default().with_case_sensitive(true).with_word_chars("-");
        let mut builder = Builder::new(settings.with_boundary(rule.unwrap()));
        builder.add("HLA").unwrap();
        let genes = builder.build().unwrap();
        let settings = genes.settings();
        assert!(settings.is_case_sensitive() && settings.word_chars() == "-");
        assert_eq!(settings.boundary(), Boundary::AsciiLetters);
        assert_eq!(genes.find_iter("hla HLA-A HLA1").count(), 1);
    });
}

#[test]
fn saving_and_opening() {
    on_a_small_stack(|| {
        let (places, folder) = (places(), tempfile::tempdir().unwrap());
        let name = folder.path().join("places");
        dictc::save(&places, &name).unwrap();
        let twin =
            Dictionary::from_bytes(places.ptn_bytes().to_vec(), places.lens_bytes().to_vec());
        for opened in [Dictionary::open(&name), Dictionary::open_copy(&name), twin] {
            assert_eq!(opened.unwrap().content_id(), places.content_id());
        }
        assert!(matches!(Dictionary::open(folder.path().join("gone")), Err(Error::Io { .. })));
        let error = Dictionary::from_bytes(Vec::new(), Vec::new()).unwrap_err();
        assert!(matches!(error, Error::Invalid { fault: Fault::Empty, .. }));
    });
}

#[test]
fn reading_lists() {
    on_a_small_stack(|| {
        let options = ListOptions::default()
            .with_format(ListFormat::Csv)
            .with_encoding("windows-1252")
            .with_delimiter('|')
            .with_term_column(Column::Name("Item".into()))
            .with_label_column(Column::Number(1))
            .with_header(true);
        let mut builder = Builder::new(Settings::default());
        // A locked standard input is not `Send`, and neither is this.
        let list: Box<dyn Read> = Box::new(&b"kind|item\ndrink|caf\xE9\n"[..]);
        let summary: ListSummary = builder.add_list("stock", list, &options).unwrap();
        assert_eq!((summary.rows(), summary.first_row()), (1, Some(("café", Some("drink")))));

        let summary =
            builder.add_list("a.tsv", &b"term\tlabel\n"[..], &Default::default()).unwrap();
        let warning: &Warning = &summary.warnings()[0];
        assert!(warning.line() == Some(1) && warning.to_string().contains("--header"));

        let error =
            builder.add_list("menu", &b"tea\ncaf\xE9"[..], &Default::default()).unwrap_err();
        assert_eq!((error.path(), error.line()), (Some("menu".as_ref()), Some(2)));
        assert!(error.to_string().starts_with("menu: line 2: not valid UTF-8"));
        let error: dictc::Error = builder.add_file("gone", &Default::default()).unwrap_err();
        assert_eq!(error.io_error().unwrap().kind(), io::ErrorKind::NotFound);
    });
}

#[test]
fn what_threads_may_share() {
    fn shared<T: Send + Sync>(_: &T) {}
    let places = places();
    shared(&(&places, places.searcher(), Replacer::masking(&places), Counts::by_term(&places)));
    let error: Box<dyn std::error::Error + Send + Sync> =
        Builder::new(Settings::default()).add("\0").unwrap_err().into();
    assert!(error.to_string().contains("NUL"));
}
