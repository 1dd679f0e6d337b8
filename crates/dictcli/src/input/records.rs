//! Records, and the values in them that are searched.

use std::borrow::Cow;

use dictc::Column;

use super::{csv, json, line_end};

/// How the user asked for documents to be cut up.
#[derive(Clone, Debug)]
pub enum Records {
    Lines,
    JsonField(String),
    Column { column: Column, delimiter: Option<u8> },
}

/// [`Records`], settled for one document.
#[derive(Clone, Copy, Debug)]
pub enum Field<'a> {
    Line,
    Json(&'a str),
    /// `place` counts from 0.
    Cell {
        place: usize,
        delimiter: u8,
        /// The number of headings, if the column was named.
        width: Option<usize>,
    },
}

pub struct Record<'a> {
    /// With its line end, and any BOM.
    pub raw: &'a [u8],
    /// Without them.
    pub body: &'a [u8],
    /// The line that it starts on.
    pub line: u64,
}

impl Field<'_> {
    /// Where the first record of `text` ends, before and after its line end.
    #[inline]
    pub fn record_end(self, text: &[u8]) -> Option<(usize, usize)> {
        match self {
            Self::Cell { delimiter, .. } => csv::record_end(text, delimiter),
            _ => line_end(text),
        }
    }

    /// The records of `text`, which starts on `line`. The first `bom` bytes are no part of a body.
    pub fn records(
        self,
        mut text: &[u8],
        mut line: u64,
        mut bom: usize,
    ) -> impl Iterator<Item = Record<'_>> {
        std::iter::from_fn(move || {
            let rest = text.get(bom..).filter(|_| !text.is_empty())?;
            let (end, next) = self.record_end(rest).unwrap_or((rest.len(), rest.len()));
            let record = Record { raw: &text[..bom + next], body: &rest[..end], line };
            line = match self {
                Self::Cell { .. } => super::Position::line_start(line).after(record.raw).line,
                _ => line + 1,
            };
            (text, bom) = (&rest[next..], 0);
            Some(record)
        })
    }

    /// Puts the decoded values of a record in `values`. Says whether it has the field, or why it
    /// cannot be read.
    pub fn values<'t>(
        self,
        body: &'t [u8],
        values: &mut Vec<Cow<'t, [u8]>>,
    ) -> Result<bool, String> {
        values.clear();
        match self {
            Self::Line => values.push(body.into()),
            Self::Json(path) => return json::values(body, path, values),
            Self::Cell { place, delimiter, width } => {
                let mut count = 0;
                for cell in csv::cells(body, delimiter) {
                    let cell = cell?;
                    values.extend((count == place).then(|| cell.decoded()));
                    count += 1;
                    if let Some(width) = width.filter(|&width| count > width && !cell.is_blank()) {
                        return Err(format!(
                            "more cells than the header's {width}, so the columns may have shifted; \
                             put a cell that holds {:?} in quotes, or give --column its number",
                            char::from(delimiter)
                        ));
                    }
                }
                if delimiter == b'\t' && csv::is_several_tsv_rows(body, width.unwrap_or(count)) {
                    return Err("a stray quote joins this row to those below; put such a cell in \
                                quotes and double each quote inside it"
                        .into());
                }
            }
        }
        Ok(!values.is_empty())
    }
}
