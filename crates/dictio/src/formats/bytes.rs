//! Any file, as it stands. It has no fields, so all of it is searched, and its records are its lines.

use super::text::Text;
use crate::Error;
use crate::document::{Format, Opened, Request, Source};

pub struct Bytes;

impl Format for Bytes {
    fn name(&self) -> &'static str {
        "bytes"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &[]
    }

    fn is_raw(&self) -> bool {
        true
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        let by_records = request.by_records || request.fields.is_some();
        Text.open(source, Request { fields: None, by_records, ..request })
    }
}
