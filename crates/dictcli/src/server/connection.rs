//! One client: a line in, a line out.

use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::time::{Duration, Instant};

use dictcore::{Counts, Dictionary};

use super::{Server, Socket, error_line};
use crate::lock::lock;
use crate::output::{Format, Padded, Style};

const LONGEST_LINE: usize = 16 << 20;
/// How much is read at once, and how much output gathers before it is sent.
const BUFFER: usize = 64 << 10;
/// How often a waiting connection looks at the clock.
const TICK: Duration = Duration::from_millis(100);
/// After a stop, how long lines that keep arriving are still taken, and how long replies are sent.
const READING_GRACE: Duration = Duration::from_millis(500);
const WRITING_GRACE: Duration = Duration::from_secs(5);
/// How long input is discarded before closing, so that the last reply is not lost to a reset.
const LINGER: Duration = Duration::from_secs(2);

/// Why a connection ends.
enum End {
    Finished,
    Refused(&'static str),
    /// Nothing more can be sent.
    Lost,
}

struct Connection<'a> {
    server: &'a Server,
    socket: Socket,
    input: Vec<u8>,
    /// The bytes of `input` that are whole lines.
    ready: usize,
    input_ended: bool,
    output: Vec<u8>,
}

pub fn serve(server: &Server, socket: Socket) {
    if socket.set_timeouts(TICK).is_err() {
        return;
    }
    let mut connection = Connection {
        server,
        socket,
        input: Vec::new(),
        ready: 0,
        input_ended: false,
        output: Vec::new(),
    };
    let mut outcome = connection.receive();
    while outcome.is_ok() {
        let dictionary = server.dictionary();
        let mut counts = Counts::by_term(&dictionary);
        while outcome.is_ok() && server.dictionary().content_id() == dictionary.content_id() {
            outcome =
                connection.answer(&dictionary, &mut counts).and_then(|()| connection.receive());
        }
        lock(&server.totals).add(&dictionary, counts);
    }
    match outcome {
        Err(End::Refused(why)) => connection.output.extend(error_line(why)),
        Err(End::Lost) => return,
        _ => {}
    }
    if send(server, &mut connection.socket, &mut connection.output).is_ok() {
        connection.linger();
    }
}

#[inline(always)]
fn padded(text: dictcore::internal::Padded<'_>) -> Padded<'_> {
    Padded::new(text.onward(), text.bytes().len())
}

fn is_timeout(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted)
}

impl Connection<'_> {
    /// Waits for at least one whole line.
    fn receive(&mut self) -> Result<(), End> {
        self.input.drain(..std::mem::take(&mut self.ready));
        self.input.shrink_to(self.input.len() + 2 * BUFFER);
        let mut last_heard = Instant::now();
        while !self.input_ended
            && self.server.stopped_at.get().is_none_or(|at| at.elapsed() < READING_GRACE)
        {
            let start = self.input.len();
            self.input.resize(start + BUFFER, 0);
            let read = self.socket.read(&mut self.input[start..]);
            self.input.truncate(start + read.as_ref().map_or(0, |&count| count));
            match read {
                Ok(0) if start == 0 => break,
                // The last line needs no line end.
                Ok(0) => (self.input_ended, _) = (true, self.input.push(b'\n')),
                Ok(_) => last_heard = Instant::now(),
                Err(error) if !is_timeout(&error) => return Err(End::Lost),
                Err(_) if self.server.stopped_at.get().is_some() => break,
                Err(_) if last_heard.elapsed() >= self.server.timeout => {
                    return Err(End::Refused("timed out waiting for a line"));
                }
                Err(_) => {}
            }
            let first_line = memchr::memchr(b'\n', &self.input[start..])
                .map_or(&self.input[..], |end| &self.input[..start + end]);
            if first_line.strip_suffix(b"\r").unwrap_or(first_line).len() > LONGEST_LINE {
                self.input = Vec::new();
                return Err(End::Refused("the line is longer than the limit of 16 MiB"));
            }
            if let Some(end) = memchr::memrchr(b'\n', &self.input[start..]) {
                self.ready = start + end + 1;
                return Ok(());
            }
        }
        Err(End::Finished)
    }

    /// Searches the ready lines in one go, and deals the hits out to them.
    fn answer(&mut self, dictionary: &Dictionary, counts: &mut Counts<'_>) -> Result<(), End> {
        let (lines, out) = (&self.input[..self.ready], &mut self.output);
        let mut hits = dictionary.searcher().within_lines(true).find_iter(lines).peekable();
        let (catalog, mut start) = (dictcore::internal::catalog(dictionary), 0);
        for end in memchr::memchr_iter(b'\n', lines) {
            out.extend_from_slice(b"{\"hits\":[");
            let mut is_first = true;
            while let Some(hit) = hits.next_if(|hit| hit.start() < end) {
                if !std::mem::take(&mut is_first) {
                    out.push(b',');
                }
                (Style::plain(Format::Jsonl).row(out))
                    .number("start", (hit.start() - start) as u64)
                    .number("end", (hit.end() - start) as u64)
                    .number("id", hit.id().into())
                    .text("term", padded(catalog.term(hit.id())))
                    .list("labels", catalog.labels(hit.id()).map(padded))
                    .close();
                counts.extend([hit]);
                if out.len() >= BUFFER {
                    send(self.server, &mut self.socket, out)?;
                }
            }
            out.extend_from_slice(b"]}\n");
            counts.end_document();
            start = end + 1;
        }
        send(self.server, &mut self.socket, out)
    }

    fn linger(&mut self) {
        let (_, start) = (self.socket.shutdown(Shutdown::Write), Instant::now());
        self.input.resize(BUFFER, 0);
        while start.elapsed() < LINGER && matches!(self.socket.read(&mut self.input), Ok(1..)) {}
    }
}

/// Gives up on a client that takes nothing for the whole timeout.
fn send(server: &Server, socket: &mut Socket, output: &mut Vec<u8>) -> Result<(), End> {
    let (mut rest, mut last_taken) = (&output[..], Instant::now());
    while !rest.is_empty() {
        match socket.write(rest) {
            Ok(count @ 1..) => (rest, last_taken) = (&rest[count..], Instant::now()),
            Err(error) if is_timeout(&error) && last_taken.elapsed() < server.timeout => {}
            _ => return Err(End::Lost),
        }
        if server.stopped_at.get().is_some_and(|at| at.elapsed() > WRITING_GRACE) {
            return Err(End::Lost);
        }
    }
    output.clear();
    Ok(())
}
