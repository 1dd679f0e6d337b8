//! The records of a batch, as a job sees them: each with its values, and each value with its hits.

use dictcore::{BatchSearch, Searcher, TextHits};
use dictio::internal::{Batch, Content, Group, Record, RecordValues, Texts, Value};

use crate::input::Input;
use crate::output::{Note, Out, Troubles};

/// The values of a record. They are searched with those of its neighbours, when hits are first taken.
pub struct Searched<'r, 'g> {
    values: RecordValues<'r>,
    search: &'r mut GroupSearch<'g>,
}

struct GroupSearch<'g> {
    searcher: Searcher<'g>,
    batch: BatchSearch<'g, Texts<'g>>,
    /// The texts that `batch` has given.
    passed: usize,
}

impl Searched<'_, '_> {
    /// The cells of a table's row.
    pub fn cells(&self) -> usize {
        self.values.cells
    }

    /// Only the first call for a record has the hits at hand. A later one searches again.
    #[inline(always)]
    pub fn for_each(&mut self, mut on_value: impl FnMut(&Value<'_>, TextHits<'_>)) {
        let GroupSearch { searcher, batch, passed } = self.search;
        let listed = self.values.listed().filter(|listed| listed.start >= *passed);
        if let Some(listed) = &listed {
            (*passed..listed.start).for_each(|_| _ = batch.next_text());
            *passed = listed.end;
        }
        self.values.for_each(
            #[inline(always)]
            |value| {
                let mut alone;
                let hits = if listed.is_some() {
                    batch.next_text()
                } else {
                    alone = searcher.batch([value.text]);
                    alone.next_text()
                };
                on_value(value, hits.expect("each value has a text"));
            },
        );
    }
}

/// Gives each record with its values, or `None` for one that cannot be read. It reports those, and
/// the doubtful ones. A header holds no records.
#[inline]
pub fn for_each_record(
    searcher: Searcher<'_>,
    input: &Input,
    batch: &Batch,
    out: &mut Out<'_, '_>,
    mut on_record: impl FnMut(&Record<'_>, Option<Searched<'_, '_>>, &mut Out<'_, '_>),
) {
    match batch.content {
        Content::Header => return,
        Content::Unreadable => {
            let record = Record::new(&batch.bytes, &[], batch.line);
            return on_record(&record, None, out);
        }
        Content::Records => {}
    }
    let mut records = batch.records();
    let mut group = Group::default();
    let mut troubles = Troubles::default();
    while group.read(&batch.layout, &mut records) {
        let (texts, mut reads) = group.split();
        let search = &mut GroupSearch { searcher, batch: searcher.batch(texts), passed: 0 };
        while let Some((record, outcome)) = reads.next_record() {
            let searched = match outcome {
                Ok((values, doubt)) => {
                    doubt.into_iter().for_each(|doubt| troubles.add_doubt(doubt, record.line));
                    Some(Searched { values, search })
                }
                Err(why) => {
                    troubles.add_unreadable(*why);
                    None
                }
            };
            on_record(&record, searched, out);
        }
    }
    out.outcome.records.unreadable += troubles.unreadable;
    if !troubles.is_empty() {
        out.note(Note::Records(input.path.clone(), Box::new(troubles)));
    }
}
