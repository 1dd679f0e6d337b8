//! Sets up the automaton of a word, and its descent of the trie.

use std::convert::Infallible;
use std::ops::ControlFlow;

use super::descent::{Edge, Intersection, Start, Visitor};
use super::endings::Endings;
use super::level::Level;
use super::rows::{Query, RowAutomaton};
use super::scripts::script_of;
use super::symbols::{FirstBytes, NO_SYMBOL, Symbol, symbol_of};
use super::table::{self, UniversalAutomaton};
use crate::index::Index;
use crate::text::is_spaced_letter;

/// The room that walks work in.
#[derive(Default)]
pub struct EditSearch {
    symbols: Vec<Symbol>,
    firsts: Vec<FirstBytes>,
    levels: Vec<Level>,
    edges: Vec<Edge>,
}

impl EditSearch {
    /// Tells `visitor` of each path of at least one symbol, from one of `starts`, that is near `word`. One that
    /// takes edits may be left out unless it ends a listed term, or under [`Visitor::ONLY_LETTERS`] a run of one.
    pub fn walk<G: Visitor>(
        &mut self,
        index: &Index,
        word: &str,
        starts: impl Iterator<Item = Start> + Clone,
        visitor: &mut G,
    ) {
        let trie = index.trie();
        let longest = usize::from(index.header.longest);
        let edits = starts.clone().map(|start| start.edits).max().unwrap_or(0);
        let len = word.chars().count();
        if len > longest + usize::from(edits) {
            return;
        }
        let shortcuts = &index.shortcuts;
        let terms = index.header.terms as usize;
        let fill = |endings: &mut _| add_endings(index, G::ONLY_LETTERS, endings);
        let endings = shortcuts.endings(G::ONLY_LETTERS, terms, fill);
        let earliest_spent = endings.map_or(Some(0), |e| e.earliest_spent(word, len, edits));
        let Some(earliest_spent) = earliest_spent else { return };

        let symbols = index.symbols();
        let reach = usize::from(edits.max(table::MOST_EDITS));
        self.symbols.clear();
        self.symbols.resize(reach, NO_SYMBOL);
        self.symbols.extend(word.chars().map(|c| symbol_of(trie.codes, c)));
        let known = self.symbols.iter().filter(|&&symbol| symbol != NO_SYMBOL);
        let scripts = known.fold(0, |all, &symbol| all | script_of(symbol as u8));
        self.symbols.resize(len + 4 * reach + 1, NO_SYMBOL);
        self.firsts.clear();
        self.firsts.extend(self.symbols.iter().map(|&symbol| symbols.bit_of(symbol as u8)));
        let word = Query { symbols: &self.symbols, firsts: &self.firsts, len };

        let deepest = longest.min(len + usize::from(edits));
        let keys = index.sense_table.keys as usize;
        self.levels.resize_with(self.levels.len().max(deepest + 1), Level::default);
        let levels = &mut self.levels[..=deepest];
        let budget = keys.saturating_mul(char::MAX.len_utf8() * deepest);
        let children = shortcuts.children(&trie, symbols);
        let left = if edits <= table::MOST_EDITS {
            let automaton = UniversalAutomaton::new(word, earliest_spent);
            Intersection {
                trie,
                symbols,
                shortcuts,
                children,
                scripts,
                automaton,
                visitor,
                keys,
                budget,
            }
            .run(starts, levels, &mut self.edges)
        } else {
            let automaton = RowAutomaton::new(word, edits);
            Intersection {
                trie,
                symbols,
                shortcuts,
                children,
                scripts,
                automaton,
                visitor,
                keys,
                budget,
            }
            .run(starts, levels, &mut self.edges)
        };
        shortcuts.count_steps(budget - left, &trie, terms);
    }
}

#[cold]
fn add_endings(index: &Index, of_runs: bool, endings: &mut Endings) {
    let ControlFlow::Continue(()) = index.try_for_each_form::<Infallible>(|_, form| {
        let parts = form.split(|c| of_runs && !is_spaced_letter(c));
        parts.filter(|part| !part.is_empty()).for_each(|part| endings.add(part));
        ControlFlow::Continue(())
    });
}
