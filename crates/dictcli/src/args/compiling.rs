//! Compiles the lists that a command was given, with advice in flags and a progress bar.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dictc::{Argument, Builder, ListFormat, ListOptions, ListSummary, Value};
use dictcore::Dictionary;
use dictio::wording::shell_word;
use dictrun::internal::{self, FrontEnd, Lists, Role};
use dictrun::is_standard_input;

use super::list::ListArgs;
use super::settings::SettingsArgs;
use crate::output::{messages, progress, shown};
use crate::{advice, closed};

/// Compiles the lists and folders at `paths` and the `terms` of `-e` in memory, and reports their warnings.
pub fn compile(
    paths: &[PathBuf],
    terms: &[String],
    list: &ListArgs,
    settings: &SettingsArgs,
) -> Result<(Dictionary, Vec<ListSummary>)> {
    let piped = |paths: &[PathBuf]| paths.iter().filter(|path| is_standard_input(path)).count();
    ensure!(
        piped(paths) + piped(&settings.exceptions) + piped(&settings.common_words) <= 1,
        "only one list can come from standard input; name a file for the other"
    );
    ensure!(
        piped(paths) == 0 || !list.label_from_name,
        "standard input has no name for --label-from-name; name a file"
    );
    let mut builder = settings.builder()?;
    let given = add_terms(&mut builder, terms)?;
    let SettingsArgs { exceptions, common_words, .. } = settings;
    let (dictionary, summaries) =
        compile_with(builder, Lists { terms: paths, exceptions, common_words }, list)?;
    Ok((dictionary, given.into_iter().chain(summaries).collect()))
}

/// They are a list in JSON, where nothing in a term can be taken for its layout.
fn add_terms(builder: &mut Builder, terms: &[String]) -> Result<Option<ListSummary>> {
    if terms.is_empty() {
        return Ok(None);
    }
    let mut list = Vec::new();
    for term in terms {
        dictio::json::quote(term, &mut list);
        list.push(b'\n');
    }
    let summary =
        builder.add_list("-e", &list[..], &ListOptions::default().with_format(ListFormat::Json));
    let summary = summary.map_err(|error| {
        let advice = error.advice().map(|advice| advice.worded(Command::spell));
        anyhow::Error::msg(advice::with(error.without_rows(), advice.as_deref()))
    })?;
    summary.warnings().iter().for_each(|warning| messages::warning(warning.without_advice()));
    Ok(Some(summary))
}

pub(super) fn compile_with(
    builder: Builder,
    lists: Lists<'_>,
    list: &ListArgs,
) -> Result<(Dictionary, Vec<ListSummary>)> {
    let compiled = internal::compile(&Command, builder, lists, &list.options())?;
    progress::finish();
    Ok(compiled)
}

/// A list that is open: a file, or standard input.
pub struct ListFile<'a> {
    /// What messages call it.
    pub name: &'a Path,
    pub reader: Box<dyn Read + Send>,
}

impl<'a> ListFile<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        if is_standard_input(path) {
            closed::check_input()?;
            return Ok(Self { name: Path::new("(standard input)"), reader: Box::new(io::stdin()) });
        }
        let file = File::open(path).with_context(|| shown(path).into_owned())?;
        Ok(Self { name: path, reader: Box::new(file) })
    }
}

struct Command;

impl FrontEnd for Command {
    type Error = anyhow::Error;
    const FOR_EVERY_LIST: &str = "flags apply to every list, so if the others differ, use what `dictcli dump` prints of this one";
    const FOR_EXCEPTIONS: &str = "of the flags for reading a list, only --comment and --list-format plain apply to --except and --common-words; `dictcli dump` takes them all, and prints a plain list";

    fn spell(arguments: &[Argument]) -> String {
        Vec::from_iter(arguments.iter().map(flag)).join(" ")
    }

    fn error(message: String, rows: &[String], _: Option<&io::Error>) -> Self::Error {
        messages::WithRows { message, rows: rows.into() }.into()
    }

    fn open<'p>(&self, path: &'p Path, _: Role) -> Result<(&'p Path, impl Read)> {
        let ListFile { name, reader } = ListFile::open(path)?;
        Ok((name, progress::Counted(reader)))
    }

    fn warn(&self, message: &str) -> Result<()> {
        messages::warning(message);
        Ok(())
    }

    fn note(&self, message: &str) -> Result<()> {
        messages::note(message);
        Ok(())
    }

    fn reading(&self, lists: &[PathBuf]) {
        let size = |path: &PathBuf| {
            let metadata = path.metadata().ok()?;
            (metadata.is_file() && !is_standard_input(path)).then_some(metadata.len())
        };
        progress::begin("reading the list", lists.iter().map(size).sum());
    }

    fn building(&self) {
        progress::set_activity("building the index");
    }
}

/// As it can be pasted into a shell.
fn flag(Argument { name, value }: &Argument) -> String {
    let flag = format!("--{}", name.replace('_', "-"));
    match value {
        Value::Unspecified | Value::On => flag,
        Value::Off => format!("--no-{name}"),
        Value::Number(number) => format!("{flag} {number}"),
        Value::Text(text) if text == "\t" && *name != "sheet" => format!("{flag} tab"),
        Value::Text(text) => format!("{flag} {}", shell_word(text)),
    }
}
