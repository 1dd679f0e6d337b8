//! The readers against outside ones, and against themselves with other read sizes.

mod grouped;

use dictio::decode::{Decoding, Pace};
use dictio::document::{Batch, Content, Request};
use dictio::{ErrorKind, Kind, Records};
use grouped::{Reads, Seen, batches, grouped, singly};
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

fn records(text: &[u8], size: usize, wanted: &Records) -> Result<Vec<Seen>, ErrorKind> {
    let mut seen = Vec::new();
    let mut whole = Vec::new();
    let request = Request { fields: Some(wanted), ..Request::default() };
    for batch in batches(Reads(text, size), Kind::TEXT, request) {
        let Batch::Records(batch) = batch.map_err(|error| error.kind())? else {
            panic!("a passage")
        };
        whole.extend_from_slice(&batch.bytes);
        if batch.content == Content::Records {
            let singly = singly(&batch, |_, _| {});
            assert_eq!(grouped(&batch), singly);
            seen.extend(singly);
        }
    }
    assert_eq!(whole, text);
    Ok(seen)
}

fn joined(parts: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(select(parts), 0..most).prop_map(|parts| parts.concat())
}

fn scalars(value: &Value, out: &mut Vec<Vec<u8>>) {
    match value {
        Value::String(text) => out.push(text.as_bytes().into()),
        Value::Number(_) => out.push(b"0".into()),
        Value::Array(items) => items.iter().for_each(|item| scalars(item, out)),
        Value::Object(fields) => fields.values().for_each(|item| scalars(item, out)),
        _ => {}
    }
}

/// Valid JSON, with perhaps one edit.
fn nearly_json() -> impl Strategy<Value = String> {
    const IN_STRINGS: &[&str] = &[
        "s",
        "é",
        "a long plain stretch",
        r"\n",
        r#"\""#,
        r"\\",
        r"\/",
        r"\u00e9",
        r"\ud83d\ude80",
        ":",
    ];
    const EDITS: &[&str] =
        &["", "\"", "\\", ",", ":", "[", "]", "{", "}", " ", "\t", "0", "-", ".", "e", "u"];
    let string = joined(IN_STRINGS, 4).prop_map(|inside| format!("\"{inside}\""));
    let leaf = prop_oneof![
        string,
        select(&["0", "-12", "1.50", "2E+3", "true", "null"][..]).prop_map(String::from)
    ];
    let value = leaf.prop_recursive(4, 12, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..3)
                .prop_map(|items| format!("[{}]", items.join(" ,"))),
            inner.prop_map(|value| format!("{{ \"key\" :{value}}}")),
        ]
    });
    (value, 0..120_usize, 0..2_usize, select(EDITS)).prop_map(|(value, at, dropped, edit)| {
        let mut chars: Vec<char> = value.chars().collect();
        if at < chars.len() {
            chars.splice(at..at + dropped, edit.chars());
        }
        String::from_iter(chars)
    })
}

proptest! {
    #![proptest_config(proptest::test_runner::contextualize_config(ProptestConfig {
        cases: 3000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(12),
        failure_persistence: None,
        ..ProptestConfig::default()
    }))]

    #[test]
    fn json_is_read_as_serde_reads_it(value in nearly_json()) {
        let record = format!("{{\"t\":{value}}}");
        let seen = records(format!("{{\"t\":0}}\n{record}").as_bytes(), 99, &Records::json_field("t"));
        let mut texts = seen.unwrap().remove(1).1;
        match record.parse::<Value>() {
            Ok(parsed) => {
                let mut expected = Vec::new();
                scalars(&parsed["t"], &mut expected);
                // Numbers stay as they were written, so only their places are compared.
                for (text, expected) in texts.iter_mut().flatten().zip(&expected) {
                    if expected == b"0" && str::from_utf8(text).unwrap().parse::<f64>().is_ok() {
                        text.clone_from(expected);
                    }
                }
                assert_eq!(texts, Some(expected));
            }
            // We take a lone surrogate, and a number of any size.
            Err(error) => assert!(texts.is_none() || ["surrogate", "hex escape", "out of range"].iter().any(|cause| error.to_string().contains(cause))),
        }
    }

    #[test]
    fn read_sizes_change_no_record(
        rows in joined(&["a", "|", "|", "\"", "\"", " ", "\n", "\r", "\r\n", "§", "a|b\n", "a|\"b|\"\"\"\n"], 60),
        delimiter in select(&[',', '\t', '§'][..]),
        (is_named, size) in (any::<bool>(), 1..9_usize),
    ) {
        let text = format!("\u{FEFF}id|text\n{rows}").replace('|', &delimiter.to_string());
        let column = if is_named { Records::column("text") } else { Records::column(2) };
        let read = |size| records(text.as_bytes(), size, &column.clone().with_delimiter(delimiter));
        assert_eq!(read(size), read(usize::MAX));
    }

    #[test]
    fn transcoding_in_parts_is_transcoding_the_whole(
        bytes in prop::collection::vec(prop_oneof![any::<u8>(), Just(b'\n')], 0..60),
        label in select(&["utf-16le", "shift_jis", "gb18030", "windows-1252", "iso-2022-jp"][..]),
        size in 1..9_usize,
    ) {
        let bytes = [b"text", &bytes[..]].concat();
        let expected = encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().decode(&bytes).0;
        let decoding = Decoding { encoding: label.parse().ok(), pace: Pace::Pipe };
        let decoded = decoding.decode(Reads(&bytes, size)).unwrap();
        assert_eq!(std::io::read_to_string(decoded).unwrap(), expected);
    }
}
