//! Tables that shorten walks. Each is made only when the walks so far have cost about as much as making it does.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::children::Children;
use super::endings::Endings;
use super::scripts::ScriptsBelow;
use super::symbols::Symbols;
use crate::format::trie::Trie;

/// Reading a term back takes as long as about 40 steps, and endings spare only a third to a half of those.
const STEPS_FOR_A_TERM: usize = 100;
const WEIGHT_OF_A_LONG_WALK: usize = 16;

#[derive(Default)]
pub struct Shortcuts {
    steps: AtomicUsize,
    children: OnceLock<Children>,
    /// Of whole terms, and of their runs of letters.
    endings: [OnceLock<Endings>; 2],
    scripts: OnceLock<ScriptsBelow>,
}

impl Shortcuts {
    /// The count stops when it has paid for everything, as threads would go on contending for it.
    pub fn count_steps(&self, steps: usize, trie: &Trie<'_>, terms: usize) {
        if !self.have_paid(cost_of_children(trie).max(cost_of_endings(terms))) {
            // A walk through much of the trie, as in a list of Han words, is nearly all spared.
            let weight = if steps > terms / 4 { WEIGHT_OF_A_LONG_WALK } else { 1 };
            self.steps.fetch_add(steps.saturating_mul(weight).min(1 << 30), Ordering::Relaxed);
        }
    }

    fn have_paid(&self, steps: usize) -> bool {
        self.steps.load(Ordering::Relaxed) >= steps
    }

    /// Has all the tables made at their next use.
    pub fn pay_for_all(&self) {
        self.steps.store(usize::MAX / 2, Ordering::Relaxed);
    }

    #[inline]
    pub fn children(&self, trie: &Trie<'_>, symbols: &Symbols) -> Option<&Children> {
        let make = || self.children.get_or_init(|| Children::new(trie, symbols));
        (trie.slots <= Children::MOST_SLOTS && self.have_paid(cost_of_children(trie))).then(make)
    }

    #[inline]
    pub fn endings(
        &self,
        of_runs: bool,
        terms: usize,
        fill: impl FnOnce(&mut Endings),
    ) -> Option<&Endings> {
        (terms <= Endings::MOST_TERMS && self.have_paid(cost_of_endings(terms))).then(|| {
            self.endings[usize::from(of_runs)].get_or_init(|| {
                let mut endings = Endings::for_terms(terms);
                fill(&mut endings);
                endings
            })
        })
    }

    #[inline]
    pub fn scripts(&self, trie: &Trie<'_>) -> Option<&ScriptsBelow> {
        let make = || self.scripts.get_or_init(|| ScriptsBelow::new(trie));
        self.have_paid(cost_of_scripts(trie)).then(make)
    }
}

fn cost_of_endings(terms: usize) -> usize {
    terms.saturating_mul(STEPS_FOR_A_TERM)
}

fn cost_of_children(trie: &Trie<'_>) -> usize {
    (trie.slots as usize).saturating_mul(2)
}

/// The steps that it spares are the slowest.
fn cost_of_scripts(trie: &Trie<'_>) -> usize {
    trie.slots as usize / 2
}
