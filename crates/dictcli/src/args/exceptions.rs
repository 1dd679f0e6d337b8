//! The lists of `--except`.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use dictc::{Builder, ListFormat, ListOptions, WarningKind};
use dictcore::Dictionary;
use dictrun::is_standard_input;

use super::list_file::ListFile;
use crate::output::{messages, shown};

const AS_IT_MUST_BE: &str = "a list of exceptions is plain UTF-8, with one on each line";

#[derive(clap::Args)]
pub struct ExceptionArgs {
    /// Drop each hit that lies wholly inside a word or phrase of this plain list. It can be repeated
    #[arg(long = "except", value_name = "LIST")]
    pub lists: Vec<PathBuf>,
}

impl ExceptionArgs {
    pub fn read_standard_input(&self) -> usize {
        self.lists.iter().filter(|path| is_standard_input(path)).count()
    }

    /// Adds them, and reports their warnings. The flags for reading a list do not apply, so no advice names one.
    pub fn add_to(&self, builder: &mut Builder) -> Result<()> {
        let options = ListOptions::default().with_format(ListFormat::Plain);
        for path in &self.lists {
            let ListFile { name, reader, .. } = ListFile::open(path)?;
            let summary =
                builder.add_exception_list(name, reader, &options).map_err(|error| match error
                    .kind()
                {
                    dictc::ErrorKind::Input(_) if error.io_error().is_none() => {
                        anyhow::anyhow!("{error}; {AS_IT_MUST_BE}")
                    }
                    _ => error.into(),
                })?;
            if summary.rows() == 0 {
                messages::warning(format_args!("{}: the list of exceptions is empty", shown(name)));
            }
            for warning in summary.warnings() {
                use WarningKind::*;
                match warning.kind() {
                    // A stop list may well start with `name` or `text`, and its other columns are not read.
                    Header | ThirdColumn => {}
                    CsvHeader | Delimited | Quoted | LeadingTab => {
                        messages::warning(format_args!(
                            "{}; {AS_IT_MUST_BE}",
                            warning.without_advice()
                        ));
                    }
                    _ => messages::warning(warning),
                }
            }
        }
        Ok(())
    }

    /// An index has its exceptions already, so any that are given must be those.
    pub fn check_are_those_of(&self, dictionary: &Dictionary, name: &Path) -> Result<()> {
        if self.lists.is_empty() {
            return Ok(());
        }
        let mut builder = Builder::new(dictionary.settings().clone());
        self.add_to(&mut builder)?;
        ensure!(
            builder.build()?.exceptions().eq(dictionary.exceptions()),
            "{} was not compiled with these exceptions. To change them, compile its list again with --except \
             (`dictcli dump` gives the list back, and `dictcli dump --exceptions` the exceptions)",
            shown(name)
        );
        Ok(())
    }
}
