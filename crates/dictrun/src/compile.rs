//! Compiles lists and folders of them, for the command and for Python.
//!
//! What is read, in which order, and what is said about it are decided here. A [`FrontEnd`] only opens
//! files, spells options and delivers messages.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use dictc::{Argument, Builder, ListOptions, ListSummary, Remedy, Value};
use dictcore::Dictionary;
use dictio::wording::shown;

use crate::folder::{DirEntry, FolderWalk, Order};
use crate::paths::on_disk;
use crate::{Error, is_standard_input};

/// A note names no more skipped files than this.
const MOST_NAMED: usize = 5;
/// A folder that was downloaded has these beside its lists.
const NOTICES: [&str; 6] = ["README", "LICENSE", "LICENCE", "COPYING", "CHANGELOG", "CONTRIBUTING"];

/// What a list holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The dictionary's terms.
    Terms,
    /// Words and phrases to spare.
    Exceptions,
    /// Words that a name must have its capitals to be told from.
    CommonWords,
}

/// The lists and folders of each [`Role`].
#[derive(Clone, Copy, Default)]
pub struct Lists<'a> {
    /// Of [`Role::Terms`].
    pub terms: &'a [PathBuf],
    /// Of [`Role::Exceptions`].
    pub exceptions: &'a [PathBuf],
    /// Of [`Role::CommonWords`].
    pub common_words: &'a [PathBuf],
}

/// What differs between the programs that [`compile`].
pub trait FrontEnd {
    /// Any of its own errors ends the compiling.
    type Error;
    /// Follows advice for one list among several, which would change how the others are read too.
    const FOR_EVERY_LIST: &str;
    /// Follows advice that names an option which does not reach a list of exceptions or of common words.
    const FOR_EXCEPTIONS: &str;

    /// Some arguments, as a user would write them.
    fn spell(arguments: &[Argument]) -> String;

    /// `rows` are to be shown below the message. `cause` is what the system said, if reading failed.
    fn error(message: String, rows: &[String], cause: Option<&io::Error>) -> Self::Error;

    /// A list's name in messages, and its bytes.
    fn open<'p>(&self, path: &'p Path, role: Role) -> Result<(&'p Path, impl Read), Self::Error>;

    /// Something was left out, or will not hit as it may be meant to.
    fn warn(&self, message: &str) -> Result<(), Self::Error>;

    /// Something was left out on purpose.
    fn note(&self, message: &str) -> Result<(), Self::Error> {
        self.warn(message)
    }

    /// These lists of terms are about to be read.
    fn reading(&self, _lists: &[PathBuf]) {}

    /// All is read, and the index is about to be built.
    fn building(&self) {}
}

/// Adds the lists to `builder`, and builds it. Gives a summary of each list of terms too, in their order.
pub fn compile<F: FrontEnd>(
    front_end: &F,
    mut builder: Builder,
    lists: Lists<'_>,
    options: &ListOptions,
) -> Result<(Dictionary, Vec<ListSummary>), F::Error> {
    for (paths, role) in
        [(lists.exceptions, Role::Exceptions), (lists.common_words, Role::CommonWords)]
    {
        for path in &files_of(front_end, paths)? {
            add(front_end, &mut builder, path, role, &options.for_exceptions(), false)?;
        }
    }
    let files = files_of(front_end, lists.terms)?;
    front_end.reading(&files);
    let has_several = files.len() > 1;
    let summaries = (files.iter())
        .map(|path| add(front_end, &mut builder, path, Role::Terms, options, has_several))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(first) = files.first()
        && options.sheet().is_some()
        && summaries.iter().all(|summary| summary.sheet().is_none())
    {
        let sheet = F::spell(&[Argument { name: "sheet", value: Value::Unspecified }]);
        let message = format!("{}: {sheet} is for a workbook, and this is none", shown(first));
        return Err(F::error(message, &[], None));
    }
    front_end.building();
    let dictionary = builder.build().map_err(|error| F::error(error.to_string(), &[], None))?;
    Ok((dictionary, summaries))
}

/// Adds one list, and reports its warnings.
fn add<F: FrontEnd>(
    front_end: &F,
    builder: &mut Builder,
    path: &Path,
    role: Role,
    options: &ListOptions,
    has_several: bool,
) -> Result<ListSummary, F::Error> {
    let advised = |message: String, advice: Option<&Remedy>| {
        let Some(advice) = advice else { return message };
        let message = format!("{message}; {}", advice.worded(F::spell));
        match role {
            Role::Exceptions | Role::CommonWords if !advice.arguments().all(reaches_exceptions) => {
                format!("{message}; {}", F::FOR_EXCEPTIONS)
            }
            Role::Terms
                if has_several
                    && advice
                        .arguments()
                        .any(|it| !["fold", "boundary", "language"].contains(&it.name)) =>
            {
                format!("{message}; {}", F::FOR_EVERY_LIST)
            }
            _ => message,
        }
    };
    let (name, reader) = front_end.open(path, role)?;
    builder.add_source(on_disk(path));
    let summary = match role {
        Role::Terms => builder.add_list(name, reader, options),
        Role::Exceptions => builder.add_exception_list(name, reader, options),
        Role::CommonWords => builder.add_common_word_list(name, reader, options),
    }
    .map_err(|error| {
        F::error(
            advised(error.without_rows(), error.advice().as_ref()),
            error.rows(),
            error.io_error(),
        )
    })?;

    if role == Role::Exceptions && summary.rows() == 0 {
        front_end.warn(&format!("{}: the list of exceptions is empty", shown(name)))?;
    }
    for warning in summary.warnings() {
        front_end.warn(&advised(warning.without_advice(), warning.advice()))?;
    }
    Ok(summary)
}

/// The settings do, and so does what [`ListOptions::for_exceptions`] keeps.
fn reaches_exceptions(argument: &Argument) -> bool {
    ["comment", "fold", "wildcards"].contains(&argument.name)
}

/// `paths`, with each folder's lists in its place. A note says what was left out.
fn files_of<F: FrontEnd>(front_end: &F, paths: &[PathBuf]) -> Result<Vec<PathBuf>, F::Error> {
    let mut files = Vec::new();
    for path in paths {
        let ListFiles { lists, skipped } = ListFiles::at(path)
            .map_err(|error| F::error(error.to_string(), &[], error.io_error()))?;
        if !skipped.is_empty() {
            let name = |file: &PathBuf| shown(file.strip_prefix(path).unwrap_or(file)).into_owned();
            let mut names = Vec::from_iter(skipped.iter().take(MOST_NAMED).map(name));
            let unnamed = skipped.len() - names.len();
            names.extend((unnamed > 0).then(|| format!("and {unnamed} more")));
            let names = names.join(", ");
            front_end
                .note(&format!("{}: skipped {names}; name any that is a list", shown(path)))?;
        }
        if lists.is_empty() {
            return Err(F::error(format!("{}: the folder holds no list", shown(path)), &[], None));
        }
        files.extend(lists);
    }
    Ok(files)
}

/// The lists that a path stands for: itself, or those in and below a folder, sorted by name. Links are followed.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("drinks.txt"), "tea\n")?;
/// std::fs::write(folder.join("README.md"), "One list for each label.\n")?;
///
/// let files = dictrun::ListFiles::at(folder)?;
/// assert_eq!(files.lists, [folder.join("drinks.txt")]);
/// assert_eq!(files.skipped, [folder.join("README.md")]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ListFiles {
    /// Every file that may be a list. Those of an index are left out, and so are a Hunspell dictionary's affixes.
    pub lists: Vec<PathBuf>,
    /// Hidden files and folders, special files, and the likes of `README.md` and `LICENSE`.
    pub skipped: Vec<PathBuf>,
}

impl ListFiles {
    /// It is an error if any part of a folder cannot be listed.
    pub fn at(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        if is_standard_input(path) || !path.is_dir() {
            return Ok(Self { lists: vec![path.into()], skipped: Vec::new() });
        }
        let mut files = Self::default();
        let mut walk = FolderWalk::new(path, Order::Sorted, true);
        while let Some(entry) = walk.next_file(|entry| files.keeps(entry)) {
            match entry {
                Ok(entry) => files.lists.push(entry.into_path()),
                // An editor's lock is a link to nothing.
                Err(error) if error.path != path && is_hidden(&error.path) => {}
                Err(error) => return Err(error.into()),
            }
        }
        let affixes =
            HashSet::<PathBuf>::from_iter(files.lists.iter().filter_map(dictc::affix_file));
        files.lists.retain(|path| !affixes.contains(path));
        Ok(files)
    }

    fn keeps(&mut self, entry: &DirEntry) -> bool {
        let path = entry.path();
        let kind = entry.file_type();
        if !kind.is_dir() && is_of_an_index(path) {
            return false;
        }
        let is_kept = !is_hidden(path) && (kind.is_dir() || (kind.is_file() && !is_notice(entry)));
        self.skipped.extend((!is_kept).then(|| path.into()));
        is_kept
    }
}

/// Excel marks an open workbook with a file that starts with `~$`.
fn is_hidden(path: &Path) -> bool {
    matches!(path.file_name().unwrap_or_default().as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..])
}

fn is_of_an_index(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        ["ptn", "lens", "dictc-lock", "dictc-draft"].iter().any(|one| own == *one)
    })
}

/// `LICENSE-MIT` and `README.de.md` too. Most count only in capitals, since `license.txt` may well be a list.
fn is_notice(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let start = name.split(['.', '-']).next().unwrap_or_default();
    NOTICES.contains(&start) || start.eq_ignore_ascii_case("readme")
}
