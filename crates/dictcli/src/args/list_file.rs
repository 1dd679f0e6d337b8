//! Finds and opens lists: files, folders of them, or standard input.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use dictc::ListFolder;
use dictrun::is_standard_input;

use crate::closed;
use crate::output::{messages, shown};

const MOST_NAMED: usize = 5;

pub struct ListFile<'a> {
    /// What messages call it.
    pub name: &'a Path,
    pub reader: Box<dyn Read + Send>,
}

impl<'a> ListFile<'a> {
    pub fn open(path: &'a Path) -> Result<Self> {
        if is_standard_input(path) {
            closed::check_input()?;
            return Ok(Self { name: Path::new("(standard input)"), reader: Box::new(io::stdin()) });
        }
        let file = File::open(path).with_context(|| shown(path).into_owned())?;
        Ok(Self { name: path, reader: Box::new(file) })
    }
}

fn is_folder(path: &Path) -> bool {
    !is_standard_input(path) && path.is_dir()
}

/// `paths`, with each folder's lists in its place. A note says what was left out.
pub fn files_of(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !is_folder(path) {
            files.push(path.clone());
            continue;
        }
        let ListFolder { lists, skipped, .. } = ListFolder::read(path)?;
        if !skipped.is_empty() {
            let mut names = Vec::from_iter(
                skipped.iter().map(|file| shown(file.strip_prefix(path).unwrap_or(file))),
            );
            if names.len() > MOST_NAMED {
                names.splice(
                    MOST_NAMED..,
                    [format!("and {} more", skipped.len() - MOST_NAMED).into()],
                );
            }
            messages::note(format_args!(
                "{}: skipped {}; name any that is a list",
                shown(path),
                names.join(", ")
            ));
        }
        ensure!(!lists.is_empty(), "{}: the folder holds no list", shown(path));
        files.extend(lists);
    }
    Ok(files)
}

/// The same for a check, which leaves it to the reading to report anything.
pub fn known_files_of(paths: &[PathBuf]) -> Vec<PathBuf> {
    let files = |path: &PathBuf| match is_folder(path) {
        true => ListFolder::read(path).unwrap_or_default().lists,
        false => vec![path.clone()],
    };
    paths.iter().flat_map(files).collect()
}
