//! HTML's tags. One that only styles text counts as nothing, and the name of any is no word.
//!
//! Angle brackets hold names too: `<ann@example.org>`, or `<Mark>` in a chat. So a tag needs one of
//! HTML's own names, all in one case, and then its end or an attribute with a value.

use super::escape::Read;

/// An inline tag that is longer stays, as a block's does.
pub const LONGEST_TAG: usize = 1024;
const LONGEST_NAME: usize = 10;

const INLINE: [&str; 33] = [
    "a", "abbr", "acronym", "b", "bdi", "bdo", "big", "cite", "code", "data", "del", "dfn", "em",
    "font", "i", "ins", "kbd", "mark", "nobr", "q", "s", "samp", "small", "span", "strike",
    "strong", "sub", "sup", "time", "tt", "u", "var", "wbr",
];

const OTHERS: [&str; 85] = [
    "address",
    "area",
    "article",
    "aside",
    "audio",
    "base",
    "blockquote",
    "body",
    "br",
    "button",
    "canvas",
    "caption",
    "center",
    "col",
    "colgroup",
    "datalist",
    "dd",
    "details",
    "dialog",
    "div",
    "dl",
    "dt",
    "embed",
    "fieldset",
    "figcaption",
    "figure",
    "footer",
    "form",
    "frame",
    "frameset",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "head",
    "header",
    "hgroup",
    "hr",
    "html",
    "iframe",
    "img",
    "input",
    "label",
    "legend",
    "li",
    "link",
    "main",
    "map",
    "menu",
    "meta",
    "meter",
    "nav",
    "noscript",
    "object",
    "ol",
    "optgroup",
    "option",
    "output",
    "p",
    "param",
    "picture",
    "pre",
    "progress",
    "rt",
    "ruby",
    "script",
    "section",
    "select",
    "source",
    "style",
    "summary",
    "svg",
    "table",
    "tbody",
    "td",
    "template",
    "textarea",
    "tfoot",
    "th",
    "thead",
    "title",
    "tr",
    "ul",
];

/// `raw` starts with `<`.
pub fn read(raw: &[u8], is_open: bool) -> Read {
    let is_open = is_open && raw.len() < LONGEST_TAG;
    let raw = &raw[..raw.len().min(LONGEST_TAG)];
    let unless_open = |read| if is_open { Read::Undecided } else { read };
    let past = |from: usize, is_in: fn(&u8) -> bool| {
        from + raw[from..].iter().take_while(|byte| is_in(byte)).count()
    };
    let start = 1 + usize::from(raw.get(1) == Some(&b'/'));
    let end = past(start, u8::is_ascii_alphanumeric);
    let name = &raw[start..end];
    if end == raw.len() {
        return unless_open(Read::Plain);
    }
    let Some(is_inline) = is_inline(name) else { return Read::Plain };

    let attribute = past(end, u8::is_ascii_whitespace);
    let after = past(attribute, |byte| byte.is_ascii_alphanumeric() || b"-:".contains(byte));
    match &raw[after..] {
        [] | [b'/'] => return unless_open(Read::Plain),
        [b'>', ..] | [b'/', b'>', ..] if after == attribute => {}
        [b'=', ..] if end < attribute && attribute < after => {}
        _ => return Read::Plain,
    }
    let is_break = name.eq_ignore_ascii_case(b"br");
    if !is_inline && !is_break {
        return Read::Name(start..end);
    }
    // A NUL parts the values of a record.
    match memchr::memchr3(b'>', b'<', 0, &raw[after..]).map(|len| after + len) {
        Some(last) if raw[last] == b'>' => Read::of(last + 1, if is_break { "\n" } else { "" }),
        Some(_) => Read::Name(start..end),
        None => unless_open(Read::Name(start..end)),
    }
}

/// Where the name is in a tag that [`read`] has taken.
pub fn name_in(tag: &[u8]) -> std::ops::Range<usize> {
    let start = 1 + usize::from(tag[1] == b'/');
    start..start + tag[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
}

pub fn starts_with_html_tag(raw: &[u8]) -> bool {
    !matches!(read(raw, false), Read::Plain)
}

/// `None` if HTML has no such element, or the name is in mixed case.
fn is_inline(name: &[u8]) -> Option<bool> {
    let is_mixed =
        name.iter().any(u8::is_ascii_lowercase) && name.iter().any(u8::is_ascii_uppercase);
    if is_mixed { None } else { is_inline_element(name) }
}

/// Whether an element of HTML only styles its text. `None` if there is no such element, in any case.
pub fn is_inline_element(name: impl AsRef<[u8]>) -> Option<bool> {
    let name = name.as_ref();
    let mut room = [0; LONGEST_NAME];
    let lower = room.get_mut(..name.len())?;
    lower.copy_from_slice(name);
    lower.make_ascii_lowercase();
    let is_in = |names: &[&str]| names.binary_search_by(|name| name.as_bytes().cmp(lower)).is_ok();
    if is_in(&INLINE) { Some(true) } else { is_in(&OTHERS).then_some(false) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_can_be_found() {
        assert!(INLINE.iter().all(|name| is_inline(name.as_bytes()) == Some(true)));
        assert!(OTHERS.iter().all(|name| is_inline(name.as_bytes()) == Some(false)));
    }
}
