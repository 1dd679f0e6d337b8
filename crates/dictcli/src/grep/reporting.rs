//! Takes the events of all the files in order, and prints what grep would.

use std::io::{self, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::batch::{Batch, Event, Rewind};
use super::found::Found;
use super::options::{BinaryFiles, Options, Report};
use super::selecting::{Searched, Selecting};
use crate::output::{Printer, counted, messages, shown};
use crate::status::Status;

pub struct Reporting<'a> {
    options: &'a Options,
    /// Tells the reader of the last file that it can leave.
    settled: &'a AtomicU64,
    out: Printer,
    file: Selecting<'a>,
    number: u64,
    must_drain: bool,
    has_selected: bool,
    has_failed: bool,
    /// The first file whose bytes hide its text, and how many there are.
    disguised: Option<(PathBuf, u64)>,
}

impl<'a> Reporting<'a> {
    pub fn new(options: &'a Options, settled: &'a AtomicU64) -> Self {
        Self {
            options,
            settled,
            out: Printer::default(),
            file: Selecting::new(options, PathBuf::new(), false),
            number: 0,
            must_drain: false,
            has_selected: false,
            has_failed: false,
            disguised: None,
        }
    }

    /// `found` has an entry for each event.
    pub fn take(&mut self, Batch { text, events }: &mut Batch, found: &[Found]) {
        for (event, found) in events.drain(..).zip(found) {
            match event {
                Event::Opened { number, name, is_standard_input } => {
                    self.file = Selecting::new(self.options, name, self.file.follows_group);
                    self.number = number;
                    self.must_drain = is_standard_input && self.options.drains_input();
                }
                Event::Lines { range, offset, is_binary } => {
                    let lines = Searched { text: &text[range], offset, is_binary, found };
                    self.file.take(&lines, &mut self.out);
                    if self.options.report == Report::Nothing && self.file.selected > 0 {
                        // A match outweighs any file that could not be read.
                        Status::Success.exit();
                    }
                }
                // The reader may be ahead, and what it finds there does not count.
                Event::Dismissed | Event::Broke(_) if self.file.is_settled => {}
                Event::Dismissed => self.file.selected = 0,
                Event::Broke(error) => self.fail(&self.file.name.clone(), &error),
                Event::Disguised => {
                    self.disguised.get_or_insert_with(|| (self.file.name.clone(), 0)).1 += 1;
                }
                Event::Closed(rewind) => self.close(rewind),
                Event::Unopened(path, error) => self.fail(&path, &error),
                Event::Loop(path) if !self.options.is_silent => {
                    self.out.flush();
                    messages::warning(format_args!("{}: recursive directory loop", shown(&path)));
                }
                Event::Loop(_) => {}
            }
        }
        if self.file.is_settled && (!self.must_drain || self.file.has_reached_limit()) {
            self.settled.store(self.number, Relaxed);
        }
        self.out.flush();
    }

    pub fn finish(self) -> Status {
        if let Some((first, count)) = self.disguised.filter(|_| !self.options.is_silent) {
            let others = (count > 1).then(|| format!(" and {}", counted(count - 1, "other file")));
            messages::warning(format_args!(
                "{}{}: compressed or UTF-16 text is searched as bytes, as in grep; `dictcli filter` reads it",
                shown(&first),
                others.unwrap_or_default()
            ));
        }
        if self.has_failed { Status::Error } else { Status::found(self.has_selected) }
    }

    fn close(&mut self, rewind: Option<Rewind>) {
        let file = &self.file;
        let Options { report, layout, binary_files, .. } = self.options;
        let name = file.name.as_os_str().as_encoded_bytes();
        self.has_selected |= file.selected > 0;
        match (report, file.selected) {
            (Report::Count, count) => layout.count(name, count, self.out.buffer()),
            (Report::FilesWithLines, 1..) | (Report::FilesWithoutLines, 0) => {
                layout.name(name, self.out.buffer());
            }
            _ if file.has_withheld && *binary_files == BinaryFiles::Binary => {
                self.out.flush();
                messages::note(format_args!("{}: binary file matches", shown(&file.name)));
            }
            _ => {}
        }
        // A script may go on reading from there.
        if let Some(Rewind { file: mut input, read }) = rewind
            && self.must_drain
            && file.has_reached_limit()
            && let Err(error) =
                input.seek(SeekFrom::Start(read.end.min(read.start + file.selected_until)))
        {
            self.fail(&self.file.name.clone(), &error);
        }
    }

    fn fail(&mut self, path: &Path, error: &io::Error) {
        self.has_failed = true;
        if !self.options.is_silent {
            self.out.flush();
            messages::error(format_args!("{}: {error}", shown(path)));
        }
    }
}
