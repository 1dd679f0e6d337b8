//! Tells which of the shapes of a list some JSON has, and reads it so.
//!
//! ```text
//! ["tea", ["coffee", "drink"]]            values, and arrays of cells
//! [{"term": "tea", "label": "drink"}]     objects, whose keys are the columns
//! {"17": {"name": "Oslo"}}                such objects, by their ids
//! {"tea": "drink", "cake": ["a", "b"]}    a map, from each term to its labels
//! {"version": 3, "list": […]}             one of those inside an object
//! ```
//!
//! JSON Lines is read as the array of its lines would be.

use std::borrow::Cow;

use dictio::csv::places_named;
use dictio::json::JsonValue;
use dictio::wording::grouped;
use dictio::{Cell, Column};

use super::document::{Item, has_a_value_a_line, items};
use super::objects;
use crate::Error;
use crate::list::comments::{Quoting, without_comments};
use crate::list::grid::Grid;
use crate::list::headings::{Heading, is_among, words};
use crate::list::intake::Intake;
use crate::list::people::People;
use crate::list::places::Places;
use crate::list::row::{Origin, is_number, shown};
use crate::list::text::Text;
use crate::list::{Argument, ListOptions, Remedy};

/// An object with more keys than this is a map or rows, whatever they are called.
const MOST_KEYS_OF_A_WRAPPER: usize = 32;
/// A term with more labels than this is more likely a label with its terms.
const MOST_LIKELY_LABELS: usize = 20;
/// These name a list, as the headings of terms do.
const LISTS: &str = "list item entry data value row record result token wordlist blocklist blacklist denylist \
    allowlist whitelist vocabulary host url ip";
/// These are about a list.
const ABOUT: &str = "name title version description author license licence source updated created date meta metadata \
    schema extends message";

/// A key and its value.
type Member<'t> = (Cow<'t, str>, Item<'t>);

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options.clone();
    let json = without_comments(&text.bytes, &options, Quoting::Json);
    let is_lines = has_a_value_a_line(&json);
    intake.summary.say(if is_lines { "JSON Lines" } else { "JSON" });
    let mut outermost = Vec::new();
    for item in items(&json, text.encoding) {
        match item {
            Ok(item) => outermost.push(item),
            Err(error) if is_lines => intake.skip(error)?,
            Err(error) => return Err(error),
        }
    }
    match outermost[..] {
        [only] if !is_lines => read_value(only, &json, intake),
        _ => read_rows(&outermost, intake),
    }
}

/// `value` is all of a list, and was read from `text`.
pub fn read_value<'t>(
    value: Item<'t>,
    text: &'t [u8],
    intake: &mut Intake<'_>,
) -> Result<(), Error> {
    Inside { text, path: "" }.read(value, intake)
}

fn read_rows(rows: &[Item<'_>], intake: &mut Intake<'_>) -> Result<(), Error> {
    if rows.iter().any(|row| row.value.is_object()) {
        return objects::read(rows, &[], intake);
    }
    let mut grid = Grid::new(intake, Origin::Arrays);
    for row in rows {
        match row.checked() {
            Ok(value) if value.is_array() => grid.take_row(
                row.line,
                &Vec::from_iter(value.members().map(|(_, cell)| cell.cell())),
            )?,
            Ok(value) => grid.take_row(row.line, &[value.cell()])?,
            Err(error) => grid.skip(error)?,
        }
    }
    grid.finish()
}

fn is_about(key: &str) -> bool {
    is_among(ABOUT, &words(key).concat())
}

fn is_collection(value: JsonValue<'_>) -> bool {
    value.is_array() || value.is_object()
}

fn holds_rows(value: JsonValue<'_>) -> bool {
    value.is_array() && value.members().next().is_some_and(|(_, first)| first.is_object())
}

#[derive(Clone, Copy)]
struct Inside<'t, 'p> {
    text: &'t [u8],
    /// The keys that lead to the value in hand, each with a dot after it.
    path: &'p str,
}

impl<'t> Inside<'t, '_> {
    fn read(self, item: Item<'t>, intake: &mut Intake<'_>) -> Result<(), Error> {
        if item.value.is_array() {
            return read_rows(&Vec::from_iter(item.members(self.text).map(|(_, row)| row)), intake);
        }
        if !item.value.is_object() {
            return read_rows(&[item], intake);
        }
        let members = Vec::from_iter(item.members(self.text));
        let options = intake.options.clone();
        let says = |key: &str, values: &[&str]| {
            members
                .iter()
                .any(|(own, member)| own == key && values.contains(&member.value.cell().as_ref()))
        };
        // Vale's rules, and MISP's lists of one type.
        intake.has_patterns |=
            says("extends", &["substitution", "existence"]) || says("type", &["regex"]);

        if let Some(named) = named_members(&members, &options) {
            return named.into_iter().try_for_each(|(member, options)| {
                *intake.change_options() = options;
                self.enter(member, intake)
            });
        }
        if is_one_row(&members, intake) {
            return objects::read(&[item], &[], intake);
        }
        let is_small = members.len() <= MOST_KEYS_OF_A_WRAPPER;
        let those = |is_so: &dyn Fn(&str, JsonValue<'_>) -> bool| {
            Vec::from_iter(
                members.iter().filter(|(key, member)| is_small && is_so(key, member.value)),
            )
        };
        let names_a_list = |key: &str| {
            is_among(LISTS, &words(key).concat())
                || Heading::of(key).is_some_and(Heading::is_of_terms)
        };
        let lists =
            those(&|key, value| value.is_array() && names_a_list(key) && !options.numbers_terms());
        match (&lists[..], &those(&|_, value| holds_rows(value))[..]) {
            // One of a map's terms may well be `words`.
            ([_], [])
                if those(&|_, value| !is_collection(value)).len() > 2
                    && those(&|key, value| {
                        !is_collection(value) && (is_about(key) || Heading::of(key).is_some())
                    })
                    .is_empty() =>
            {
                return Err(self.with_collections(&members));
            }
            ([list], _) | ([], [list]) => return self.enter(list, intake),
            _ if members.is_empty() => return Ok(()),
            _ => {}
        }
        let has_rows = |member: &Item<'_>| {
            member.value.is_object()
                && member.value.members().any(|(_, value)| !is_collection(value))
        };
        let has_headings = |member: &Item<'_>| {
            let keys = Vec::from_iter(
                member.value.members().take(MOST_KEYS_OF_A_WRAPPER).map(|(key, _)| key),
            );
            options.names_terms()
                || People::are_in(&keys)
                || keys.iter().any(|key| Heading::of(key).is_some())
        };
        if members.iter().all(|(_, member)| member.value.is_object())
            && members.iter().any(|(_, member)| has_rows(member) && has_headings(member))
        {
            let (keys, rows): (Vec<_>, Vec<_>) = members.into_iter().unzip();
            return objects::read(&rows, &keys, intake);
        }
        item.checked()?;
        match self.doubt_about_map(&members).filter(|_| !options.names_terms()) {
            Some(error) => Err(error),
            None => self.read_map(&members, intake),
        }
    }

    fn enter(self, (key, member): &Member<'t>, intake: &mut Intake<'_>) -> Result<(), Error> {
        intake.summary.say(format!(
            "the {} under \"{}{key:.80}\"",
            if member.value.is_array() { "array" } else { "map" },
            self.path
        ));
        Inside { path: &format!("{}{key}.", self.path), ..self }.read(*member, intake)
    }

    /// Unless its keys must be the terms.
    fn doubt_about_map(self, members: &[Member<'t>]) -> Option<Error> {
        let values = || members.iter().map(|(_, member)| member.value);
        if !values().any(is_collection) {
            let are_ids = members
                .iter()
                .all(|(key, member)| is_number(key) && !is_number(member.value.cell().as_ref()));
            let rows = members.iter().map(|(key, member)| {
                shown(member.line, &[Cell::from(&**key), member.value.cell()])
            });
            let doubt = "only the keys are numbers, which are likelier ids than terms";
            return are_ids.then(|| Error::doubtful(doubt, self.about_keys(), rows));
        }
        let is_small = members.len() <= MOST_KEYS_OF_A_WRAPPER;
        let is_doubtful = values().all(|value| value.is_array())
            || values().any(|value| {
                value.is_object()
                    || holds_rows(value)
                    || value.members().nth(MOST_LIKELY_LABELS).is_some()
            })
            || (is_small
                && members.iter().any(|(key, member)| is_about(key) && !member.value.is_array()));
        is_doubtful.then(|| self.with_collections(members))
    }

    fn about_keys(self) -> Remedy {
        let column = |name, number: u64| match self.path {
            "" => Argument::number(name, number),
            path => Argument::text(name, format!("{path}{number}")),
        };
        Remedy::choices([
            ("the keys are the terms", vec![column("term_column", 1)]),
            ("they are the labels", vec![column("term_column", 2), column("label_column", 1)]),
        ])
    }

    /// The error that lists an object's arrays and maps.
    fn with_collections(self, members: &[Member<'t>]) -> Error {
        let mut collections = Vec::new();
        for (key, member) in members {
            list_collections(format!("{}{key}", self.path), member.value, 3, &mut collections);
        }
        let more = if collections.len() > MOST_LISTED { ", …" } else { "" };
        collections.truncate(MOST_LISTED);
        let by_name = Remedy::new(
            "give {} with the name of the one that has the terms",
            [Argument::named("term_column")],
        );
        let doubt =
            format!("no key says where the terms are; it has {}{more}", collections.join(", "));
        Error::doubtful(doubt, by_name.followed_by(Some(self.about_keys())), [])
    }

    /// Each member is a row of two cells.
    fn read_map(self, members: &[Member<'t>], intake: &mut Intake<'_>) -> Result<(), Error> {
        let places = Places::of_pairs(&intake.options, ["key", "value"])?;
        for (key, member) in members {
            let value = match member.value.cell() {
                // `{"tea": true}` is a set.
                Cell::Other(_) if !places.terms.contains(&1) => Cell::EMPTY,
                Cell::One(labels) if intake.has_patterns => {
                    Cell::Several(labels.split('|').map(|label| label.to_owned().into()).collect())
                }
                value => value,
            };
            intake
                .take(member.line, &[Cell::from(&**key), value], &places)
                .or_else(|error| intake.skip(error))?;
        }
        Ok(())
    }
}

const MOST_LISTED: usize = 12;

fn list_collections(path: String, value: JsonValue<'_>, depth: usize, listed: &mut Vec<String>) {
    if !is_collection(value) || listed.len() > MOST_LISTED {
        return;
    }
    let kind = if value.is_array() { "an array" } else { "a map" };
    listed.push(format!("{path:.80} ({kind} of {})", grouped(value.members().count() as u64)));
    for (key, inner) in value.members().filter(|_| value.is_object() && depth > 1) {
        list_collections(format!("{path}.{key}"), inner, depth - 1, listed);
    }
}

/// The member that a dotted name starts with, and the rest of the name.
fn follow<'m, 't>(
    members: &'m [Member<'t>],
    column: &Column,
) -> Option<(&'m Member<'t>, Option<Column>)> {
    let Column::Name(name) = column else { return None };
    let keys = Vec::from_iter(members.iter().map(|(key, _)| key.to_string()));
    let ends = [name.len()].into_iter().chain(name.rmatch_indices('.').map(|(at, _)| at));
    ends.into_iter().find_map(|end| {
        let rest = name.get(end + 1..).map(Column::number_or_name);
        Some((&members[*places_named(&name[..end], &keys).first()?], rest))
    })
}

/// The arrays and maps that the columns of terms name, each with the options for reading it. `None` if the
/// options name anything else in the object, which is then a row.
fn named_members<'m, 't>(
    members: &'m [Member<'t>],
    options: &ListOptions,
) -> Option<Vec<(&'m Member<'t>, ListOptions)>> {
    let mut named = Vec::<(&Member<'t>, ListOptions)>::new();
    for column in &options.term_columns {
        let (member, rest) =
            follow(members, column).filter(|((_, member), _)| is_collection(member.value))?;
        if named.last().is_none_or(|(last, _)| last.0 != member.0) {
            let mut inner = ListOptions { term_columns: Vec::new(), ..options.clone() };
            for column in inner.other_columns_mut() {
                if let Some((other, rest)) = follow(members, column) {
                    *column = rest.filter(|_| other.0 == member.0)?;
                }
            }
            named.push((member, inner));
        }
        named.last_mut()?.1.term_columns.extend(rest);
    }
    Some(named).filter(|named| !named.is_empty())
}

/// Whether an object that is all of a list is one row of it.
fn is_one_row(members: &[Member<'_>], intake: &Intake<'_>) -> bool {
    let options = &intake.options;
    let is_json_lines = dictio::json::is_json_lines(intake.name);
    if options.names_terms() {
        let mut columns = options
            .term_columns
            .iter()
            .chain(options.term_templates.iter().flat_map(|template| template.columns()));
        return columns.all(|column| follow(members, column).is_some());
    }
    let keys = Vec::from_iter(members.iter().take(MOST_KEYS_OF_A_WRAPPER).map(|(key, _)| key));
    let has = |is_so: fn(Heading) -> bool| {
        members.iter().any(|(key, member)| {
            Heading::of(key).is_some_and(is_so)
                && (is_so(Heading::Label) || !is_collection(member.value))
        })
    };
    let is_of_a_row = |key: &str| {
        matches!(key, "attributes" | "traits")
            || Heading::of(key).is_some_and(|kind| kind.is_of_labels() || kind == Heading::Aliases)
    };
    let wraps_something =
        members.iter().any(|(key, member)| is_collection(member.value) && !is_of_a_row(key));
    match members {
        [(key, _)] if key == "exception" => is_json_lines,
        _ if members.len() > MOST_KEYS_OF_A_WRAPPER => false,
        _ if People::are_in(&keys) && (is_json_lines || !wraps_something) => true,
        _ if is_json_lines => has(Heading::is_of_terms),
        _ => {
            members.len() <= 8
                && has(Heading::is_of_terms)
                && has(Heading::is_of_labels)
                && !wraps_something
        }
    }
}
