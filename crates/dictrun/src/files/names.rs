//! The hits in the names of files and folders.
//!
//! Each name of an input's path below the folder that was named is a value by itself. The suffixes that say how
//! a file is read are no part of it, so `Ann Lee/ann_lee.csv.gz` becomes `X/X.csv.gz`.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use dictcore::Hit;
use dictio::Kind;
use dictio::packing::unpacked_name;
use dictio::unescape::Escapes;
use xxhash_rust::xxh3::xxh3_128;

use super::Spared;
use crate::Replacement;
use crate::find::Scanner;
use crate::input::{Input, Listed, Walk};
use crate::paths::is_standard_input;
use crate::replacing::ChangeList;

const FORBIDDEN: &[u8] = if cfg!(windows) { b"/\\<>:\"|?*" } else { b"/" };
const IGNORES_CASE: bool = cfg!(any(windows, target_os = "macos"));

/// One name, with its changes.
pub struct Name<'n> {
    old: &'n OsStr,
    stem: &'n [u8],
    changes: ChangeList,
}

impl<'n> Name<'n> {
    /// How much of a name is searched.
    pub fn stem_len(name: &OsStr) -> usize {
        let mut stem = unpacked_name(name.as_ref());
        if Kind::by_name(&stem).is_some() {
            stem.set_extension("");
        }
        stem.as_os_str().len()
    }

    pub fn new(replacement: &Replacement<'_>, old: &'n OsStr) -> Self {
        let stem = &old.as_encoded_bytes()[..Self::stem_len(old)];
        let mut changes = ChangeList::keeping_hits();
        replacement.find_changes(
            &mut Scanner::new(replacement.query(), Escapes::default()),
            stem,
            &mut changes,
        );
        Self { old, stem, changes }
    }

    /// Those that change it.
    pub fn hits(&self) -> Vec<Hit> {
        self.changes.changed_unions(self.stem, 0)
    }

    /// What it becomes, before and after the place for a number. `None` if it stays.
    pub fn changed(&self, is_file: bool) -> Option<[Vec<u8>; 2]> {
        let last_hit = *self.hits().last()?;
        let old = self.old.as_encoded_bytes();
        let dot = self
            .stem
            .iter()
            .rposition(|&byte| byte == b'.')
            .filter(|&dot| is_file && dot >= last_hit.end());
        let end = dot.filter(|_| self.stem == old).unwrap_or(self.stem.len());
        let mut new = Vec::new();
        self.changes.apply(old, 0..end, &mut 0, &mut new);
        new.iter_mut()
            .filter(|byte| FORBIDDEN.contains(byte) || byte.is_ascii_control())
            .for_each(|byte| *byte = b'_');
        if new.iter().all(|&byte| byte == b'.') {
            new = b"_".into();
        }
        Some([new, old[end..].into()])
    }
}

#[cfg(unix)]
fn as_name(bytes: Vec<u8>) -> OsString {
    std::os::unix::ffi::OsStringExt::from_vec(bytes)
}

#[cfg(not(unix))]
fn as_name(bytes: Vec<u8>) -> OsString {
    String::from_utf8_lossy(&bytes).into_owned().into()
}

/// Gives each file, and before it the folders on its way that no earlier one had, by their steps up from it.
fn for_each_name(walk: &Walk<'_>, spared: &Spared, mut on_name: impl FnMut(&Input, usize)) {
    let mut last = PathBuf::new();
    for listed in walk.split().flatten() {
        let Listed::Input(input) = listed else { continue };
        if is_standard_input(&input.path)
            || spared.has(&input)
            || (input.size.is_none() && !input.path.exists())
        {
            continue;
        }
        let paths = input.path.ancestors().take(input.depth.max(1));
        let fresh = paths.take_while(|path| !last.starts_with(path)).count();
        (0..fresh.max(1)).rev().for_each(|steps| on_name(&input, steps));
        last = if input.depth > 0 { input.path } else { PathBuf::new() };
    }
}

/// The names that have a hit, for a run that renames nothing.
pub struct NamesWithHits(HashMap<PathBuf, Vec<PathBuf>>);

impl NamesWithHits {
    pub fn new(replacement: &Replacement<'_>, walk: &Walk<'_>, spared: &Spared) -> Self {
        let mut by_input = HashMap::<_, Vec<_>>::new();
        for_each_name(walk, spared, |input, steps| {
            let has_hit = |path: &&Path| {
                path.file_name().is_some_and(|name| !Name::new(replacement, name).hits().is_empty())
            };
            if let Some(path) = input.path.ancestors().nth(steps).filter(has_hit) {
                by_input.entry(input.path.clone()).or_default().push(path.into());
            }
        });
        Self(by_input)
    }

    /// The paths that end with one, and to which `input` is the first file that leads.
    pub fn first_met_at(&self, input: &Input) -> &[PathBuf] {
        self.0.get(&input.path).map_or(&[], Vec::as_slice)
    }
}

/// The new names under a folder of output. A name without a hit always stays, and one that would be taken gets a number.
pub struct Renames {
    /// By the old path that ends with each.
    changed: HashMap<PathBuf, OsString>,
    /// The fingerprints of the paths that end with a name that stays.
    unchanged: HashSet<u128>,
}

fn fingerprint(path: &Path) -> u128 {
    match IGNORES_CASE {
        true => xxh3_128(path.to_string_lossy().to_lowercase().as_bytes()),
        false => xxh3_128(path.as_os_str().as_encoded_bytes()),
    }
}

impl Renames {
    pub fn new(replacement: &Replacement<'_>, walk: &Walk<'_>, spared: &Spared) -> Self {
        let mut wanted = BTreeMap::new();
        let mut unchanged = HashSet::new();
        for_each_name(walk, spared, |input, steps| {
            let relative = input.relative_path();
            let Some(path) = relative.ancestors().nth(steps) else { return };
            match Name::new(replacement, path.file_name().unwrap_or_default()).changed(steps == 0) {
                Some(parts) => _ = wanted.insert(path.to_owned(), parts),
                None => _ = unchanged.insert(fingerprint(path)),
            }
        });
        let mut taken = HashSet::new();
        let mut last_numbers = HashMap::new();
        let mut changed = HashMap::new();
        for (path, [before, after]) in wanted {
            let numbered = |number: u64| {
                let number = if number > 1 { format!("-{number}") } else { String::new() };
                as_name([&before, number.as_bytes(), &after].concat())
            };
            let beside = |number| fingerprint(&path.with_file_name(numbered(number)));
            let number = last_numbers.entry(beside(1)).or_insert(1);
            while unchanged.contains(&beside(*number)) || !taken.insert(beside(*number)) {
                *number += 1;
            }
            changed.insert(path, numbered(*number));
        }
        Self { changed, unchanged }
    }

    /// `None` for a path that was not there when the names were given out.
    pub fn of(&self, relative: &Path) -> Option<PathBuf> {
        let mut old = PathBuf::new();
        let rename = |name| {
            old.push(name);
            let stays = || self.unchanged.contains(&fingerprint(&old)).then_some(name);
            self.changed.get(&old).map(OsString::as_os_str).or_else(stays)
        };
        relative.iter().map(rename).collect()
    }
}
