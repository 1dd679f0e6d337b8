//! Every hit, or how many there are.

use std::io::{self, Read, Write};
use std::marker::PhantomData;

use dictcore::{Hit, Searcher, Term};
use dictio::internal::Naming;

use super::places::{InText, InValue, names_of};
use super::tally::Tally;
use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::{Detail, Error, ErrorKind, Place, Run, Sink, Summary};

impl Run<'_> {
    /// Gives each hit to `on_hit`, in order and on this thread alone. An error from it ends the run.
    pub fn search<'d>(
        &self,
        searcher: Searcher<'d>,
        on_hit: impl FnMut(&Place<'_>, Term<'d>) -> io::Result<()>,
    ) -> Result<Summary, Error> {
        let mut tally = Tally::new(Some(on_hit));
        let summary =
            self.drive_alone(&Calling(searcher, self.context, PhantomData), &mut tally)?;
        Ok(Tally::sum_up(&[tally], summary))
    }

    /// Searches on the run's threads, and writes what `sink` makes of the hits.
    pub fn search_into(
        &self,
        searcher: Searcher<'_>,
        detail: Detail,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let mut tallies = self.workers(|| Tally::new(sink.clone()));
        let searcher = if detail == Detail::Each { searcher } else { searcher.without_ids() };
        let context = if detail == Detail::Each { self.context } else { 0 };
        let job = Search { searcher, detail, context, sink: PhantomData };
        let summary = self.drive(&job, &mut tallies, &mut writer, None)?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

/// The hits that a sink is told of at once.
const EXPECTED: usize = 64;

/// Gives each hit of a part with its place and its term, and counts them. `expect` is [`Sink::expect`].
#[inline(always)]
fn for_each_hit<'d, S>(
    (searcher, context): (Searcher<'d>, usize),
    (input, part): (&Input, &Part<'_>),
    (sink, out): (&mut S, &mut Out<'_, '_>),
    expect: impl Fn(&mut S, &[Hit]),
    mut on_hit: impl FnMut(&mut S, &Place<'_>, Term<'d>, &mut Out<'_, '_>),
) -> u64 {
    let dictionary = searcher.dictionary();
    let mut count = 0;
    match part {
        Part::Passage(passage) => {
            let mut places = InText::of_passage(&input.path, passage);
            let mut hits = passage.piece.hits();
            let mut some = Vec::with_capacity(EXPECTED);
            loop {
                some.extend(hits.by_ref().take(EXPECTED));
                if some.is_empty() {
                    break;
                }
                expect(sink, &some);
                count += some.len() as u64;
                for hit in some.drain(..) {
                    let place = places.of_hit(passage, hit);
                    if let Some(term) = dictionary.term(hit.id()) {
                        on_hit(sink, &place, term, out);
                    }
                }
            }
        }
        Part::Batch(batch) => {
            for_each_record(searcher, input, batch, out, |record, values, out| {
                let (Some(mut values), mut naming) = (values, Naming::new(&batch.layout, record))
                else {
                    return;
                };
                values.for_each(|value, hits| {
                    let mut hits = hits.peekable();
                    if hits.peek().is_none() {
                        return;
                    }
                    let names = names_of(value, &mut naming);
                    let mut places = InValue::new(&input.path, &names, value.stored, record.line)
                        .with_context(context);
                    for hit in hits {
                        let place = places.of_hit(value, hit);
                        dictionary
                            .term(hit.id())
                            .into_iter()
                            .for_each(|term| on_hit(sink, &place, term, out));
                        count += 1;
                    }
                });
            })
        }
    }
    count
}

struct Search<'d, S> {
    searcher: Searcher<'d>,
    detail: Detail,
    context: usize,
    sink: PhantomData<fn(S)>,
}

impl<S> Search<'_, S> {
    #[inline(always)]
    fn count(&self, mut hits: impl Iterator<Item = Hit>) -> u64 {
        if self.detail.wants_one() { hits.next().is_some().into() } else { hits.count() as u64 }
    }
}

impl<S: Sink> Job for Search<'_, S> {
    type Worker = Tally<S>;

    fn searcher(&self) -> Option<Searcher<'_>> {
        Some(self.searcher)
    }

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(self.searcher.pieces(reader))
    }

    fn process(&self, tally: &mut Tally<S>, input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        let Tally { sink, in_document, .. } = tally;
        match part {
            _ if self.detail == Detail::Each => {
                sink.begin(&input.path);
                *in_document += for_each_hit(
                    (self.searcher, self.context),
                    (input, part),
                    (sink, out),
                    S::expect,
                    #[inline(always)]
                    |sink, place, term, out| sink.hit(place, term, out.rows()),
                );
            }
            Part::Passage(passage) => *in_document += self.count(passage.piece.hits()),
            Part::Batch(batch) => for_each_record(
                self.searcher,
                input,
                batch,
                out,
                #[inline(always)]
                |_, values, _| {
                    let Some(mut values) = values else { return };
                    values.for_each(
                        #[inline(always)]
                        |_, hits| {
                            if !self.detail.wants_one() || *in_document == 0 {
                                *in_document += self.count(hits);
                            }
                        },
                    );
                },
            ),
        }
        if self.detail == Detail::Any && *in_document > 0 {
            out.stop();
        }
    }

    fn end_document(&self, tallies: &mut [Tally<S>], input: &Input, out: &mut Out<'_, '_>) {
        Tally::end_document(tallies, self.detail, input, out);
    }

    fn needs_positions(&self) -> bool {
        self.detail == Detail::Each
    }

    fn context(&self) -> usize {
        self.context
    }

    fn is_sequential(&self, input: &Input) -> bool {
        // A second thread could be left waiting on a pipe after the first has seen enough.
        self.detail.wants_one() && input.size.is_none()
    }

    fn has_seen_enough(&self, tally: &Tally<S>) -> bool {
        self.detail.wants_one() && tally.in_document > 0
    }
}

/// A search, with its context, whose worker is the caller's closure, until that fails.
struct Calling<'d, F>(Searcher<'d>, usize, PhantomData<F>);

impl<'d, F: FnMut(&Place<'_>, Term<'d>) -> io::Result<()>> Job for Calling<'d, F> {
    type Worker = Tally<Option<F>>;

    fn searcher(&self) -> Option<Searcher<'_>> {
        Some(self.0)
    }

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(self.0.pieces(reader))
    }

    fn process(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let call = |sink: &mut Option<F>, place: &Place<'_>, term, out: &mut Out<'_, '_>| {
            if let Some(Err(error)) = sink.as_mut().map(|on_hit| on_hit(place, term)) {
                *sink = None;
                out.fail(Error::new(ErrorKind::Output, None, error));
            }
        };
        tally.in_document +=
            for_each_hit((self.0, self.1), (input, part), (&mut tally.sink, out), |_, _| {}, call);
        out.make_room();
    }

    fn needs_positions(&self) -> bool {
        true
    }

    fn context(&self) -> usize {
        self.1
    }
}
