//! A list with one row a line, and no quoting. Its cells are split at tabs, at an arrow, or at another delimiter.

use dictio::Cell;

use super::grid::Grid;
use super::intake::Intake;
use super::row::Origin;
use super::text::Text;
use crate::Error;

/// Each comes before any that it ends with.
pub const ARROWS: [&str; 5] = ["==>", "=>", "-->", "->", "→"];

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options.clone();
    if let Some(delimiter) =
        options.delimiter.as_ref().filter(|given| given.as_char() != Some('\t'))
    {
        return read_lines(text, intake, Origin::Separated, |line, cells| {
            delimiter.split(line, |cell| cells.push(cell.into()))
        });
    }
    // If tabs come between terms, they cannot come between cells too.
    let has_cells = options.split.as_ref().is_none_or(|split| split.as_char() != Some('\t'));
    read_lines(text, intake, Origin::Lines, |line, cells| {
        match has_cells && line.as_bytes().contains(&b'\t') {
            true => cells.extend(line.split('\t').map(Cell::from)),
            false => cells.push(line.into()),
        }
    })
}

/// What comes before and after a line's first arrow.
pub fn arrow(line: &str) -> Option<(&str, &str)> {
    line.find(['>', '→'])?;
    let (at, arrow) =
        ARROWS.into_iter().filter_map(|arrow| Some((line.find(arrow)?, arrow))).min()?;
    let term = line[..at].trim();
    let label = line[at + arrow.len()..].trim();
    // In `ptr->next⇥bad` the tab comes first.
    (!term.is_empty() && !term.contains('\t') && !label.contains('\t')).then_some((term, label))
}

pub fn read_arrows(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    read_lines(text, intake, Origin::Separated, |line, cells| match arrow(line) {
        Some((term, label)) => cells.extend([term.into(), corrections(term, label)]),
        None => cells.extend(line.trim_start().split('\t').map(Cell::from)),
    })
}

/// Lists of typos give several as `wich->which, witch`, some with a comma after the last. `nyc->New York, NY` has one.
fn corrections<'t>(term: &str, label: &'t str) -> Cell<'t> {
    let labels = label.split(',').map(str::trim).filter(|label| !label.is_empty());
    let is_like_the_term = |label: &str| {
        !label.contains(' ')
            && label.chars().next().map(|c| c.to_lowercase().collect::<String>())
                == term.chars().next().map(|c| c.to_lowercase().collect())
    };
    let are_words = || {
        labels.clone().all(|label| label.starts_with(char::is_lowercase) || is_like_the_term(label))
    };
    match label.ends_with(',')
        || (label.contains(", ") && !term.contains([' ', ',']) && are_words())
    {
        true => Cell::Several(labels.map(Into::into).collect()),
        false => label.into(),
    }
}

#[inline]
fn read_lines<'t>(
    text: &'t Text,
    intake: &mut Intake<'_>,
    origin: Origin,
    split: impl Fn(&'t str, &mut Vec<Cell<'t>>),
) -> Result<(), Error> {
    let options = intake.options.clone();
    let mut grid = Grid::new(intake, origin);
    let mut cells = Vec::new();
    for (number, line) in text.lines(&options) {
        match line {
            Ok(line) => {
                cells.clear();
                split(line, &mut cells);
                grid.take_row(number, &cells)?;
            }
            Err(error) => grid.skip(error)?,
        }
    }
    grid.finish()
}
