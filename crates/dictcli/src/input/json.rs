//! The strings and numbers under one field of a JSON record.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt;

use serde::de::{Deserializer as _, MapAccess, SeqAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

const DEEPEST: usize = 128;

/// Says whether the record has the field. A blank line is a record without it.
pub fn values<'t>(
    body: &'t [u8],
    path: &str,
    values: &mut Vec<Cow<'t, [u8]>>,
) -> Result<bool, String> {
    let text = simdutf8::basic::from_utf8(body)
        .map_err(|_| "not JSON, as it is not UTF-8; name its encoding with --text-encoding")?;
    let text = text.trim_start_matches('\u{FEFF}').trim_ascii();
    if text.is_empty() {
        return Ok(false);
    }
    let found = if text.starts_with(['{', '[']) {
        find(text, Some(path), 0, values)
    } else {
        serde_json::from_str::<&RawValue>(text).map(|_| false)
    };
    found.map_err(|error| {
        let message = error.to_string();
        let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
        format!("not JSON ({cause}); --json-field needs one JSON value a line")
    })
}

/// Follows `path` into `json`, through any arrays, and takes every value below its end.
fn find<'t>(
    json: &'t str,
    path: Option<&str>,
    depth: usize,
    values: &mut Vec<Cow<'t, [u8]>>,
) -> serde_json::Result<bool> {
    let mut found = path.is_none();
    match json.as_bytes().first() {
        Some(b'{' | b'[') if depth == DEEPEST => {
            return Err(serde::de::Error::custom("nested too deeply"));
        }
        Some(b'{' | b'[') => for_each_child(json, |key, child| {
            let rest = match (path, key) {
                (None, _) | (_, None) => path,
                // A key may itself hold dots.
                (Some(path), Some(key)) => match path.as_bytes().strip_prefix(key) {
                    Some([]) => None,
                    Some([b'.', ..]) => path.get(key.len() + 1..),
                    _ => return Ok(()),
                },
            };
            found |= find(child, rest, depth + 1, values)?;
            Ok(())
        })?,
        Some(b'"') if found => values.push(string(json)?),
        // As written, so that a long id or `1.10` keeps its digits.
        Some(b'-' | b'0'..=b'9') if found => values.push(json.as_bytes().into()),
        _ => {}
    }
    Ok(found)
}

/// Adds the paths of a record's fields to `paths`, for an error message.
pub fn list_fields(json: &str, paths: &mut BTreeSet<String>) {
    const MOST_PATHS: usize = 40;
    fn visit(json: &str, prefix: &str, depth: usize, paths: &mut BTreeSet<String>) {
        let _ = for_each_child(json, |key, child| {
            let path = key.map(|key| format!("{prefix}{:.60}", String::from_utf8_lossy(key)));
            if paths.len() < MOST_PATHS {
                paths.extend(path.clone());
            }
            if depth < 3 && child.starts_with(['{', '[']) {
                visit(child, &path.map_or(prefix.into(), |path| path + "."), depth + 1, paths);
            }
            Ok(())
        });
    }
    visit(json, "", 0, paths);
}

/// As bytes, which lets a lone surrogate through: Python writes them, and the rest is still text.
fn string(json: &str) -> serde_json::Result<Cow<'_, [u8]>> {
    struct Bytes;

    impl<'t> Visitor<'t> for Bytes {
        type Value = Cow<'t, [u8]>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string")
        }

        fn visit_borrowed_bytes<E>(self, bytes: &'t [u8]) -> Result<Self::Value, E> {
            Ok(bytes.into())
        }

        fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Self::Value, E> {
            Ok(bytes.to_vec().into())
        }
    }

    Deserializer::from_str(json).deserialize_bytes(Bytes)
}

/// Gives each member of an object with its key, or each item of an array, unparsed but valid.
fn for_each_child<'t>(
    json: &'t str,
    on_child: impl FnMut(Option<&[u8]>, &'t str) -> serde_json::Result<()>,
) -> serde_json::Result<()> {
    struct Children<F>(F);

    impl<'t, F: FnMut(Option<&[u8]>, &'t str) -> serde_json::Result<()>> Visitor<'t> for Children<F> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object or an array")
        }

        fn visit_map<A: MapAccess<'t>>(mut self, mut map: A) -> Result<(), A::Error> {
            while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
                string(key.get())
                    .and_then(|key| self.0(Some(&key), value.get()))
                    .map_err(serde::de::Error::custom)?;
            }
            Ok(())
        }

        fn visit_seq<A: SeqAccess<'t>>(mut self, mut items: A) -> Result<(), A::Error> {
            while let Some(item) = items.next_element::<&RawValue>()? {
                self.0(None, item.get()).map_err(serde::de::Error::custom)?;
            }
            Ok(())
        }
    }

    let mut deserializer = Deserializer::from_str(json);
    deserializer.deserialize_any(Children(on_child))?;
    deserializer.end()
}
