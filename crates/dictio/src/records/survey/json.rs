//! Makes sure that a document is JSON Lines, and has the fields.

use std::collections::BTreeSet;

use super::start::{Start, Verdict, none_of};
use crate::csv::MOST_LEADING_ROWS;
use crate::json::{self, EVERY_FIELD, Fault, FieldSearch};
use crate::position::past_boms;
use crate::records::layout::Id;
use crate::records::{Field, Handling, Layout, Record, Records, Values};
use crate::{Column, Error, ErrorKind};

pub fn survey(
    start: Start<'_>,
    wanted: &Records,
    handling: &Handling,
) -> Result<Option<Verdict>, Error> {
    let id = wanted.id.as_ref().map(Column::to_string);
    let layout = Layout {
        names: outermost(wanted),
        id: id.clone().map_or(Id::Unwanted, Id::Path),
        ..Layout::new(Field::Json, wanted, handling)
    };
    let records: Vec<_> = start.records(Field::Json, 0).take(MOST_LEADING_ROWS).collect();
    let mut doubt = None;
    match &records[..] {
        [first, ..] if spans_lines(first) => return Err(not_lines(first.body)),
        [] if start.is_full && is_array(start.text) => return Err(not_lines(start.text)),
        // Lines may be arrays too, so it takes the lack of a second to tell.
        [only] if is_array(only.body) && !start.is_last => return Ok(None),
        [only] if is_array(only.body) && start.is_whole => doubt = Some(not_lines(only.body)),
        _ => {}
    }

    let mut unseen: Vec<&String> = layout.names.iter().chain(&id).collect();
    let mut values = Values::default();
    let mut readable = 0;
    for (number, record) in records.iter().enumerate() {
        match values.read(&layout, record) {
            // The others will have it too, and one message is enough.
            Err(error) if error.kind() == ErrorKind::NameTaken && number == 0 => return Err(error),
            Err(error) if error.kind() != ErrorKind::MissingField => continue,
            _ => readable += 1,
        }
        unseen.retain(|path| !has_field(record, path));
        let is_field = |path: &&String| layout.names.contains(path) && Some(*path) != id.as_ref();
        if wanted.are_optional && layout.names.iter().any(|path| !unseen.contains(&path)) {
            unseen.retain(|path| !is_field(path));
        }
        if unseen.is_empty() {
            return Ok(Some(Verdict { layout, header: 0, doubt }));
        }
    }
    match (doubt, records.get(MOST_LEADING_ROWS - 1)) {
        (Some(error), _) => Err(error),
        _ if start.may_grow(records.len()) => Ok(None),
        _ if readable > 0 => Err(no_such_field(unseen[0], &layout.names, &unseen, &records)),
        // None of these can pass as clean, and each is reported in its turn.
        (None, None) => Ok(Some(Verdict { layout, header: 0, doubt: None })),
        (None, Some(last)) => {
            Err(Error::new(ErrorKind::NotJson, format!("lines 1 to {} are not JSON", last.line)))
        }
    }
}

/// The paths that lie below no other, so that no value is searched twice.
fn outermost(wanted: &Records) -> Vec<String> {
    let mut paths: Vec<_> = wanted.columns.iter().map(Column::to_string).collect();
    paths.sort_by_key(|path| (path != EVERY_FIELD, path.len()));
    let mut kept: Vec<String> = Vec::new();
    for path in paths {
        let holds_it = |outer: &String| {
            let rest = path.strip_prefix(outer.as_str());
            outer == EVERY_FIELD
                || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        if !kept.iter().any(holds_it) {
            kept.push(path);
        }
    }
    kept
}

/// Be it only as `null`.
fn has_field(record: &Record<'_>, path: &String) -> bool {
    let mut has_it = false;
    let search = FieldSearch::new(std::slice::from_ref(path), None, |_, scanner| {
        scanner.skip_value().map(|()| has_it = true)
    });
    search.run(record.body, past_boms(record.body)).is_ok() && has_it
}

fn is_array(text: &[u8]) -> bool {
    text.trim_ascii_start().starts_with(b"[") && json::starts_like_json(text)
}

/// A record that was merely cut short seldom ends just after an opening bracket.
fn spans_lines(first: &Record<'_>) -> bool {
    let line = first.body.trim_ascii();
    (is_array(line) || matches!(line, [b'{'] | [b'{', .., b'{' | b'[']))
        && json::check(line) == Err(Fault::EndsEarly)
}

fn not_lines(text: &[u8]) -> Error {
    let (what, filter) =
        if is_array(text) { ("one JSON array", "'.[]'") } else { ("JSON that spans lines", ".") };
    let message = format!("this is {what}, not JSON Lines; convert it with: jq -c {filter}");
    Error::new(ErrorKind::NotJsonLines, message)
}

fn no_such_field(
    path: &String,
    all: &[String],
    unseen: &[&String],
    records: &[Record<'_>],
) -> Error {
    let mut present = BTreeSet::new();
    records.iter().for_each(|record| json::list_fields(record.body, &mut present));
    let present =
        if present.is_empty() { "none".into() } else { Vec::from_iter(present).join(", ") };
    let message =
        format!("{} the field {path:?}; the fields there are: {present}", none_of(records.len()));
    let has_others = all.contains(path) && all.iter().any(|other| !unseen.contains(&other));
    Error::new(if has_others { ErrorKind::NotAllFields } else { ErrorKind::NoSuchField }, message)
}
