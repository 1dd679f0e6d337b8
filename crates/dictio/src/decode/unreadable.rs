//! The signs that decoded text is not what its file holds.
//!
//! No encoding is ever guessed, so a file in one that nobody named is decoded wrongly. That leaves
//! marks. Windows-1252 or Shift JIS has bytes that UTF-8 does not allow. UTF-16 without a BOM may
//! have none, but it has a NUL beside each ASCII character, and UTF-32 has three:
//!
//! ```text
//! 74 00 65 00 61 00 0A 00    "tea\n" in UTF-16: short runs, which hide the word
//! 74 65 61 0A 00 00 00 00    the same in a log after a crash: a long run, which hides nothing
//! ```

use encoding_rs::{UTF_16BE, UTF_16LE};
use memchr::{memchr, memmem};

use crate::{Encoding, Error, ErrorKind};

const LONGEST_SHORT_RUN: usize = 3;

/// The run of NULs that a text ends with so far. It may go on in the text's next part.
#[derive(Clone, Copy, Default)]
pub struct Nuls(usize);

impl Nuls {
    /// The run that `text` ends with, if it follows this one.
    #[must_use]
    pub fn after(self, text: &[u8]) -> Self {
        let count =
            text.iter().rev().take(LONGEST_SHORT_RUN + 1).take_while(|&&byte| byte == 0).count();
        Self(if count == text.len() { self.0.saturating_add(count) } else { count })
    }

    /// Whether it is such as UTF-16 and UTF-32 have.
    pub fn is_short(self) -> bool {
        (1..=LONGEST_SHORT_RUN).contains(&self.0)
    }

    /// Where the first short run ends in `text`, which follows these NULs. One at its very end
    /// does not count yet.
    pub fn first_short_run(self, text: &[u8]) -> Option<usize> {
        let mut start = 0;
        let mut before = self.0;
        loop {
            let len = text[start..].iter().position(|&byte| byte != 0)?;
            if Self(before.saturating_add(len)).is_short() {
                return Some(start + len);
            }
            start += len + memchr(0, &text[start + len..])?;
            before = 0;
        }
    }
}

/// The error for a short run.
pub fn nul_in_text() -> Error {
    Error::new(ErrorKind::Nul, "a NUL byte, as in UTF-16 without a BOM, UTF-32 or binary data")
}

/// Where `text`, which came in `encoding`, first has bytes that are not in that.
pub fn first_invalid(text: &[u8], encoding: Encoding) -> Option<usize> {
    if encoding == Encoding::UTF_8 {
        // The faster check does not say where.
        simdutf8::basic::from_utf8(text).err()?;
        return str::from_utf8(text).err().map(|error| error.valid_up_to());
    }
    let replaced = memmem::find(text, "\u{FFFD}".as_bytes());
    let appended = [UTF_16LE, UTF_16BE].contains(&encoding.0).then(|| first_ascii_words(text));
    replaced.into_iter().chain(appended.flatten()).min()
}

/// The error for what [`first_invalid`] finds.
pub fn invalid_bytes(encoding: Encoding) -> Error {
    Error::new(ErrorKind::WrongEncoding, format!("not valid {encoding}"))
}

/// ASCII that was appended to UTF-16 is valid, and reads as Han. But few Han characters are two
/// small letters, so a run of them with a space is no chance.
fn first_ascii_words(text: &[u8]) -> Option<usize> {
    const SHORTEST_RUN: usize = 6;
    let is_gap = |byte: &u8| matches!(byte, b' ' | b'\n');
    let bytes = |c: char| u16::try_from(c).unwrap_or(0).to_le_bytes();
    let is_pair = |c: char| bytes(c).iter().all(|byte| byte.is_ascii_lowercase() || is_gap(byte));
    let text = simdutf8::basic::from_utf8(text).ok().filter(|text| !text.is_ascii())?;
    let words =
        text.split(|c| !is_pair(c)).filter(|run| run.len() >= 3 * SHORTEST_RUN).find(|run| {
            (1..run.len() / 3).contains(&run.chars().flat_map(bytes).filter(is_gap).count())
        })?;
    Some(words.as_ptr().addr() - text.as_ptr().addr())
}

/// Whether a file that starts so is binary data. A NUL alone does not tell, since UTF-16 has them
/// too: several, in short runs, and with no unit that it does not allow.
pub fn is_binary(head: &[u8]) -> bool {
    let runs = || head.split(|&byte| byte != 0).filter(|run| !run.is_empty());
    let is_valid = |encoding: &'static encoding_rs::Encoding| {
        let text = encoding.decode_without_bom_handling(head).0;
        !text.trim_end_matches(char::REPLACEMENT_CHARACTER).contains(char::REPLACEMENT_CHARACTER)
    };
    memchr(0, head).is_some()
        && !(runs().count() > 1
            && runs().all(|run| Nuls(run.len()).is_short())
            && (is_valid(UTF_16LE) || is_valid(UTF_16BE)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_of_nuls_is_judged_whole_wherever_it_is_cut() {
        for len in 0..10 {
            for tail in [&b""[..], b"b", b"b\0\0\0\0c"] {
                let text = [&b"a"[..], &vec![0; len], tail].concat();
                for size in 1..=text.len() {
                    let mut nuls = Nuls::default();
                    let mut is_found = false;
                    for part in text.chunks(size) {
                        is_found |= nuls.first_short_run(part).is_some();
                        nuls = nuls.after(part);
                    }
                    let is_short = (1..=3).contains(&len);
                    assert_eq!(is_found || nuls.is_short(), is_short, "{text:?} by {size}");
                }
            }
        }
    }
}
