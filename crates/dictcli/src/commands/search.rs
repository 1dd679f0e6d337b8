use anyhow::Result;
use dictcore::internal::{Catalog, Padded, catalog};
use dictcore::{Hit, Hits, Searcher};

use crate::Status;
use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::input::{Cursor, Input, Position, Records, count_chars};
use crate::output::ordered::Out;
use crate::output::{OutputArgs, Place, PlacePrinter, Places, messages};
use crate::run::{Cutting, Job, Part, Reader, Runner, Tally, for_each_record};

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
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Report {
    Hits,
    Counts,
    Paths,
    Nothing,
}

struct Search<'a> {
    catalog: Catalog<'a>,
    searcher: Searcher<'a>,
    records: Option<Records>,
    report: Report,
    printer: PlacePrinter,
}

pub fn run(args: &Args) -> Result<Status> {
    let runner = Runner::new(&args.dict, &args.inputs, None)?;
    let dictionary = &args.dict.load()?;
    let printer = PlacePrinter { style: args.output.style(), with_path: args.inputs.are_several() };
    let (report, keys) = match args {
        Args { quiet: true, .. } => (Report::Nothing, vec![]),
        Args { files_with_matches: true, .. } => (Report::Paths, vec!["path"]),
        Args { count: true, .. } => (Report::Counts, vec!["path", "hits"]),
        _ => (Report::Hits, [&PlacePrinter::KEYS[..], &["id", "term", "labels"]].concat()),
    };
    if report != Report::Nothing {
        printer.style.print_header(&keys);
    }
    let searcher = dictionary.searcher().overlapping(args.overlapping);
    let tallies = runner.run(&Search {
        catalog: catalog(dictionary),
        searcher,
        records: args.records.records(&args.dict),
        report,
        printer,
    });
    Ok(Tally::status(&tallies))
}

impl Search<'_> {
    /// Counts `hits`, and prints them if that is wanted.
    #[inline(always)]
    fn take<'t>(
        &self,
        places: &Places,
        mut hits: Hits<'_>,
        mut place: impl FnMut(Hit) -> Place<'t>,
        out: &mut Out<'_>,
    ) -> u64 {
        match self.report {
            Report::Counts => hits.count() as u64,
            Report::Paths | Report::Nothing => hits.next().is_some().into(),
            Report::Hits => hits.fold(0, |count, hit| {
                places.hit(&place(hit), &self.catalog, hit.id(), out.rows());
                count + 1
            }),
        }
    }
}

impl Job for Search<'_> {
    type Worker = Tally;

    fn worker(&self) -> Tally {
        Tally::default()
    }

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::new(self.records.as_ref(), self.searcher, reader)
    }

    fn process(&self, tally: &mut Tally, input: &Input, part: &Part<'_>, out: &mut Out<'_>) {
        let places = &self.printer.places_in(input);
        match part {
            Part::Piece(piece, start) => {
                let text = piece.text();
                let mut cursor = Cursor::new(text, *start);
                let place = |hit| {
                    let (found, position) = (piece.in_stream(hit), cursor.move_to(hit.start()));
                    let text = if hit.end() <= text.len() {
                        Padded::within(text, hit.range())
                    } else {
                        found.text().into()
                    };
                    Place { start: found.start(), position, text }
                };
                tally.add(self.take(places, piece.hits(), place, out));
            }
            Part::Batch(batch) => for_each_record(input, batch, out, |record, values, out| {
                for value in values.unwrap_or_default() {
                    // A value's own line ends are not the file's, so columns run on through them.
                    let (mut position, mut at) = (Position::line_start(record.line), 0);
                    let place = |hit: Hit| {
                        position.column += count_chars(
                            &value[std::mem::replace(&mut at, hit.start())..hit.start()],
                        );
                        Place {
                            start: hit.start() as u64,
                            position,
                            text: Padded::within(value, hit.range()),
                        }
                    };
                    tally.add(self.take(places, self.searcher.find_iter(value), place, out));
                }
            }),
        }
        if self.report == Report::Nothing && tally.in_document() > 0 {
            if messages::had_errors() { Status::Error } else { Status::Success }.exit();
        }
    }

    fn end_document(&self, tallies: &mut [Tally], input: &Input, out: &mut Out<'_>) {
        match (self.report, Tally::end_document(tallies)) {
            (Report::Counts, hits) => self.printer.count(input, "hits", hits, out.rows()),
            (Report::Paths, 1..) => self.printer.path(input, out.rows()),
            _ => {}
        }
    }

    fn needs_positions(&self) -> bool {
        self.report == Report::Hits
    }

    fn is_sequential(&self, input: &Input) -> bool {
        // A second thread could be left waiting on a pipe after the first has seen enough.
        self.report == Report::Paths && input.size.is_none()
    }

    fn has_seen_enough(&self, tally: &Tally) -> bool {
        self.report == Report::Paths && tally.in_document() > 0
    }
}
