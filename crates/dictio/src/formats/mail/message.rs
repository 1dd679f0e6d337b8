//! One message: a tree of *entities*, each a header and a body. A change is a splice of the message's own bytes, so all that
//! has none stays as it is.

use std::ops::Range;

use memchr::memmem;

use super::fields::{self, name_of};
use super::header::{Header, MOST_FIELDS};
use super::transfer::{Transfer, unreadable};
use crate::document::{Change, Event, Member, Request, Verdict, Visitor, spliced};
use crate::position::BOM;
use crate::{Encoding, Error, ErrorKind};

/// Programs nest three or four.
const DEEPEST_PART: usize = 64;

pub struct Message<'m> {
    pub raw: &'m [u8],
    pub visitor: &'m mut dyn Visitor,
    pub request: Request<'m>,
    pub line_end: &'static str,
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
    pub fn loose_text(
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
}
