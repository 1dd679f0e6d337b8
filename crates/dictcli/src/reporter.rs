//! Prints what a run says on its way, and turns its outcome into a status.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use dictrun::{
    Diagnostics, DocumentCounts, Error, ErrorKind, FileCounts, Reason, RecordCounts, Summary,
};

use crate::advice;
use crate::output::{counted, grouped, messages, progress, shown, stdout};
use crate::status::Status;

pub struct Reporter;

impl Diagnostics for Reporter {
    fn error(&self, error: &Error) {
        messages::error(advice::on_document(error));
    }

    fn warning(&self, warning: &Error) {
        messages::warning(advice::on_document(warning));
    }

    fn note(&self, note: &Error) {
        messages::note(advice::on_note(note));
    }

    fn planned(&self, bytes: u64) {
        progress::set_total(bytes);
        progress::set_activity("writing");
    }

    fn progress(&self, bytes: u64) {
        progress::advance(bytes);
    }

    fn stopping(&self, error: &Error) {
        match (error.kind(), error.path(), error.io_error()) {
            (ErrorKind::Output, None, Some(cause)) => stdout::failed(cause),
            // Exiting tells of it.
            (ErrorKind::Overwritten, ..) => {}
            _ => self.error(error),
        }
        Status::Error.exit()
    }
}

/// Does a job on `paths` with a progress bar, and says what was left out of folders.
pub fn watch(paths: &[PathBuf], job: impl FnOnce() -> Result<Summary, Error>) -> Result<Status> {
    watch_for(paths, || Ok(((), job()?))).map(|((), status)| status)
}

/// What a job that writes files says at its end.
#[derive(Clone, Copy)]
pub struct Closing {
    pub has_records: bool,
    pub is_in_place: bool,
}

/// The same, for a job that may write files.
pub fn watch_writing(
    paths: &[PathBuf],
    closing: Option<Closing>,
    job: impl FnOnce() -> Result<Summary, Error>,
) -> Result<Status> {
    let ((files, records), status) =
        watch_for(paths, || job().map(|summary| ((summary.files, summary.records), summary)))?;
    let Some(Closing { has_records, is_in_place }) = closing else { return Ok(status) };
    let FileCounts { written, skipped, failed, .. } = files;
    let RecordCounts { kept, dropped, unreadable, .. } = records;
    let why = if is_in_place { " with nothing to change" } else { "" };
    let mut line = format!(
        "{} written, {} skipped{why}, {} failed",
        counted(written, "file"),
        grouped(skipped),
        grouped(failed)
    );
    if has_records {
        line += &format!(
            "; {} kept, {} dropped",
            counted(kept, "record"),
            grouped(dropped + unreadable)
        );
        line.extend((unreadable > 0).then(|| format!(" ({} unreadable)", grouped(unreadable))));
    }
    messages::note(line);
    Ok(status)
}

/// The same, for a job with a result.
pub fn watch_for<T>(
    paths: &[PathBuf],
    job: impl FnOnce() -> Result<(T, Summary), Error>,
) -> Result<(T, Status)> {
    let size =
        |path: &PathBuf| path.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let is_watched = io::stderr().is_terminal() && !paths.is_empty();
    progress::begin("searching", is_watched.then(|| paths.iter().map(size).sum()).flatten());
    let outcome = job().map_err(|error| anyhow!(advice::on_document(&error)));
    progress::finish();
    outcome.map(|(result, summary)| {
        for (reason, what, remedy) in left_out(&summary) {
            let names = listed(summary.first_skipped(reason), summary.skipped.of(reason));
            messages::note(advice::with(format_args!("{what}: {names}"), remedy));
        }
        document_notes(summary.documents).for_each(messages::note);
        if let removed @ 1.. = summary.files.removed {
            let names = listed(summary.first_removed(), removed);
            messages::note(format_args!(
                "removed {} that the new output made wrong: {names}",
                counted(removed, "file")
            ));
        }
        (result, Status::found(summary.found > 0))
    })
}

/// What was done to documents beyond their hits, and which hits were left.
fn document_notes(counts: DocumentCounts) -> impl Iterator<Item = String> {
    let notes = [
        (
            "left",
            counts.outside_prose,
            "hit",
            " outside prose, in code or links; --template '{label}' replaces those too",
        ),
        (
            "blanked or left out",
            counts.pictures,
            "picture",
            ", which may show a name; --keep-pictures keeps them",
        ),
        ("dropped", counts.thumbnails, "thumbnail", ""),
        ("wrote only the text of", counts.pdfs, "PDF file", ", as NAME.pdf.txt"),
    ];
    let told = notes.into_iter().filter(|(_, count, ..)| *count > 0);
    told.map(|(verb, count, noun, rest)| format!("{verb} {}{rest}", counted(count, noun)))
}

/// The first paths of `all`.
fn listed<'p>(first: impl Iterator<Item = &'p Path>, all: u64) -> String {
    let mut names = Vec::from_iter(first.map(|path| shown(path).into_owned()));
    let unnamed = all - names.len() as u64;
    names.extend((unnamed > 0).then(|| format!("and {} more", grouped(unnamed))));
    names.join(", ")
}

/// What was not read as text, and how to have it read.
pub fn left_out(summary: &Summary) -> impl Iterator<Item = (Reason, String, Option<&'static str>)> {
    let reasons = [
        (Reason::Hidden, "skipped", "hidden path", "", Some("--hidden includes them")),
        (Reason::Ignored, "skipped", "git-ignored path", "", Some("--no-ignore includes them")),
        (Reason::Media, "skipped", "media file", " (pictures, sounds, videos or fonts)", None),
        (Reason::MediaInside, "did not search the pictures or sounds in", "file", "", None),
        (Reason::Binary, "searched", "binary file", " as bytes, without copying", None),
        (Reason::BinaryInside, "searched", "binary member", " as bytes", None),
        (Reason::Special, "skipped", "link or special file", "", Some("name one to search it")),
        (Reason::Summary, "skipped", "summary file", " (copies of the footers of Parquet)", None),
    ];
    reasons.into_iter().filter_map(|(reason, before, noun, after, remedy)| {
        let count = Some(summary.skipped.of(reason)).filter(|&count| count > 0)?;
        Some((reason, format!("{before} {}{after}", counted(count, noun)), remedy))
    })
}
