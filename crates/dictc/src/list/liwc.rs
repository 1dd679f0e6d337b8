//! A dictionary in LIWC's format: numbered categories between two lines of `%`, then words with those numbers.
//!
//! ```text
//! %
//! 1   joy
//! %
//! happ*   1
//! ```

use std::collections::HashMap;

use dictio::Cell;
use dictio::white_space::is_blank;

use super::intake::Intake;
use super::places::Places;
use super::sample::Sample;
use super::text::Text;
use crate::error::{Cause, Error};

pub fn is_one(it: &Sample<'_>) -> bool {
    it.top() == "%"
        && it.first.get(1).and_then(|(_, line)| category(line)).is_some()
        && (it.is_named(&["dic"]) || it.first.iter().skip(1).any(|(_, line)| line == "%"))
}

/// Later versions explain a name in brackets after it.
fn category(line: &str) -> Option<(u64, &str)> {
    let (number, name) = line.split_once(is_blank)?;
    let name = name.trim_start().split('\t').next()?.split(" (").next()?;
    Some((number.parse().ok()?, name))
}

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    intake.take_wildcards();
    let options = intake.options.clone();
    let places = Places::of_pairs(&options, ["word", "category"])?;
    let mut categories = HashMap::new();
    let mut marks = 0;
    for (number, line) in text.lines(&options) {
        let fault = |cause| Cause::BadRow(cause).on_line(number);
        let taken = line.and_then(|line| {
            match line.trim_matches(is_blank) {
                "" => {}
                "%" if marks < 2 => marks += 1,
                line if marks < 2 => {
                    let (number, name) =
                        category(line).ok_or_else(|| fault("not a category's number and name"))?;
                    categories.insert(number, name);
                }
                line => {
                    let (word, numbers) = entry(line);
                    let name = |number: &str| {
                        let number = number.parse().map_err(|_| {
                            fault("a category that depends on other words cannot be read")
                        })?;
                        categories
                            .get(&number)
                            .map(|&name| name.into())
                            .ok_or_else(|| fault("no category has this number"))
                    };
                    let labels = numbers.split_whitespace().map(name).collect::<Result<_, _>>()?;
                    intake.take(number, &[word.into(), Cell::Several(labels)], &places)?;
                }
            }
            Ok(())
        });
        taken.or_else(|error| intake.skip(error))?;
    }
    Ok(())
}

/// The word or phrase, and what follows it. Some lists have spaces in place of the tab.
fn entry(line: &str) -> (&str, &str) {
    let before_numbers = line.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ').len();
    let space = line[before_numbers..].find(' ').map_or(line.len(), |at| before_numbers + at);
    line.split_at(line.find('\t').unwrap_or(space))
}
