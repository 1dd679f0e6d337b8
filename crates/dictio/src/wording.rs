//! Numbers and paths as messages give them.

use std::borrow::Cow;
use std::path::Path;

/// A path as text. In one that is not UTF-8, an invalid byte becomes `\xff` and a backslash `\\`, so
/// that such names stay distinct.
pub fn shown(path: &Path) -> Cow<'_, str> {
    let escaped = |chunk: std::str::Utf8Chunk<'_>| {
        format!("{}{}", chunk.valid().replace('\\', r"\\"), chunk.invalid().escape_ascii())
    };
    let bytes = path.as_os_str().as_encoded_bytes();
    path.to_str().map_or_else(|| bytes.utf8_chunks().map(escaped).collect(), Cow::from)
}

/// A count with commas, for people to read.
pub fn grouped(count: u64) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// A count and its noun, which takes an `s` unless there is one.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// `text`, in quotes if a POSIX shell needs them.
pub fn shell_word(text: &str) -> Cow<'_, str> {
    if !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "%+,-./:=@_".contains(c)) {
        return text.into();
    }
    format!("'{}'", text.replace('\'', r"'\''")).into()
}
