//! The YAML or TOML at the top of a Markdown file. Its values are prose, and its keys are not.

use std::ops::Range;

use crate::document::{Change, Context, Extractor, changes_in, spliced};
use crate::position::past_boms;

/// Gives where the rest of the file starts, and the values that have no quotes.
pub fn extract(source: &str, out: &mut Extractor) -> (usize, Vec<Range<usize>>) {
    let raw = source.as_bytes();
    let bom = past_boms(source.as_bytes());
    let mut end = bom;
    let mut lines = source[bom..].split_inclusive('\n').map(|line| {
        end += line.len();
        end - line.len()..end - line.len() + line.trim_ascii_end().len()
    });
    let Some(fence) =
        lines.next().map(|first| &source[first]).filter(|it| matches!(*it, "---" | "+++"))
    else {
        return (bom, Vec::new());
    };
    let mut inner = Vec::new();
    let Some(last) = lines.find(|line| {
        inner.push(line.clone());
        [fence, "..."].contains(&&source[line.clone()])
    }) else {
        return (bom, Vec::new());
    };
    inner.pop();
    let key_len = |line: &str| {
        let len = if fence == "---" {
            line.find(": ").or(line.strip_suffix(':').map(str::len))
        } else {
            line.find('=')
        };
        len.filter(|&len| !line[..len].contains(['"', '[', '{', '#']))
    };
    // Two rules may just as well have prose between them.
    let first = inner.iter().map(|line| &source[line.clone()]).find(|line| !line.starts_with('#'));
    if first.and_then(key_len).is_none() {
        return (bom, Vec::new());
    }

    let mut bare = Vec::new();
    let indent = |line: &Range<usize>| line.len() - raw[line.clone()].trim_ascii_start().len();
    let mut lines = inner.into_iter().peekable();
    while let Some(line) = lines.next() {
        let mut at = line.end
            - source[line.clone()].trim_start_matches([' ', '\t']).trim_start_matches("- ").len();
        if let Some(len) = key_len(&source[at..line.end]) {
            out.aside(|aside| aside.verbatim(raw, at..at + len, Context::Identifier.code()));
            at = line.end - source[at + len + 1..line.end].trim_ascii_start().len();
        }
        let is_block = raw[at..line.end].starts_with(b"|") || raw[at..line.end].starts_with(b">");
        let mut value = at..line.end;
        let goes_on = |next: &Range<usize>| match is_block {
            true => next.is_empty() || indent(next) > indent(&line),
            false => {
                at < line.end
                    && indent(next) > indent(&line)
                    && key_len(&source[next.clone()]).is_none()
            }
        };
        while let Some(next) = lines.next_if(goes_on) {
            value.end = next.end;
        }
        match is_block {
            true => out.verbatim(raw, value, Context::Plain.prose()),
            false => scalars(raw, value, &mut bare, out),
        }
        out.end_value();
    }
    out.end_record();
    (last.end, bare)
}

/// One value, or those in brackets, and any comment after them.
fn scalars(
    raw: &[u8],
    Range { start: mut at, end }: Range<usize>,
    bare: &mut Vec<Range<usize>>,
    out: &mut Extractor,
) {
    let marks: &[u8] = if matches!(raw[at..end], [b'[' | b'{', ..]) { b"[]{}," } else { b"" };
    while at < end {
        let rest = &raw[at..end];
        let (value, next, style) = match rest[0] {
            first if first.is_ascii_whitespace() || marks.contains(&first) => {
                (at..at, at + 1, Context::Kept.code())
            }
            b'#' => (at..end, end, Context::Plain.code()),
            quote @ (b'"' | b'\'') => {
                let closes =
                    |&len: &usize| rest[len] == quote && (quote == b'\'' || rest[len - 1] != b'\\');
                let len = (1..rest.len()).find(closes).unwrap_or(rest.len());
                let context =
                    if quote == b'"' { Context::DoubleQuoted } else { Context::SingleQuoted };
                (at + 1..at + len, at + len + 1, context.prose())
            }
            _ => {
                let stops =
                    |&len: &usize| marks.contains(&rest[len]) || rest[len..].starts_with(b" #");
                let len = (1..rest.len()).find(stops).unwrap_or(rest.len());
                bare.push(at..at + rest[..len].trim_ascii_end().len());
                (at..at + len, at + len, Context::Plain.prose())
            }
        };
        out.verbatim(raw, value, style);
        out.end_value();
        at = next;
    }
}

/// Puts a `bare` value in quotes if its changes would make it something else, as `[name]` is a list.
pub fn mend(raw: &[u8], bare: &[Range<usize>], splices: &mut Vec<Change>) {
    splices.sort_by_key(|(range, _)| range.start);
    let mut quoted = Vec::new();
    for value in bare {
        let own = changes_in(splices, value.clone());
        let is_syntax = |byte: &u8| b"[]{},:#&*!|>'\"%@`".contains(byte);
        if own.iter().any(|(_, new)| new.iter().any(is_syntax)) {
            let new =
                String::from_utf8_lossy(&spliced(&raw[value.clone()], own)).replace('\'', "''");
            quoted.push((value.clone(), format!("'{new}'").into_bytes()));
        }
    }
    splices.retain(|(range, _)| {
        let next = quoted.partition_point(|(value, _)| value.end < range.end);
        quoted.get(next).is_none_or(|(value, _)| range.start < value.start)
    });
    splices.append(&mut quoted);
}
