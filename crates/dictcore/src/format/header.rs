//! The facts about an index that both of its files start with.

use super::bytes_at;
use crate::{Boundary, Fault};

/// A compared form is at most this long. NFC and folding at most triple a term's 1,024 bytes.
pub const LONGEST_COMPARED_FORM: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header {
    pub content_id: u128,
    pub unicode_version: [u8; 3],
    pub case_sensitive: bool,
    pub boundary: Boundary,
    /// The bytes in the longest compared form.
    pub longest: u16,
    /// The most spaces in one term.
    pub most_spaces: u16,
    pub terms: u32,
    /// The distinct labels.
    pub labels: u32,
    /// The nodes that the trie would have if it shared none, the root included.
    pub nodes: u32,
}

impl Header {
    pub const LEN: usize = 40;

    pub fn encode(&self) -> Vec<u8> {
        let boundary = Boundary::ALL.iter().position(|&known| known == self.boundary);
        [
            &self.content_id.to_le_bytes()[..],
            &self.unicode_version,
            &[u8::from(self.case_sensitive), boundary.unwrap_or_default() as u8, 0, 0, 0],
            &self.longest.to_le_bytes(),
            &self.most_spaces.to_le_bytes(),
            &self.terms.to_le_bytes(),
            &self.labels.to_le_bytes(),
            &self.nodes.to_le_bytes(),
        ]
        .concat()
    }

    pub(crate) fn decode(bytes: &[u8; Self::LEN]) -> Result<Self, Fault> {
        let boundary = Boundary::ALL.get(usize::from(bytes[20]));
        let Some(&boundary) = boundary.filter(|_| bytes[19] <= 1 && bytes[21..24] == [0; 3]) else {
            return Err(Fault::malformed("its settings are not known ones"));
        };
        let header = Self {
            content_id: u128::from_le_bytes(bytes_at(bytes, 0)),
            unicode_version: bytes_at(bytes, 16),
            case_sensitive: bytes[19] == 1,
            boundary,
            longest: u16::from_le_bytes(bytes_at(bytes, 24)),
            most_spaces: u16::from_le_bytes(bytes_at(bytes, 26)),
            terms: u32::from_le_bytes(bytes_at(bytes, 28)),
            labels: u32::from_le_bytes(bytes_at(bytes, 32)),
            nodes: u32::from_le_bytes(bytes_at(bytes, 36)),
        };
        if usize::from(header.longest) > LONGEST_COMPARED_FORM
            || header.most_spaces > header.longest
        {
            return Err(Fault::malformed("its longest term is past the limit"));
        }
        Ok(header)
    }
}
