//! A message, or a mailbox of them.

mod fields;
mod header;
mod leaf;
mod message;
mod plain;
mod transfer;

use std::io::{BufRead, BufReader, Cursor, Read, Write};

use self::message::is_envelope;
use crate::Error;
use crate::document::{
    Container, Format, LONGEST_RECORD, Member, Opened, Request, Sort, Source, Verdict, Visitor,
    hold, spliced, too_long_to_hold,
};
use crate::packing::unpacked_extension;

pub struct Mail;

impl Format for Mail {
    fn name(&self) -> &'static str {
        "mail"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["eml", "emlx", "mbox", "mbx", "mht", "mhtml"]
    }

    /// Mail programs keep messages and mailboxes under names without a suffix.
    fn resembles(&self, head: &[u8]) -> bool {
        let start = if is_envelope(head) {
            memchr::memchr(b'\n', head).map_or(0, |end| end + 1)
        } else {
            0
        };
        let (fields, _) = fields::split(head, start..head.len());
        let has = |name: &str| fields.iter().any(|field| field.name.eq_ignore_ascii_case(name));
        has("received") || (has("from") && (start > 0 || has("mime-version") || has("message-id")))
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        let head = source.text.head();
        let head = head.strip_prefix(crate::position::BOM).unwrap_or(head).trim_ascii_start();
        let has_envelope = head.starts_with(b"From ") && fields::name_of(head).is_none();
        let is_compressed = source.text.was_compressed();
        let mut is_mailbox = !request.is_one_record && (has_envelope || head.is_empty());
        let mut text: Box<dyn Read + 'a> = Box::new(source.text);
        // Some programs save one message with its envelope.
        if is_mailbox && unpacked_extension(source.path) == "eml" {
            let raw = hold(text)?;
            is_mailbox =
                memchr::memmem::find_iter(&raw, b"\nFrom ").any(|at| is_envelope(&raw[at + 1..]));
            text = Box::new(Cursor::new(raw));
        }
        Ok(Opened::Container(Box::new(Opening { text, request, is_mailbox, is_compressed })))
    }
}

struct Opening<'a> {
    text: Box<dyn Read + 'a>,
    request: Request<'a>,
    is_mailbox: bool,
    is_compressed: bool,
}

impl Container for Opening<'_> {
    fn sort(&self) -> Sort {
        if self.is_mailbox { Sort::Mailbox } else { Sort::Message }
    }

    fn walk(
        self: Box<Self>,
        visitor: &mut dyn Visitor,
        out: Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        if self.is_mailbox {
            return walk_mailbox(self.text, visitor, out);
        }
        let raw = hold(self.text)?;
        visitor.spend(0, if self.is_compressed { raw.len() as u64 } else { 0 })?;
        let new = message::walk(&raw, self.request, visitor)?;
        Ok(out.map_or(Ok(()), |out| out.write_all(new.as_ref().unwrap_or(&raw)))?)
    }
}

/// Holds one message at a time. A line that starts with `From ` begins the next only if a header follows it, since not
/// every writer escapes those in a body.
fn walk_mailbox(
    text: impl Read,
    visitor: &mut dyn Visitor,
    mut out: Option<&mut dyn Write>,
) -> Result<(), Error> {
    let mut reader = BufReader::with_capacity(64 << 10, text);
    let mut held = Vec::new();
    let mut last_line = 0;
    let mut line = 1;
    let mut number = 0;
    while !visitor.is_done() {
        let start = held.len();
        let room = (LONGEST_RECORD + 1 - start) as u64;
        let has_ended = reader.by_ref().take(room).read_until(b'\n', &mut held)? == 0;
        if held.len() > LONGEST_RECORD {
            return Err(too_long_to_hold().on_line(line));
        }
        let before = std::mem::replace(&mut last_line, start);
        let len = match has_ended {
            true => held.len(),
            false if is_envelope(&held[before..]) && !held[..before].trim_ascii().is_empty() => {
                before
            }
            false => continue,
        };
        let raw = &held[..len];
        if !raw.is_empty() {
            number += 1;
            visitor.spend(0, len as u64)?;
            // The blank line between two messages is the mailbox's, and must not be taken into a body that is encoded again.
            let content = raw.trim_ascii_start();
            let gap = [&b"\r\n\r\n"[..], b"\n\n"]
                .into_iter()
                .find(|gap| content.ends_with(gap))
                .map_or(0, |gap| gap.len() / 2);
            let mut message = &content[..content.len() - gap];
            let name = format!("message {number}");
            let member = Member {
                extension: Some("eml"),
                is_record: true,
                ..Member::new(&name, message.len() as u64, &mut message)
            };
            match (visitor.member(member), &mut out) {
                (Verdict::Changed(new), Some(out)) => {
                    let mut new = new.into_vec()?;
                    let starts = |text: &[u8]| {
                        Vec::from_iter(memchr::memmem::find_iter(text, b"\nFrom ").map(|at| at + 1))
                    };
                    if starts(&new).len() > starts(content).len() {
                        new = spliced(
                            &new,
                            starts(&new).into_iter().map(|at| (at..at, b">".into())).collect(),
                        );
                    }
                    new.extend((!has_ended && !new.ends_with(b"\n")).then_some(b'\n'));
                    out.write_all(
                        &[&raw[..len - content.len()], &new, &raw[len - gap..]].concat(),
                    )?;
                }
                (_, Some(out)) => out.write_all(raw)?,
                (_, None) => {}
            }
            visitor.end_record(raw, line);
        }
        if has_ended {
            break;
        }
        line += memchr::memchr_iter(b'\n', raw).count() as u64;
        held.drain(..len);
        last_line -= len;
    }
    Ok(())
}
