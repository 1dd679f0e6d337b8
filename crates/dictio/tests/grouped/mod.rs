//! Shared with the fuzzer.

use dictio::internal::{Batch, Group};

/// A record's line, and its values if it can be read.
pub type Seen = (u64, Option<Vec<Vec<u8>>>);

/// What the jobs see, which read many records at once.
pub fn grouped(batch: &Batch) -> Vec<Seen> {
    let mut records = batch.records();
    let mut group = Group::default();
    let mut seen = Vec::new();
    while group.read(&batch.layout, &mut records) {
        let (mut searched, mut reads) = group.split();
        while let Some((record, outcome)) = reads.next_record() {
            let texts = outcome.ok().map(|(mut values, _)| {
                let mut texts = Vec::new();
                let is_listed = values.listed().is_some();
                values.for_each(|value| texts.push(value.text.to_vec()));
                assert!(!is_listed || texts.iter().all(|text| searched.next() == Some(text)));
                texts
            });
            seen.push((record.line, texts));
        }
    }
    seen
}
