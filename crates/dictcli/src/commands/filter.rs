use std::fs::File;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dictcore::{Hit, Searcher};

use crate::Status;
use crate::args::{DictArgs, InputArgs, RecordArgs};
use crate::input::{
    Batch, Content, Field, Input, Outputs, Records, is_same_file, is_standard_input, line_end,
};
use crate::marks::Marks;
use crate::output::ordered::Out;
use crate::output::{Format, PlacePrinter, Style};
use crate::run::{Cutting, Job, Part, Reader, Runner, Tally, for_each_record};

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

struct Filter<'a> {
    args: &'a Args,
    searcher: Searcher<'a>,
    records: Records,
    printer: PlacePrinter,
}

pub fn run(args: &Args) -> Result<Status> {
    // Everything that can be refused is, before `--rejected` is emptied.
    Runner::new(&args.dict, &args.inputs, None)?;
    let dictionary = args.dict.load()?;
    let is_missing = |path: &PathBuf| !is_standard_input(path) && !path.exists();
    let has_input = args.inputs.paths.is_empty() || !args.inputs.paths.iter().all(is_missing);
    let rejected = args.rejected.as_ref().filter(|_| has_input);
    let rejected = rejected.map(|path| create_rejected(path, args)).transpose()?;
    let records = args.records.records(&args.dict);
    let searcher = dictionary.searcher().within_lines(records.is_none());
    let printer =
        PlacePrinter { style: Style::plain(Format::Text), with_path: args.inputs.are_several() };
    let filter = Filter { args, searcher, records: records.unwrap_or(Records::Lines), printer };
    Ok(Tally::status(&Runner::new(&args.dict, &args.inputs, rejected)?.run(&filter)))
}

fn create_rejected(path: &Path, args: &Args) -> Result<(String, File)> {
    let name = path.display().to_string();
    ensure!(
        name != "-",
        "--rejected needs a file, as standard output takes the records that are kept"
    );
    let standard_input = args.inputs.paths.is_empty().then(|| PathBuf::from("-"));
    let resolved = |path: &Path| {
        let new_file = || {
            Some(
                std::path::absolute(path)
                    .ok()?
                    .parent()?
                    .canonicalize()
                    .ok()?
                    .join(path.file_name()?),
            )
        };
        path.canonicalize().ok().or_else(new_file)
    };
    let target = resolved(path).filter(|target| target.is_file() || !target.exists());
    for input in args.inputs.paths.iter().chain(&args.dict.files()).chain(&standard_input) {
        let holds_it = target
            .as_ref()
            .zip(resolved(input))
            .is_some_and(|(target, input)| target.starts_with(input));
        ensure!(
            !holds_it && !is_same_file(path, input),
            "{name}: --rejected is also an input; write to a file {}",
            if input.is_dir() {
                format!("outside {}", input.display())
            } else {
                "of its own".into()
            }
        );
    }
    ensure!(
        !Outputs::new(None).hold_path(path),
        "{name}: --rejected is also standard output; write to another file"
    );
    File::create(path).with_context(|| name.clone()).map(|file| (name, file))
}

impl Filter<'_> {
    fn keeps(&self, hits: usize) -> bool {
        (hits >= self.args.min_hits as usize) != self.args.invert_match
    }

    fn hits_in(&self, value: &[u8]) -> usize {
        let mut hits = self.searcher.find_iter(value);
        if self.args.whole {
            return hits.next().is_some_and(|hit| hit.range() == (0..value.len())).into();
        }
        hits.take(self.args.min_hits as usize).count()
    }

    /// `raw` is one record, or with no `-n`, any number in a row.
    fn emit(
        &self,
        input: &Input,
        batch: &Batch<'_>,
        raw: &[u8],
        line: u64,
        kept: bool,
        out: &mut Out<'_>,
    ) {
        if raw.is_empty() || if kept { self.args.count } else { self.args.rejected.is_none() } {
            return;
        }
        let stream = out.stream(kept);
        if kept && self.args.line_number {
            if self.printer.with_path {
                self.printer.style.path_prefix(input.path_bytes(), &mut stream.bytes);
            }
            self.printer.style.position(line, &mut stream.bytes);
        }
        stream.bytes.extend_from_slice(raw);
        stream.unterminated =
            batch.unterminated && raw.as_ptr_range().end == batch.bytes.as_ptr_range().end;
    }

    /// Lines are short, so the batch is searched whole and its hits are dealt out to them.
    fn filter_lines(&self, tally: &mut Tally, input: &Input, batch: &Batch<'_>, out: &mut Out<'_>) {
        let text = &batch.bytes[batch.bom..];
        let is_edge = |byte: Option<&u8>| matches!(byte, None | Some(b'\n' | b'\r'));
        let is_whole_line =
            |hit: &Hit| is_edge(text[..hit.start()].last()) && is_edge(text.get(hit.end()));
        let hits =
            self.searcher.find_iter(text).filter(|hit| !self.args.whole || is_whole_line(hit));
        let starts = Marks::new(text.len(), hits.map(Hit::start));
        let (mut start, mut line, mut kept_lines) = (0, batch.line, 0);
        let (mut run_start, mut run_line, mut run_kept) = (0, batch.line, true);
        while start < text.len() || line == batch.line {
            let rest = &text[start..];
            let (len, with_end) = line_end(rest).unwrap_or((rest.len(), rest.len()));
            let kept = self.keeps(starts.count(start..start + len));
            kept_lines += u64::from(kept);
            if kept != run_kept || self.args.line_number {
                // A BOM goes with the first line.
                let run_end = if start == 0 { 0 } else { batch.bom + start };
                self.emit(input, batch, &batch.bytes[run_start..run_end], run_line, run_kept, out);
                (run_start, run_line, run_kept) = (run_end, line, kept);
            }
            (start, line) = (start + with_end, line + 1);
        }
        self.emit(input, batch, &batch.bytes[run_start..], run_line, run_kept, out);
        tally.add(kept_lines);
    }
}

impl Job for Filter<'_> {
    type Worker = Tally;

    fn worker(&self) -> Tally {
        Tally::default()
    }

    fn cut(&self, reader: Reader) -> Cutting<'_> {
        Cutting::Records(&self.records, reader)
    }

    fn process(&self, tally: &mut Tally, input: &Input, part: &Part<'_>, out: &mut Out<'_>) {
        let Part::Batch(batch) = part else { return };
        match (&batch.content, batch.field) {
            (Content::Records, Field::Line) => self.filter_lines(tally, input, batch, out),
            (Content::Header, _) => {
                self.emit(input, batch, &batch.bytes, batch.line, true, out);
                self.emit(input, batch, &batch.bytes, batch.line, false, out);
            }
            _ => for_each_record(input, batch, out, |record, values, out| {
                let kept = values.is_some_and(|values| {
                    self.keeps(values.iter().map(|value| self.hits_in(value)).sum())
                });
                tally.add(kept.into());
                self.emit(input, batch, record.raw, record.line, kept, out);
            }),
        }
    }

    fn end_document(&self, tallies: &mut [Tally], input: &Input, out: &mut Out<'_>) {
        let kept = Tally::end_document(tallies);
        if self.args.count {
            self.printer.count(input, "records", kept, out.rows());
        }
    }

    fn passes_input_on(&self) -> bool {
        true
    }
}
