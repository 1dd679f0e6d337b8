//! The counts of terms and of labels, and each term's first hits, in one pass.

use std::io;

use dictcore::{Counts, Hit};
use dictio::document::{Naming, RecordBatch};
use foldhash::HashMap;

use super::example::Example;
use super::places::{InText, InValue, names_of};
use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Search, Summary};

/// What [`Run::overview`] found. Each input is a document, or each record, if the run names fields.
#[derive(Debug)]
#[non_exhaustive]
pub struct Overview<'d> {
    /// The hits and documents of each term.
    pub terms: Counts<'d>,
    /// The same for each label.
    pub labels: Counts<'d>,
    /// How many documents were searched.
    pub documents: u64,
    /// How many of those had a hit.
    pub documents_with_hits: u64,
    /// The first hits of every term, in the order of the input.
    pub examples: Vec<Example>,
}

impl Run<'_> {
    /// Counts by term and by label, and keeps the first `examples` hits of each term, with the run's
    /// [`context`](Self::context).
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let menu = folder.path().join("menu");
    /// std::fs::write(&menu, "Green tea, black tea")?;
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let (overview, _) = dictrun::Run::new([menu]).context(6).overview(drinks.searcher(), 1)?;
    /// assert_eq!((overview.terms.total_hits(), overview.examples.len()), (2, 1));
    /// overview.examples[0].with_place(|place| assert_eq!(place.before(), b"Green "));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn overview<'d>(
        &self,
        search: impl Into<Search<'d>>,
        examples: u32,
    ) -> Result<(Overview<'d>, Summary), Error> {
        let search = search.into();
        let dictionary = search.dictionary();
        let mut workers = self.workers(|| Worker {
            terms: Counts::by_term(dictionary),
            labels: Counts::by_label(dictionary),
            documents: [0; 2],
            has_hit: false,
            has_passages: false,
            quota: Quota::new(dictionary.len(), examples),
            examples: Vec::new(),
        });
        let job = Overviewing { search, context: self.context, in_records: self.records.is_some() };
        let summary = self.drive(&job, &mut workers, &mut io::sink(), None)?;

        let mut all = workers.swap_remove(0);
        for mut other in workers {
            all.merge(&mut other);
            all.examples.append(&mut other.examples);
        }
        all.examples.sort_by_key(|(turn, _)| *turn);
        let mut quota = Quota::new(dictionary.len(), examples);
        let examples = all.examples.into_iter().map(|(_, example)| example);
        let examples = examples
            .filter(|example| {
                quota.admits(example.id(), example.pattern_hit().map(|it| it.plain_form))
            })
            .collect();
        let Worker { terms, labels, documents: [documents, documents_with_hits], .. } = all;
        let summary = Summary { found: terms.total_hits(), ..summary };
        Ok((Overview { terms, labels, documents, documents_with_hits, examples }, summary))
    }
}

struct Quota {
    taken: Vec<u32>,
    by_plain_form: HashMap<String, u32>,
    most: u32,
}

impl Quota {
    fn new(terms: usize, most: u32) -> Self {
        Self { taken: vec![0; terms], by_plain_form: HashMap::default(), most }
    }

    #[inline]
    fn admits(&mut self, id: u32, plain_form: Option<String>) -> bool {
        let taken = match plain_form {
            Some(form) => Some(self.by_plain_form.entry(form).or_default()),
            None => self.taken.get_mut(id as usize),
        };
        taken.filter(|taken| **taken < self.most).map(|taken| *taken += 1).is_some()
    }
}

/// It takes its parts in order, so the run's first hits are among the first of the workers.
#[repr(align(128))]
struct Worker<'d> {
    terms: Counts<'d>,
    labels: Counts<'d>,
    /// All that have ended, and those with a hit.
    documents: [u64; 2],
    has_hit: bool,
    /// A document that has them is read whole, even where the run names fields.
    has_passages: bool,
    quota: Quota,
    /// Each with the turn of its part.
    examples: Vec<(u64, Example)>,
}

impl<'d> Worker<'d> {
    /// Says whether the hit is to be kept.
    #[inline]
    fn count(&mut self, search: &Search<'d>, hit: Hit, text: &[u8]) -> bool {
        search.count_into(&mut self.terms, text, [hit].into_iter());
        search.count_into(&mut self.labels, text, [hit].into_iter());
        self.has_hit = true;
        self.quota.admits(hit.id(), search.pattern_hit(hit, text).map(|it| it.plain_form))
    }

    fn merge(&mut self, other: &mut Self) {
        self.terms.merge(&mut other.terms);
        self.labels.merge(&mut other.labels);
        let [all, with_hits] = std::mem::take(&mut other.documents);
        self.documents = [self.documents[0] + all, self.documents[1] + with_hits];
        self.has_hit |= std::mem::take(&mut other.has_hit);
    }

    fn end_document(&mut self) {
        self.terms.end_document();
        self.labels.end_document();
        self.documents[0] += 1;
        self.documents[1] += u64::from(std::mem::take(&mut self.has_hit));
    }
}

struct Overviewing<'d> {
    search: Search<'d>,
    context: usize,
    in_records: bool,
}

impl<'d> Job for Overviewing<'d> {
    type Worker = Worker<'d>;

    fn needs(&self) -> Needs<'_> {
        Needs {
            positions: true,
            counts_documents: true,
            context: self.context,
            ..Needs::hits_of(self.search.query())
        }
    }

    fn take_passage(
        &self,
        worker: &mut Worker<'d>,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        worker.has_passages = true;
        let mut places = InText::new(input, passage.written);
        let text = passage.found.text;
        passage.found.hits.for_each(|hit| {
            if worker.count(&self.search, hit, text) {
                let example =
                    Example::new(hit.id(), self.search.pattern_hit(hit, text), &places.of_hit(hit));
                worker.examples.push((out.turn(), example));
            }
        });
    }

    fn take_records(
        &self,
        worker: &mut Worker<'d>,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        for_each_record(scanner, input, batch, out, |record, values, out| {
            let Some(mut values) = values else { return };
            let mut naming = Naming::new(&*batch.layout, record);
            values.for_each(|value, found| {
                let kept = Vec::from_iter(
                    found.hits.filter(|&hit| worker.count(&self.search, hit, value.text)),
                );
                if kept.is_empty() {
                    return;
                }
                let names = names_of(value, &mut naming);
                let mut places = InValue::new(&input.path, &names, value.text, record.line)
                    .with_context(self.context);
                for hit in kept {
                    let example = Example::new(
                        hit.id(),
                        self.search.pattern_hit(hit, value.text),
                        &places.of_hit(hit),
                    );
                    worker.examples.push((out.turn(), example));
                }
            });
            if self.in_records && !input.is_member {
                worker.end_document();
            }
        });
    }

    fn end_document(&self, workers: &mut [Worker<'d>], _: &Input, _: &mut Out<'_, '_>) {
        let is_whole = workers
            .iter_mut()
            .fold(!self.in_records, |is, it| is | std::mem::take(&mut it.has_passages));
        if let Some((first, others)) = workers.split_first_mut().filter(|_| is_whole) {
            others.iter_mut().for_each(|other| first.merge(other));
            first.end_document();
        }
    }
}
