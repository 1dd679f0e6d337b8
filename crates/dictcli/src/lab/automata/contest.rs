//! Builds, checks and times each engine on one list and one text.

use std::hint::black_box;
use std::ops::Range;
use std::sync::Mutex;

use anyhow::{Result, bail};
use dictcore::Searcher;
use dictrun::internal::threads::lock;

use super::engine::Engine;
use super::folded::Folded;
use super::selector::{Match, Selector};
use crate::lab::timing::{best_seconds, on_each};

/// What one engine did.
pub struct Outcome {
    pub hits: usize,
    pub seconds: f64,
    /// On the threads that were asked for, if those are several.
    pub threaded_seconds: Option<f64>,
}

pub struct Contest<'a> {
    searcher: Searcher<'a>,
    text: &'a [u8],
    overlapping: bool,
    pub keys: Vec<Vec<u8>>,
    folded: Folded,
    /// The index's hits, in folded offsets and sorted.
    expected: Vec<Match>,
    /// One for each thread. No hit crosses from one to the next.
    shares: Vec<Range<usize>>,
}

fn digest(sum: usize, start: usize, end: usize, id: u32) -> usize {
    sum.wrapping_add(start ^ end ^ id as usize)
}

impl<'a> Contest<'a> {
    pub fn new(
        dictionary: &'a dictcore::Dictionary,
        text: &'a [u8],
        overlapping: bool,
        threads: usize,
    ) -> Self {
        let rules = dictcore::internal::rules(dictionary);
        let searcher = dictionary.searcher().overlapping(overlapping);
        let key = |term: dictcore::Term<'_>| {
            let mut key = Vec::new();
            rules.append_compared(term.text(), &mut key);
            key
        };
        let folded = Folded::new(rules, text);
        let in_folded = |hit: dictcore::Hit| Match {
            start: folded.offset_of(hit.start()),
            end: folded.offset_of(hit.end()),
            id: hit.id(),
        };
        let mut expected: Vec<_> = searcher.find_iter(text).map(in_folded).collect();
        expected.sort_unstable();
        let shares = shares(&expected, folded.bytes.len(), threads);
        Self {
            searcher,
            text,
            overlapping,
            keys: dictionary.terms().map(key).collect(),
            folded,
            expected,
            shares,
        }
    }

    /// On the raw text, with folding and boundaries inside the timing.
    pub fn run_index(&self) -> Outcome {
        let consume = |hits: dictcore::Hits<'_>| {
            black_box(hits.fold(0, |sum, hit| digest(sum, hit.start(), hit.end(), hit.id())));
        };
        let threaded = || {
            let pieces = Mutex::new(self.searcher.pieces(self.text).read_ahead(true));
            on_each(&self.shares, |_| {
                for piece in std::iter::from_fn(|| lock(&pieces).next()?.ok()) {
                    consume(piece.hits());
                }
            });
        };
        Outcome {
            hits: self.expected.len(),
            seconds: best_seconds(|| consume(self.searcher.find_iter(self.text))),
            threaded_seconds: (self.shares.len() > 1).then(|| best_seconds(threaded)),
        }
    }

    /// It is an error if the engine's hits, ids included, are not the index's.
    pub fn run(&self, name: &str, engine: &dyn Engine) -> Result<Outcome> {
        let search = |range: &Range<usize>, report: &mut dyn FnMut(&[Match])| {
            let mut selector = Selector::new(&self.folded, self.overlapping, report);
            engine.search(&self.folded, range.clone(), &mut selector);
            selector.finish();
        };
        let mut found = Vec::new();
        self.shares.iter().for_each(|share| search(share, &mut |matches| found.extend(matches)));
        found.sort_unstable();
        self.check(name, &found)?;

        let consume = |range: &Range<usize>| {
            search(range, &mut |matches| {
                _ = black_box(matches.iter().fold(0, |sum, m| digest(sum, m.start, m.end, m.id)))
            });
        };
        Ok(Outcome {
            hits: found.len(),
            seconds: best_seconds(|| consume(&(0..self.folded.bytes.len()))),
            threaded_seconds: (self.shares.len() > 1)
                .then(|| best_seconds(|| _ = on_each(&self.shares, consume))),
        })
    }

    fn check(&self, name: &str, found: &[Match]) -> Result<()> {
        let agreed = found.iter().zip(&self.expected).take_while(|(a, b)| a == b).count();
        let Some(odd) = [found.get(agreed), self.expected.get(agreed)].into_iter().flatten().min()
        else {
            return Ok(());
        };
        bail!(
            "the engines disagree: {name} has {} hits and ptn {}, and they first differ at byte {}, over {:?}",
            found.len(),
            self.expected.len(),
            self.folded.original(odd.start),
            String::from_utf8_lossy(&self.keys[odd.id as usize]),
        )
    }
}

fn shares(hits: &[Match], len: usize, threads: usize) -> Vec<Range<usize>> {
    let mut hits = hits.iter().peekable();
    let mut start = 0;
    let share = |thread: usize| {
        let mut end = (len * thread / threads).max(start);
        while let Some(hit) = hits.next_if(|hit| hit.start < end) {
            end = end.max(hit.end);
        }
        std::mem::replace(&mut start, end)..end
    };
    (1..=threads).map(share).collect()
}

#[cfg(test)]
mod tests {
    use dictcore::{Boundary, Settings};
    use proptest::prelude::*;

    use super::*;
    use crate::lab::automata::BASELINES;
    use crate::lab::seeded;

    struct Blind;

    impl Engine for Blind {
        fn bytes(&self) -> usize {
            0
        }

        fn search(&self, _: &Folded, _: Range<usize>, _: &mut Selector<'_>) {}
    }

    fn compile(boundary: Boundary, terms: &[impl AsRef<str>]) -> dictcore::Dictionary {
        dictc::Builder::from_terms(Settings::default().with_boundary(boundary), terms)
            .unwrap()
            .build()
            .unwrap()
    }

    #[test]
    fn an_engine_that_disagrees_is_an_error() {
        let dictionary = compile(Boundary::Unicode, &["tea"]);
        let error = Contest::new(&dictionary, "’’  tea".as_bytes(), false, 1)
            .run("blind", &Blind)
            .err()
            .unwrap();
        assert!(error.to_string().ends_with(
            "blind has 0 hits and ptn 1, and they first differ at byte 8, over \"tea\""
        ));
    }

    #[test]
    fn no_term_is_counted_twice_along_the_links() {
        let dictionary = compile(Boundary::None, &["vine", "vincent", "cent", "center"]);
        for (overlapping, ids) in [(true, &[2, 0, 1][..]), (false, &[2])] {
            let contest = Contest::new(&dictionary, b"vincenter", overlapping, 1);
            assert_eq!(contest.expected.iter().map(|hit| hit.id).collect::<Vec<_>>(), ids);
            for baseline in BASELINES {
                let engine = (baseline.build)(&contest.keys).unwrap();
                assert_eq!(contest.run(baseline.name, &*engine).unwrap().hits, ids.len());
            }
        }
    }

    #[test]
    fn a_long_chain_of_choices_survives_the_selectors_batches() {
        let dictionary = compile(Boundary::None, &["a", "aa", "aab", "ba"]);
        let text = "aaaba".repeat(9000);
        let contest = Contest::new(&dictionary, text.as_bytes(), false, 1);
        assert!(
            contest.run("dfsm", &*(BASELINES[0].build)(&contest.keys).unwrap()).unwrap().hits
                > 17_000
        );
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn every_baseline_agrees_with_the_index(
            terms in prop::collection::vec("[abé' 東]{1,4}", 0..8),
            text in "([abAé’ \n東\u{301}e]{1,4}| {255})*",
            boundary in prop::sample::select(vec![Boundary::Unicode, Boundary::AsciiLetters, Boundary::None]),
            overlapping: bool,
            threads in 1..4_usize,
        ) {
            let dictionary = compile(boundary, &terms);
            let contest = Contest::new(&dictionary, text.as_bytes(), overlapping, threads);
            for baseline in BASELINES {
                let engine = (baseline.build)(&contest.keys).unwrap();
                let hits = contest.run(baseline.name, &*engine).unwrap().hits;
                assert_eq!(hits, dictionary.searcher().overlapping(overlapping).find_iter(&text).count());
            }
        }
    }
}
