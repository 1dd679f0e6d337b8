//! What each replacement of a redaction stands for, so that it can be put back.
//!
//! The plain form of a pattern's hit is then nowhere else. So a new row goes to the file before its token goes to any
//! output, and a run that is killed loses none. The file is sorted at the end.

use std::collections::BTreeMap;
use std::fs::{File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use dictcore::Hit;
use dictio::access::Access;
use dictio::csv::token_map::{HEADER, line_of, rows};

use super::full_names::FullNames;
use crate::files::{Draft, Target};
use crate::find::Query;
use crate::{Error, ErrorKind, lock};

/// Gathers the tokens of one [`Replacement`](crate::Replacement). Its file is a list, and replacing by that gives the names back.
///
/// ```
/// use dictcore::{Replacer, Template};
/// use dictrun::{PatternKind, Patterns, Replacement, TokenMap};
///
/// let nothing = dictc::Builder::new(Default::default()).build()?;
/// let template = Template::with_key("[{token}]", b"a long random secret")?;
/// let patterns = Patterns::default().with_kinds([PatternKind::Email]);
/// let map = TokenMap::default();
/// let redaction = Replacement::from(Replacer::with_template(&nothing, &template)?).with_patterns(&patterns)?;
/// let token = redaction.noting(&map)?.replace("Ann@Example.org");
/// assert_eq!(map.finish()?[&token], "ann@example.org");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
pub struct TokenMap {
    path: Option<PathBuf>,
    state: Mutex<State>,
    full_names: OnceLock<FullNames>,
}

#[derive(Default)]
struct State {
    meanings: BTreeMap<String, String>,
    /// The tokens of an earlier run that this one has not made.
    earlier: BTreeMap<String, String>,
    file: Option<File>,
    is_synced: bool,
    failure: Option<String>,
}

impl TokenMap {
    /// One that is kept in a file, which only its owner can read. The rows that an earlier run left there stay, and any other file is refused.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let failed = |error: io::Error| Error::new(ErrorKind::Output, Some(path), error);
        let is_pipe = path.exists() && !path.is_file();
        let mut options = Access::private_file();
        let mut file =
            options.read(!is_pipe).append(true).create(true).open(path).map_err(failed)?;
        let mut old = Vec::new();
        if !is_pipe {
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                return Err(failed(io::Error::other("another run is writing it")));
            }
            file.read_to_end(&mut old).map_err(failed)?;
        }
        let earlier =
            rows(&old).map_err(|error| Error::new(ErrorKind::Output, Some(path), error))?;
        if !is_pipe {
            Access::PRIVATE.give_to(&file);
        }
        let opening = match old.last() {
            None => format!("{HEADER}\n"),
            Some(b'\n') => String::new(),
            Some(_) => "\n".into(),
        };
        file.write_all(opening.as_bytes()).map_err(failed)?;
        let earlier = earlier.into_iter().map(|row| (row.token, row.meaning)).collect();
        let state = Mutex::new(State { earlier, file: Some(file), ..State::default() });
        Ok(Self { path: Some(path.into()), state, full_names: OnceLock::new() })
    }

    /// `hit`, which is in `text`, has become `token`.
    pub(crate) fn note(&self, query: Query<'_>, hit: Hit, text: &[u8], token: &[u8]) {
        let token = String::from_utf8_lossy(token);
        if token.is_empty() || lock(&self.state).meanings.contains_key(&*token) {
            return;
        }
        let dictionary = query.searcher.dictionary();
        let of_term = || {
            let full_names = self.full_names.get_or_init(|| FullNames::of(dictionary));
            Some(full_names.meaning(dictionary.term(hit.id())?).to_owned())
        };
        let of_pattern = query.patterns.and_then(|patterns| patterns.hit(hit, text));
        let Some(meaning) = of_pattern.map(|it| it.plain_form).or_else(of_term) else { return };
        let State { meanings, earlier, file, is_synced, failure } = &mut *lock(&self.state);
        if meanings.contains_key(&*token) {
            return;
        }
        let written = match earlier.remove(&*token) {
            Some(old) if old.to_lowercase() == meaning.to_lowercase() => Ok(()),
            Some(old) => {
                earlier.insert(token.to_string(), old);
                Err(format!(
                    "it has {token:?} for something else, from an earlier run; give this run a map of its own"
                ))
            }
            None => {
                *is_synced = false;
                let line = line_of(&token, &meaning);
                file.iter_mut()
                    .try_for_each(|file| file.write_all(line.as_bytes()))
                    .map_err(|it| it.to_string())
            }
        };
        meanings.insert(token.into(), meaning);
        *failure = failure.take().or(written.err());
    }

    /// Fails for good once a row could not be kept. With `syncs`, the rows so far are on the disk.
    pub(crate) fn check(&self, syncs: bool) -> Result<(), Error> {
        let State { file, is_synced, failure, .. } = &mut *lock(&self.state);
        if let Some(file) = file
            .as_ref()
            .filter(|_| syncs && self.is_a_file() && !std::mem::replace(is_synced, true))
        {
            *failure = failure.take().or(file.sync_data().err().map(|error| error.to_string()));
        }
        failure
            .as_ref()
            .map_or(Ok(()), |why| Err(Error::saying(ErrorKind::Output, self.path.as_deref(), why)))
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn is_a_file(&self) -> bool {
        self.path.as_ref().is_some_and(|path| path.is_file())
    }

    /// Sorts its file, and gives each token with what it stands for.
    pub fn finish(self) -> Result<BTreeMap<String, String>, Error> {
        self.check(false)?;
        let State { mut meanings, mut earlier, file: _locked, .. } =
            std::mem::take(&mut *lock(&self.state));
        meanings.append(&mut earlier);
        if let Some(path) = self.path.as_ref().filter(|_| self.is_a_file()) {
            let lines = meanings.iter().map(|(token, meaning)| line_of(token, meaning));
            let text = format!("{HEADER}\n") + &String::from_iter(lines);
            let target = Target::at(path);
            let mut draft = Draft::new(target.clone(), None);
            let settled =
                draft.write_all(text.as_bytes()).and_then(|()| draft.settle(Access::PRIVATE));
            settled.and_then(|()| draft.publish()).map_err(|error| target.failure(error))?;
        }
        Ok(meanings)
    }
}

/// Its rows must not reach a log.
impl std::fmt::Debug for TokenMap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TokenMap").field("path", &self.path).finish_non_exhaustive()
    }
}
