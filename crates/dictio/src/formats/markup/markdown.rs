//! What is text in Markdown, and which of it is prose.
//!
//! The parser gives the running text, code and HTML. Whatever it passes over and has a word, as a link's target does, is
//! an aside. So all of the file is searched.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd};

use super::code::with_data_urls;
use super::elements::Elements;
use super::front_matter;
use super::mending::{Pair, mend_labels, mend_lines, mend_pairs};
use crate::document::{Context, Extract, Extractor, Style};

struct Reader<'s> {
    source: &'s str,
    out: Extractor,
    html: Elements,
    /// All before this has been taken.
    passed: usize,
    /// The style of the text in each open block or span.
    styles: Vec<Style>,
    /// The inner ones first.
    pairs: Vec<Pair>,
    /// Those of links and footnotes, wherever they are used or defined.
    labels: Vec<Range<usize>>,
}

pub fn extract(source: &str) -> Extract {
    let mut out = Extractor::default();
    let (body, scalars) = front_matter::extract(source, &mut out);
    let mut reader = Reader {
        source,
        out,
        html: Elements::new(true),
        passed: body,
        styles: Vec::new(),
        pairs: Vec::new(),
        labels: Vec::new(),
    };
    let options = Options::ENABLE_TABLES
        | Options::ENABLE_FOOTNOTES
        | Options::ENABLE_STRIKETHROUGH
        | Options::ENABLE_TASKLISTS
        | Options::ENABLE_MATH
        | Options::ENABLE_HEADING_ATTRIBUTES;
    for (event, range) in Parser::new_ext(&source[body..], options).into_offset_iter() {
        reader.take(event, body + range.start..body + range.end);
    }
    reader.pass_to(source.len());
    let Reader { out, pairs, labels, .. } = reader;
    let mut extract = out.finish();
    extract.mend = Some(Box::new(move |raw, splices| {
        mend_labels(raw, &labels, splices);
        mend_pairs(raw, &pairs, splices);
        mend_lines(raw, splices);
        front_matter::mend(raw, &scalars, splices);
    }));
    extract
}

fn is_module_line(paragraph: &str) -> bool {
    let line = paragraph.lines().next().unwrap_or_default();
    (line.starts_with("import ") && line.contains(['"', '\'']))
        || (line.starts_with("export ") && line.contains(['=', '{']))
}

impl Reader<'_> {
    fn style(&self) -> Style {
        let style = self.styles.last().copied().unwrap_or(Context::Markdown.prose());
        Style { is_prose: style.is_prose && self.html.is_in_prose(), ..style }
    }

    fn take(&mut self, event: Event<'_>, range: Range<usize>) {
        let raw = self.source.as_bytes();
        match event {
            Event::Start(tag) => self.start(&tag, range),
            Event::End(tag) => self.end(tag, range),
            _ if range.start < self.passed => {}
            Event::Text(text) => self.text(&text, range),
            Event::Code(_) => {
                self.pass_to(range.start);
                let ticks = raw[range.clone()].iter().take_while(|&&byte| byte == b'`').count();
                let inner = range.start + ticks..range.end - ticks;
                self.out.inline_tag();
                self.out.verbatim(raw, inner.clone(), Context::MarkdownCode.code());
                self.out.inline_tag();
                self.pairs.push([range.start..inner.start, inner.end..range.end]);
                self.passed = range.end;
            }
            Event::InlineMath(_) | Event::DisplayMath(_) => {
                self.pass_to(range.start);
                self.passed = range.end;
                self.out.verbatim(raw, range, Context::Plain.code());
            }
            Event::InlineHtml(_) => self.html(range),
            Event::SoftBreak | Event::HardBreak => {
                self.pass_to(range.start);
                let indent =
                    raw[range.end..].iter().take_while(|byte| b" \t>".contains(byte)).count();
                self.passed = range.end + indent;
                let style =
                    if event == Event::SoftBreak { self.style() } else { Context::Kept.prose() };
                self.out.escape(b"\n", range.start..self.passed, style);
            }
            Event::TaskListMarker(_) => self.passed = range.end,
            _ => {}
        }
    }

    fn text(&mut self, text: &str, mut range: Range<usize>) {
        let raw = self.source.as_bytes();
        let style = self.style();
        let is_verbatim = raw[range.clone()] == *text.as_bytes();
        let is_escaped =
            is_verbatim && raw[self.passed..range.start].ends_with(b"\\") && !range.is_empty();
        self.pass_to(range.start);
        self.passed = range.end;
        if is_escaped {
            self.out.escape(
                &raw[range.start..=range.start],
                range.start - 1..range.start + 1,
                style,
            );
            range.start += 1;
        }
        if is_verbatim {
            self.out.verbatim(raw, range, style)
        } else {
            self.out.escape(text.as_bytes(), range, style)
        }
    }

    fn html(&mut self, range: Range<usize>) {
        self.pass_to(range.start);
        self.html.extract_range(
            self.source,
            self.passed..range.end.max(self.passed),
            &mut self.out,
        );
        self.passed = self.passed.max(range.end);
    }

    fn start(&mut self, tag: &Tag<'_>, range: Range<usize>) {
        use LinkType::{Autolink, Collapsed, Email, Shortcut};
        self.pass_to(range.start);
        let inherited = self.styles.last().copied().unwrap_or(Context::Markdown.prose());
        self.styles.push(match tag {
            Tag::CodeBlock(_) => Context::Plain.code(),
            // MDX has those.
            Tag::Paragraph if is_module_line(&self.source[range.clone()]) => {
                Context::Identifier.code()
            }
            Tag::TableCell => Context::MarkdownCell.prose(),
            Tag::Link { link_type: Autolink | Email, .. } => Context::Url.code(),
            // Its text is also the label of its target.
            Tag::Link { link_type: Collapsed | Shortcut, .. }
            | Tag::Image { link_type: Collapsed | Shortcut, .. } => Context::MarkdownLabel.code(),
            _ => inherited,
        });
        self.at_edge_of(tag.to_end());
        if let Tag::Link { link_type, .. } | Tag::Image { link_type, .. } = tag {
            self.out.start_link();
            let written = &self.source[range.clone()];
            let label = written
                .find('[')
                .zip(written.find(']'))
                .filter(|_| matches!(link_type, Collapsed | Shortcut));
            self.labels.extend(
                label.map(|(opener, closer)| range.start + opener + 1..range.start + closer),
            );
        }
        if *tag == Tag::HtmlBlock {
            self.html(range);
        }
    }

    fn end(&mut self, tag: TagEnd, range: Range<usize>) {
        self.styles.pop();
        let tildes = || self.source[range.clone()].bytes().take_while(|&byte| byte == b'~').count();
        if let Some(len) = match tag {
            TagEnd::Emphasis => Some(1),
            TagEnd::Strong => Some(2),
            TagEnd::Strikethrough => Some(tildes().min(2)),
            _ => None,
        } {
            self.pairs.push([range.start..range.start + len, range.end - len..range.end]);
        }
        self.pass_to(range.end);
        self.at_edge_of(tag);
    }

    fn at_edge_of(&mut self, tag: TagEnd) {
        if tag == TagEnd::Link {
            self.out.end_link();
        }
        match tag {
            TagEnd::Emphasis
            | TagEnd::Strong
            | TagEnd::Strikethrough
            | TagEnd::Link
            | TagEnd::Image => self.out.inline_tag(),
            _ => _ = self.out.end_value(),
        }
        if matches!(tag, TagEnd::TableRow | TagEnd::TableHead) {
            self.out.end_record();
        }
    }

    /// Takes what the parser has passed over: marks, targets, titles, labels and the language of a block of code.
    fn pass_to(&mut self, end: usize) {
        let raw = self.source.as_bytes();
        let mut at = self.passed;
        self.passed = at.max(end);
        let gap = raw.get(at..end).unwrap_or_default();
        // The number of an item is a mark too.
        if !gap.iter().any(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii() || *byte == b']') {
            return;
        }
        while at < end {
            let len_until = |from: usize, stops: &[u8]| {
                raw[from.min(end)..end].iter().take_while(|byte| !stops.contains(byte)).count()
            };
            let (start, len, style) = match raw[at..end] {
                [b']', b'(' | b':', ..] => {
                    let start = at
                        + 2
                        + raw[at + 2..end]
                            .iter()
                            .take_while(|byte| byte.is_ascii_whitespace())
                            .count();
                    let stops: &[u8] =
                        if raw[start..end].starts_with(b"<") { b">" } else { b" \t\r\n" };
                    (start, len_until(start, stops), Context::Url.code())
                }
                [quote @ (b'"' | b'\''), ..] => {
                    let len = len_until(at + 1, &[quote]);
                    (at + 1, (len + 1).min(end - at - 1), Context::MarkdownLabel.prose())
                }
                [b'[', ..] => {
                    let len = len_until(at + 1, b"]");
                    self.labels.push(at + 1..at + 1 + len);
                    (at + 1, len, Context::MarkdownLabel.code())
                }
                [first, ..] if first.is_ascii_alphanumeric() || !first.is_ascii() => {
                    (at, len_until(at, b"]\n"), Context::MarkdownLabel.code())
                }
                _ => (at + 1, 0, Context::Kept.code()),
            };
            at = start + len;
            self.out.aside(|aside| with_data_urls(raw, start..at, style, true, aside));
            self.out.end_asides();
        }
    }
}
