//! Shared with the fuzzer.

use std::io::{self, Read};

use dictio::decode::{Decoding, Pace};
use dictio::document::{
    Batch, Group, Opened, Record, RecordBatch, Request, Seam, Seams, Source, Value,
};
use dictio::{Error, Kind};

/// A record's line, and its values if it can be read.
pub type Seen = (u64, Option<Vec<Vec<u8>>>);

/// Gives no more than so many bytes at a time.
pub struct Reads<'a>(pub &'a [u8], pub usize);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// Holds plain text back to its end.
pub struct NoSeams;

impl Seams for NoSeams {
    fn last(&mut self, _: &[u8], _: usize) -> Result<Option<Seam>, Error> {
        Ok(None)
    }
}

pub fn batches<'a>(
    reader: Reads<'a>,
    kind: Kind,
    request: Request<'a>,
) -> impl Iterator<Item = Result<Batch, Error>> + 'a {
    let pace = Pace::Pipe;
    let text = Decoding { encoding: None, pace }.as_it_stands(Box::new(reader) as _);
    let source = Source { path: "-".as_ref(), text, pace, open_again: None };
    let Opened::Document(mut document) = kind.format().open(source, request).unwrap() else {
        panic!("it has records")
    };
    std::iter::from_fn(move || document.next_batch(&mut NoSeams))
}

/// Each record by itself, without a listing. `on_record` gets those that can be read.
pub fn singly(
    batch: &RecordBatch,
    mut on_record: impl FnMut(&Record<'_>, &[Value<'_>]),
) -> Vec<Seen> {
    let mut rest = batch.rest();
    let mut seen = Vec::new();
    while !rest.text.is_empty() {
        let record = batch.layout.take(&mut rest);
        let body = record.body;
        let mut spots = Vec::new();
        let outcome = batch.layout.values(&record, &mut |spot| spots.push(spot));
        let texts =
            Vec::from_iter(spots.iter().map(|spot| spot.text(body, &mut Vec::new()).to_vec()));
        if outcome.is_ok() {
            let values = spots.iter().zip(&texts).map(|(&spot, text)| Value { text, spot, body });
            on_record(&record, &Vec::from_iter(values));
        }
        seen.push((record.line, outcome.is_ok().then_some(texts)));
    }
    seen
}

/// What the jobs see, which read many records at once.
pub fn grouped(batch: &RecordBatch) -> Vec<Seen> {
    let mut rest = batch.rest();
    let mut group = Group::default();
    let mut seen = Vec::new();
    while !rest.text.is_empty() {
        batch.layout.read_group(&mut rest, &mut group);
        let mut searched = group.texts();
        for (record, outcome) in batch.records_of(&group) {
            let texts = outcome.ok().map(|values| {
                let mut texts = Vec::new();
                values.for_each(|value| texts.push(value.text.to_vec()));
                let is_listed = values.listed.is_some();
                assert!(!is_listed || texts.iter().all(|text| searched.next() == Some(text)));
                texts
            });
            seen.push((record.line, texts));
        }
    }
    seen
}
