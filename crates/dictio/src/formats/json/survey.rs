//! Makes sure that the first records of a document have the fields.

use std::collections::BTreeSet;

use super::framing::Framing;
use super::layout::JsonLayout;
use crate::csv::{MOST_LEADING_ROWS, none_of};
use crate::document::{Content, Layout, Record, Rest, Unread};
use crate::json::{self, FieldSearch};
use crate::position::{Position, past_boms};
use crate::{Error, ErrorKind, Records};

/// `false` means that more has to be read.
pub fn has_fields(
    unread: Unread<'_>,
    framing: Framing,
    wanted: &Records,
    layout: &JsonLayout,
) -> Result<bool, Error> {
    wanted.check()?;
    let records = first_records(unread, framing);
    let JsonLayout { paths, id, .. } = layout;
    let mut unseen: Vec<&String> = paths.iter().chain(id).collect();
    let mut readable = 0;
    for (number, record) in records.iter().enumerate() {
        match layout.values(record, &mut |_| {}) {
            // The others will have it too, and one message is enough.
            Err(error) if error.kind() == ErrorKind::NameTaken && number == 0 => {
                return Err(error.on_line(record.line));
            }
            Err(error) if error.kind() != ErrorKind::MissingField => continue,
            _ => readable += 1,
        }
        unseen.retain(|path| !has_field(record, path));
        let is_field = |path: &&String| paths.contains(path) && Some(*path) != id.as_ref();
        if wanted.are_optional && paths.iter().any(|path| !unseen.contains(&path)) {
            unseen.retain(|path| !is_field(path));
        }
        if unseen.is_empty() {
            return Ok(true);
        }
    }
    match records.get(MOST_LEADING_ROWS - 1) {
        None if !unread.is_last => Ok(false),
        _ if readable > 0 => Err(no_such_field(unseen[0], paths, &unseen, &records)),
        // None of these can pass as clean, and each is reported in its turn.
        None => Ok(true),
        Some(last) => {
            Err(Error::new(ErrorKind::NotJson, format!("lines 1 to {} are not JSON", last.line)))
        }
    }
}

/// Those that have ended, and are not blank.
fn first_records(mut unread: Unread<'_>, mut framing: Framing) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    let mut position = Position::line_start(1);
    while records.len() < MOST_LEADING_ROWS
        && let Some((cut, next)) = framing.cut(unread).filter(|(cut, _)| cut.len > 0)
    {
        let text;
        (text, unread.text) = unread.text.split_at(cut.len);
        let mut rest = Rest { text, line: position.line, bom: 0 };
        while cut.content == Content::Records
            && !rest.text.is_empty()
            && records.len() < MOST_LEADING_ROWS
        {
            records.extend(Some(framing.take(&mut rest)).filter(|record| !record.is_blank));
        }
        position = position.after(text);
        framing = next;
    }
    records
}

/// Be it only as `null`.
fn has_field(record: &Record<'_>, path: &String) -> bool {
    let mut has_it = false;
    let search = FieldSearch::new(std::slice::from_ref(path), None, |_, scanner| {
        scanner.skip_value().map(|()| has_it = true)
    });
    search.run(record.body, past_boms(record.body)).is_ok() && has_it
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
