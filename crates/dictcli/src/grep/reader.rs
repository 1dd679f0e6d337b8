//! Reads the files in order, into batches of whole lines.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};
use std::iter::Peekable;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dictio::packing::Packing;
use dictrun::is_standard_input;
use same_file::Handle;

use super::batch::{Batch, Event, Rewind};
use super::inputs::Listed;
use super::options::{BinaryFiles, Options, Report};
use crate::closed;

/// As GNU grep reads, since a NUL makes all of its read binary.
const READ: usize = 96 << 10;
const FULL_BATCH: usize = 2 * READ;
const MOST_EVENTS: usize = 192;

pub struct Reader<'a, I: Iterator> {
    options: &'a Options,
    inputs: Peekable<I>,
    /// The last file of which the printer has seen enough.
    settled: &'a AtomicU64,
    /// Standard output, if reading it could go on for ever.
    output: Option<Handle>,
    open: Option<Open>,
    opened: u64,
    /// The start of a line, read with the last batch.
    carried: Vec<u8>,
}

struct Open {
    file: File,
    is_stream: bool,
    is_standard_input: bool,
    is_binary: bool,
    /// The bytes that have been read.
    len: u64,
}

impl<'a, I: Iterator<Item = Listed>> Reader<'a, I> {
    pub fn new(options: &'a Options, inputs: I, settled: &'a AtomicU64) -> Self {
        let may_loop = options.report == Report::Lines && options.limit.is_none_or(|most| most > 1);
        let is_file = |output: &Handle| output.as_file().metadata().is_ok_and(|it| it.is_file());
        let output = Handle::stdout().ok().filter(|output| may_loop && is_file(output));
        let inputs = inputs.peekable();
        Self { options, inputs, settled, output, open: None, opened: 0, carried: Vec::new() }
    }

    /// Leaves `batch` without events at the end. It never waits on a stream with any in hand.
    pub fn fill(&mut self, batch: &mut Batch) {
        batch.events.clear();
        // The part of the text that is read, but in no event yet.
        let mut rest = 0..self.carried.len();
        if batch.text.len() < rest.end {
            batch.text.resize(rest.end, 0);
        }
        batch.text[rest.clone()].copy_from_slice(&self.carried);
        loop {
            let may_wait = match &self.open {
                Some(open) => open.is_stream,
                None => self.inputs.peek().is_some_and(Listed::is_stream),
            };
            let is_full = rest.end >= FULL_BATCH || batch.events.len() >= MOST_EVENTS;
            if (may_wait || is_full) && !batch.events.is_empty() {
                break;
            }
            if let Some(mut open) = self.open.take() {
                match self.read(&mut open, batch, &mut rest) {
                    Ok(true) => self.open = Some(open),
                    outcome => {
                        rest.end = rest.start;
                        batch.events.extend(outcome.err().map(Event::Broke));
                        batch.events.push(Event::Closed(open.into_rewind()));
                    }
                }
                continue;
            }
            batch.events.push(match self.inputs.next() {
                Some(Listed::Input { path, is_stream }) => self.open(path, is_stream),
                Some(Listed::Error(path, error)) => Event::Unopened(path, error),
                Some(Listed::Loop(path)) => Event::Loop(path),
                None => break,
            });
        }
        self.carried.clear();
        self.carried.extend_from_slice(&batch.text[rest]);
    }

    fn open(&mut self, path: PathBuf, is_stream: bool) -> Event {
        let is_standard_input = is_stream && is_standard_input(&path);
        let file = if is_standard_input { standard_input() } else { File::open(&path) };
        let name = if is_standard_input { self.options.label.clone().into() } else { path };
        match file {
            Ok(file) if self.is_output(&file) => {
                Event::Unopened(name, io::Error::other("input file is also the output"))
            }
            Ok(file) => {
                let open = Open { file, is_stream, is_standard_input, is_binary: false, len: 0 };
                (self.open, self.opened) = (Some(open), self.opened + 1);
                Event::Opened { number: self.opened, name, is_standard_input }
            }
            Err(error) => Event::Unopened(name, error),
        }
    }

    fn is_output(&self, file: &File) -> bool {
        self.output.as_ref().is_some_and(|output| {
            file.try_clone().and_then(Handle::from_file).is_ok_and(|file| file == *output)
        })
    }

    /// Reads once, and says whether there may be more.
    fn read(
        &self,
        open: &mut Open,
        Batch { text, events }: &mut Batch,
        rest: &mut std::ops::Range<usize>,
    ) -> io::Result<bool> {
        if self.settled.load(Relaxed) == self.opened {
            return Ok(false);
        }
        if let Some(lacking) = (rest.end + READ).checked_sub(text.len()) {
            text.try_reserve(lacking)?;
            text.resize(rest.end + READ, 0);
        }
        let offset = open.len - rest.len() as u64;
        let room = &mut text[rest.end..][..READ];
        let count = match open.file.read(room) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(true),
            count => count?,
        };
        if count == 0 && rest.start == rest.end {
            return Ok(false);
        }
        let is_first = std::mem::replace(&mut open.len, offset + (rest.len() + count) as u64) == 0;
        if count == 0 {
            room[0] = b'\n';
        }
        let new = &mut room[..count.max(1)];
        let binary_files = self.options.binary_files;
        if is_first && binary_files == BinaryFiles::Binary && is_disguised(new) {
            events.push(Event::Disguised);
        }
        if binary_files != BinaryFiles::Text && memchr::memchr(0, new).is_some() {
            if binary_files == BinaryFiles::WithoutMatch {
                events.push(Event::Dismissed);
                if open.is_standard_input && self.options.drains_input() {
                    io::copy(&mut open.file, &mut io::sink())?;
                }
                return Ok(false);
            }
            open.is_binary = true;
            new.iter_mut().for_each(|byte| *byte = if *byte == 0 { b'\n' } else { *byte });
        }
        if let Some(last) = memchr::memrchr(b'\n', new) {
            let range = rest.start..rest.end + last + 1;
            rest.start = range.end;
            events.push(Event::Lines { range, offset, is_binary: open.is_binary });
        }
        rest.end += new.len();
        Ok(count > 0)
    }
}

impl Open {
    fn into_rewind(mut self) -> Option<Rewind> {
        let end = self.is_standard_input.then(|| self.file.stream_position().ok())??;
        Some(Rewind { read: end.checked_sub(self.len)?..end, file: self.file })
    }
}

fn is_disguised(head: &[u8]) -> bool {
    matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) || Packing::of(head).is_some()
}

/// Without the buffer of `io::stdin`, which would read ahead.
fn standard_input() -> io::Result<File> {
    closed::check_input()?;
    #[cfg(unix)]
    let own = std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned();
    #[cfg(windows)]
    let own = std::os::windows::io::AsHandle::as_handle(&io::stdin()).try_clone_to_owned();
    own.map(File::from)
}
