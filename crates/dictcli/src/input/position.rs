//! Lines and columns, worked out only for what is printed. A line ends at LF, CRLF or CR.

use super::BOM;

/// A gap this long between hits is counted in bulk and not line by line.
const LONG_GAP: usize = 512;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: u64,
    /// In characters, from 1. An invalid byte is one.
    pub column: u64,
    after_cr: bool,
}

impl Position {
    pub fn line_start(line: u64) -> Self {
        Self { line, column: 1, after_cr: false }
    }

    /// The start of a document that begins with `text`. Its BOM is no column.
    pub fn start_of(text: &[u8]) -> Self {
        Self { column: u64::from(!text.starts_with(BOM)), ..Self::line_start(1) }
    }

    /// The position after `text`, which starts here.
    pub fn after(mut self, text: &[u8]) -> Self {
        let Some(&last) = text.last() else { return self };
        let mut last_line = text;
        if let Some(end) = memchr::memrchr2(b'\n', b'\r', text) {
            let lone_crs =
                memchr::memchr_iter(b'\r', text).filter(|&at| text.get(at + 1) != Some(&b'\n'));
            self.line += (memchr::memchr_iter(b'\n', text).count() + lone_crs.count()) as u64;
            self.line -= u64::from(self.after_cr && text[0] == b'\n');
            (self.column, last_line) = (1, &text[end + 1..]);
        }
        Self {
            line: self.line,
            column: self.column + count_chars(last_line),
            after_cr: last == b'\r',
        }
    }
}

pub fn count_chars(text: &[u8]) -> u64 {
    let in_chunk =
        |chunk: std::str::Utf8Chunk<'_>| chunk.valid().chars().count() + chunk.invalid().len();
    match simdutf8::basic::from_utf8(text) {
        Ok(valid) => valid.chars().count() as u64,
        Err(_) => text.utf8_chunks().map(in_chunk).sum::<usize>() as u64,
    }
}

/// Where the first line of `text` ends, before and after its line end.
#[inline]
pub fn line_end(text: &[u8]) -> Option<(usize, usize)> {
    let end = memchr::memchr2(b'\n', b'\r', text)?;
    Some((end, end + 1 + usize::from(text[end..].starts_with(b"\r\n"))))
}

/// Follows hits through a text, which they never go back in.
pub struct Cursor<'a> {
    text: &'a [u8],
    at: usize,
    position: Position,
    /// No line ends between `at` and here, and every byte there is ASCII if `is_ascii` says so.
    plain_until: usize,
    is_ascii: bool,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a [u8], position: Position) -> Self {
        Self { text, at: 0, position, plain_until: 0, is_ascii: false }
    }

    #[inline(always)]
    pub fn move_to(&mut self, at: usize) -> Position {
        if at > self.plain_until {
            self.move_to_line_of(at);
        }
        let gap = &self.text[self.at..at];
        self.position.column += if self.is_ascii { gap.len() as u64 } else { count_chars(gap) };
        self.at = at;
        self.position
    }

    fn move_to_line_of(&mut self, at: usize) {
        if at - self.at > LONG_GAP || self.position.after_cr {
            (self.position, self.at) = (self.position.after(&self.text[self.at..at]), at);
            // No hit starts at the LF of a CRLF.
            self.position.after_cr = false;
        }
        let mut from = self.plain_until.max(self.at);
        self.plain_until = loop {
            match line_end(&self.text[from..]) {
                Some((end, next)) if from + end < at => {
                    from += next;
                    (self.at, self.position) =
                        (from.min(at), Position::line_start(self.position.line + 1));
                }
                end => break end.map_or(self.text.len(), |(end, _)| from + end),
            }
        };
        self.is_ascii = self.text[self.at..self.plain_until].is_ascii();
    }
}
