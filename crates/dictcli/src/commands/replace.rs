use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use dictcore::Replacer;

use crate::Status;
use crate::args::{DictArgs, InputArgs, TextArgs};
use crate::input::Input;
use crate::output::ordered::Out;
use crate::run::{Cutting, Job, Part, Reader, Runner};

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
}

pub fn run(args: Args) -> Result<Status> {
    let inputs = InputArgs::single(args.path, args.text);
    ensure!(
        !inputs.are_several(),
        "{}: replace takes one file, not a folder",
        inputs.paths[0].display()
    );
    let runner = Runner::new(&args.dict, &inputs, None)?;
    let dictionary = &args.dict.load()?;
    runner.run(&match &args.with {
        Some(text) => Replacer::with_text(dictionary, text),
        None if args.mask => Replacer::masking(dictionary),
        None => Replacer::with_labels(dictionary).map_err(|error| {
            anyhow!(
                "{}: {error}; give it one, or use --with TEXT or --mask",
                args.dict.dict.display()
            )
        })?,
    });
    Ok(Status::Success)
}

impl Job for Replacer<'_> {
    type Worker = ();

    fn worker(&self) {}

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::Pieces(self.pieces(reader))
    }

    fn process(&self, (): &mut (), _: &Input, part: &Part<'_>, out: &mut Out<'_>) {
        if let Part::Piece(piece, _) = part {
            self.replace_piece(piece, out).expect("writing to a buffer cannot fail");
        }
    }

    fn passes_input_on(&self) -> bool {
        true
    }
}
