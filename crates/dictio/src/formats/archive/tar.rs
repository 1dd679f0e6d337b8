//! A tar archive, as a stream.
//!
//! The `tar` crate knows the headers. Its own loop over them is not used, since that drops their bytes, holds a long name
//! of any length, and stops at the first empty block, after which another archive may follow.

use std::collections::HashSet;
use std::io::{self, BufReader, BufWriter, Read, Write};

use tar::{EntryType, Header, PaxExtensions};

use super::names::Names;
use crate::document::{Container, Format, Member, Opened, Request, Sort, Source, Verdict, Visitor};
use crate::spool::Spool;
use crate::{Encoding, Error, ErrorKind};

const BLOCK: usize = 512;
/// That of all the extended headers of one member.
const LONGEST_HEADERS: u64 = 1 << 20;
const MOST_RECORDS: usize = 1000;
/// The records of an extended header that hold no text.
const NUMBERS: [&str; 8] =
    ["atime", "charset", "ctime", "gid", "hdrcharset", "mtime", "size", "uid"];

pub struct Tar;

impl Format for Tar {
    fn name(&self) -> &'static str {
        "tar"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["tar", "tgz", "tbz2", "txz", "tzst"]
    }

    fn starts(&self, head: &[u8]) -> bool {
        head.get(257..262) == Some(b"ustar") && head.get(..BLOCK).is_some_and(is_header)
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        Ok(Opened::Container(Box::new(Archive { source, encoding: request.encoding })))
    }
}

fn is_header(block: &[u8]) -> bool {
    let sum = block
        .iter()
        .enumerate()
        .map(|(at, &byte)| if (148..156).contains(&at) { 32 } else { u32::from(byte) });
    Header::from_byte_slice(block).cksum().ok() == Some(sum.sum())
}

fn damaged(cause: &str) -> Error {
    Error::new(ErrorKind::BadDocument, format!("the tar data is {cause}"))
}

struct Archive<'a> {
    source: Source<'a>,
    /// That of names which are not UTF-8.
    encoding: Option<Encoding>,
}

/// All that is said of one member, with the extended headers before its own.
struct Headers {
    raw: Vec<u8>,
    header: Header,
    /// Those of POSIX. GNU's long names are among them, as `path` and `linkpath`.
    records: Vec<(String, Vec<u8>)>,
    is_changed: bool,
}

struct Walk<'w, R> {
    reader: R,
    visitor: &'w mut dyn Visitor,
    out: Option<BufWriter<&'w mut dyn Write>>,
    encoding: Option<Encoding>,
    names: Names,
    /// The pictures that are left out, which no hard link can lead to.
    left_out: HashSet<String>,
}

impl Container for Archive<'_> {
    fn sort(&self) -> Sort {
        Sort::Archive
    }

    fn walk(
        self: Box<Self>,
        visitor: &mut dyn Visitor,
        out: Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        let mut walk = Walk {
            reader: BufReader::with_capacity(64 << 10, self.source.text),
            visitor,
            names: Names::new(out.is_some()),
            out: out.map(|out| BufWriter::with_capacity(64 << 10, out as _)),
            encoding: self.encoding,
            left_out: HashSet::new(),
        };
        while !walk.visitor.is_done()
            && let Some(headers) = walk.next_headers()?
        {
            walk.take_member(headers)?;
        }
        Ok(walk.out.map_or(Ok(()), |mut out| out.flush())?)
    }
}

fn padding(size: u64) -> u64 {
    size.wrapping_neg() % BLOCK as u64
}

impl<R: Read + Send> Walk<'_, R> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.out.as_mut().map_or(Ok(()), |out| out.write_all(bytes))
    }

    /// Appends up to `len` bytes, and says whether they were all there.
    fn read(&mut self, len: u64, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        self.visitor.spend(0, len)?;
        Ok(self.reader.by_ref().take(len).read_to_end(bytes)? as u64 == len)
    }

    /// `None` at the end.
    fn next_headers(&mut self) -> Result<Option<Headers>, Error> {
        let mut raw = Vec::new();
        let mut records = Vec::new();
        let mut has_ended = false;
        loop {
            let start = raw.len();
            let is_whole = self.read(BLOCK as u64, &mut raw)?;
            if raw.iter().all(|&byte| byte == 0) && (is_whole || has_ended) {
                self.write(&std::mem::take(&mut raw))?;
                has_ended = true;
                if is_whole { continue } else { return Ok(None) }
            }
            if !is_whole || !is_header(&raw[start..]) {
                return Err(damaged(if is_whole {
                    "damaged: a header is wrong"
                } else {
                    "cut short"
                }));
            }
            let header = Header::from_byte_slice(&raw[start..]).clone();
            let kind = header.entry_type();
            if !(kind.is_gnu_longname()
                || kind.is_gnu_longlink()
                || kind.is_pax_local_extensions()
                || kind.is_pax_global_extensions())
            {
                return Ok(Some(Headers { raw, header, records, is_changed: false }));
            }
            let size = header.entry_size()?;
            if size.saturating_add(raw.len() as u64) > LONGEST_HEADERS {
                return Err(damaged(
                    "damaged: a member's headers are longer than the limit of 1 MiB",
                ));
            }
            if !self.read(size + padding(size), &mut raw)? {
                return Err(damaged("cut short"));
            }
            let body = &raw[start + BLOCK..][..size as usize];
            if kind.is_gnu_longname() || kind.is_gnu_longlink() {
                let key = if kind.is_gnu_longname() { "path" } else { "linkpath" };
                records.push((
                    key.into(),
                    body.split(|&byte| byte == 0).next().unwrap_or_default().into(),
                ));
                continue;
            }
            for record in PaxExtensions::new(body) {
                let record = record.map_err(|_| damaged("damaged: an extended header is wrong"))?;
                records.push((
                    String::from_utf8_lossy(record.key_bytes()).into(),
                    record.value_bytes().into(),
                ));
            }
            if records.len() > MOST_RECORDS {
                return Err(damaged("damaged: a member has too many extended headers"));
            }
            if kind.is_pax_global_extensions() {
                return Ok(Some(Headers { raw, header, records, is_changed: false }));
            }
        }
    }

    /// A name that is not UTF-8 is most likely from a Western system of the past.
    fn decode(&self, name: &[u8]) -> String {
        let encoding = self.encoding.map_or(encoding_rs::WINDOWS_1252, |named| named.0);
        str::from_utf8(name)
            .map_or_else(|_| encoding.decode_without_bom_handling(name).0.into(), String::from)
    }

    fn take_member(&mut self, mut headers: Headers) -> Result<(), Error> {
        let kind = headers.header.entry_type();
        let path = self.decode(&headers.get("path"));
        let link = self.decode(&headers.get("linkpath"));
        let has_content = matches!(kind, EntryType::Regular | EntryType::Continuous)
            || kind.as_byte().is_ascii_uppercase();
        let size = if has_content { headers.size()? } else { 0 };
        self.visitor.spend(1, size)?;
        if kind.is_gnu_sparse()
            || headers.records.iter().any(|(key, _)| key.starts_with("GNU.sparse"))
        {
            let message =
                format!("{path} is a sparse file, which is not read; unpack the archive first");
            return Err(Error::new(ErrorKind::BadDocument, message));
        }
        self.show_details(&path, &mut headers);
        if kind.is_pax_global_extensions() {
            return Ok(self.write(&headers.spell())?);
        }
        let as_folder = format!("{}/", path.trim_end_matches('/'));
        let new_path =
            self.names.of_member(self.visitor, if kind.is_dir() { &as_folder } else { &path });
        new_path.iter().for_each(|new| headers.set("path", new));
        if !link.is_empty() {
            let folder = if kind.is_hard_link() {
                ""
            } else {
                &path[..path.rfind('/').map_or(0, |end| end + 1)]
            };
            self.names
                .of_link(self.visitor, &path, folder, &link)
                .inspect(|new| headers.set("linkpath", new));
        }

        let mut content = self.reader.by_ref().take(size);
        // Its own bytes are wanted again if it does not change.
        let mut old = self.out.as_ref().map(|_| Spool::of(&mut content)).transpose()?;
        let verdict = match &mut old {
            _ if size == 0 => Verdict::Same,
            Some(old) => self.visitor.member(Member::new(&path, size, &mut old.reader()?)),
            None => self.visitor.member(Member::new(&path, size, &mut content)),
        };
        if self.visitor.is_done() {
            return Ok(());
        }
        io::copy(&mut content, &mut io::sink())?;
        let mut padded = Vec::new();
        if content.limit() > 0 || !self.read(padding(size), &mut padded)? {
            return Err(damaged(&format!("cut short, in {path}")));
        }
        let content = match verdict {
            Verdict::Blank(_) => {
                self.left_out.insert(path);
                return Ok(());
            }
            Verdict::Same if kind.is_hard_link() && self.left_out.contains(&link) => return Ok(()),
            Verdict::Same => old.unwrap_or_default(),
            Verdict::Changed(new) => new,
            Verdict::AsText(text) => {
                headers.set("path", &self.names.of_text(&path, new_path.as_ref().unwrap_or(&path)));
                text
            }
        };
        let Some(out) = &mut self.out else { return Ok(()) };
        if content.size() != size {
            headers.set_size(content.size());
            padded = vec![0; padding(content.size()) as usize];
        }
        out.write_all(&headers.spell())?;
        io::copy(&mut content.into_reader()?, out)?;
        Ok(out.write_all(&padded)?)
    }

    /// The names of its owner and its group, and any comments and extended attributes.
    fn show_details(&mut self, path: &str, headers: &mut Headers) {
        let others = headers.records.iter().map(|(key, _)| key.clone());
        let is_text = |key: &String| {
            !["path", "linkpath", "uname", "gname"].iter().chain(&NUMBERS).any(|own| own == key)
        };
        for key in Vec::from_iter(
            ["uname".into(), "gname".into()].into_iter().chain(others.filter(is_text)),
        ) {
            let text = self.decode(&headers.get(&key));
            self.visitor.value(Some(path), &key, &text).inspect(|new| headers.set(&key, new));
        }
    }
}

impl Headers {
    /// The value of a record, or else of the header's own field for it.
    fn get(&self, key: &str) -> Vec<u8> {
        match (self.records.iter().rfind(|(own, _)| own == key), key) {
            (Some((_, value)), _) => value.clone(),
            (_, "path") => self.header.path_bytes().into(),
            (_, "linkpath") => self.header.link_name_bytes().unwrap_or_default().into(),
            (_, "uname") => self.header.username_bytes().unwrap_or_default().into(),
            (_, "gname") => self.header.groupname_bytes().unwrap_or_default().into(),
            _ => Vec::new(),
        }
    }

    fn size(&self) -> Result<u64, Error> {
        let given = str::from_utf8(&self.get("size")).ok().and_then(|size| size.parse().ok());
        given.map_or_else(
            || self.header.entry_size().map_err(|_| damaged("damaged: a size is wrong")),
            Ok,
        )
    }

    fn set_size(&mut self, size: u64) {
        self.is_changed = true;
        self.records.retain(|(key, _)| key != "size");
        self.header.set_size(size);
    }

    /// A value that does not fit its field, or has none, goes into a record.
    fn set(&mut self, key: &str, value: &str) {
        self.is_changed = true;
        // That is the same attribute again, in base64.
        let copy = key.replace("SCHILY.", "LIBARCHIVE.");
        self.records.retain(|(own, _)| own != key && *own != copy);
        if let Some(ustar) = self.header.as_ustar_mut().filter(|_| key == "path") {
            ustar.prefix.fill(0);
        }
        let field = &mut self.header.as_mut_bytes()[match key {
            "path" => 0..100,
            "linkpath" => 157..257,
            "uname" => 265..297,
            "gname" => 297..329,
            _ => 0..0,
        }];
        field.fill(0);
        let len = value.len().min(field.len().saturating_sub(1));
        field[..len].copy_from_slice(&value.as_bytes()[..len]);
        if len < value.len() || !value.is_ascii() {
            self.records.push((key.into(), value.into()));
        }
    }

    fn spell(mut self) -> Vec<u8> {
        if !self.is_changed {
            return self.raw;
        }
        let mut body = Vec::new();
        for (key, value) in &self.records {
            // A record's length counts its own digits.
            let rest = key.len() + value.len() + 3;
            let len = rest + (rest + rest.to_string().len()).to_string().len();
            body.extend([format!("{len} {key}=").as_bytes(), value, b"\n"].concat());
        }
        let is_global = self.header.entry_type().is_pax_global_extensions();
        let mut extended = Header::new_ustar();
        extended.as_old_mut().name[..10].copy_from_slice(b"@PaxHeader");
        extended.set_entry_type(if is_global {
            EntryType::XGlobalHeader
        } else {
            EntryType::XHeader
        });
        extended.set_mode(0o644);
        extended.set_size(body.len() as u64);
        extended.set_cksum();
        self.header.set_cksum();
        body.resize(body.len().next_multiple_of(BLOCK), 0);
        let extended = if body.is_empty() { &[][..] } else { extended.as_bytes() };
        [extended, &body, if is_global { &[] } else { self.header.as_bytes() }].concat()
    }
}
