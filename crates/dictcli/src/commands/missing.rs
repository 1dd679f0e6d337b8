use std::collections::{HashMap, VecDeque};
use std::ops::Range;

use anyhow::Result;
use dictcore::Dictionary;
use dictcore::internal::Padded;

use crate::Status;
use crate::args::{DictArgs, InputArgs};
use crate::input::{Cursor, Input, Position};
use crate::output::ordered::Out;
use crate::output::{Format, OutputArgs, Place, PlacePrinter};
use crate::run::{Cutting, Job, Part, Reader, Runner};
use crate::words::Splitter;

const MOST_SUGGESTIONS: usize = 5;
const MOST_REMEMBERED: usize = 20_000;
/// Text without white space is cut here even so, to bound memory.
const LONGEST_WAIT: usize = 1 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// Add up to five of the nearest terms, within two edits
    #[arg(long)]
    suggest: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
}

struct Missing<'a> {
    dictionary: &'a Dictionary,
    splitter: Splitter,
    suggest: bool,
    printer: PlacePrinter,
}

/// A word may straddle pieces, so text waits here until white space has followed it.
#[derive(Default)]
struct Checker<'a> {
    text: Vec<u8>,
    /// The offset and the position of `text`.
    start: Option<(u64, Position)>,
    /// The hits that no word has reached yet, and the furthest end of those before.
    hits: VecDeque<Range<u64>>,
    covered: u64,
    suggestions: HashMap<Vec<u8>, Vec<&'a str>>,
    found_any: bool,
}

pub fn run(args: &Args) -> Result<Status> {
    let runner = Runner::new(&args.dict, &args.inputs, None)?;
    let dictionary = &args.dict.load()?;
    let printer = PlacePrinter { style: args.output.style(), with_path: args.inputs.are_several() };
    printer.style.print_header(
        &[&PlacePrinter::KEYS[..], args.suggest.then_some("suggestions").as_slice()].concat(),
    );
    let missing = Missing {
        dictionary,
        splitter: Splitter::new(dictionary.settings()),
        suggest: args.suggest,
        printer,
    };
    Ok(Status::found(runner.run(&missing).iter().any(|checker| checker.found_any)))
}

impl<'a> Missing<'a> {
    /// Checks the first `len` bytes that wait.
    fn check(&self, checker: &mut Checker<'a>, len: usize, input: &Input, out: &mut Out<'_>) {
        let Some((offset, position)) = checker.start else { return };
        let Checker { text, hits, covered, suggestions, .. } = checker;
        let mut reach = |at: usize| {
            while hits.front().is_some_and(|hit| hit.start <= offset + at as u64) {
                *covered = hits.pop_front().map_or(0, |hit| hit.end).max(*covered);
            }
            *covered
        };
        let (mut uncovered, mut last_unspaced) = (Vec::<Range<usize>>::new(), false);
        self.splitter.for_each_word(&text[..len], |word| {
            if reach(word.stem.start) < offset + word.stem.end as u64 {
                match uncovered.last_mut() {
                    Some(last)
                        if last_unspaced && word.is_unspaced && last.end == word.stem.start =>
                    {
                        last.end = word.stem.end
                    }
                    _ => uncovered.push(word.stem),
                }
                last_unspaced = word.is_unspaced;
            }
        });
        reach(len);

        let (mut cursor, places) =
            (Cursor::new(&text[..len], position), self.printer.places_in(input));
        for word in &uncovered {
            let place = Place {
                start: offset + word.start as u64,
                position: cursor.move_to(word.start),
                text: Padded::within(text, word.clone()),
            };
            let near =
                if self.suggest { self.suggestions(place.text.bytes(), suggestions) } else { &[] }
                    .iter()
                    .map(|&term| Padded::from(term));
            match (self.printer.style.format, self.suggest) {
                (Format::Text, _) => places.text_row(&place, near, out.rows()),
                (_, true) => places.row(&place, out.rows()).list("suggestions", near).end(),
                (_, false) => places.row(&place, out.rows()).end(),
            }
        }
        checker.found_any |= !uncovered.is_empty();
        checker.start = Some((offset + len as u64, position.after(&checker.text[..len])));
        checker.text.drain(..len);
    }

    /// Only the nearest: one edit away if any term is, else two.
    fn suggestions<'s>(
        &self,
        word: &[u8],
        known: &'s mut HashMap<Vec<u8>, Vec<&'a str>>,
    ) -> &'s [&'a str] {
        if known.len() >= MOST_REMEMBERED || word.len() > 4096 {
            known.clear();
        }
        known.entry(word.to_vec()).or_insert_with(|| {
            let word = String::from_utf8_lossy(word);
            let near = [1, 2]
                .into_iter()
                .map(|edits| self.dictionary.near(&word, edits))
                .find(|near| !near.is_empty());
            let mut near: Vec<_> = near.iter().flatten().map(|near| near.term().text()).collect();
            near.sort_by_cached_key(|term| unlikeliness(&word, term));
            near.truncate(MOST_SUGGESTIONS);
            near
        })
    }
}

/// Among terms equally near: swapped letters first, then those that keep the first letter.
fn unlikeliness(word: &str, term: &str) -> (bool, bool) {
    let [mut word, mut term] =
        [word, term].map(|text| text.to_lowercase().chars().collect::<Vec<_>>());
    let other_initial = word.first() != term.first();
    word.sort_unstable();
    term.sort_unstable();
    (word != term, other_initial)
}

impl<'a> Job for Missing<'a> {
    type Worker = Checker<'a>;

    fn worker(&self) -> Checker<'a> {
        Checker::default()
    }

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::Pieces(self.dictionary.searcher().overlapping(true).pieces(reader))
    }

    fn process(
        &self,
        checker: &mut Checker<'a>,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_>,
    ) {
        let Part::Piece(piece, position) = part else { return };
        checker.start.get_or_insert((piece.offset(), *position));
        checker.text.extend_from_slice(piece.text());
        for hit in piece.hits().map(|hit| piece.in_stream(hit)) {
            if checker.hits.back().is_none_or(|last| last.end < hit.end()) {
                checker.hits.push_back(hit.start()..hit.end());
            }
        }
        let waited = checker.text.len() - piece.text().len();
        match piece.text().iter().rposition(u8::is_ascii_whitespace) {
            Some(last) => self.check(checker, waited + last + 1, input, out),
            None if checker.text.len() > LONGEST_WAIT => {
                let gap = checker
                    .text
                    .iter()
                    .rposition(|byte| byte.is_ascii_punctuation() && !b"'_".contains(byte));
                let len = gap
                    .filter(|&gap| gap > LONGEST_WAIT / 2)
                    .map_or(checker.text.len(), |gap| gap + 1);
                self.check(checker, len, input, out);
            }
            None => {}
        }
    }

    fn end_document(&self, checkers: &mut [Checker<'a>], input: &Input, out: &mut Out<'_>) {
        for checker in checkers {
            self.check(checker, checker.text.len(), input, out);
            (checker.start, checker.covered) = (None, 0);
        }
    }

    fn needs_positions(&self) -> bool {
        true
    }

    fn is_sequential(&self, _: &Input) -> bool {
        true
    }
}
