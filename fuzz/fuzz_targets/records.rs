//! Any bytes are refused, or are cut into records that make up the input whatever the read size,
//! and whose values can be rewritten.

#![no_main]

#[path = "../../crates/dictio/tests/grouped/mod.rs"]
mod grouped;

use std::io::Read;

use dictio::internal::{
    Batch, Batches, Content, Editor, Field, Group, Handling, Naming, Pace, Record, Tag, Tagging,
    Values,
};
use dictio::{Escape, Records};
use grouped::{Seen, grouped};

struct Reads<'a>(&'a [u8], usize);

impl Read for Reads<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// `None` if the record cannot be read.
fn texts(batch: &Batch, record: &Record<'_>) -> Option<Vec<Vec<u8>>> {
    let mut values = Values::default();
    let mut texts = Vec::new();
    values.read(&batch.layout, record).ok()?;
    values.for_each(record.body, |value| texts.push(value.text.to_vec()));
    Some(texts)
}

/// Adds to the end of each value. JSON must stay valid, with just that change.
fn rewrite(batch: &Batch, record: &Record<'_>, before: &[Vec<u8>]) {
    const ADDED: &str = "\",\n";
    let mut values = Values::default();
    let mut body = Vec::new();
    let mut copied = 0;
    values.read(&batch.layout, record).unwrap();
    values.for_each(record.body, |value| {
        body.extend_from_slice(&record.body[copied..value.range.start]);
        let end = value.text.len();
        let mut new = Vec::new();
        let mut rewriter = value.rewriter(&mut new);
        rewriter.change(end..end, ADDED.as_bytes(), ADDED.len());
        assert!(rewriter.finish());
        body.extend(new);
        copied = value.range.end;
    });
    body.extend_from_slice(&record.body[copied..]);
    if matches!(batch.layout.field, Field::Json) && batch.layout.handling.escapes.is_empty() {
        let after = texts(batch, &Record::new(&body, &body, 1)).unwrap();
        assert!(after.into_iter().eq(before.iter().map(|text| [text, ADDED.as_bytes()].concat())));
    }
}

/// JSON must stay valid.
fn name_and_tag(batch: &Batch, record: &Record<'_>, is_json: bool) {
    let mut group = Group::default();
    let mut naming = Naming::new(&batch.layout, record);
    let mut out = Vec::new();
    group.read(&batch.layout, &mut [Record::new(record.raw, record.body, 1)].into_iter());
    let mut reads = group.split().1;
    let (mut values, _) = reads.next_record().unwrap().1.unwrap();
    values.for_each(|value| {
        naming.of(value);
        naming.exactly(value);
        assert!(value.in_body()(0..value.text.len()).end <= value.range.end);
    });
    let mut editor = Editor::new(&batch.layout, record, |bytes| out.extend_from_slice(bytes));
    editor.tag(&Tag::default(), values.cells, &mut Vec::new());
    editor.finish();
    if is_json && matches!(batch.layout.field, Field::Json) {
        serde_json::from_slice::<serde_json::Value>(&out[record.start..]).unwrap();
    }
}

fn read(text: &[u8], size: usize, (wanted, handling): &(Records, Handling)) -> Option<Vec<Seen>> {
    let mut seen = Vec::new();
    let mut whole = Vec::new();
    for batch in Batches::of_records(Reads(text, size), Pace::Pipe, wanted, "-".as_ref())
        .with_handling(handling.clone())
    {
        let batch = batch.ok()?;
        if batch.content != Content::Records {
            whole.extend_from_slice(&batch.bytes);
            continue;
        }
        let first = seen.len();
        for record in batch.records() {
            whole.extend_from_slice(record.raw);
            let texts = texts(&batch, &record);
            let is_json = serde_json::from_slice::<serde_json::Value>(record.body).is_ok();
            assert!(
                texts.is_some()
                    || !is_json
                    || !matches!(batch.layout.field, Field::Json)
                    || handling.tagging.is_some()
            );
            texts.iter().for_each(|texts| rewrite(&batch, &record, texts));
            texts.iter().for_each(|_| name_and_tag(&batch, &record, is_json));
            seen.push((record.line, texts));
        }
        assert_eq!(grouped(&batch), seen[first..]);
    }
    assert_eq!(whole, text);
    Some(seen)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[flags, more, ref text @ ..] = input else { return };
    let wanted = match flags & 3 | more << 2 & 4 {
        0 => Records::json_field("a"),
        1 => Records::json_field("a.b"),
        2 => Records::column("a"),
        3 => Records::column(2),
        4 => Records::json_field(".").with_id("a"),
        5 => Records::json_fields(["a.b", "c"]),
        6 => Records::columns(["a", "b"]).with_id(1),
        _ => Records::columns([3, 1]),
    };
    let delimiter = [None, Some(','), Some('\t'), Some('§')][usize::from(flags >> 2 & 3)];
    let wanted = delimiter.into_iter().fold(wanted, Records::with_delimiter);
    let escapes = [Escape::Json, Escape::Html, Escape::Percent]
        .into_iter()
        .filter(|_| more & 2 != 0)
        .collect();
    let tagging = (more & 4 != 0).then(|| Tagging { name: "t".into(), has_spans: true });
    let wanted = (wanted, Handling { escapes, tagging, allows_invalid_bytes: more & 8 != 0 });
    let at_once = read(text, usize::MAX, &wanted);
    let in_parts = read(text, 1 + usize::from(flags >> 4), &wanted);
    // A pipe's delimiter is detected from the rows that have come.
    assert!(at_once == in_parts || (delimiter.is_none() && flags & 2 != 0));
});
