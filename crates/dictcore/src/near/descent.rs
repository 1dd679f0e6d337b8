//! Runs an automaton down the trie.
//!
//! Branches of one depth are taken together, and with few jumps that are hard to predict, so that their loads overlap.
//! One with an edit to spare goes to all its children. Most have none, and go only where the word's next symbols lead.

use std::ops::Range;

use super::children::{self, Children};
use super::level::{Branch, Level};
use super::rows::{Automaton, Transition};
use super::scripts::{Scripts, script_of};
use super::shortcuts::Shortcuts;
use super::symbols::{FirstBytes, Symbol, Symbols};
use crate::format::trie::{Node, Trie};

/// What a walk is for. A *tag* is a number of the visitor's own, which goes down with each branch.
pub trait Visitor {
    /// Whether paths keep to spaced letters. The word must then do so too.
    const ONLY_LETTERS: bool = false;

    /// The tag past symbol number `depth`, from 0, whose `first` byte leads to `node`. `None` leaves the branch.
    #[inline(always)]
    fn pass(&mut self, tag: u32, _depth: usize, _first: u8, _node: Node) -> Option<u32> {
        Some(tag)
    }

    /// The same again for a symbol of several bytes, once they are all known.
    #[inline(always)]
    fn pass_whole(&mut self, tag: u32, _depth: usize, _symbol: Symbol, _node: Node) -> Option<u32> {
        Some(tag)
    }

    /// The path to `node` has `len` symbols, and is so near the word that `spare` of its start's edits are left.
    fn arrive(&mut self, node: Node, len: usize, spare: u8, tag: u32);
}

/// None of a walk's starts is below another.
#[derive(Clone, Copy)]
pub struct Start {
    pub node: Node,
    pub edits: u8,
    pub tag: u32,
}

/// A branch that has gone by `symbol` to a child. Its state is still the parent's.
#[derive(Clone, Copy)]
pub struct Edge {
    branch: Branch,
    ends_term: u32,
    symbol: Symbol,
    /// The child's own children, or [`UNKNOWN`].
    firsts: FirstBytes,
}

const UNKNOWN: FirstBytes = FirstBytes::MAX;

impl Edge {
    #[inline(always)]
    fn new(from: Branch, symbol: Symbol, node: Node, firsts: FirstBytes) -> Self {
        let Node { link, sum, ends_term } = node;
        Self { branch: Branch { link, sum, ..from }, ends_term: ends_term.into(), symbol, firsts }
    }

    #[inline(always)]
    fn tagged(self, tag: u32) -> Self {
        Self { branch: Branch { tag, ..self.branch }, ..self }
    }

    #[inline(always)]
    fn node(self) -> Node {
        self.branch.node(self.ends_term != 0)
    }
}

/// How many children are loaded together.
const BATCH: usize = 256;

pub struct Intersection<'a, A, G> {
    pub trie: Trie<'a>,
    pub symbols: &'a Symbols,
    pub shortcuts: &'a Shortcuts,
    pub children: Option<&'a Children>,
    /// Those of the word.
    pub scripts: Scripts,
    pub automaton: A,
    pub visitor: &'a mut G,
    /// In a true index each branch of a level has keys of its own, and each step takes a byte of some key.
    /// These two bound the memory and the work on a forged one.
    pub keys: usize,
    pub budget: usize,
}

impl<A: Automaton, G: Visitor> Intersection<'_, A, G> {
    /// There is a level for each depth. Says what is left of the budget.
    #[inline(always)]
    pub fn run(
        mut self,
        starts: impl Iterator<Item = Start>,
        levels: &mut [Level],
        edges: &mut Vec<Edge>,
    ) -> usize {
        for Start { node: Node { link, sum, .. }, edits, tag } in starts {
            let Transition { state, wanted, .. } = self.automaton.start(edits);
            let firsts = self.children_of(link, wanted) & self.allowed(wanted);
            levels[0].push(Branch { link, sum, state, tag }, firsts);
        }
        let mut depth = 0;
        loop {
            match &mut levels[depth..] {
                [level, next, ..] if level.len > 0 => {
                    self.automaton.enter(depth);
                    while level.len > 0 && next.len < A::BREADTH {
                        self.load_children(level, edges);
                        self.follow(edges, depth, next);
                    }
                    depth += 1;
                }
                _ => {
                    levels[depth].len = 0;
                    let Some(above) = depth.checked_sub(1) else { return self.budget };
                    depth = above;
                }
            }
        }
    }

    #[inline(always)]
    fn children_of(&self, link: u32, wanted: FirstBytes) -> FirstBytes {
        match self.children {
            Some(children) => children.of(&self.trie, self.symbols, link),
            None => children::by_trying(&self.trie, self.symbols, link, wanted),
        }
    }

    #[inline(never)]
    fn look_for_children(&self, link: u32, wanted: FirstBytes) -> FirstBytes {
        self.children_of(link, wanted)
    }

    #[inline(always)]
    fn allowed(&self, wanted: FirstBytes) -> FirstBytes {
        if G::ONLY_LETTERS { wanted & self.symbols.firsts_of_letters } else { wanted }
    }

    /// Each path has only the first byte of its symbol.
    #[inline(never)]
    fn load_children(&self, level: &mut Level, edges: &mut Vec<Edge>) {
        let Self { trie, symbols, children, .. } = *self;
        let most = BATCH.min(A::BREADTH);
        let firsts = &symbols.firsts[..];
        let try_each = |from: Branch, bit: usize, edges: &mut Vec<Edge>| {
            for &first in firsts.iter().skip(bit).step_by(FirstBytes::BITS as usize) {
                let child = self.trie.child(from.node(false), first);
                edges.extend(child.map(|node| Edge::new(from, first.into(), node, UNKNOWN)));
            }
        };
        edges.clear();
        let Some(children) = children else {
            return level.pop_children(most, |from, bit| try_each(from, bit, edges));
        };
        level.pop_children(most, |from, bit| match firsts.get(bit) {
            // A bit that bytes share does not say which of them leads to a child.
            Some(&first) if bit + FirstBytes::BITS as usize >= firsts.len() => {
                let (node, firsts) = children.child(&trie, symbols, from.node(false), first);
                edges.push(Edge::new(from, first.into(), node, firsts));
            }
            _ => try_each(from, bit, edges),
        });
    }

    #[inline(never)]
    fn follow(&mut self, edges: &[Edge], depth: usize, next: &mut Level) {
        if !self.may_take(edges.len(), next) {
            return;
        }
        for edge in edges {
            let first = edge.symbol as u8;
            if let Some(tag) = self.visitor.pass(edge.branch.tag, depth, first, edge.node()) {
                if self.symbols.width(first) == 1 {
                    self.take(edge.tagged(tag), depth, next);
                } else {
                    self.take_wide(edge, tag, depth, next);
                }
            }
        }
    }

    #[inline(always)]
    fn may_take(&mut self, steps: usize, next: &Level) -> bool {
        let may = self.budget > 0 && next.len < self.keys;
        self.budget = self.budget.saturating_sub(steps);
        may
    }

    #[inline(never)]
    fn take_wide(&mut self, edge: &Edge, tag: u32, depth: usize, next: &mut Level) {
        let first = edge.symbol as u8;
        let edge = edge.tagged(tag);
        let from = edge.branch;
        let width = self.symbols.width(first);
        let Some(count) = self.automaton.only_symbols(from.state).map(<[_]>::len) else {
            return self.take_any_ending(edge, 1..width, depth, next);
        };
        for place in 0..count {
            let nearby = self.automaton.only_symbols(from.state).unwrap_or_default();
            let symbol = nearby[place];
            let bytes = nearby[place].to_le_bytes();
            if bytes[0] == first
                && !nearby[..place].contains(&symbol)
                && let Some(node) = self.trie.descend_key(edge.node(), &bytes[1..width])
                && self.may_take(1, next)
            {
                self.take_whole(Edge::new(from, symbol, node, UNKNOWN), depth, next);
            }
        }
    }

    /// Tries each way to fill the `missing` bytes of its symbol.
    fn take_any_ending(
        &mut self,
        edge: Edge,
        missing: Range<usize>,
        depth: usize,
        next: &mut Level,
    ) {
        let Self { trie, symbols, shortcuts, scripts, .. } = *self;
        // Unless edits alone can end the word, this symbol or a later one must be the word's.
        if script_of(edge.symbol as u8) & scripts == 0
            && !self.automaton.may_end_by_edits(edge.branch.state)
            && shortcuts.scripts(&trie).is_some_and(|all| !all.may_have(edge.branch.link, scripts))
        {
            return;
        }
        trie.for_each_child(edge.node(), &symbols.continuations, |byte, node| {
            let symbol = edge.symbol | Symbol::from(byte) << (8 * missing.start);
            let edge = Edge::new(edge.branch, symbol, node, UNKNOWN);
            match (self.may_take(1, next), missing.start + 1..missing.end) {
                (false, _) => {}
                (_, missing) if missing.is_empty() => self.take_whole(edge, depth, next),
                (_, missing) => self.take_any_ending(edge, missing, depth, next),
            }
        });
    }

    #[inline(always)]
    fn take_whole(&mut self, edge: Edge, depth: usize, next: &mut Level) {
        if let Some(tag) = self.visitor.pass_whole(edge.branch.tag, depth, edge.symbol, edge.node())
        {
            self.take(edge.tagged(tag), depth, next);
        }
    }

    #[inline(always)]
    fn take(&mut self, edge: Edge, depth: usize, next: &mut Level) {
        if G::ONLY_LETTERS && !self.symbols.is_spaced_letter(self.trie.codes, edge.symbol) {
            return;
        }
        let Transition { state, wanted, at_end } =
            self.automaton.step(edge.branch.state, edge.symbol);
        if let Some(spare) = at_end.checked_sub(1) {
            self.visitor.arrive(edge.node(), depth + 1, spare as u8, edge.branch.tag);
        }
        let firsts = match edge.firsts {
            UNKNOWN => self.look_for_children(edge.branch.link, wanted),
            known => known,
        };
        next.push(Branch { state, ..edge.branch }, firsts & self.allowed(wanted));
    }
}
