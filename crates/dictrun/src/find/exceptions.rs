//! A dictionary's exceptions, for the hits that its own search does not give.

use std::ops::Range;
use std::sync::Arc;

use dictcore::{Dictionary, Hit};

use super::finder::{Finder, Wanted};
use super::query::Query;

/// It finds nothing, and rules out each hit that lies wholly inside an exception.
pub struct Exceptions {
    /// They are its terms.
    pub index: Dictionary,
    /// For their other spellings.
    pub others: Vec<Arc<dyn Finder>>,
}

impl Exceptions {
    fn query(&self) -> Query<'_> {
        Query { others: &self.others, ..self.index.searcher().without_ids().into() }
    }
}

impl Finder for Exceptions {
    fn find(&self, _: &[u8], _: Range<usize>, _: Wanted, _: &mut Vec<Hit>) {}

    fn rule_out(&self, text: &[u8], wanted: Wanted, hits: &mut Vec<Hit>) {
        let (Some(first), Some(last)) = (hits.first(), hits.last()) else { return };
        let starts = self.surroundings(text, first.start()..first.start()).start..last.start() + 1;
        let mut found = Vec::new();
        self.query().find(text, starts, Wanted { every_length: false, ..wanted }, &mut found);
        let mut ahead = found.iter().peekable();
        let mut covered = 0;
        hits.retain(|hit| {
            while let Some(exception) = ahead.next_if(|it| it.start() <= hit.start()) {
                covered = exception.end().max(covered);
            }
            hit.end() > covered
        });
    }

    fn reach(&self) -> usize {
        self.query().reach()
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        self.query().surroundings(text, range)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        self.query().decided_len(text)
    }

    fn has_phrases(&self) -> bool {
        false
    }

    fn finds_only_ascii_words(&self) -> bool {
        true
    }
}
