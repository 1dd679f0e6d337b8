//! The encodings that text may come in.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// An encoding, parsed from any WHATWG label.
///
/// ```
/// let encoding: dictio::Encoding = "latin1".parse()?;
/// assert_eq!(encoding.to_string(), "windows-1252");
/// # Ok::<(), dictio::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// UTF-8.
    pub const UTF_8: Self = Self(&encoding_rs::UTF_8_INIT);

    /// Whether its bytes below 128 are ASCII, as those of UTF-16 are not.
    pub fn is_ascii_compatible(self) -> bool {
        self.0.is_ascii_compatible()
    }

    /// Whether it is UTF-16, in either order of bytes.
    pub fn is_utf16(self) -> bool {
        [encoding_rs::UTF_16LE, encoding_rs::UTF_16BE].contains(&self.0)
    }

    /// Whether it can write a character. Much that is read as a Windows encoding says it is ISO's, which has controls from `0x80` to `0x9F`.
    pub fn has(self, c: char) -> bool {
        let mut room = [0; 4];
        let (bytes, _, is_lacking) = self.0.encode(c.encode_utf8(&mut room));
        !is_lacking && !matches!(*bytes, [0x80..0xA0])
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let known = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known.map(Self).ok_or_else(|| {
            let message = format!(
                "unknown encoding {label:?}; expected a WHATWG label, such as windows-1252, \
                 utf-16le or shift_jis"
            );
            Error::new(ErrorKind::UnknownEncoding, message)
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}
