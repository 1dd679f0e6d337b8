//! The fields of a header: where each lies, what it says, and how it is written again.

use std::ops::Range;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use mail_parser::parsers::MessageStream;

use super::transfer::{decode_base64, decode_quoted, decode_text};

pub struct Field<'m> {
    pub name: &'m str,
    /// With its line end.
    pub whole: Range<usize>,
    /// Without the white space at its ends.
    pub value: Range<usize>,
}

/// The name of the field that `line` starts.
pub fn name_of(line: &[u8]) -> Option<&str> {
    let len = line.iter().position(|&byte| byte == b':' || !byte.is_ascii_graphic())?;
    let has_colon = line[len..].iter().find(|byte| !b" \t".contains(byte)) == Some(&b':');
    str::from_utf8(&line[..len]).ok().filter(|_| len > 0 && has_colon)
}

/// The fields at the start of a range, and where the body starts after them.
pub fn split(raw: &[u8], Range { start: mut at, end }: Range<usize>) -> (Vec<Field<'_>>, usize) {
    let mut fields = Vec::<Field<'_>>::new();
    // A line that is no field starts the body, unless that would leave the body's type unread.
    let mut goes_on = None;
    while at < end {
        let next = memchr::memchr(b'\n', &raw[at..end]).map_or(end, |len| at + len + 1);
        let line = &raw[at..next];
        match (fields.last_mut(), name_of(line)) {
            _ if matches!(line, b"\n" | b"\r\n") => return (fields, next),
            (Some(last), _) if b" \t".contains(&line[0]) => last.whole.end = next,
            (_, Some(name)) => {
                let colon = at + memchr::memchr(b':', line).unwrap_or(0);
                fields.push(Field { name, whole: at..next, value: colon + 1..next });
            }
            _ if *goes_on.get_or_insert_with(|| has_content_field(&raw[at..end])) => {
                fields.push(Field { name: "", whole: at..next, value: at..next });
            }
            _ => break,
        }
        if let Some(Field { value, .. }) = fields.last_mut() {
            *value = trimmed(raw, value.start..next);
        }
        at = next;
    }
    (fields, at)
}

fn has_content_field(text: &[u8]) -> bool {
    let lines = text.split(|&byte| byte == b'\n').take_while(|line| !line.trim_ascii().is_empty());
    lines
        .filter_map(name_of)
        .any(|name| name.get(..8).is_some_and(|start| start.eq_ignore_ascii_case("content-")))
}

pub fn trimmed(raw: &[u8], range: Range<usize>) -> Range<usize> {
    let len = raw[range.clone()].trim_ascii_end().len();
    let end = range.start + len;
    end - raw[range.start..end].trim_ascii_start().len()..end
}

/// The charset, the bytes and the length of the encoded word that `text` starts with.
fn encoded_word(text: &[u8]) -> Option<(&str, Vec<u8>, usize)> {
    let mut parts = text.strip_prefix(b"=?")?.splitn(4, |&byte| byte == b'?');
    let [charset, encoding, data] = [parts.next()?, parts.next()?, parts.next()?];
    parts.next().filter(|rest| rest.starts_with(b"="))?;
    let mut bytes = Vec::new();
    match encoding {
        b"b" | b"B" => bytes = decode_base64(data)?,
        b"q" | b"Q" => decode_quoted(
            &Vec::from_iter(data.iter().map(|&it| if it == b'_' { b' ' } else { it })),
            &mut bytes,
        ),
        _ => return None,
    }
    Some((str::from_utf8(charset).ok()?.split('*').next()?, bytes, charset.len() + data.len() + 7))
}

/// Some of a field on one line, with its encoded words decoded, and whether all of it could be. Other bytes beyond ASCII
/// are in UTF-8, or else in `charset`.
pub fn decode(raw: &[u8], charset: &str) -> (String, bool) {
    let unfolded = Vec::from_iter(raw.iter().copied().filter(|byte| !b"\r\n".contains(byte)));
    // Neighbouring words are decoded together, since writers cut characters between them.
    let mut runs = Vec::<(&str, Vec<u8>)>::new();
    let mut passed = 0;
    let plain = |bytes: &[u8]| {
        (if str::from_utf8(bytes).is_ok() { "utf-8" } else { charset }, bytes.to_vec())
    };
    for at in memchr::memmem::find_iter(&unfolded, b"=?") {
        let Some((charset, bytes, len)) = encoded_word(&unfolded[at..]).filter(|_| at >= passed)
        else {
            continue;
        };
        let between = &unfolded[passed..at];
        if passed == 0 || !between.trim_ascii().is_empty() {
            runs.push(plain(between));
        }
        match runs.last_mut() {
            Some(last) if last.0.eq_ignore_ascii_case(charset) && !bytes.starts_with(b"\x1B") => {
                last.1.extend(bytes)
            }
            _ => runs.push((charset, bytes)),
        }
        passed = at + len;
    }
    runs.push(plain(&unfolded[passed..]));
    runs.iter().fold((String::new(), true), |(text, is_valid), (charset, bytes)| match decode_text(
        bytes, charset,
    ) {
        Ok((more, is_also_valid)) => (text + &more, is_valid && is_also_valid),
        Err(_) => (text + &String::from_utf8_lossy(bytes), false),
    })
}

fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b'\t' | b' '..=b'~')) && !text.contains("=?")
}

fn encoded_words(text: &str, line_end: &str) -> String {
    let mut words = vec![String::new()];
    for c in text.chars() {
        match words.last_mut().filter(|word| word.len() + c.len_utf8() <= 42) {
            Some(word) => word.push(c),
            None => words.push(c.into()),
        }
    }
    let words = words.iter().map(|word| format!("=?utf-8?b?{}?=", STANDARD.encode(word)));
    Vec::from_iter(words).join(&format!("{line_end} "))
}

fn escaped(text: &str, specials: &str) -> String {
    text.chars()
        .flat_map(|c| (c == '\\' || specials.contains(c)).then_some('\\').into_iter().chain([c]))
        .collect()
}

fn is_atom(c: char) -> bool {
    c.is_alphanumeric() || "!#$%&'*+-/=?^_`{|}~".contains(c)
}

/// What a stretch of a field is, which decides how it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Text,
    /// A person's or a group's name.
    Name,
    /// An address, or a message's id.
    Address,
    Comment,
}

impl Role {
    pub fn decode(self, raw: &[u8], charset: &str) -> (String, bool) {
        if self == Self::Text {
            return decode(raw, charset);
        }
        let mut bytes = raw.iter();
        let mut unquoted = Vec::new();
        while let Some(&byte) = bytes.next() {
            unquoted.extend(if byte == b'\\' {
                bytes.next().copied()
            } else {
                Some(byte).filter(|&it| it != b'"')
            });
        }
        decode(&unquoted, charset)
    }

    pub fn spell(self, text: &str, line_end: &str) -> String {
        match self {
            Self::Address => {
                let (local, domain) = text.split_at(text.rfind('@').unwrap_or(text.len()));
                let local = local.replace(char::is_control, " ");
                let is_bare =
                    local.split('.').all(|atom| !atom.is_empty() && atom.chars().all(is_atom));
                let local = if is_bare { local } else { format!("\"{}\"", escaped(&local, "\"")) };
                local + &domain.replace(|c| !is_atom(c) && !"@.".contains(c), "_")
            }
            _ if !is_plain(text) => encoded_words(text, line_end),
            Self::Name
                if text.chars().all(|c| is_atom(c) || c == ' ') && !text.trim().is_empty() =>
            {
                text.into()
            }
            Self::Name => format!("\"{}\"", escaped(text, "\"")),
            Self::Comment => escaped(text, "()"),
            Self::Text => {
                let mut column = 16;
                let words = text.split(' ').enumerate().flat_map(|(place, word)| {
                    let folds = place > 0 && !word.is_empty() && column + word.len() > 76;
                    column = word.len() + 1 + if folds { 0 } else { column };
                    [if folds { line_end } else { "" }, if place > 0 { " " } else { "" }, word]
                });
                words.collect()
            }
        }
    }
}

/// Cuts a list of addresses into its stretches. What is between them is syntax.
pub fn addresses(
    raw: &[u8],
    Range { start: mut at, end }: Range<usize>,
) -> Vec<(Range<usize>, Role)> {
    let mut stretches = Vec::new();
    let mut start = at;
    let past = |from: usize, closer: u8| {
        let mut at = from + 1;
        while at < end && raw[at] != closer {
            at += 1 + usize::from(raw[at] == b'\\');
        }
        at.min(end)
    };
    while at <= end {
        match raw[at..end] {
            [b'"', ..] => at = (past(at, b'"') + 1).min(end),
            [b'=', b'?', ..] => at += encoded_word(&raw[at..end]).map_or(1, |(.., len)| len),
            [] | [b'<' | b'(' | b',' | b';' | b':', ..] => {
                let words = trimmed(raw, start..at);
                // An address without brackets is the last word.
                let last = raw[words.clone()]
                    .iter()
                    .rposition(u8::is_ascii_whitespace)
                    .map_or(words.start, |gap| words.start + gap + 1);
                // So is a word by itself, such as the token that a redaction left of one.
                let is_alone = last == words.start
                    && !raw[words.clone()].starts_with(b"=?")
                    && matches!(raw[at..end], [] | [b',' | b';', ..]);
                let is_address = !words.is_empty()
                    && (is_alone || raw[last..words.end].contains(&b'@'))
                    && !raw[at..end].starts_with(b"<");
                let last = if is_address && raw[words.start] == b'"' { words.start } else { last };
                let name_end = if is_address { last } else { words.end };
                stretches.extend([
                    (trimmed(raw, words.start..name_end), Role::Name),
                    (name_end..words.end, Role::Address),
                ]);
                if let [opener @ (b'<' | b'('), ..] = raw[at..end] {
                    let (closer, role) =
                        if opener == b'<' { (b'>', Role::Address) } else { (b')', Role::Comment) };
                    stretches.push((at + 1..past(at, closer), role));
                    at = past(at, closer);
                }
                at += 1;
                start = at;
            }
            _ => at += 1,
        }
    }
    stretches.retain(|(range, _)| !range.is_empty());
    stretches
}

/// A type or a disposition, with its parameters.
#[derive(Default)]
pub struct Parameters {
    /// In lower case, as `text/plain`.
    pub value: String,
    pub pairs: Vec<(String, String)>,
    pub is_changed: bool,
}

impl Parameters {
    pub fn parse(text: &str) -> Self {
        let line = format!("{text}\n");
        let parsed = MessageStream::new(line.as_bytes()).parse_content_type();
        let Some(parsed) = parsed.as_content_type() else { return Self::default() };
        let pairs = parsed.attributes().into_iter().flatten();
        Self {
            value: Vec::from_iter([parsed.ctype()].into_iter().chain(parsed.subtype()))
                .join("/")
                .to_ascii_lowercase(),
            pairs: pairs
                .map(|pair| (pair.name.to_ascii_lowercase(), pair.value.to_string()))
                .collect(),
            is_changed: false,
        }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.pairs.iter().find(|(own, _)| own == name).map(|(_, value)| &**value)
    }

    pub fn set(&mut self, name: &str, value: Option<&str>) {
        self.is_changed = true;
        self.pairs.retain(|(own, _)| own != name);
        self.pairs.extend(value.map(|value| (name.into(), value.into())));
    }

    pub fn spell(&self, line_end: &str) -> String {
        self.pairs.iter().fold(self.value.clone(), |field, (name, value)| {
            if is_plain(value) || name == "boundary" {
                return format!("{field};{line_end} {name}=\"{}\"", escaped(value, "\""));
            }
            let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-._".contains(&byte);
            let bytes = value
                .bytes()
                .map(|it| if is_kept(it) { char::from(it).into() } else { format!("%{it:02X}") });
            format!("{field};{line_end} {name}*=utf-8''{}", String::from_iter(bytes))
        })
    }
}
