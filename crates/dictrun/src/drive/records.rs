//! The records of a batch, as a job sees them.

use dictio::internal::{Batch, Content, Record, Values};

use crate::Error;
use crate::input::Input;
use crate::output::{Note, Out};

/// Gives each record with its values, or `None` for one that cannot be read, which it reports. A
/// header holds no records.
#[inline]
pub fn for_each_record(
    input: &Input,
    batch: &Batch<'_>,
    out: &mut Out<'_, '_>,
    mut on_record: impl FnMut(&Record<'_>, Option<&mut Values>, &mut Out<'_, '_>),
) {
    match batch.content {
        Content::Header => {}
        Content::Unreadable => {
            on_record(
                &Record { raw: &batch.bytes, body: &[], start: 0, line: batch.line },
                None,
                out,
            );
        }
        Content::Records => {
            let mut values = Values::default();
            for record in batch.records() {
                let read = values.read(batch.field, &record);
                let read =
                    read.map_err(|why| out.note(Note::Error(Error::reading(&input.path, why))));
                on_record(&record, read.ok().map(|()| &mut values), out);
            }
        }
    }
}
