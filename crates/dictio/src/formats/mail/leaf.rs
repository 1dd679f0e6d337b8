//! A body that has no parts: how it is decoded and shown, and how it is encoded again if it changes.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memmem;

use super::header::Header;
use super::message::Message;
use super::plain;
use super::transfer::{Transfer, decode_text, unreadable};
use crate::decode::{Signature, invalid_bytes};
use crate::document::{Change, Event, Member, Verdict, spliced};
use crate::spool::Spool;
use crate::{Encoding, Error};

/// The suffix of files of a type.
fn extension_of(content_type: &str) -> Option<&'static str> {
    Some(match content_type.split_once('/').unwrap_or(("text", "plain")) {
        ("message", "rfc822" | "global" | "news") | (_, "rfc822-headers") => "eml",
        (_, "html" | "xhtml+xml" | "x-amp-html") => "html",
        (_, "xml" | "svg+xml") => "xml",
        (_, "markdown") => "md",
        (_, "csv") => "csv",
        (_, "json") => "json",
        (_, "calendar" | "ics" | "vcard" | "x-vcard" | "directory") => "ics",
        (_, "mbox") => "mbox",
        ("text" | "message", _) => "txt",
        _ => return None,
    })
}

/// A text that PGP signed in line, without that signature.
fn unsigned(text: &[u8]) -> Option<Vec<u8>> {
    let find = |from: usize, mark: &str| {
        memmem::find(&text[from..], mark.as_bytes()).map(|len| from + len)
    };
    let past = |from: usize, mark: &str| Some(find(from, mark)? + mark.len());
    let start = find(0, "-----BEGIN PGP SIGNED MESSAGE-----")?;
    let content = past(start, "\n\n").into_iter().chain(past(start, "\n\r\n")).min()?;
    let signature = find(content, "-----BEGIN PGP SIGNATURE-----")?;
    Some(
        [
            &text[..start],
            &text[content..signature],
            &text[past(signature, "-----END PGP SIGNATURE-----")?..],
        ]
        .concat(),
    )
}

fn has_uuencoded_file(text: &[u8]) -> bool {
    memmem::find_iter(text, b"begin ").any(|at| {
        let mut lines = text[at + 6..].split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_end);
        matches!(lines.next(), Some([b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..]))
            && lines
                .next()
                .is_some_and(|line| line.starts_with(b"M") && (61..=62).contains(&line.len()))
    })
}

impl Message<'_> {
    pub fn leaf(
        &mut self,
        header: &mut Header<'_>,
        body: Range<usize>,
        part: &str,
    ) -> Result<Vec<Change>, Error> {
        let mut transfer =
            Transfer::named(&String::from_utf8_lossy(header.value("content-transfer-encoding")))?;
        let (mut bytes, len) = transfer.decode(&self.raw[body.clone()])?;
        // Python's writer ends every text with one byte of a line end, even in UTF-16.
        let own = header.content_type.get("charset").and_then(|it| it.parse().ok());
        if own.is_some_and(Encoding::is_utf16) && bytes.len() % 2 == 1 && bytes.ends_with(b"\n") {
            bytes.to_mut().pop();
        }
        let is_cut_wrongly = header.content_type.value.starts_with("multipart/")
            && memmem::find(&bytes.to_ascii_lowercase(), b"content-transfer-encoding").is_some();
        if is_cut_wrongly {
            return Err(unreadable("its parts do not have the boundary that its header names"));
        }
        let extension = extension_of(&header.content_type.value);
        if extension == Some("txt") && has_uuencoded_file(&bytes) {
            return Err(unreadable("it holds a uuencoded file, which is not read"));
        }
        let is_text =
            extension != Some("eml") && Signature::of(&bytes[..bytes.len().min(4096)]).is_none();
        let has_bom = encoding_rs::Encoding::for_bom(&bytes)
            .is_some_and(|(own, _)| own != encoding_rs::UTF_8);
        let charset = header
            .content_type
            .get("charset")
            .filter(|it| is_text && !has_bom && *it != "binary")
            .map(String::from);
        let text = charset.as_deref().map(|charset| self.decode(&bytes, charset)).transpose()?;

        let file_name = header.file_name().map(String::from);
        let new_name = file_name
            .as_ref()
            .and_then(|name| self.visitor.name(name, name, true))
            .map(|it| it.concat());
        new_name.iter().for_each(|new| header.set_file_name(new));
        let mut content = text.as_deref().unwrap_or(&bytes);
        // Any other text is judged as a file's is.
        let is_plain = extension == Some("txt")
            && file_name.is_none()
            && is_text
            && (text.is_some() || content.is_ascii() || self.request.encoding.is_none())
            && simdutf8::basic::from_utf8(content).is_ok_and(|text| !text.contains('\0'));
        let verdict = if is_plain {
            self.plain(header, content, part)?
        } else {
            self.visitor.member(Member {
                is_part: file_name.is_none() && is_text && extension.is_some_and(|it| it != "mbox"),
                extension: extension.filter(|&it| it != "txt" || file_name.is_none()),
                encoding: text.as_ref().map(|_| Encoding::UTF_8),
                ..Member::new(
                    file_name.as_deref().unwrap_or(part),
                    content.len() as u64,
                    &mut content,
                )
            })
        };
        let mut splices =
            Vec::from_iter(self.loose_text(body.start + len..body.end, "footer", "txt"));
        let (new, is_binary) = match verdict {
            Verdict::Same => return Ok(splices),
            Verdict::Blank(blank) => (blank, true),
            Verdict::AsText(new) => {
                header.content_type.value = "text/plain".into();
                header.content_type.set("charset", Some("utf-8"));
                header.set_file_name(&format!(
                    "{}.txt",
                    new_name.or(file_name).unwrap_or(format!("{part}.pdf"))
                ));
                (new.into_vec()?, true)
            }
            Verdict::Changed(new)
                if is_text && !has_bom && extension.is_some() || charset.is_some() =>
            {
                (self.encode(header, new.into_vec()?, &bytes, charset.as_deref()), false)
            }
            Verdict::Changed(new) => (new.into_vec()?, extension != Some("eml")),
        };
        let old = transfer;
        if is_binary {
            transfer = Transfer::Base64;
        } else if transfer == Transfer::SevenBit && bytes.is_ascii() && !new.is_ascii() {
            transfer =
                if extension == Some("eml") { Transfer::AsItIs } else { Transfer::QuotedPrintable };
        }
        splices.extend(
            (transfer != old)
                .then(|| header.set("Content-Transfer-Encoding", transfer.name(), self.line_end)),
        );
        splices.push((body.start..body.start + len, transfer.encode(&new, self.line_end)));
        Ok(splices)
    }

    /// Shows a body that is plain text in UTF-8.
    fn plain(&mut self, header: &Header<'_>, text: &[u8], part: &str) -> Result<Verdict, Error> {
        let deletes_spaces =
            header.content_type.get("delsp").is_some_and(|it| it.eq_ignore_ascii_case("yes"));
        let mut extract = plain::extract(text, part, deletes_spaces);
        let changes = self.visitor.text(None, &mut extract);
        let splices = extract.splices(text, &changes);
        Ok(if splices.is_empty() {
            Verdict::Same
        } else {
            Verdict::Changed(Spool::of(&spliced(text, splices)[..])?)
        })
    }

    /// A part's text in UTF-8. Invalid bytes of UTF-8 stay, for the visitor to judge as it does any file's.
    fn decode<'b>(&self, bytes: &'b [u8], charset: &str) -> Result<Cow<'b, [u8]>, Error> {
        if charset.parse().ok() == Some(Encoding::UTF_8) {
            return Ok(bytes.into());
        }
        let (text, is_valid) = decode_text(bytes, charset)?;
        if !is_valid && self.request.encoding != Some(Encoding::UTF_8) {
            return Err(invalid_bytes(charset.parse()?));
        }
        Ok(text.into_owned().into_bytes().into())
    }

    /// A part's new text in its own charset, or where that cannot write it, in UTF-8.
    fn encode(
        &mut self,
        header: &mut Header<'_>,
        mut text: Vec<u8>,
        old: &[u8],
        charset: Option<&str>,
    ) -> Vec<u8> {
        if let Some(content) = unsigned(&text) {
            self.visitor.tell(Event::RemovedSignature);
            text = content;
        }
        let Ok(utf8) = str::from_utf8(&text) else { return text };
        let own =
            charset.and_then(|charset| charset.parse::<Encoding>().ok()).map(|encoding| encoding.0);
        let is_really_utf8 = !old.is_ascii() && str::from_utf8(old).is_ok();
        match own {
            None if charset.is_none() && (text.is_ascii() || !old.is_ascii()) => return text,
            Some(own)
                if own == encoding_rs::UTF_8
                    || (own.is_single_byte() && (is_really_utf8 || text.is_ascii())) =>
            {
                return text;
            }
            Some(own) => {
                let (bytes, used, has_errors) = own.encode(utf8);
                // The decoder of Latin 1 takes windows-1252, and that of ASCII too, but other readers may not.
                let is_narrower =
                    |name: &str| charset.is_some_and(|it| it.to_ascii_lowercase().contains(name));
                let is_beyond = (is_narrower("ascii") && old.is_ascii())
                    || (is_narrower("8859")
                        && bytes
                            .iter()
                            .any(|byte| (0x80..0xA0).contains(byte) && !old.contains(byte)));
                if used == own && !has_errors && !is_beyond {
                    return bytes.into();
                }
            }
            None => {}
        }
        header.content_type.set("charset", Some("utf-8"));
        text
    }
}
