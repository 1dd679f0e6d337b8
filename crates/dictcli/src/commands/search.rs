use anyhow::Result;
use dictrun::Detail;

use crate::args::{DictArgs, FuzzyArgs, InputArgs, RecordArgs};
use crate::output::stdout::Stdout;
use crate::output::{OutputArgs, PlacePrinter, Totals};
use crate::reporter::{Reporter, watch};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Print only the number of hits in each input
    #[arg(short, long)]
    count: bool,
    /// Print only the paths that have a hit
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Print nothing, and stop at the first hit
    #[arg(short, long)]
    quiet: bool,
    /// Report every hit, not just the leftmost and longest
    #[arg(long)]
    overlapping: bool,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let (dictionary, style) = (args.dict.load_for(&args.inputs.paths)?, args.output.style());
    let searcher = args.fuzzy.searcher(&dictionary)?.overlapping(args.overlapping);
    let of_edits = Vec::from_iter(args.fuzzy.is_given().then_some("edits"));
    let (detail, totals, keys) = match args {
        Args { quiet: true, .. } => (Detail::Any, Totals::Nothing, vec![]),
        Args { files_with_matches: true, .. } => (Detail::AnyInEach, Totals::Path, vec!["path"]),
        Args { count: true, .. } => (Detail::Totals, Totals::Count("hits"), vec!["path", "hits"]),
        _ => (
            Detail::Each,
            Totals::Nothing,
            [PlacePrinter::keys(&args.records.keys()), vec!["id", "term", "labels"], of_edits]
                .concat(),
        ),
    };
    if !args.quiet {
        style.print_header(&keys);
    }
    let printer = PlacePrinter::new(style, args.inputs.are_several(), &dictionary)
        .with_totals(totals)
        .with_edits(args.fuzzy.is_given());
    let reporter = Reporter::default();
    let run = args.inputs.run(&args.records, &args.dict, &reporter);
    let status = watch(&args.inputs.paths, || run.search_into(searcher, detail, printer, Stdout))?;
    if args.quiet && status == Status::Success {
        // As in grep, a hit outweighs any input that could not be read.
        status.exit();
    }
    Ok(status)
}
