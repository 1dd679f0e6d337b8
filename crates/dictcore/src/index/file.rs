//! One file of an index, whose frame and checksum hold.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::catalog::Texts;
use crate::format::Tag;
use crate::format::container::{Container, Half};
use crate::format::spans::Spans;
use crate::mapping::Bytes;
use crate::{Error, Fault};

/// Where the offsets, the lengths and the items of a list lie in a file.
pub type ListSections = [Range<usize>; 3];

pub struct IndexFile {
    pub bytes: Bytes,
    pub container: Container,
    path: PathBuf,
}

impl IndexFile {
    pub fn new(half: Half, bytes: Bytes, path: &Path) -> Result<Self, Error> {
        let path = path.to_owned();
        let sections_of = |version| match version {
            1 => crate::version1::sections(half),
            _ => half.sections(),
        };
        match Container::decode(half, bytes.get(), sections_of) {
            Ok(container) => Ok(Self { bytes, container, path }),
            Err(fault) => Err(Error::Invalid { path, fault }),
        }
    }

    pub fn check_belongs_to(&self, ptn: &IndexFile) -> Result<(), Error> {
        let expected = ptn.container.header;
        let found = self.container.header;
        if expected.content_id != found.content_id {
            let fault =
                Fault::Mismatched { expected: expected.content_id, found: found.content_id };
            return Err(Error::Invalid { path: self.path.clone(), fault });
        }
        let is_same = expected == found && ptn.container.version == self.container.version;
        self.require(is_same, "its header differs from that of the .ptn file")
    }

    #[cold]
    pub fn overwritten(&self) -> Error {
        Error::Invalid { path: self.path.clone(), fault: Fault::Overwritten }
    }

    pub fn malformed(&self, detail: &str) -> Error {
        Error::Invalid { path: self.path.clone(), fault: Fault::malformed(detail) }
    }

    pub fn require(&self, holds: bool, otherwise: &str) -> Result<(), Error> {
        if holds { Ok(()) } else { Err(self.malformed(otherwise)) }
    }

    pub fn section(&self, tag: Tag) -> &[u8] {
        slice(self.bytes.get(), &self.container.section(tag))
    }

    /// Where a list lies, if it has the sizes that `items` items need.
    pub fn list(&self, tags: [Tag; 3], items: u32, name: &str) -> Result<ListSections, Error> {
        if !Spans::fit(self.section(tags[0]), self.section(tags[1]), items) {
            return Err(self.malformed(&format!("its lengths do not fit its {name}")));
        }
        Ok(tags.map(|tag| self.container.section(tag)))
    }
}

#[inline]
pub fn slice<'a>(file: &'a [u8], range: &Range<usize>) -> &'a [u8] {
    file.get(range.clone()).unwrap_or_default()
}

#[inline]
pub fn spans<'a>(file: &'a [u8], [offsets, lengths, _]: &ListSections) -> Spans<'a> {
    Spans::new(slice(file, offsets), slice(file, lengths))
}

/// With what follows in the file, so that the last texts have padding too.
#[inline(always)]
pub fn texts<'a>(file: &'a [u8], list: &ListSections) -> Texts<'a> {
    Texts { spans: spans(file, list), bytes: file.get(list[2].start..).unwrap_or_default() }
}
