//! What is text in HTML and in XML, and which of it runs on across a tag.
//!
//! HTML's own names say which elements are inline. In XML an element is inline if it has one of those names, or stands in
//! the text of its parent. So the first of these is one value, and the second is two neighbours:
//!
//! ```text
//! <p>Dear <name>Ann</name> Lee</p>        <row><first>Ann</first> <last>Lee</last></row>
//! ```

use std::collections::HashSet;
use std::ops::{ControlFlow, Range};

use super::attributes::{self, STANDARDS};
use super::code;
use super::tokens::{self, Tag, Token, is_among, local};
use crate::document::{Context, Extractor, Style, USUAL_BATCH};
use crate::position::past_boms;
use crate::unescape::is_inline_element;

/// Beside HTML's: a few more of its own, SVG's, and the runs of Office's files of plain XML.
const INLINE: [&str; 14] = [
    "img",
    "label",
    "output",
    "ruby",
    "tspan",
    "textpath",
    "emphasis",
    "w:r",
    "w:ins",
    "w:hyperlink",
    "a:r",
    "text:span",
    "text:a",
    "o:p",
];
const CODE: [&str; 10] =
    ["code", "pre", "kbd", "samp", "var", "tt", "xmp", "programlisting", "screen", "literal"];

/// A value that is longer is no part of a name, so nothing is lost by a cut after it.
const LONGEST_NEIGHBOUR: usize = 128;

#[derive(Clone, Copy, Default)]
struct OpenElement {
    /// Whether its children are inline.
    has_text: bool,
    has_blocks: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    Script,
    Style,
}

/// What must be known of the markup so far.
#[derive(Clone, Default)]
pub struct Elements {
    is_html: bool,
    /// Whether HTML's and SVG's attributes have their meanings.
    is_page: bool,
    /// Only for XML.
    open: Vec<OpenElement>,
    /// Whether it is HTML that may be read as XML.
    is_xhtml: bool,
    has_own_entities: bool,
    /// The capitalised names that the source in hand has an end tag for, once that is asked.
    closed: Option<HashSet<String>>,
    code_depth: u32,
    language: Option<Language>,
    /// Whether the last value can have no neighbour after it.
    is_at_rest: bool,
}

impl Elements {
    pub fn new(is_html: bool) -> Self {
        Self { is_html, is_page: is_html, ..Self::default() }
    }

    /// Whether the text that comes now is prose.
    pub fn is_in_prose(&self) -> bool {
        self.code_depth == 0 && self.language.is_none()
    }

    /// Extracts about a batch of `source`, and says how much that was. `None` if it took all and found no place to stop.
    pub fn extract_some(&mut self, source: &str, out: &mut Extractor) -> Option<usize> {
        let is_html = self.is_html;
        self.closed = None;
        out.has_own_entities = self.has_own_entities;
        let on_token = |token: Token<'_>| {
            if let Token::Start(tag) = &token
                && tag.range.start > USUAL_BATCH / 2
                && self.may_stop_before(tag, out)
            {
                return ControlFlow::Break(tag.range.start);
            }
            self.take(source, token, out);
            ControlFlow::Continue(())
        };
        let bom = past_boms(source.as_bytes());
        let flow = if is_html {
            tokens::html(source, bom..source.len(), on_token)
        } else {
            tokens::xml(source, on_token)
        };
        flow.break_value()
    }

    /// Extracts some HTML that stands in other markup.
    pub fn extract_range(&mut self, source: &str, range: Range<usize>, out: &mut Extractor) {
        _ = tokens::html(source, range, |token| {
            self.take(source, token, out);
            ControlFlow::<()>::Continue(())
        });
    }

    fn may_stop_before(&self, tag: &Tag<'_>, out: &Extractor) -> bool {
        let open_len = out.open_text().len();
        let parts_no_neighbours =
            if open_len == 0 { self.is_at_rest } else { open_len > LONGEST_NEIGHBOUR };
        match tag.range.start / USUAL_BATCH {
            0..4 => parts_no_neighbours && self.is_block(tag),
            4..256 => self.is_block(tag),
            _ => true,
        }
    }

    fn has_inline_name(name: &str) -> Option<bool> {
        is_inline_element(name)
            .map(|is_inline| {
                is_inline || is_among(name, &INLINE[..4]) || name.eq_ignore_ascii_case("br")
            })
            .or_else(|| is_among(name, &INLINE[4..]).then_some(true))
    }

    /// Whether an element of XML only shares its name with one of HTML's, as `Data` does in an event of Windows, and `code` after other fields.
    fn is_a_field(&self, name: &str) -> bool {
        !self.is_page
            && !self.is_html
            && is_inline_element(name).is_some()
            && (is_among(name, &["data", "time", "label", "output"])
                || self.open.last().is_some_and(|parent| parent.has_blocks))
    }

    fn is_block(&self, tag: &Tag<'_>) -> bool {
        match Self::has_inline_name(tag.name) {
            Some(true) if !self.is_a_field(tag.name) => false,
            Some(false) if self.is_page => true,
            _ => !self.is_html && !tag.is_empty && !self.open.last().is_some_and(|it| it.has_text),
        }
    }

    fn take(&mut self, source: &str, token: Token<'_>, out: &mut Extractor) {
        let raw = source.as_bytes();
        match token {
            Token::Start(tag) | Token::End(tag) if self.is_html && self.is_no_tag(source, &tag) => {
                out.verbatim(raw, tag.range.start..tag.range.start + 1, Context::Kept.prose());
                out.verbatim(raw, tag.range.start + 1..tag.range.end, Context::InTag.code());
            }
            Token::Start(tag) => self.start(raw, &tag, out),
            Token::End(tag) => self.end(&tag, out),
            Token::Text(range) | Token::Malformed(range) => match self.language {
                Some(Language::Script) if self.is_xml() => {
                    code::script(raw, range, Context::ScriptInXml, out)
                }
                Some(language) if self.is_html => extract_code(language, raw, range, out),
                Some(Language::Style) if !raw[range.clone()].contains(&b'&') => {
                    code::style_sheet(raw, range, out)
                }
                _ => self.text(raw, range, out),
            },
            Token::CData(range) => {
                self.end_value(out);
                match self.language {
                    Some(language) => extract_code(language, raw, range, out),
                    None => out.verbatim(raw, range, self.style(Context::CData)),
                }
                self.end_value(out);
            }
            Token::Comment(range) => {
                out.inline_tag();
                out.aside(|aside| {
                    code::with_data_urls(raw, range, Context::Comment.code(), false, aside)
                });
            }
            Token::Instruction(range) => {
                let target = raw[range.clone()]
                    .iter()
                    .take_while(|byte| byte.is_ascii_alphabetic() || **byte == b'-');
                let rest = range.start + target.count()..range.end;
                out.aside(|aside| aside.verbatim(raw, rest, Context::InTag.code()));
            }
            Token::Doctype(range) => {
                self.has_own_entities = !self.is_html;
                out.has_own_entities = self.has_own_entities;
                doctype(raw, range, out);
            }
        }
    }

    /// People write `<ann@example.org>`, `<Ann Lee>` and `<Ann>`, which a browser hides and a reader of the file sees.
    fn is_no_tag(&mut self, source: &str, tag: &Tag<'_>) -> bool {
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b":-_".contains(&byte);
        if !tag.name.bytes().all(is_plain) {
            return true;
        }
        let is_capitalised =
            |name: &str| name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase);
        let has_words = !tag.rest().trim_ascii().is_empty();
        let is_known = is_inline_element(tag.name).is_some();
        if tag.is_empty || tag.rest().contains('=') || tag.name.contains(['-', ':']) {
            return false;
        } else if !is_capitalised(tag.name) || (is_known && !has_words) {
            return has_words && !is_known;
        }
        let closed = self.closed.get_or_insert_with(|| {
            let names = source
                .split("</")
                .skip(1)
                .filter_map(|rest| rest.split(|c: char| !c.is_ascii_alphanumeric()).next());
            names.filter(|name| is_capitalised(name)).map(String::from).collect()
        });
        !closed.contains(tag.name)
    }

    fn is_xml(&self) -> bool {
        !self.is_html || self.is_xhtml
    }

    fn style(&self, context: Context) -> Style {
        Style { context, is_prose: self.is_in_prose() }
    }

    fn end_value(&mut self, out: &mut Extractor) {
        if let len @ 1.. = out.end_value().len() {
            self.is_at_rest = len > LONGEST_NEIGHBOUR;
        }
    }

    fn end_record(&mut self, out: &mut Extractor) {
        out.end_value();
        out.end_record();
        self.is_at_rest = true;
    }

    fn start(&mut self, raw: &[u8], tag: &Tag<'_>, out: &mut Extractor) {
        let name = local(tag.name);
        self.is_page |= self.open.is_empty() && is_among(name, &["svg", "html"]);
        self.is_xhtml |= name == "html" && tag.value_of("xmlns").ends_with("xhtml");
        if name.eq_ignore_ascii_case("a") {
            out.start_link();
        }
        let is_block = self.is_block(tag);
        if is_block {
            self.end_value(out);
        } else if name.eq_ignore_ascii_case("br") && !out.open_text().is_empty() {
            out.escape(b"\n", tag.range.clone(), Context::Kept.prose());
        } else {
            out.inline_tag();
        }
        for attribute in tag.attributes() {
            attributes::extract(raw, self.is_page, tag, attribute, out);
            if self.is_page {
                out.end_asides();
            }
        }
        out.end_asides();
        if tag.is_empty {
            return;
        }
        self.code_depth += u32::from(self.is_code(name));
        self.language = match () {
            () if !self.is_page => None,
            () if name.eq_ignore_ascii_case("script") => Some(Language::Script),
            () => name.eq_ignore_ascii_case("style").then_some(Language::Style),
        };
        if !self.is_html {
            self.open.last_mut().into_iter().for_each(|parent| parent.has_blocks |= is_block);
            let has_text = Self::has_inline_name(tag.name) == Some(true) && !is_block;
            self.open.push(OpenElement { has_text, has_blocks: false });
        }
    }

    fn is_code(&self, name: &str) -> bool {
        is_among(name, &CODE) || (!self.is_page && is_among(name, &["script", "style"]))
    }

    fn end(&mut self, tag: &Tag<'_>, out: &mut Extractor) {
        let name = local(tag.name);
        self.code_depth = self.code_depth.saturating_sub(self.is_code(name).into());
        self.language = None;
        if name.eq_ignore_ascii_case("a") {
            out.end_link();
        }
        let has_blocks = self.open.pop().is_some_and(|own| own.has_blocks);
        let is_row = name.eq_ignore_ascii_case("tr");
        if is_row || (has_blocks && !self.is_page) {
            self.end_record(out);
        } else if self.is_page && Self::has_inline_name(tag.name) == Some(false) {
            self.end_value(out);
        } else {
            out.inline_tag();
        }
    }

    /// The white space beside tags lays out the markup. It counts as one space at most, and stays unless it is just that.
    fn text(&mut self, raw: &[u8], range: Range<usize>, out: &mut Extractor) {
        let style = self.style(Context::Text);
        let start = range.end - raw[range.clone()].trim_ascii_start().len();
        let end = start + raw[start..range.end].trim_ascii_end().len();
        let space = |range: Range<usize>, out: &mut Extractor| match &raw[range.clone()] {
            [] => {}
            _ if out.open_text().last().is_none_or(u8::is_ascii_whitespace) => {}
            [b' '] => out.verbatim(raw, range, Context::Text.prose()),
            _ => out.escape(b" ", range, Context::Kept.prose()),
        };
        space(range.start..start, out);
        if start < end {
            self.open.last_mut().into_iter().for_each(|parent| parent.has_text = true);
            out.with_entities(raw, start..end, style);
            space(end..range.end, out);
        }
    }
}

fn extract_code(language: Language, raw: &[u8], range: Range<usize>, out: &mut Extractor) {
    match language {
        Language::Script => code::script(raw, range, Context::Script, out),
        Language::Style => code::style_sheet(raw, range, out),
    }
}

/// An entity is never expanded. Its text is searched where it is declared, as are the other strings and the comments.
fn doctype(raw: &[u8], Range { start: mut at, end }: Range<usize>, out: &mut Extractor) {
    while let Some(len) = memchr::memchr3(b'"', b'\'', b'<', &raw[at..end]) {
        at += len;
        let closer = match &raw[at..end] {
            [b'<', b'!', b'-', b'-', ..] => &b"-->"[..],
            [b'<', ..] => b"",
            quoted => &quoted[..1],
        };
        at += closer.len() + usize::from(closer.len() != 1);
        let text = at..memchr::memmem::find(&raw[at..end], closer).map_or(end, |len| at + len);
        at = (text.end + closer.len()).min(end);
        let is_standard = STANDARDS.iter().any(|own| raw[text.clone()].starts_with(own.as_bytes()));
        if !is_standard {
            let context = if closer.len() == 1 { Context::InTag } else { Context::Comment };
            out.aside(|aside| aside.with_entities(raw, text, context.code()));
        }
    }
}
