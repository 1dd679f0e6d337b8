//! The strings and numbers under one field of a record.
//!
//! A path goes through any arrays, and takes all that lies below its end. For `a.b`,
//! [`find_field`] gives the two marked spans, and [`scalars`] gives `"x"`, `7` and `"y"` from them:
//!
//! ```text
//! {"a": [{"b": "x"}, {"b": [7, null, {"key": "y"}]}], "b": "z"}
//!              ^^^         ^^^^^^^^^^^^^^^^^^^^^^^
//! ```

use std::collections::BTreeSet;
use std::ops::Range;

use super::scan::{Fault, Scanner};
use super::strings::decode;

/// How deep a path is followed. Below its end, and off it, there is no limit.
const DEEPEST: usize = 128;

/// Checks that the text from `start` on is one value, and adds the span of each value at `path`.
/// Records are short enough for 32 bits, which keeps the spans smaller than the record.
pub fn find_field(
    text: &[u8],
    start: usize,
    path: &str,
    spans: &mut Vec<Range<u32>>,
) -> Result<(), Fault> {
    let mut scanner = Scanner::new(text);
    scanner.at = start;
    follow(&mut scanner, path.as_bytes(), 0, spans)?;
    match scanner.peek() {
        Ok(_) => scanner.fault("text follows the value"),
        Err(_) => Ok(()),
    }
}

fn follow(
    scanner: &mut Scanner<'_>,
    path: &[u8],
    depth: usize,
    spans: &mut Vec<Range<u32>>,
) -> Result<(), Fault> {
    if !matches!(scanner.peek()?, b'{' | b'[') {
        return scanner.skip_value();
    }
    if depth == DEEPEST {
        return scanner.fault("nested too deeply");
    }
    for_each_member(scanner, |scanner, key| match key.map(|key| path.strip_prefix(key)) {
        None => follow(scanner, path, depth + 1, spans),
        // A key may itself hold dots.
        Some(Some([b'.', rest @ ..])) => follow(scanner, rest, depth + 1, spans),
        Some(Some([])) => {
            scanner.peek()?;
            let start = scanner.at as u32;
            scanner.skip_value().map(|()| spans.push(start..scanner.at as u32))
        }
        Some(_) => scanner.skip_value(),
    })
}

/// `on_member` gets the decoded key, if this is an object, and must step over the value.
#[inline]
fn for_each_member<'a>(
    scanner: &mut Scanner<'a>,
    mut on_member: impl FnMut(&mut Scanner<'a>, Option<&[u8]>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let (text, closer, mut is_first, mut buffer) = (scanner.text, scanner.open(), true, Vec::new());
    while let Some(key) = scanner.next_member(closer, std::mem::take(&mut is_first))? {
        on_member(scanner, (closer == b'}').then(|| decode(&text[key], &mut buffer)))?;
    }
    Ok(())
}

/// The strings, with their quotes, and the numbers in one of [`find_field`]'s spans. Keys are left out.
#[inline]
pub fn scalars(text: &[u8], span: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut scanner = Scanner::new(&text[..span.end]);
    scanner.at = span.start;
    std::iter::from_fn(move || {
        loop {
            let start = scanner.at;
            match scanner.text[start..] {
                [] => return None,
                // The usual span is one string, which need not be looked through again.
                [b'"', ..] if start == span.start => scanner.at = span.end,
                [b'"', ..] => {
                    let end = scanner.string().ok()?.end + 1;
                    if scanner.peek() == Ok(b':') {
                        continue;
                    }
                    return Some(start..end);
                }
                [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => scanner.number().ok()?,
                _ => {
                    scanner.at += 1;
                    continue;
                }
            }
            return Some(start..scanner.at);
        }
    })
}

/// Adds the paths of a record's fields to `paths`, for an error message.
pub fn list_fields(text: &[u8], paths: &mut BTreeSet<String>) {
    const MOST_PATHS: usize = 40;
    fn visit(
        scanner: &mut Scanner<'_>,
        prefix: &str,
        depth: usize,
        paths: &mut BTreeSet<String>,
    ) -> Result<(), Fault> {
        if depth > 3 || !matches!(scanner.peek()?, b'{' | b'[') {
            return scanner.skip_value();
        }
        for_each_member(scanner, |scanner, key| {
            let path = key.map(|key| format!("{prefix}{:.60}", String::from_utf8_lossy(key)));
            if paths.len() < MOST_PATHS {
                paths.extend(path.clone());
            }
            visit(scanner, &path.map_or(prefix.into(), |path| path + "."), depth + 1, paths)
        })
    }
    let _ = visit(&mut Scanner::new(text), "", 0, paths);
}
