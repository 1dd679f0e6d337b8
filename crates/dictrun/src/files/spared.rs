//! The files that a run depends on, and so never changes or copies.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::Files;
use crate::input::Input;
use crate::paths::resolved;

#[derive(Default)]
pub struct Spared(HashSet<PathBuf>);

impl Spared {
    pub fn new(files: &Files) -> Self {
        Self(files.spared.iter().map(|path| resolved(path)).collect())
    }

    pub fn has(&self, input: &Input) -> bool {
        let is_named_so =
            |spared: &PathBuf| input.depth == 0 || spared.file_name() == input.path.file_name();
        self.0.iter().any(is_named_so) && self.has_resolved(&resolved(&input.path))
    }

    pub fn has_resolved(&self, path: &Path) -> bool {
        self.0.contains(path)
    }
}
