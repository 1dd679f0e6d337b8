//! One client: a line in, a line out.

use std::io::{Read, Write};
use std::net::Shutdown;
use std::time::{Duration, Instant};

use dictcore::{Dictionary, Hit};
use dictrun::{Patterns, Search};

use super::Server;
use super::requests::{Requests, SHORT_LINE};
use super::shared::{End, error_line};
use super::socket::{Socket, TICK, is_timeout};
use super::totals::{Edition, Tally};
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

    /// Searches the lines in one go. One with a match that is too long gets an error.
    fn answer(&mut self, lines: &[u8]) -> Result<(), End> {
        let edition = self.server.edition();
        let searcher = edition.dictionary.searcher().within_lines(true);
        let search = &edition.finders.search(searcher, Some(&self.server.patterns));
        if search.is_searcher_alone() {
            return self.deal(&edition, search, lines, searcher.find_iter(lines));
        }
        let mut scanner = search.scanner();
        let mut answered = 0;
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', lines).filter(|_| !self.server.patterns.is_empty()) {
            let line = std::mem::replace(&mut start, end + 1)..end;
            // A reply may be sent in parts, so an error must be known before it is begun.
            if line.len() > Patterns::LONGEST_MATCH {
                scanner.find(&lines[line.clone()]).hits.for_each(drop);
            }
            if let Err(error) = scanner.check_limit() {
                let before = &lines[std::mem::replace(&mut answered, start)..line.start];
                self.deal(&edition, search, before, scanner.find(before).hits)?;
                self.output.extend(error_line(&error.to_string()));
            }
        }
        self.deal(&edition, search, &lines[answered..], scanner.find(&lines[answered..]).hits)
    }

    /// Deals the hits out to their lines.
    fn deal(
        &mut self,
        edition: &Edition,
        search: &Search<'_>,
        lines: &[u8],
        hits: impl Iterator<Item = Hit>,
    ) -> Result<(), End> {
        let mut hits = hits.peekable();
        let mut start = 0;
        let mut tally = Tally::new(edition);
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
                match (search.pattern_hit(hit, lines), &mut endings) {
                    (Some(hit), _) => {
                        let row = STYLE.rest_of_row(&mut self.output);
                        row.pattern(&hit, edition.dictionary.has_attributes()).close();
                        tally.add(edition.id_of_label(hit.label));
                    }
                    (None, Some(endings)) => {
                        endings.append(hit.id(), &mut self.output, print);
                        tally.add(hit.id());
                    }
                    (None, None) => {
                        print(&mut self.output);
                        tally.add(hit.id());
                    }
                }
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
