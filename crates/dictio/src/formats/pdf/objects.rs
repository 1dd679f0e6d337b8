//! A PDF's objects, with references followed and damage turned into errors.

use std::io;

use lopdf::{Dictionary, Document, Object, Stream};

use crate::document::LONGEST_RECORD;
use crate::{Error, ErrorKind};

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::BadDocument, format!("the PDF is damaged or cut short: {cause}"))
}

#[derive(Clone, Copy)]
pub struct Objects<'d>(pub &'d Document);

impl<'d> Objects<'d> {
    pub fn resolve(self, object: &'d Object) -> Option<&'d Object> {
        self.0.dereference(object).ok().map(|(_, object)| object)
    }

    pub fn get(self, dictionary: &'d Dictionary, key: &str) -> Option<&'d Object> {
        self.resolve(dictionary.get(key.as_bytes()).ok()?)
    }

    pub fn dictionary(self, outer: &'d Dictionary, key: &str) -> Option<&'d Dictionary> {
        self.get(outer, key)?.as_dict().ok()
    }

    pub fn stream(self, dictionary: &'d Dictionary, key: &str) -> Option<&'d Stream> {
        self.get(dictionary, key)?.as_stream().ok()
    }

    pub fn name(self, dictionary: &'d Dictionary, key: &str) -> &'d [u8] {
        self.get(dictionary, key).and_then(|object| object.as_name().ok()).unwrap_or_default()
    }

    pub fn number(self, dictionary: &'d Dictionary, key: &str) -> Option<f32> {
        self.get(dictionary, key)?.as_float().ok()
    }

    /// The elements of an array, or one object that stands for such.
    pub fn elements(
        self,
        dictionary: &'d Dictionary,
        key: &str,
    ) -> impl Iterator<Item = &'d Object> + use<'d> {
        let all = match self.get(dictionary, key) {
            Some(Object::Array(all)) => &all[..],
            one => one.map_or(&[][..], std::slice::from_ref),
        };
        all.iter().map(move |object| self.resolve(object).unwrap_or(object))
    }

    /// What a page or a field has, or else the nearest of its parents.
    pub fn inherited(self, dictionary: &'d Dictionary, key: &str) -> Option<&'d Object> {
        let lineage = std::iter::successors(Some(dictionary), |own| self.dictionary(own, "Parent"));
        lineage.take(64).find_map(|own| self.get(own, key))
    }
}

/// A string that is not on a page.
pub fn text_of(object: &Object) -> Option<String> {
    let bytes = object.as_str().ok()?;
    let text = match encoding_rs::Encoding::for_bom(bytes) {
        Some((encoding, _)) => encoding.decode(bytes).0.into(),
        None => str::from_utf8(bytes)
            .map(String::from)
            .or_else(|_| lopdf::decode_text_string(object))
            .ok()?,
    };
    Some(text.replace('\0', "").replace("\r\n", "\n").replace('\r', "\n"))
}

pub fn content_of(stream: &Stream) -> Result<Vec<u8>, Error> {
    let content = stream.get_plain_content_with_limit(LONGEST_RECORD).map_err(damaged)?;
    // The parser would give what comes before the damage, and say nothing. Many writers leave out the checksum.
    if stream.filters().is_ok_and(|filters| filters.first() == Some(&&b"FlateDecode"[..])) {
        let packed = stream.content.get(2..).unwrap_or_default();
        let checked = io::copy(&mut flate2::bufread::DeflateDecoder::new(packed), &mut io::sink());
        checked
            .err()
            .filter(|error| error.kind() != io::ErrorKind::UnexpectedEof)
            .map_or(Ok(()), |error| Err(damaged(error)))?;
    }
    Ok(content)
}
