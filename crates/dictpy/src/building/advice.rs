//! The keywords that help with each kind of trouble in a list.

use dictc::{ErrorKind, InputKind, Warning, WarningKind};
use pyo3::prelude::*;

use super::flags::as_keywords;
use crate::errors::{invalid, os_error};

const FOR_EXCEPTIONS: &str = "of the keywords for reading a list, only comment applies to exceptions, \
                              so read them with from_file() and give that dictionary as exceptions";

pub fn compiling(error: dictc::Error) -> PyErr {
    exception(&error, on_error(&error))
}

pub fn on_exceptions(error: dictc::Error) -> PyErr {
    exception(&error, on_error(&error).map(|advice| format!("{advice}; {FOR_EXCEPTIONS}")))
}

fn exception(error: &dictc::Error, advice: Option<String>) -> PyErr {
    match (error.io_error(), advice) {
        (Some(cause), _) => os_error(cause, error.to_string()),
        (None, Some(advice)) => invalid(format_args!("{error}; {advice}")),
        (None, None) => invalid(error),
    }
}

fn on_error(error: &dictc::Error) -> Option<String> {
    if let Some(doubt) = error.doubt() {
        let line = doubt.line().map(|line| format!("line {line}: ")).unwrap_or_default();
        let advice = on_doubt(doubt).map(|advice| format!("; {advice}")).unwrap_or_default();
        return Some(format!("{line}{}{advice}", doubt.message()));
    }
    let advice = match error.kind() {
        ErrorKind::Input(InputKind::Nul) => {
            "for UTF-16 without a BOM, give encoding='utf-16le' or 'utf-16be'"
        }
        ErrorKind::Input(InputKind::WrongEncoding) => {
            "name the list's encoding, such as encoding='windows-1252', or if only this line is \
             damaged, mend it or give skip_bad_lines=True"
        }
        ErrorKind::Input(InputKind::InvalidBytes) => "mend the line, or give skip_bad_lines=True",
        ErrorKind::Input(InputKind::BadQuotes) => "or name the right delimiter",
        ErrorKind::Input(InputKind::BadDelimiter) => "give another delimiter",
        ErrorKind::Input(InputKind::RepeatedHeading) => {
            "give the column's number, with header=True"
        }
        ErrorKind::Input(InputKind::NoSuchSheet) => "check sheet",
        ErrorKind::Input(InputKind::NotJson) => {
            "mend it, or in JSON Lines give skip_bad_lines=True"
        }
        ErrorKind::UnevenRows => {
            "name the delimiter, or give list_format='plain' for one term a line. To skip a title, \
             name the header's column with term_column. If each cell is a term, give split"
        }
        ErrorKind::NoTermColumn => "check term_column, or give skip_bad_lines=True",
        ErrorKind::NoLabelColumn => "check label_column",
        ErrorKind::NoAttributeColumn => "check attribute_column",
        _ => return None,
    };
    Some(advice.into())
}

pub fn on_warning(warning: &Warning, is_of_exceptions: bool) -> String {
    let Some(advice) = on_doubt(warning) else { return warning.without_advice() };
    let is_of_reading = warning.advice().is_some_and(|advice| {
        let mut flags = advice.split(' ').filter(|word| word.starts_with("--"));
        flags.any(|flag| !["--comment", "--fold", "--wildcards"].contains(&flag))
    });
    let limit = (is_of_exceptions && is_of_reading).then_some(FOR_EXCEPTIONS);
    Vec::from_iter([&*warning.without_advice(), &advice].into_iter().chain(limit)).join("; ")
}

fn on_doubt(doubt: &Warning) -> Option<String> {
    match doubt.kind() {
        WarningKind::Delimiter if doubt.remedy().is_none() => Some("name the delimiter".into()),
        _ => doubt.advice().map(as_keywords),
    }
}
