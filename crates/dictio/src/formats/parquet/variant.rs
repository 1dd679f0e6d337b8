//! The keys, strings and numbers of a VARIANT, which is JSON in a binary form.
//!
//! It has two columns of bytes. `metadata` lists the keys, and `value` is a tree whose first byte says
//! what each node is. A search needs only the leaves, so the two are read apart.

use super::scalars::{decimal, moment, timestamp, uuid};

/// A little-endian number of `size` bytes, at the `place` of such numbers in `bytes`.
fn number(bytes: &[u8], place: usize, size: usize) -> Option<usize> {
    let bytes = bytes.get(place.checked_mul(size)?..)?.get(..size)?;
    Some(bytes.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn signed(bytes: &[u8]) -> i128 {
    let sign = -i128::from(bytes.last().is_some_and(|&last| last >= 0x80));
    bytes.iter().rfold(sign, |number, &byte| number << 8 | i128::from(byte))
}

/// Gives each key. `None` if this is no such metadata, and then some may have been given.
pub fn for_each_key(metadata: &[u8], on_text: &mut dyn FnMut(&[u8])) -> Option<()> {
    let (&header, rest) = metadata.split_first().filter(|(header, _)| *header & 0xF == 1)?;
    let size = usize::from(header >> 6) + 1;
    let count = number(rest, 0, size)?;
    let keys = rest.get(count.checked_add(2)?.checked_mul(size)?..)?;
    for place in 1..=count {
        on_text(keys.get(number(rest, place, size)?..number(rest, place + 1, size)?)?);
    }
    (number(rest, count + 1, size)? == keys.len()).then_some(())
}

/// The same for each string and number of a value.
pub fn for_each_scalar(value: &[u8], on_text: &mut dyn FnMut(&[u8])) -> Option<()> {
    let mut waiting = Vec::new();
    // Nodes could share bytes, and so be far more than those. Sound ones never do.
    let mut unread = value.len();
    let (len, own) = read_node(value, &mut waiting, on_text)?;
    unread = unread.checked_sub(own).filter(|_| len == value.len())?;
    while let Some(node) = waiting.pop() {
        unread = unread.checked_sub(read_node(node, &mut waiting, on_text)?.1)?;
    }
    Some(())
}

/// Gives its length with its children, and without them.
fn read_node<'v>(
    node: &'v [u8],
    waiting: &mut Vec<&'v [u8]>,
    on_text: &mut dyn FnMut(&[u8]),
) -> Option<(usize, usize)> {
    let (&first, rest) = node.split_first()?;
    let header = usize::from(first >> 2);
    let (id_size, is_large) = match first & 3 {
        0 => return primitive(header, rest, on_text).map(|len| (1 + len, 1 + len)),
        1 => return rest.get(..header).map(on_text).map(|()| (1 + header, 1 + header)),
        2 => ((header >> 2 & 3) + 1, header & 16 != 0),
        _ => (0, header & 4 != 0),
    };
    let size = (header & 3) + 1;
    let count_size = if is_large { 4 } else { 1 };
    let count = number(rest, 0, count_size)?;
    let offsets = rest.get(count.checked_mul(id_size)?.checked_add(count_size)?..)?;
    let after = offsets.get(count.checked_add(1)?.checked_mul(size)?..)?;
    let children = after.get(..number(offsets, count, size)?)?;
    for place in (0..count).rev() {
        waiting.push(children.get(number(offsets, place, size)?..)?);
    }
    let own = node.len() - after.len();
    Some((own + children.len(), own))
}

/// Gives the length of its bytes.
fn primitive(kind: usize, rest: &[u8], on_text: &mut dyn FnMut(&[u8])) -> Option<usize> {
    const LENS: [usize; 21] = [0, 0, 0, 1, 2, 4, 8, 8, 5, 9, 17, 4, 8, 8, 4, 4, 4, 8, 8, 8, 16];
    let bytes = rest.get(..*LENS.get(kind)?)?;
    let text = match kind {
        3..=6 => Some(signed(bytes).to_string()),
        7 => Some(f64::from_le_bytes(bytes.try_into().ok()?).to_string()),
        8..=10 => decimal(signed(&bytes[1..]), bytes[0].into()),
        11 => moment(signed(bytes) as i64 * 24 * 60 * 60, 0),
        12 | 13 => timestamp(signed(bytes) as i64, 1_000_000),
        14 => Some(f32::from_le_bytes(bytes.try_into().ok()?).to_string()),
        15 | 16 => {
            let string = rest[bytes.len()..].get(..number(bytes, 0, bytes.len())?)?;
            on_text(string);
            return Some(bytes.len() + string.len());
        }
        18 | 19 => timestamp(signed(bytes) as i64, 1_000_000_000),
        20 => Some(uuid(bytes)),
        _ => None,
    };
    text.iter().for_each(|text| on_text(text.as_bytes()));
    Some(bytes.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    type Reader = fn(&[u8], &mut dyn FnMut(&[u8])) -> Option<()>;

    fn texts(read: Reader, bytes: &[u8]) -> Option<String> {
        let mut texts = Vec::new();
        read(bytes, &mut |text| texts.push(String::from_utf8_lossy(text).into_owned()))?;
        Some(texts.join("|"))
    }

    #[test]
    fn an_object_with_an_array_and_every_cut_of_it() {
        let metadata = b"\x01\x02\x00\x02\x04byid";
        // {"by": "Ann", "id": [4711, -1.5]}
        let value = b"\x02\x02\x00\x01\x00\x04\x12\x0DAnn\x03\x02\x00\x03\x09\x10\x67\x12\x20\x01\xF1\xFF\xFF\xFF";
        assert_eq!(texts(for_each_key, metadata).unwrap(), "by|id");
        assert_eq!(texts(for_each_scalar, value).unwrap(), "Ann|4711|-1.5");
        assert!((0..value.len()).all(|len| texts(for_each_scalar, &value[..len]).is_none()));
        assert_eq!(texts(for_each_scalar, b"Ann Lee wrote this"), None);
    }
}
