//! A look at the first bytes of a stream, which are then read like the rest.

use std::io::{self, ErrorKind, Read};

/// How much of a document is judged.
pub const HEAD: usize = 8 << 10;

/// Whether reading may have to wait.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pace {
    /// It never does, so reads fill their buffers.
    File {
        /// A guess at how much there is.
        size: u64,
    },
    /// No more is asked for than is needed, so that a slow writer is answered line by line.
    Pipe,
}

/// A reader whose first few KiB can be seen before they are read.
pub struct Peeked<R> {
    head: io::Cursor<Vec<u8>>,
    rest: R,
    /// The end, or the error, that peeking met.
    ending: Option<io::Result<()>>,
}

impl<R: Read> Peeked<R> {
    /// From a pipe it waits only for the first line.
    pub fn new(mut rest: R, pace: Pace) -> Self {
        let mut head = vec![0; HEAD];
        let mut filled = 0;
        let mut ending = None;
        let has_line =
            |head: &[u8]| head.len() > 1 && memchr::memchr2(b'\n', b'\r', head).is_some();
        while ending.is_none()
            && filled < HEAD
            && !(pace == Pace::Pipe && has_line(&head[..filled]))
        {
            match rest.read(&mut head[filled..]) {
                Ok(0) => ending = Some(Ok(())),
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => ending = Some(Err(error)),
            }
        }
        head.truncate(filled);
        Self { head: io::Cursor::new(head), rest, ending }
    }
}

impl<R> Peeked<R> {
    /// The first bytes.
    pub fn head(&self) -> &[u8] {
        self.head.get_ref()
    }
}

impl<R: Read> Read for Peeked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.head.read(buffer)?, &mut self.ending) {
            (count @ 1.., _) => Ok(count),
            (_, Some(ending)) => std::mem::replace(ending, Ok(())).map(|()| 0),
            (_, None) => self.rest.read(buffer),
        }
    }
}
