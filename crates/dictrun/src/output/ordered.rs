//! Output from several threads, written in the order of the input and held in bounded memory.
//!
//! A thread takes a turn with each part that it takes. Say A has turn 4 and B has turn 5. A writes
//! as it goes. B fills its buffers, and if it finishes first, parks them and takes turn 6. When A
//! finishes it writes B's parked output too. B waits only if it holds or has parked too much.
//!
//! A thread that has a document to itself writes that document's own files at once, without a turn.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::outputs::{Buffers, OVERHEAD, Outputs};
use super::{Note, Outcome};
use crate::files::Writers;
use crate::stream::{Ending, Stream};
use crate::{Error, Summary, lock};

/// A thread whose turn it is writes this much at a time, which stays in its cache.
const WRITE_AT: usize = 256 << 10;
/// A thread with this much waits for its turn.
const MOST_HELD: usize = 8 << 20;
/// Finished output that waits for earlier output is capped at this.
const MOST_PARKED: usize = 8 << 20;

struct State<'a> {
    turn: u64,
    parked: BTreeMap<u64, Buffers>,
    parked_size: usize,
    waiting: usize,
    outputs: Outputs<'a>,
}

impl State<'_> {
    /// After a failure no turn is waited for, as the one before may never finish.
    fn has_come(&self, turn: u64) -> bool {
        self.turn == turn || self.outputs.has_failed()
    }
}

pub struct Sequencer<'a> {
    state: Mutex<State<'a>>,
    turn_passed: Condvar,
    turns: AtomicU64,
    stopped: AtomicBool,
}

impl<'a> Sequencer<'a> {
    pub fn new(outputs: Outputs<'a>) -> Self {
        let state = State { turn: 0, parked: BTreeMap::new(), parked_size: 0, waiting: 0, outputs };
        Self {
            state: Mutex::new(state),
            turn_passed: Condvar::new(),
            turns: AtomicU64::new(0),
            stopped: AtomicBool::new(false),
        }
    }

    /// A thread's buffers.
    pub fn out(&self) -> Out<'_, 'a> {
        Out {
            sequencer: self,
            turn: 0,
            buffers: Buffers::default(),
            check_at: WRITE_AT,
            files: None,
            outcome: Outcome::default(),
        }
    }

    /// Sends what later turns write to a document's own files. No turn may be open.
    pub fn divert(&self, files: Option<Arc<Writers>>) {
        lock(&self.state).outputs.files = files;
    }

    /// Whether threads should take no more work.
    pub fn is_stopped(&self) -> bool {
        self.stopped.load(Relaxed)
    }

    pub fn fail(&self, error: Error) {
        let mut state = lock(&self.state);
        self.stopped.store(true, Relaxed);
        self.turn_passed.notify_all();
        state.outputs.fail(error);
    }

    pub fn finish(self) -> Result<Summary, Error> {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).outputs.finish()
    }

    fn lock_when(&self, ready: impl Fn(&State<'_>) -> bool) -> MutexGuard<'_, State<'a>> {
        let mut state = lock(&self.state);
        while !ready(&state) {
            state.waiting += 1;
            state = self.turn_passed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        state
    }

    fn write(&self, state: &mut State<'_>, buffers: &mut Buffers) {
        state.outputs.write(buffers);
        if state.outputs.has_failed() {
            self.stopped.store(true, Relaxed);
            self.turn_passed.notify_all();
        }
    }
}

pub struct Out<'s, 'a> {
    sequencer: &'s Sequencer<'a>,
    turn: u64,
    buffers: Buffers,
    check_at: usize,
    files: Option<Arc<Writers>>,
    /// Of the part in hand.
    pub outcome: Outcome,
}

impl Out<'_, '_> {
    /// Takes the next turn, which must be finished exactly once.
    pub fn begin(&mut self) {
        (self.turn, self.check_at) = (self.sequencer.turns.fetch_add(1, Relaxed), WRITE_AT);
    }

    pub fn turn(&self) -> u64 {
        self.turn
    }

    /// Sends what this thread writes from here on to a document's own files.
    pub fn divert(&mut self, files: Option<Arc<Writers>>) {
        self.buffers.drain_into(std::mem::replace(&mut self.files, files).as_deref());
    }

    /// The run's writer. Call it for each row, as it makes room first.
    #[inline]
    pub fn rows(&mut self) -> &mut Vec<u8> {
        if self.buffers.size() >= self.check_at {
            self.make_room();
        }
        &mut self.buffers.streams[0].bytes
    }

    /// The run's writer for what is kept, and its other file for the rest. Something must be added.
    #[inline]
    pub fn stream(&mut self, kept: bool) -> &mut Stream {
        if self.buffers.size() >= self.check_at {
            self.make_room();
        }
        let stream = &mut self.buffers.streams[usize::from(!kept)];
        stream.go_on();
        stream
    }

    /// Adds records, which may be huge, without holding a second copy of them.
    #[inline]
    pub fn copy(&mut self, kept: bool, bytes: &[u8]) {
        bytes.chunks(WRITE_AT).for_each(|chunk| self.stream(kept).bytes.extend_from_slice(chunk));
    }

    /// The same for all that `reader` gives.
    pub fn copy_all(&mut self, kept: bool, mut reader: impl Read) -> io::Result<()> {
        let mut buffer = vec![0; 64 << 10];
        while let count @ 1.. = reader.read(&mut buffer)? {
            self.copy(kept, &buffer[..count]);
        }
        Ok(())
    }

    /// Says what the bytes that were just added mean for those that follow.
    #[inline]
    pub fn end_with(&mut self, kept: bool, ending: Ending) {
        self.buffers.streams[usize::from(!kept)].ending = ending;
    }

    /// Adds the comma before an element of an array, unless that turns out to be the first.
    pub fn start_element(&mut self, kept: bool) {
        self.buffers.streams[usize::from(!kept)].start_element();
    }

    pub fn note(&mut self, note: Note) {
        self.buffers.notes.push(note);
        if self.buffers.size() >= self.check_at {
            self.make_room();
        }
    }

    /// The document's text is not all that its bytes hold, so it gets no file.
    pub fn misread(&mut self, error: Error) {
        self.outcome.is_misread = true;
        self.note(Note::Misread(error));
    }

    /// Ends the run early but well: the turns that were begun are still written.
    pub fn stop(&mut self) {
        self.buffers.notes.push(Note::Answered);
        self.sequencer.stopped.store(true, Relaxed);
    }

    pub fn fail(&self, error: Error) {
        self.sequencer.fail(error);
    }

    /// Writes what there is, if the turn has come.
    #[cold]
    pub fn make_room(&mut self) {
        self.buffers.drain_into(self.files.as_deref());
        let size = self.buffers.size();
        let mut state =
            self.sequencer.lock_when(|state| state.has_come(self.turn) || size < MOST_HELD);
        if state.has_come(self.turn) {
            self.sequencer.write(&mut state, &mut self.buffers);
        }
        self.check_at = self.buffers.size() + WRITE_AT;
    }

    /// Writes what is left, or leaves it for the thread that finishes the turn before.
    pub fn finish(&mut self) {
        let size = self.buffers.size() + OVERHEAD;
        let can_go_on = |state: &State<'_>| {
            state.has_come(self.turn) || state.parked_size + size <= MOST_PARKED
        };
        let mut state = self.sequencer.lock_when(can_go_on);
        if !state.has_come(self.turn) {
            state.parked_size += size;
            let streams = self.buffers.streams.each_mut().map(Stream::take_copy);
            let notes = std::mem::take(&mut self.buffers.notes);
            state.parked.insert(self.turn, Buffers { streams, notes });
            return;
        }
        self.sequencer.write(&mut state, &mut self.buffers);
        state.turn += 1;
        while let Some(mut buffers) = {
            let turn = state.turn;
            state.parked.remove(&turn)
        } {
            state.parked_size -= buffers.size() + OVERHEAD;
            self.sequencer.write(&mut state, &mut buffers);
            state.turn += 1;
        }
        if state.waiting > 0 {
            self.sequencer.turn_passed.notify_all();
        }
    }
}

/// To the run's writer. A failure there stops the run, and is not reported here.
impl Write for Out<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.copy(true, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
