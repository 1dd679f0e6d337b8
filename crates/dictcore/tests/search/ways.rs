//! The ways of running one search.

use std::io::{self, Read};

use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Dictionary, Hit, Piece, Searcher, Settings};

use crate::naive::{Options, Span};

pub fn compile(settings: &Settings, terms: &[impl AsRef<str>]) -> Dictionary {
    dictc::Builder::from_terms(settings.clone(), terms).unwrap().build().unwrap()
}

pub fn searcher(dictionary: &Dictionary, options: Options) -> Searcher<'_> {
    let searcher = dictionary.searcher().fuzzy(options.edits).unwrap();
    searcher.overlapping(options.overlapping).within_lines(options.within_lines)
}

pub fn under_every_kernel(
    dictionary: &Dictionary,
    options: Options,
    mut check: impl FnMut(Searcher<'_>, &str),
) {
    for kernel in Kernel::available() {
        check(searcher(&with_kernel(dictionary, kernel), options), kernel.name());
    }
}

#[track_caller]
pub fn check_hits(settings: &Settings, terms: &[&str], text: &str, expected: &[&str]) {
    check_hits_except(settings, terms, &[], text, expected);
}

/// In a slice and in a stream of single bytes, under every kernel.
#[track_caller]
pub fn check_hits_except(
    settings: &Settings,
    terms: &[&str],
    exceptions: &[&str],
    text: &str,
    expected: &[&str],
) {
    let mut builder = dictc::Builder::from_terms(settings.clone(), terms).unwrap();
    exceptions.iter().for_each(|exception| builder.add_exception(exception).unwrap());
    under_every_kernel(&builder.build().unwrap(), Options::default(), |searcher, kernel| {
        for hits in [spans(searcher.find_iter(text)), streamed(searcher, text.as_bytes(), &[1])] {
            assert_eq!(
                Vec::from_iter(hits.iter().map(|&(start, end, _)| &text[start..end])),
                expected,
                "{kernel}"
            );
        }
    });
}

pub fn spans(hits: impl IntoIterator<Item = Hit>) -> Vec<Span> {
    hits.into_iter().map(|hit| (hit.start(), hit.end(), hit.id())).collect()
}

/// Gives its bytes in reads of the listed sizes, and then of the last size.
pub struct Reads<'a> {
    pub bytes: &'a [u8],
    pub sizes: &'a [usize],
}

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.sizes[0].min(buffer.len());
        self.sizes = &self.sizes[usize::from(self.sizes.len() > 1)..];
        self.bytes.read(&mut buffer[..size])
    }
}

pub fn streamed(searcher: Searcher<'_>, text: &[u8], sizes: &[usize]) -> Vec<Span> {
    let mut spans = Vec::new();
    let outcome = searcher.search_on_this_thread(Reads { bytes: text, sizes }, |hit| {
        let start = hit.start() as usize;
        let end = hit.end() as usize;
        assert_eq!(hit.text(), &text[start..end]);
        spans.push((start, end, hit.id()));
        Ok(())
    });
    outcome.unwrap();
    spans
}

/// Cuts a stream into pieces, and shares those out. Gives each hit with its edits.
pub fn on_threads(
    searcher: Searcher<'_>,
    text: &[u8],
    size: usize,
    threads: usize,
) -> Vec<(Span, u8)> {
    let reads = Reads { bytes: text, sizes: &[size] };
    let pieces = Vec::from_iter(searcher.pieces(reads).map(Result::unwrap));
    let search = |share: &[Piece<'_>]| {
        let hits = share.iter().flat_map(|piece| piece.hits().map(|hit| piece.in_stream(hit)));
        Vec::from_iter(hits.map(|hit| {
            let start = hit.start() as usize;
            let end = hit.end() as usize;
            assert_eq!(hit.text(), &text[start..end]);
            ((start, end, hit.id()), hit.edits())
        }))
    };
    std::thread::scope(|scope| {
        let shares = pieces.chunks(pieces.len().div_ceil(threads).max(1));
        let running = Vec::from_iter(shares.map(|share| scope.spawn(move || search(share))));
        running.into_iter().flat_map(|thread| thread.join().unwrap()).collect()
    })
}
