//! Compiles the lists that a command was given.

use std::path::PathBuf;

use anyhow::{Result, anyhow, ensure};
use dictc::{Builder, ListSummary, WarningKind};
use dictcore::{Dictionary, Settings};
use dictrun::is_standard_input;

use super::list::ListArgs;
use super::list_file::{ListFile, files_of};
use super::settings::SettingsArgs;
use crate::advice;
use crate::output::{messages, progress, shown};

const FOR_EVERY_LIST: &str = "flags apply to every list, so if the others differ, use what `dictcli dump` prints of this one";

/// Compiles the lists and folders at `paths` in memory, and reports their warnings.
pub fn compile(
    paths: &[PathBuf],
    list: &ListArgs,
    settings: &SettingsArgs,
) -> Result<(Dictionary, Vec<ListSummary>)> {
    let piped = paths.iter().filter(|path| is_standard_input(path)).count();
    ensure!(
        piped + settings.exceptions.read_standard_input() <= 1,
        "only one list can come from standard input; name a file for the other"
    );
    ensure!(
        piped == 0 || !list.label_from_name,
        "standard input has no name for --label-from-name; name a file"
    );
    let mut builder = Builder::new(settings.over(&Settings::default())?);
    settings.exceptions.add_to(&mut builder, list)?;
    let (files, options, mut summaries) = (files_of(paths)?, list.options(), Vec::new());
    let size = |path: &PathBuf| {
        path.metadata()
            .ok()
            .filter(|metadata| metadata.is_file() && !is_standard_input(path))
            .map(|metadata| metadata.len())
    };
    progress::begin("reading the list", files.iter().map(size).sum());
    for path in &files {
        let ListFile { name, reader } = ListFile::open(path)?;
        let summary = builder
            .add_list(name, progress::Counted(reader), &options)
            .map_err(|error| anyhow!(advice::on_list(&error)))?;
        for warning in summary.warnings() {
            match warning.kind() {
                WarningKind::Empty if files.len() > 1 => {
                    messages::warning(format_args!("{}: the list is empty", shown(name)))
                }
                _ if files.len() > 1 && warning.remedy().is_some() => {
                    messages::warning(format_args!("{warning}; {FOR_EVERY_LIST}"))
                }
                _ => messages::warning(warning),
            }
        }
        summaries.push(summary);
    }
    ensure!(
        list.sheet.is_none() || summaries.iter().any(|summary| summary.sheet().is_some()),
        "{}: --sheet is for a workbook, and this is none",
        shown(&files[0])
    );
    progress::set_activity("building the index");
    let dictionary = builder.build()?;
    progress::finish();
    Ok((dictionary, summaries))
}
