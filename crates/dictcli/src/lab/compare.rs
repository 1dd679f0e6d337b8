use std::fs::File;
use std::io::IsTerminal;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use dictcore::{Boundary, Dictionary, Fold};
use dictio::Decoded;
use dictio::Encoding;
use dictrun::is_standard_input;

use super::automata::BASELINES;
use super::automata::contest::{Contest, Outcome};
use crate::advice;
use crate::args::{DictArgs, Threads};
use crate::lab::table::{self, duration};
use crate::lab::timing::timed;
use crate::output::{Format, OutputArgs, Printer, Style, counted, grouped, messages};
use crate::status::Status;

#[derive(clap::Args)]
#[command(mut_arg("dict", |arg| arg.value_name("LIST").index(1)))]
#[command(mut_arg("threads", |arg| arg.help("Also show each engine's speed-up on N threads")))]
pub struct Args {
    /// Do not build a dense table larger than this, such as 500M or 8G
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = size)]
    max_memory: usize,
    /// Find every hit, not just the leftmost and longest
    #[arg(long)]
    overlapping: bool,
    /// The text's encoding, as a WHATWG label [default: UTF-8, or UTF-16 with a BOM]
    #[arg(long, value_name = "LABEL")]
    text_encoding: Option<Encoding>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    dict: DictArgs,
    /// The document to search. It is held in memory
    #[arg(help_heading = None, index = 2)]
    text: PathBuf,
}

/// K, M, G and T count in 1024s, with or without `iB`; kB, MB, GB and TB in thousands.
fn size(text: &str) -> Result<usize, &'static str> {
    const EXPECTED: &str = "expected a size, such as 100000, 500M or 2GiB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number: f64 = number.trim().parse().ok().filter(|&number| number >= 0.0).ok_or(EXPECTED)?;
    let factor = match unit.to_ascii_uppercase().as_bytes() {
        b"" | b"B" => 1.0,
        [prefix, rest @ ..] if matches!(rest, b"" | b"IB" | b"B") => {
            let power =
                b"KMGT".iter().position(|known| known == prefix).ok_or(EXPECTED)? as i32 + 1;
            if rest == b"B" { 1000_f64 } else { 1024_f64 }.powi(power)
        }
        _ => return Err(EXPECTED),
    };
    Ok((number * factor) as usize)
}

struct Contender {
    engine: &'static str,
    bytes: usize,
    build_seconds: Option<f64>,
    open_seconds: Option<f64>,
    /// `None` if it was not built, and `bytes` is computed.
    outcome: Option<Outcome>,
}

pub fn run(args: &Args) -> Result<Status> {
    ensure!(
        !(args.dict.reads_standard_input() && is_standard_input(&args.text)),
        "the list and the text cannot both come from standard input"
    );
    let loaded = args.dict.load()?;
    let beyond = beyond_the_baselines(&loaded);
    ensure!(
        beyond.is_empty(),
        "compare cannot follow {}, since its automata find each term's compared form and nothing else",
        beyond.join(" or ")
    );
    let (dictionary, build_seconds) = rebuild(&loaded)?;
    let text = read_whole(&args.text, args.text_encoding)?;
    let threads = if args.threads.given() { args.threads.get() } else { 1 };
    let contest = Contest::new(&dictionary, &text, args.overlapping, threads);
    let states = dictionary.info().nodes;

    let mut contenders = vec![Contender {
        engine: "ptn",
        bytes: dictionary.ptn_bytes().len() + dictionary.lens_bytes().len(),
        build_seconds: Some(build_seconds),
        open_seconds: open_seconds(&dictionary)
            .map_err(|error| messages::warning(format_args!("opening was not timed: {error:#}")))
            .ok(),
        outcome: Some(contest.run_index()),
    }];
    for baseline in BASELINES {
        let mut contender = Contender {
            engine: baseline.name,
            bytes: 0,
            build_seconds: None,
            open_seconds: None,
            outcome: None,
        };
        match baseline.table_bytes.map(|table_bytes| table_bytes(&contest.keys, states)) {
            Some(bytes) if bytes > args.max_memory => contender.bytes = bytes,
            _ => {
                let (engine, seconds) = timed(|| (baseline.build)(&contest.keys));
                let engine = engine.with_context(|| {
                    format!("cannot build {}; lower --max-memory to leave it out", baseline.name)
                })?;
                (contender.bytes, contender.build_seconds) = (engine.bytes(), Some(seconds));
                contender.outcome = Some(contest.run(baseline.name, &*engine)?);
            }
        }
        contenders.push(contender);
    }

    let style = args.output.style();
    let mut printer = Printer::default();
    if style.format == Format::Text {
        let kernel = dictionary.info().kernel;
        printer.line(format!(
            "{} on {}, with the {kernel} kernel\n",
            counted(dictionary.len() as u64, "term"),
            counted(text.len() as u64, "byte")
        ));
        print_table(&contenders, states, text.len(), threads, &mut printer);
    } else {
        print_rows(&contenders, states, threads, style, &mut printer);
    }
    Ok(Status::Success)
}

/// The settings under which a hit is more than a compared form between two boundaries.
fn beyond_the_baselines(dictionary: &Dictionary) -> Vec<&'static str> {
    let settings = dictionary.settings();
    let mut flags = vec![
        (settings.is_smart_case(), "--smart-case"),
        (dictionary.traits().has(dictcore::Trait::Capitals), "terms that need their capitals"),
        (settings.has_fold(Fold::Punctuation), "--fold punctuation"),
        (settings.language().is_some(), "--language"),
        (settings.has_plurals(), "--plurals"),
        (settings.has_wildcards(), "--wildcards"),
        (settings.boundary() == Boundary::Domain, "--boundary domain"),
        (dictionary.exceptions().next().is_some(), "--except"),
    ];
    flags.retain(|flag| flag.0);
    if flags.is_empty() && dictionary.info().keys > dictionary.len() {
        return vec!["--fold accents on terms with ä, ö or ü"];
    }
    flags.into_iter().map(|flag| flag.1).collect()
}

/// The whole of one document, decoded.
fn read_whole(path: &Path, encoding: Option<Encoding>) -> Result<Vec<u8>> {
    let read = || {
        let source: Box<dyn Read> = if is_standard_input(path) {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut text = Vec::new();
        Decoded::new(source, encoding)?.read_to_end(&mut text)?;
        Ok(text)
    };
    read().map_err(|error: dictio::Error| {
        anyhow!("{}: {}", path.display(), advice::with(&error, advice::for_document(error.kind())))
    })
}

/// Times building from terms in memory, as the baselines are.
fn rebuild(loaded: &Dictionary) -> Result<(Dictionary, f64)> {
    let mut builder = dictc::Builder::new(loaded.settings().clone());
    let terms: Vec<_> = loaded.terms().map(|term| (term, term.text())).collect();
    let (dictionary, seconds) = timed(|| {
        for &(term, text) in &terms {
            builder.add(text)?;
            term.labels().try_for_each(|label| builder.add_labelled(text, label))?;
        }
        builder.build()
    });
    Ok((dictionary?, seconds))
}

fn open_seconds(dictionary: &Dictionary) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let name = folder.path().join("index");
    dictc::save(dictionary, &name)?;
    let (opened, seconds) = timed(|| Dictionary::open(&name));
    Ok(opened.map(|_| seconds)?)
}

fn print_rows(
    contenders: &[Contender],
    states: usize,
    threads: usize,
    style: Style,
    printer: &mut Printer,
) {
    let keys = [
        "engine",
        "bytes",
        "states",
        "build_seconds",
        "search_seconds",
        "hits",
        "built",
        "open_seconds",
        "threads",
        "threaded_seconds",
    ];
    style.print_header(&keys);
    for Contender { engine, bytes, build_seconds, open_seconds, outcome } in contenders {
        (style.row(printer.buffer()))
            .text(keys[0], engine)
            .number(keys[1], *bytes as u64)
            .number(keys[2], states as u64)
            .value(keys[3], *build_seconds)
            .value(keys[4], outcome.as_ref().map(|outcome| outcome.seconds))
            .value(keys[5], outcome.as_ref().map(|outcome| outcome.hits))
            .value(keys[6], Some(outcome.is_some()))
            .value(keys[7], *open_seconds)
            .number(keys[8], threads as u64)
            .value(keys[9], outcome.as_ref().and_then(|outcome| outcome.threaded_seconds))
            .end();
    }
}

fn print_table(
    contenders: &[Contender],
    states: usize,
    text_len: usize,
    threads: usize,
    printer: &mut Printer,
) {
    let our_bytes = contenders[0].bytes as f64;
    let our_seconds = contenders[0].outcome.as_ref().map_or(0.0, |ours| ours.seconds);
    let speed = |outcome: &Outcome| text_len as f64 / 1e6 / outcome.seconds.max(1e-9);
    let mut rows = vec![
        ["engine", "bytes", "× ours", "states", "build", "open", "MB/s", "× our time", "hits"]
            .map(String::from)
            .to_vec(),
    ];
    rows[0].extend((threads > 1).then(|| format!("on {threads} threads")));
    for contender in contenders {
        let measured =
            |show: &dyn Fn(&Outcome) -> String| contender.outcome.as_ref().map_or("-".into(), show);
        let mut row = vec![
            contender.engine.into(),
            format!(
                "{}{}",
                if contender.outcome.is_none() { "*" } else { "" },
                grouped(contender.bytes as u64)
            ),
            format!("{:.1}", contender.bytes as f64 / our_bytes),
            grouped(states as u64),
            contender.build_seconds.map_or("-".into(), duration),
            contender.open_seconds.map_or("-".into(), duration),
            measured(&|outcome| grouped(speed(outcome).round() as u64)),
            measured(&|outcome| format!("{:.1}", outcome.seconds / our_seconds.max(1e-9))),
            measured(&|outcome| grouped(outcome.hits as u64)),
        ];
        let speed_up = |outcome: &Outcome| {
            format!("{:.2}×", outcome.seconds / outcome.threaded_seconds.unwrap_or(f64::NAN))
        };
        row.extend((threads > 1).then(|| measured(&speed_up)));
        rows.push(row);
    }
    table::print(&rows, printer);
    printer.line(format!(
        "\nStates are the trie's nodes: {} and the root.",
        grouped(states as u64 - 1)
    ));
    if contenders.iter().any(|contender| contender.outcome.is_none()) {
        printer.line("* Not built, as it would pass --max-memory: the size is computed.");
    }
    if std::io::stdout().is_terminal() {
        let sizes = contenders.iter().map(|contender| {
            (contender.engine, contender.bytes as f64, grouped(contender.bytes as u64))
        });
        table::bars("Bytes (less is better)", &sizes.collect::<Vec<_>>(), printer);
        let speeds = contenders
            .iter()
            .filter_map(|contender| Some((contender.engine, speed(contender.outcome.as_ref()?))));
        let speeds: Vec<_> =
            speeds.map(|(engine, speed)| (engine, speed, grouped(speed.round() as u64))).collect();
        table::bars("MB/s (more is better)", &speeds, printer);
    }
}
