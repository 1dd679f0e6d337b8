use anyhow::Result;

use crate::args::DictArgs;
use crate::output::{Format, OutputArgs, Printer};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Print the terms that start with WORD
    #[arg(long, conflicts_with = "distance")]
    prefix: bool,
    /// Print the terms within K edits of WORD, nearest first
    #[arg(long, value_name = "K")]
    distance: Option<u8>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    /// The word or phrase to look up
    #[arg(help_heading = None)]
    word: String,
}

pub fn run(args: &Args) -> Result<Status> {
    let dictionary = args.dict.load()?;
    let style = args.output.style();
    style.print_header(&["id", "term", "labels", "distance"]);
    let mut printer = Printer::default();
    let mut found = false;
    let mut reader = dictionary.term_reader();
    let mut print = |term, distance: u8| {
        let text = reader.text(term);
        found = true;
        let row = style.row(printer.buffer());
        if style.format == Format::Text {
            return row.text("term", text).list("labels", term.labels()).end();
        }
        let row = row.number("id", term.id().into()).text("term", text);
        row.labels_of(term, dictionary.has_attributes()).number("distance", distance.into()).end();
    };
    match args.distance {
        Some(edits) => dictionary
            .near(&args.word, edits)
            .iter()
            .for_each(|near| print(near.term(), near.distance())),
        None if args.prefix => dictionary.starting_with(&args.word).for_each(|term| print(term, 0)),
        None => dictionary.get(&args.word).into_iter().for_each(|term| print(term, 0)),
    }
    Ok(Status::found(found))
}
