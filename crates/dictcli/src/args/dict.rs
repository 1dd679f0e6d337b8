//! `DICT`: an index, or a list that is compiled on the spot.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use clap::parser::ValueSource;
use dictc::Builder;
use dictcore::Dictionary;
use dictrun::internal::Lists;
use dictrun::{ListFiles, is_standard_input, is_standard_output};

use super::compiling::compile_with;
use super::{ListArgs, SettingsArgs, compile, flags_of};
use crate::output::{messages, shown};
use crate::{closed, indexes};

const TERMS: &str = "given_terms";
/// The commands that take patterns have this flag.
pub(super) const NO_LIST: &str = "no_list";

#[derive(clap::Args)]
pub struct DictArgs {
    /// An index (NAME.ptn or NAME), or a list or a folder of lists to compile on the spot
    #[arg(value_name = "DICT", help_heading = None, required = true)]
    dict: Option<PathBuf>,
    /// A term, in place of DICT. It can be repeated
    #[arg(id = TERMS, short = 'e', value_name = "TERM", help_heading = None, allow_hyphen_values = true)]
    terms: Vec<String>,
    #[command(flatten)]
    settings: SettingsArgs,
    #[command(flatten)]
    pub(super) list: ListArgs,
}

impl DictArgs {
    /// `command` without its `DICT`, if `words` give terms in its place or want no list. Its other operands then move up.
    pub fn fit(command: clap::Command, words: &[OsString]) -> clap::Command {
        let has = |id: &str| command.get_arguments().any(|argument| argument.get_id() == id);
        let may_be_it = |word: &OsString| {
            matches!(word.as_encoded_bytes(), [b'-', first, ..] if *first != b'-')
                && word.as_encoded_bytes().contains(&b'e')
                || word == "--no-list"
        };
        if !has("dict") || !words.iter().any(may_be_it) {
            return command;
        }
        let trial = command.clone().ignore_errors(true).try_get_matches_from(words);
        let is_given = |id: &&str| {
            has(id)
                && trial
                    .as_ref()
                    .is_ok_and(|it| it.value_source(id) == Some(ValueSource::CommandLine))
        };
        match [TERMS, NO_LIST].into_iter().find(is_given) {
            Some(id) => command.mut_arg("dict", |dict| {
                dict.long("dict").required(false).hide(true).conflicts_with(id)
            }),
            None => command,
        }
    }

    /// What messages call it.
    pub fn name(&self) -> &Path {
        self.dict.as_deref().unwrap_or(Path::new(if self.is_absent() {
            "the patterns"
        } else {
            "-e"
        }))
    }

    pub fn is_named(&self) -> bool {
        self.dict.is_some()
    }

    /// Whether there are only patterns to find.
    pub fn is_absent(&self) -> bool {
        self.dict.is_none() && self.terms.is_empty()
    }

    pub fn is_index(&self) -> bool {
        self.dict.as_ref().is_some_and(|dict| {
            let has_file = fs::metadata(dict).is_ok_and(|metadata| !metadata.is_dir());
            let [ptn, lens] = Dictionary::files(dict);
            ptn == *dict
                || (!has_file && !is_standard_input(dict) && (ptn.exists() || lens.exists()))
        })
    }

    /// The files that [`Self::load`] reads.
    pub fn files(&self) -> Vec<PathBuf> {
        let own = if self.is_index() {
            Dictionary::files(self.name()).into()
        } else {
            Vec::from_iter(self.dict.clone())
        };
        // Reading them will report any error.
        let lists = |path| ListFiles::at(path).unwrap_or_default().lists;
        let mut files = Vec::from_iter(own.iter().chain(self.settings.lists()).flat_map(lists));
        files.extend(Vec::from_iter(files.iter().filter_map(dictc::affix_file)));
        files
    }

    pub fn has_ignore_case_flag(&self) -> bool {
        self.settings.ignore_case
    }

    pub fn reads_standard_input(&self) -> bool {
        self.settings.lists().chain(&self.dict).any(|path| is_standard_input(path))
    }

    /// The first of its lists that is no file, and so cannot be read again.
    pub fn first_pipe(&self) -> Option<&PathBuf> {
        let list = self.dict.as_ref().filter(|_| !self.is_index());
        list.into_iter()
            .chain(self.settings.lists())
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

    /// For a job that would pass every text as clean if there were no terms.
    pub fn load_to_clean(&self, paths: &[PathBuf]) -> Result<Dictionary> {
        let dictionary = self.load_for(paths)?;
        ensure!(
            !dictionary.is_empty() || self.is_absent(),
            "{}: there are no terms, so every text would pass as clean",
            shown(self.name())
        );
        Ok(dictionary)
    }

    pub fn load(&self) -> Result<Dictionary> {
        self.load_with(indexes::open)
    }

    pub fn load_with(
        &self,
        open: fn(&Path) -> Result<Dictionary, dictcore::Error>,
    ) -> Result<Dictionary> {
        let options = self.list.options();
        let has_list_flags = match self.settings.lists().next().is_some() {
            true => options != options.for_exceptions(),
            false => options != Default::default(),
        };
        let Some(dict) = &self.dict else {
            ensure!(
                !has_list_flags,
                "{}, so the flags for reading a list do not apply",
                if self.is_absent() { "there is no list" } else { "-e gives terms as they are" }
            );
            return Ok(compile(&[], &self.terms, &self.list, &self.settings)?.0);
        };
        let name = dict.display();
        if !self.is_index() {
            let is_missing = fs::exists(dict).is_ok_and(|exists| !exists);
            ensure!(
                !is_missing || is_standard_input(dict),
                "{name}: no such list, and no index {}",
                Dictionary::files(dict)[0].display()
            );
            let (dictionary, _) =
                compile(std::slice::from_ref(dict), &[], &self.list, &self.settings)?;
            if dictionary.is_empty() {
                messages::warning(format_args!("{name}: the list is empty, so nothing will match"));
            }
            return Ok(dictionary);
        }
        ensure!(
            !has_list_flags,
            "{name} is an index, so the flags for reading a list do not apply. For documents there \
             are --text-encoding, --column and --text-delimiter"
        );
        let dictionary = open(dict)?;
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
        if !self.settings.exceptions.is_empty() {
            self.check_exceptions(&dictionary)?;
        }
        if !self.settings.common_words.is_empty() {
            self.check_common_words(&dictionary)?;
        }
        if dictionary.is_empty() {
            messages::warning(format_args!("{name}: the index is empty, so nothing will match"));
        }
        Ok(dictionary)
    }

    /// An index does not hold its common words, so any that are given must ask for the capitals that it does.
    fn check_common_words(&self, index: &Dictionary) -> Result<()> {
        let mut builder = Builder::new(index.settings().clone());
        builder.add_terms_of(index)?;
        let lists = Lists { common_words: &self.settings.common_words, ..Lists::default() };
        let (given, _) = compile_with(builder, lists, &self.list)?;
        ensure!(
            given.terms().map(|term| term.traits()).eq(index.terms().map(|term| term.traits())),
            "{} was not compiled with these common words. To change them, compile its list again with \
             --common-words (`dictcli dump` gives the list back)",
            shown(self.name())
        );
        Ok(())
    }

    /// An index has its exceptions already, so any that are given must be those.
    fn check_exceptions(&self, index: &Dictionary) -> Result<()> {
        let builder = Builder::new(index.settings().clone());
        let lists = Lists { exceptions: &self.settings.exceptions, ..Lists::default() };
        let (given, _) = compile_with(builder, lists, &self.list)?;
        ensure!(
            given.exceptions().eq(index.exceptions()),
            "{} was not compiled with these exceptions. To change them, compile its list again with --except \
             (`dictcli dump` gives the list back, and `dictcli dump --exceptions` the exceptions)",
            shown(self.name())
        );
        Ok(())
    }
}
