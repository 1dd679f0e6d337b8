//! The lists of `--except`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use dictc::Builder;
use dictcore::Dictionary;
use dictrun::is_standard_input;

use super::list::ListArgs;
use super::list_file::{ListFile, files_of};
use crate::advice;
use crate::output::{messages, shown};

const AS_IT_MUST_BE: &str = "of the flags for reading a list, only --comment applies to --except; `dictcli dump` takes them all, and prints a plain list";

#[derive(clap::Args)]
pub struct ExceptionArgs {
    /// Drop each hit that lies wholly inside a word or phrase of this list. It can be repeated
    #[arg(long = "except", value_name = "LIST")]
    pub lists: Vec<PathBuf>,
}

impl ExceptionArgs {
    pub fn read_standard_input(&self) -> usize {
        self.lists.iter().filter(|path| is_standard_input(path)).count()
    }

    /// Adds them, and reports their warnings.
    pub fn add_to(&self, builder: &mut Builder, list: &ListArgs) -> Result<()> {
        for path in &files_of(&self.lists)? {
            let ListFile { name, reader } = ListFile::open(path)?;
            let summary = builder
                .add_exception_list(name, reader, &list.options_for_exceptions())
                .map_err(|error| {
                    let advised = advice::on_list(&error);
                    anyhow::Error::msg(advice::with(
                        &advised,
                        names_other_flags(&advised).then_some(AS_IT_MUST_BE),
                    ))
                })?;
            if summary.rows() == 0 {
                messages::warning(format_args!("{}: the list of exceptions is empty", shown(name)));
            }
            for warning in summary.warnings() {
                let needs_dump = warning.advice().is_some_and(names_other_flags);
                messages::warning(advice::with(warning, needs_dump.then_some(AS_IT_MUST_BE)));
            }
        }
        Ok(())
    }

    /// An index has its exceptions already, so any that are given must be those.
    pub fn check_are_those_of(
        &self,
        dictionary: &Dictionary,
        name: &Path,
        list: &ListArgs,
    ) -> Result<()> {
        if self.lists.is_empty() {
            return Ok(());
        }
        let mut builder = Builder::new(dictionary.settings().clone());
        self.add_to(&mut builder, list)?;
        ensure!(
            builder.build()?.exceptions().eq(dictionary.exceptions()),
            "{} was not compiled with these exceptions. To change them, compile its list again with --except \
             (`dictcli dump` gives the list back, and `dictcli dump --exceptions` the exceptions)",
            shown(name)
        );
        Ok(())
    }
}

/// Whether some advice names a flag that does not reach a list of exceptions.
fn names_other_flags(advice: &str) -> bool {
    let mut flags = advice.split(' ').filter(|word| word.starts_with("--"));
    flags.any(|flag| !["--comment", "--fold", "--wildcards"].contains(&flag))
}
