//! Runs one algorithm on one pattern, on any number of threads.

use std::ops::Range;

use super::meter::Meter;
use super::{boyer_moore, brute_force, crcw, crew, edit_distance, knuth_morris_pratt, shift_and};
use crate::lab::timing::on_each;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    BruteForce,
    BoyerMoore,
    KnuthMorrisPratt,
    ShiftAnd,
    EditDistance,
    Crew,
    Crcw,
    Memmem,
}

impl Algorithm {
    pub const ALL: [Self; 8] = [
        Self::BruteForce,
        Self::BoyerMoore,
        Self::KnuthMorrisPratt,
        Self::ShiftAnd,
        Self::EditDistance,
        Self::Crew,
        Self::Crcw,
        Self::Memmem,
    ];
    /// Those that can allow errors.
    pub const APPROXIMATE: [Self; 2] = [Self::EditDistance, Self::Crew];

    pub fn name(self) -> &'static str {
        match self {
            Self::BruteForce => "brute-force",
            Self::BoyerMoore => "boyer-moore",
            Self::KnuthMorrisPratt => "knuth-morris-pratt",
            Self::ShiftAnd => "shift-and",
            Self::EditDistance => "edit-distance",
            Self::Crew => "crew",
            Self::Crcw => "crcw",
            Self::Memmem => "memmem",
        }
    }
}

/// One algorithm on one pattern, which is not empty.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub algorithm: Algorithm,
    pub pattern: &'a [u8],
    pub text: &'a [u8],
    /// With this, edit distance reports ends. Otherwise every algorithm reports starts.
    pub errors: Option<usize>,
    pub threads: usize,
}

/// Enough to tell two runs apart without keeping their positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub hits: u64,
    pub first: Option<usize>,
    sum: usize,
}

impl Summary {
    fn join(self, later: Self) -> Self {
        Self {
            hits: self.hits + later.hits,
            first: self.first.or(later.first),
            sum: self.sum.wrapping_add(later.sum),
        }
    }
}

impl Search<'_> {
    pub fn summary(self) -> Summary {
        let summarise = |share: &Range<usize>| {
            let mut summary = Summary::default();
            self.find(share, &mut (), |at| {
                summary = summary.join(Summary { hits: 1, first: Some(at), sum: at })
            });
            summary
        };
        on_each(&self.shares(), summarise).into_iter().fold(Summary::default(), Summary::join)
    }

    pub fn positions(self) -> Vec<usize> {
        let collect = |share: &Range<usize>| {
            let mut positions = Vec::new();
            self.find(share, &mut (), |at| positions.push(at));
            positions
        };
        on_each(&self.shares(), collect).concat()
    }

    /// Between pattern and text. `memmem` does not tell.
    pub fn comparisons(self) -> Option<u64> {
        let count = |share: &Range<usize>| {
            let mut comparisons = 0;
            self.find(share, &mut comparisons, |_| {});
            comparisons
        };
        (self.algorithm != Algorithm::Memmem).then(|| on_each(&self.shares(), count).iter().sum())
    }

    fn reports_ends(self) -> bool {
        self.algorithm == Algorithm::EditDistance && self.errors.is_some()
    }

    /// Each position belongs to one thread, so no hit is lost or doubled at a seam.
    fn shares(self) -> Vec<Range<usize>> {
        let positions = (self.text.len() + 1).saturating_sub(if self.reports_ends() {
            0
        } else {
            self.pattern.len()
        });
        let share =
            |thread| positions * thread / self.threads..positions * (thread + 1) / self.threads;
        (0..self.threads).map(share).filter(|share| !share.is_empty()).collect()
    }

    /// Reports the positions in `share`, and reads as much text around it as they depend on.
    fn find(self, share: &Range<usize>, meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
        let pattern = self.pattern;
        let errors = self.errors.unwrap_or(0).min(self.pattern.len());
        if self.reports_ends() {
            let from = share.start.saturating_sub(pattern.len() + errors);
            let on_end = |end| {
                if share.contains(&(from + end)) {
                    on_hit(from + end)
                }
            };
            return edit_distance::find_ends(
                pattern,
                &self.text[from..share.end - 1],
                errors,
                meter,
                on_end,
            );
        }
        let text = &self.text[share.start..share.end - 1 + pattern.len()];
        let mut on_hit = |start| on_hit(share.start + start);
        match self.algorithm {
            Algorithm::BruteForce => brute_force::find(pattern, text, meter, on_hit),
            Algorithm::BoyerMoore => boyer_moore::find(pattern, text, meter, on_hit),
            Algorithm::KnuthMorrisPratt => knuth_morris_pratt::find(pattern, text, meter, on_hit),
            Algorithm::ShiftAnd => shift_and::find(pattern, text, meter, on_hit),
            Algorithm::EditDistance => {
                edit_distance::find_ends(pattern, text, 0, meter, |end| on_hit(end - pattern.len()))
            }
            Algorithm::Crew => crew::find(pattern, text, errors, meter, on_hit),
            Algorithm::Crcw => crcw::find(pattern, text, meter, on_hit),
            Algorithm::Memmem => {
                let finder = memchr::memmem::Finder::new(pattern);
                let after = |&start: &usize| Some(start + 1 + finder.find(&text[start + 1..])?);
                std::iter::successors(finder.find(text), after).for_each(on_hit);
            }
        }
    }
}
