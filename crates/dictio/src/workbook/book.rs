//! A workbook of either kind.

use std::io::Cursor;

use super::archive::{self, Archive};
use super::sheet::{Row, Sheet, damaged};
use super::{ods, xlsx};
use crate::Error;
use crate::allowance::Allowance;
use crate::decode::Signature;

enum Kind {
    Xlsx(Box<xlsx::Book>),
    Ods(Archive),
}

/// An `.xlsx` or `.ods` file in memory.
pub struct Workbook {
    kind: Kind,
    allowance: Allowance,
    /// In the order of their tabs.
    pub sheets: Vec<Sheet>,
}

impl Workbook {
    /// `file` is a zip archive. One that is no workbook is refused as [`Signature::ZIP`].
    pub fn open(file: Vec<u8>, allowance: Allowance) -> Result<Self, Error> {
        let file = Cursor::new(file.into());
        let mut archive = Archive::new(file.clone()).map_err(damaged)?;
        let is_ods = ods::is_one(&mut archive);
        if !is_ods && !xlsx::is_one(&mut archive) {
            return Err(Signature::ZIP.error());
        }
        archive::measure(&mut archive, allowance)?;
        let (sheets, kind) = if is_ods {
            (ods::sheets(&mut archive)?, Kind::Ods(archive))
        } else {
            let mut book = xlsx::Book::open(file, xlsx::was_calculated(&mut archive))?;
            (book.sheets()?, Kind::Xlsx(Box::new(book)))
        };
        Ok(Self { kind, allowance, sheets })
    }

    /// The rows that hold anything, of the sheet in this place among [`Self::sheets`]. Take none after an error.
    /// All that are taken count against one allowance.
    pub fn rows(
        &mut self,
        place: usize,
    ) -> Result<impl Iterator<Item = Result<Row, Error>>, Error> {
        match &mut self.kind {
            Kind::Xlsx(book) => book.rows(&self.sheets[place].name, &mut self.allowance),
            Kind::Ods(archive) => ods::rows(archive, place, &mut self.allowance),
        }
    }
}
