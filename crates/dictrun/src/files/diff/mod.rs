//! A unified diff between the bytes that are read of a file and those that would be written in its place.
//!
//! It compares what `--in-place` really reads and writes, so applying it gives the same file. Both come as
//! streams, and are aligned a window of lines at a time, which keeps the time linear however many lines change.

mod hunks;

use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};

use similar::{Algorithm, DiffOp, capture_diff_slices};

use self::hunks::Hunks;
use crate::lock;

/// The lines of each side that are aligned together.
const WINDOW: usize = 256;
const FEWEST_COMPARED: usize = 256 << 10;

#[derive(Default)]
struct Diff {
    /// What has come of the old and the new bytes, and is not in `hunks` yet.
    sides: [Vec<u8>; 2],
    /// How much of the new side was left by the last comparison.
    left: usize,
    hunks: Hunks,
    is_given_up: bool,
}

impl Diff {
    fn push(&mut self, side: usize, bytes: &[u8]) {
        if self.is_given_up {
            return;
        }
        self.sides[side].extend_from_slice(bytes);
        // Doubling keeps a very long line from being searched again and again.
        if self.sides[1].len() > FEWEST_COMPARED.max(2 * self.left) {
            self.compare(false);
        }
    }

    fn compare(&mut self, is_whole: bool) {
        let [old, new] = self.sides.each_ref().map(|side| {
            let mut lines = Vec::from_iter(side.split_inclusive(|&byte| byte == b'\n'));
            lines.pop_if(|last| !is_whole && !last.ends_with(b"\n"));
            lines
        });
        let [mut old_rest, mut new_rest] = [&old[..], &new[..]];
        loop {
            let same = old_rest.iter().zip(new_rest).take_while(|(old, new)| old == new).count();
            self.hunks.keep(&old_rest[..same]);
            (old_rest, new_rest) = (&old_rest[same..], &new_rest[same..]);
            let [old, new] = [old_rest, new_rest].map(|rest| &rest[..rest.len().min(WINDOW)]);
            if if is_whole {
                old.is_empty() && new.is_empty()
            } else {
                old.len().min(new.len()) < WINDOW
            } {
                break;
            }
            let [old_taken, new_taken] = align(old, new, &mut self.hunks);
            (old_rest, new_rest) = (&old_rest[old_taken..], &new_rest[new_taken..]);
        }
        let taken: [usize; 2] = [(&old, old_rest), (&new, new_rest)]
            .map(|(all, rest)| all[..all.len() - rest.len()].iter().map(|line| line.len()).sum());
        self.sides.iter_mut().zip(taken).for_each(|(side, taken)| _ = side.drain(..taken));
        self.left = self.sides[1].len();
    }
}

/// Gives `hunks` two windows up to the last line that they share, and says how many lines of each that is.
fn align(old: &[&[u8]], new: &[&[u8]], hunks: &mut Hunks) -> [usize; 2] {
    let mut steps = capture_diff_slices(Algorithm::Myers, old, new);
    if let Some(last) = steps.iter().rposition(|step| matches!(step, DiffOp::Equal { .. })) {
        steps.truncate(last + 1);
    }
    let mut taken = [0; 2];
    for step in steps {
        let lines = [&old[step.old_range()], &new[step.new_range()]];
        match step {
            DiffOp::Equal { .. } => hunks.keep(lines[0]),
            _ => hunks.change(lines),
        }
        taken = [taken[0] + lines[0].len(), taken[1] + lines[1].len()];
    }
    taken
}

/// It takes the new bytes as a writer.
#[derive(Clone, Default)]
pub struct SharedDiff(Arc<Mutex<Diff>>);

/// Gives a diff the old bytes as they are read.
pub struct Tee<R>(R, SharedDiff);

impl SharedDiff {
    pub fn reading<R: Read>(&self, reader: R) -> Tee<R> {
        Tee(reader, self.clone())
    }

    /// The file has no lines on the disk, so nothing is kept of it.
    pub fn give_up(&self) {
        *lock(&self.0) = Diff { is_given_up: true, ..Diff::default() };
    }

    pub fn is_possible(&self) -> bool {
        !lock(&self.0).is_given_up
    }

    /// All of both sides must have come.
    pub fn finish(&self, path: &Path) -> Vec<u8> {
        let mut diff = std::mem::take(&mut *lock(&self.0));
        diff.compare(true);
        diff.hunks.finish(path)
    }
}

impl<R: Read> Read for Tee<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| lock(&self.1.0).push(0, &buffer[..count]))
    }
}

impl Write for SharedDiff {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0).push(1, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
