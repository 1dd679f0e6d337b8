//! `DICT`: an index, or a list that is compiled on the spot.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use dictcore::Dictionary;
use dictrun::{ListFiles, is_standard_input, is_standard_output};

use super::compiling::compile_under;
use super::{ListArgs, SettingsArgs, compile, flags_of};
use crate::output::{messages, shown};
use crate::{closed, indexes};

#[derive(clap::Args)]
pub struct DictArgs {
    /// An index (NAME.ptn or NAME), or a list or a folder of lists to compile on the spot
    #[arg(value_name = "DICT", help_heading = None)]
    pub dict: PathBuf,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    pub(super) list: ListArgs,
}

impl DictArgs {
    pub fn is_index(&self) -> bool {
        let has_file = fs::metadata(&self.dict).is_ok_and(|metadata| !metadata.is_dir());
        let [ptn, lens] = Dictionary::files(&self.dict);
        ptn == self.dict
            || (!has_file && !is_standard_input(&self.dict) && (ptn.exists() || lens.exists()))
    }

    /// The files that [`Self::load`] reads.
    pub fn files(&self) -> Vec<PathBuf> {
        let own = if self.is_index() {
            Dictionary::files(&self.dict).into()
        } else {
            vec![self.dict.clone()]
        };
        // Reading them will report any error.
        let lists = |path| ListFiles::at(path).unwrap_or_default().lists;
        own.iter().chain(&self.settings.exceptions).flat_map(lists).collect()
    }

    pub fn has_ignore_case_flag(&self) -> bool {
        self.settings.ignore_case
    }

    pub fn reads_standard_input(&self) -> bool {
        self.settings.exceptions.iter().chain([&self.dict]).any(|path| is_standard_input(path))
    }

    /// The first of its lists that is no file, and so cannot be read again.
    pub fn first_pipe(&self) -> Option<&PathBuf> {
        let list = Some(&self.dict).filter(|_| !self.is_index());
        list.into_iter()
            .chain(&self.settings.exceptions)
            .find(|path| is_standard_input(path) || !(path.is_file() || path.is_dir()))
    }

    /// Loads it for a run on `paths`, unless it would be one of that run's inputs or its output.
    pub fn load_for(&self, paths: &[PathBuf]) -> Result<Dictionary> {
        let reads_standard_input =
            paths.is_empty() || paths.iter().any(|path| is_standard_input(path));
        ensure!(
            !(reads_standard_input && self.reads_standard_input()),
            "the list and the text cannot both come from standard input; name a file for one of them"
        );
        if reads_standard_input {
            closed::check_input()?;
        }
        if let Some(file) = self.files().iter().find(|file| is_standard_output(file)) {
            bail!("{}: the dictionary is also an output; write to another file", file.display());
        }
        self.load()
    }

    pub fn load(&self) -> Result<Dictionary> {
        self.load_with(indexes::open)
    }

    pub fn load_with(
        &self,
        open: fn(&Path) -> Result<Dictionary, dictcore::Error>,
    ) -> Result<Dictionary> {
        let name = self.dict.display();
        if !self.is_index() {
            let is_missing = fs::exists(&self.dict).is_ok_and(|exists| !exists);
            ensure!(
                !is_missing || is_standard_input(&self.dict),
                "{name}: no such list, and no index {}",
                Dictionary::files(&self.dict)[0].display()
            );
            return Ok(compile(std::slice::from_ref(&self.dict), &self.list, &self.settings)?.0);
        }
        let has_exceptions = !self.settings.exceptions.is_empty();
        let options = self.list.options();
        let allowed = if has_exceptions { options.for_exceptions() } else { Default::default() };
        ensure!(
            options == allowed,
            "{name} is an index, so the flags for reading a list do not apply. For documents there \
             are --text-encoding, --column and --text-delimiter"
        );
        let dictionary = open(&self.dict)?;
        let compiled = dictionary.settings();
        let wanted = self.settings.over(dictionary.settings())?;
        if wanted != *compiled && wanted.canonical() != *compiled {
            bail!(
                "{name} was compiled with `{}`. To change that, compile its list again (`dictcli \
                 dump` gives it back): dictcli compile LIST {}{}",
                flags_of(compiled),
                flags_of(&wanted),
                dictionary.exceptions().next().map_or("", |_| " --except EXCEPTIONS")
            );
        }
        if has_exceptions {
            self.check_exceptions(&dictionary)?;
        }
        if dictionary.is_empty() {
            messages::warning(format_args!("{name}: the index is empty, so nothing will match"));
        }
        Ok(dictionary)
    }

    /// An index has its exceptions already, so any that are given must be those.
    fn check_exceptions(&self, index: &Dictionary) -> Result<()> {
        let settings = index.settings().clone();
        let (given, _) = compile_under(settings, &[], &self.settings.exceptions, &self.list)?;
        ensure!(
            given.exceptions().eq(index.exceptions()),
            "{} was not compiled with these exceptions. To change them, compile its list again with --except \
             (`dictcli dump` gives the list back, and `dictcli dump --exceptions` the exceptions)",
            shown(&self.dict)
        );
        Ok(())
    }
}
