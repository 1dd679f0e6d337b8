//! The order of the steps.

use std::path::Path;

use super::finding::Diagnosis;
use super::reading::{Origin, Reading};
use super::sample::Sample;
use super::{columns, comments, formats, lines, top};
use crate::WarningKind;
use crate::list::ListOptions;

/// A list of exceptions has no use for more columns, and a stop list may well start with `name` or `text`.
pub fn diagnose(
    sample: Sample,
    origin: Origin,
    name: &Path,
    given: &ListOptions,
    are_exceptions: bool,
    lacks_a_column: bool,
) -> Option<Diagnosis> {
    let mut reading = Reading { sample, origin, options: given.clone(), found: None };
    if origin == Origin::Lines
        && let Some(line) = formats::hunspell_count(&reading.sample, name)
    {
        let doubt = "reads like a Hunspell dictionary, whose count and /flags were taken as they are; \
                     expand it first, as with unmunch NAME.dic NAME.aff";
        return Some(Diagnosis::new(WarningKind::Hunspell, line, doubt));
    }
    if origin != Origin::Json {
        formats::markdown_table(&mut reading);
        comments::find(&mut reading);
        formats::hosts(&mut reading);
        lines::other_delimiter(&mut reading);
    }
    if lacks_a_column {
        lines::unnamed_csv(&mut reading);
    }
    if !are_exceptions || reading.origin != Origin::Lines {
        top::titles_and_header(&mut reading);
    }
    columns::empty_first(&mut reading);
    if !are_exceptions {
        columns::swapped(&mut reading);
        columns::unsplit_aliases(&mut reading);
        columns::unread(&mut reading);
    }
    reading.found.map(|found| found.with_remedy(reading.options))
}
