//! The libraries that we are measured against, each set up to do its best.

use std::hint::black_box;

use aho_corasick::automaton::{Automaton, OverlappingState};
use aho_corasick::{Input, Span, dfa, nfa, packed};
use anyhow::{Result, anyhow};
use daachorse::{
    CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder,
};
use dictcore::Dictionary;
use dictcore::internal::text::{Class, Units};

pub const DAACHORSE: &str = "daachorse";
pub const HASH_SET: &str = "split + HashSet";
/// Teddy is for short lists.
const MOST_TEDDY_TERMS: usize = 64;

/// How many hits there were, and a sum that differs if they were elsewhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub hits: usize,
    pub places: usize,
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, start: usize, end: usize) {
        self.hits += 1;
        self.places = self.places.wrapping_add(start ^ end << 1);
    }
}

/// A text lower-cased for the peers, with its boundaries worked out beforehand.
pub struct Lowered {
    pub text: String,
    starts: Vec<u64>,
    ends: Vec<u64>,
}

impl Lowered {
    pub fn new(dictionary: &Dictionary, text: &[u8]) -> Self {
        let text: String =
            String::from_utf8_lossy(text).chars().flat_map(char::to_lowercase).collect();
        let mut starts = vec![0; text.len() / 64 + 1];
        let mut ends = vec![0; text.len() / 64 + 1];
        let mut units = Units::new(dictcore::internal::rules(dictionary), text.as_bytes(), 0);
        let mut before = Class::default();
        while let Some(unit) = units.advance() {
            starts[unit.start / 64] |=
                u64::from(before.start_holds(unit.first)) << (unit.start % 64);
            ends[unit.start / 64] |= u64::from(before.end_holds(unit.first)) << (unit.start % 64);
            before = unit.last;
        }
        ends[text.len() / 64] |= 1 << (text.len() % 64);
        Self { text, starts, ends }
    }

    fn starts(&self) -> impl Iterator<Item = usize> {
        self.starts.iter().enumerate().flat_map(|(chunk, &bits)| {
            let rests = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            rests
                .take_while(|&bits| bits != 0)
                .map(move |bits| 64 * chunk + bits.trailing_zeros() as usize)
        })
    }

    fn sample(&self) -> impl Iterator<Item = &str> {
        self.text.lines().step_by(50)
    }

    /// Counts a match if both its ends hold. No branch, as they often do not.
    #[inline(always)]
    pub fn check(&self, tally: &mut Tally, start: usize, end: usize) {
        let holds = (self.starts[start / 64] >> (start % 64)
            & self.ends[end / 64] >> (end % 64)
            & 1) as usize;
        tally.hits += holds;
        tally.places = tally.places.wrapping_add(holds * (start ^ end << 1));
    }
}

type Scan<'a> = Box<dyn Fn(&Lowered) -> Tally + 'a>;

pub struct Peer<'a> {
    pub name: &'static str,
    /// Only for the Aho-Corasick automata.
    pub bytes: Option<usize>,
    pub scan: Scan<'a>,
}

pub fn automata<'a>(terms: &'a [String], lowered: &Lowered) -> Result<Vec<Peer<'a>>> {
    let tuned = DoubleArrayAhoCorasickBuilder::new().corpus(lowered.sample()).build(terms);
    let mut peers = vec![
        aho_corasick("aho-corasick DFA", dfa::DFA::new(terms)?),
        aho_corasick("aho-corasick NFA", nfa::contiguous::NFA::new(terms)?),
        bytewise(DAACHORSE, build_daachorse(terms)?),
        bytewise("daachorse, laid out for the text", tuned.map_err(|error| anyhow!("{error}"))?),
        charwise("daachorse charwise", terms, None)?,
        charwise("daachorse charwise, laid out for the text", terms, Some(lowered))?,
    ];
    peers.push(fst_set(terms)?);
    peers.extend(teddy(terms));
    #[cfg(feature = "hyperscan")]
    match hyperscan(terms) {
        Ok(peer) => peers.push(peer),
        Err(error) => eprintln!("Hyperscan refuses this list: {error}"),
    }
    Ok(peers)
}

fn aho_corasick<'a>(name: &'static str, automaton: impl Automaton + 'a) -> Peer<'a> {
    let bytes = Some(automaton.memory_usage());
    let scan = move |lowered: &Lowered| {
        let input = Input::new(&lowered.text);
        let mut state = OverlappingState::start();
        let mut tally = Tally::default();
        while let Some(found) =
            automaton.try_find_overlapping(&input, &mut state).ok().and(state.get_match())
        {
            lowered.check(&mut tally, found.start(), found.end());
        }
        tally
    };
    Peer { name, bytes, scan: Box::new(scan) }
}

pub fn build_daachorse(terms: &[String]) -> Result<DoubleArrayAhoCorasick<u32>> {
    DoubleArrayAhoCorasick::new(terms).map_err(|error| anyhow!("{error}"))
}

fn bytewise<'a>(name: &'static str, automaton: DoubleArrayAhoCorasick<u32>) -> Peer<'a> {
    let bytes = Some(automaton.heap_bytes());
    let scan = move |lowered: &Lowered| {
        let mut tally = Tally::default();
        let matches = automaton.find_overlapping_iter(&lowered.text);
        matches.for_each(|found| lowered.check(&mut tally, found.start(), found.end()));
        tally
    };
    Peer { name, bytes, scan: Box::new(scan) }
}

fn charwise<'a>(
    name: &'static str,
    terms: &[String],
    tuned_for: Option<&Lowered>,
) -> Result<Peer<'a>> {
    let mut builder = CharwiseDoubleArrayAhoCorasickBuilder::new();
    if let Some(lowered) = tuned_for {
        builder = builder.corpus(lowered.sample());
    }
    let automaton = builder.build::<_, _, u32>(terms).map_err(|error| anyhow!("{error}"))?;
    let bytes = Some(automaton.heap_bytes());
    let scan = move |lowered: &Lowered| {
        let mut tally = Tally::default();
        let matches = automaton.find_overlapping_iter(&lowered.text);
        matches.for_each(|found| lowered.check(&mut tally, found.start(), found.end()));
        tally
    };
    Ok(Peer { name, bytes, scan: Box::new(scan) })
}

/// Like us, it walks only from where a hit may start. `terms` must be sorted.
fn fst_set<'a>(terms: &[String]) -> Result<Peer<'a>> {
    let set = fst::Set::from_iter(terms)?.into_fst();
    let scan = move |lowered: &Lowered| {
        let text = lowered.text.as_bytes();
        let root = set.root();
        let mut tally = Tally::default();
        for start in lowered.starts() {
            let mut node = root;
            for (end, &byte) in (start + 1..).zip(&text[start..]) {
                let Some(transition) = node.find_input(byte) else { break };
                node = set.node(node.transition_addr(transition));
                if node.is_final() {
                    lowered.check(&mut tally, start, end);
                }
            }
        }
        tally
    };
    Ok(Peer { name: "fst", bytes: None, scan: Box::new(scan) })
}

/// Teddy has no overlapping search, so it starts again just after each match's start.
fn teddy<'a>(terms: &[String]) -> Option<Peer<'a>> {
    let searcher = (terms.len() <= MOST_TEDDY_TERMS).then(|| packed::Searcher::new(terms))??;
    let scan = move |lowered: &Lowered| {
        let mut rest = Span::from(0..lowered.text.len());
        let mut tally = Tally::default();
        while let Some(found) = searcher.find_in(&lowered.text, rest) {
            lowered.check(&mut tally, found.start(), found.end());
            rest.start = found.start() + 1;
        }
        tally
    };
    Some(Peer { name: "Teddy", bytes: None, scan: Box::new(scan) })
}

/// Pure literals in block mode. Starts come from the terms' lengths, which is cheaper than asking.
#[cfg(feature = "hyperscan")]
fn hyperscan(terms: &[String]) -> Result<Peer<'_>> {
    use hyperscan::prelude::*;

    let literals = terms.iter().enumerate().map(|(id, term)| {
        Ok(hyperscan::Literal { id: Some(id), ..hyperscan::Literal::new(term)? })
    });
    let database: BlockDatabase = literals.collect::<Result<hyperscan::Literals>>()?.build()?;
    let scratch = database.alloc_scratch()?;
    let lengths: Vec<u16> = terms.iter().map(|term| term.len() as u16).collect();
    let scan = move |lowered: &Lowered| {
        let mut tally = Tally::default();
        let outcome = database.scan(&lowered.text, &scratch, |id, _, end, _| {
            lowered.check(
                &mut tally,
                end as usize - usize::from(lengths[id as usize]),
                end as usize,
            );
            Matching::Continue
        });
        outcome.map_or(Tally::default(), |()| tally)
    };
    Ok(Peer { name: "Hyperscan", bytes: None, scan: Box::new(scan) })
}

/// The word bytes of the splitter: every byte beyond ASCII counts, which is the fast way.
pub fn splits_at(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_alphanumeric() && byte != b'_'
}

pub fn hash_set(terms: &[String]) -> Peer<'_> {
    let set: foldhash::HashSet<&[u8]> = terms.iter().map(String::as_bytes).collect();
    let splits: [bool; 256] = black_box(std::array::from_fn(|byte| splits_at(byte as u8)));
    let scan = move |lowered: &Lowered| {
        let text = lowered.text.as_bytes();
        let mut tally = Tally::default();
        for word in text.split(|&byte| splits[usize::from(byte)]).filter(|word| !word.is_empty()) {
            if set.contains(word) {
                let start = word.as_ptr().addr() - text.as_ptr().addr();
                tally.add(start, start + word.len());
            }
        }
        tally
    };
    Peer { name: HASH_SET, bytes: None, scan: Box::new(scan) }
}
