//! HTML and XML as tokens that know their ranges. Whatever lies between two tags is text, so no byte goes unseen.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, State, Tokenizer};
use quick_xml::events::Event;
use quick_xml::events::attributes::Attributes;

use crate::position::past_boms;

/// A start tag or an end tag.
#[derive(Clone)]
pub struct Tag<'t> {
    source: &'t str,
    /// From `<` to `>`.
    pub range: Range<usize>,
    /// With any prefix.
    pub name: &'t str,
    /// Whether it ends with `/>`.
    pub is_empty: bool,
    is_html: bool,
}

pub enum Token<'t> {
    Start(Tag<'t>),
    End(Tag<'t>),
    Text(Range<usize>),
    /// What looks like a tag of XML and is none.
    Malformed(Range<usize>),
    /// What is between the marks of these four.
    Comment(Range<usize>),
    CData(Range<usize>),
    Instruction(Range<usize>),
    Doctype(Range<usize>),
}

pub struct Attribute<'t> {
    /// With any prefix. It is empty for the rest of a tag that does not parse.
    pub name: &'t str,
    /// As it is written, without its quotes.
    pub value: &'t str,
    pub range: Range<usize>,
}

/// A name without its prefix.
pub fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

/// In any case.
pub fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|own| own.eq_ignore_ascii_case(name))
}

/// The same bytes, with `?` for each that is not UTF-8, so that offsets stay.
pub fn as_text(raw: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = simdutf8::basic::from_utf8(raw) {
        return text.into();
    }
    let chunks = raw.utf8_chunks();
    chunks
        .flat_map(|it| std::iter::once(it.valid()).chain(it.invalid().iter().map(|_| "?")))
        .collect()
}

impl<'t> Tag<'t> {
    fn new(source: &'t str, range: Range<usize>, is_html: bool) -> Self {
        let whole = &source[range.clone()];
        let onward = whole.trim_start_matches(['<', '/']);
        let len = onward.bytes().position(|byte| byte <= b' ' || b"/>".contains(&byte));
        let name = &onward[..len.unwrap_or(onward.len())];
        Self { source, range, name, is_empty: whole.ends_with("/>"), is_html }
    }

    /// The same tag in `source`, of which its own text starts at `origin`.
    #[cfg(feature = "archives")]
    pub fn moved(self, source: &'t str, origin: usize) -> Self {
        Self { source, range: origin + self.range.start..origin + self.range.end, ..self }
    }

    /// What its name has before the local one, with the colon.
    #[cfg(feature = "archives")]
    pub fn prefix(&self) -> &'t str {
        &self.name[..self.name.len() - local(self.name).len()]
    }

    fn offset_of(&self, part: &str) -> usize {
        part.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr())
    }

    /// Where its name ends.
    pub fn name_end(&self) -> usize {
        self.offset_of(self.name) + self.name.len()
    }

    /// All that is between its name and its `>`.
    pub fn rest(&self) -> &'t str {
        let rest = &self.source[self.name_end()..self.range.end];
        rest.strip_suffix("/>").or(rest.strip_suffix('>')).unwrap_or(rest)
    }

    /// Those that have a value.
    pub fn attributes(&self) -> impl Iterator<Item = Attribute<'t>> {
        let rest = self.rest();
        let mut all =
            if self.is_html { Attributes::html(rest, 0) } else { Attributes::new(rest, 0) };
        all.with_checks(false);
        let end = self.name_end() + rest.len();
        let mut passed = self.name_end();
        std::iter::from_fn(move || {
            while passed < end {
                let (name, range) = match all.next()? {
                    Ok(attribute) if attribute.value.is_empty() => continue,
                    Ok(attribute) => {
                        let start = self.offset_of(&attribute.value);
                        (attribute.key.into_inner(), start..start + attribute.value.len())
                    }
                    Err(_) => ("", passed..end),
                };
                passed = range.end;
                return Some(Attribute { name, value: self.source.get(range.clone())?, range });
            }
            None
        })
    }

    /// The one with this local name.
    pub fn attribute(&self, name: &str) -> Option<Attribute<'t>> {
        self.attributes().find(|attribute| local(attribute.name).eq_ignore_ascii_case(name))
    }

    /// Its value, or nothing.
    pub fn value_of(&self, name: &str) -> &'t str {
        self.attribute(name).map_or("", |attribute| attribute.value)
    }
}

/// A range without the marks at its ends.
fn inside(source: &str, range: Range<usize>, opener: &str, closer: &str) -> Range<usize> {
    let whole = &source[range.clone()];
    let onward = whole.strip_prefix(opener).or(whole.get(2..)).unwrap_or_default();
    let inner = onward.strip_suffix(closer).or(onward.strip_suffix('>')).unwrap_or(onward);
    range.end - onward.len()..range.end - onward.len() + inner.len()
}

/// Gives the tokens of XML, until told to stop.
pub fn xml<'t, B>(
    source: &'t str,
    mut on_token: impl FnMut(Token<'t>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    // The reader would skip a BOM without counting it.
    let origin = past_boms(source.as_bytes());
    let mut reader = quick_xml::Reader::from_str(&source[origin..]);
    let config = reader.config_mut();
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    let mut passed = origin;
    loop {
        let start = origin + reader.buffer_position() as usize;
        let event = reader.read_event();
        let range = start..origin + reader.buffer_position() as usize;
        let tag = || Tag::new(source, range.clone(), false);
        let is_name = |name: &str| {
            !name.is_empty()
                && name.bytes().all(|byte| {
                    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b":_-.".contains(&byte)
                })
        };
        let token = match event {
            Ok(Event::Text(_) | Event::GeneralRef(_)) => continue,
            Ok(Event::Start(_) | Event::Empty(_)) => {
                let tag = tag();
                let has_only_attributes =
                    tag.rest().trim_ascii().is_empty() || tag.rest().contains('=');
                if is_name(tag.name) && has_only_attributes {
                    Token::Start(tag)
                } else {
                    Token::Malformed(range.clone())
                }
            }
            Ok(Event::End(_)) => match tag() {
                tag if is_name(tag.name) && tag.rest().trim_ascii().is_empty() => Token::End(tag),
                _ => Token::Malformed(range.clone()),
            },
            Ok(Event::Comment(_)) => Token::Comment(inside(source, range.clone(), "<!--", "-->")),
            Ok(Event::CData(_)) => Token::CData(inside(source, range.clone(), "<![CDATA[", "]]>")),
            Ok(Event::PI(_)) => Token::Instruction(inside(source, range.clone(), "<?", "?>")),
            Ok(Event::Decl(_)) => Token::Instruction(range.end..range.end),
            Ok(Event::DocType(_)) => Token::Doctype(inside(source, range.clone(), "<!", ">")),
            Ok(Event::Eof) if passed < source.len() => {
                return on_token(Token::Text(passed..source.len()));
            }
            Ok(Event::Eof) => return ControlFlow::Continue(()),
            Err(_) => return on_token(Token::Malformed(passed..source.len())),
        };
        if passed < start {
            on_token(Token::Text(passed..start))?;
        }
        passed = range.end;
        on_token(token)?;
    }
}

/// The same for a range of HTML, as a browser cuts it.
pub fn html<'t, B>(
    source: &'t str,
    Range { start: origin, end }: Range<usize>,
    mut on_token: impl FnMut(Token<'t>) -> ControlFlow<B>,
) -> ControlFlow<B> {
    let mut tag_start = 0;
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| match event {
        CallbackEvent::OpenStartTag { .. } => {
            tag_start = span.start;
            None
        }
        CallbackEvent::CloseStartTag { .. } => Some(tag_start..span.end),
        CallbackEvent::EndTag { .. }
        | CallbackEvent::Comment { .. }
        | CallbackEvent::Doctype { .. }
        | CallbackEvent::ProcessingInstruction { .. } => Some(span.start..span.end),
        _ => None,
    });
    let mut tokenizer = Tokenizer::new_with_emitter(&source[origin..end], emitter);
    let mut passed = origin;
    while let Some(Ok(span)) = tokenizer.next() {
        let range = (origin + span.start).max(passed)..(origin + span.end).min(end);
        let token = match source.get(range.clone()).unwrap_or_default().as_bytes() {
            [b'<', b'/', first, ..] if first.is_ascii_alphabetic() => {
                Token::End(Tag::new(source, range.clone(), true))
            }
            [b'<', first, ..] if first.is_ascii_alphabetic() => {
                Token::Start(Tag::new(source, range.clone(), true))
            }
            [b'<', b'!', b'-', b'-', ..] => {
                Token::Comment(inside(source, range.clone(), "<!--", "-->"))
            }
            [b'<', b'!', b'D' | b'd', ..] => {
                Token::Doctype(inside(source, range.clone(), "<!", ">"))
            }
            [b'<', b'!', b'[', b'C', ..] => {
                Token::CData(inside(source, range.clone(), "<![CDATA[", "]]>"))
            }
            [b'<', b'?' | b'!' | b'/', ..] => {
                Token::Instruction(inside(source, range.clone(), "<?", "?>"))
            }
            _ => continue,
        };
        if let Token::Start(tag @ Tag { is_empty: false, .. }) = &token {
            let is = |name: &str| tag.name.eq_ignore_ascii_case(name);
            if is("script") {
                tokenizer.set_state(State::ScriptData);
            } else if ["style", "xmp", "title", "textarea"].into_iter().any(is) {
                tokenizer.set_state(State::RawText);
            }
        }
        if passed < range.start {
            on_token(Token::Text(passed..range.start))?;
        }
        passed = range.end;
        on_token(token)?;
    }
    if passed < end { on_token(Token::Text(passed..end)) } else { ControlFlow::Continue(()) }
}
