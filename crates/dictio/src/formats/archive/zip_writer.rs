//! Writes a zip like one that was read. Each entry keeps its own header, with its mode, its time and its system.
//!
//! The writers of `zip` and `rawzip` make headers of their own, hold the directory in memory, and on a stream put sizes
//! after the data, which an OpenDocument file must not have for its first entry.

use std::io::{self, BufWriter, Read, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, CrcReader};
use rawzip::extra_fields::ExtraFields;

use super::zip_file::{Entry, UNICODE_PATH, ZipFile};
use crate::spool::Spool;
use crate::{Error, ErrorKind};

/// Times, owners' numbers, and the mark of a jar. Other extra fields may hold text, and are dropped.
const KEPT_EXTRAS: [u16; 4] = [0x000A, 0x5455, 0x7875, 0xCAFE];
const IS_UTF8: u16 = 1 << 11;
const HAS_DESCRIPTOR: u16 = 1 << 3;
/// A size or an offset that is in the Zip64 field.
const LARGE: u64 = u32::MAX as u64;

/// What is to change of an entry.
#[derive(Default)]
pub struct Revised {
    pub name: Option<String>,
    pub comment: Option<String>,
    pub content: Option<Spool>,
}

pub struct ZipWriter<'w> {
    source: &'w ZipFile,
    out: BufWriter<&'w mut dyn Write>,
    offset: u64,
    directory: BufWriter<Spool>,
    count: u64,
}

/// Appends numbers, each in so many bytes.
fn put(out: &mut Vec<u8>, fields: &[(u64, usize)]) {
    fields.iter().for_each(|&(number, len)| out.extend_from_slice(&number.to_le_bytes()[..len]));
}

/// The extra field for the numbers that are too large for their own.
fn zip64_field(numbers: &[u64]) -> Vec<u8> {
    let mut field = Vec::new();
    put(&mut field, &[(1, 2), (8 * numbers.len() as u64, 2)]);
    numbers.iter().for_each(|&number| put(&mut field, &[(number, 8)]));
    field
}

fn short_len(bytes: &[u8]) -> Result<u64, Error> {
    let too_long = |_| {
        Error::new(ErrorKind::BadDocument, "a name or a comment would be longer than a zip allows")
    };
    u16::try_from(bytes.len()).map(u64::from).map_err(too_long)
}

impl<'w> ZipWriter<'w> {
    pub fn new(source: &'w ZipFile, out: &'w mut dyn Write) -> Self {
        let out = BufWriter::with_capacity(64 << 10, out);
        Self { source, out, offset: 0, directory: BufWriter::new(Spool::default()), count: 0 }
    }

    /// Content that does not change is copied as it was compressed.
    pub fn add(&mut self, entry: &Entry, revised: Revised) -> Result<(), Error> {
        let mut old = [0; 46];
        self.source.bytes(entry.listed_at, 46).read_exact(&mut old)?;
        let field = |at: usize, len: usize| {
            old[at..at + len].iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte))
        };
        let mut listed = Vec::new();
        self.source
            .bytes(entry.listed_at + 46, field(28, 2) + field(30, 2) + field(32, 2))
            .read_to_end(&mut listed)?;
        let (old_name, rest) = listed.split_at((field(28, 2) as usize).min(listed.len()));
        let (old_extras, old_comment) = rest.split_at((field(30, 2) as usize).min(rest.len()));

        let is_renamed = revised.name.is_some() || revised.comment.is_some();
        let new_name = revised.name.as_ref().unwrap_or(&entry.name).as_bytes();
        let new_comment = revised.comment.as_ref().unwrap_or(&entry.comment).as_bytes();
        let [name, comment] =
            if is_renamed { [new_name, new_comment] } else { [old_name, old_comment] };
        let mut extras = Vec::new();
        for (id, data) in ExtraFields::new(old_extras).map(|(id, data)| (id.as_u16(), data)) {
            if KEPT_EXTRAS.contains(&id) || (id == UNICODE_PATH && !is_renamed) {
                put(&mut extras, &[(id.into(), 2), (data.len() as u64, 2)]);
                extras.extend_from_slice(data);
            }
        }
        let mut flags = field(8, 2) as u16 & !HAS_DESCRIPTOR;
        if is_renamed && !(name.is_ascii() && comment.is_ascii()) {
            flags |= IS_UTF8;
        }

        let mut version = field(6, 2);
        let mut method = field(10, 2);
        let mut crc = field(16, 4);
        let mut size = entry.size;
        let (mut packed, packed_size): (Box<dyn Read>, u64) = match revised.content {
            None => self.source.packed(entry).map(|(reader, len)| (Box::new(reader) as _, len))?,
            Some(mut content) => {
                size = content.size();
                let mut reader = CrcReader::new(content.reader()?);
                let packed = if entry.method == 0 {
                    Spool::of(&mut reader)?
                } else {
                    method = 8;
                    version = 20;
                    flags &= IS_UTF8;
                    let mut encoder = DeflateEncoder::new(Spool::default(), Compression::default());
                    io::copy(&mut reader, &mut encoder)?;
                    encoder.finish()?
                };
                crc = reader.crc().sum().into();
                let len = packed.size();
                (Box::new(packed.into_reader()?), len)
            }
        };

        let is_large = size.max(packed_size) >= LARGE;
        let [shown_size, shown_packed] =
            [size, packed_size].map(|size| if is_large { LARGE } else { size });
        let mut large = if is_large { vec![size, packed_size] } else { Vec::new() };
        version = version.max(if is_large || self.offset >= LARGE { 45 } else { 0 });
        let shared = |large: &[u64], out: &mut Vec<u8>| -> Result<Vec<u8>, Error> {
            let extras = if large.is_empty() {
                extras.clone()
            } else {
                [zip64_field(large), extras.clone()].concat()
            };
            put(out, &[(version, 2), (flags.into(), 2), (method, 2), (field(12, 4), 4), (crc, 4)]);
            put(
                out,
                &[
                    (shown_packed, 4),
                    (shown_size, 4),
                    (short_len(name)?, 2),
                    (short_len(&extras)?, 2),
                ],
            );
            Ok([name, &extras].concat())
        };
        let mut local = b"PK\x03\x04".to_vec();
        let tail = shared(&large, &mut local)?;
        self.out.write_all(&[&local[..], &tail].concat())?;
        let len = (local.len() + tail.len()) as u64 + io::copy(&mut packed, &mut self.out)?;

        large.extend((self.offset >= LARGE).then_some(self.offset));
        let mut central = old[..6].to_vec();
        let tail = shared(&large, &mut central)?;
        put(
            &mut central,
            &[(short_len(comment)?, 2), (0, 2), (field(36, 6), 6), (self.offset.min(LARGE), 4)],
        );
        self.directory.write_all(&[&central[..], &tail, comment].concat())?;
        self.offset += len;
        self.count += 1;
        Ok(())
    }

    pub fn finish(mut self, comment: &str) -> Result<(), Error> {
        let directory = self.directory.into_inner().map_err(io::IntoInnerError::into_error)?;
        let len = io::copy(&mut directory.into_reader()?, &mut self.out)?;
        let Self { offset, count, .. } = self;
        let mut end = Vec::new();
        if count >= 0xFFFF || offset.max(len) >= LARGE {
            end.extend_from_slice(b"PK\x06\x06");
            put(
                &mut end,
                &[(44, 8), (45, 2), (45, 2), (0, 8), (count, 8), (count, 8), (len, 8), (offset, 8)],
            );
            end.extend_from_slice(b"PK\x06\x07");
            put(&mut end, &[(0, 4), (offset + len, 8), (1, 4)]);
        }
        end.extend_from_slice(b"PK\x05\x06");
        let count = count.min(0xFFFF);
        put(
            &mut end,
            &[(0, 4), (count, 2), (count, 2), (len.min(LARGE), 4), (offset.min(LARGE), 4)],
        );
        put(&mut end, &[(short_len(comment.as_bytes())?, 2)]);
        self.out.write_all(&[&end, comment.as_bytes()].concat())?;
        Ok(self.out.flush()?)
    }
}
