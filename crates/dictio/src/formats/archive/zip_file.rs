//! A zip file, read an entry at a time, so that memory does not grow with their number.
//!
//! The `zip` crate holds the whole directory before it can be counted, and keeps only one of two entries with the same
//! name, whose other would pass unseen.

use std::io::{self, BufReader, Read};
use std::ops::ControlFlow;

use flate2::CrcReader;
use rawzip::{
    FileReader, ReaderAt, ZipArchive, ZipArchiveEntryWayfinder, ZipFileHeaderRecord, ZipLocator,
};

use crate::document::{Source, USUAL_BATCH, Visitor};
use crate::packing::{Packing, Unpacked};
use crate::spool::Spool;
use crate::{Encoding, Error, ErrorKind};

/// The upper half of code page 437, which a name is in unless it says otherwise.
const IBM_PC: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
                      αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";
pub const UNICODE_PATH: u16 = 0x7075;

pub enum Bytes {
    Memory(Vec<u8>),
    File(FileReader),
}

impl ReaderAt for Bytes {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self {
            Self::Memory(bytes) => bytes.read_at(buffer, offset),
            Self::File(file) => file.read_at(buffer, offset),
        }
    }
}

pub struct ZipFile {
    archive: ZipArchive<Bytes>,
    size: u64,
    /// That of names which are not UTF-8.
    encoding: Option<Encoding>,
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub comment: String,
    pub size: u64,
    /// Where its header is in the directory.
    pub(super) listed_at: u64,
    pub(super) method: u16,
    is_encrypted: bool,
    crc: u32,
    place: ZipArchiveEntryWayfinder,
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadDocument, format!("the zip data is damaged or cut short: {cause}"))
}

impl ZipFile {
    /// A zip is read from its end, so one that cannot be opened again is first copied.
    pub fn open(
        mut source: Source<'_>,
        encoding: Option<Encoding>,
        visitor: &mut dyn Visitor,
    ) -> Result<Self, Error> {
        let is_compressed = source.text.was_compressed();
        let (bytes, size) = match source.open_again.filter(|_| !is_compressed) {
            Some(open) => {
                let file = open()?;
                let size = file.metadata()?.len();
                (Bytes::File(file.into()), size)
            }
            None => {
                let mut spool = Spool::default();
                while let count @ 1.. =
                    io::copy(&mut source.text.by_ref().take(USUAL_BATCH as u64), &mut spool)?
                {
                    visitor.spend(0, if is_compressed { count } else { 0 })?;
                }
                let size = spool.size();
                match spool.is_in_memory() {
                    true => (Bytes::Memory(spool.into_vec()?), size),
                    false => (Bytes::File(spool.into_file()?.into()), size),
                }
            }
        };
        let located = ZipLocator::new().locate_in_reader(bytes, &mut [0; 4096], size);
        let zip = Self { archive: located.map_err(|(_, error)| damaged(error))?, size, encoding };
        // A member that is longer than it says is an error, so this bounds all that comes out.
        let mut unclaimed = zip.archive.entries_hint();
        visitor.spend(unclaimed, 0)?;
        zip.for_each_record(|record| {
            visitor.spend((unclaimed == 0).into(), record.uncompressed_size_hint())?;
            unclaimed = unclaimed.saturating_sub(1);
            Ok(ControlFlow::Continue(()))
        })?;
        if unclaimed > 0 { Err(damaged("its directory lacks some entries")) } else { Ok(zip) }
    }

    fn for_each_record(
        &self,
        mut on_record: impl FnMut(&ZipFileHeaderRecord<'_>) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let directory_len = self.size.saturating_sub(self.archive.directory_offset());
        let mut buffer = vec![0; directory_len.clamp(4096, USUAL_BATCH as u64) as usize];
        let mut records = self.archive.entries(&mut buffer);
        while let Some(record) = records.next_entry().map_err(damaged)?
            && on_record(&record)?.is_continue()
        {}
        Ok(())
    }

    /// Gives the entries in order, until told to stop.
    pub fn for_each(
        &self,
        mut on_entry: impl FnMut(Entry) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        self.for_each_record(|record| {
            let unicode = record.extra_fields().find(|(id, _)| id.as_u16() == UNICODE_PATH);
            let path = record.file_path();
            on_entry(Entry {
                name: self
                    .decode(unicode.and_then(|(_, field)| field.get(5..)).unwrap_or(path.as_ref())),
                comment: self.decode(record.comment().as_bytes()),
                size: record.uncompressed_size_hint(),
                listed_at: record.central_directory_offset(),
                method: record.compression_method().as_u16(),
                is_encrypted: record.flags().is_encrypted(),
                crc: record.crc32(),
                place: record.wayfinder(),
            })
        })
    }

    fn decode(&self, name: &[u8]) -> String {
        let of_byte = |&byte: &u8| {
            IBM_PC.chars().nth(usize::from(byte).wrapping_sub(0x80)).unwrap_or(byte.into())
        };
        match (str::from_utf8(name), self.encoding) {
            (Ok(name), _) => name.into(),
            (_, Some(encoding)) => encoding.0.decode_without_bom_handling(name).0.into(),
            _ => name.iter().map(of_byte).collect(),
        }
    }

    pub fn comment(&self) -> Result<String, Error> {
        let mut comment = Vec::new();
        self.archive.comment().read_to_end(&mut comment)?;
        Ok(self.decode(&comment))
    }

    /// Some of the file's own bytes.
    pub(super) fn bytes(&self, start: u64, len: u64) -> impl Read + Send {
        rawzip::RangeReader::new(self.archive.get_ref(), start..start.saturating_add(len))
    }

    /// All of them.
    pub fn whole(&self) -> impl Read {
        self.bytes(0, self.size)
    }

    /// An entry's compressed bytes, and how many they are.
    pub(super) fn packed(&self, entry: &Entry) -> Result<(impl Read, u64), Error> {
        let (start, end) =
            self.archive.get_entry(entry.place).map_err(damaged)?.compressed_data_range();
        Ok((self.bytes(start, end - start), end - start))
    }

    /// Its content. The last read fails if that is not what the directory says.
    pub fn read(&self, entry: &Entry) -> Result<impl Read + Send, Error> {
        if entry.is_encrypted {
            return Err(Error::new(
                ErrorKind::Encrypted,
                "this is encrypted; unpack it with its password first",
            ));
        }
        let found = self.archive.get_entry(entry.place).map_err(damaged)?;
        let mut packed = found.reader();
        let content: Box<dyn Read + Send> = match entry.method {
            0 => Box::new(packed),
            8 => {
                let room = entry.place.compressed_size_hint().clamp(1, 64 << 10) as usize;
                Box::new(flate2::bufread::DeflateDecoder::new(BufReader::with_capacity(
                    room, packed,
                )))
            }
            12 => Box::new(Unpacked::new(Packing::Bzip2, packed)?),
            14 => {
                let mut head = [0; 9];
                packed.read_exact(&mut head)?;
                let window = u32::from_le_bytes([head[5], head[6], head[7], head[8]]).min(1 << 30);
                Box::new(lzma_rust2::LzmaReader::new_with_props(
                    packed, entry.size, head[4], window, None,
                )?)
            }
            93 => Box::new(Unpacked::new(Packing::Zstd, packed)?),
            95 => Box::new(Unpacked::new(Packing::Xz, packed)?),
            other => {
                let message = format!(
                    "this is compressed by method {other}, which is not read; unpack it first"
                );
                return Err(Error::new(ErrorKind::BadDocument, message));
            }
        };
        Ok(Checked { content: CrcReader::new(content), left: entry.size, crc: entry.crc })
    }
}

/// A member's content, held to the size and the checksum in the directory.
struct Checked<R> {
    content: CrcReader<R>,
    left: u64,
    crc: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let fault = |cause: &dyn std::fmt::Display| io::Error::other(damaged(cause));
        let count = self
            .content
            .read(buffer)
            .map_err(|error| if error.raw_os_error().is_some() { error } else { fault(&error) })?;
        self.left = self
            .left
            .checked_sub(count as u64)
            .ok_or_else(|| fault(&"it is longer than its directory says"))?;
        let has_ended = count == 0 && !buffer.is_empty();
        if has_ended && (self.left > 0 || self.content.crc().sum() != self.crc) {
            Err(fault(&"its checksum is wrong"))
        } else {
            Ok(count)
        }
    }
}
