//! How a replacement is spelled in each place that markup has for text, so that it stays text there.

use std::fmt::Write;

use crate::Encoding;
use crate::unescape::starts_with_html_tag;

/// How a fragment is written, and what it is to a reader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Style {
    /// How a replacement is spelled there.
    pub context: Context,
    /// Whether it is words for people, and not code or a link.
    pub is_prose: bool,
}

/// A kind of place in markup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Context {
    /// It only stands for something, such as a line break, and never changes.
    Kept,
    /// The same, but it goes with a hit that covers it.
    Dropped,
    /// Nothing has a meaning there.
    Plain,
    /// Between the tags of HTML or XML.
    Text,
    /// An attribute's value, in quotes.
    Attribute,
    /// The same without them.
    Unquoted,
    /// `<!-- … -->`.
    Comment,
    /// `<![CDATA[ … ]]>`.
    CData,
    /// Elsewhere between `<` and `>`, where nothing can be escaped.
    InTag,
    /// A string or a comment in a script.
    Script,
    /// The same where XML or an attribute holds the script.
    ScriptInXml,
    /// The rest of a script.
    Identifier,
    /// A string or a comment in a style sheet.
    CssText,
    /// A name there.
    CssName,
    /// A URL that has to stay valid.
    Url,
    /// A string in a sheet's formula.
    Formula,
    /// An argument of a field in Word.
    Field,
    /// A sheet's header or footer, where `&` starts a code.
    SheetHeader,
    /// Markdown's running text.
    Markdown,
    /// The same in a table.
    MarkdownCell,
    /// Between backticks.
    MarkdownCode,
    /// A link's label or title.
    MarkdownLabel,
    /// A line of a calendar or a contact.
    Card,
    /// Between the double quotes of front matter.
    DoubleQuoted,
    /// Between its single quotes.
    SingleQuoted,
}

impl Context {
    /// The style of words for people.
    pub const fn prose(self) -> Style {
        Style { context: self, is_prose: true }
    }

    /// The style of all else.
    pub const fn code(self) -> Style {
        Style { context: self, is_prose: false }
    }

    pub(super) fn takes_text(self) -> bool {
        !matches!(self, Self::Kept | Self::Dropped)
    }

    /// `new` as it must stand between `before` and `after`, in markup whose encoding may be `narrow`.
    pub fn spell(
        self,
        new: &[u8],
        [before, after]: [&[u8]; 2],
        narrow: Option<Encoding>,
    ) -> Vec<u8> {
        let new = String::from_utf8_lossy(new);
        let would_make = |mark: &str| {
            let reach = mark.len() - 1;
            let tail = &before[before.len().saturating_sub(reach)..];
            let joined = [tail, new.as_bytes(), &after[..after.len().min(reach)]].concat();
            memchr::memmem::find(&joined, mark.as_bytes()).is_some()
        };
        let is_all_of_value = || {
            before.trim_ascii_end().ends_with(b"=")
                && after.first().is_none_or(|next| next.is_ascii_whitespace() || *next == b'>')
        };
        match self {
            Self::Comment if would_make("--") => format!(" {} ", new.replace('-', "- ").trim_end()),
            Self::CData if would_make("]]>") => {
                format!("]]><![CDATA[{}]]><![CDATA[", new.replace("]]>", "]]]]><![CDATA[>"))
            }
            Self::Unquoted if new.is_empty() && is_all_of_value() => "\"\"".into(),
            _ => {
                let mut out = String::new();
                for (at, c) in new.char_indices() {
                    let in_markdown = || is_markdown_syntax(&new, at, [before, after]);
                    match self {
                        Self::Markdown | Self::MarkdownCell if in_markdown() => {
                            out.extend(['\\', c])
                        }
                        _ => {
                            self.push(c, [&new[..at], &new[at + c.len_utf8()..]], narrow, &mut out)
                        }
                    }
                }
                // Beside punctuation, an underscore inside a word would open emphasis.
                let precedes_underscore =
                    matches!(after, [b'_', next, ..] if next.is_ascii_alphanumeric());
                let is_markdown = matches!(self, Self::Markdown | Self::MarkdownCell);
                out.extend(
                    (is_markdown
                        && precedes_underscore
                        && new.ends_with(|c: char| c.is_ascii_punctuation()))
                    .then_some('\\'),
                );
                out
            }
        }
        .into_bytes()
    }

    /// `earlier` and `later` are the rest of the replacement.
    fn push(
        self,
        c: char,
        [earlier, later]: [&str; 2],
        narrow: Option<Encoding>,
        out: &mut String,
    ) {
        let code = u32::from(c);
        let is_lacking = narrow.is_some_and(|encoding| !encoding.has(c));
        let has_entities = matches!(
            self,
            Self::Text
                | Self::Attribute
                | Self::Unquoted
                | Self::Formula
                | Self::Field
                | Self::SheetHeader
        );
        // The search may have found the string to be JSON's, and escaped the replacement already.
        let is_escaped = earlier.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
        let is_escape = c == '\\' && later.starts_with(['"', '\\', 'n', 'r', 't', 'u']);
        _ = match (self, c) {
            (Self::Formula, '"') => out.write_str("&quot;&quot;"),
            (Self::Field, '"' | '\\') => out.write_char('\''),
            (Self::SheetHeader, '&') => out.write_str("&amp;&amp;"),
            (_, '&') if has_entities => out.write_str("&amp;"),
            (_, '<') if has_entities => out.write_str("&lt;"),
            (_, '>') if has_entities => out.write_str("&gt;"),
            (Self::Attribute | Self::Unquoted, '"') => out.write_str("&quot;"),
            (Self::Attribute | Self::Formula, '\'' | '\t' | '\n' | '\r')
            | (Self::Unquoted, '\'' | '\t' | '\n' | '\r' | ' ' | '=' | '`') => {
                write!(out, "&#{code};")
            }
            // XML has no way to write the other controls.
            (_, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F') if self != Self::Plain => {
                out.write_char(' ')
            }
            _ if has_entities && is_lacking => write!(out, "&#{code};"),
            (Self::InTag, '<' | '>' | '"' | '\'' | '&' | '%' | '?') => out.write_char('_'),
            (Self::ScriptInXml, '"' | '\'' | '`' | '<' | '>' | '&' | '\\' | '\n' | '\r') => {
                write!(out, "\\u{code:04X}")
            }
            (Self::Card, ',' | ';' | '\\') => write!(out, "\\{c}"),
            (Self::Card, ':' | '"' | '\n' | '\r') => out.write_char(' '),
            (Self::Script | Self::DoubleQuoted, _) if is_escaped || is_escape => out.write_char(c),
            (Self::Script, '<') if later.starts_with(['/', '!']) => out.write_str("\\u003C"),
            (Self::Script | Self::DoubleQuoted, '"' | '\\') => write!(out, "\\{c}"),
            (Self::Script, '\'' | '`' | '\n' | '\r') | (Self::DoubleQuoted, '\n') => {
                write!(out, "\\u{code:04X}")
            }
            (Self::SingleQuoted, '\'') => out.write_str("''"),
            (Self::Identifier, _) if !c.is_alphanumeric() => out.write_char('_'),
            (Self::CssText | Self::CssName, '"' | '\'' | '\\' | '<' | '&' | '*' | '\n') => {
                write!(out, "\\{code:X} ")
            }
            (Self::CssName, ' '..='~') if !c.is_alphanumeric() && !"-_".contains(c) => {
                write!(out, "\\{c}")
            }
            (Self::Url, _) if !c.is_ascii_alphanumeric() && !"-._~@/:".contains(c) => {
                c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(out, "%{byte:02X}"))
            }
            (Self::MarkdownCell, '|') => out.write_str("\\|"),
            (Self::MarkdownCode, '`') | (Self::MarkdownLabel, '"') => out.write_char('\''),
            (Self::MarkdownLabel, '[' | '<') => out.write_char('('),
            (Self::MarkdownLabel, ']' | '>') => out.write_char(')'),
            _ => out.write_char(c),
        };
    }
}

/// Whether the character of `new` at `at` would turn into markup by accident. A replacement may be meant as Markdown, as
/// `**{text}**` is, so only these are escaped: a mask, a tag that HTML lacks, and brackets that would make a link.
fn is_markdown_syntax(new: &str, at: usize, [before, after]: [&[u8]; 2]) -> bool {
    let starts_line = || {
        let line = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
        !before[line..].iter().any(u8::is_ascii_alphabetic)
    };
    match new.as_bytes()[at..] {
        [b'*', ..] => new.len() > 2 && new.chars().all(|c| c == '*' || c.is_whitespace()),
        [b'<', next, ..] if next.is_ascii_alphabetic() => {
            !starts_with_html_tag(&new.as_bytes()[at..])
        }
        [b'[', .., b']'] if at == 0 => match after.first() {
            Some(b':') => starts_line(),
            next => matches!(next, Some(b'(' | b'[')),
        },
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::Context::*;

    #[test]
    fn no_replacement_ends_its_place() {
        for (context, before, new, after, spelled) in [
            (Comment, "<!--", "a--b", " -->", " a- - b "),
            (Comment, "<!-- -", "", "- -->", "  "),
            (CData, "", "[name]", "]]>", "[name]"),
            (CData, "", "[name]", "]>", "]]><![CDATA[[name]]]><![CDATA["),
            (Unquoted, "<a b=", "", ">", "\"\""),
            (Unquoted, "<a b=", "a b", ">", "a&#32;b"),
            (Script, "'", "</script>'\\", "'", r"\u003C/script>\u0027\\"),
            (Script, "\"", r#"\"X\""#, "\"", r#"\"X\""#),
            (CssName, ".", "[a b]", "{", r"\[a\ b\]"),
            (Url, "mailto:", "[é]", "", "%5B%C3%A9%5D"),
            (Markdown, "\n", "[name]", ": hello", r"\[name]"),
            (Markdown, "by ", "[name]", ": hello", "[name]"),
            (Markdown, "", "***", "", r"\*\*\*"),
            (Markdown, "", "**<PERSON><mark>**", "", r"**\<PERSON><mark>**"),
        ] {
            let new = context.spell(new.as_bytes(), [before.as_bytes(), after.as_bytes()], None);
            assert_eq!(String::from_utf8(new).unwrap(), spelled);
        }
    }
}
