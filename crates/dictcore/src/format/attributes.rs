//! The attributes that one row of a list gave. Each is a byte for its name and then its value, and
//! `FF` comes between two. With the names `id` and `country`:
//!
//! ```text
//! 00 '1' '7' FF 01 'F' 'R'
//! ```

/// A name's number is one byte, and is never `BETWEEN`.
pub const MOST_NAMES: usize = 255;
/// It follows each name in their section.
pub const NAME_END: char = '\0';
/// No UTF-8 holds it.
const BETWEEN: u8 = 0xFF;

pub fn encode<'a>(attributes: impl Iterator<Item = (u8, &'a [u8])>, out: &mut Vec<u8>) {
    for (place, (name, value)) in attributes.enumerate() {
        out.extend((place > 0).then_some(BETWEEN));
        out.push(name);
        out.extend_from_slice(value);
    }
}

pub fn decode(row: &[u8]) -> impl Iterator<Item = (u8, &[u8])> + Clone {
    let attributes = row.split(|&byte| byte == BETWEEN).filter_map(<[u8]>::split_first);
    attributes.map(|(&name, value)| (name, value))
}
