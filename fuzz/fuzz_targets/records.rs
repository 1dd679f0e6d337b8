//! Any bytes are refused, or are cut into records or passages that make up the input whatever the read
//! size, and whose values can be rewritten.

#![no_main]

#[path = "../../crates/dictio/tests/grouped/mod.rs"]
mod grouped;

use dictio::document::{
    Batch, Content, Edits, Naming, Record, RecordBatch, Request, Rewriter, Tag, Tagging, Value,
    Values,
};
use dictio::unescape::{Escapes, Readings};
use dictio::{Kind, Records};
use grouped::{Reads, Seen, batches, grouped, singly};

fn is_json(text: &[u8]) -> bool {
    serde_json::from_slice::<serde_json::Value>(text).is_ok()
}

/// Adds to the end of each value, and then a tag. JSON must stay valid.
fn rewrite(batch: &RecordBatch, record: &Record<'_>, values: &[Value<'_>], stays_json: bool) {
    const ADDED: &[u8] = b"\",\n";
    let mut naming = Naming::new(&*batch.layout, record);
    let mut edits = Edits::default();
    let mut new = Vec::new();
    for value in values {
        let end = value.text.len();
        naming.of(value);
        naming.exactly(value);
        assert!(value.in_body()(0..end).end <= value.spot.range().end);
        let mut rewriter = Rewriter::new(value, &mut new);
        rewriter.change(end..end, ADDED, ADDED.len());
        assert!(rewriter.finish());
        edits.push(value, value.spot.range(), &new);
    }
    let mut out = Vec::new();
    let tag = Tag::default();
    batch
        .layout
        .write(record, &edits, Some(&tag), &mut new, &mut |bytes| out.extend(bytes))
        .unwrap();
    assert!(!stays_json || !is_json(record.body) || is_json(&out[record.start..]));
}

/// Gives the records, or the values of the passages.
fn read(
    text: &[u8],
    size: usize,
    kind: Kind,
    request: Request<'_>,
) -> Option<(Vec<Seen>, Vec<u8>)> {
    let mut seen = Vec::new();
    let mut searched = Vec::new();
    let mut whole = Vec::new();
    let mut values = Values::default();
    for batch in batches(Reads(text, size), kind, request) {
        match batch.ok()? {
            Batch::Passage(passage) => {
                whole.extend_from_slice(passage.own_text());
                values.read(passage.syntax.as_deref()?, passage.text());
                let [start, end] =
                    [passage.own.start, passage.own.end].map(|at| values.marks.decoded(at));
                searched.extend_from_slice(&values.text[start..end]);
            }
            Batch::Records(batch) => {
                whole.extend_from_slice(&batch.bytes);
                if batch.content == Content::Records {
                    let stays_json = kind.to_string() == "json";
                    let singly = singly(&batch, |record, values| {
                        rewrite(&batch, record, values, stays_json)
                    });
                    assert_eq!(grouped(&batch), singly);
                    seen.extend(singly);
                }
            }
        }
    }
    assert_eq!(whole, text);
    Some((seen, searched))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[flags, more, ref text @ ..] = input else { return };
    let fields = match flags & 3 | more << 2 & 4 {
        0 => Records::json_field("a"),
        1 => Records::json_field("a.b"),
        2 => Records::column("a"),
        3 => Records::column(2),
        4 => Records::json_field(".").with_id("a"),
        5 => Records::json_fields(["a.b", "c"]),
        6 => Records::columns(["a", "b"]).with_id(1),
        _ => Records::columns([3, 1]),
    };
    let is_table = flags & 2 != 0;
    let kind = if is_table { "csv" } else { "json" }.parse().unwrap();
    let tagging = Tagging { name: "t".into(), has_spans: true };
    let request = Request {
        fields: (more & 2 != 0).then_some(&fields),
        by_records: more & 16 != 0,
        redacts: true,
        joins_values: true,
        tagging: (more & 6 == 6).then_some(&tagging),
        delimiter: [None, Some(','), Some('\t'), Some('§')][usize::from(flags >> 2 & 3)],
        allows_invalid_bytes: more & 8 != 0,
        counts_lines: true,
        ..Request::default()
    };
    let at_once = read(text, usize::MAX, kind, request);
    let in_parts = read(text, 1 + usize::from(flags >> 4), kind, request);
    // A pipe's delimiter is detected from the rows that have come.
    assert!(at_once == in_parts || (request.delimiter.is_none() && is_table));

    let mut readings = Readings::default();
    assert!(readings.settled_len(text, Escapes::default()) <= text.len());
    readings.decode(text, Escapes::default());
    let len = readings.text(readings.last(), text).len();
    assert!(readings.written_range(readings.last(), 0..len).end <= text.len());
});
