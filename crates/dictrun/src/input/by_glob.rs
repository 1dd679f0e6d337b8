//! A setting that may differ from file to file.

use std::path::Path;

use dictio::packing::unpacked_name;
use globset::{GlobBuilder, GlobSet};

use crate::{Error, ErrorKind};

/// The values in the order that they were given, each for the files of a glob or else for all.
pub type Choices<T> = Vec<(Option<String>, T)>;

pub struct ByGlob<T> {
    globs: GlobSet,
    values: Vec<T>,
    otherwise: Option<T>,
}

impl<T: Copy> ByGlob<T> {
    /// A glob matches the end of a path, or of a folder on it, in any case.
    pub fn new(choices: &Choices<T>) -> Result<Self, Error> {
        let malformed =
            |error: globset::Error| Error::saying(ErrorKind::Glob, None, error.to_string());
        let mut globs = GlobSet::builder();
        let mut values = Vec::new();
        let mut otherwise = None;
        for (glob, value) in choices {
            let Some(glob) = glob else {
                otherwise = Some(*value);
                continue;
            };
            // The error should show the glob as it was given.
            globset::Glob::new(glob).map_err(malformed)?;
            let glob = format!("**/{}", glob.trim_start_matches("./").trim_matches('/'));
            let glob =
                GlobBuilder::new(&glob).literal_separator(true).case_insensitive(true).build();
            globs.add(glob.map_err(malformed)?);
            values.push(*value);
        }
        Ok(Self { globs: globs.build().map_err(malformed)?, values, otherwise })
    }

    pub fn of(&self, path: &Path) -> Option<T> {
        self.by_glob(path).or(self.otherwise)
    }

    /// That of the last glob that matches, with or without the suffix of any compression.
    pub fn by_glob(&self, path: &Path) -> Option<T> {
        if self.values.is_empty() {
            return None;
        }
        let unpacked = unpacked_name(path);
        // A member's own path starts after the last `!`.
        let inside = path
            .to_str()
            .and_then(|path| path.rsplit_once('!'))
            .map(|(_, inside)| Path::new(inside));
        let matches = path
            .ancestors()
            .chain([&*unpacked])
            .chain(inside.into_iter().flat_map(Path::ancestors))
            .flat_map(|path| self.globs.matches(path));
        matches.max().map(|last| self.values[last])
    }
}
