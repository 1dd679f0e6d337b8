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
        let (mut file, mut text) = (header.to_owned(), String::new());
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
