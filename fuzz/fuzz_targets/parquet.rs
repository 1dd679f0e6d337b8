//! Any bytes are refused as Parquet, or are read and written again without a crash.

#![no_main]

use std::io::Write;

use dictio::Records;
use dictio::internal::{Editor, Handling, Parquet, Tag, Tagging, Values};

fn copy(bytes: &[u8], changes_values: bool) -> Result<(), dictio::Error> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    let tagging = Some(Tagging { name: "added".into(), has_spans: true });
    let handling = Handling { tagging, ..Handling::default() };
    let file = Parquet::open(file, Some(&Records::json_field(".")), &handling)?;
    let mut writer = file.writer(std::io::sink(), changes_values.then_some(&|_, _| false))?;
    let mut values = Values::default();
    // A few bytes can rightly hold billions of nulls.
    for batch in file.batches().take(2) {
        let batch = batch?;
        let mut items = Vec::new();
        for record in batch.records().filter(|record| changes_values || record.line % 2 == 1) {
            values.read(&batch.layout, &record)?;
            let mut editor = Editor::new(&batch.layout, &record, |bytes| items.extend(bytes));
            if changes_values {
                values.for_each(record.body, |value| editor.replace(value, b"new"));
            }
            editor.tag(&Tag::default(), 0, &mut Vec::new());
            editor.finish();
        }
        writer.write_all(&items)?;
    }
    writer.finish().map(drop)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = copy(bytes, bytes.len().is_multiple_of(2));
});
