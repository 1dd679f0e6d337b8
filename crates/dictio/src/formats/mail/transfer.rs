//! How a part's bytes are spelled in a message, and how its text is spelled in bytes.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use mail_parser::decoders::base64::base64_decode;
use mail_parser::decoders::charsets::map::charset_decoder;
use mail_parser::decoders::quoted_printable::quoted_printable_decode_char;

use crate::{Encoding, Error, ErrorKind};

const LINE: usize = 76;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transfer {
    SevenBit,
    /// `8bit` and `binary`.
    AsItIs,
    QuotedPrintable,
    Base64,
}

pub fn unreadable(cause: impl Into<String>) -> Error {
    Error::new(ErrorKind::BadDocument, cause)
}

fn is_base64(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"+/=".contains(byte)
}

/// Takes it with or without its padding. `None` if it has other characters.
pub fn decode_base64(text: &[u8]) -> Option<Vec<u8>> {
    base64_decode(&[text, b"="].concat())
}

/// An `=` that starts no escape stands for itself, as writers often leave it.
pub fn decode_quoted(mut text: &[u8], out: &mut Vec<u8>) {
    while let Some(at) = memchr::memchr(b'=', text) {
        out.extend_from_slice(&text[..at]);
        let rest = &text[at + 1..];
        let blanks = rest.iter().take_while(|byte| b" \t\r".contains(byte)).count();
        let escaped =
            rest.first_chunk().and_then(|&[high, low]| quoted_printable_decode_char(high, low));
        text = match (escaped, rest.get(blanks)) {
            (None, None) => &[],
            (None, Some(b'\n')) => &rest[blanks + 1..],
            _ => {
                out.push(escaped.unwrap_or(b'='));
                &rest[2 * usize::from(escaped.is_some())..]
            }
        };
    }
    out.extend_from_slice(text);
}

impl Transfer {
    pub fn named(name: &str) -> Result<Self, Error> {
        let name = name.to_ascii_lowercase();
        match name.split(|c: char| !c.is_ascii_alphabetic()).collect::<String>() {
            own if own.starts_with("base") => Ok(Self::Base64),
            own if own.starts_with("quotedprintable") => Ok(Self::QuotedPrintable),
            own if own.contains("uu") || own.contains("binhex") || own.contains("yenc") => {
                Err(unreadable(format!("the transfer encoding {:?} is not read", name.trim())))
            }
            _ if name.contains('8') || name.contains("binary") => Ok(Self::AsItIs),
            _ => Ok(Self::SevenBit),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::SevenBit => "7bit",
            Self::AsItIs => "8bit",
            Self::QuotedPrintable => "quoted-printable",
            Self::Base64 => "base64",
        }
    }

    /// Gives a body's bytes, and how much of it they took. A list may have added a plain footer to base64.
    pub fn decode(self, body: &[u8]) -> Result<(Cow<'_, [u8]>, usize), Error> {
        match self {
            Self::SevenBit | Self::AsItIs => Ok((body.into(), body.len())),
            Self::QuotedPrintable => {
                let mut bytes = Vec::with_capacity(body.len());
                decode_quoted(body, &mut bytes);
                Ok((bytes.into(), body.len()))
            }
            Self::Base64 => {
                let stray =
                    body.iter().position(|byte| !is_base64(byte) && !byte.is_ascii_whitespace());
                let line_start =
                    |at: usize| memchr::memrchr(b'\n', &body[..at]).map_or(0, |end| end + 1);
                let (data, footer) = body.split_at(stray.map_or(body.len(), line_start));
                let goes_on = footer
                    .split(|byte| !is_base64(byte))
                    .any(|run| run.len() >= 40 && !run.contains(&b'/'));
                let is_footer = footer.is_empty() || (!goes_on && !data.trim_ascii().is_empty());
                let bytes = decode_base64(data).filter(|_| is_footer);
                Ok((
                    bytes.ok_or_else(|| unreadable("the base64 data is damaged"))?.into(),
                    data.trim_ascii_end().len(),
                ))
            }
        }
    }

    pub fn encode(self, bytes: &[u8], line_end: &str) -> Vec<u8> {
        match self {
            Self::SevenBit | Self::AsItIs => bytes.into(),
            Self::Base64 => Vec::from_iter(STANDARD.encode(bytes).as_bytes().chunks(LINE))
                .join(line_end.as_bytes()),
            Self::QuotedPrintable => encode_quoted(bytes, line_end.as_bytes()),
        }
    }
}

fn encode_quoted(mut bytes: &[u8], line_end: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    let mut column = 0;
    while let [byte, rest @ ..] = bytes {
        if let Some(next) = bytes.strip_prefix(line_end) {
            out.extend_from_slice(line_end);
            column = 0;
            bytes = next;
            continue;
        }
        if column > LINE - 4 {
            out.extend([b"=", line_end].concat());
            column = 0;
        }
        let ends_line = rest.is_empty() || rest.starts_with(line_end);
        // Those would start a message of a mailbox, or a boundary.
        let is_mark = column == 0 && (bytes.starts_with(b"From ") || bytes.starts_with(b"--"));
        let is_plain =
            (byte.is_ascii_graphic() && *byte != b'=') || (b" \t".contains(byte) && !ends_line);
        let start = out.len();
        if is_plain && !is_mark {
            out.push(*byte)
        } else {
            out.extend(format!("={byte:02X}").bytes())
        }
        column += out.len() - start;
        bytes = rest;
    }
    out
}

/// Text in a charset as a message names it, in UTF-8, and whether it was all valid.
pub fn decode_text<'b>(bytes: &'b [u8], charset: &str) -> Result<(Cow<'b, str>, bool), Error> {
    let utf8 = simdutf8::basic::from_utf8(bytes).ok();
    let is_utf7 = charset.to_ascii_lowercase().ends_with("utf-7");
    match (charset.parse::<Encoding>(), utf8) {
        // Much that says it is ASCII or Latin is UTF-8, which no other text is by chance.
        (Ok(encoding), Some(text)) if encoding.0.is_single_byte() => Ok((text.into(), true)),
        (Ok(encoding), _) => {
            let (text, has_errors) = encoding.0.decode_without_bom_handling(bytes);
            Ok((text, !has_errors))
        }
        (Err(_), Some(text)) if !is_utf7 && !text.contains('\x1B') && !text.contains("~{") => {
            Ok((text.into(), true))
        }
        (Err(error), _) => {
            let decode = charset_decoder(charset.as_bytes())
                .filter(|_| !charset.contains("2022") && !charset.contains("hz"));
            let text = decode.ok_or(error)?(bytes);
            let is_valid = !text.contains(char::REPLACEMENT_CHARACTER);
            Ok((text.into(), is_valid))
        }
    }
}
