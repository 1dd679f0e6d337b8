//! The strings and numbers under some fields of a record.
//!
//! A key matches in any case, unless its object has one that matches exactly. A path goes
//! through any arrays, and takes all that lies below its end. For `a.b`,
//! [`FieldSearch`] finds the two marked spans, and [`scalars`] gives `"x"`, `7` and `"y"` from them:
//!
//! ```text
//! {"a": [{"b": "x"}, {"b": [7, null, {"key": "y"}]}], "b": "z"}
//!              ^^^         ^^^^^^^^^^^^^^^^^^^^^^^
//! ```

use std::collections::BTreeSet;
use std::ops::Range;

use super::scan::{Fault, Scanner};
use super::strings::decode;
use crate::column::compared_name;

/// How deep a path is followed. Below its end, and off it, there is no limit.
const DEEPEST: usize = 128;

/// The path of a whole record.
pub const EVERY_FIELD: &str = ".";

/// Looks for some paths, of which none lies below another.
pub struct FieldSearch<'p, F> {
    paths: &'p [String],
    /// Gets the number of a path, and must step over a value there.
    on_value: F,
    /// A key to look out for at the top, and whether it was there.
    watched: Option<&'p str>,
    has_watched: bool,
}

impl<'p, 't, F: FnMut(usize, &mut Scanner<'t>) -> Result<(), Fault>> FieldSearch<'p, F> {
    #[inline]
    pub fn new(paths: &'p [String], watched: Option<&'p str>, on_value: F) -> Self {
        Self { paths, on_value, watched, has_watched: false }
    }

    /// Checks that the text from `start` on is one value, and says whether it has the watched key.
    #[inline]
    pub fn run(mut self, text: &'t [u8], start: usize) -> Result<bool, Fault> {
        let mut scanner = Scanner::new(text);
        scanner.at = start;
        if matches!(self.paths, [only] if only == EVERY_FIELD) {
            if self.watched.is_some() {
                self.paths = &[];
                self.follow(&mut scanner, &[], 0)?;
                scanner.at = start;
            }
            (self.on_value)(0, &mut scanner)?;
        } else {
            self.follow(&mut scanner, &[], 0)?;
        }
        match scanner.peek() {
            Ok(_) => scanner.fault("text follows the value"),
            Err(_) => Ok(self.has_watched),
        }
    }

    /// `above` is the keys that led here, each with its dot.
    fn follow(
        &mut self,
        scanner: &mut Scanner<'t>,
        above: &[u8],
        depth: usize,
    ) -> Result<(), Fault> {
        if !matches!(scanner.peek()?, b'{' | b'[') {
            return scanner.skip_value();
        }
        if depth == DEEPEST {
            return scanner.fault("nested too deeply");
        }
        let object = scanner.at;
        // For each path, once it matters: whether this object has its key in the same case.
        let mut has_exact = Vec::new();
        for_each_member(scanner, |scanner, key| {
            let Some(key) = key else {
                return if self.paths.is_empty() {
                    scanner.skip_value()
                } else {
                    self.follow(scanner, above, depth + 1)
                };
            };
            self.has_watched |=
                depth == 0 && self.watched.is_some_and(|name| name.as_bytes() == key);
            let mut alike = None;
            for (number, path) in self.paths.iter().map(String::as_bytes).enumerate() {
                let below = if above.is_empty() { Some(path) } else { path.strip_prefix(above) };
                let Some(below) = below else { continue };
                if let Some(rest) = past_key(below, key) {
                    return self.enter(scanner, number, rest.len(), depth);
                }
                if let Some(rest) = past_key_in_any_case(below, key) {
                    has_exact.resize(self.paths.len(), None);
                    let is_beaten = *has_exact[number]
                        .get_or_insert_with(|| has_key(scanner.text, object, below));
                    alike = alike.or((!is_beaten).then_some((number, rest)));
                }
            }
            match alike {
                Some((number, rest)) => self.enter(scanner, number, rest, depth),
                None => scanner.skip_value(),
            }
        })
    }

    /// Takes the value of a key, which leaves `rest` bytes of a path.
    #[inline]
    fn enter(
        &mut self,
        scanner: &mut Scanner<'t>,
        number: usize,
        rest: usize,
        depth: usize,
    ) -> Result<(), Fault> {
        let path = self.paths[number].as_bytes();
        match rest {
            0 => (self.on_value)(number, scanner),
            _ => self.follow(scanner, &path[..path.len() - rest + 1], depth + 1),
        }
    }
}

/// What is left of a path that starts with `key`: nothing, or a dot and more. A key may itself hold dots.
#[inline(always)]
fn past_key<'p>(path: &'p [u8], key: &[u8]) -> Option<&'p [u8]> {
    path.strip_prefix(key).filter(|rest| matches!(rest, [] | [b'.', ..]))
}

/// The length of that, where the key is written in another case or normal form.
#[inline(always)]
fn past_key_in_any_case(path: &[u8], key: &[u8]) -> Option<usize> {
    // Most keys are told apart here.
    if let (Some(a), Some(b)) = (path.first(), key.first())
        && (a | b).is_ascii()
        && !a.eq_ignore_ascii_case(b)
    {
        return None;
    }
    let mut ends = memchr::memchr_iter(b'.', path).chain([path.len()]);
    let compared = |name: &[u8]| compared_name(&String::from_utf8_lossy(name));
    let end = match path.is_ascii() && key.is_ascii() {
        true => ends.find(|&end| path[..end].eq_ignore_ascii_case(key)),
        false => ends.find(|&end| compared(&path[..end]) == compared(key)),
    };
    end.map(|end| path.len() - end)
}

/// Whether the object at `start` has a key that `path` starts with.
#[cold]
fn has_key(text: &[u8], start: usize, path: &[u8]) -> bool {
    let mut has_one = false;
    let _told_by_the_search = for_each_member(&mut Scanner { text, at: start }, |scanner, key| {
        has_one |= key.is_some_and(|key| past_key(path, key).is_some());
        scanner.skip_value()
    });
    has_one
}

/// Checks that `text` is one value.
pub fn check(text: &[u8]) -> Result<(), Fault> {
    FieldSearch::new(&[], None, |_, scanner| scanner.skip_value()).run(text, 0).map(drop)
}

/// `on_member` gets the decoded key, if this is an object, and must step over the value.
#[inline]
fn for_each_member<'a>(
    scanner: &mut Scanner<'a>,
    mut on_member: impl FnMut(&mut Scanner<'a>, Option<&[u8]>) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let text = scanner.text;
    let closer = scanner.open();
    let mut is_first = true;
    let mut buffer = Vec::new();
    while let Some(key) = scanner.next_member(closer, std::mem::take(&mut is_first))? {
        on_member(scanner, (closer == b'}').then(|| decode(&text[key], &mut buffer)))?;
    }
    Ok(())
}

/// The strings, with their quotes, and the numbers in one of [`FieldSearch`]'s spans. Keys are among
/// them only `with_keys`.
#[inline]
pub fn scalars(
    text: &[u8],
    span: Range<usize>,
    with_keys: bool,
) -> impl Iterator<Item = Range<usize>> {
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
                    if !with_keys && scanner.peek() == Ok(b':') {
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
