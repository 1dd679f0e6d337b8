//! What a list's name says.

use std::path::{Path, PathBuf};

use dictio::packing::{unpacked_extension, unpacked_name};

/// A list's path less its extension, and less that of its compression.
///
/// ```
/// assert_eq!(dictc::list_stem("lists/drugs.v2.csv.gz"), std::path::Path::new("lists/drugs.v2"));
/// ```
pub fn list_stem(name: impl AsRef<Path>) -> PathBuf {
    unpacked_name(name.as_ref()).with_extension("")
}

/// Whether it has one of these, but for that of its compression.
pub fn has_extension(name: &Path, extensions: &[&str]) -> bool {
    extensions.contains(&&*unpacked_extension(name))
}
