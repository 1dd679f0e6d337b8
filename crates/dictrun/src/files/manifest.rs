//! What each output of a folder came from, and how making it ended.
//!
//! The manifest has a line for each output, and all but the counts in it are hashes. A line is added as each
//! file appears, and at the end of a run those that later ones have overtaken are dropped. A line says only
//! "this origin gave these bytes", and is believed only while the file has those bytes. So a line that is
//! lost, torn or old costs a file's work, and never keeps a wrong file.

use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock};

use dictio::access::Access;
use xxhash_rust::xxh3::Xxh3Default;

use crate::digest::digest;
use crate::folder::{FolderWalk, Order};
use crate::output::Outcome;
use crate::paths::MANIFEST;
use crate::{RecordCounts, lock};

const HEADER: &str = "dictcli 1\n";

#[derive(Clone, Copy)]
pub struct Entry {
    /// The hash of the output's path in the folder.
    pub place: u128,
    /// Which input it was, whatever that held.
    pub input: u128,
    /// That input as it then was, and all that the job was given.
    pub origin: u128,
    pub content: u128,
    pub outcome: Outcome,
}

impl Entry {
    fn line(&self) -> String {
        let Self { place, input, origin, content, outcome } = self;
        let Outcome { found, records: RecordCounts { kept, dropped, unreadable }, .. } = outcome;
        let media = u8::from(outcome.has_media);
        format!(
            "{place:032x} {input:032x} {origin:032x} {content:032x} {found} {kept} {dropped} {unreadable} {media}\n"
        )
    }

    fn parse(line: &[u8]) -> Option<Self> {
        let words = Vec::from_iter(str::from_utf8(line).ok()?.split(' '));
        let [place, input, origin, content, found, kept, dropped, unreadable, media] = words[..]
        else {
            return None;
        };
        let hash = |digits| u128::from_str_radix(digits, 16).ok();
        // No true count is so large that a sum of them could overflow.
        let count = |digits: &str| digits.parse().ok().filter(|&count: &u64| count < 1 << 48);
        let records = RecordCounts {
            kept: count(kept)?,
            dropped: count(dropped)?,
            unreadable: count(unreadable)?,
        };
        let outcome = Outcome {
            found: count(found)?,
            records,
            has_media: count(media)? != 0,
            ..Outcome::default()
        };
        Some(Self {
            place: hash(place)?,
            input: hash(input)?,
            origin: hash(origin)?,
            content: hash(content)?,
            outcome,
        })
    }

    /// Whether a file is still the one that this is about.
    fn describes(&self, path: &Path) -> bool {
        path.symlink_metadata().is_ok_and(|file| file.is_file())
            && content_hash(path).is_ok_and(|hash| hash == self.content)
    }
}

fn content_hash(path: &Path) -> io::Result<u128> {
    let mut file = BufReader::with_capacity(256 << 10, File::open(path)?);
    let mut hasher = Xxh3Default::new();
    while let bytes @ [_, ..] = file.fill_buf()? {
        hasher.update(bytes);
        let len = bytes.len();
        file.consume(len);
    }
    Ok(hasher.digest128())
}

/// By their places.
#[derive(Default)]
struct Entries {
    current: HashMap<u128, Entry>,
    /// Their inputs have since had outputs under other names.
    superseded: HashMap<u128, Entry>,
}

impl Entries {
    fn read(file: impl Read) -> io::Result<Self> {
        let mut by_place = HashMap::new();
        let mut last_places = HashMap::new();
        for line in BufReader::new(file).split(b'\n') {
            if let Some(entry) = Entry::parse(&line?) {
                last_places.insert(entry.input, entry.place);
                by_place.insert(entry.place, entry);
            }
        }
        let superseded =
            by_place.extract_if(|&place, entry| last_places[&entry.input] != place).collect();
        Ok(Self { current: by_place, superseded })
    }
}

pub struct Manifest {
    folder: PathBuf,
    /// As they were when first wanted.
    earlier: OnceLock<HashMap<u128, Entry>>,
    /// It is opened for the first line, so a run that writes nothing leaves nothing.
    file: Mutex<Option<io::Result<File>>>,
}

impl Manifest {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, earlier: OnceLock::new(), file: Mutex::new(None) }
    }

    fn earlier(&self, relative: &Path) -> Option<&Entry> {
        let read = || {
            let file = self.exists().then(|| File::open(self.path()).ok()).flatten()?;
            locked(&file, Entries::read).ok()
        };
        self.earlier.get_or_init(|| read().unwrap_or_default().current).get(&digest(relative))
    }

    /// The input that an output came from, if it has not changed since.
    pub fn input_of(&self, relative: &Path) -> Option<u128> {
        let entry = self.earlier(relative)?;
        entry.describes(&self.folder.join(relative)).then_some(entry.input)
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(MANIFEST)
    }

    fn exists(&self) -> bool {
        self.path().symlink_metadata().is_ok_and(|file| file.is_file())
    }

    /// How making an output ended, if it came from `origin` and has not changed since.
    pub fn outcome_of(&self, relative: &Path, origin: u128) -> Option<Outcome> {
        let entry = self.earlier(relative).filter(|entry| entry.origin == origin)?;
        entry.describes(&self.folder.join(relative)).then_some(entry.outcome)
    }

    /// The manifest is then no more open than `access`. A failure is kept for [`Self::close`].
    pub fn add(&self, entry: Entry, access: Access) {
        let mut slot = lock(&self.file);
        let Ok(file) = slot.get_or_insert_with(|| self.open(access)) else { return };
        access.restrict(&self.path());
        let append = |mut file: &File| {
            file.seek(SeekFrom::End(0))?;
            file.write_all(entry.line().as_bytes())
        };
        if let Err(error) = locked(file, append) {
            *slot = Some(Err(error));
        }
    }

    fn open(&self, access: Access) -> io::Result<File> {
        let path = self.path();
        if path.is_symlink() {
            fs::remove_file(&path)?;
        }
        let file = match Access::private_file().read(true).create_new(true).open(&path) {
            Err(_) if self.exists() => File::options().read(true).write(true).open(&path)?,
            created => created.inspect(|file| access.give_to(file))?,
        };
        // The last line may be torn.
        locked(&file, |mut file| {
            let is_empty = file.seek(SeekFrom::End(0))? == 0;
            file.write_all(if is_empty { HEADER } else { "\n" }.as_bytes())
        })?;
        Ok(file)
    }

    /// Puts the lines in order, so that they do not depend on threads or on where a run was killed. First it
    /// gives `remove` each output that another has superseded, unless someone has changed it. That says whether it is gone.
    pub fn close(&self, mut remove: impl FnMut(&Path) -> bool) -> io::Result<()> {
        let file = match lock(&self.file).take() {
            Some(file) => file?,
            None if self.earlier.get().is_none_or(HashMap::is_empty) => return Ok(()),
            // A run that was killed may have left only this to do.
            None => match File::options().read(true).write(true).open(self.path()) {
                Ok(file) => file,
                Err(_) => return Ok(()),
            },
        };
        locked(&file, |mut file| {
            file.rewind()?;
            let Entries { current, superseded } = Entries::read(file)?;
            let mut outputs = self.find(&superseded);
            outputs.retain(|output| !remove(output));
            if !outputs.is_empty() {
                // The next run is to try again.
                return Ok(());
            }
            let mut entries = Vec::from_iter(current.values());
            entries.sort_unstable_by_key(|entry| entry.place);
            // It is written over, since other runs may have it open.
            file.rewind()?;
            let mut lines = BufWriter::new(file);
            lines.write_all(HEADER.as_bytes())?;
            entries.iter().try_for_each(|entry| lines.write_all(entry.line().as_bytes()))?;
            file.set_len(lines.stream_position()?)?;
            file.sync_all()
        })
    }

    /// The files that some entries still describe.
    fn find(&self, entries: &HashMap<u128, Entry>) -> Vec<PathBuf> {
        let mut wanted = HashSet::<_>::from_iter(entries.keys());
        let mut found = Vec::new();
        let mut walk = FolderWalk::new(&self.folder, Order::Sorted, false);
        while !wanted.is_empty()
            && let Some(file) = walk.next_file(|_| true)
        {
            let Ok(file) = file else { continue };
            let place = digest(file.path().strip_prefix(&self.folder).unwrap_or(file.path()));
            if wanted.remove(&place) && entries[&place].describes(file.path()) {
                found.push(file.into_path());
            }
        }
        found
    }
}

/// Several runs may write to one folder. Where there are no locks, they may lose each other's lines.
fn locked<'f, T>(file: &'f File, work: impl FnOnce(&'f File) -> io::Result<T>) -> io::Result<T> {
    let _ = file.lock();
    let outcome = work(file);
    let _ = file.unlock();
    outcome
}
