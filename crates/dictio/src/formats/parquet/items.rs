//! How rows of Parquet travel as bytes, like other records, to a job and from it to the writer.
//!
//! An item is three little-endian `u32`s, its kind, a detail and its length, and then that many bytes.
//!
//! | kind | to a job | to the writer |
//! | --- | --- | --- |
//! | [`ROW`] | holds the row's items | holds the number of a row to keep; its changes follow |
//! | [`ID`] | the row's id; the detail is 1 for a number | |
//! | a column's number | a value; the detail is its place in the row's list | its new value |
//! | [`ADDED`] + a number | | a value or a null in that column of a tag; the detail is its levels |

use std::ops::Range;

pub const ROW: u32 = u32::MAX;
pub const ID: u32 = u32::MAX - 1;
pub const ADDED: u32 = 1 << 31;
/// In the detail of a value that cannot be changed, as that of a column of numbers.
pub const FIXED: u32 = 1 << 31;
pub const HEAD: usize = 12;

pub struct Item {
    pub kind: u32,
    pub detail: u32,
    pub bytes: Range<usize>,
}

#[inline]
pub fn head(kind: u32, detail: u32, len: usize) -> [u8; HEAD] {
    let mut head = [0; HEAD];
    head.as_chunks_mut().0.copy_from_slice(&[kind, detail, len as u32].map(u32::to_le_bytes));
    head
}

#[inline]
pub fn push(kind: u32, detail: u32, bytes: &[u8], out: &mut Vec<u8>) {
    out.extend_from_slice(&head(kind, detail, bytes.len()));
    out.extend_from_slice(bytes);
}

/// Those that are whole.
#[inline]
pub fn items(bytes: &[u8]) -> impl Iterator<Item = Item> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let numbers = bytes.get(at..)?.as_chunks().0.first_chunk::<3>()?;
        let [kind, detail, len] = numbers.map(u32::from_le_bytes);
        let start = at + HEAD;
        at = start + len as usize;
        (at <= bytes.len()).then_some(Item { kind, detail, bytes: start..at })
    })
}
