//! Whether a record meets a filter's thresholds.

use dictcore::{Hit, Searcher};
use dictio::internal::{Layout, Naming, Record, Values, trimmed};

use super::Filter;
use crate::jobs::score::Score;

pub struct Judge<'d> {
    searcher: Searcher<'d>,
    filter: &'d Filter,
    /// Where counting the first few hits is not enough.
    pub score: Option<Score<'d>>,
}

impl<'d> Judge<'d> {
    pub fn new(searcher: Searcher<'d>, filter: &'d Filter) -> Self {
        let is_scored = filter.min_terms > 1 || filter.min_share > 0.0 || filter.tags.is_some();
        let has_spans = filter.tags.as_ref().is_some_and(|tags| tags.0.has_spans);
        Self {
            searcher,
            filter,
            score: is_scored.then(|| Score::new(searcher.dictionary(), has_spans)),
        }
    }

    /// Those that count.
    #[inline]
    pub fn hits<'t>(
        searcher: Searcher<'t>,
        filter: &Filter,
        text: &'t [u8],
    ) -> impl Iterator<Item = Hit> + use<'t> {
        let whole = filter.whole.then(|| trimmed(text));
        searcher
            .find_iter(text)
            .take_while(move |hit| whole.as_ref().is_none_or(|whole| hit.range() == *whole))
    }

    #[inline]
    pub fn keeps(&mut self, layout: &Layout, record: &Record<'_>, values: &mut Values) -> bool {
        let (searcher, filter) = (self.searcher, self.filter);
        let Some(score) = &mut self.score else {
            let mut wanted = filter.min_hits;
            values.for_each(record.body, |value| {
                if wanted > 0 {
                    wanted -= Self::hits(searcher, filter, value.text).take(wanted).count();
                }
            });
            return (wanted == 0) != filter.inverted;
        };
        let mut naming = Naming::new(layout, record);
        score.clear();
        values.for_each(record.body, |value| {
            score.add_value(value, Self::hits(searcher, filter, value.text), &mut naming)
        });
        let has_hit = score.hits() >= filter.min_hits as u64
            && score.distinct_terms() >= filter.min_terms
            && score.share() >= filter.min_share;
        has_hit != filter.inverted
    }
}
