//! One message: a tree of *entities*, each a header and a body. A change is a splice of the message's own bytes, so all that
//! has none stays as it is.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memmem;

use super::fields::{self, name_of};
use super::header::{Header, MOST_FIELDS};
use super::plain;
use super::transfer::{Transfer, decode_text, unreadable};
use crate::decode::{Signature, invalid_bytes};
use crate::document::{Change, Event, Member, Request, Verdict, Visitor, spliced};
use crate::position::BOM;
use crate::spool::Spool;
use crate::{Encoding, Error, ErrorKind};

/// Programs nest three or four.
const DEEPEST_PART: usize = 64;

struct Message<'m> {
    raw: &'m [u8],
    visitor: &'m mut dyn Visitor,
    request: Request<'m>,
    line_end: &'static str,
}

/// Shows `visitor` a message, and gives it with its changes, if it has any.
pub fn walk(
    raw: &[u8],
    request: Request<'_>,
    visitor: &mut dyn Visitor,
) -> Result<Option<Vec<u8>>, Error> {
    let first_line = raw.split(|&byte| byte == b'\n').next().unwrap_or_default();
    if first_line.trim_ascii().contains(&b'\r') {
        return Err(unreadable(
            "its lines end with CR alone, which mail does not allow; save it with CRLF or LF",
        ));
    }
    let is_crlf = memchr::memchr(b'\n', raw).is_none_or(|end| raw[..end].ends_with(b"\r"));
    let mut message =
        Message { raw, visitor, request, line_end: if is_crlf { "\r\n" } else { "\n" } };
    if let Some(len) = str::from_utf8(first_line).ok().and_then(|line| line.trim_end().parse().ok())
    {
        return message.of_apple_mail(first_line.len() + 1, len);
    }
    let mut start = if raw.starts_with(BOM) { BOM.len() } else { 0 };
    let first = raw[start..].trim_ascii_start();
    if name_of(first).is_some() || is_envelope(first) {
        start = raw.len() - first.len();
    }
    let mut splices = Vec::new();
    if is_envelope(&raw[start..]) {
        let end = memchr::memchr(b'\n', &raw[start..]).map_or(raw.len(), |len| start + len + 1);
        splices.extend(message.envelope(start + "From ".len()..end));
        start = end;
    }
    splices.extend(message.entity(start..raw.len(), &mut Vec::new(), false)?);
    Ok((!splices.is_empty()).then(|| spliced(raw, splices)))
}

/// Whether `text` starts with the line that a mailbox puts before a message.
pub fn is_envelope(text: &[u8]) -> bool {
    text.starts_with(b"From ")
        && name_of(text).is_none()
        && memchr::memchr(b'\n', text).is_some_and(|end| name_of(&text[end + 1..]).is_some())
}

/// As IMAP numbers them.
fn part_name(numbers: &[usize]) -> String {
    match numbers {
        [] => "body".into(),
        _ => format!("part {}", Vec::from_iter(numbers.iter().map(usize::to_string)).join(".")),
    }
}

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

/// Each line of a body that is the boundary, with the line end before it, and whether it is the last.
fn boundaries(raw: &[u8], body: Range<usize>, boundary: &str) -> Vec<(Range<usize>, bool)> {
    let mark = format!("--{boundary}");
    let lines = memmem::find_iter(&raw[body.clone()], &mark).map(|at| body.start + at);
    let lines = lines.filter(|&at| at == body.start || raw[at - 1] == b'\n').filter_map(|at| {
        let end = memchr::memchr(b'\n', &raw[at..body.end]).map_or(body.end, |len| at + len + 1);
        let before = raw[body.start..at]
            .strip_suffix(b"\n")
            .map_or(&[][..], |it| it.strip_suffix(b"\r").unwrap_or(it));
        let rest = raw.get(at + mark.len()..end)?.trim_ascii_end();
        matches!(rest, b"" | b"--").then_some((body.start + before.len()..end, !rest.is_empty()))
    });
    let mut has_ended = false;
    lines.take_while(|(_, is_last)| !std::mem::replace(&mut has_ended, *is_last)).collect()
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
    /// That program puts a line with a message's length before it, and some properties after it.
    fn of_apple_mail(&mut self, start: usize, len: usize) -> Result<Option<Vec<u8>>, Error> {
        let end = start.saturating_add(len);
        let head = self
            .raw
            .get(..end)
            .ok_or_else(|| unreadable("it is shorter than its first line says"))?;
        let mut splices = self.entity(start..end, &mut Vec::new(), false)?;
        let new_len = spliced(head, splices.clone()).len() - start;
        splices.extend((new_len != len).then(|| (0..start - 1, format!("{new_len:<10}").into())));
        splices.extend(self.loose_text(end..self.raw.len(), "properties", "xml"));
        Ok((!splices.is_empty()).then(|| spliced(self.raw, splices)))
    }

    /// Its date is no text, and its sender must stay one word.
    fn envelope(&mut self, line: Range<usize>) -> Option<Change> {
        let text = String::from_utf8_lossy(&self.raw[line.clone()]);
        let days = [" Mon", " Tue", " Wed", " Thu", " Fri", " Sat", " Sun"];
        let len = days
            .iter()
            .filter_map(|day| memmem::rfind(&self.raw[line.clone()], day.as_bytes()))
            .max();
        let len = len.unwrap_or(self.raw[line.clone()].trim_ascii_end().len());
        let new = self.visitor.value(None, "envelope", text.get(..len).unwrap_or(&text))?;
        Some((line.start..line.start + len, new.replace(char::is_whitespace, "_").into()))
    }

    fn named_charset(&self) -> String {
        self.request.encoding.unwrap_or(Encoding::UTF_8).to_string().to_ascii_lowercase()
    }

    fn entity(
        &mut self,
        range: Range<usize>,
        numbers: &mut Vec<usize>,
        is_in_digest: bool,
    ) -> Result<Vec<Change>, Error> {
        self.visitor.spend(1, 0)?;
        let part = part_name(numbers);
        let mut header = Header::read(self.raw, range.clone(), &self.named_charset());
        if header.is_too_long() {
            return Err(unreadable(format!(
                "a header has more than the limit of {MOST_FIELDS} fields"
            ))
            .in_part(&part));
        }
        let prefix = if numbers.is_empty() { String::new() } else { format!("{part} ") };
        let mut splices = header.show(self.visitor, &prefix, self.line_end);
        if !header.is_valid && !self.request.allows_invalid_bytes {
            let error = Error::new(
                ErrorKind::WrongEncoding,
                "some of its text is not in the encoding that it names",
            );
            self.visitor.fault(None, error.in_part(&format!("{prefix}header")));
        }
        if header.content_type.value.is_empty() {
            header.content_type.value =
                if is_in_digest { "message/rfc822" } else { "text/plain" }.into();
        }
        let body = header.end..range.end;
        let content_type = &header.content_type;
        let boundary =
            content_type.get("boundary").filter(|_| content_type.value.starts_with("multipart/"));
        let lines = boundary
            .map(|boundary| boundaries(self.raw, body.clone(), boundary))
            .unwrap_or_default();
        let is_opaque = content_type.value.ends_with("pkcs7-mime")
            || content_type.value == "multipart/encrypted";
        let outcome = match () {
            () if is_opaque => Err(Error::new(
                ErrorKind::Encrypted,
                "this is encrypted or sealed; save it as your mail program shows it",
            )),
            () if numbers.len() >= DEEPEST_PART => {
                Err(unreadable(format!("parts are nested deeper than the limit of {DEEPEST_PART}")))
            }
            () if lines.is_empty() => self.leaf(&mut header, body, &part),
            () => Ok(self.parts(&mut header, body, &lines, numbers)?),
        };
        match outcome {
            Ok(more) => splices.extend(more),
            Err(error) => self.visitor.fault(None, error.in_part(&part)),
        }
        if header.finish(&mut splices, self.line_end) {
            self.visitor.tell(Event::RemovedSignature);
        }
        Ok(splices)
    }

    fn parts(
        &mut self,
        header: &mut Header<'_>,
        body: Range<usize>,
        lines: &[(Range<usize>, bool)],
        numbers: &mut Vec<usize>,
    ) -> Result<Vec<Change>, Error> {
        let mut splices =
            Vec::from_iter(self.loose_text(body.start..lines[0].0.start, "preamble", "txt"));
        let is_signed = header.content_type.value == "multipart/signed";
        for (place, (line, is_last)) in lines.iter().enumerate() {
            let range = line.end
                ..lines.get(place + 1).map_or(body.end, |(next, _)| next.start.max(line.end));
            if self.visitor.is_done() {
                break;
            } else if *is_last {
                splices.extend(self.loose_text(range, "epilogue", "txt"));
            } else if place > 0 && (is_signed && place == 1 || self.is_signature(range.clone())) {
                if self.signature_has_hit(range.clone()) || !splices.is_empty() {
                    splices.push((line.start..range.end, Vec::new()));
                    header.content_type.value = "multipart/mixed".into();
                    ["protocol", "micalg"]
                        .into_iter()
                        .for_each(|name| header.content_type.set(name, None));
                    self.visitor.tell(Event::RemovedSignature);
                }
            } else {
                numbers.push(place + 1);
                splices.extend(self.entity(
                    range,
                    numbers,
                    header.content_type.value == "multipart/digest",
                )?);
                numbers.pop();
            }
        }
        Ok(splices)
    }

    fn is_signature(&self, part: Range<usize>) -> bool {
        let (fields, _) = fields::split(self.raw, part);
        let content_type =
            fields.iter().find(|field| field.name.eq_ignore_ascii_case("content-type"));
        content_type.is_some_and(|field| {
            self.raw[field.value.clone()]
                .split(|&byte| byte == b';')
                .next()
                .is_some_and(|value| value.ends_with(b"-signature"))
        })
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

    /// A certificate names its owner, among bytes that are no text.
    fn signature_has_hit(&mut self, range: Range<usize>) -> bool {
        let header = Header::read(self.raw, range.clone(), "utf-8");
        let body = &self.raw[header.end..range.end];
        let bytes = Transfer::Base64.decode(body).map_or(body.into(), |(bytes, _)| bytes);
        let text = String::from_utf8_lossy(&bytes);
        let runs = text
            .split(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER)
            .filter(|run| run.len() > 4);
        self.visitor.value(None, "signature", &Vec::from_iter(runs).join("\n\n")).is_some()
    }

    /// Some text that is in no part.
    fn loose_text(
        &mut self,
        range: Range<usize>,
        part: &str,
        extension: &'static str,
    ) -> Option<Change> {
        let mut bytes =
            Some(&self.raw[range.clone()]).filter(|bytes| !bytes.trim_ascii().is_empty())?;
        let member = Member {
            is_part: true,
            extension: Some(extension),
            ..Member::new(part, bytes.len() as u64, &mut bytes)
        };
        let Verdict::Changed(new) = self.visitor.member(member) else { return None };
        new.into_vec()
            .map(|new| (range, new))
            .map_err(|error| self.visitor.fault(None, error.into()))
            .ok()
    }

    fn leaf(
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
