//! The lines that one client sends, read within limits of time and memory.

use std::io::Read;
use std::time::{Duration, Instant};

use super::Server;
use super::seats::Seat;
use super::shared::End;
use super::socket::{Socket, TICK, is_timeout};

const LONGEST_LINE: usize = 16 << 20;
const READ_SIZE: usize = 64 << 10;
/// No longer line can arrive without a seat among the long ones.
pub const SHORT_LINE: usize = 2 * READ_SIZE;
/// After a stop, how long lines that keep arriving are still taken.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Requests {
    input: Vec<u8>,
    /// The bytes of `input` that were given out as whole lines.
    ready: usize,
    has_ended: bool,
    long_line: Option<Seat>,
}

impl Requests {
    /// Waits for at least one whole line. Its first byte has the time-out to come, and then the rest.
    pub fn next_lines(&mut self, server: &Server, socket: &mut Socket) -> Result<&[u8], End> {
        self.input.drain(..std::mem::take(&mut self.ready));
        self.input.shrink_to(SHORT_LINE);
        self.long_line = None;
        let mut since = Instant::now();
        while !self.has_ended && server.stopped_at.get().is_none_or(|at| at.elapsed() < GRACE) {
            let start = self.input.len();
            if start > READ_SIZE && self.long_line.is_none() {
                since += self.make_room_for_long_line(server)?;
            }
            self.input.resize(start + READ_SIZE, 0);
            let read = socket.read(&mut self.input[start..]);
            self.input.truncate(start + read.as_ref().map_or(0, |&count| count));
            match read {
                Ok(0) if start == 0 => break,
                // The last line needs no line end.
                Ok(0) => (self.has_ended, _) = (true, self.input.push(b'\n')),
                Ok(_) if start == 0 => since = Instant::now(),
                Ok(_) => {}
                Err(error) if !is_timeout(&error) => return Err(End::Lost),
                Err(_) if server.stopped_at.get().is_some() => break,
                Err(_) => {}
            }
            let first_line = memchr::memchr(b'\n', &self.input[start..])
                .map_or(&self.input[..], |end| &self.input[..start + end]);
            if first_line.strip_suffix(b"\r").unwrap_or(first_line).len() > LONGEST_LINE {
                return Err(End::Refused("the line is longer than the limit of 16 MiB"));
            }
            if let Some(end) = memchr::memrchr(b'\n', &self.input[start..]) {
                self.ready = start + end + 1;
                return Ok(&self.input[..self.ready]);
            }
            if since.elapsed() >= server.timeout {
                return Err(End::Refused("timed out waiting for a line"));
            }
        }
        Err(End::Finished)
    }

    /// Says how long it waited, which is not the client's fault.
    fn make_room_for_long_line(&mut self, server: &Server) -> Result<Duration, End> {
        let start = Instant::now();
        while self.long_line.is_none() {
            if server.stopped_at.get().is_some_and(|at| at.elapsed() >= GRACE) {
                return Err(End::Finished);
            }
            // Those who hold the seats have one time-out to send, and another to read.
            if start.elapsed() >= 2 * server.timeout {
                return Err(End::Refused("too many long lines at once; send this one again later"));
            }
            self.long_line = server.long_lines.take_within(TICK);
        }
        let room = self.input.try_reserve_exact(LONGEST_LINE + SHORT_LINE - self.input.len());
        room.map(|()| start.elapsed())
            .map_err(|_| End::Refused("the server has no memory for so long a line"))
    }
}
