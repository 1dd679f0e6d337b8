//! Every hit, or how many there are.

use std::io::{self, Write};
use std::marker::PhantomData;

use dictcore::{Hit, Searcher, Term};
use dictio::document::{Naming, RecordBatch};

use super::finding::Finding;
use super::places::{InText, InValue, names_of};
use super::tally::Tally;
use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::{Detail, Error, ErrorKind, Place, Run, Search, Sink, Summary};

impl Run<'_> {
    /// Gives each hit to `on_hit`, in order and on this thread alone. An error from it ends the run.
    pub fn search<'d>(
        &self,
        searcher: Searcher<'d>,
        mut on_hit: impl FnMut(&Place<'_>, Term<'d>) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        self.search_all(searcher, |place, finding| match finding {
            Finding::Term(term) => on_hit(place, term),
            Finding::Pattern(_) => Ok(()),
        })
    }

    /// The same for a search that may have patterns.
    ///
    /// ```
    /// use dictrun::{Finding, PatternKind, Patterns, Run, Search};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let letter = folder.path().join("letter");
    /// std::fs::write(&letter, "Ann is at Ann@Example.org")?;
    /// let names = dictc::Builder::from_terms(Default::default(), ["Ann"])?.build()?;
    /// let patterns = Patterns::default().with_kinds(PatternKind::ALL);
    /// let mut found = Vec::new();
    /// let _ = Run::new([letter]).search_all(Search::from(names.searcher()).with_patterns(&patterns), |_, finding| {
    ///     found.push(match finding {
    ///         Finding::Term(term) => term.text().to_owned(),
    ///         Finding::Pattern(hit) => hit.plain_form,
    ///     });
    ///     Ok(())
    /// })?;
    /// assert_eq!(found, ["Ann", "ann@example.org"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search_all<'d>(
        &self,
        search: impl Into<Search<'d>>,
        on_hit: impl FnMut(&Place<'_>, Finding<'d>) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut tally = Tally::new(Some(on_hit));
        let summary = self.drive_alone(
            &Calling { search: search.into(), context: self.context, on_hit: PhantomData },
            &mut tally,
        )?;
        Ok(Tally::sum_up(&[tally], summary))
    }

    /// Searches on the run's threads, and writes what `sink` makes of the hits.
    pub fn search_into<'d>(
        &self,
        search: impl Into<Search<'d>>,
        detail: Detail,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let mut tallies = self.workers(|| Tally::new(sink.clone()));
        let search =
            search.into().map(|it| if detail == Detail::Each { it } else { it.without_ids() });
        let context = if detail == Detail::Each { self.context } else { 0 };
        let job = Searching { search, detail, context, sink: PhantomData };
        let summary = self.drive(&job, &mut tallies, &mut writer, None)?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

/// The hits that a sink is told of at once.
const EXPECTED: usize = 64;

/// Gives each hit of a passage with its place and what it is of, and counts them. `expect` is [`Sink::expect`].
#[inline(always)]
fn for_each_hit_in_passage<'d, S>(
    search: &Search<'d>,
    input: &Input,
    passage: SearchedPassage<'_>,
    sink: &mut S,
    expect: impl Fn(&mut S, &[Hit]),
    mut on_hit: impl FnMut(&mut S, &Place<'_>, Finding<'d>),
) -> u64 {
    let mut places = InText::new(input, passage.written);
    let dictionary = search.dictionary();
    let text = passage.found.text;
    let mut count = 0;
    let mut tell = |some: &[Hit]| {
        expect(sink, some);
        count += some.len() as u64;
        for &hit in some {
            let place = places.of_hit(hit);
            if let Some(finding) = Finding::of(dictionary, search.patterns, hit, text) {
                on_hit(sink, &place, finding);
            }
        }
    };
    // Out of line, it leaves the loop over the hits its registers.
    let tell: &mut dyn FnMut(&[Hit]) = &mut tell;
    let mut some = Vec::with_capacity(EXPECTED);
    passage.found.hits.for_each(
        #[inline(always)]
        |hit| {
            some.push(hit);
            if some.len() == EXPECTED {
                tell(&some);
                some.clear();
            }
        },
    );
    tell(&some);
    count
}

/// The same for records.
#[inline(always)]
fn for_each_hit_in_records<'d>(
    search: &Search<'d>,
    context: usize,
    input: &Input,
    batch: &RecordBatch,
    scanner: &mut Scanner<'_>,
    out: &mut Out<'_, '_>,
    mut on_hit: impl FnMut(&Place<'_>, Finding<'d>, &mut Out<'_, '_>),
) -> u64 {
    let mut count = 0;
    for_each_record(scanner, input, batch, out, |record, values, out| {
        let Some(mut values) = values else { return };
        let mut naming = Naming::new(&*batch.layout, record);
        values.for_each(|value, found| {
            let mut hits = found.hits.peekable();
            if hits.peek().is_none() {
                return;
            }
            let names = names_of(value, &mut naming);
            let mut places =
                InValue::new(&input.path, &names, value.text, record.line).with_context(context);
            for hit in hits {
                let place = places.of_hit(hit);
                if let Some(finding) =
                    Finding::of(search.dictionary(), search.patterns, hit, value.text)
                {
                    on_hit(&place, finding, out);
                }
                count += 1;
            }
        });
    });
    count
}

struct Searching<'d, S> {
    search: Search<'d>,
    detail: Detail,
    context: usize,
    sink: PhantomData<fn(S)>,
}

impl<S> Searching<'_, S> {
    #[inline(always)]
    fn count(&self, mut hits: impl Iterator<Item = Hit>) -> u64 {
        if self.detail.wants_one() { hits.next().is_some().into() } else { hits.count() as u64 }
    }

    fn stop_if_answered(&self, tally: &Tally<S>, out: &mut Out<'_, '_>) {
        if self.detail == Detail::Any && tally.in_document > 0 {
            out.stop();
        }
    }
}

impl<S: Sink> Job for Searching<'_, S> {
    type Worker = Tally<S>;

    fn needs(&self) -> Needs<'_> {
        let positions = self.detail == Detail::Each;
        Needs { positions, context: self.context, ..Needs::hits_of(self.search.query()) }
    }

    fn take_passage(
        &self,
        tally: &mut Tally<S>,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        tally.in_document += if self.detail == Detail::Each {
            tally.sink.begin(&input.path);
            for_each_hit_in_passage(
                &self.search,
                input,
                passage,
                &mut tally.sink,
                S::expect,
                #[inline(always)]
                |sink, place, finding| finding.tell(sink, place, out.rows()),
            )
        } else {
            self.count(passage.found.hits)
        };
        self.stop_if_answered(tally, out);
    }

    fn take_records(
        &self,
        tally: &mut Tally<S>,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Tally { sink, in_document, .. } = tally;
        if self.detail == Detail::Each {
            sink.begin(&input.path);
            *in_document += for_each_hit_in_records(
                &self.search,
                self.context,
                input,
                batch,
                scanner,
                out,
                #[inline(always)]
                |place, finding, out| finding.tell(sink, place, out.rows()),
            );
            return;
        }
        for_each_record(
            scanner,
            input,
            batch,
            out,
            #[inline(always)]
            |_, values, _| {
                let Some(mut values) = values else { return };
                values.for_each(
                    #[inline(always)]
                    |_, found| {
                        if !self.detail.wants_one() || *in_document == 0 {
                            *in_document += self.count(found.hits);
                        }
                    },
                );
            },
        );
        self.stop_if_answered(tally, out);
    }

    fn end_document(&self, tallies: &mut [Tally<S>], input: &Input, out: &mut Out<'_, '_>) {
        Tally::end_document(tallies, self.detail, input, out);
    }

    fn is_sequential(&self, input: &Input) -> bool {
        // A second thread could be left waiting on a pipe after the first has seen enough.
        self.detail.wants_one() && input.size.is_none()
    }

    fn has_seen_enough(&self, tally: &Tally<S>) -> bool {
        self.detail.wants_one() && tally.in_document > 0
    }
}

/// A search whose worker is the caller's closure, until that fails.
struct Calling<'d, F> {
    search: Search<'d>,
    context: usize,
    on_hit: PhantomData<F>,
}

impl<'d, F: FnMut(&Place<'_>, Finding<'d>) -> io::Result<()>> Calling<'d, F> {
    fn call(
        &self,
        on_hit: &mut Option<F>,
        place: &Place<'_>,
        finding: Finding<'d>,
        out: &Out<'_, '_>,
    ) {
        let call = |on_hit: &mut F| {
            Error::unless_unchanged(self.search.dictionary())?;
            on_hit(place, finding).map_err(|error| Error::new(ErrorKind::Output, None, error))
        };
        if let Some(Err(error)) = on_hit.as_mut().map(call) {
            *on_hit = None;
            out.fail(error);
        }
    }
}

impl<'d, F: FnMut(&Place<'_>, Finding<'d>) -> io::Result<()>> Job for Calling<'d, F> {
    type Worker = Tally<Option<F>>;

    fn needs(&self) -> Needs<'_> {
        Needs { positions: true, context: self.context, ..Needs::hits_of(self.search.query()) }
    }

    fn take_passage(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let call = |on_hit: &mut Option<F>, place: &Place<'_>, finding| {
            self.call(on_hit, place, finding, out)
        };
        tally.in_document +=
            for_each_hit_in_passage(&self.search, input, passage, &mut tally.sink, |_, _| {}, call);
        out.make_room();
    }

    fn take_records(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let call = |place: &Place<'_>, finding, out: &mut Out<'_, '_>| {
            self.call(&mut tally.sink, place, finding, out)
        };
        tally.in_document +=
            for_each_hit_in_records(&self.search, self.context, input, batch, scanner, out, call);
        out.make_room();
    }
}
