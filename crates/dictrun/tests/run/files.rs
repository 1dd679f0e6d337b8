//! Whole files: how they are read, and how a run ends.

use std::io::{self, Write};
use std::rc::Rc;

use dictcore::{Replacer, Term};
use dictrun::{Detail, ErrorKind, InputKind, Place, Records, Run, Sink};

use crate::scratch::{BLOCKLIST, Scratch, Told};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_and_transcoded_files_are_searched_and_redacted() {
    for (text, records, place, safe) in [
        ("é\nà casino", None, (2, 3), "é\nà ******"),
        (
            "id;text\n1;\"à\ncasino\"\n",
            Some(Records::column("text")),
            (2, 3),
            "id;text\n1;\"à\n******\"\n",
        ),
        (
            "\n{\"t\":\"à\\ncasino\"}",
            Some(Records::json_field("t")),
            (2, 3),
            "\n{\"t\":\"à\\n******\"}",
        ),
    ] {
        let utf16: Vec<u8> =
            format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
        for (bytes, encoding) in [(gzip(&utf16), None), (gzip(&latin1), "latin1".parse().ok())] {
            let file = Scratch::new(bytes);
            let run = file.run().encoding(encoding).records(records.clone());
            // The closure need not be `Send`.
            let local = Rc::new(());
            let mut places = Vec::new();
            let summary = run.search(BLOCKLIST.searcher(), |place, _| {
                let _ = &local;
                places.push((place.line(), place.column()));
                Ok(())
            });
            assert_eq!((summary.unwrap().found, places), (1, vec![place]));

            let mut out = Vec::new();
            assert!(
                run.replace(Replacer::masking(&BLOCKLIST), &mut out).unwrap().warnings.is_empty()
            );
            assert_eq!(out, safe.as_bytes());
        }
    }
}

#[test]
fn a_json_number_with_a_hit_becomes_a_string() {
    let ids = dictc::Builder::from_terms(Default::default(), ["1200"]).unwrap().build().unwrap();
    let file = Scratch::new(r#"{"id":[1200.5,12000],"n":1200}"#);
    let mut out = Vec::new();
    let _ = file
        .run()
        .records(Records::json_field("id"))
        .replace(Replacer::masking(&ids), &mut out)
        .unwrap();
    assert_eq!(out, br#"{"id":["****.5",12000],"n":1200}"#);
}

#[test]
fn without_diagnostics_an_error_ends_the_run_and_warnings_come_back() {
    let file = Scratch::new("{\"t\":\"a\"}\n{}\n{\"t\":\"casino\n{\"t\":\"b\"}\n");
    let run = file.run().records(Records::json_field("t"));
    let mask = Replacer::masking(&BLOCKLIST);
    let error = run.replace(mask, io::sink()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::Input(InputKind::NotJson), Some(3)));
    assert!(error.path() == Some(&file.path()) && !error.to_string().contains("--"));

    let told = Told::default();
    let mut out = Vec::new();
    assert_eq!(run.diagnostics(&told).replace(mask, &mut out).unwrap().errors, 1);
    assert_eq!(
        (&out[..], told.0.lock().unwrap().len()),
        (&b"{\"t\":\"a\"}\n{}\n{\"t\":\"b\"}\n"[..], 2)
    );

    let cafes = dictc::Builder::from_terms(Default::default(), ["café"]).unwrap().build().unwrap();
    let mask = Replacer::masking(&cafes);
    let error = Scratch::new(b"caf\xE9").run().replace(mask, io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input(InputKind::WrongEncoding));

    let file = Scratch::new("café");
    let run = file.run().encoding("latin1".parse::<dictrun::Encoding>().unwrap());
    let error = run.replace(mask, io::sink()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Input(InputKind::LooksLikeUtf8));

    let file = Scratch::new("{\"t\":1}\n{}\n");
    let summary = file.run().records(Records::json_field("t")).replace(mask, io::sink()).unwrap();
    assert_eq!(summary.warnings[0].kind(), ErrorKind::Input(InputKind::MissingField));
}

#[test]
fn an_error_from_the_caller_ends_the_run() {
    let file = Scratch::new("casino ".repeat(200_000));
    let mut calls = 0;
    let outcome = Run::new([file.path(), file.path()]).search(BLOCKLIST.searcher(), |_, _| {
        calls += 1;
        Err(io::ErrorKind::BrokenPipe.into())
    });
    let error = outcome.unwrap_err();
    assert_eq!((calls, error.io_error().unwrap().kind()), (1, io::ErrorKind::BrokenPipe));

    let full = &mut [0; 300_000][..];
    let error = file.run().threads(3).replace(Replacer::masking(&BLOCKLIST), full).unwrap_err();
    assert_eq!((error.kind(), error.path()), (ErrorKind::Output, None));
}

/// Prints so much for each hit that the other threads must wait for the turn of the one that panics.
#[derive(Clone)]
struct PanicsAt(u64);

impl Sink for PanicsAt {
    fn hit(&mut self, place: &Place<'_>, _: Term<'_>, out: &mut Vec<u8>) {
        assert_ne!(place.start(), self.0, "this test wants a panic");
        out.extend([0; 500]);
    }
}

#[test]
fn a_thread_that_panics_ends_the_run() {
    let file = Scratch::new("casino ".repeat(300_000));
    for (copies, threads, start) in [(1, 1, 0), (1, 4, 7), (1, 4, 700_000), (4, 3, 7)] {
        let run = Run::new(vec![file.path(); copies]).threads(threads);
        let outcome =
            run.search_into(BLOCKLIST.searcher(), Detail::Each, PanicsAt(start), io::sink());
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Panic);
    }
}
