use anyhow::Result;

use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::output::stdout::Stdout;
use crate::output::{OutputArgs, PlacePrinter};
use crate::reporter::watch;
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Add up to five of the nearest terms, within two edits
    #[arg(long)]
    suggest: bool,
    /// Print the path, even for one input
    #[arg(short = 'H', long)]
    with_filename: bool,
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
    let dictionary = args.dict.load_for(&args.inputs.paths)?;
    let style = args.output.style();
    let run = args.inputs.run(&args.records, &args.dict);
    let printer = PlacePrinter::new(style, args.inputs.unnamed(args.with_filename), &dictionary)
        .with_suggestions(args.suggest)
        .with_record_keys(args.records.keys(&run, style.format));
    let mut keys = printer.keys();
    keys.extend(args.suggest.then_some("suggestions"));
    style.print_header(&keys);
    watch(&args.inputs.paths, || run.missing(&dictionary, args.suggest, printer, Stdout))
}
