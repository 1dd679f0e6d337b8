//! Plain text. It has no fields of its own, so asking for one says that it is really JSON or a table.

use super::json::Json;
use super::table::CSV;
use crate::Error;
use crate::document::{Format, Lines, Opened, Request, Source, TextDocument};

pub struct Text;

impl Format for Text {
    fn name(&self) -> &'static str {
        "text"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["txt", "log"]
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        match request.fields {
            Some(fields) if fields.is_json => Json.open(source, request),
            Some(_) => CSV.open(source, request),
            None if request.by_records => Ok(TextDocument::of_records(source, Lines::default())),
            None => Ok(TextDocument::running(source, request)),
        }
    }
}
