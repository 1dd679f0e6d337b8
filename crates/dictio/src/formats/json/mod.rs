//! JSON: a value on each line, one array, or values on any number of lines.

mod framing;
mod layout;
mod splitter;
mod survey;
mod syntax;

use std::sync::Arc;

use self::splitter::JsonSplitter;
use self::syntax::JsonSyntax;
use crate::Error;
use crate::document::{Format, Opened, Request, Source, TextDocument};
use crate::json::is_json_lines;

pub struct Json;

impl Format for Json {
    fn name(&self) -> &'static str {
        "json"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["json", "jsonl", "ndjson"]
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        if request.fields.is_none() && !request.by_records {
            return Ok(TextDocument::with_syntax(source, request, |_| Some(Arc::new(JsonSyntax))));
        }
        let is_named_lines = is_json_lines(source.path);
        Ok(TextDocument::of_records(source, JsonSplitter::new(request, is_named_lines)))
    }
}
