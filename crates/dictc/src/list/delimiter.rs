//! Works out a CSV list's delimiter, or says why it cannot.

use super::columns::{is_blank_row, is_header};
use super::{ListOptions, csv};
use crate::Error;
use crate::error::Cause;

const CANDIDATES: [char; 3] = ['\t', ';', ','];

/// The delimiter that Excel's `sep=;` line names.
pub fn declared(line: &str) -> Option<char> {
    let line = line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line);
    let (key, value) = line.split_once('=')?;
    let delimiter = value.chars().next().filter(|_| key.eq_ignore_ascii_case("sep"))?;
    value.chars().all(|c| c == delimiter || c == ' ').then_some(delimiter)
}

struct Trial {
    delimiter: char,
    /// The cells in the header or the first row. 0 if there is no such row.
    width: usize,
    outcome: Result<(), Error>,
}

pub fn detect(text: &str, options: &ListOptions) -> Result<char, Error> {
    let mut trials = Vec::new();
    for delimiter in CANDIDATES {
        let trial = try_delimiter(text, delimiter, options);
        if trial.width > 1 && trial.outcome.is_ok() {
            return Ok(delimiter);
        }
        trials.push(trial);
    }
    if trials.iter().any(|trial| trial.outcome.is_err()) {
        // The delimiter that split the first row, or else got furthest, has the telling error.
        let errors =
            trials.into_iter().filter_map(|trial| Some((trial.width, trial.outcome.err()?)));
        let telling = errors.max_by_key(|(width, error)| (*width > 1, error.line()));
        return Err(telling.expect("one trial failed").1);
    }
    // There is one column, or no such header. The commonest delimiter shows best which.
    let commonest =
        trials.iter().max_by_key(|trial| (trial.width, text.matches(trial.delimiter).count()));
    Ok(commonest.map_or(',', |trial| trial.delimiter))
}

fn try_delimiter(text: &str, delimiter: char, options: &ListOptions) -> Trial {
    let mut width = 0;
    let outcome = csv::for_each_row(text, delimiter, |line, cells| {
        if is_blank_row(cells) {
            return Ok(());
        }
        if width == 0 && is_header(cells, options) {
            width = cells.len();
        }
        if width == 0 || cells.len() == width {
            return Ok(());
        }
        Err(Cause::Uneven { delimiter, expected: width, found: cells.len() }.on_line(line))
    });
    Trial { delimiter, width, outcome }
}
