use anyhow::Result;

use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::output::stdout::Stdout;
use crate::output::{OutputArgs, PlacePrinter};
use crate::reporter::{Reporter, watch};
use crate::status::Status;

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
    #[command(flatten)]
    records: RecordArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let (dictionary, style) = (args.dict.load_for(&args.inputs.paths)?, args.output.style());
    let mut keys = PlacePrinter::keys(&args.records.keys());
    keys.extend(args.suggest.then_some("suggestions"));
    style.print_header(&keys);
    let printer = PlacePrinter::new(style, args.inputs.are_several(), &dictionary)
        .with_suggestions(args.suggest);
    let reporter = Reporter::default();
    let run = args.inputs.run(&args.records, &args.dict, &reporter);
    watch(&args.inputs.paths, || run.missing(&dictionary, args.suggest, printer, Stdout))
}
