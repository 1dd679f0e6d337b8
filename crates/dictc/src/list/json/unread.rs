//! Recognises JSON in a list that is being read as lines.

use dictio::json::{JsonValue, starts_like_json};
use dictio::position::BOM;

use super::objects::{Objects, is_one_row};
use crate::WarningKind;
use crate::list::diagnosis::Diagnosis;
use crate::list::{ListFormat, ListOptions};

/// `head` is the list's first few KiB.
pub fn diagnose_unread(head: &[u8], options: &ListOptions) -> Option<Diagnosis> {
    if !starts_like_json(head) {
        return None;
    }
    let head = String::from_utf8_lossy(head.strip_prefix(BOM).unwrap_or(head));
    let in_array = head.trim_start().strip_prefix('[');
    let values = Vec::from_iter(JsonValue::all_in(in_array.unwrap_or(&head)).map_while(Result::ok));
    let as_json = options.clone().with_format(ListFormat::Json);
    let are_rows = |&first: &&JsonValue<'_>| {
        first.is_object()
            && (in_array.is_some() || values.len() > 1 || is_one_row(*first, false, options))
    };
    let with_columns = values.first().filter(are_rows).and_then(|_| {
        let mut objects = Objects::new(values.iter().copied(), &as_json).ok()?;
        values.iter().for_each(|&row| objects.named.observe(&objects.cells(row)));
        objects.named.remedy(&as_json)
    });
    let diagnosis = Diagnosis::new(WarningKind::Json, 1, "reads like JSON, but was taken as it is");
    Some(diagnosis.with_remedy(with_columns.unwrap_or(as_json)))
}
