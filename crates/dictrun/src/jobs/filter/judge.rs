//! Whether a record meets a filter's thresholds.

use std::ops::Range;

use dictcore::{Dictionary, Hit};
use dictio::document::{Layout, Naming, Record, Value};
use dictio::unescape::Readings;
use dictio::white_space::trimmed;

use super::Filter;
use crate::Search;
use crate::drive::{Searched, SearchedPassage};
use crate::find::Hits;
use crate::input::Input;
use crate::jobs::score::Score;

/// What a hit must cover to be the whole of a line or a value.
#[inline]
pub fn whole_of(dictionary: &Dictionary, text: &[u8]) -> Range<usize> {
    let outer = trimmed(text);
    let inner = dictionary.trim_folded(&text[outer.clone()]);
    outer.start + inner.start..outer.start + inner.end
}

/// The same for a value as it is written and as it is decoded, and for each cell if it is a row.
struct Wholes {
    own: [Range<usize>; 2],
    cells: Vec<Range<usize>>,
}

impl Wholes {
    fn of(dictionary: &Dictionary, value: &Value<'_>, readings: &Readings) -> Self {
        let in_reading = |reading: usize| {
            readings
                .written_range(reading, whole_of(dictionary, readings.text(reading, value.text)))
        };
        let written = in_reading(readings.first());
        let decoded =
            if readings.last() == 0 { written.clone() } else { in_reading(readings.last()) };
        let cells = value.cells().map(|cell| {
            let whole = whole_of(dictionary, &value.text[cell.clone()]);
            cell.start + whole.start..cell.start + whole.end
        });
        Self { own: [written, decoded], cells: cells.collect() }
    }

    fn last_start(&self) -> usize {
        self.own.iter().chain(self.cells.last()).map(|whole| whole.start).max().unwrap_or(0)
    }

    fn has(&self, range: Range<usize>) -> bool {
        let cell = self.cells.get(self.cells.partition_point(|cell| cell.start < range.start));
        self.own.contains(&range) || cell == Some(&range)
    }
}

pub struct Judge<'d> {
    dictionary: &'d Dictionary,
    filter: &'d Filter,
    /// Where counting the first few hits is not enough.
    pub score: Option<Score<'d>>,
    /// Otherwise, those of the record in hand.
    hits: usize,
}

impl<'d> Judge<'d> {
    pub fn new(search: &Search<'d>, filter: &'d Filter) -> Self {
        let has_spans = filter.tags.as_ref().is_some_and(|tags| tags.0.has_spans);
        Self {
            dictionary: search.dictionary(),
            filter,
            score: Self::scores(filter).then(|| Score::new(search, has_spans)),
            hits: 0,
        }
    }

    pub fn scores(filter: &Filter) -> bool {
        filter.min_terms > 1 || filter.min_share > 0.0 || filter.tags.is_some()
    }

    /// Those of the hits in a value that count.
    #[inline]
    pub fn hits<H: Iterator<Item = Hit>>(
        dictionary: &Dictionary,
        filter: &Filter,
        value: &Value<'_>,
        readings: &Readings,
        hits: H,
    ) -> impl Iterator<Item = Hit> + use<H> {
        let wholes = filter.whole.then(|| Wholes::of(dictionary, value, readings));
        let last = wholes.as_ref().map_or(usize::MAX, Wholes::last_start);
        let hits = hits.take_while(move |hit| hit.start() <= last);
        hits.filter(move |hit| wholes.as_ref().is_none_or(|wholes| wholes.has(hit.range())))
    }

    #[inline]
    pub fn keeps(
        &mut self,
        layout: &dyn Layout,
        record: &Record<'_>,
        values: &mut Searched<'_, '_, '_>,
    ) -> bool {
        self.clear();
        self.add_values(layout, record, values);
        self.verdict()
    }

    #[inline]
    pub fn clear(&mut self) {
        self.hits = 0;
        self.score.iter_mut().for_each(Score::clear);
    }

    /// Takes some values as a part of the record in hand.
    #[inline]
    pub fn add_values(
        &mut self,
        layout: &dyn Layout,
        record: &Record<'_>,
        values: &mut Searched<'_, '_, '_>,
    ) {
        let dictionary = self.dictionary;
        let filter = self.filter;
        let Some(score) = &mut self.score else {
            let mut wanted = filter.min_hits.saturating_sub(self.hits);
            values.for_each(|value, found| {
                wanted -= Self::hits(dictionary, filter, value, found.readings, found.hits)
                    .take(wanted)
                    .count()
            });
            self.hits = filter.min_hits - wanted;
            return;
        };
        let mut naming = Naming::new(layout, record);
        values.for_each(|value, found| {
            score.add_value(
                value,
                found.readings,
                Self::hits(dictionary, filter, value, found.readings, found.hits),
                &mut naming,
            )
        });
    }

    /// The same for a passage inside a container. A hit there is whole if it is all of its line or its value.
    pub fn add_passage(&mut self, input: &Input, mut passage: SearchedPassage<'_>) {
        if self.filter.whole {
            let text = passage.found.text;
            let is_whole = |hit: &Hit| {
                let start =
                    memchr::memrchr2(b'\n', 0, &text[..hit.start()]).map_or(0, |end| end + 1);
                let end = memchr::memchr2(b'\n', 0, &text[hit.end()..])
                    .map_or(text.len(), |len| hit.end() + len);
                whole_of(self.dictionary, &text[start..end])
                    == (hit.start() - start..hit.end() - start)
            };
            passage.found.hits =
                Hits::Listed(Vec::from_iter(passage.found.hits.filter(is_whole)).into_iter());
        }
        match &mut self.score {
            Some(score) => score.add_passage(input, passage),
            None => self.hits += passage.found.hits.count(),
        }
    }

    /// Says whether all that was added is to be kept, and starts afresh.
    pub fn end_record(&mut self) -> bool {
        let kept = self.verdict();
        self.clear();
        kept
    }

    #[inline]
    fn verdict(&self) -> bool {
        let filter = self.filter;
        let has_hit = self.score.as_ref().map_or(self.hits >= filter.min_hits, |score| {
            score.hits() >= filter.min_hits as u64
                && score.distinct_terms() >= filter.min_terms
                && score.share() >= filter.min_share
        });
        has_hit != filter.inverted
    }
}
