//! Changes to a footer's own bytes, for what the `parquet` crate cannot read or write.
//!
//! A footer is one struct in Thrift's compact form. No part of it states its own length but a string, so one can
//! be swapped for another.

use super::pages::varint;

/// The crate takes metadata for text. Any other bytes pass through it after this, as one character each.
const OF_BYTES: &str = "\u{FFFF}bytes:";

/// The bytes that a key or a value of the metadata stands for, if it is no text.
pub fn as_bytes(text: &str) -> Option<Vec<u8>> {
    text.strip_prefix(OF_BYTES)?.chars().map(|c| c.try_into().ok()).collect()
}

pub fn with_bytes_as_text(footer: &[u8]) -> Option<Vec<u8>> {
    let as_text = |bytes: &[u8]| {
        String::from_iter(OF_BYTES.chars().chain(bytes.iter().copied().map(char::from)))
    };
    with_pairs(footer, |old| str::from_utf8(old).is_err().then(|| as_text(old).into()))
}

pub fn with_bytes_restored(footer: &[u8]) -> Option<Vec<u8>> {
    with_pairs(footer, |old| as_bytes(str::from_utf8(old).ok()?))
}

/// With what `change` makes of the keys and values of the file's metadata.
fn with_pairs(footer: &[u8], change: impl Fn(&[u8]) -> Option<Vec<u8>>) -> Option<Vec<u8>> {
    let mut out = Vec::new();
    let mut copied = 0;
    let mut on_field = |ids: &[u64], from_header: &[u8]| {
        let ([5, _], [0x18 | 0x28, rest @ ..]) = (ids, from_header) else { return };
        let mut rest = rest;
        let start = footer.len() - rest.len();
        let old = varint(&mut rest).and_then(|len| rest.split_off(..usize::try_from(len).ok()?));
        let Some(new) = old.and_then(&change) else { return };
        out.extend_from_slice(&footer[copied..start]);
        let mut len = new.len();
        while len >= 0x80 {
            out.push(len as u8 | 0x80);
            len >>= 7;
        }
        out.push(len as u8);
        out.extend(new);
        copied = footer.len() - rest.len();
    };
    pass(STRUCT, &mut &*footer, &mut Vec::new(), &mut on_field)?;
    out.extend_from_slice(&footer[copied..]);
    Some(out)
}

/// Dremio gave a column a list of its own as field 15, where the format has since put a number. Such a field
/// is given a later id, which the crate passes over.
pub fn hide_foreign_fields(footer: &mut [u8]) -> Option<()> {
    /// The ids that lead there: the row groups, their columns, and each one's metadata.
    const FIELD: [u64; 4] = [4, 1, 3, 15];
    let mut foreign = Vec::new();
    let mut on_field = |ids: &[u64], from_header: &[u8]| {
        foreign.extend((ids == FIELD && from_header[0] & 0xF == LIST).then_some(from_header.len()));
    };
    pass(STRUCT, &mut &*footer, &mut Vec::new(), &mut on_field)?;
    foreign.into_iter().for_each(|from_end| footer[footer.len() - from_end] |= 0xF0);
    Some(())
}

const LIST: u8 = 9;
const STRUCT: u8 = 12;

/// Steps over a value in Thrift's compact form. A field's header has the step from the last id, and the type.
fn pass(
    of: u8,
    rest: &mut &[u8],
    ids: &mut Vec<u64>,
    on_field: &mut dyn FnMut(&[u64], &[u8]),
) -> Option<()> {
    const DEEPEST: usize = 16;
    match of {
        1 | 2 => {}
        3 => _ = rest.split_off_first()?,
        4..=6 => _ = varint(rest)?,
        7 => _ = rest.split_off(..8)?,
        8 => {
            let len = varint(rest)?;
            rest.split_off(..usize::try_from(len).ok()?)?;
        }
        LIST => {
            let header = *rest.split_off_first()?;
            let len = if header < 0xF0 { u64::from(header >> 4) } else { varint(rest)? };
            // In a list, a truth value takes a byte. No footer has a list of lists.
            let item = Some((header & 0xF).max(3)).filter(|&item| item != LIST)?;
            (0..len).try_for_each(|_| pass(item, rest, ids, on_field))?;
        }
        STRUCT if ids.len() < DEEPEST => {
            let mut id = 0_u64;
            while let (from_header, &header @ 1..) = (*rest, rest.split_off_first()?) {
                id = if header > 0xF {
                    id.checked_add((header >> 4).into())?
                } else {
                    varint(rest)? / 2
                };
                ids.push(id);
                on_field(ids, from_header);
                pass(header & 0xF, rest, ids, on_field)?;
                ids.pop();
            }
        }
        _ => return None,
    }
    Some(())
}
