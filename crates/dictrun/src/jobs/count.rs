//! Hits and documents for each term or label.

use std::io;

use dictcore::{Counts, Dictionary};
use dictio::document::RecordBatch;

use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Search, Summary};

impl Run<'_> {
    /// Counts the hits by [`Counts::by_term`] or [`Counts::by_label`]. Each input is a document, or
    /// each record, if the run names fields. A search's [`Patterns`](crate::Patterns) keep the plain forms that the rows name.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let orders = folder.path().join("orders.csv");
    /// std::fs::write(&orders, "id,item\n1,tea and more tea\n2,tea\n")?;
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let run = dictrun::Run::new([orders]).records(dictrun::Records::column("item"));
    /// let (counts, _) = run.count(drinks.searcher(), dictcore::Counts::by_term)?;
    /// assert!(counts.into_rows().map(|row| (row.hits(), row.documents())).eq([(3, 2)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn count<'d>(
        &self,
        search: impl Into<Search<'d>>,
        by: impl Fn(&'d Dictionary) -> Counts<'d>,
    ) -> Result<(Counts<'d>, Summary), Error> {
        let search = search.into();
        let mut workers = self.workers(|| by(search.dictionary()));
        let job = Count { search, in_records: self.records.is_some() };
        let summary = self.drive(&job, &mut workers, &mut io::sink(), None)?;
        let mut counts = workers.swap_remove(0);
        workers.iter_mut().for_each(|other| counts.merge(other));
        let found = counts.total_hits();
        Ok((counts, Summary { found, ..summary }))
    }
}

struct Count<'d> {
    search: Search<'d>,
    in_records: bool,
}

impl<'d> Job for Count<'d> {
    type Worker = Counts<'d>;

    fn needs(&self) -> Needs<'_> {
        Needs { counts_documents: true, ..Needs::hits_of(self.search.query()) }
    }

    fn take_passage(
        &self,
        counts: &mut Counts<'d>,
        _: &Input,
        passage: SearchedPassage<'_>,
        _: &mut Out<'_, '_>,
    ) {
        self.search.count_into(counts, passage.found.text, passage.found.hits);
    }

    fn take_records(
        &self,
        counts: &mut Counts<'d>,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        for_each_record(
            scanner,
            input,
            batch,
            out,
            #[inline(always)]
            |_, values, _| {
                let Some(mut values) = values else { return };
                values.for_each(|_, found| self.search.count_into(counts, found.text, found.hits));
                if self.in_records && !input.is_member {
                    counts.end_document();
                }
            },
        );
    }

    fn end_document(&self, workers: &mut [Counts<'d>], _: &Input, _: &mut Out<'_, '_>) {
        if let Some((first, others)) = workers.split_first_mut() {
            others.iter_mut().for_each(|other| first.merge(other));
            first.end_document();
        }
    }
}
