use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use dictcore::Replacer;

use crate::args::{DictArgs, InputArgs, RecordArgs, TextArgs};
use crate::output::stdout::Stdout;
use crate::reporter::{Reporter, watch};
use crate::status::Status;

#[derive(clap::Args)]
pub struct Args {
    /// Replace each union of overlapping hits by TEXT, which may be empty
    #[arg(long, value_name = "TEXT", conflicts_with = "mask", allow_hyphen_values = true)]
    with: Option<String>,
    /// Replace each character of every hit by *, but keep line breaks
    #[arg(long)]
    mask: bool,
    #[command(flatten)]
    text: TextArgs,
    #[command(flatten)]
    dict: DictArgs,
    /// A file, plain or compressed; none, or -, is standard input
    #[arg(help_heading = None)]
    path: Option<PathBuf>,
    #[command(flatten)]
    records: RecordArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let inputs = InputArgs::single(args.path.clone(), args.text);
    ensure!(
        !inputs.are_several(),
        "{}: replace takes one file, not a folder",
        inputs.paths[0].display()
    );
    let dictionary = &args.dict.load_for(&inputs.paths)?;
    let replacer = match &args.with {
        Some(text) => Replacer::with_text(dictionary, text),
        None if args.mask => Replacer::masking(dictionary),
        None => Replacer::with_labels(dictionary).map_err(|error| {
            anyhow!(
                "{}: {error}; give it one, or use --with TEXT or --mask",
                args.dict.dict.display()
            )
        })?,
    };
    let reporter = Reporter::default();
    let run = inputs.run(&args.records, &args.dict, &reporter);
    watch(&inputs.paths, || run.replace(replacer, Stdout)).map(|_| Status::Success)
}
