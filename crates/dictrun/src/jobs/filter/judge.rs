//! Whether a record meets a filter's thresholds.

use std::ops::Range;

use dictcore::{Dictionary, Hit};
use dictio::internal::{Layout, Naming, Record, trimmed};

use super::Filter;
use crate::drive::Searched;
use crate::jobs::score::Score;

/// What a hit must cover to be the whole of a line or a value.
#[inline]
pub fn whole_of(dictionary: &Dictionary, text: &[u8]) -> Range<usize> {
    let outer = trimmed(text);
    let inner = dictionary.trim_folded(&text[outer.clone()]);
    outer.start + inner.start..outer.start + inner.end
}

pub struct Judge<'d> {
    dictionary: &'d Dictionary,
    filter: &'d Filter,
    /// Where counting the first few hits is not enough.
    pub score: Option<Score<'d>>,
}

impl<'d> Judge<'d> {
    pub fn new(dictionary: &'d Dictionary, filter: &'d Filter) -> Self {
        let has_spans = filter.tags.as_ref().is_some_and(|tags| tags.0.has_spans);
        Self {
            dictionary,
            filter,
            score: Self::scores(filter).then(|| Score::new(dictionary, has_spans)),
        }
    }

    pub fn scores(filter: &Filter) -> bool {
        filter.min_terms > 1 || filter.min_share > 0.0 || filter.tags.is_some()
    }

    /// Those of the hits in `text` that count.
    #[inline]
    pub fn hits<H: Iterator<Item = Hit>>(
        dictionary: &Dictionary,
        filter: &Filter,
        text: &[u8],
        hits: H,
    ) -> impl Iterator<Item = Hit> + use<H> {
        let whole = filter.whole.then(|| whole_of(dictionary, text));
        hits.take_while(move |hit| whole.as_ref().is_none_or(|whole| hit.range() == *whole))
    }

    #[inline]
    pub fn keeps(
        &mut self,
        layout: &Layout,
        record: &Record<'_>,
        values: &mut Searched<'_, '_>,
    ) -> bool {
        let dictionary = self.dictionary;
        let filter = self.filter;
        let Some(score) = &mut self.score else {
            let mut wanted = filter.min_hits;
            values.for_each(|value, hits| {
                wanted -= Self::hits(dictionary, filter, value.text, hits).take(wanted).count()
            });
            return (wanted == 0) != filter.inverted;
        };
        let mut naming = Naming::new(layout, record);
        score.clear();
        values.for_each(|value, hits| {
            score.add_value(value, Self::hits(dictionary, filter, value.text, hits), &mut naming)
        });
        let has_hit = score.hits() >= filter.min_hits as u64
            && score.distinct_terms() >= filter.min_terms
            && score.share() >= filter.min_share;
        has_hit != filter.inverted
    }
}
