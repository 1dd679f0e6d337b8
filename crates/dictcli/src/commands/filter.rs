use std::path::PathBuf;

use anyhow::{Result, ensure};
use dictrun::{Filter, is_same_file, is_standard_input};

use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::output::stdout::Stdout;
use crate::output::{Format, PlacePrinter, Style, Totals};
use crate::reporter::{Reporter, watch};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Keep the records without a hit instead
    #[arg(short = 'v', long)]
    invert_match: bool,
    /// Print only the number of records kept from each input
    #[arg(short, long)]
    count: bool,
    /// Put its line number before each record kept
    #[arg(short = 'n', long)]
    line_number: bool,
    /// Count a hit only if it is the whole line, field or cell
    #[arg(short = 'x', long, alias = "line-regexp")]
    whole: bool,
    /// How many hits a record needs
    #[arg(long, value_name = "N", default_value = "1", value_parser = clap::value_parser!(u32).range(1..))]
    min_hits: u32,
    /// Write the other records to FILE, and any that cannot be read
    #[arg(long, value_name = "FILE")]
    rejected: Option<PathBuf>,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let dictionary = args.dict.load_for(&args.inputs.paths)?;
    if let Some(path) = &args.rejected {
        ensure!(
            !is_standard_input(path),
            "--rejected needs a file, as standard output takes the records that are kept"
        );
        ensure!(
            !args.dict.files().iter().any(|file| is_same_file(path, file)),
            "{}: --rejected is also the dictionary; write to a file of its own",
            path.display()
        );
    }
    let filter = Filter::default()
        .inverted(args.invert_match)
        .whole(args.whole)
        .min_hits(args.min_hits as usize)
        .numbered(args.line_number)
        .counting(args.count)
        .rejected(args.rejected.clone());
    let totals = if args.count { Totals::Count("records") } else { Totals::Nothing };
    let printer =
        PlacePrinter::new(Style::plain(Format::Text), args.inputs.are_several(), &dictionary);
    let reporter = Reporter { rejected: args.rejected.as_deref() };
    let run = args.inputs.run(&args.records, &args.dict, &reporter);
    watch(&args.inputs.paths, || {
        run.filter(dictionary.searcher(), &filter, printer.with_totals(totals), Stdout)
    })
}
