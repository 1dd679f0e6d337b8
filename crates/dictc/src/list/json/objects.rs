//! Objects whose keys are the columns. Those that `dictcli dump` prints hold all of an index:
//!
//! ```text
//! {"id":0,"term":"Paris","labels":["city"],"attributes":[{"country":"FR"},{"country":"US"}]}
//! {"exception":"plaster of Paris"}
//! ```

use std::borrow::Cow;
use std::collections::HashSet;

use dictio::Cell;
use dictio::csv::{Header, places_named};
use dictio::json::JsonValue;
use dictio::white_space::tidy;

use super::document::Item;
use crate::list::ListOptions;
use crate::list::headings::{names_labels, names_terms};
use crate::list::intake::{Intake, Purpose};
use crate::list::named::{Keys, Named};
use crate::{Error, WarningKind};

/// More keys than this are data, and no columns.
const MOST_COLUMNS: usize = 1000;
/// A lone object with more keys than this is a map from terms to labels, whatever they are.
const MOST_KEYS_OF_A_LONE_ROW: usize = 8;

/// Whether an object that is all of a list is one row. Otherwise its keys are terms.
pub fn is_one_row(object: JsonValue<'_>, is_json_lines: bool, options: &ListOptions) -> bool {
    let keys =
        Vec::from_iter(object.members().take(MOST_KEYS_OF_A_LONE_ROW + 1).map(|(key, _)| key));
    let has = |is_it: &dyn Fn(&str) -> bool| {
        keys.len() <= MOST_KEYS_OF_A_LONE_ROW && keys.iter().any(|key| is_it(key))
    };
    options.has_headings()
        || (has(&names_terms) && (is_json_lines || has(&names_labels)))
        || (is_json_lines && keys == ["exception"])
}

/// The array of `{"version": 2, "data": [{…}, {…}]}`. Objects could be no labels, so they must be the rows.
pub fn wrapped_rows<'t>(
    outer: Item<'t>,
    text: &'t [u8],
    options: &ListOptions,
) -> Option<Item<'t>> {
    if !outer.value.is_object() {
        return None;
    }
    let is_of_a_row = |key: &str| match options.has_headings() {
        true => options
            .headings()
            .any(|name| name.split('.').next().is_some_and(|name| name.eq_ignore_ascii_case(key))),
        false => names_terms(key),
    };
    let holds_rows = |value: JsonValue<'_>| {
        value.is_array() && value.members().next().is_some_and(|(_, first)| first.is_object())
    };
    let mut arrays = outer.value.members().filter(|&(_, value)| holds_rows(value));
    let is_row = outer.value.members().any(|(key, value)| is_of_a_row(&key) && !holds_rows(value));
    let (_, rows) = arrays.next().filter(|_| arrays.next().is_none() && !is_row)?;
    outer.members(text).map(|(_, member)| member).find(|member| member.value.start == rows.start)
}

pub struct Objects {
    pub named: Named,
    /// For each cell that is wanted, the keys that lead to it.
    paths: Vec<Vec<String>>,
    is_dump: bool,
}

impl Objects {
    pub fn new<'t>(
        objects: impl Iterator<Item = JsonValue<'t>> + Clone,
        options: &ListOptions,
    ) -> Result<Self, Error> {
        let mut keys = keys_of(objects.clone());
        let has = |name: &str| keys.iter().any(|key| key == name);
        let is_dump = !options.has_columns() && (has("term") || keys == ["exception"]);
        if is_dump || keys.is_empty() {
            keys.retain(|key| !["term", "id", "attributes", "exception"].contains(&key.as_str()));
            keys.insert(0, "term".into());
        }
        let mut paths = Vec::from_iter(keys.iter().map(|key| vec![key.clone()]));
        for name in options.headings().filter(|name| name.contains('.')) {
            let path = Vec::from_iter(name.split('.').map(|key| tidy(key).into_owned()));
            if places_named(name, &keys).is_empty()
                && objects.clone().any(|object| inside(object, &path).is_some())
            {
                keys.push(name.into());
                paths.push(path);
            }
        }
        let named = Named::new(Header::of_names(keys.iter()), Keys::Unordered, options)?;
        let paths = named.wanted.iter().map(|&place| paths[place].clone()).collect();
        Ok(Self { named, paths, is_dump })
    }

    /// A value that is no object stands for a term.
    pub fn cells<'t>(&self, row: JsonValue<'t>) -> Vec<Cell<'t>> {
        let mut cells = vec![Cell::EMPTY; self.paths.len()];
        if !row.is_object() {
            cells[self.named.term_place()] = row.cell();
            return cells;
        }
        for (key, value) in row.members() {
            let key = tidy(&key);
            for (cell, path) in cells.iter_mut().zip(&self.paths).filter(|(_, path)| path[0] == key)
            {
                *cell = inside(value, &path[1..]).map_or(Cell::EMPTY, JsonValue::cell);
            }
        }
        cells
    }

    fn take(&mut self, row: Item<'_>, intake: &mut Intake<'_>) -> Result<(), Error> {
        let line = row.line;
        let value = row.checked()?;
        let cells = self.cells(value);
        let member =
            |name: &str| value.members().find(|(key, _)| key == name).map(|(_, value)| value);
        let term = cells[self.named.term_place()].as_ref();
        if let Some(Cell::One(exception)) = (self.is_dump && term.is_empty())
            .then(|| member("exception"))
            .flatten()
            .map(JsonValue::cell)
        {
            intake.summary.rows += u64::from(intake.purpose == Purpose::Exceptions);
            return intake.add_exception(line, &exception);
        }
        let attributes = if self.is_dump { member("attributes") } else { None };
        self.named.take(line, &cells, intake)?;
        let (Some(attributes), Cell::One(_)) = (attributes, &cells[self.named.term_place()]) else {
            return Ok(());
        };
        let rows = if attributes.is_array() {
            attributes.members().map(|(_, row)| row).collect()
        } else {
            vec![attributes]
        };
        for row in rows.into_iter().filter(|row| !row.cell().as_ref().is_empty()) {
            if !row.is_object() {
                intake.summary.doubt(WarningKind::BadAttributes, line);
                continue;
            }
            let texts = Vec::from_iter(
                row.members().map(|(name, value)| (name, value.cell().text().into_owned())),
            );
            intake.add_attributes(
                line,
                term,
                &Vec::from_iter(texts.iter().map(|(name, text)| (&**name, &**text))),
            )?;
        }
        Ok(())
    }
}

pub fn read(rows: &[Item<'_>], intake: &mut Intake<'_>) -> Result<(), Error> {
    let mut objects = Objects::new(
        rows.iter().map(|row| row.value).filter(|value| value.is_object()),
        intake.options,
    )?;
    for &row in rows {
        objects.take(row, intake).or_else(|error| intake.skip(error))?;
    }
    objects.named.finish(intake);
    Ok(())
}

/// In the order in which they first come.
fn keys_of<'t>(objects: impl Iterator<Item = JsonValue<'t>>) -> Vec<String> {
    let mut seen = HashSet::<Cow<'t, str>>::new();
    let keys = objects
        .flat_map(JsonValue::members)
        .map(|(key, _)| key)
        .filter(|key| seen.insert(key.clone()));
    let mut keys = Vec::from_iter(keys.take(MOST_COLUMNS).map(|key| tidy(&key).into_owned()));
    let mut tidied = HashSet::new();
    keys.retain(|key| tidied.insert(key.clone()));
    keys
}

fn inside<'t>(value: JsonValue<'t>, path: &[String]) -> Option<JsonValue<'t>> {
    path.iter().try_fold(value, |outer, step| {
        outer
            .members()
            .find(|(key, _)| outer.is_object() && tidy(key) == *step)
            .map(|(_, value)| value)
    })
}
