use anyhow::{Result, ensure};
use dictcore::{Counts, Dictionary, Searcher};

use crate::Status;
use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::input::{Input, Records};
use crate::output::ordered::Out;
use crate::output::{OutputArgs, Printer, Style, counted, messages};
use crate::run::{Cutting, Job, Part, Reader, Runner, for_each_record};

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
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
}

struct Count<'a> {
    dictionary: &'a Dictionary,
    searcher: Searcher<'a>,
    records: Option<Records>,
    by: By,
}

pub fn run(args: &Args) -> Result<Status> {
    let runner = Runner::new(&args.dict, &args.inputs, None)?;
    let dictionary = &args.dict.load()?;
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
    let searcher = dictionary.searcher().overlapping(args.overlapping);
    let count =
        Count { dictionary, searcher, records: args.records.records(&args.dict), by: args.by };
    let mut workers = runner.run(&count).into_iter();
    let mut counts = workers.next().unwrap_or_else(|| count.worker());
    workers.for_each(|mut other| counts.merge(&mut other));
    let status = Status::found(counts.total_hits() > 0);
    let (key, style) = (if args.by == By::Label { "label" } else { "term" }, args.output.style());
    let rows: &mut dyn Iterator<Item = _> =
        if args.zero { &mut counts.into_all_rows() } else { &mut counts.into_rows() };
    print(rows.map(|row| (row.name(), row.hits(), row.documents())), key, style);
    Ok(status)
}

/// Each row is a name, its hits and its documents.
pub fn print<'a>(rows: impl Iterator<Item = (&'a str, u64, u64)>, key: &str, style: Style) {
    style.print_header(&["hits", "documents", key]);
    let mut printer = Printer::default();
    for (name, hits, documents) in rows {
        let row = style.row(printer.buffer()).number("hits", hits);
        row.number("documents", documents).text(key, name).end();
    }
}

impl<'a> Job for Count<'a> {
    type Worker = Counts<'a>;

    fn worker(&self) -> Counts<'a> {
        match self.by {
            By::Term => Counts::by_term(self.dictionary),
            By::Label => Counts::by_label(self.dictionary),
        }
    }

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::new(self.records.as_ref(), self.searcher, reader)
    }

    fn process(&self, counts: &mut Counts<'a>, input: &Input, part: &Part<'_>, out: &mut Out<'_>) {
        match part {
            Part::Piece(piece, _) => counts.extend(piece.hits()),
            Part::Batch(batch) => for_each_record(input, batch, out, |_, values, _| {
                values
                    .unwrap_or_default()
                    .iter()
                    .for_each(|value| counts.extend(self.searcher.find_iter(value)));
                counts.end_document();
            }),
        }
    }

    fn end_document(&self, workers: &mut [Counts<'a>], _: &Input, _: &mut Out<'_>) {
        if let Some((first, others)) = workers.split_first_mut() {
            others.iter_mut().for_each(|other| first.merge(other));
            first.end_document();
        }
    }
}
