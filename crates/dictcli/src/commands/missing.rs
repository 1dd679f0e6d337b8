use std::collections::HashMap;

use anyhow::Result;
use dictcore::internal::Padded;
use dictcore::{Checked, Dictionary, SpellCheck};

use crate::Status;
use crate::args::{DictArgs, InputArgs};
use crate::input::{Cursor, Input, Position};
use crate::output::ordered::Out;
use crate::output::{Format, OutputArgs, Place, PlacePrinter};
use crate::run::{Cutting, Job, Part, Reader, Runner};

const MOST_REMEMBERED: usize = 20_000;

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
    suggest: bool,
    printer: PlacePrinter,
}

pub fn run(args: &Args) -> Result<Status> {
    let runner = Runner::new(&args.dict, &args.inputs, None)?;
    let dictionary = &args.dict.load()?;
    let printer = PlacePrinter { style: args.output.style(), with_path: args.inputs.are_several() };
    printer.style.print_header(
        &[&PlacePrinter::KEYS[..], args.suggest.then_some("suggestions").as_slice()].concat(),
    );
    let missing = Missing { dictionary, suggest: args.suggest, printer };
    Ok(Status::found(runner.run(&missing).iter().any(|checker| checker.1.found_any)))
}

#[derive(Default)]
struct Progress<'a> {
    position: Option<Position>,
    suggestions: HashMap<Vec<u8>, Vec<&'a str>>,
    found_any: bool,
}

impl<'a> Missing<'a> {
    fn print(
        &self,
        checked: &Checked<'_>,
        progress: &mut Progress<'a>,
        input: &Input,
        out: &mut Out<'_>,
    ) {
        let Some(position) = progress.position else { return };
        let (mut cursor, places) =
            (Cursor::new(checked.text, position), self.printer.places_in(input));
        for word in &checked.missing {
            let place = Place {
                start: checked.offset + word.start as u64,
                position: cursor.move_to(word.start),
                text: Padded::within(checked.text, word.clone()),
            };
            let near = if self.suggest {
                self.suggestions(place.text.bytes(), &mut progress.suggestions)
            } else {
                &[]
            }
            .iter()
            .map(|&term| Padded::from(term));
            match (self.printer.style.format, self.suggest) {
                (Format::Text, _) => places.text_row(&place, near, out.rows()),
                (_, true) => places.row(&place, out.rows()).list("suggestions", near).end(),
                (_, false) => places.row(&place, out.rows()).end(),
            }
        }
        progress.found_any |= !checked.missing.is_empty();
        progress.position = Some(position.after(checked.text));
    }

    fn suggestions<'s>(
        &self,
        word: &[u8],
        known: &'s mut HashMap<Vec<u8>, Vec<&'a str>>,
    ) -> &'s [&'a str] {
        if known.len() >= MOST_REMEMBERED || word.len() > 4096 {
            known.clear();
        }
        known.entry(word.to_vec()).or_insert_with(|| {
            self.dictionary
                .suggest(&String::from_utf8_lossy(word))
                .iter()
                .map(|term| term.text())
                .collect()
        })
    }
}

impl<'a> Job for Missing<'a> {
    type Worker = (SpellCheck<'a>, Progress<'a>);

    fn worker(&self) -> Self::Worker {
        (SpellCheck::new(self.dictionary), Progress::default())
    }

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::Pieces(SpellCheck::new(self.dictionary).pieces(reader))
    }

    fn process(
        &self,
        (check, progress): &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_>,
    ) {
        let Part::Piece(piece, position) = part else { return };
        progress.position.get_or_insert(*position);
        self.print(&check.push(piece), progress, input, out);
    }

    fn end_document(&self, workers: &mut [Self::Worker], input: &Input, out: &mut Out<'_>) {
        for (check, progress) in workers {
            self.print(&check.finish(), progress, input, out);
            progress.position = None;
        }
    }

    fn needs_positions(&self) -> bool {
        true
    }

    fn is_sequential(&self, _: &Input) -> bool {
        true
    }
}
