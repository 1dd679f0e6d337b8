//! Output from several threads, written in the order of the input and held in bounded memory.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::messages;

/// A thread whose turn it is writes this much at a time, which stays in its cache.
const WRITE_AT: usize = 256 << 10;
/// A thread with this much waits for its turn.
const MOST_HELD: usize = 8 << 20;
/// Finished output that waits for earlier output is capped at this.
const MOST_PARKED: usize = 8 << 20;
/// What a parked output or a message costs beside its text.
const OVERHEAD: usize = 256;

#[derive(Default)]
pub struct Stream {
    pub bytes: Vec<u8>,
    /// It ends an input with a record that has no line end. One is added if more follows.
    pub unterminated: bool,
}

#[derive(Default)]
struct Buffers {
    /// For standard output, and for `--rejected`.
    streams: [Stream; 2],
    /// Each with whether it is an error.
    messages: Vec<(bool, String)>,
}

impl Buffers {
    #[inline]
    fn size(&self) -> usize {
        self.streams[0].bytes.len() + self.streams[1].bytes.len() + OVERHEAD * self.messages.len()
    }
}

#[derive(Default)]
struct State {
    turn: u64,
    parked: BTreeMap<u64, Buffers>,
    parked_size: usize,
    waiting: usize,
    rejected: Option<(String, File)>,
    unterminated: [bool; 2],
}

impl State {
    fn write(&mut self, buffers: &mut Buffers) {
        for (number, stream) in buffers.streams.iter_mut().enumerate() {
            if stream.bytes.is_empty() {
                continue;
            }
            if std::mem::replace(
                &mut self.unterminated[number],
                std::mem::take(&mut stream.unterminated),
            ) {
                stream.bytes.insert(0, b'\n');
            }
            match (number, &mut self.rejected) {
                (0, None) => super::write(&stream.bytes),
                (0, Some((name, _))) => {
                    if let Err(error) = super::try_write(&stream.bytes) {
                        messages::warning(format_args!(
                            "{name} is incomplete, as standard output ended early"
                        ));
                        super::write_failed(&error);
                    }
                }
                (_, Some((name, file))) => {
                    if let Err(error) = file.write_all(&stream.bytes) {
                        messages::error(format_args!("cannot write to {name}: {error}"));
                        crate::Status::Error.exit();
                    }
                }
                _ => {}
            }
            stream.bytes.clear();
        }
        for (is_error, message) in buffers.messages.drain(..) {
            if is_error { messages::error(message) } else { messages::warning(message) }
        }
    }
}

/// Turns are numbered from 0, and each number must be finished exactly once.
pub struct Sequencer {
    state: Mutex<State>,
    turn_passed: Condvar,
}

impl Sequencer {
    /// `rejected` is the name and the file of the second stream.
    pub fn new(rejected: Option<(String, File)>) -> Self {
        Self {
            state: Mutex::new(State { rejected, ..State::default() }),
            turn_passed: Condvar::new(),
        }
    }

    /// A thread's buffers.
    pub fn out(&self) -> Out<'_> {
        Out { sequencer: self, turn: 0, buffers: Buffers::default(), check_at: WRITE_AT }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        crate::lock(&self.state)
    }

    fn lock_when(&self, ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let mut state = self.lock();
        while !ready(&state) {
            state.waiting += 1;
            state = self.turn_passed.wait(state).unwrap_or_else(PoisonError::into_inner);
            state.waiting -= 1;
        }
        state
    }
}

pub struct Out<'a> {
    sequencer: &'a Sequencer,
    turn: u64,
    buffers: Buffers,
    check_at: usize,
}

impl Out<'_> {
    pub fn begin(&mut self, turn: u64) {
        (self.turn, self.check_at) = (turn, WRITE_AT);
    }

    /// Standard output. Call it for each row, as it makes room first.
    #[inline]
    pub fn rows(&mut self) -> &mut Vec<u8> {
        &mut self.stream(true).bytes
    }

    /// Standard output for what is kept, and `--rejected` for the rest. Something must be added.
    #[inline]
    pub fn stream(&mut self, kept: bool) -> &mut Stream {
        if self.buffers.size() >= self.check_at {
            self.make_room();
        }
        let stream = &mut self.buffers.streams[usize::from(!kept)];
        if std::mem::take(&mut stream.unterminated) {
            stream.bytes.push(b'\n');
        }
        stream
    }

    pub fn error(&mut self, message: String) {
        self.buffers.messages.push((true, message));
        if self.buffers.size() >= self.check_at {
            self.make_room();
        }
    }

    pub fn warning(&mut self, message: String) {
        self.buffers.messages.push((false, message));
    }

    #[cold]
    fn make_room(&mut self) {
        let size = self.buffers.size();
        let mut state =
            self.sequencer.lock_when(|state| state.turn == self.turn || size < MOST_HELD);
        if state.turn == self.turn {
            state.write(&mut self.buffers);
        }
        self.check_at = self.buffers.size() + WRITE_AT;
    }

    /// Writes what is left, or leaves it for the thread that finishes the turn before.
    pub fn finish(&mut self) {
        let size = self.buffers.size() + OVERHEAD;
        let can_go_on =
            |state: &State| state.turn == self.turn || state.parked_size + size <= MOST_PARKED;
        let mut state = self.sequencer.lock_when(can_go_on);
        if state.turn != self.turn {
            state.parked_size += size;
            // Giving up the buffers would mean growing new ones; parked copies are exactly full.
            let streams = self.buffers.streams.each_mut().map(|stream| Stream {
                bytes: stream.bytes.drain(..).as_slice().to_vec(),
                unterminated: std::mem::take(&mut stream.unterminated),
            });
            let messages = std::mem::take(&mut self.buffers.messages);
            state.parked.insert(self.turn, Buffers { streams, messages });
            return;
        }
        state.write(&mut self.buffers);
        state.turn += 1;
        while let Some(mut buffers) = {
            let turn = state.turn;
            state.parked.remove(&turn)
        } {
            state.parked_size -= buffers.size() + OVERHEAD;
            state.write(&mut buffers);
            state.turn += 1;
        }
        if state.waiting > 0 {
            self.sequencer.turn_passed.notify_all();
        }
    }
}

/// To standard output.
impl Write for Out<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.rows().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
