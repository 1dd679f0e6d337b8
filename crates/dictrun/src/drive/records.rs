//! The records of a batch, as a job sees them: each with its values, and each value with its hits.

use dictcore::{BatchSearch, TextHits};
use dictio::document::{Content, Group, Lack, Record, RecordBatch, RecordValues, Texts, Value};

use crate::find::{Finder, Found};
use crate::input::Input;
use crate::output::{Note, Out, Troubles};

/// The values of a record. They are searched with those of its neighbours, when hits are first taken.
pub struct Searched<'r, 'g, 'd> {
    values: RecordValues<'r>,
    search: &'r mut GroupSearch<'g>,
    finder: &'r mut Finder<'d>,
}

struct GroupSearch<'g> {
    batch: BatchSearch<'g, Texts<'g>>,
    /// The texts that `batch` has given.
    passed: usize,
}

impl Searched<'_, '_, '_> {
    /// Only the first call for a record has the hits at hand. A later one searches again.
    #[inline(always)]
    pub fn for_each(&mut self, mut on_value: impl FnMut(&Value<'_>, Found<'_, TextHits<'_>>)) {
        let GroupSearch { batch, passed } = self.search;
        let listed = self.values.listed.clone().filter(|listed| listed.start >= *passed);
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
                    alone = self.finder.searcher.batch([value.text]);
                    alone.next_text()
                };
                on_value(
                    value,
                    self.finder.find_in_batch(value.text, hits.expect("each value has a text")),
                );
            },
        );
    }
}

/// Gives each record with its values, or `None` for one that cannot be read. It reports those, and
/// the ones that lack a field. A frame holds no records.
#[inline]
pub fn for_each_record(
    finder: &mut Finder<'_>,
    input: &Input,
    batch: &RecordBatch,
    out: &mut Out<'_, '_>,
    mut on_record: impl FnMut(&Record<'_>, Option<Searched<'_, '_, '_>>, &mut Out<'_, '_>),
) {
    match batch.content {
        Content::Header | Content::Bracket => return,
        Content::Unreadable => return on_record(&Record::new(&batch.bytes, batch.line), None, out),
        Content::Records => {}
    }
    let mut rest = batch.rest();
    let mut group = Group::default();
    let mut troubles = Troubles::default();
    while !rest.text.is_empty() {
        batch.layout.read_group(&mut rest, &mut group);
        let search = &mut GroupSearch { batch: finder.searcher.batch(group.texts()), passed: 0 };
        for (record, outcome) in batch.records_of(&group) {
            let searched = match outcome {
                Ok(values) => {
                    if values.lack != Lack::None {
                        troubles.add_lack(values.lack, record.line);
                    }
                    Some(Searched { values, search, finder })
                }
                Err(why) => {
                    troubles.add_unreadable(why);
                    out.outcome.is_cut_short |= batch.ends_abruptly_with(record.raw);
                    None
                }
            };
            on_record(record, searched, out);
        }
    }
    out.outcome.records.unreadable += troubles.unreadable;
    if !troubles.is_empty() {
        out.note(Note::Records(input.path.clone(), Box::new(troubles)));
    }
}
