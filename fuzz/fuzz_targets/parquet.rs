//! Any bytes are refused as Parquet, or are read and written again without a crash.

#![no_main]

use std::io::{self, Write};

use dictio::decode::{Decoding, Pace};
use dictio::document::{
    Batch, Edits, Opened, Request, Seam, Seams, Source, Tag, Tagging, Treatment, Value,
};
use dictio::{Error, Kind, Records};

struct NoText;

impl Seams for NoText {
    fn last(&mut self, _: &[u8], _: usize) -> Result<Option<Seam>, Error> {
        unreachable!("Parquet has only records")
    }
}

fn copy(bytes: &[u8], changes_values: bool, has_fields: bool) -> Result<(), Error> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    let pace = Pace::File { size: bytes.len() as u64 };
    let text = Decoding { encoding: None, pace }.as_it_stands(Box::new(bytes) as _);
    let source = Source { path: "-".as_ref(), text, pace, open_again: Some(Box::new(|| Ok(file))) };
    let fields = Records::json_field(".");
    let tagging = Tagging { name: "added".into(), has_spans: true };
    let request = Request {
        fields: has_fields.then_some(&fields),
        tagging: Some(&tagging),
        redacts: changes_values,
        ..Request::default()
    };
    let Opened::Document(mut document) =
        "parquet".parse::<Kind>()?.format().open(source, request)?
    else {
        unreachable!("Parquet is no container")
    };
    let rewrite = |value: &Value<'_>, new: &mut Vec<u8>| {
        new.extend_from_slice(b"new");
        value.text.len().is_multiple_of(2)
    };
    let is_gone = |value: &Value<'_>| value.text.len().is_multiple_of(2);
    let treatment =
        if changes_values { Treatment::Rewritten(&rewrite) } else { Treatment::Filtered(&is_gone) };
    let mut writer = document.writer(Box::new(io::sink()), treatment)?;
    // A few bytes can rightly hold billions of nulls.
    for batch in std::iter::from_fn(|| document.next_batch(&mut NoText)).take(4) {
        let Batch::Records(batch) = batch? else { continue };
        let mut rest = batch.rest();
        let mut items = Vec::new();
        while !rest.text.is_empty() {
            let record = batch.layout.take(&mut rest);
            let mut edits = Edits::default();
            batch.layout.values(&record, &mut |spot| {
                if changes_values {
                    edits.push(&Value { text: &[], spot, body: record.body }, spot.range(), b"new");
                }
            })?;
            if changes_values || record.line % 2 == 1 {
                let out = &mut |bytes: &[u8]| items.extend(bytes);
                batch.layout.write(&record, &edits, Some(&Tag::default()), &mut Vec::new(), out)?;
            }
        }
        writer.write_all(&items)?;
    }
    writer.finish().map(drop)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = copy(bytes, bytes.len().is_multiple_of(2), bytes.len().is_multiple_of(3));
});
