//! Runs the automaton of a word down the trie.
//!
//! Branches of one depth are taken together, so that their loads overlap. One with an edit to spare lists its
//! children. Most have none, and only ask for the few symbols of the word that could come next.

use super::rows::{Automaton, DEAD, Rows};
use super::symbols::{NO_SYMBOL, Symbol, Symbols, symbol_of};
use super::table::{self, Table};
use crate::format::trie::{Node, Trie};
use crate::index::Index;

/// What a walk is for. A *tag* is a number of the guide's own, which goes down with each branch.
pub trait Guide {
    /// Whether paths keep to spaced letters. The word must then do so too.
    const ONLY_LETTERS: bool = false;

    /// The tag past symbol number `depth`, from 0, whose `first` byte leads to `node`. `None` leaves the branch.
    #[inline(always)]
    fn pass(&mut self, tag: u32, _depth: usize, _first: u8, _node: Node) -> Option<u32> {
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

#[derive(Clone, Copy)]
struct Branch {
    link: u32,
    sum: u32,
    state: u32,
    tag: u32,
}

impl Branch {
    #[inline(always)]
    fn node(self) -> Node {
        Node { link: self.link, sum: self.sum, ends_term: false }
    }
}

/// The branches of one depth that are yet to be followed.
#[derive(Default)]
struct Level {
    spare: Vec<Branch>,
    spent: Vec<Branch>,
}

impl Level {
    #[inline(always)]
    fn len(&self) -> usize {
        self.spare.len() + self.spent.len()
    }

    #[inline(always)]
    fn push(&mut self, branch: Branch, has_spare: bool) {
        if has_spare { &mut self.spare } else { &mut self.spent }.push(branch);
    }
}

/// The room that walks work in.
#[derive(Default)]
pub struct Walker {
    padded: Vec<Symbol>,
    levels: Vec<Level>,
}

impl Walker {
    /// Tells `guide` of each path of at least one symbol, from one of `starts`, that is near `word`.
    pub fn walk(
        &mut self,
        index: &Index,
        word: &str,
        starts: impl Iterator<Item = Start> + Clone,
        guide: &mut impl Guide,
    ) {
        let (trie, longest) = (index.trie(), usize::from(index.header.longest));
        let edits = starts.clone().map(|start| start.edits).max().unwrap_or(0);
        let len = word.chars().count();
        if len > longest + usize::from(edits) {
            return;
        }
        let reach = usize::from(edits.max(table::MOST_EDITS));
        self.padded.clear();
        self.padded.resize(reach, NO_SYMBOL);
        self.padded.extend(word.chars().map(|c| symbol_of(trie.codes, c)));
        self.padded.resize(len + 4 * reach, NO_SYMBOL);

        let (deepest, keys) = (longest.min(len + usize::from(edits)), index.meanings.keys as usize);
        self.levels.resize_with(self.levels.len().max(deepest + 1), Level::default);
        let levels = &mut self.levels[..=deepest];
        let budget = keys.saturating_mul(char::MAX.len_utf8() * deepest);
        let ground = Ground { trie, symbols: index.symbols(), keys, budget };
        if edits <= table::MOST_EDITS {
            descend(ground, Table::new(&self.padded, len, edits), guide, starts, levels);
        } else {
            descend(ground, Rows::new(&self.padded, len, edits), guide, starts, levels);
        }
    }
}

struct Ground<'a> {
    trie: Trie<'a>,
    symbols: &'a Symbols,
    /// In a true index each branch of a level has keys of its own, and each step takes a byte of some key.
    /// These two bound the memory and the work on a forged one.
    keys: usize,
    budget: usize,
}

fn descend<A: Automaton>(
    mut ground: Ground<'_>,
    mut automaton: A,
    guide: &mut impl Guide,
    starts: impl Iterator<Item = Start>,
    levels: &mut [Level],
) {
    for Start { node: Node { link, sum, .. }, edits, tag } in starts {
        levels[0].push(Branch { link, sum, state: automaton.start(edits), tag }, edits > 0);
    }
    let mut depth = 0;
    loop {
        match &mut levels[depth..] {
            [level, next, ..] if level.len() > 0 => {
                automaton.enter(depth);
                let (ground, automaton) = (&mut ground, &mut automaton);
                Stepper { ground, automaton, guide, depth, next }.take_some(level);
                depth += 1;
            }
            _ => {
                levels[depth].spare.clear();
                levels[depth].spent.clear();
                let Some(above) = depth.checked_sub(1) else { return };
                depth = above;
            }
        }
    }
}

/// Takes steps from one depth.
struct Stepper<'s, 'a, A, G> {
    ground: &'s mut Ground<'a>,
    automaton: &'s mut A,
    guide: &'s mut G,
    depth: usize,
    next: &'s mut Level,
}

impl<A: Automaton, G: Guide> Stepper<'_, '_, A, G> {
    #[inline(always)]
    fn take_some(&mut self, level: &mut Level) {
        while self.next.len() < A::BREADTH && level.len() > 0 {
            match level.spare.pop() {
                Some(branch) => self.take_any_symbol(branch),
                None => {
                    let kept = level.spent.len().saturating_sub(A::BREADTH);
                    self.take_nearby_symbols(&level.spent[kept..]);
                    level.spent.truncate(kept);
                }
            }
        }
    }

    #[inline(always)]
    fn may_step(&mut self) -> bool {
        let may = self.ground.budget > 0 && self.next.len() < self.ground.keys;
        self.ground.budget = self.ground.budget.saturating_sub(1);
        may
    }

    #[inline(always)]
    fn take_any_symbol(&mut self, from: Branch) {
        let Ground { trie, symbols, .. } = *self.ground;
        let firsts = if G::ONLY_LETTERS { &symbols.firsts_of_letters } else { &symbols.firsts };
        trie.for_each_child(from.node(), firsts, |first, node| {
            if self.may_step()
                && let Some(tag) = self.guide.pass(from.tag, self.depth, first, node)
            {
                match symbols.width(first) {
                    1 => self.take_listed(from.state, tag, first.into(), node),
                    width => self.finish_symbol(from.state, tag, first.into(), 1..width, node),
                }
            }
        });
    }

    /// Tries each way to fill the `missing` bytes of `symbol`, whose others led to `node`.
    fn finish_symbol(
        &mut self,
        state: u32,
        tag: u32,
        symbol: Symbol,
        missing: std::ops::Range<usize>,
        node: Node,
    ) {
        let Ground { trie, symbols, .. } = *self.ground;
        trie.for_each_child(node, &symbols.laters, |byte, node| {
            let symbol = symbol | Symbol::from(byte) << (8 * missing.start);
            match (self.may_step(), missing.start + 1..missing.end) {
                (false, _) => {}
                (_, missing) if missing.is_empty() => self.take_listed(state, tag, symbol, node),
                (_, missing) => self.finish_symbol(state, tag, symbol, missing, node),
            }
        });
    }

    #[inline(always)]
    fn take_listed(&mut self, state: u32, tag: u32, symbol: Symbol, node: Node) {
        let Ground { trie, symbols, .. } = &*self.ground;
        if !G::ONLY_LETTERS || symbols.is_spaced_letter(trie.codes, symbol) {
            self.take(state, tag, self.automaton.input(symbol), node);
        }
    }

    #[inline(always)]
    fn take_nearby_symbols(&mut self, branches: &[Branch]) {
        let Ground { trie, symbols, .. } = *self.ground;
        for place in 0..self.automaton.nearby().len() {
            let nearby = self.automaton.nearby();
            let symbol = nearby[place];
            if symbol == NO_SYMBOL || nearby[..place].contains(&symbol) {
                continue;
            }
            let (input, bytes) = (self.automaton.input(symbol), symbol.to_le_bytes());
            let laters = &bytes[1..symbols.width(bytes[0])];
            for branches in branches.chunks(u64::BITS as usize) {
                // Which branches go on is hard to predict, so they are first picked without a jump.
                let mut picked = branches.iter().rfold(0, |all, branch| {
                    let may_take = self.automaton.may_take(branch.state, input);
                    let link = std::hint::select_unpredictable(may_take, branch.link, 0);
                    all << 1 | u64::from(may_take & trie.has_child(link, bytes[0]))
                });
                while picked != 0 {
                    let from = branches[picked.trailing_zeros() as usize];
                    picked &= picked - 1;
                    if let Some(node) = trie.child(from.node(), bytes[0])
                        && let Some(tag) = self.guide.pass(from.tag, self.depth, bytes[0], node)
                        && let Some(node) = trie.descend_key(node, laters)
                        && self.may_step()
                    {
                        self.take(from.state, tag, input, node);
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, state: u32, tag: u32, input: A::Input, node: Node) {
        let step = self.automaton.step(state, input);
        if let Some(spare) = step.at_end.checked_sub(1) {
            self.guide.arrive(node, self.depth + 1, spare as u8, tag);
        }
        if step.state != DEAD {
            let Node { link, sum, .. } = node;
            self.next.push(Branch { link, sum, state: step.state, tag }, step.has_spare);
        }
    }
}
