//! The records of a batch, as a job sees them.

use dictio::internal::{Batch, Content, Record, Values};

use crate::input::Input;
use crate::output::{Note, Out, Troubles};

/// Gives each record with its values, or `None` for one that cannot be read. It reports those, and
/// the doubtful ones. A header holds no records.
#[inline]
pub fn for_each_record(
    input: &Input,
    batch: &Batch,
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
            let (mut values, mut troubles) = (Values::default(), Troubles::default());
            for record in batch.records() {
                let read = values.read(&batch.layout, &record);
                on_record(&record, read.is_ok().then_some(&mut values), out);
                match read {
                    Ok(None) => {}
                    Ok(Some(doubt)) => troubles.add_doubt(doubt, record.line),
                    Err(why) => troubles.add_unreadable(why),
                }
            }
            out.outcome.records.unreadable += troubles.unreadable;
            if !troubles.is_empty() {
                out.note(Note::Records(input.path.clone(), Box::new(troubles)));
            }
        }
    }
}
