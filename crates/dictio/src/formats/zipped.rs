//! The formats that are zips. What a file holds says whether it is an Office file or an archive, whatever it is called.

use std::io::Write;

use super::archive::{zip, zip_file::ZipFile};
use super::office;
use crate::Error;
use crate::document::{Container, Format, Opened, Request, Sort, Source, Visitor};

pub struct Zipped(&'static [&'static str]);

pub const ZIP: Zipped = Zipped(&["zip"]);
pub const DOCX: Zipped = Zipped(&["docx", "docm", "dotx"]);
pub const XLSX: Zipped = Zipped(&["xlsx", "xlsm", "xltx"]);
pub const PPTX: Zipped = Zipped(&["pptx", "pptm", "potx", "ppsx"]);
pub const ODT: Zipped = Zipped(&["odt", "ott"]);
pub const ODS: Zipped = Zipped(&["ods", "ots"]);
pub const ODP: Zipped = Zipped(&["odp", "otp"]);

impl Format for Zipped {
    fn name(&self) -> &'static str {
        self.0[0]
    }

    /// One whose first bytes are damaged must not pass for a binary file.
    fn extensions(&self) -> &'static [&'static str] {
        self.0
    }

    fn starts(&self, head: &[u8]) -> bool {
        head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn has_directory(&self) -> bool {
        self.0 == ZIP.0
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        let first_name = source.text.head().get(30..).unwrap_or_default();
        let is_package = self.0 != ZIP.0 || office::may_come_first(first_name);
        let sort = if is_package { Sort::Package } else { Sort::Archive };
        Ok(Opened::Container(Box::new(Opening { source, request, sort })))
    }
}

struct Opening<'a> {
    source: Source<'a>,
    request: Request<'a>,
    sort: Sort,
}

impl Container for Opening<'_> {
    fn sort(&self) -> Sort {
        self.sort
    }

    fn walk(
        self: Box<Self>,
        visitor: &mut dyn Visitor,
        out: Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        let file = ZipFile::open(self.source, self.request.encoding, visitor)?;
        match office::family_of(&file)? {
            Some(_) if !visitor.takes_next() => Ok(()),
            Some(family) => office::walk(&file, family, self.request, visitor, out),
            None => zip::walk(&file, visitor, out),
        }
    }
}
