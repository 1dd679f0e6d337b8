//! Gives each input its outputs, after a look at all of them has found none that would do harm.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use dictio::access::Access;
use dictio::wording::shown;

use super::names::Renames;
use super::publisher::Publisher;
use super::{Files, Spared, Target};
use crate::input::{Input, Listed, Walk};
use crate::output::{Fate, Note};
use crate::paths::{is_reserved, is_standard_input, is_standard_output, resolved};
use crate::{Error, ErrorKind, Replacement, Run};

pub struct Plan<'a> {
    pub files: &'a Files,
    /// [`Files::folders`], resolved.
    folders: [Option<PathBuf>; 2],
    spared: Spared,
    renames: Option<Renames>,
    pub publisher: Publisher<'a>,
}

fn refusal(kind: ErrorKind, path: &Path, message: impl Into<String>) -> Result<(), Error> {
    Err(Error::saying(kind, Some(path), message))
}

impl<'a> Plan<'a> {
    /// `shared` is a file that takes the rejected records of all inputs.
    pub fn new(
        run: &Run<'_>,
        walk: &Walk<'_>,
        files: &'a Files,
        renames: Option<&Replacement<'_>>,
        shared: Option<&Path>,
    ) -> Result<Self, Error> {
        let folders = files.folders.each_ref().map(|folder| folder.as_deref().map(resolved));
        let publisher = Publisher::new(files, &folders, &run.paths);
        let mut plan =
            Self { files, folders, spared: Spared::new(files), renames: None, publisher };
        if let Some(nameless) = run.paths.iter().find(|path| plan.is_nameless(path)) {
            refusal(
                ErrorKind::Nameless,
                nameless,
                "this is no file, so it can have no output file of its own",
            )?;
        }
        // A link that is named must survive too.
        let unfollowed =
            |path: &PathBuf| Some(resolved(&path.parent()?.join(".")).join(path.file_name()?));
        let inputs = run.paths.iter().flat_map(|path| [Some(resolved(path)), unfollowed(path)]);
        let inputs: HashSet<_> = inputs.flatten().collect();
        plan.check_folders(&inputs)?;
        let renames = renames.filter(|_| !files.is_in_place);
        plan.renames = renames.map(|replacement| Renames::new(replacement, walk, &plan.spared));
        let shared = shared.map(resolved);
        let bytes = plan.check_outputs(walk, &inputs, shared.as_deref())?;
        run.diagnostics.inspect(|diagnostics| diagnostics.planned(bytes));
        Ok(plan)
    }

    /// So that a folder that cannot be made is one error, and not one for each input. It mirrors all the folders among `inputs`.
    pub fn create_folders(&self, inputs: &[PathBuf]) -> Result<(), Error> {
        for (shown, folder) in self.named_folders() {
            let missing = folder.ancestors().take_while(|above| !above.exists()).count();
            let Some(parent) = folder.parent().filter(|_| missing > 0) else { continue };
            let sources = inputs.iter().filter(|input| input.is_dir()).map(|input| resolved(input));
            let limits =
                sources.map(|source| Access::of(&source).and(Access::into_folder(&source, folder)));
            let access = limits.fold(Access::of_new_files(), Access::and);
            let created = fs::create_dir_all(parent).and_then(|()| access.create_folder(folder));
            // Another run may have been faster.
            if let Some(error) = created.err().filter(|_| !folder.is_dir()) {
                return Err(Error::new(ErrorKind::Output, Some(shown), error));
            }
            self.publisher.sync_later(parent.ancestors().take(missing))?;
        }
        Ok(())
    }

    /// For what is kept, and for what is rejected.
    pub fn targets(&self, input: &Input) -> Result<[Option<Target>; 2], Error> {
        if self.files.is_in_place {
            return Ok([Some(Target::at(&input.path)), None]);
        }
        let mut relative = input.relative_path();
        if let Some(renames) =
            self.renames.as_ref().filter(|_| input.size.is_some() || input.path.exists())
        {
            let message = "no output is written, since this file came after the run had begun";
            relative = renames
                .of(&relative)
                .ok_or_else(|| Error::saying(ErrorKind::NotWritten, Some(&input.path), message))?;
        }
        Ok([0, 1].map(|stream| {
            let shown = self.files.folders[stream].as_ref()?;
            let folder = self.folders[stream].clone()?;
            Some(Target { shown: shown.join(&relative), folder, relative: relative.clone() })
        }))
    }

    /// An input has no new output. An old one stays, since a mere typo may be the cause.
    pub fn note_failure(&self, input: &Input, note: &mut dyn FnMut(Note)) {
        note(Note::File(Fate::Failed));
        let targets = self.targets(input).ok().filter(|_| !self.files.is_in_place);
        for target in targets.into_iter().flatten().flatten().filter(Target::exists) {
            let message = "this is left from before, and is no output of this run";
            note(Note::Warning(Error::saying(ErrorKind::NotWritten, Some(&target.shown), message)));
        }
    }

    fn is_nameless(&self, path: &Path) -> bool {
        let is_special =
            || path.metadata().is_ok_and(|metadata| !metadata.is_file() && !metadata.is_dir());
        is_standard_input(path) || (self.files.is_in_place && is_special())
    }

    fn named_folders(&self) -> impl Iterator<Item = (&PathBuf, &PathBuf)> {
        self.files.folders.iter().flatten().zip(self.folders.iter().flatten())
    }

    fn check_folders(&self, inputs: &HashSet<PathBuf>) -> Result<(), Error> {
        for (shown, folder) in self.named_folders() {
            if folder.is_file() {
                refusal(ErrorKind::Blocked, shown, "this is a file, and a folder is needed")?;
            }
            if folder.ancestors().any(|above| inputs.contains(above)) {
                refusal(
                    ErrorKind::SameFile,
                    shown,
                    "this output is an input, or inside one; write to a folder outside it",
                )?;
            }
        }
        match (&self.folders, &self.files.folders) {
            ([Some(kept), Some(rejected)], [Some(shown), _]) if kept == rejected => {
                refusal(ErrorKind::SameFile, shown, "kept and rejected records need a folder each")
            }
            _ => Ok(()),
        }
    }

    /// Gives the size of the inputs. Each walk is in order, so merging them brings any two inputs with
    /// one output together, and no list of them all is held.
    fn check_outputs(
        &self,
        walk: &Walk<'_>,
        inputs: &HashSet<PathBuf>,
        shared: Option<&Path>,
    ) -> Result<u64, Error> {
        let mut walks = Vec::from_iter(walk.split());
        let mut bytes = 0;
        let paths = walks.len();
        let mut next_of = |number: usize| -> Result<_, Error> {
            for listed in &mut walks[number] {
                let Listed::Input(input) = listed else { continue };
                bytes += input.size.unwrap_or(0);
                if (input.size.is_none() && !input.path.exists()) || self.spared.has(&input) {
                    continue;
                }
                let Ok(targets) = self.targets(&input) else { continue };
                for (stream, target) in
                    targets.iter().enumerate().filter(|_| !self.files.is_in_place)
                {
                    target
                        .iter()
                        .try_for_each(|target| self.check_target(target, stream, inputs, shared))?;
                }
                let first = targets.into_iter().flatten().next();
                // New names are out of order, and two are equal only where the old ones are.
                let output = |target: Target| {
                    if self.files.is_in_place { target.path() } else { input.relative_path() }
                };
                return Ok(first.map(output).map(|output| Reverse((output, number, input.path))));
            }
            Ok(None)
        };
        let firsts = (0..paths).filter_map(|number| next_of(number).transpose());
        let mut waiting = firsts.collect::<Result<BinaryHeap<_>, _>>()?;
        let mut last = None::<[PathBuf; 2]>;
        while let Some(Reverse((output, number, input))) = waiting.pop() {
            if let Some([_, other]) = last.filter(|[earlier, _]| output.starts_with(earlier)) {
                let advice = if self.files.is_in_place {
                    "name each file once"
                } else {
                    "name a folder that holds both, or take them one at a time"
                };
                refusal(
                    ErrorKind::SameFile,
                    &input,
                    format!("this would have the same output as {}; {advice}", shown(&other)),
                )?;
            }
            last = Some([output, input]);
            waiting.extend(next_of(number)?);
        }
        Ok(bytes)
    }

    fn check_target(
        &self,
        target: &Target,
        stream: usize,
        inputs: &HashSet<PathBuf>,
        shared: Option<&Path>,
    ) -> Result<(), Error> {
        let path = target.path();
        let refuse = |what| {
            refusal(
                ErrorKind::SameFile,
                &target.shown,
                format!("this output is {what}; write to another folder"),
            )
        };
        let in_inner_folder = |other: &PathBuf| {
            other.starts_with(&target.folder)
                && (path.starts_with(other) || other.starts_with(&path))
        };
        if path.ancestors().any(|above| inputs.contains(above)) {
            return refuse("an input, or inside one");
        }
        if self.spared.has_resolved(&path) || path.file_name().is_some_and(is_reserved) {
            return refuse("a file that the run depends on");
        }
        if self.folders[1 - stream].as_ref().is_some_and(in_inner_folder)
            || shared == Some(&path)
            || is_standard_output(&path)
        {
            return refuse("also another output");
        }
        target
            .check_way()
            .or_else(|cause| refusal(ErrorKind::Blocked, &target.shown, cause.to_string()))?;
        if path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
            return refusal(ErrorKind::Blocked, &target.shown, "this output is a folder already");
        }
        Ok(())
    }
}
