//! The frame of either file: magic, version, checksum, header and a table of sections.

use std::ops::Range;

use super::header::Header;
use super::{Tag, VERSION, bytes_at, lens, ptn};
use crate::Fault;

const CHECKSUM: Range<usize> = 12..16;
const FILE_LEN_AT: usize = 16;
/// The header starts with the content id.
pub(crate) const HEADER_AT: usize = 24;
const SECTION_COUNT_AT: usize = HEADER_AT + Header::LEN;
const TABLE_AT: usize = SECTION_COUNT_AT + 4;
const ENTRY_LEN: usize = 20;
const ALIGNMENT: usize = 64;

/// One of the two files of an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Half {
    Ptn,
    Lens,
}

impl Half {
    /// The first byte is not UTF-8, so no list starts like this.
    pub fn magic(self) -> &'static [u8; 8] {
        match self {
            Self::Ptn => b"\x89DICTPTN",
            Self::Lens => b"\x89DICTLEN",
        }
    }

    /// The sections that it may have in today's format, in groups.
    pub fn sections(self) -> &'static [&'static [Tag]] {
        match self {
            Self::Ptn => ptn::ALL,
            Self::Lens => lens::ALL,
        }
    }
}

/// A file whose frame and checksum hold.
#[derive(Debug)]
pub struct Container {
    pub version: u32,
    pub header: Header,
    pub sections: Vec<(Tag, Range<usize>)>,
}

impl Container {
    /// `sections_of` gives the sections that a format version may have.
    pub(crate) fn decode(
        half: Half,
        file: &[u8],
        sections_of: impl FnOnce(u32) -> &'static [&'static [Tag]],
    ) -> Result<Self, Fault> {
        let version = check_frame(half, file)?;
        let known = sections_of(version);
        let header = Header::decode(&bytes_at(file, HEADER_AT))?;
        let count = u32::from_le_bytes(bytes_at(file, SECTION_COUNT_AT)) as usize;
        let table = file[TABLE_AT..]
            .get(..count.saturating_mul(ENTRY_LEN))
            .ok_or_else(|| Fault::malformed("its table of sections is longer than the file"))?;
        let mut sections = Vec::new();
        let mut previous_end = TABLE_AT + table.len();
        for entry in table.chunks_exact(ENTRY_LEN) {
            let tag: Tag = bytes_at(entry, 0);
            let name = || tag.escape_ascii().to_string();
            let field = |at| usize::try_from(u64::from_le_bytes(bytes_at(entry, at))).ok();
            let range = field(4)
                .and_then(|start| Some(start..start.checked_add(field(12)?)?))
                .filter(|range| range.start >= previous_end && range.start % ALIGNMENT == 0)
                .filter(|range| range.end <= file.len())
                .ok_or_else(|| {
                    Fault::malformed(format!("section \"{}\" is out of place", name()))
                })?;
            previous_end = range.end;
            if !known.iter().any(|tags| tags.contains(&tag)) {
                if tag[0].is_ascii_lowercase() {
                    continue;
                }
                return Err(Fault::UnknownSection { name: name() });
            }
            if sections.iter().any(|(earlier, _)| *earlier == tag) {
                return Err(Fault::malformed(format!("section \"{}\" occurs twice", name())));
            }
            sections.push((tag, range));
        }
        Ok(Self { version, header, sections })
    }

    /// Where a section lies in the file. One that is left out is empty.
    pub fn section(&self, tag: Tag) -> Range<usize> {
        let found = self.sections.iter().find(|section| section.0 == tag);
        found.map_or(0..0, |section| section.1.clone())
    }
}

/// Checks all that can be checked without trusting the file, and gives its version.
fn check_frame(half: Half, file: &[u8]) -> Result<u32, Fault> {
    let found = file.len() as u64;
    let start = &file[..file.len().min(8)];
    if file.is_empty() {
        return Err(Fault::Empty);
    }
    if !half.magic().starts_with(start) {
        let escaped = |bytes: &[u8]| bytes.escape_ascii().to_string();
        return Err(Fault::Foreign { expected: escaped(half.magic()), found: escaped(start) });
    }
    // A newer format may lay out everything after its version differently.
    let version = u32::from_le_bytes(bytes_at(file, 8));
    if version > VERSION {
        return Err(Fault::NewerFormat { found: version, supported: VERSION });
    }
    let expected = u64::from_le_bytes(bytes_at(file, FILE_LEN_AT)).max(TABLE_AT as u64);
    if found != expected {
        return Err(Fault::Length { expected, found });
    }
    let expected = u32::from_le_bytes(bytes_at(file, CHECKSUM.start));
    let found = checksum(file);
    if found != expected {
        return Err(Fault::Checksum { expected, found });
    }
    if version == 0 {
        return Err(Fault::malformed("there is no format version 0"));
    }
    Ok(version)
}

fn checksum(file: &[u8]) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(&file[..CHECKSUM.start]);
    hasher.update(&file[CHECKSUM.end..]);
    hasher.finalize()
}

/// Writes the checksum of `file` into it. One too short to hold a checksum is left alone.
pub fn seal(file: &mut [u8]) {
    if file.len() >= CHECKSUM.end {
        let checksum = checksum(file);
        file[CHECKSUM].copy_from_slice(&checksum.to_le_bytes());
    }
}

/// A whole file. Empty sections are left out.
pub fn encode(half: Half, header: &Header, sections: &[(Tag, &[u8])]) -> Vec<u8> {
    let sections: Vec<_> = sections.iter().filter(|(_, bytes)| !bytes.is_empty()).collect();
    let mut table = Vec::new();
    let mut len = TABLE_AT + ENTRY_LEN * sections.len();
    for (tag, bytes) in &sections {
        let start = len.next_multiple_of(ALIGNMENT);
        table.extend_from_slice(tag);
        table.extend((start as u64).to_le_bytes());
        table.extend((bytes.len() as u64).to_le_bytes());
        len = start + bytes.len();
    }
    let mut file = Vec::with_capacity(len);
    file.extend_from_slice(half.magic());
    file.extend(VERSION.to_le_bytes());
    file.resize(CHECKSUM.end, 0);
    file.extend((len as u64).to_le_bytes());
    file.extend(header.encode());
    file.extend((sections.len() as u32).to_le_bytes());
    file.extend(table);
    for (_, bytes) in sections {
        file.resize(file.len().next_multiple_of(ALIGNMENT), 0);
        file.extend_from_slice(bytes);
    }
    seal(&mut file);
    file
}
