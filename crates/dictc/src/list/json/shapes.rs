//! Tells which of the shapes of a list some JSON has, and reads it so.
//!
//! ```text
//! ["tea", ["coffee", "drink"]]            values, and arrays of cells
//! {"tea": "drink", "cake": ["a", "b"]}    one object, from each term to its labels
//! [{"term": "tea", "label": "drink"}]     objects, whose keys are the columns
//! ```
//!
//! JSON Lines is read as the array of its lines would be.

use dictio::Cell;
use dictio::csv::Header;
use dictio::white_space::trimmed;
use dictio::{Encoding, ErrorKind as InputKind};

use super::document::{Item, has_a_value_a_line, items};
use super::objects::{self, is_one_row};
use crate::list::comments::{Quoting, without_comments};
use crate::list::diagnosis::{Diagnosis, Origin, are_swapped};
use crate::list::grid::Grid;
use crate::list::headings::names_terms;
use crate::list::intake::Intake;
use crate::list::places::{Places, check_numbers};
use crate::{Error, ErrorKind, WarningKind};

/// A term with more labels than this is more likely a label with its terms.
const MOST_LIKELY_LABELS: usize = 20;
const PAIRS_OF_EVIDENCE: usize = 1000;

/// Says whether it was JSON. If only its name said so and it is not, nothing was taken.
pub fn read(text: &[u8], encoding: Encoding, intake: &mut Intake<'_>) -> Result<bool, Error> {
    let options = intake.options;
    let is_cut = !options.comments.is_empty() || options.skipped_lines > 0;
    let cut = is_cut.then(|| without_comments(text.into(), options, Quoting::Json));
    let text = cut.as_deref().unwrap_or(text);
    let opening = text[trimmed(text)].first();
    if options.format.is_none() && !matches!(opening, Some(b'[' | b'{' | b'"')) {
        return Ok(false);
    }
    let is_lines = has_a_value_a_line(text);
    let mut outermost = Vec::new();
    let is_insisted_on =
        options.format.is_some() || (options.has_headings() && opening != Some(&b'"'));
    for item in items(text, encoding) {
        match item {
            Ok(item) => outermost.push(item),
            Err(error) if is_lines && options.skip_bad_lines => intake.skip(error)?,
            Err(error)
                if is_insisted_on || error.kind() != ErrorKind::Input(InputKind::NotJson) =>
            {
                return Err(error);
            }
            Err(error) => {
                let doubt = format!("{}, so the list was read as plain lines", error.cause());
                let diagnosis = Diagnosis::new(WarningKind::Json, error.line().unwrap_or(0), doubt);
                let remedy = options.clone().with_skip_bad_lines(true);
                intake.diagnosis =
                    Some(if is_lines { diagnosis.with_remedy(remedy) } else { diagnosis });
                return Ok(false);
            }
        }
    }
    if let [only] = &mut outermost[..]
        && let Some(inner) = objects::wrapped_rows(*only, text, options)
    {
        *only = inner;
    }
    let rows = match outermost[..] {
        [only] if !is_lines && only.value.is_array() => {
            Vec::from_iter(only.members(text).map(|(_, item)| item))
        }
        [only]
            if !is_lines
                && only.value.is_object()
                && !is_one_row(only.value, dictio::json::is_json_lines(intake.name), options) =>
        {
            return read_map(only, text, intake).map(|()| true);
        }
        _ => outermost,
    };
    let read =
        if rows.iter().any(|row| row.value.is_object()) { objects::read } else { read_values };
    read(&rows, intake).map(|()| true)
}

fn read_values(rows: &[Item<'_>], intake: &mut Intake<'_>) -> Result<(), Error> {
    let mut grid = Grid::new(intake, Origin::Json);
    let read = rows.iter().try_for_each(|row| {
        let taken = row.checked().and_then(|value| match value.is_array() {
            true => grid.take_row(
                row.line,
                b"",
                &Vec::from_iter(value.members().map(|(_, cell)| cell.cell())),
            ),
            false => grid.take_row(row.line, b"", &[value.cell()]),
        });
        taken.or_else(|error| grid.skip(error))
    });
    grid.finish(read)
}

/// Each member is a row of two cells.
fn read_map(map: Item<'_>, text: &[u8], intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options;
    check_numbers(options, 2)?;
    map.checked()?;
    let places = Places::chosen(options, &Header::of_names(["key", "value"].into_iter()), true)?;
    let mut members = 0;
    let mut doubtful = None;
    let mut pairs = Vec::new();
    for (key, member) in map.members(text) {
        let value = member.value.cell();
        if let Cell::Several(labels) = &value {
            let is_named_so = labels.len() > 1 && key.ends_with('s') && names_terms(&key);
            if labels.len() > MOST_LIKELY_LABELS || is_named_so {
                doubtful.get_or_insert((member.line, key.clone()));
            }
            let room = PAIRS_OF_EVIDENCE - pairs.len();
            pairs.extend(labels.iter().take(room).map(|label| (key.clone(), label.clone())));
        }
        intake
            .take(member.line, &[Cell::One(key), value], &places)
            .or_else(|error| intake.skip(error))?;
        members += 1;
    }
    let has_only_lists = || map.value.members().all(|(_, value)| value.is_array());
    if are_swapped(pairs.iter().map(|(key, label)| (&**key, &**label))) {
        doubtful.get_or_insert_with(|| (0, pairs[0].0.clone()));
    }
    if let Some((line, key)) = doubtful.filter(|_| !options.has_columns()) {
        let remedy = match members > 1 && has_only_lists() {
            true => options.clone().with_term_columns([2]).with_label_columns([1]),
            false => options.clone().with_term_columns([&*key]),
        };
        let doubt = format!("the key {key:?} was taken as a term, and its values as labels");
        intake.diagnosis =
            Some(Diagnosis::new(WarningKind::KeysAsTerms, line, doubt).with_remedy(remedy));
    }
    Ok(())
}
