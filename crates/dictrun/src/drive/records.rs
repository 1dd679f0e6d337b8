//! The records of a batch, as a job sees them: each with its values, and each value with its hits.

use dictcore::{BatchSearch, TextHits};
use dictio::document::{Content, Group, Lack, Record, RecordBatch, RecordValues, Texts, Value};

use crate::find::{Found, Scanner};
use crate::input::Input;
use crate::output::{Note, Out, Troubles};

/// The values of a record. They are searched with those of its neighbours, when hits are first taken.
pub struct Searched<'r, 'g, 'd> {
    values: RecordValues<'r>,
    search: &'r mut GroupSearch<'g>,
    scanner: &'r mut Scanner<'d>,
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
                    alone = self.scanner.query.searcher.batch([value.text]);
                    alone.next_text()
                };
                on_value(
                    value,
                    self.scanner.find_in_batch(value.text, hits.expect("each value has a text")),
                );
            },
        );
    }
}

/// Gives each record with its values, or `None` for one that cannot be read. It reports those, and
/// the ones that lack a field. A frame holds no records.
#[inline]
pub fn for_each_record(
    scanner: &mut Scanner<'_>,
    input: &Input,
    batch: &RecordBatch,
    out: &mut Out<'_, '_>,
    mut on_record: impl FnMut(&Record<'_>, Option<Searched<'_, '_, '_>>, &mut Out<'_, '_>),
) {
    for_each_group(input, batch, out, |group, records| {
        let search =
            &mut GroupSearch { batch: scanner.query.searcher.batch(group.texts()), passed: 0 };
        records.for_each(
            #[inline(always)]
            |record, values, out| {
                on_record(record, values.map(|values| Searched { values, search, scanner }), out)
            },
        );
    });
}

/// The records of a group, with their values not yet searched.
pub struct GroupRecords<'g, 's, 'a> {
    batch: &'g RecordBatch,
    group: &'g Group<'g>,
    troubles: &'g mut Troubles,
    out: &'g mut Out<'s, 'a>,
}

impl GroupRecords<'_, '_, '_> {
    /// Gives each with its values, or `None` for one that cannot be read.
    #[inline(always)]
    pub fn for_each(
        self,
        mut on_record: impl FnMut(&Record<'_>, Option<RecordValues<'_>>, &mut Out<'_, '_>),
    ) {
        let Self { batch, group, troubles, out } = self;
        if batch.content == Content::Unreadable {
            return on_record(&Record::new(&batch.bytes, batch.line), None, out);
        }
        for (record, outcome) in batch.records_of(group) {
            match &outcome {
                Ok(values) if values.lack == Lack::None => {}
                Ok(values) => troubles.add_lack(values.lack, record.line),
                Err(why) => {
                    troubles.add_unreadable(why);
                    out.outcome.is_cut_short |= batch.ends_abruptly_with(record.raw);
                }
            }
            on_record(record, outcome.ok(), out);
        }
    }
}

/// The same for a job that searches a whole group before it takes the records.
#[inline(always)]
pub fn for_each_group(
    input: &Input,
    batch: &RecordBatch,
    out: &mut Out<'_, '_>,
    mut on_group: impl FnMut(&Group<'_>, GroupRecords<'_, '_, '_>),
) {
    if matches!(batch.content, Content::Header | Content::Bracket) {
        return;
    }
    let mut rest = batch.rest();
    let mut group = Group::default();
    let mut troubles = Troubles::default();
    let mut is_unreadable = batch.content == Content::Unreadable;
    while is_unreadable || !rest.text.is_empty() {
        match std::mem::take(&mut is_unreadable) {
            true => rest.text = &[],
            false => batch.layout.read_group(&mut rest, &mut group),
        }
        on_group(&group, GroupRecords { batch, group: &group, troubles: &mut troubles, out });
    }
    out.outcome.records.unreadable += troubles.unreadable;
    if !troubles.is_empty() {
        out.note(Note::Records(input.path.clone(), Box::new(troubles)));
    }
}
