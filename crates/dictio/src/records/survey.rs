//! Looks through a document's first records for the field or column that was asked for.

use std::collections::BTreeSet;
use std::path::Path;

use super::request::Wanted;
use super::{Field, Records, Values};
use crate::csv::{Above, Delimiter, Dialect, MOST_LEADING_ROWS, Sample, Table};
use crate::position::line_end;
use crate::wording::counted;
use crate::{Column, Error, ErrorKind, json};

/// One row may be split by several delimiters, of which this many rows rule some out.
const ROWS_FOR_A_PATTERN: usize = 20;

pub struct Verdict<'a> {
    pub field: Field<'a>,
    /// The bytes of a header and its titles, or of a `sep=` line.
    pub header: usize,
    /// What may have been misread.
    pub doubt: Option<Error>,
}

/// What has been read of a document.
#[derive(Clone, Copy)]
pub struct Start<'t> {
    pub path: &'t Path,
    pub text: &'t [u8],
    /// No more can be had.
    pub is_last: bool,
    /// It ends where the document does, so its last record needs no line end.
    pub is_whole: bool,
}

impl Start<'_> {
    /// `None` means that more has to be read.
    pub fn survey<'a>(self, records: &'a Records) -> Result<Option<Verdict<'a>>, Error> {
        match &records.wanted {
            Wanted::JsonField(path) => self.survey_json(path),
            Wanted::Column(column) => self.survey_csv(column, records.delimiter),
        }
    }

    fn may_grow(self, records: usize) -> bool {
        !self.is_last && records < MOST_LEADING_ROWS
    }

    fn survey_json<'a>(self, path: &'a str) -> Result<Option<Verdict<'a>>, Error> {
        let field = Field::Json(path);
        let len =
            if self.is_whole { self.text.len() } else { field.whole_records(self.text, false) };
        let records = field.records(&self.text[..len], 1, 0);
        let records = records.filter(|record| !record.body.trim_ascii().is_empty());
        let records: Vec<_> = records.take(MOST_LEADING_ROWS).collect();
        let verdict = Ok(Some(Verdict { field, header: 0, doubt: None }));
        let (mut values, mut readable) = (Values::default(), 0);
        for record in &records {
            match values.read(field, record) {
                Ok(_) if values.has_field() => return verdict,
                Ok(_) => readable += 1,
                Err(_) => {}
            }
        }
        if self.may_grow(records.len()) {
            return Ok(None);
        }
        if readable == 0 {
            // None of these can pass as clean, and each is reported in its turn.
            let Some(last) = records.get(MOST_LEADING_ROWS - 1) else { return verdict };
            return Err(Error::new(
                ErrorKind::NotJson,
                format!("lines 1 to {} are not JSON", last.line),
            ));
        }
        let mut present = BTreeSet::new();
        records.iter().for_each(|record| json::list_fields(record.body, &mut present));
        let present =
            if present.is_empty() { "none".into() } else { Vec::from_iter(present).join(", ") };
        let message = format!(
            "{} the field {path:?}; the fields there are: {present}",
            none_of(records.len())
        );
        Err(Error::new(ErrorKind::NoSuchField, message))
    }

    fn survey_csv(
        self,
        column: &Column,
        given: Option<char>,
    ) -> Result<Option<Verdict<'static>>, Error> {
        if !self.is_last && line_end(self.text).is_none() {
            return Ok(None);
        }
        let (declared, sample) = Sample::new(self.text, self.is_whole, MOST_LEADING_ROWS);
        let skipped = self.text.len() - sample.text.len();
        let known = given.or(declared).map(Delimiter::new).transpose()?;
        let (name, number) = match column {
            Column::Name(name) => (Some(name.as_str()), 1),
            Column::Number(number) => (None, *number),
        };
        let candidates = if known.is_some() { known.as_slice() } else { candidates(self.path) };
        let dialect = Dialect::choose(sample, candidates, name.as_slice());
        let header = dialect.header.as_ref().filter(|_| (1..=dialect.width()).contains(&number));
        let is_open =
            header.is_none() || (dialect.is_contested && dialect.rows < ROWS_FOR_A_PATTERN);
        if is_open && self.may_grow(dialect.rows) {
            return Ok(None);
        }
        if header.is_none() && dialect.rows > 0 {
            let message = format!(
                "{} a column {}; split at {:?}, the columns are: {}",
                none_of(dialect.rows),
                name.map_or(number.to_string(), |name| format!("{name:?}")),
                dialect.delimiter,
                dialect.columns()
            );
            return Err(Error::new(ErrorKind::NoSuchColumn, message));
        }
        let table =
            Table { delimiter: dialect.delimiter, place: number.saturating_sub(1), width: None };
        let Some((name, (header, range))) = name.zip(header) else {
            return Ok(Some(Verdict {
                field: Field::Cell(table),
                header: skipped,
                doubt: dialect.doubt(),
            }));
        };
        let line = sample.line_at(range.start);
        let place = header.place_of(column).map_err(|error| error.on_line(line))?;
        let doubtful = |message| Error::new(ErrorKind::DoubtfulHeader, message).on_line(line);
        let doubt = match header.above {
            Above::Titles => None,
            Above::Doubtful(rows) => Some(doubtful(format!(
                "taken as the header, so {} of its shape above went unsearched; check the name {name:?}",
                counted(rows as u64, "row")
            ))),
            Above::Data => {
                return Err(doubtful(format!(
                    "{name:?} is here, but the rows above are as full, so this is no header; the \
                     columns are: {}",
                    dialect.search.columns()
                )));
            }
        };
        let table = Table { place, width: Some(header.headings().len()), ..table };
        Ok(Some(Verdict { field: Field::Cell(table), header: skipped + range.end, doubt }))
    }
}

fn none_of(records: usize) -> &'static str {
    if records >= MOST_LEADING_ROWS {
        "none of the first 1,000 records has"
    } else {
        "no record has"
    }
}

fn candidates(path: &Path) -> &'static [Delimiter] {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_tsv = name.split('.').skip(1).any(|extension| matches!(extension, "tsv" | "tab"));
    if is_tsv { &[Delimiter::TAB] } else { &Delimiter::USUAL }
}
