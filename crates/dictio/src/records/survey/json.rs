//! Makes sure that a document is JSON Lines, and has the field.

use std::collections::BTreeSet;

use super::start::{Start, Verdict, none_of};
use crate::csv::MOST_LEADING_ROWS;
use crate::json::{self, Fault};
use crate::records::{Field, Record, Values};
use crate::{Error, ErrorKind};

pub fn survey<'a>(start: Start<'_>, path: &'a str) -> Result<Option<Verdict<'a>>, Error> {
    let field = Field::Json(path);
    let records: Vec<_> = start.records(field, 0).take(MOST_LEADING_ROWS).collect();
    let mut doubt = None;
    match &records[..] {
        [first, ..] if spans_lines(first) => return Err(not_lines(first.body)),
        [] if start.is_full && is_array(start.text) => return Err(not_lines(start.text)),
        // Lines may be arrays too, so it takes the lack of a second to tell.
        [only] if is_array(only.body) && !start.is_last => return Ok(None),
        [only] if is_array(only.body) && start.is_whole => doubt = Some(not_lines(only.body)),
        _ => {}
    }

    let (mut values, mut readable) = (Values::default(), 0);
    for record in &records {
        match values.read(field, record) {
            Ok(_) if values.has_field() => return Ok(Some(Verdict { field, header: 0, doubt })),
            read => readable += usize::from(read.is_ok()),
        }
    }
    match (doubt, records.get(MOST_LEADING_ROWS - 1)) {
        (Some(error), _) => Err(error),
        _ if start.may_grow(records.len()) => Ok(None),
        _ if readable > 0 => Err(no_such_field(path, &records)),
        // None of these can pass as clean, and each is reported in its turn.
        (None, None) => Ok(Some(Verdict { field, header: 0, doubt: None })),
        (None, Some(last)) => {
            Err(Error::new(ErrorKind::NotJson, format!("lines 1 to {} are not JSON", last.line)))
        }
    }
}

fn is_array(text: &[u8]) -> bool {
    text.trim_ascii_start().starts_with(b"[") && json::starts_like_json(text)
}

/// A record that was merely cut short seldom ends just after an opening bracket.
fn spans_lines(first: &Record<'_>) -> bool {
    let line = first.body.trim_ascii();
    (is_array(line) || matches!(line, [b'{'] | [b'{', .., b'{' | b'[']))
        && json::find_field(line, 0, "", &mut Vec::new()) == Err(Fault::EndsEarly)
}

fn not_lines(text: &[u8]) -> Error {
    let (what, filter) =
        if is_array(text) { ("one JSON array", "'.[]'") } else { ("JSON that spans lines", ".") };
    let message = format!("this is {what}, not JSON Lines; convert it with: jq -c {filter}");
    Error::new(ErrorKind::NotJsonLines, message)
}

fn no_such_field(path: &str, records: &[Record<'_>]) -> Error {
    let mut present = BTreeSet::new();
    records.iter().for_each(|record| json::list_fields(record.body, &mut present));
    let present =
        if present.is_empty() { "none".into() } else { Vec::from_iter(present).join(", ") };
    let message =
        format!("{} the field {path:?}; the fields there are: {present}", none_of(records.len()));
    Error::new(ErrorKind::NoSuchField, message)
}
