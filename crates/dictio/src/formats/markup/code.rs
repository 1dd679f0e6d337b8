//! Scripts and style sheets, and the files that URLs hold.
//!
//! All of a script is searched. Its strings are told from the rest only to spell a replacement. A style sheet's properties,
//! keywords and fonts are its vocabulary, so `page-break` and `Times New Roman` are no text.

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::{GeneralPurpose, NO_PAD, STANDARD};
use memchr::memmem;

use crate::decode::{Holds, Signature};
use crate::document::{Context, Extractor, Style};
use crate::pictures::BLANK_URL;
use crate::unescape::entity;
use crate::{Error, ErrorKind};

/// A manual may show a URL cut short.
const FORGIVING: GeneralPurpose =
    GeneralPurpose::new(&base64::alphabet::STANDARD, NO_PAD.with_decode_allow_trailing_bits(true));

/// Adds a range to the open value, less any files in `data:` URLs.
pub fn with_data_urls(
    raw: &[u8],
    Range { mut start, end }: Range<usize>,
    style: Style,
    has_entities: bool,
    out: &mut Extractor,
) {
    let mut from = start;
    while end - from > "data:;base64,".len()
        && let Some(len) = memmem::find(&raw[from..end], b"data:")
    {
        from += len + "data:".len();
        let head = &raw[from..end.min(from + 128)];
        let head = &head[..head.iter().position(|&byte| byte == b',').map_or(0, |comma| comma + 1)];
        if !head.ends_with(b";base64,") {
            continue;
        }
        let (len, digits) = base64_at(&raw[from + head.len()..end]);
        let file = from..from + head.len() + len;
        with_escapes(raw, start..from, style, has_entities, out);
        out.escape(b" ", file.clone(), Context::Kept.code());
        start = file.end;
        from = file.end;
        if !head.starts_with(b"image") {
            embedded(&digits, head.starts_with(b"text"), file.start + head.len()..file.end, out);
        } else if raw[file.clone()] != *BLANK_URL.as_bytes() {
            out.extract.blanks.push((file, BLANK_URL.into()));
        }
    }
    with_escapes(raw, start..end, style, has_entities, out);
}

/// The length of the base64 that `text` starts with, and its digits. Some writers wrap its lines, or escape its signs.
fn base64_at(text: &[u8]) -> (usize, Vec<u8>) {
    let hex = |digits: &[u8]| u8::from_str_radix(str::from_utf8(digits.get(..2)?).ok()?, 16).ok();
    let (mut at, mut len, mut digits) = (0, 0, Vec::new());
    while let Some((step, byte)) = match &text[at..] {
        [] => None,
        rest @ [b'&', ..] => entity(rest).and_then(|(len, text)| Some((len, *text.first()?))),
        [b'%', rest @ ..] => hex(rest).map(|byte| (3, byte)),
        [b'\\', b'u', b'0', b'0', rest @ ..] => hex(rest).map(|byte| (6, byte)),
        [b'\\', b'n' | b'r' | b'\n' | b'\r', ..] => Some((2, b'\n')),
        [b'\\', b'/', ..] => Some((2, b'/')),
        [byte, ..] => Some((1, *byte)),
    } {
        at += step;
        match byte {
            b'\n' | b'\r' => continue,
            b'=' => {}
            b'+' | b'/' => digits.push(byte),
            _ if byte.is_ascii_alphanumeric() => digits.push(byte),
            _ => break,
        }
        len = at;
    }
    (len, digits)
}

/// Text in base64 is searched and encoded again. A font or a sound has none, and a document there cannot be read.
fn embedded(digits: &[u8], is_text: bool, range: Range<usize>, out: &mut Extractor) {
    let bytes = FORGIVING
        .decode(&digits[..digits.len() - usize::from(digits.len() % 4 == 1)])
        .unwrap_or_default();
    if let Some(hiding) = Signature::of(&bytes).filter(|known| known.holds == Holds::HiddenText) {
        out.extract.unread = Some(hiding.error().in_part("a data: URL"));
    } else if is_text
        && (bytes.contains(&0)
            || str::from_utf8(&bytes).is_err_and(|error| error.error_len().is_some()))
    {
        out.extract.unread = Some(
            Error::new(ErrorKind::BadDocument, "its text is not in UTF-8").in_part("a data: URL"),
        );
    } else if !bytes.contains(&0) {
        let text = out.aside(|aside| aside.escape(&bytes, range.clone(), Context::Kept.code()));
        out.extract.encoded.push((text, range, |text| STANDARD.encode(text).into()));
    }
}

/// The search decodes JSON's escapes by itself, but not a script's `\xe9` or a style sheet's `\e9 `.
fn with_escapes(
    raw: &[u8],
    Range { mut start, end }: Range<usize>,
    style: Style,
    has_entities: bool,
    out: &mut Extractor,
) {
    let add = if has_entities { Extractor::with_entities } else { Extractor::verbatim };
    let (opener, most): (&[u8], _) = match style.context {
        Context::Script | Context::ScriptInXml => (b"\\x", 2),
        Context::CssText | Context::CssName => (b"\\", 6),
        _ => return add(out, raw, start..end, style),
    };
    let first = start;
    for at in memmem::find_iter(&raw[start..end], opener).map(|at| first + at) {
        let digits = raw[at + opener.len()..end]
            .iter()
            .take(most)
            .map_while(|&byte| char::from(byte).to_digit(16));
        let (count, code) =
            digits.fold((0, 0), |(count, code), digit| (count + 1, code << 4 | digit));
        if let Some(c) = char::from_u32(code).filter(|&c| c >= ' ' && !raw[..at].ends_with(b"\\")) {
            add(out, raw, start..at, style);
            start = at + opener.len() + count;
            start += usize::from(most > 2 && raw[start..end].starts_with(b" "));
            out.escape(c.encode_utf8(&mut [0; 4]).as_bytes(), at..start, style);
        }
    }
    add(out, raw, start..end, style);
}

/// The length of the string or the comment that `code` starts with.
fn literal_len(code: &[u8], has_line_comments: bool) -> Option<usize> {
    match *code {
        [b'/', b'*', ..] => Some(memmem::find(&code[2..], b"*/").map_or(code.len(), |len| len + 4)),
        [b'/', b'/', ..] if has_line_comments => {
            Some(memchr::memchr(b'\n', code).unwrap_or(code.len()))
        }
        [quote @ (b'"' | b'\'' | b'`'), ..] => {
            let mut at = 1;
            while let Some(&byte) =
                code.get(at).filter(|&&byte| byte != quote && (byte != b'\n' || quote == b'`'))
            {
                at += 1 + usize::from(byte == b'\\');
            }
            Some((at + 1).min(code.len()))
        }
        _ => None,
    }
}

/// `context` is that of its strings.
pub fn script(
    raw: &[u8],
    Range { mut start, end }: Range<usize>,
    context: Context,
    out: &mut Extractor,
) {
    let has_entities = context == Context::ScriptInXml;
    let rest = Context::Identifier.code();
    out.aside(|aside| {
        let mut at = start;
        while at < end {
            let Some(len) = literal_len(&raw[at..end], true) else {
                at += 1;
                continue;
            };
            with_escapes(raw, start..at, rest, has_entities, aside);
            // A hit may run on from one string to the next, and the quotes between must stay.
            let is_closed = len > 1 && raw[at] != b'/' && raw[at + len - 1] == raw[at];
            let inner = at + 1..at + len - usize::from(is_closed);
            aside.verbatim(raw, at..inner.start, Context::Kept.code());
            with_data_urls(raw, inner.clone(), context.code(), has_entities, aside);
            at += len;
            aside.verbatim(raw, inner.end..at, Context::Kept.code());
            start = at;
        }
        with_escapes(raw, start..end, rest, has_entities, aside);
    });
}

/// Those of a `style` attribute.
pub fn declarations(raw: &[u8], range: Range<usize>, out: &mut Extractor) {
    css(raw, range, true, out);
}

pub fn style_sheet(raw: &[u8], range: Range<usize>, out: &mut Extractor) {
    css(raw, range, false, out);
}

/// Takes a selector or a declaration at a time, since only its end tells which it is.
fn css(
    raw: &[u8],
    Range { mut start, end }: Range<usize>,
    is_attribute: bool,
    out: &mut Extractor,
) {
    let mut texts = Vec::new();
    let mut names = Vec::new();
    let mut at = start;
    while at <= end {
        let rest = &raw[at..end];
        let run = |from: usize, is_in: fn(&u8) -> bool| {
            from + rest[from..].iter().take_while(|byte| is_in(byte)).count()
        };
        let len = match rest {
            [b'&', b'q', b'u', b'o', b't', b';', inner @ ..] if is_attribute => {
                let len = memmem::find(inner, b"&quot;").map_or(rest.len(), |len| len + 12);
                texts.push((at..at + len, Context::CssText));
                len
            }
            [b'u', b'r', b'l', b'(', first, ..] if !b"\"'& ".contains(first) => {
                let len = run(4, |&byte| byte != b')');
                texts.push((at + 4..at + len, Context::Url));
                len
            }
            [b'.' | b'#', first, ..] if !first.is_ascii_digit() => {
                let len = run(1, |byte| {
                    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"-_".contains(byte)
                });
                names.push((at + 1..at + len, Context::CssName));
                len
            }
            [] | [b';' | b'{' | b'}', ..] => {
                let property = raw[start..at]
                    .trim_ascii_start()
                    .split(|&byte| byte == b':')
                    .next()
                    .unwrap_or_default();
                let is_selector = rest.starts_with(b"{");
                if is_selector {
                    texts.append(&mut names);
                } else if property.starts_with(b"--") && texts.is_empty() {
                    texts.push((start..at, Context::CssName));
                } else if memmem::find(&property.to_ascii_lowercase(), b"font").is_some() {
                    texts.retain(|(text, _)| raw[text.start] == b'/');
                }
                for (text, context) in texts.drain(..) {
                    out.aside(|aside| {
                        with_data_urls(raw, text, context.code(), is_attribute, aside)
                    });
                    out.end_asides();
                }
                names.clear();
                start = at + 1;
                1
            }
            _ => literal_len(rest, false)
                .inspect(|len| texts.push((at..at + len, Context::CssText)))
                .unwrap_or(1),
        };
        at += len;
    }
}
