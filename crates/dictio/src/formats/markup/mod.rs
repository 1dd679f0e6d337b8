//! HTML, XML, Markdown, calendars and contacts. Each is searched by its [extract](crate::document::Extract), and places are those of the file.

mod attributes;
mod cards;
mod code;
pub(super) mod declared;
mod elements;
mod front_matter;
mod markdown;
mod mending;
mod prose_lines;
mod stream;
pub(super) mod tokens;

use self::elements::Elements;
use self::stream::{Parser, Stream};
use crate::document::{Batch, Format, Lines, Opened, Request, Source, TextDocument};
use crate::encode::Form;
use crate::{Encoding, Error, ErrorKind};

#[derive(Clone, Copy)]
pub enum Markup {
    Html,
    Xml,
    Markdown,
    Cards,
}

impl Format for Markup {
    fn name(&self) -> &'static str {
        match self {
            Self::Html => "html",
            Self::Xml => "xml",
            Self::Markdown => "markdown",
            Self::Cards => "ical",
        }
    }

    fn extensions(&self) -> &'static [&'static str] {
        match self {
            Self::Html => &["html", "htm", "xhtml"],
            Self::Xml => &[
                "xml", "svg", "rss", "atom", "xsd", "xsl", "xslt", "rdf", "rels", "kml", "gpx",
                "fodt", "fods", "fodp",
            ],
            Self::Markdown => &["md", "markdown", "mdown", "mkd", "mdx"],
            Self::Cards => &["ics", "vcf", "vcs"],
        }
    }

    fn declared_encoding(&self, head: &[u8]) -> Option<Encoding> {
        match self {
            Self::Html => declared::in_html(head),
            Self::Xml => declared::in_xml(head),
            Self::Markdown | Self::Cards => None,
        }
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        if request.tagging.is_some() && request.fields.is_some() {
            return Err(Error::new(
                ErrorKind::NotAnObject,
                "this is markup, which has no records to add a tag to",
            ));
        }
        if request.by_records && !request.only_prose {
            return Ok(TextDocument::of_records(source, Lines::default()));
        }
        let parser = match self {
            Self::Html | Self::Xml => Parser::Elements(Elements::new(matches!(self, Self::Html))),
            Self::Markdown => Parser::Whole(markdown::extract),
            Self::Cards => Parser::Whole(cards::extract),
        };
        let form = Form::of(&source.text);
        let passages = Stream::new(source, parser);
        Ok(match request.by_records {
            true => TextDocument::of_batches(
                form,
                prose_lines::Batches::new(passages).map(|it| it.map(Batch::Records)),
            ),
            false => TextDocument::of_batches(form, passages.map(|it| it.map(Batch::Passage))),
        })
    }
}
