//! The places that a replacement would change.

use std::io::Write;
use std::marker::PhantomData;
use std::path::Path;

use dictcore::Hit;
use dictio::document::{Naming, RecordBatch};

use super::changing::Changing;
use super::finding::Finding;
use super::places::{InText, InValue, names_of};
use super::tally::Tally;
use crate::drive::{Job, Needs, SearchedPassage};
use crate::files::Name;
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::sink::Names;
use crate::{Error, Place, Replacement, Run, Sink, Summary};

impl Run<'_> {
    /// Gives `sink` each place that [`Self::replace`] would change, as a hit, and changes nothing. A hit in the name
    /// of a file or a folder has the line 0. Of [`Self::files`], only what is spared counts.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// std::fs::write(folder.path().join("ann_lee.txt"), "Dear Ann Lee, dear [name],")?;
    /// let names = dictc::Builder::from_terms(Default::default(), ["Ann Lee", "Name"])?.build()?;
    /// let redaction = dictrun::Replacement::with_twin(dictcore::Replacer::with_text(&names, "[name]"))?;
    /// let summary = dictrun::Run::new([folder.path()]).check(redaction, (), std::io::sink())?;
    /// assert_eq!(summary.found, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn check<'r>(
        &self,
        replacement: impl Into<Replacement<'r>>,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let mut tallies =
            self.workers(|| Tally::with_tools(sink.clone(), Changing::keeping_hits()));
        let job = Check { replacement: replacement.into().with_ids(), sink: PhantomData };
        let summary = self.as_if_in_place().drive(&job, &mut tallies, &mut writer, None)?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

struct Check<'a, S> {
    replacement: Replacement<'a>,
    sink: PhantomData<fn(S)>,
}

impl<S: Sink> Check<'_, S> {
    /// `hit` is in `text`.
    fn tell(&self, sink: &mut S, place: &Place<'_>, hit: Hit, text: &[u8], out: &mut Out<'_, '_>) {
        let query = self.replacement.query();
        if let Some(finding) = Finding::of(query.searcher.dictionary(), query.patterns, hit, text) {
            finding.tell(sink, place, out.rows());
        }
    }
}

impl<S: Sink> Job for Check<'_, S> {
    type Worker = Tally<S, Changing>;

    fn needs(&self) -> Needs<'_> {
        Needs { writes: [false; 2], is_dry: true, positions: true, ..Needs::of(&self.replacement) }
    }

    fn take_passage(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let text = passage.found.text;
        let written = passage.written;
        let mut places = InText::new(input, written);
        tally.tools.passage.find(&self.replacement, passage);
        tally.sink.begin(&input.path);
        let mut unions = tally.tools.passage.changes.changed_unions(text, 0);
        written.arrange(&mut unions, |hit| hit.range());
        for hit in unions {
            self.tell(&mut tally.sink, &places.of_hit(hit), hit, text, out);
            tally.in_document += 1;
        }
    }

    fn take_records(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Tally { sink, tools, in_document, .. } = tally;
        sink.begin(&input.path);
        tools.records.for_each_record(
            &self.replacement,
            scanner,
            input,
            batch,
            out,
            |record, values, changed, out| {
                let Some(values) = values else { return };
                let mut naming = Naming::new(&*batch.layout, record);
                values.for_each(|value, range| {
                    let count =
                        changed.unions.iter().take_while(|hit| hit.start() < range.end).count();
                    let Some(hits) =
                        changed.unions.split_off(..count).filter(|hits| !hits.is_empty())
                    else {
                        return;
                    };
                    let names = names_of(value, &mut naming);
                    let mut places = InValue::new(&input.path, &names, value.text, record.line);
                    for &hit in hits {
                        let in_value =
                            hit.with_range(hit.start() - range.start..hit.end() - range.start);
                        self.tell(sink, &places.of_hit(in_value), in_value, value.text, out);
                    }
                    *in_document += count as u64;
                });
            },
        );
    }

    fn take_name(&self, tally: &mut Self::Worker, path: &Path, out: &mut Out<'_, '_>) {
        let name = path.file_name().unwrap_or_default();
        let mut places = InValue::new(path, &Names::NONE, name.as_encoded_bytes(), 0);
        tally.sink.begin(path);
        for hit in Name::new(&self.replacement, name).hits() {
            self.tell(&mut tally.sink, &places.of_hit(hit), hit, name.as_encoded_bytes(), out);
            tally.in_document += 1;
        }
    }
}
