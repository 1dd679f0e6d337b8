//! The zip of an Office file: which parts are read and in what order, and which are dropped.

use std::io::{self, Write};
use std::ops::ControlFlow;

use super::names::Names;
use super::odf;
use super::ooxml::{self, Facts};
use super::part::{Part, without_elements};
use super::strings::Strings;
use crate::decode::{Decoding, Pace, invalid_bytes};
use crate::document::{
    Change, Event, LONGEST_RECORD, Request, Verdict, Visitor, hold, spliced, too_long_to_hold,
};
use crate::encode::Form;
use crate::formats::archive::zip;
use crate::formats::archive::zip_file::{Entry, ZipFile};
use crate::formats::archive::zip_writer::{Revised, ZipWriter};
use crate::formats::markup::declared;
use crate::spool::Spool;
use crate::{Error, ErrorKind};

/// The parts that list the others.
const LISTS: [&str; 3] = ["[content_types].xml", "_rels/.rels", "meta-inf/manifest.xml"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Microsoft,
    OpenDocument,
}

/// What a part is for. They are read in this order, so that each name is met where it is defined.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    SharedStrings,
    Definitions,
    Tables,
    Content,
    /// A file by itself.
    Embedded,
    PrinterSettings,
    Properties,
    Manifest,
    Thumbnail,
    /// Fonts, caches, and what is the same in every file.
    Vocabulary,
}

/// Whether an Office file may have a first entry whose name starts so.
pub fn may_come_first(name: &[u8]) -> bool {
    let starts = [
        "[Content_Types]",
        "_rels/",
        "docProps/",
        "word/",
        "xl/",
        "ppt/",
        "mimetypeapplication/vnd.",
    ];
    starts.iter().any(|start| name.starts_with(start.as_bytes()))
}

/// `None` for any other zip.
pub fn family_of(zip: &ZipFile) -> Result<Option<Family>, Error> {
    let mut has = [false; 4];
    zip.for_each(|entry| {
        let name = entry.name.to_ascii_lowercase().replace('\\', "/");
        has[0] |= LISTS[..2].contains(&&*name);
        let file = name.rsplit('/').next().unwrap_or_default();
        has[1] |= ["word/", "xl/", "ppt/"].iter().any(|folder| name.starts_with(folder))
            || ["document.xml", "workbook.xml", "presentation.xml"].contains(&file);
        has[2] |= name == "mimetype" || name == LISTS[2];
        has[3] |= name == "content.xml";
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(match has {
        [true, true, ..] => Some(Family::Microsoft),
        [.., true, true] => Some(Family::OpenDocument),
        _ => None,
    })
}

/// A part's name, as it is compared.
fn plain_name(name: &str) -> String {
    name.to_ascii_lowercase().replace('\\', "/").trim_start_matches(['/', '.']).into()
}

fn is_signature(name: &str) -> bool {
    name.starts_with("_xmlsignatures/")
        || name.starts_with("package/services/digital-signature/")
        || (name.starts_with("meta-inf/") && name.contains("signatures"))
}

fn role(family: Family, name: &str) -> Role {
    let (folder, file) = name.rsplit_once('/').unwrap_or(("", name));
    let is_own = !name.starts_with("customxml/");
    let is_xml = [".xml", ".vml", ".psmdcp"].iter().any(|suffix| file.ends_with(suffix));
    let is_boilerplate = folder.ends_with("/diagrams")
        && ["layout", "colors", "quickstyle"].iter().any(|it| file.starts_with(it));
    match (family, file) {
        _ if name.starts_with("docprops/thumbnail") || name.starts_with("thumbnails/") => {
            Role::Thumbnail
        }
        (_, "" | "mimetype" | "layout-cache" | "[content_types].xml" | "calcchain.xml") => {
            Role::Vocabulary
        }
        _ if is_boilerplate || folder.ends_with("fonts") => Role::Vocabulary,
        (
            Family::OpenDocument,
            "script-lb.xml" | "script-lc.xml" | "dialog-lb.xml" | "dialog-lc.xml",
        ) => Role::Vocabulary,
        (Family::OpenDocument, "styles.xml") => Role::Definitions,
        (Family::OpenDocument, "content.xml") => Role::Tables,
        (Family::OpenDocument, "meta.xml" | "settings.xml") => Role::Content,
        (Family::OpenDocument, "manifest.xml") => Role::Manifest,
        (Family::OpenDocument, _) => Role::Embedded,
        (_, "workbook.xml.rels") => Role::Tables,
        _ if file.ends_with(".rels") && !is_signature(name) => Role::Content,
        _ if folder.ends_with("printersettings") => Role::PrinterSettings,
        _ if !is_own || !is_xml || is_signature(name) || folder.ends_with("embeddings") => {
            Role::Embedded
        }
        (_, "sharedstrings.xml") => Role::SharedStrings,
        (_, "workbook.xml" | "styles.xml") => Role::Definitions,
        _ if folder.ends_with("/tables") || file.starts_with("pivotcachedefinition") => {
            Role::Tables
        }
        _ if folder == "docprops" => Role::Properties,
        _ => Role::Content,
    }
}

struct Package<'p> {
    zip: &'p ZipFile,
    family: Family,
    request: Request<'p>,
    visitor: &'p mut dyn Visitor,
    names: Names,
    facts: Facts,
    /// The place of the shared strings among the parts, and their encoding.
    strings_part: Option<(usize, Form)>,
}

pub fn walk(
    zip: &ZipFile,
    family: Family,
    request: Request<'_>,
    visitor: &mut dyn Visitor,
    out: Option<&mut dyn Write>,
) -> Result<(), Error> {
    let mut parts = Vec::new();
    zip.for_each(|entry| {
        let name = plain_name(&entry.name);
        parts.push((role(family, &name), name, entry, Revised::default()));
        Ok(ControlFlow::Continue(()))
    })?;
    let mut package = Package {
        zip,
        family,
        request,
        visitor,
        names: Names::default(),
        facts: Facts::default(),
        strings_part: None,
    };
    if parts.iter().any(|(_, name, ..)| name == "xl/workbook.bin") {
        return Err(Error::new(
            ErrorKind::BadDocument,
            "this is a binary workbook; save it as .xlsx",
        ));
    }
    if let Some((_, _, manifest, _)) = parts.iter().find(|(role, ..)| *role == Role::Manifest)
        && package.read_xml(manifest)?.0.contains(":encryption-data")
    {
        return Err(Error::new(
            ErrorKind::Encrypted,
            "this is encrypted; save it without a password",
        ));
    }
    let mut order = Vec::from_iter(0..parts.len());
    order.sort_by_key(|&place| parts[place].0);
    for place in order {
        if package.visitor.is_done() {
            return Ok(());
        }
        let (role, _, entry, revised) = &mut parts[place];
        revised.comment = package.visitor.value(Some(&entry.name), "comment", &entry.comment);
        match package.search(*role, entry, place) {
            Ok(content) => revised.content = content,
            Err(error) => package.visitor.fault(Some(&entry.name), error),
        }
    }
    if let Some((place, form)) = package.strings_part.take() {
        let (_, _, entry, revised) = &mut parts[place];
        let (raw, splices) =
            std::mem::take(&mut package.facts.strings).finish(&entry.name, package.visitor);
        revised.content = rewritten(&raw, splices, &form)?;
    }
    let comment = zip.comment()?;
    let new_comment = package.visitor.value(None, "comment", &comment);
    let Some(out) = out else { return Ok(()) };

    let is_thumbnail =
        |name: &str| request.drops_thumbnails && role(family, name) == Role::Thumbnail;
    let has_thumbnail =
        parts.iter().any(|(_, name, entry, _)| is_thumbnail(name) && entry.size > 0);
    let is_revised = |revised: &Revised| revised.content.is_some() || revised.comment.is_some();
    if !has_thumbnail
        && new_comment.is_none()
        && !parts.iter().any(|(.., revised)| is_revised(revised))
    {
        return Ok(io::copy(&mut zip.whole(), out).map(drop)?);
    }
    let has_signature = parts.iter().any(|(_, name, ..)| is_signature(name));
    let events =
        [(has_thumbnail, Event::DroppedThumbnail), (has_signature, Event::RemovedSignature)];
    events
        .into_iter()
        .filter(|(happens, _)| *happens)
        .for_each(|(_, event)| package.visitor.tell(event));
    let is_dropped = |name: &str| is_thumbnail(name) || is_signature(name);
    let mut writer = ZipWriter::new(zip, out);
    for (_, name, entry, mut revised) in parts.into_iter().filter(|(_, name, ..)| !is_dropped(name))
    {
        if LISTS.contains(&&*name) && (has_thumbnail || has_signature) {
            let (raw, form) = match revised.content.take() {
                Some(content) => read_xml(content.into_reader()?)?,
                None => package.read_xml(&entry)?,
            };
            let names = ["Target", "PartName", "full-path"];
            let splices = without_elements(&raw, |tag| {
                names.iter().any(|it| is_dropped(&plain_name(tag.value_of(it))))
            });
            revised.content = Some(written(&spliced(raw.as_bytes(), splices), &form)?);
        }
        writer.add(&entry, revised)?;
    }
    writer.finish(&new_comment.unwrap_or(comment))
}

fn read_xml(reader: impl io::Read) -> Result<(String, Form), Error> {
    let text = Decoding { encoding: None, pace: Pace::File { size: 0 } }
        .decode_as(reader, declared::in_xml)?;
    let form = Form::of(&text);
    Ok((String::from_utf8(hold(text)?).map_err(|_| invalid_xml(&form))?, form))
}

fn invalid_xml(form: &Form) -> Error {
    Error::new(
        ErrorKind::BadDocument,
        format!("the XML is damaged: it is {}", invalid_bytes(form.encoding())),
    )
}

fn written(text: &[u8], form: &Form) -> Result<Spool, Error> {
    let mut writer = form.writer(Spool::default())?;
    writer.write_all(text)?;
    Ok(writer.finish()?)
}

/// `None` if there are no splices.
fn rewritten(raw: &str, splices: Vec<Change>, form: &Form) -> Result<Option<Spool>, Error> {
    (!splices.is_empty()).then(|| written(&spliced(raw.as_bytes(), splices), form)).transpose()
}

impl Package<'_> {
    fn read_xml(&self, entry: &Entry) -> Result<(String, Form), Error> {
        if entry.size > LONGEST_RECORD as u64 {
            Err(too_long_to_hold())
        } else {
            read_xml(self.zip.read(entry)?)
        }
    }

    /// Gives a part's new content, if it has any.
    fn search(&mut self, role: Role, entry: &Entry, place: usize) -> Result<Option<Spool>, Error> {
        match role {
            _ if entry.size == 0 => Ok(None),
            Role::Vocabulary | Role::Manifest | Role::Thumbnail => Ok(None),
            Role::PrinterSettings => self.printer_settings(entry),
            Role::Embedded => Ok(match zip::show(self.zip, entry, self.visitor) {
                Verdict::Same => None,
                Verdict::Changed(new) | Verdict::AsText(new) => Some(new),
                Verdict::Blank(blank) => Some(Spool::of(&blank[..])?),
            }),
            Role::SharedStrings if self.strings_part.is_none() => {
                let (raw, form) = self.read_xml(entry)?;
                self.facts.strings = Strings::read(raw, self.visitor)?;
                self.strings_part = Some((place, form));
                Ok(None)
            }
            _ => {
                let (raw, form) = self.read_xml(entry)?;
                let mut part = Part::new(&entry.name, &raw, &mut self.names, self.visitor);
                match self.family {
                    Family::Microsoft => ooxml::search(&mut part, &mut self.facts)?,
                    Family::OpenDocument => odf::search(&mut part, self.request.redacts)?,
                }
                rewritten(&raw, part.splices, &form)
            }
        }
    }

    /// These start with the printer's name, in UTF-16, and may have its user's further on. Single words there are the driver's.
    fn printer_settings(&mut self, entry: &Entry) -> Result<Option<Spool>, Error> {
        let mut bytes = hold(self.zip.read(entry)?)?;
        let mut is_changed = false;
        let units = bytes.as_chunks_mut::<2>().0;
        for (place, run) in units.split_mut(|&unit| u16::from_le_bytes(unit) < 0x20).enumerate() {
            let text = String::from_utf16_lossy(&Vec::from_iter(
                run.iter().map(|&unit| u16::from_le_bytes(unit)),
            ));
            let is_text = place == 0 || text.contains([' ', '@', '\\']);
            if let Some(new) =
                is_text.then(|| self.visitor.value(None, &entry.name, &text)).flatten()
            {
                run.fill([0; 2]);
                run.iter_mut()
                    .zip(new.encode_utf16())
                    .for_each(|(unit, new)| *unit = new.to_le_bytes());
                is_changed = true;
            }
        }
        Ok(is_changed.then(|| Spool::of(&bytes[..])).transpose()?)
    }
}
