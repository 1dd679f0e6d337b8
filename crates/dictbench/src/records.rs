//! A workload's text as records.

use std::path::PathBuf;

use anyhow::Result;

use crate::workloads::{Workload, cached};

/// With the fields `id` and `text`.
pub fn json_lines(workload: &Workload, len: usize) -> Result<PathBuf> {
    records(&format!("records-{len}.jsonl"), "", workload, len, |id, text| {
        serde_json::json!({"id": id, "text": text}).to_string()
    })
}

/// The text is cut at the first line end after `len` bytes.
pub fn records(
    name: &str,
    header: &str,
    workload: &Workload,
    len: usize,
    record: impl Fn(usize, &str) -> String,
) -> Result<PathBuf> {
    cached(name, || {
        let mut file = header.to_owned();
        let mut text = String::new();
        for (id, line) in String::from_utf8_lossy(&workload.text).split_inclusive('\n').enumerate()
        {
            text += line;
            if text.len() >= len {
                file += &(record(id, &std::mem::take(&mut text)) + "\n");
            }
        }
        Ok(file.into())
    })
}

/// The text with single spaces, in parts of `len` characters.
fn short_texts(workload: &Workload, len: usize) -> Vec<String> {
    let text = String::from_utf8_lossy(&workload.text);
    let characters: Vec<char> =
        text.split_whitespace().flat_map(|word| word.chars().chain([' '])).collect();
    characters.chunks(len).map(String::from_iter).collect()
}

/// With the field `text` alone.
pub fn short_json_lines(workload: &Workload, len: usize) -> Result<PathBuf> {
    cached(&format!("short-{len}.jsonl"), || {
        let line = |text| format!("{}\n", serde_json::json!({"text": text}));
        Ok(short_texts(workload, len).into_iter().map(line).collect::<String>().into())
    })
}

/// A table of the one column `text`, so that nothing but those cells counts towards its size.
pub fn short_cells(workload: &Workload, len: usize) -> Result<PathBuf> {
    cached(&format!("short-{len}.csv"), || {
        let row = |text: String| match text.contains(['"', ',']) {
            true => format!("\"{}\"\n", text.replace('"', "\"\"")),
            false => text + "\n",
        };
        let rows = short_texts(workload, len).into_iter().map(row);
        Ok(["text\n".into()].into_iter().chain(rows).collect::<String>().into())
    })
}

pub fn token_arrays(workload: &Workload) -> Result<PathBuf> {
    records("tokens.jsonl", "", workload, 400, |id, text| {
        serde_json::json!({"id": id, "text": Vec::from_iter(text.split_whitespace())}).to_string()
    })
}

/// As Python writes them, with every character beyond ASCII escaped.
pub fn escaped_json_lines(workload: &Workload) -> Result<PathBuf> {
    records(&format!("{}-escaped.jsonl", workload.name), "", workload, 4000, |id, text| {
        let spell = |unit: u16| match u8::try_from(unit) {
            Ok(byte @ ..0x80) => char::from(byte).into(),
            _ => format!("\\u{unit:04x}"),
        };
        serde_json::json!({"id": id, "text": text}).to_string().encode_utf16().map(spell).collect()
    })
}
