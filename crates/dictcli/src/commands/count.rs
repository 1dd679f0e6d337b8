use anyhow::{Result, ensure};
use dictcore::Counts;

use crate::args::{DictArgs, FuzzyArgs, InputArgs, RecordArgs};
use crate::output::{OutputArgs, Printer, Style, counted, messages};
use crate::reporter::{Reporter, watch_for};
use crate::status::Status;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum By {
    Term,
    Label,
}

#[derive(clap::Args)]
pub struct Args {
    /// What to count
    #[arg(long, value_enum, default_value = "term")]
    by: By,
    /// Also print what was never hit
    #[arg(long)]
    zero: bool,
    /// Count every hit, not just the leftmost and longest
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
    let dictionary = &args.dict.load_for(&args.inputs.paths)?;
    if args.by == By::Label {
        let unlabelled = dictionary.terms().filter(|term| term.labels().len() == 0).count();
        let name = args.dict.dict.display();
        ensure!(
            unlabelled < dictionary.len() || dictionary.is_empty(),
            "{name} has no labels to count by; put a tab and a label after each term"
        );
        if unlabelled > 0 {
            messages::warning(format_args!(
                "{name}: no row counts the {} without a label",
                counted(unlabelled as u64, "term")
            ));
        }
    }
    let (key, by): (_, fn(_) -> _) = match args.by {
        By::Term => ("term", Counts::by_term),
        By::Label => ("label", Counts::by_label),
    };
    let (searcher, reporter) =
        (args.fuzzy.searcher(dictionary)?.overlapping(args.overlapping), Reporter::default());
    let run = args.inputs.run(&args.records, &args.dict, &reporter);
    let (counts, status) = watch_for(&args.inputs.paths, || run.count(searcher, by))?;
    let mut print = printer(key, args.output.style());
    counts.for_each_row(args.zero, |row| print(row.name(), row.hits(), row.documents()));
    Ok(status)
}

/// Prints the header, and gives what prints a row: a name, its hits and its documents.
pub fn printer(key: &str, style: Style) -> impl FnMut(&str, u64, u64) {
    style.print_header(&["hits", "documents", key]);
    let mut printer = Printer::default();
    move |name, hits, documents| {
        let row = style.row(printer.buffer()).number("hits", hits);
        row.number("documents", documents).text(key, name).end();
    }
}
