//! An ontology in the OBO format. A term's name and exact synonyms are labelled by its id.
//!
//! ```text
//! [Term]
//! id: D:1
//! name: influenza ! a comment
//! synonym: "flu" EXACT []
//! ```

use dictio::Cell;
use dictio::white_space::is_blank;

use super::intake::Intake;
use super::places::Places;
use super::sample::Sample;
use super::text::Text;
use crate::error::{Cause, Error};

pub fn is_one(it: &Sample<'_>) -> bool {
    it.top().starts_with("format-version:")
        || (it.any(|line| line == "[Term]") && it.any(|line| line.starts_with("id:")))
}

#[derive(Default)]
struct Stanza {
    line: u64,
    is_wanted: bool,
    id: String,
    names: Vec<String>,
}

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    // The format has comments of its own, and a name may hold ` # `.
    intake.change_options().comments = Default::default();
    let options = intake.options.clone();
    let places = Places::of_pairs(&options, ["name", "id"])?;
    let finish = |Stanza { line, is_wanted, id, names }, intake: &mut Intake<'_>| {
        if !is_wanted || names.is_empty() {
            return Ok(());
        }
        let cells =
            [Cell::Several(names.into_iter().map(Into::into).collect()), Cell::One(id.into())];
        intake.take(line, &cells, &places).or_else(|error| intake.skip(error))
    };
    let mut stanza = Stanza::default();
    for (number, line) in text.lines(&options) {
        match line.map(|line| line.trim_matches(is_blank)) {
            Ok(line) if line.starts_with('[') => {
                let next = Stanza {
                    line: number,
                    is_wanted: line.starts_with("[Term]"),
                    ..Stanza::default()
                };
                finish(std::mem::replace(&mut stanza, next), intake)?;
            }
            line => {
                let taken =
                    line.and_then(|line| stanza.take(line).map_err(|cause| cause.on_line(number)));
                taken.or_else(|error| intake.skip(error))?;
            }
        }
    }
    finish(stanza, intake)
}

impl Stanza {
    fn take(&mut self, line: &str) -> Result<(), Cause> {
        let Some((tag, value)) = line.split_once(':').filter(|_| self.is_wanted) else {
            return Ok(());
        };
        let value = value.trim_start();
        let unquoted = || {
            // Qualifiers in braces may follow it, and a comment those.
            let (text, _) = unescaped(value, |rest| {
                rest.starts_with(" !")
                    || (rest.starts_with(" {")
                        && rest.split('}').next().is_some_and(|inside| inside.contains('=')))
            });
            text.trim_end().to_owned()
        };
        match tag {
            "id" => self.id = unquoted(),
            "name" => self.names.insert(0, unquoted()),
            "is_obsolete" => self.is_wanted = unquoted() != "true",
            "synonym" | "exact_synonym" => {
                let quoted = value
                    .strip_prefix('"')
                    .map(|inside| unescaped(inside, |rest| rest.starts_with('"')));
                let (synonym, rest) = quoted
                    .filter(|(_, rest)| !rest.is_empty())
                    .ok_or(Cause::BadRow("the synonym is not in quotes"))?;
                let is_exact =
                    tag == "exact_synonym" || rest[1..].trim_start().starts_with("EXACT");
                self.names.extend(is_exact.then_some(synonym));
            }
            _ => {}
        }
        Ok(())
    }
}

/// The text up to where `ends` holds outside an escape, and the rest.
fn unescaped(value: &str, ends: impl Fn(&str) -> bool) -> (String, &str) {
    let mut text = String::new();
    let mut chars = value.chars();
    while !ends(chars.as_str())
        && let Some(c) = chars.next()
    {
        text.push(match (c == '\\').then(|| chars.next()).flatten() {
            Some('n' | 't' | 'W') => ' ',
            escaped => escaped.unwrap_or(c),
        });
    }
    (text, chars.as_str())
}
