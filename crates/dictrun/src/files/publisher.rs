//! Gives finished drafts their places, and sees to all that must go with that.

use std::collections::{BTreeSet, HashSet};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use dictio::access::Access;

use super::in_place::check_replaceable;
use super::manifest::{Entry, Manifest};
use super::origin::place;
use super::ways::Ways;
use super::{Draft, Mirrored, Origin, Target};
use crate::digest::digest;
use crate::output::{Note, Outcome};
use crate::paths::{MANIFEST, resolved};
use crate::{Error, ErrorKind, Files, lock, sidecars};

/// Folders wait to be synced until the run ends, or until there are this many.
const MOST_UNSYNCED: usize = 1000;

pub struct Publisher<'a> {
    files: &'a Files,
    /// For what is kept and what is rejected. There are none in place.
    manifests: [Option<Manifest>; 2],
    /// The places of the inputs that the user named.
    named: HashSet<u128>,
    new_files: Access,
    ways: Arc<Ways>,
    /// Those with a new entry, which a power cut could still undo.
    unsynced: Mutex<BTreeSet<PathBuf>>,
}

impl<'a> Publisher<'a> {
    /// `folders` are [`Files::folders`], resolved.
    pub fn new(files: &'a Files, folders: &[Option<PathBuf>; 2], inputs: &[PathBuf]) -> Self {
        let manifests = folders.clone().map(|folder| folder.map(Manifest::new));
        let named = inputs
            .iter()
            .filter_map(|input| Some(place(&resolved(input), input.file_name()?.as_ref())));
        Self {
            files,
            manifests,
            named: named.collect(),
            new_files: Access::of_new_files(),
            ways: Arc::default(),
            unsynced: Mutex::default(),
        }
    }

    /// `None` in place.
    pub fn mirrored(&self, origin: &Origin) -> Option<Mirrored> {
        (!self.files.is_in_place).then(|| Mirrored(origin.path.clone(), Arc::clone(&self.ways)))
    }

    /// The hash of all that decides an output, and who may read it.
    fn version(&self, origin: &Origin, stream: usize, target: &Target) -> u128 {
        digest((origin.version(), stream, origin.access, self.ways.limit(&origin.path, target)))
    }

    /// How an earlier run ended for an input, if all its outputs are what this one would write.
    pub fn earlier_outcome(
        &self,
        origin: &Origin,
        targets: &[Option<Target>; 2],
    ) -> Option<Outcome> {
        let mut outcome = None;
        for (stream, target) in targets.iter().enumerate() {
            if let (Some(target), Some(manifest)) = (target, &self.manifests[stream]) {
                outcome = Some(
                    manifest.outcome_of(&target.relative, self.version(origin, stream, target))?,
                );
            }
        }
        outcome
    }

    /// Neither file takes its name until both are on the disk. `is_text` is about their format.
    pub fn publish(
        &self,
        origin: &Origin,
        mut drafts: [Option<Draft>; 2],
        is_text: bool,
        outcome: Outcome,
        note: &mut dyn FnMut(Note),
    ) -> Result<(), Error> {
        let access = origin.access.and(self.new_files);
        for draft in drafts.iter_mut().flatten() {
            let settled = if self.files.is_in_place {
                draft.settle_as(&origin.path)
            } else {
                draft.settle(access)
            };
            settled.map_err(|error| draft.target.failure(error))?;
        }
        for (stream, draft) in drafts.into_iter().enumerate().rev() {
            let Some(draft) = draft else { continue };
            let target = draft.target.clone();
            self.check_is_free(origin, stream, &target)?;
            let content = draft.content_hash();
            let depth = (!is_text).then(|| origin.relative.iter().count());
            self.replace(origin, draft, depth, note).map_err(|error| target.failure(error))?;
            if let Some(manifest) = &self.manifests[stream] {
                let place = digest(&target.relative);
                let entry = Entry {
                    place,
                    input: origin.place(),
                    origin: self.version(origin, stream, &target),
                    content,
                    outcome,
                };
                manifest.add(entry, access.and(self.ways.limit(&origin.path, &target)));
            }
            let path = target.path();
            let folders = path.ancestors().skip(1).take(target.relative.iter().count());
            self.sync_later(folders)?;
        }
        Ok(())
    }

    /// Run on one file at a time, a redaction would give `Ann.txt` and `Bob.txt` the same output.
    fn check_is_free(&self, origin: &Origin, stream: usize, target: &Target) -> Result<(), Error> {
        let may_collide = origin.is_named && origin.relative != target.relative && target.exists();
        let manifest = self.manifests[stream].as_ref().filter(|_| may_collide);
        if manifest
            .and_then(|manifest| manifest.input_of(&target.relative))
            .is_some_and(|other| !self.named.contains(&other))
        {
            let message = "this is the output of another input, whose redacted name is the same; name both in one run, or remove it";
            return Err(Error::saying(ErrorKind::SameFile, Some(&target.shown), message));
        }
        Ok(())
    }

    fn replace(
        &self,
        origin: &Origin,
        draft: Draft,
        depth: Option<usize>,
        note: &mut dyn FnMut(Note),
    ) -> io::Result<()> {
        if self.files.is_in_place {
            check_replaceable(origin)?;
        }
        // They go first, since after a kill the next run would find nothing to change, and leave them.
        let path = draft.target.path();
        if path.exists() {
            for sidecar in sidecars::about(&path, depth) {
                remove(&sidecar, note)?;
            }
        }
        draft.publish()
    }

    pub fn sync_later<'p>(&self, folders: impl Iterator<Item = &'p Path>) -> Result<(), Error> {
        let mut unsynced = lock(&self.unsynced);
        unsynced.extend(folders.map(Path::to_owned));
        if unsynced.len() < MOST_UNSYNCED { Ok(()) } else { sync_all(&mut unsynced) }
    }

    /// Ends a run that has gone through its inputs.
    pub fn finish(&self, note: &mut dyn FnMut(Note)) {
        for (manifest, shown) in
            self.manifests.iter().flatten().zip(self.files.folders.iter().flatten())
        {
            let closed = manifest.close(|output| {
                let removed = remove_superseded(output, manifest.path().parent(), note)
                    .map_err(|error| Error::new(ErrorKind::Output, Some(output), error))
                    .and_then(|folder| self.sync_later([folder].into_iter()));
                removed.map_err(|error| note(Note::Error(error))).is_ok()
            });
            if let Err(error) = closed {
                let message = format!("{error}; a run that resumes will write these files again");
                note(Note::Warning(Error::saying(
                    ErrorKind::NotWritten,
                    Some(&shown.join(MANIFEST)),
                    message,
                )));
            }
        }
        sync_all(&mut lock(&self.unsynced)).unwrap_or_else(|error| note(Note::Error(error)));
    }
}

fn remove(path: &Path, note: &mut dyn FnMut(Note)) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome.map(|()| note(Note::Removed(path.into()))),
    }
}

/// The folders that this empties go too, since their names may be what has been redacted since. Gives the first that stays.
fn remove_superseded<'p>(
    output: &'p Path,
    top: Option<&Path>,
    note: &mut dyn FnMut(Note),
) -> io::Result<&'p Path> {
    sidecars::about(output, None).iter().try_for_each(|sidecar| remove(sidecar, note))?;
    remove(output, note)?;
    let stays = |&folder: &&Path| Some(folder) == top || fs::remove_dir(folder).is_err();
    Ok(output.ancestors().skip(1).find(stays).unwrap_or(output))
}

fn sync_all(folders: &mut BTreeSet<PathBuf>) -> Result<(), Error> {
    std::mem::take(folders).iter().try_for_each(|folder| sync_folder(folder))
}

/// Makes its entries last. Some systems cannot open a folder, or cannot sync one.
pub fn sync_folder(folder: &Path) -> Result<(), Error> {
    use io::ErrorKind::{InvalidInput, Unsupported};
    match File::open(folder).map(|folder| folder.sync_all()) {
        Ok(Err(error)) if !matches!(error.kind(), InvalidInput | Unsupported) => {
            Err(Error::new(ErrorKind::Output, Some(folder), error))
        }
        _ => Ok(()),
    }
}
