//! A hit that outlives its document.

use std::path::PathBuf;

use dictio::RecordId;

use crate::sink::Names;
use crate::{PatternHit, Place};

/// A hit with its place and its context. [`Run::overview`](crate::Run::overview) has an example.
#[derive(Clone, Debug)]
pub struct Example {
    id: u32,
    /// The label and the plain form of a pattern's hit.
    pattern: Option<[String; 2]>,
    path: PathBuf,
    record: Option<RecordId>,
    field: Option<String>,
    part: Option<String>,
    start: u64,
    line: u64,
    column: u64,
    edits: u8,
    /// The hit and its context, and the lengths of the first two of those three parts.
    text: Vec<u8>,
    lens: [usize; 2],
}

impl Example {
    pub(super) fn new(id: u32, pattern: Option<PatternHit<'_>>, place: &Place<'_>) -> Self {
        let parts = [place.before(), place.text(), place.after()];
        Self {
            id,
            pattern: pattern.map(|hit| [hit.label.into(), hit.plain_form]),
            path: place.path.into(),
            record: place.record().cloned(),
            field: place.field().map(String::from),
            part: place.part.map(String::from),
            start: place.start,
            line: place.line,
            column: place.column,
            edits: place.edits,
            text: parts.concat(),
            lens: [parts[0].len(), parts[1].len()],
        }
    }

    /// The id of its term.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// What it is, if it is a pattern's hit. Its id then has no term.
    pub fn pattern_hit(&self) -> Option<PatternHit<'_>> {
        self.pattern.as_ref().map(|[label, form]| PatternHit { label, plain_form: form.clone() })
    }

    /// Lends its place, which is as a search would give it.
    pub fn with_place<T>(&self, take: impl FnOnce(&Place<'_>) -> T) -> T {
        let Self { start, line, column, edits, lens: [before, len], .. } = *self;
        let (earlier, onward) = self.text.split_at(before);
        let names = &Names { record: self.record.as_ref(), field: self.field.as_deref() };
        let path = &self.path;
        let context = usize::MAX;
        take(&Place {
            path,
            names,
            part: self.part.as_deref(),
            start,
            line,
            column,
            earlier,
            onward,
            len,
            context,
            edits,
        })
    }
}
