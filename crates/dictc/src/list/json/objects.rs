//! Objects whose keys are the columns. Those that `dictcli dump` prints hold all of an index:
//!
//! ```text
//! {"id":0,"term":"Paris","labels":["city"],"attributes":[{"country":"FR"},{"country":"US"}]}
//! {"id":1,"term":"Will","labels":["18"],"traits":["capitals","person"]}
//! {"exception":"plaster of Paris"}
//! ```

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use dictcore::{Trait, Traits};
use dictio::Cell;
use dictio::csv::Header;
use dictio::json::JsonValue;
use dictio::white_space::tidy;

use super::document::Item;
use crate::error::{Cause, Error};
use crate::list::headings::Heading;
use crate::list::intake::{Intake, Purpose};
use crate::list::named;
use crate::list::places::Places;
use crate::list::row::{Origin, Row, shown};
use crate::list::{Argument, Remedy};

/// More keys than this are data, and no columns.
const MOST_COLUMNS: usize = 1000;
/// The keys of objects inside a row are columns too, such as `name.first`.
const DEEPEST: usize = 8;
const ROWS_OF_EVIDENCE: usize = 100;
/// The keys of a dump that hold no labels.
const OF_A_DUMP: [&str; 4] = ["id", "attributes", "traits", "exception"];

/// `keys` are those of the rows in the object that holds them, if one does. They are the column `key`.
pub fn read(
    rows: &[Item<'_>],
    keys: &[Cow<'_, str>],
    intake: &mut Intake<'_>,
) -> Result<(), Error> {
    let mut columns = Columns::default();
    if !keys.is_empty() {
        columns.headings.push("key".into());
        columns.hidden.insert(0);
    }
    rows.iter().for_each(|row| columns.add(row.value, "", 1));
    let has = |name: &str| columns.places.contains_key(name);
    let is_like_a_dump = !intake.options.has_columns()
        && keys.is_empty()
        && (has("term") || columns.headings == ["exception"]);
    if is_like_a_dump {
        let is_of_a_dump =
            |heading: &String| OF_A_DUMP.contains(&heading.split('.').next().unwrap_or_default());
        intake.is_dump = (has("labels") && has("id")) || !has("term");
        columns.hidden.extend(
            (0..columns.headings.len()).filter(|&place| is_of_a_dump(&columns.headings[place])),
        );
    }
    if columns.headings.len() == columns.hidden.len() && keys.is_empty() {
        columns.headings.push("term".into());
    }
    let cells = |place: usize, wanted: &dyn Fn(usize) -> bool, width| {
        let mut cells = vec![Cell::EMPTY; width];
        columns.fill(rows[place].value, "", wanted, &mut cells);
        keys.get(place).into_iter().for_each(|key| cells[0] = Cell::One(key.to_string().into()));
        cells
    };
    let first =
        (0..rows.len().min(ROWS_OF_EVIDENCE)).filter(|&place| rows[place].value.is_object());
    let first = Vec::from_iter(first.map(|place| {
        Row::new(rows[place].line, &cells(place, &|_| true, columns.headings.len()), false)
    }));
    let header = Header::of_names(columns.headings.iter());
    let places = named::places(
        &header,
        &first,
        &Vec::from_iter(columns.hidden.iter().copied()),
        Origin::Objects,
        intake,
    )?;
    // In YAML, `- Star Wars: A New Hope` is a map.
    let is_unknown = |&place: &usize| Heading::of(&columns.headings[place]).is_none();
    if let Some(row) = first.first().filter(|_| {
        !intake.options.names_terms()
            && places.terms.iter().any(is_unknown)
            && rows.iter().any(|row| !row.value.is_object())
    }) {
        let advice = Remedy::new(
            "if it is one term, put it in quotes, and otherwise give {}",
            [Argument::named("term_column")],
        );
        let shown = [shown(0, &columns.headings), row.shown()];
        return Err(Error::doubtful("is a map among plain terms", advice, shown).on_line(row.line));
    }
    let wanted = Vec::from_iter((0..columns.headings.len()).map(|place| places.reads(place)));
    let width = wanted.iter().rposition(|&is_wanted| is_wanted).map_or(1, |last| last + 1);
    for (place, &row) in rows.iter().enumerate() {
        let mut cells = cells(place, &|place| wanted[place], width);
        // A value that is no object stands for a term.
        if let Some(term) = places.of_terms().next().filter(|_| !row.value.is_object()) {
            cells[term] = row.value.cell();
        }
        let taken = row.checked().and_then(|_| match is_like_a_dump {
            true => take_of_a_dump(row, &cells, &places, intake),
            false => intake.take(row.line, &cells, &places),
        });
        taken.or_else(|error| intake.skip(error))?;
    }
    Ok(())
}

#[derive(Default)]
struct Columns {
    /// In the order in which they first come.
    headings: Vec<String>,
    places: HashMap<String, usize>,
    /// Those that hold objects count only if they are named.
    hidden: HashSet<usize>,
}

/// The members of `value` if it is an object, each with its dotted name.
fn named_members<'t>(
    value: JsonValue<'t>,
    outer: &str,
) -> impl Iterator<Item = (Cow<'t, str>, JsonValue<'t>)> {
    value.members().take_while(move |_| value.is_object()).map(move |(key, member)| match outer {
        "" => (key, member),
        _ => (format!("{outer}.{}", tidy(&key)).into(), member),
    })
}

impl Columns {
    fn add(&mut self, object: JsonValue<'_>, outer: &str, depth: usize) {
        for (name, value) in named_members(object, outer) {
            let name = tidy(&name);
            if !self.places.contains_key(&*name)
                && self.headings.len() < MOST_COLUMNS * (1 + usize::from(depth == 1))
            {
                self.places.insert(name.to_string(), self.headings.len());
                self.headings.push(name.to_string());
            }
            if let Some(&place) = self
                .places
                .get(&*name)
                .filter(|_| value.is_object() && depth < DEEPEST && !name.is_empty())
            {
                self.hidden.insert(place);
                self.add(value, &name, depth + 1);
            }
        }
    }

    fn fill<'t>(
        &self,
        object: JsonValue<'t>,
        outer: &str,
        wanted: &dyn Fn(usize) -> bool,
        cells: &mut [Cell<'t>],
    ) {
        for (name, value) in named_members(object, outer) {
            let name = tidy(&name);
            let Some(&place) = self.places.get(&*name) else { continue };
            if wanted(place) {
                cells[place] = value.cell();
            }
            if self.hidden.contains(&place) && !name.is_empty() {
                self.fill(value, &name, wanted, cells);
            }
        }
    }
}

fn take_of_a_dump(
    row: Item<'_>,
    cells: &[Cell<'_>],
    places: &Places,
    intake: &mut Intake<'_>,
) -> Result<(), Error> {
    let Item { line, value } = row;
    let member = |name: &str| value.members().find(|(key, _)| key == name).map(|(_, value)| value);
    let term = places.terms.first().map_or(&Cell::EMPTY, |&place| &cells[place]);
    if let Some(Cell::One(exception)) =
        term.as_ref().is_empty().then(|| member("exception")).flatten().map(JsonValue::cell)
    {
        intake.summary.rows += u64::from(intake.purpose == Purpose::Exceptions);
        return match intake.purpose {
            Purpose::CommonWords => Ok(()),
            _ => intake.add_exception(line, &exception),
        };
    }
    intake.traits = Traits::NONE;
    intake.set_judged(intake.is_dump && member("traits").is_some());
    for (_, name) in
        member("traits").filter(|_| intake.is_dump).into_iter().flat_map(JsonValue::members)
    {
        let known = Trait::ALL.into_iter().find(|known| known.name() == name.cell().as_ref());
        intake.traits = intake.traits.with(
            known.ok_or_else(|| Cause::BadRow("a trait is not a known one").on_line(line))?,
            true,
        );
    }
    let mut rows = match member("attributes") {
        Some(rows) if rows.is_array() => rows.members().map(|(_, row)| row).collect(),
        row => Vec::from_iter(row),
    };
    // Another program's list may have anything under that key.
    rows.retain(|row| row.is_object());
    intake.take(line, cells, places)?;
    let Cell::One(term) = term else { return Ok(()) };
    rows.into_iter().try_for_each(|row| {
        let texts = Vec::from_iter(
            row.members().map(|(name, value)| (name, value.cell().text().into_owned())),
        );
        intake.add_attributes(
            line,
            term,
            &Vec::from_iter(texts.iter().map(|(name, text)| (&**name, &**text))),
        )
    })
}
