use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use dictcore::{Dictionary, Replacer, Template, TemplateError};
use dictrun::internal::is_within;
use dictrun::{Files, Replacement, Run, TokenMap, is_standard_input, is_standard_output};

use crate::advice;
use crate::args::{
    DictArgs, FileArgs, FuzzyArgs, InputArgs, PatternArgs, RecordArgs, warn_if_text,
};
use crate::output::stdout::{self, Stdout};
use crate::output::{Format, OutputArgs, PlacePrinter, messages, shown};
use crate::reporter::{Closing, watch, watch_writing};
use crate::status::Status;

/// A device such as `/dev/urandom` would never end.
const LONGEST_KEY: usize = 1 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// Replace each union of overlapping hits by TEXT, which may be empty
    #[arg(long, value_name = "TEXT", group = "form", allow_hyphen_values = true)]
    with: Option<String>,
    /// The same, with {text}, {term}, {label}, {id} and {token} filled in; {{ and }} are braces
    #[arg(long, value_name = "TEXT", group = "form", allow_hyphen_values = true)]
    template: Option<String>,
    /// Replace each character of every hit by *, but keep line breaks
    #[arg(long, group = "form")]
    mask: bool,
    /// A file whose bytes are the secret behind {token}
    #[arg(long, value_name = "FILE", requires = "template", conflicts_with_all = ["with", "mask"])]
    key_file: Option<PathBuf>,
    /// Write to FILE what each token stands for, as a list that puts them back; keep it as secret as the input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["with", "mask", "check", "diff"])]
    token_map: Option<PathBuf>,
    /// Give each replacement the case of its hit: lower, Capitalised or UPPER
    #[arg(long, conflicts_with = "mask")]
    keep_case: bool,
    /// Redact only the list's own hits, and not looser spellings such as ann.lee or AnnLee
    #[arg(long)]
    exact: bool,
    /// Leave the names of files, folders and members alone, even if they have a hit
    #[arg(long)]
    keep_names: bool,
    /// Keep the pictures inside documents, which a redaction otherwise makes blank or leaves out
    #[arg(long)]
    keep_pictures: bool,
    /// Write nothing, and print each place that would change; the status is 1 if there is one
    #[arg(long, conflicts_with_all = ["output_dir", "in_place", "diff"])]
    check: bool,
    /// Write nothing, and print what --in-place would do as a unified diff; the status is 1 if there is any
    #[arg(long, conflicts_with_all = ["output_dir", "in_place"])]
    diff: bool,
    /// With --check, print the path even for one input
    #[arg(short = 'H', long, requires = "check")]
    with_filename: bool,
    #[command(flatten)]
    fuzzy: FuzzyArgs,
    #[command(flatten)]
    patterns: PatternArgs,
    #[command(flatten)]
    dict: DictArgs,
    #[command(flatten)]
    inputs: InputArgs,
    #[command(flatten)]
    records: RecordArgs,
    #[command(flatten)]
    files: FileArgs,
    /// Change the files themselves; one without a hit, or with an unreadable part, is left as it is
    #[arg(long, conflicts_with_all = ["output_dir", "skip_existing"])]
    in_place: bool,
    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: &Args) -> Result<Status> {
    let is_dry = args.check || args.diff;
    let files = args.files.files().or((args.in_place || is_dry).then(Files::in_place));
    let files = files.map(|files| {
        files.sparing(args.dict.files().iter().chain(&args.key_file).chain(&args.token_map))
    });
    ensure!(
        files.is_some() || !args.inputs.are_several(),
        "several inputs, or a folder, need --output-dir DIR or --in-place; --check and --diff show what would change"
    );
    ensure!(
        args.check || args.output.style().format == Format::Text,
        "--format is for the rows of --check"
    );
    let template = args
        .template
        .as_deref()
        .map(|text| template(text, args.key_file.as_deref()))
        .transpose()?;
    let patterns = &args.patterns.load_for(&args.dict, &args.inputs.paths)?;
    let dictionary = args.dict.load_to_clean(&args.inputs.paths)?;
    warn_if_text(&args.dict, &dictionary, patterns);
    let replacer = replacer(args, &dictionary, template.as_ref())?.keeping_case(args.keep_case);
    let replacer = args.fuzzy.replacer(replacer)?;
    let replacement = if args.exact { replacer.into() } else { Replacement::with_twin(replacer)? };
    let replacement = replacement.with_patterns(patterns)?;
    let token_map =
        args.token_map.as_deref().map(|path| token_map(args, path, &replacement)).transpose()?;
    let replacement = match &token_map {
        Some(map) => replacement.noting(map)?,
        None => replacement,
    };
    let closing = Closing { has_records: args.records.are_given(), is_in_place: args.in_place };
    let closing = files.as_ref().map(|_| closing);
    let run = args
        .inputs
        .run(&args.records, &args.dict)
        .files(files)
        .keeping_names(args.keep_names)
        .keeping_pictures(args.keep_pictures);
    if is_dry {
        stdout::prints_only_faults();
        let would_change = watch(&args.inputs.paths, || match args.check {
            true => run.check(replacement, printer(args, &run, &dictionary), Stdout),
            false => run.diff(replacement, Stdout),
        })?;
        return Ok(Status::found(would_change == Status::NothingFound));
    }
    watch_writing(&args.inputs.paths, closing, || run.replace(replacement, Stdout))?;
    token_map.map(TokenMap::finish).transpose().map_err(cannot_write)?;
    // To sed and perl, `-i` means in place.
    if let (None, [path]) = (closing, &args.inputs.paths[..])
        && args.dict.has_ignore_case_flag()
        && path.is_file()
        && io::stdout().is_terminal()
    {
        messages::note(format_args!(
            "-i means --ignore-case, so {} is as it was; --in-place changes it",
            shown(path)
        ));
    }
    Ok(Status::Success)
}

fn cannot_write(error: dictrun::Error) -> anyhow::Error {
    anyhow!(advice::on_document(&error))
}

fn token_map(args: &Args, path: &Path, replacement: &Replacement<'_>) -> Result<TokenMap> {
    ensure!(
        replacement.can_be_undone(),
        "--token-map needs replacements that differ and hide their hits; give --template '[{{token}}]' and --key-file"
    );
    ensure!(
        !is_standard_input(path) && !is_standard_output(path),
        "--token-map needs a file of its own, as standard output takes the redacted text"
    );
    ensure!(
        !args.files.output_dir.as_ref().is_some_and(|folder| is_within(path, folder)),
        "{}: the token map undoes the redaction, so it must not be inside --output-dir",
        shown(path)
    );
    TokenMap::open(path).map_err(cannot_write)
}

/// For the rows of `--check`, whose header it prints.
fn printer(args: &Args, run: &Run<'_>, dictionary: &Dictionary) -> PlacePrinter {
    let style = args.output.style();
    let printer = PlacePrinter::new(style, args.inputs.unnamed(args.with_filename), dictionary)
        .with_record_keys(args.records.keys(run, style.format));
    style.print_header(&[printer.keys(), vec!["id", "term", "labels"]].concat());
    printer
}

fn replacer<'a>(
    args: &'a Args,
    dictionary: &'a Dictionary,
    template: Option<&'a Template>,
) -> Result<Replacer<'a>> {
    let (replacer, advice) = match (&args.with, template) {
        (Some(text), _) => return Ok(Replacer::with_text(dictionary, text)),
        (_, Some(template)) => (Replacer::with_template(dictionary, template), "leave {label} out"),
        _ if args.mask => return Ok(Replacer::masking(dictionary)),
        _ => (Replacer::with_labels(dictionary), "use --with TEXT or --mask"),
    };
    replacer
        .map_err(|error| anyhow!("{}: {error}; give it one, or {advice}", shown(args.dict.name())))
}

fn template(text: &str, key_file: Option<&Path>) -> Result<Template> {
    let template = match key_file {
        Some(path) => {
            Template::with_key(text, &secret(path).with_context(|| shown(path).into_owned())?)
        }
        None => Template::new(text),
    };
    let template = template.map_err(|error| match (&error, key_file) {
        (TemplateError::EmptyKey, Some(path)) => anyhow!("{}: {error}", shown(path)),
        (TemplateError::NoKey, _) => anyhow!(
            "--template: {error}; make one with `head -c 32 /dev/urandom > key`, and give --key-file key"
        ),
        _ => anyhow!("--template: {error}"),
    })?;
    if key_file.is_some() && !template.has_token() {
        messages::warning("--key-file is not used, as the template has no {token}");
    }
    Ok(template)
}

fn secret(path: &Path) -> Result<Vec<u8>> {
    let mut secret = Vec::new();
    File::open(path)?.take(LONGEST_KEY as u64 + 1).read_to_end(&mut secret)?;
    ensure!(secret.len() <= LONGEST_KEY, "a key is at most 1 MiB; 32 random bytes are enough");
    Ok(secret)
}
