//! The file in which a redaction says what each of its tokens stands for.
//!
//! A cell that a spreadsheet would run has a `'` before it. So has one that starts with a `'`, so that the first can always be dropped.

use super::delimiter::Delimiter;
use super::formulas::is_formula;
use super::split::{cells, record_end};
use crate::position::BOM;
use crate::{Error, ErrorKind};

/// Its first line, by which it is known.
pub const HEADER: &str = "token,stands_for";

/// One that was read.
pub struct Row {
    /// From 1.
    pub line: u64,
    /// All that was written in a hit's place.
    pub token: String,
    /// What it stands for.
    pub meaning: String,
}

/// A row, with its line end.
pub fn line_of(token: &str, meaning: &str) -> String {
    let spelled = [token, meaning].map(|cell| {
        let guard = if is_formula(cell) || cell.starts_with('\'') { "'" } else { "" };
        match cell.contains([',', ';', '\t', '"', '\n', '\r']) {
            true => format!("\"{guard}{}\"", cell.replace('"', "\"\"")),
            false => format!("{guard}{cell}"),
        }
    });
    spelled.join(",") + "\n"
}

/// Those below the header.
pub fn rows(file: &[u8]) -> Result<Vec<Row>, Error> {
    let comma = Delimiter::new(',')?;
    let mut rest = file.strip_prefix(BOM).unwrap_or(file);
    let mut rows = Vec::new();
    let mut line = 1;
    while !rest.is_empty() {
        let (len, with_end) = record_end(rest, comma).unwrap_or((rest.len(), rest.len()));
        let body = &rest[..len];
        let fault = |why: &str| Err(Error::new(ErrorKind::BadQuotes, why).on_line(line));
        match &Vec::from_iter(cells(body, comma))[..] {
            _ if line == 1 && body != HEADER.as_bytes() => return fault("this is no token map"),
            _ if line == 1 || body.is_empty() => {}
            [token, meaning] if token.fault().or(meaning.fault()).is_none() => {
                let [token, meaning] = [token.text(), meaning.text()]
                    .map(|cell| cell.strip_prefix('\'').unwrap_or(&cell).to_owned());
                rows.push(Row { line, token, meaning });
            }
            _ => return fault("expected a token and what it stands for"),
        }
        line += 1 + memchr::memchr_iter(b'\n', body).count() as u64;
        rest = &rest[with_end..];
    }
    Ok(rows)
}
