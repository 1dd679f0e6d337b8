//! PDF, which is read and never written. A job that rewrites gets its text.

mod fonts;
mod lines;
mod objects;
mod page;
mod unicode_map;

use std::collections::HashSet;
use std::io::Write;

use lopdf::{Dictionary, Document, Object, Stream};

use self::objects::{Objects, content_of, damaged, text_of};
use self::page::{Page, Shared};
use crate::decode::Signature;
use crate::document::{
    Container, Event, Format, Member, Opened, Request, Sort, Source, Visitor, hold,
};
use crate::{Encoding, Error, ErrorKind};

/// The keys under which annotations, fields, bookmarks, links, attachments and signatures have text.
const TEXTS: [&str; 21] = [
    "Title",
    "T",
    "TU",
    "Subj",
    "Contents",
    "RC",
    "V",
    "DV",
    "RV",
    "Opt",
    "URI",
    "Alt",
    "E",
    "Desc",
    "UF",
    "F",
    "JS",
    "Name",
    "Reason",
    "Location",
    "ContactInfo",
];

pub struct Pdf;

impl Format for Pdf {
    fn name(&self) -> &'static str {
        "pdf"
    }

    fn extensions(&self) -> &'static [&'static str] {
        &["pdf"]
    }

    fn starts(&self, head: &[u8]) -> bool {
        Signature::is_pdf(head)
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn has_parts(&self) -> bool {
        true
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        let allows_unknown = request.encoding == Some(Encoding::UTF_8);
        Ok(Opened::Container(Box::new(Opening { source, allows_unknown })))
    }
}

struct Opening<'a> {
    source: Source<'a>,
    /// Whether glyphs may pass that the file does not explain, as invalid bytes may.
    allows_unknown: bool,
}

struct Walk<'w, 'd> {
    objects: Objects<'d>,
    visitor: &'w mut dyn Visitor,
    out: Option<&'w mut dyn Write>,
    allows_unknown: bool,
    shared: Shared,
    /// The dictionaries whose text has been shown, by where they are in memory.
    shown: HashSet<*const Dictionary>,
}

impl Container for Opening<'_> {
    fn sort(&self) -> Sort {
        Sort::Printed
    }

    fn walk(
        self: Box<Self>,
        visitor: &mut dyn Visitor,
        out: Option<&mut dyn Write>,
    ) -> Result<(), Error> {
        let bytes = hold(self.source.text)?;
        let encrypted =
            || Error::new(ErrorKind::Encrypted, "this is encrypted; save it without a password");
        let is_locked = || memchr::memmem::find(&bytes, b"/Encrypt").is_some();
        let document = Document::load_mem(&bytes)
            .map_err(|error| if is_locked() { encrypted() } else { damaged(error) })?;
        if document.trailer.has(b"Encrypt") && !document.was_encrypted() {
            return Err(encrypted());
        }
        let last_end = memchr::memmem::rfind(&bytes, b"%%EOF").unwrap_or(0);
        if memchr::memmem::find(&bytes[last_end..], b"endobj").is_some()
            && document.xref_recovery.is_some()
        {
            return Err(damaged("its end is missing"));
        }
        drop(bytes);
        let mut walk = Walk {
            objects: Objects(&document),
            visitor,
            out: out.map(|out| out as _),
            allows_unknown: self.allows_unknown,
            shared: Shared::default(),
            shown: HashSet::new(),
        };
        walk.pages()?;
        walk.properties()?;
        walk.rest()
    }
}

/// The dictionaries that are written in one, alone or in an array, and not referred to.
fn written_inside(dictionary: &Dictionary) -> impl Iterator<Item = &Dictionary> {
    dictionary
        .iter()
        .flat_map(|(_, value)| value.as_array().map_or(std::slice::from_ref(value), |all| all))
        .filter_map(|value| value.as_dict().ok())
}

/// Whether glyphs that no font explains may hide a word: several in a row, or one between letters. A bullet does not.
fn may_hide_words(text: &str) -> bool {
    text.match_indices(char::REPLACEMENT_CHARACTER).any(|(at, unknown)| {
        let after = &text[at + unknown.len()..];
        after.starts_with("\u{FFFD}\u{FFFD}")
            || (text[..at].ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic))
    })
}

impl<'d> Walk<'_, 'd> {
    /// Searches some text, and writes it after `label`.
    fn show(&mut self, part: &str, label: &str, text: &str) -> Result<(), Error> {
        let text = text.trim_end();
        let new = self.visitor.value(None, part, text);
        let out = self.out.as_mut().filter(|_| !text.is_empty());
        Ok(out.map_or(Ok(()), |out| writeln!(out, "{label}{}", new.as_deref().unwrap_or(text)))?)
    }

    fn pages(&mut self) -> Result<(), Error> {
        let objects = self.objects;
        let tree =
            objects.0.catalog().ok().and_then(|catalog| objects.dictionary(catalog, "Pages"));
        let count = tree.and_then(|tree| objects.number(tree, "Count")).unwrap_or(1.0) as usize;
        let mut number = 0;
        for page in objects.0.page_iter().filter_map(|id| objects.0.get_dictionary(id).ok()) {
            if self.visitor.is_done() {
                return Ok(());
            }
            number += 1;
            let part = format!("page {number}");
            if let Some(out) = self.out.as_mut().filter(|_| number > 1) {
                out.write_all(b"\x0C")?;
            }
            match self.page(page, &part) {
                Err(error) if matches!(error.kind(), ErrorKind::Io | ErrorKind::PastLimit) => {
                    return Err(error);
                }
                Err(error) => self.visitor.fault(None, error.in_part(&part)),
                Ok(()) => {}
            }
        }
        if number < count {
            Err(damaged(format_args!("only {number} of its {count} pages are there")))
        } else {
            Ok(())
        }
    }

    fn page(&mut self, dictionary: &'d Dictionary, part: &str) -> Result<(), Error> {
        let objects = self.objects;
        let annotations = Vec::from_iter(
            objects.elements(dictionary, "Annots").filter_map(|it| it.as_dict().ok()),
        );
        let mut page = Page::new(objects, &mut self.shared, self.visitor);
        page.run_page(dictionary)?;
        // A stamp or a field may show text that it does not also hold as a string.
        for annotation in annotations
            .iter()
            .filter(|it| !it.has(b"Contents") && objects.inherited(it, "V").is_none())
        {
            if let Some(look) =
                objects.dictionary(annotation, "AP").and_then(|looks| objects.stream(looks, "N"))
            {
                // Its fonts may be its reader's to supply.
                _ = page.run_form(look, None);
            }
        }
        let Page { lines, has_picture, .. } = page;
        let text = lines.finish();
        self.show(part, "", &text)?;
        annotations.into_iter().try_for_each(|annotation| {
            self.strings(annotation, &format!("{part} annotation"), 0)
        })?;
        if has_picture && text.trim().is_empty() {
            return Err(Error::new(
                ErrorKind::BadDocument,
                "this has a picture and no text, so it needs OCR",
            ));
        }
        if may_hide_words(&text) && !self.allows_unknown {
            return Err(Error::new(
                ErrorKind::UnknownGlyphs,
                "a font does not say which letters some of its glyphs are, so this needs OCR",
            ));
        }
        if has_picture {
            self.visitor.tell(Event::HasPicture);
        }
        Ok(())
    }

    /// Shows the text of a dictionary, and of those that are written inside it.
    fn strings(
        &mut self,
        dictionary: &'d Dictionary,
        part: &str,
        depth: usize,
    ) -> Result<(), Error> {
        if depth > 8 || !self.shown.insert(dictionary) {
            return Ok(());
        }
        // A signature's contents are binary.
        for key in
            TEXTS.into_iter().filter(|&key| key != "Contents" || !dictionary.has(b"ByteRange"))
        {
            if key == "F" && dictionary.has(b"UF") {
                continue;
            }
            for value in self.objects.elements(dictionary, key) {
                let texts = match value {
                    Object::Array(choice) => choice.iter().filter_map(text_of).collect(),
                    Object::Stream(long) if matches!(key, "V" | "RV" | "RC" | "JS") => {
                        Vec::from_iter(text_of(&Object::string_literal(content_of(long)?)))
                    }
                    _ => Vec::from_iter(text_of(value)),
                };
                texts.iter().try_for_each(|text| self.show(part, "", text))?;
            }
        }
        written_inside(dictionary).try_for_each(|inner| self.strings(inner, part, depth + 1))
    }

    fn properties(&mut self) -> Result<(), Error> {
        let Some(properties) = self.objects.dictionary(&self.objects.0.trailer, "Info") else {
            return Ok(());
        };
        self.shown.insert(properties);
        for (key, value) in properties.iter().filter(|(key, _)| !key.ends_with(b"Date")) {
            let key = String::from_utf8_lossy(key);
            let is_standard = matches!(
                &*key,
                "Title" | "Author" | "Subject" | "Keywords" | "Creator" | "Producer"
            );
            let label = if is_standard { format!("{key}: ") } else { String::new() };
            self.show(
                "properties",
                &label,
                &self.objects.resolve(value).and_then(text_of).unwrap_or_default(),
            )?;
        }
        Ok(())
    }

    /// Every other object: fields, bookmarks, descriptions of figures, metadata and attachments.
    fn rest(&mut self) -> Result<(), Error> {
        let objects = self.objects;
        let mut files = Vec::<(&Stream, String, Option<&str>)>::new();
        let mut dictionaries = Vec::from_iter(
            objects.0.objects.values().rev().filter_map(|object| object.as_dict().ok()),
        );
        while let Some(dictionary) = dictionaries.pop().filter(|_| !self.visitor.is_done()) {
            dictionaries.extend(written_inside(dictionary));
            let is_field = objects.inherited(dictionary, "FT").is_some();
            self.strings(dictionary, if is_field { "form" } else { "structure" }, 0)?;
            let attached = objects
                .dictionary(dictionary, "EF")
                .and_then(|it| objects.stream(it, "F").or(objects.stream(it, "UF")));
            let name = || {
                ["UF", "F"]
                    .into_iter()
                    .find_map(|key| text_of(objects.get(dictionary, key)?))
                    .unwrap_or("attachment".into())
            };
            files.extend(attached.map(|file| (file, name(), None)));
            files.extend(
                objects
                    .stream(dictionary, "Metadata")
                    .map(|xml| (xml, "metadata".into(), Some("xml"))),
            );
            let forms = objects.elements(dictionary, "XFA").filter_map(|it| it.as_stream().ok());
            files.extend(forms.map(|xml| (xml, "form".into(), Some("xml"))));
        }
        for (stream, name, extension) in files {
            let content = content_of(stream).map_err(|error| error.in_part(&name))?;
            // Metadata may be padded so.
            let len = content
                .iter()
                .rposition(|&byte| byte != 0 || extension.is_none())
                .map_or(0, |last| last + 1);
            self.visitor.spend(1, len as u64)?;
            let mut content = &content[..len];
            self.visitor.member(Member {
                is_part: extension.is_some(),
                extension,
                ..Member::new(&name, len as u64, &mut content)
            });
        }
        Ok(())
    }
}
