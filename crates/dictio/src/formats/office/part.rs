//! One part of XML on its way through a search: its extract, the names in it, and the splices so far.

use std::ops::{ControlFlow, Range};

use super::formulas::{FEWEST_DIGITS, Quoting, Span, Spans};
use super::names::{Class, Names};
use crate::document::{Change, Context, Extract, Extractor, Style, Visitor, changed};
use crate::formats::markup::tokens::{self, Tag, Token};
use crate::position::count_chars;
use crate::unescape::entity;
use crate::{Error, ErrorKind};

/// That of a string in a formula.
const LONGEST_STRING: usize = 255;
/// No program nests elements further.
const DEEPEST: usize = 512;

/// Some text with its escapes decoded, for a parser that must see it so.
#[derive(Default)]
pub struct Unescaped {
    pub text: Vec<u8>,
    /// Where each byte of that is written.
    written: Vec<Range<usize>>,
}

/// Office also writes a character as `_x000D_`.
fn office_escape(raw: &[u8]) -> Option<char> {
    let digits = raw.strip_prefix(b"_x")?.get(..5)?.strip_suffix(b"_")?;
    char::from_u32(u32::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?)
        .filter(|&c| c != '\0')
}

impl Unescaped {
    pub fn of(raw: &str, range: Range<usize>) -> Self {
        let mut unescaped = Self::default();
        unescaped.push(raw, range);
        unescaped
    }

    pub fn push(&mut self, raw: &str, Range { start: mut at, end }: Range<usize>) {
        while let rest @ [first, ..] = &raw.as_bytes()[at..end] {
            let len = if let Some((len, text)) = (*first == b'&').then(|| entity(rest)).flatten() {
                self.text.extend_from_slice(&text);
                len
            } else if let Some(c) = office_escape(rest) {
                self.text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes());
                "_x000D_".len()
            } else {
                self.text.push(*first);
                1
            };
            self.written.resize(self.text.len(), at..at + len);
            at += len;
        }
    }

    pub fn whole(raw: &str, range: Range<usize>) -> String {
        String::from_utf8_lossy(&Self::of(raw, range).text).into()
    }

    fn string(&self, range: Range<usize>) -> String {
        String::from_utf8_lossy(&self.text[range]).into()
    }

    /// The stretches in which a range that is not empty is written. Only a field has several.
    fn stretches(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let runs = self.written[range].chunk_by(|a, b| a == b || a.end == b.start);
        runs.map(|run| run[0].start..run[run.len() - 1].end).collect()
    }

    fn extract(&self, raw: &str, range: Range<usize>, style: Style, out: &mut Extractor) {
        let mut at = range.start;
        for run in self.written[range]
            .chunk_by(|a, b| a == b || (a.len() == 1 && b.len() == 1 && a.end == b.start))
        {
            match run[0].len() {
                1 => out.verbatim(raw.as_bytes(), run[0].start..run[0].start + run.len(), style),
                _ => out.escape(&self.text[at..at + run.len()], run[0].clone(), style),
            }
            at += run.len();
        }
    }
}

/// Adds a range of `raw` to the open value, with both kinds of escape decoded.
pub fn extract_text(raw: &str, range: Range<usize>, style: Style, out: &mut Extractor) {
    if raw[range.clone()].contains("_x") {
        let unescaped = Unescaped::of(raw, range);
        unescaped.extract(raw, 0..unescaped.text.len(), style, out);
    } else {
        out.with_entities(raw.as_bytes(), range, style);
    }
}

pub fn escaped(text: &str) -> Vec<u8> {
    Context::Attribute.spell(text.as_bytes(), [&[], &[]], None)
}

/// A place where a name stands.
struct Mention {
    class: Class,
    name: String,
    /// Its range in the extract, if it is searched here.
    shown: Option<Range<usize>>,
    written: Vec<Range<usize>>,
    /// Its range, if it has one, is in the part.
    quoting: Quoting,
}

pub struct Part<'p> {
    pub name: &'p str,
    pub raw: &'p str,
    pub out: Extractor,
    pub names: &'p mut Names,
    pub splices: Vec<Change>,
    visitor: &'p mut dyn Visitor,
    mentions: Vec<Mention>,
    /// Each with its range in the extract and in the part, and whether a string can stand for it.
    numbers: Vec<(Range<usize>, Range<usize>, bool)>,
    /// The texts that must stay short, with the same two ranges, the limit, and how they are spelled.
    capped: Vec<(Range<usize>, Range<usize>, usize, Context)>,
}

impl<'p> Part<'p> {
    pub fn new(
        name: &'p str,
        raw: &'p str,
        names: &'p mut Names,
        visitor: &'p mut dyn Visitor,
    ) -> Self {
        let out = Extractor::in_part(name);
        Self {
            name,
            raw,
            out,
            names,
            splices: Vec::new(),
            visitor,
            mentions: Vec::new(),
            numbers: Vec::new(),
            capped: Vec::new(),
        }
    }

    pub fn aside(&mut self, range: Range<usize>, style: Style) {
        self.out.aside(|aside| extract_text(self.raw, range, style, aside));
    }

    /// Some text that Excel allows only up to a length.
    pub fn short_text(&mut self, range: Range<usize>, longest: usize) {
        let shown = self.out.aside(|aside| {
            extract_text(self.raw, range.clone(), Context::Attribute.prose(), aside)
        });
        self.capped.push((shown, range, longest, Context::Attribute));
    }

    /// A name of a class is written at `range`.
    pub fn mention(&mut self, class: Class, range: Range<usize>) {
        self.parsed(range, |name| vec![(0..name.len(), Span::Name(class, Quoting::of(class)))]);
    }

    /// The same where that is vocabulary, unless the package has defined it.
    pub fn reference(&mut self, class: Class, range: Range<usize>) {
        let quoting = Quoting::of(class);
        let name = quoting.decode(&Unescaped::whole(self.raw, range.clone()));
        self.mentions.push(Mention { class, name, shown: None, written: vec![range], quoting });
    }

    /// The same where that was made from the name that was last mentioned, and so changes with it.
    pub fn derived(&mut self, class: Class, range: Range<usize>) {
        let shown = self.mentions.last().and_then(|source| source.shown.clone());
        self.reference(class, range);
        self.mentions.last_mut().into_iter().for_each(|own| own.shown.clone_from(&shown));
    }

    /// A number that no text can stand for is written at `range`. A hit makes it 0.
    pub fn number(&mut self, range: Range<usize>) {
        if range.len() >= FEWEST_DIGITS {
            let shown = self.out.whole(self.raw[range.clone()].as_bytes(), false);
            self.numbers.push((shown, range, false));
        }
    }

    /// Takes what `parse` finds in a range.
    pub fn parsed(&mut self, range: Range<usize>, parse: impl FnOnce(&[u8]) -> Spans) {
        let unescaped = Unescaped::of(self.raw, range);
        self.spans(&unescaped, parse(&unescaped.text));
    }

    pub fn spans(&mut self, unescaped: &Unescaped, spans: Spans) {
        let outer = |range: Range<usize>| {
            unescaped.written[range.start].start..unescaped.written[range.end - 1].end
        };
        for (range, span) in spans.into_iter().filter(|(range, _)| !range.is_empty()) {
            match span {
                Span::Text(context) => {
                    let style = Style { context, is_prose: context == Context::SheetHeader };
                    let written = outer(range.clone());
                    let shown =
                        self.out.aside(|aside| unescaped.extract(self.raw, range, style, aside));
                    self.capped.extend((context == Context::Formula).then_some((
                        shown,
                        written,
                        LONGEST_STRING,
                        context,
                    )));
                }
                Span::Number => {
                    let shown = self.out.whole(&unescaped.text[range.clone()], false);
                    self.numbers.push((shown, outer(range), true));
                }
                Span::Name(class, quoting) => {
                    let name = quoting.decode(&unescaped.string(range.clone()));
                    let shown = self
                        .names
                        .meet(class, &name)
                        .then(|| self.out.whole(name.as_bytes(), false));
                    let quoting = if let Quoting::Unquoted(whole) = quoting {
                        Quoting::Unquoted(outer(whole))
                    } else {
                        quoting
                    };
                    self.mentions.push(Mention {
                        class,
                        name,
                        shown,
                        written: unescaped.stretches(range),
                        quoting,
                    });
                }
            }
        }
        self.out.end_asides();
    }

    /// Searches all that has been extracted, and takes its splices. `amend` may add to those, or alter the changes first.
    pub fn search(&mut self, amend: impl FnOnce(&mut Self, &Extract, &mut Vec<Change>)) {
        let mut extract = std::mem::replace(&mut self.out, Extractor::in_part(self.name)).finish();
        let mut changes = self.visitor.text(None, &mut extract);
        let new = |range: &Range<usize>| changed(&extract.text, range.clone(), &changes);
        for Mention { class, name, shown, .. } in &self.mentions {
            shown.iter().for_each(|shown| self.names.settle(*class, name, new(shown).as_deref()));
        }
        for Mention { class, name, written, quoting, .. } in self.mentions.drain(..) {
            let Some(new) = self.names.renamed(class, &name) else { continue };
            let mut new = escaped(&quoting.spell(new));
            self.splices.extend(written.into_iter().map(|range| (range, std::mem::take(&mut new))));
            if let Quoting::Unquoted(whole) = quoting {
                self.splices.extend([whole.start, whole.end].map(|at| (at..at, escaped("'"))));
            }
        }
        for (shown, written, takes_string) in self.numbers.drain(..) {
            let spell = |new: String| {
                if takes_string {
                    escaped(&format!("\"{}\"", new.replace('"', "\"\"")))
                } else {
                    b"0".into()
                }
            };
            self.splices.extend(new(&shown).map(|new| (written, spell(new))));
        }
        let mut cut = Vec::new();
        for (shown, written, longest, context) in self.capped.drain(..) {
            let Some(mut new) = new(&shown) else { continue };
            if context == Context::Formula {
                new = new.replace("\"\"", "\"");
            }
            if let Some((end, _)) = new
                .char_indices()
                .nth(longest.max(count_chars(&extract.text[shown.clone()]) as usize))
            {
                self.splices
                    .push((written, context.spell(&new.as_bytes()[..end], [&[], &[]], None)));
                cut.push(shown);
            }
        }
        changes.retain(|(range, _)| {
            !cut.iter().any(|shown| shown.start <= range.start && range.end <= shown.end)
        });
        amend(self, &extract, &mut changes);
        self.splices.extend(extract.splices(self.raw.as_bytes(), &changes));
    }

    /// Gives each token, with the names of the elements that are open before it. A comment is taken here.
    pub fn walk(
        &mut self,
        mut take: impl FnMut(&mut Self, Token<'p>, &[&'p str]),
    ) -> Result<(), Error> {
        // Excel writes HTML's `<br>` in those.
        let is_loose = self.name.ends_with(".vml");
        let mut open = Vec::new();
        let stop = tokens::xml(self.raw, |token| {
            match token {
                Token::Start(tag) if open.len() >= DEEPEST => {
                    return ControlFlow::Break(tag.range.start);
                }
                Token::Start(tag) => {
                    take(self, Token::Start(tag.clone()), &open);
                    match tag.is_empty {
                        true => take(self, Token::End(tag), &open),
                        false => open.push(tag.name),
                    }
                }
                Token::End(tag) if open.pop() == Some(tag.name) || is_loose => {
                    take(self, Token::End(tag), &open)
                }
                Token::Malformed(range) if is_loose => take(self, Token::Text(range), &open),
                Token::End(Tag { range, .. }) | Token::Malformed(range) => {
                    return ControlFlow::Break(range.start);
                }
                Token::Comment(range) => self.aside(range, Context::Comment.code()),
                Token::Instruction(range) | Token::Doctype(range) => {
                    self.aside(range, Context::InTag.code())
                }
                Token::CData(range) => {
                    self.out.verbatim(self.raw.as_bytes(), range, Context::CData.prose())
                }
                Token::Text(_) => take(self, token, &open),
            }
            ControlFlow::Continue(())
        });
        match stop.break_value().or((!open.is_empty() && !is_loose).then_some(self.raw.len())) {
            Some(at) => {
                Err(Error::new(ErrorKind::BadDocument, format!("the XML is damaged at byte {at}")))
            }
            None => Ok(()),
        }
    }
}

/// The splices that take out each element that `is_unwanted`, with all that is in it.
pub fn without_elements(raw: &str, is_unwanted: impl Fn(&Tag<'_>) -> bool) -> Vec<Change> {
    let mut splices = Vec::new();
    let mut open = None;
    _ = tokens::xml(raw, |token| {
        match (token, open) {
            (Token::Start(tag), None) if is_unwanted(&tag) && tag.is_empty => {
                splices.push((tag.range, Vec::new()))
            }
            (Token::Start(tag), None) if is_unwanted(&tag) => {
                open = Some((tag.range.start, tag.name))
            }
            (Token::End(tag), Some((start, name))) if name == tag.name => {
                splices.push((start..tag.range.end, Vec::new()));
                open = None;
            }
            _ => {}
        }
        ControlFlow::<()>::Continue(())
    });
    splices
}

/// The tag that starts at `at`.
pub fn tag_at(raw: &str, at: usize) -> Option<Tag<'_>> {
    let token = tokens::xml(&raw[at..], ControlFlow::Break).break_value()?;
    if let Token::Start(tag) = token { Some(tag.moved(raw, at)) } else { None }
}

/// Word and Excel drop the white space at the ends of a run unless told not to, and a change may leave some there.
pub fn preserve_spaces(raw: &str, splices: &mut Vec<Change>) {
    let runs = splices.iter().filter_map(|(range, _)| {
        tag_at(raw, memchr::memrchr(b'<', &raw.as_bytes()[..range.start])?)
    });
    let needs_it = |tag: &Tag<'_>| {
        matches!(tokens::local(tag.name), "t" | "delText" | "instrText")
            && tag.name != "a:t"
            && !tag.is_empty
            && tag.rest().is_empty()
    };
    let ends = Vec::from_iter(runs.filter(needs_it).map(|tag| tag.name_end()));
    splices.extend(ends.into_iter().map(|at| (at..at, b" xml:space=\"preserve\"".into())));
}

/// The letters of a column, from 0.
pub fn column_name(mut column: u64) -> String {
    let mut letters = Vec::new();
    loop {
        letters.insert(0, char::from(b'A' + (column % 26) as u8));
        let Some(rest) = (column / 26).checked_sub(1) else { return letters.into_iter().collect() };
        column = rest;
    }
}
