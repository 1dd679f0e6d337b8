//! The codes that colour a terminal's text.

use super::escape::{LONGEST, Read};

/// `raw` starts with ESC. `K`, which erases the rest of a line, follows each colour that `grep` writes.
pub fn read(raw: &[u8], is_open: bool) -> Read {
    let is_parameter = |byte: &&u8| byte.is_ascii_digit() || matches!(byte, b';' | b':');
    let end = match raw {
        [_, b'[', rest @ ..] => 2 + rest.iter().take(2 * LONGEST).take_while(is_parameter).count(),
        // `tput sgr0` also puts the character set back.
        [_, b'(', b'B', ..] => return Read::nothing(3),
        [_] | [_, b'('] => raw.len(),
        _ => return Read::Plain,
    };
    match raw.get(end) {
        Some(b'm' | b'K') => Read::nothing(end + 1),
        None if is_open => Read::Undecided,
        _ => Read::Plain,
    }
}
