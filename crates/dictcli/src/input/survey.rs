//! Looks through a document's first records for the field or column that was asked for.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::{Result, bail};
use dictc::Column;

use super::batches::whole_records;
use super::titles::{Above, Titles};
use super::{Field, Record, Records, csv, json, line_end};
use crate::output::counted;

/// A field that none of this many records has is taken for a typo.
const MOST_RECORDS: usize = 1000;

pub struct Verdict<'a> {
    pub field: Field<'a>,
    /// The bytes of a header and its titles, or of a `sep=` line.
    pub header: usize,
    /// What may have been misread.
    pub doubt: Option<String>,
}

/// What has been read of a document.
#[derive(Clone, Copy)]
struct Sample<'t> {
    text: &'t [u8],
    /// No more can be had.
    is_last: bool,
    /// It ends where the document does, so its last record needs no line end.
    is_whole: bool,
}

impl<'t> Sample<'t> {
    fn records(self, field: Field<'_>) -> Vec<Record<'t>> {
        let len = if self.is_whole { self.text.len() } else { whole_records(field, self.text) };
        let records = field.records(&self.text[..len], 1, 0);
        records.filter(|record| !record.body.trim_ascii().is_empty()).take(MOST_RECORDS).collect()
    }

    fn may_grow(self, records: usize) -> bool {
        !self.is_last && records < MOST_RECORDS
    }
}

/// `None` means that more has to be read.
pub fn survey<'a>(
    records: &'a Records,
    path: &Path,
    text: &[u8],
    is_last: bool,
    is_whole: bool,
) -> Result<Option<Verdict<'a>>> {
    let sample = Sample { text, is_last, is_whole };
    match records {
        Records::Lines => Ok(Some(Verdict { field: Field::Line, header: 0, doubt: None })),
        Records::JsonField(name) => survey_json(name, sample),
        Records::Column { column, delimiter } => survey_csv(column, *delimiter, path, sample),
    }
}

fn survey_json<'a>(name: &'a str, sample: Sample<'_>) -> Result<Option<Verdict<'a>>> {
    let field = Field::Json(name);
    let (records, mut values, mut readable) = (sample.records(field), Vec::new(), 0);
    let verdict = Ok(Some(Verdict { field, header: 0, doubt: None }));
    for record in &records {
        match field.values(record.body, &mut values) {
            Ok(true) => return verdict,
            Ok(false) => readable += 1,
            Err(_) => {}
        }
    }
    if sample.may_grow(records.len()) {
        return Ok(None);
    }
    if readable == 0 {
        // None of these can pass as clean, and each is reported in its turn.
        let Some(last) = records.get(MOST_RECORDS - 1) else { return verdict };
        bail!("lines 1 to {} are not JSON; --json-field needs one JSON value a line", last.line);
    }
    let mut present = BTreeSet::new();
    records
        .iter()
        .for_each(|record| json::list_fields(&String::from_utf8_lossy(record.body), &mut present));
    let present =
        if present.is_empty() { "none".into() } else { Vec::from_iter(present).join(", ") };
    bail!("{} the field {name:?}; the fields there are: {present}", none_of(records.len()))
}

fn none_of(records: usize) -> &'static str {
    if records == MOST_RECORDS { "none of the first 1,000 records has" } else { "no record has" }
}

/// The sample, split by one delimiter.
struct Trial {
    delimiter: u8,
    rows: usize,
    /// The column's place, and the bytes up to the end of its header.
    found: Option<(usize, usize)>,
    /// The cells in the header, if there is one.
    width: Option<usize>,
    /// The cells in the widest row, and whether all rows from the header on have that many.
    widest: Vec<String>,
    is_even: bool,
    /// How many of those rows it splits at all.
    split_rows: usize,
    doubt: Option<String>,
}

impl Trial {
    fn is_split_evenly(&self) -> bool {
        self.is_even && self.widest.len() > 1
    }
}

fn survey_csv(
    column: &Column,
    given: Option<u8>,
    path: &Path,
    sample: Sample<'_>,
) -> Result<Option<Verdict<'static>>> {
    let declared = line_end(sample.text)
        .and_then(|(end, next)| Some((csv::declared_delimiter(&sample.text[..end])?, next)));
    let skipped = declared.map_or(0, |(_, len)| len);
    let sample = Sample { text: &sample.text[skipped..], ..sample };
    let known = given.or(declared.map(|(delimiter, _)| delimiter));
    let candidates = if known.is_some() { known.as_slice() } else { csv::candidates(path) };
    let trials: Vec<_> = candidates
        .iter()
        .map(|&delimiter| trial(column, delimiter, sample))
        .collect::<Result<_>>()?;

    // The first that splits the rows evenly; failing that, the one that splits the most.
    let rank = |trial: &&Trial| {
        // Under a lone heading, a comma is just text.
        let suits_header = trial.width.map(|width| (width > 1, trial.is_even));
        (trial.width.is_some(), trial.is_split_evenly(), suits_header, trial.split_rows)
    };
    let best = trials.iter().rev().max_by_key(rank).expect("there is a candidate");
    // One row may be split by several delimiters, of which the next rows rule some out.
    let is_ambiguous =
        trials.iter().filter(|trial| trial.found.is_some() && trial.split_rows > 0).count() > 1;
    if sample.may_grow(best.rows) && (best.found.is_none() || (is_ambiguous && best.rows < 20)) {
        return Ok(None);
    }
    let Some((place, header)) = best.found.or((best.rows == 0).then_some((0, 0))) else {
        let wanted = match column {
            Column::Name(name) => format!("a column {name:?}"),
            Column::Number(number) => format!("a column {number}"),
            _ => "that column".into(),
        };
        bail!(
            "{} {wanted}; split at {:?} (see --text-delimiter), the columns are: {}",
            none_of(best.rows),
            char::from(best.delimiter),
            numbered(&best.widest)
        );
    };
    let rival = trials.iter().find(|other| {
        best.width.is_none() && other.is_split_evenly() && other.widest.len() > best.widest.len()
    });
    let ambiguity = rival.map(|rival| {
        let [chosen, rival] = [best, rival].map(|trial| char::from(trial.delimiter));
        format!(
            "split at {chosen:?}, but {rival:?} splits the rows evenly too; --text-delimiter says which"
        )
    });
    Ok(Some(Verdict {
        field: Field::Cell { place, delimiter: best.delimiter, width: best.width },
        header: skipped + header,
        doubt: best.doubt.clone().or(ambiguity),
    }))
}

fn numbered(headings: &[String]) -> String {
    let shown = (1..).zip(headings).take(40);
    Vec::from_iter(shown.map(|(number, name)| format!("{number} \"{name:.40}\""))).join(", ")
}

fn trial(column: &Column, delimiter: u8, sample: Sample<'_>) -> Result<Trial> {
    let records = sample.records(Field::Cell { place: 0, delimiter, width: None });
    let mut trial = Trial {
        delimiter,
        rows: records.len(),
        found: None,
        width: None,
        widest: Vec::new(),
        is_even: true,
        split_rows: 0,
        doubt: None,
    };
    let (mut titles, mut last_end) = (Titles::default(), 0);
    for record in &records {
        let cells: Vec<_> = csv::cells(record.body, delimiter).flatten().collect();
        let names = || cells.iter().map(csv::Cell::name).collect::<Vec<_>>();
        match column {
            Column::Name(name) if trial.found.is_none() => {
                let start = record.raw.as_ptr().addr() - sample.text.as_ptr().addr();
                titles.skip(&sample.text[..last_end], &sample.text[last_end..start]);
                last_end = start + record.raw.len();
                if let Some(place) = place_of(name, &names(), record.line)? {
                    let line = record.line;
                    let doubt = match titles.judge(&cells) {
                        Above::Titles => None,
                        Above::Doubtful(rows) => Some(format!(
                            "line {line}: taken as the header, so {} of its shape above went \
                             unsearched; check the name {name:?}",
                            counted(rows as u64, "row")
                        )),
                        Above::Data => bail!(
                            "line {line}: {name:?} is here, but the rows above are as full, so this \
                             is no header; give --column a number, or one of: {}",
                            numbered(&trial.widest)
                        ),
                    };
                    trial = Trial {
                        found: Some((place, last_end)),
                        doubt,
                        width: Some(cells.len()),
                        widest: Vec::new(),
                        is_even: true,
                        split_rows: 0,
                        ..trial
                    };
                } else {
                    titles.add(&cells);
                }
            }
            &Column::Number(number) if number <= cells.len() => trial.found = Some((number - 1, 0)),
            _ => {}
        }
        trial.is_even &= trial.widest.is_empty() || trial.widest.len() == cells.len();
        trial.split_rows += usize::from(cells.len() > 1);
        if cells.len() > trial.widest.len() {
            trial.widest = names();
        }
    }
    Ok(trial)
}

/// The heading spelled exactly so, or failing that, in another case.
fn place_of(name: &str, headings: &[String], line: u64) -> Result<Option<usize>> {
    let places = |same: &dyn Fn(&str) -> bool| -> Vec<_> {
        (0..headings.len()).filter(|&place| same(&headings[place])).collect()
    };
    let mut found = places(&|heading| heading == name.trim());
    if found.is_empty() {
        found = places(&|heading| heading.to_lowercase() == name.trim().to_lowercase());
    }
    if found.len() > 1 {
        bail!("line {line}: the header has {name:?} twice; give --column its number");
    }
    Ok(found.first().copied())
}
