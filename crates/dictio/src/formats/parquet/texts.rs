//! What is searched of each value of a column, and what shows that some text was not seen.

use ::parquet::basic::Type as Physical;
use ::parquet::schema::types::ColumnDescPtr;
use foldhash::HashSet;

use super::columns::{Described, Kind};
use super::items::{self, FIXED};
use super::{scalars, variant};
use crate::decode::{Holds, Signature, is_control};
use crate::document::Request;
use crate::{Error, ErrorKind};

/// Hashes and vectors start with any two bytes now and then, so only these long signatures are believed.
const DOCUMENTS: [&[u8]; 8] = [
    b"%PDF-",
    b"PK\x03\x04",
    b"\xD0\xCF\x11\xE0\xA1",
    b"{\\rtf1",
    b"\x1F\x8B\x08\x00",
    b"\x1F\x8B\x08\x08",
    b"\x28\xB5\x2F\xFD",
    b"\xFD7zXZ",
];
/// That of one byte in gzip. No document is shorter.
const SHORTEST_FILE: usize = 21;
/// That of SHA-512. The signatures of pictures are short, so only a longer value is taken for one.
const LONGEST_HASH: usize = 64;

pub struct ColumnTexts {
    leaf: u32,
    kind: Kind,
    column: ColumnDescPtr,
    name: String,
    checks_utf8: bool,
    checks_utf16: bool,
    /// The first row with a value that is not UTF-8 text.
    invalid_row: Option<u64>,
    /// Whether its bytes have shown themselves to be no text.
    is_binary: bool,
    pub has_media: bool,
    /// The values of its row group's dictionary that no row has had so far, where those are wanted.
    pub unused: HashSet<Vec<u8>>,
    /// Why some of its text cannot be seen.
    pub fault: Option<Error>,
}

impl ColumnTexts {
    pub fn new(
        leaf: usize,
        described: &Described,
        column: ColumnDescPtr,
        request: Request<'_>,
    ) -> Self {
        Self {
            leaf: leaf as u32,
            kind: described.kind,
            column,
            name: described.name.clone(),
            checks_utf8: !request.allows_invalid_bytes,
            checks_utf16: !request.allows_nuls,
            invalid_row: None,
            is_binary: false,
            has_media: false,
            unused: HashSet::default(),
            fault: None,
        }
    }

    /// Adds the items for the value at `place` of a row.
    #[inline]
    pub fn push(&mut self, row: u64, place: usize, value: &[u8], out: &mut Vec<u8>) {
        if !self.unused.is_empty() {
            self.unused.remove(value);
        }
        if self.kind != Kind::String {
            return self.push_other(row, place as u32, value, out);
        }
        if self.checks_utf8 && simdutf8::basic::from_utf8(value).is_err() {
            self.checks_utf8 = false;
            self.fault = Some(self.invalid(row));
        }
        items::push(self.leaf, place as u32, value, out);
    }

    fn push_other(&mut self, row: u64, place: u32, value: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        let mut push = |text: &[u8]| items::push(self.leaf, place | FIXED, text, out);
        let is_read = match (self.kind, self.column.physical_type()) {
            (Kind::Binary, _) => None,
            (Kind::VariantKeys, _) => variant::for_each_key(value, &mut push),
            (Kind::Variant, _) => variant::for_each_scalar(value, &mut push),
            (kind, physical) => {
                let is_whole = matches!(physical, Physical::INT32 | Physical::INT64);
                let whole = || scalars::id_text(value, Kind::Signed).filter(|_| is_whole);
                let text = scalars::text(value, kind, &self.column).or_else(whole);
                text.map(|text| push(text.as_bytes()))
            }
        };
        if is_read.is_none() {
            out.truncate(start);
            self.push_bytes(row, place, value, out);
        }
    }

    fn push_bytes(&mut self, row: u64, place: u32, value: &[u8], out: &mut Vec<u8>) {
        let head = &value[..value.len().min(8 << 10)];
        match (value.len() >= SHORTEST_FILE).then(|| Signature::of(head)).flatten() {
            Some(known)
                if matches!(known.holds, Holds::Picture | Holds::Media)
                    && value.len() > LONGEST_HASH =>
            {
                return self.has_media = true;
            }
            Some(known) if DOCUMENTS.iter().any(|start| head.starts_with(start)) => {
                let message = format!("in the column \"{}\", {}", self.name, known.error());
                self.fault
                    .get_or_insert_with(|| Error::new(ErrorKind::NotText, message).on_line(row));
            }
            _ => {}
        }
        let has_controls = head.iter().any(|&byte| is_control(byte));
        let is_utf16 = has_controls && is_utf16(head);
        self.is_binary |= has_controls && !is_utf16;
        let is_invalid = || self.checks_utf8 && simdutf8::basic::from_utf8(value).is_err();
        if self.invalid_row.is_none() && (is_utf16 && self.checks_utf16 || is_invalid()) {
            self.invalid_row = Some(row);
        }
        let holds_text = self.kind == Kind::Binary && !has_controls;
        items::push(self.leaf, if holds_text { place } else { place | FIXED }, value, out);
    }

    /// Only all of a column of bytes tells text in another encoding from hashes.
    pub fn end(&mut self) {
        if let Some(row) = self.invalid_row.take().filter(|_| !self.is_binary) {
            self.fault = Some(self.invalid(row));
        }
    }

    fn invalid(&self, row: u64) -> Error {
        let message = format!("not valid UTF-8, in the column \"{}\"", self.name);
        Error::new(ErrorKind::InvalidBytes, message).on_line(row)
    }
}

/// As SQL Server and Java export text. It has a BOM, or letters of ASCII, and no control character.
fn is_utf16(value: &[u8]) -> bool {
    let (pairs, []) = value.as_chunks() else { return false };
    [u16::from_le_bytes, u16::from_be_bytes].into_iter().any(|unit| {
        let units = || pairs.iter().map(|&pair| unit(pair));
        let ascii = units().filter(|&unit| unit < 0x80).count();
        (units().next() == Some(0xFEFF) || 2 * ascii > pairs.len())
            && !units().flat_map(u8::try_from).any(is_control)
    })
}
