//! Where the records of a JSON file end. Nothing is checked here, so that a fault spoils only its record.

use crate::document::{Content, Cut, Record, Rest, Unread};
use crate::json::{self, Fault, Scanner};
use crate::position::{Position, line_end, past_boms};

/// An array on a longer line is not taken for the first of many lines.
const LONGEST_ARRAY_LINE: usize = 16 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Framing {
    /// Each line is a record.
    Lines,
    /// An object is a record however many lines it has, and an array has elements.
    Values,
    /// Inside such an array.
    Elements,
}

impl Framing {
    /// That of a document which starts so. `None` if that takes more to tell.
    pub fn of(Unread { text, is_last, .. }: Unread<'_>, is_named_lines: bool) -> Option<Self> {
        let Some(start) = past_comments(text) else { return is_last.then_some(Self::Lines) };
        let text = &text[start..];
        let is_array = text.starts_with(b"[");
        let end = line_end(text).map(|(end, _)| end);
        if is_array && end.unwrap_or(text.len()) > LONGEST_ARRAY_LINE {
            return Some(Self::Values);
        }
        let (first, rest) = text.split_at(end.or(is_last.then_some(text.len()))?);
        let outcome = json::check(first);
        // An array of objects is a whole file's records, whatever that is called.
        let is_row = is_named_lines
            && is_array
            && outcome.is_ok()
            && !matches!(first[1..].trim_ascii_start(), [b'{' | b']', ..]);
        if is_row || !is_array && (outcome.is_ok() || !first.starts_with(b"{")) {
            return Some(Self::Lines);
        }
        let opens = matches!(first.trim_ascii_end(), [.., b'{' | b'['])
            || first[1..].trim_ascii_start().starts_with(b"/");
        if opens || (is_array && outcome == Err(Fault::EndsEarly)) {
            return Some(Self::Values);
        }
        // Lines may be arrays too, and the first line may have been cut short. The second tells.
        let second = rest.trim_ascii_start();
        let end = line_end(second).map(|(end, _)| end).or(is_last.then_some(second.len()))?;
        let has_values = match json::check(&text[..text.len() - second.len() + end]) {
            _ if second.is_empty() => outcome.is_ok() || json::starts_like_json(first),
            Ok(()) | Err(Fault::EndsEarly) => true,
            Err(Fault::At(..)) => false,
        };
        Some(if has_values { Self::Values } else { Self::Lines })
    }

    /// What the unread text starts with, and the framing after that.
    pub fn cut(self, unread: Unread<'_>) -> Option<(Cut, Self)> {
        let Unread { text, is_whole, .. } = unread;
        let cut = match self {
            Self::Lines => Cut::after_lines(unread),
            Self::Values => {
                if let Some(len) = array_opener(text) {
                    return Some((Cut::frame(Content::Bracket, len), Self::Elements));
                }
                Cut::after_records(unread, value_end(text, is_whole), || {
                    let mut len = 0;
                    while array_opener(&text[len..]).is_none()
                        && let Some((_, next)) = value_end(&text[len..], is_whole)
                    {
                        len += next;
                    }
                    len
                })
            }
            Self::Elements => {
                if let [b']', ..] = text.trim_ascii_start() {
                    let after = text.len() - text.trim_ascii_start().len() + 1;
                    let (_, len) = past_blank_line(text, after, is_whole)?;
                    return Some((Cut::frame(Content::Bracket, len), Self::Values));
                }
                let first = element_len(text).map(|len| (len, len));
                Cut::after_records(unread, first, || {
                    let mut len = 0;
                    while let Some(more @ 1..) = element_len(&text[len..]) {
                        len += more;
                    }
                    len
                })
            }
        };
        cut.map(|cut| (cut, self))
    }

    #[inline(always)]
    pub fn take<'a>(self, rest: &mut Rest<'a>) -> Record<'a> {
        let record = match self {
            Self::Lines => rest.take(line_end(rest.onward())),
            Self::Values => rest.take_lines(value_end(rest.onward(), true)),
            Self::Elements => take_element(rest),
        };
        Record { is_blank: record.body.trim_ascii_start().is_empty(), ..record }
    }
}

/// Where the first thing starts that is no comment or white space.
fn past_comments(text: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at = text.len() - text[at..].trim_ascii_start().len();
        match text[at..] {
            [] | [b'/'] => return None,
            [b'/', b'/' | b'*', ..] => at = comment_end(text, at)?,
            _ => return Some(at),
        }
    }
}

fn comment_end(text: &[u8], at: usize) -> Option<usize> {
    let rest = &text[at + 2..];
    let len = match text[at + 1] {
        b'*' => memchr::memmem::find(rest, b"*/")? + 2,
        _ => memchr::memchr2(b'\n', b'\r', rest)?,
    };
    Some(at + 2 + len)
}

fn indent(text: &[u8]) -> usize {
    let boms = past_boms(text);
    boms + text[boms..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

fn array_opener(text: &[u8]) -> Option<usize> {
    (text.get(indent(text)) == Some(&b'[')).then(|| indent(text) + 1)
}

/// Where the line ends, before and after its line end, if nothing else is on it from `at`. Otherwise `at`.
fn past_blank_line(text: &[u8], at: usize, is_whole: bool) -> Option<(usize, usize)> {
    let end = at + indent(&text[at..]);
    match text[end..] {
        [] => is_whole.then_some((end, end)),
        [b'\r', b'\n', ..] => Some((end, end + 2)),
        [b'\n' | b'\r', ..] => Some((end, end + 1)),
        _ => Some((at, at)),
    }
}

fn value_end(text: &[u8], is_whole: bool) -> Option<(usize, usize)> {
    let start = indent(text);
    if text.get(start) != Some(&b'{') {
        return line_end(text);
    }
    past_blank_line(text, find_outside(text, start + 1, b"}")? + 1, is_whole)
}

/// With the comma before it. The white space after the last one goes with the closing bracket.
fn element_len(text: &[u8]) -> Option<usize> {
    let end = find_outside(text, usize::from(text.starts_with(b",")), b",]")?;
    Some(if text[end] == b']' { text[..end].trim_ascii_end().len() } else { end })
}

fn take_element<'a>(rest: &mut Rest<'a>) -> Record<'a> {
    let len = element_len(rest.text).filter(|&len| len > 0).unwrap_or(rest.text.len());
    let raw = &rest.text[usize::from(rest.text.starts_with(b","))..len];
    let start = raw.len() - raw.trim_ascii_start().len();
    let position = Position::line_start(rest.line).after(&raw[..start]);
    rest.line = position.after(&raw[start..]).line;
    rest.text = &rest.text[len..];
    Record { raw, start, ..Record::new(raw.trim_ascii(), position.line) }
}

/// The first of `wanted` from `at` on that is in no string, comment or pair of brackets.
fn find_outside(text: &[u8], mut at: usize, wanted: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    loop {
        match *text.get(at)? {
            b'"' => at = string_end(text, at)? - 1,
            b'/' if matches!(text.get(at + 1)?, b'/' | b'*') => at = comment_end(text, at)? - 1,
            b'{' | b'[' => depth += 1,
            byte @ (b',' | b'}' | b']') if depth == 0 && wanted.contains(&byte) => return Some(at),
            b'}' | b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
}

/// One that is not closed ends with its line.
fn string_end(text: &[u8], start: usize) -> Option<usize> {
    let mut scanner = Scanner { text, at: start };
    // It steps over one bad byte at a time, as if that were an opening quote.
    while scanner.string().is_err() {
        if matches!(text.get(scanner.at)?, b'\n' | b'\r') {
            break;
        }
    }
    Some(scanner.at)
}
