//! Hits that lie over neighbouring values of a record, and cover each wholly.
//!
//! The short values of each record are joined by tabs and searched again. A tab matches a term's space, but is no
//! separator of digits to the twin, so the cells `1,2,3,4` are no address. Each value of such a hit becomes a hit:
//!
//! ```text
//! {"first": "Ann", "last": "Lee"}    is searched as    Ann⇥Lee
//! ```

use std::ops::Range;

use dictcore::Hit;
use dictio::unescape::Escapes;

use crate::find::{Query, Scanner};

/// One value serves many texts, to keep its buffers.
#[derive(Default)]
pub struct Neighbours {
    joined: Vec<u8>,
    values: Vec<Joined>,
    /// How many of those are the last value's neighbours, or itself.
    in_run: usize,
    longest: usize,
}

struct Joined {
    range: Range<u32>,
    /// Where it starts in the text.
    origin: u32,
}

impl Neighbours {
    pub fn start(&mut self, query: Query<'_>) {
        self.joined.clear();
        self.values.clear();
        self.in_run = 0;
        // There is room for each byte to be written as an escape.
        self.longest = 6 * query.searcher.longest_term();
    }

    /// Takes the next value, which is a range of `text`. An empty one parts no others.
    #[inline]
    pub fn push(&mut self, text: &[u8], range: Range<usize>) {
        let rest = text[range.clone()].trim_ascii_start();
        let value = rest.trim_ascii_end();
        if value.len() > self.longest {
            return self.part();
        }
        if !value.is_empty() {
            let start = self.joined.len();
            self.joined.extend_from_slice(value);
            self.values.push(Joined {
                range: start as u32..self.joined.len() as u32,
                origin: (range.end - rest.len()) as u32,
            });
            self.joined.push(b'\t');
            self.in_run += 1;
        }
    }

    /// The next value is no neighbour of the last.
    #[inline]
    pub fn part(&mut self) {
        if std::mem::take(&mut self.in_run) == 1
            && let Some(alone) = self.values.pop()
        {
            self.joined.truncate(alone.range.start as usize);
        }
        self.joined.last_mut().into_iter().for_each(|last| *last = 0);
    }

    /// The part of each such hit that is in each value, as a hit in the text. They are in order.
    pub fn find(&mut self, query: Query<'_>, escapes: Escapes) -> Vec<Hit> {
        self.part();
        let Self { joined, values, .. } = &*self;
        if values.is_empty() {
            return Vec::new();
        }
        let others = &Vec::from_iter(query.others.iter().filter(|it| it.has_phrases()).cloned());
        let query =
            Query { searcher: query.searcher.overlapping(true), others, spared: None, ..query };
        let has_no_word = |range: Range<usize>| {
            !String::from_utf8_lossy(&joined[range]).contains(char::is_alphanumeric)
        };
        let mut parts = Vec::new();
        let mut onward = &values[..];
        Scanner::new(query, escapes).find(joined).hits.for_each(|hit| {
            while onward.first().is_some_and(|value| value.range.end as usize <= hit.start()) {
                onward = &onward[1..];
            }
            let under =
                onward.iter().take_while(|value| (value.range.start as usize) < hit.end()).count();
            if let [first, .., last] = &onward[..under]
                && has_no_word(hit.start().min(first.range.start as usize)..hit.start())
                && has_no_word(hit.end()..hit.end().max(last.range.end as usize))
            {
                parts.extend(onward[..under].iter().map(|value| value.part_of(hit)));
            }
        });
        parts.sort_by_key(|part| part.start());
        parts
    }
}

impl Joined {
    fn part_of(&self, hit: Hit) -> Hit {
        let [start, end] = [self.range.start, self.range.end].map(|at| at as usize);
        let [start, end] =
            [hit.start(), hit.end()].map(|at| self.origin as usize + at.clamp(start, end) - start);
        hit.with_range(start..end)
    }
}
