//! One client: a line in, a line out.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::time::{Duration, Instant};

use dictcore::Dictionary;

use super::Server;
use super::requests::{Requests, SHORT_LINE};
use super::shared::{End, error_line};
use super::socket::{Socket, TICK, is_timeout};
use super::totals::Tally;
use crate::output::{Format, Style};

const STYLE: Style = Style::plain(Format::Jsonl);
/// How much output gathers before it is sent.
const BUFFER: usize = 64 << 10;
/// After a stop, how long replies are still sent.
const GRACE: Duration = Duration::from_secs(5);
/// How long input is discarded before closing, so that the last reply is not lost to a reset.
const LINGER: Duration = Duration::from_secs(2);

struct Connection<'a> {
    server: &'a Server,
    socket: Socket,
    output: Vec<u8>,
}

pub fn serve(server: &Server, socket: Socket) {
    if socket.set_timeouts(TICK).is_err() {
        return;
    }
    let mut connection = Connection { server, socket, output: Vec::new() };
    match connection.answer_all() {
        End::Refused(why) => connection.output.extend(error_line(why)),
        End::Lost => return,
        End::Finished => {}
    }
    if connection.send().is_ok() {
        connection.linger();
    }
}

/// The part of a hit's object that depends only on its term.
fn print_ending(dictionary: &Dictionary, id: u32, hit_text: &[u8], out: &mut Vec<u8>) {
    let term = dictionary.term(id).expect("every hit's id has a term");
    let row = STYLE.rest_of_row(out).number("id", id.into());
    row.text("term", term.text_from_hit(hit_text))
        .labels_of(term, dictionary.has_attributes())
        .close();
}

impl Connection<'_> {
    fn answer_all(&mut self) -> End {
        let mut requests = Requests::default();
        loop {
            let lines = requests.next_lines(self.server, &mut self.socket);
            if let Err(end) = lines.and_then(|lines| self.answer(lines)).and_then(|()| self.send())
            {
                return end;
            }
        }
    }

    /// Searches the lines in one go, and deals the hits out to them.
    fn answer(&mut self, lines: &[u8]) -> Result<(), End> {
        let edition = self.server.edition();
        let mut hits = edition.dictionary.searcher().within_lines(true).find_iter(lines).peekable();
        let mut start = 0;
        let mut tally = Tally::new(&edition);
        let mut endings = edition.endings.iter().find_map(|endings| endings.try_lock().ok());
        for end in memchr::memchr_iter(b'\n', lines) {
            if end - start > SHORT_LINE {
                tally.begin_long_line();
            }
            self.output.extend_from_slice(b"{\"hits\":[");
            let mut is_first = true;
            while let Some(hit) = hits.next_if(|hit| hit.start() < end) {
                if !std::mem::take(&mut is_first) {
                    self.output.push(b',');
                }
                let _ = (STYLE.row(&mut self.output))
                    .number("start", (hit.start() - start) as u64)
                    .number("end", (hit.end() - start) as u64);
                let print = |out: &mut Vec<u8>| {
                    print_ending(&edition.dictionary, hit.id(), &lines[hit.range()], out)
                };
                match &mut endings {
                    Some(endings) => endings.append(hit.id(), &mut self.output, print),
                    None => print(&mut self.output),
                }
                tally.add(hit.id());
                self.send_if_full()?;
            }
            self.output.extend_from_slice(b"]}\n");
            tally.end_line();
            self.send_if_full()?;
            start = end + 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn send_if_full(&mut self) -> Result<(), End> {
        if self.output.len() >= BUFFER { self.send() } else { Ok(()) }
    }

    /// Gives up on a client that does not take this much within the time-out.
    fn send(&mut self) -> Result<(), End> {
        let mut rest = &self.output[..];
        let start = Instant::now();
        while !rest.is_empty() {
            let is_late = start.elapsed() >= self.server.timeout
                || self.server.stopped_at.get().is_some_and(|at| at.elapsed() > GRACE);
            match (!is_late).then(|| self.socket.write(rest)) {
                Some(Ok(count @ 1..)) => rest = &rest[count..],
                Some(Err(error)) if is_timeout(&error) => {}
                _ => return Err(End::Lost),
            }
        }
        self.output.clear();
        Ok(())
    }

    fn linger(&mut self) {
        let _ = self.socket.shutdown(Shutdown::Write);
        let start = Instant::now();
        self.output.resize(BUFFER, 0);
        while start.elapsed() < LINGER && matches!(self.socket.read(&mut self.output), Ok(1..)) {}
    }
}
