//! Lines and columns, worked out only for what is printed. A line ends at LF, CRLF or CR.

use wide::i8x16;

/// U+FEFF in UTF-8.
pub const BOM: &[u8] = b"\xEF\xBB\xBF";

/// The length of the BOMs that a line starts with. Files joined with `cat` have them in the middle.
#[inline]
pub fn past_boms(line: &[u8]) -> usize {
    line.chunks(BOM.len()).take_while(|&bytes| bytes == BOM).count() * BOM.len()
}

/// A gap this long between hits is counted in bulk and not line by line.
const LONG_GAP: usize = 512;

/// A line and a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// From 1.
    pub line: u64,
    /// In characters, from 1. An invalid byte is one.
    pub column: u64,
    after_cr: bool,
}

impl Position {
    /// The first column of a line.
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

/// How many characters `text` has. An invalid byte is one.
pub fn count_chars(text: &[u8]) -> u64 {
    let in_chunk =
        |chunk: std::str::Utf8Chunk<'_>| chunk.valid().chars().count() + chunk.invalid().len();
    match simdutf8::basic::from_utf8(text) {
        Ok(valid) => valid.chars().count() as u64,
        Err(_) => text.utf8_chunks().map(in_chunk).sum::<usize>() as u64,
    }
}

/// A bit for each of 16 bytes that passes `test`.
#[inline(always)]
pub(crate) fn bits(bytes: &[u8; 16], test: impl Fn(i8x16) -> i8x16) -> u32 {
    test(i8x16::new(bytes.map(|byte| byte as i8))).to_bitmask()
}

/// Where the first line of `text` ends, before and after its line end.
#[inline(always)]
pub fn line_end(text: &[u8]) -> Option<(usize, usize)> {
    // Most lines end this soon, and finding that without a loop is twice as fast.
    const AT_ONCE: usize = 96;
    let is_end = |bytes: i8x16| {
        bytes.simd_eq(i8x16::splat(b'\n' as i8)) | bytes.simd_eq(i8x16::splat(b'\r' as i8))
    };
    let ends = text.first_chunk::<AT_ONCE>().map_or(0, |start| {
        start
            .as_chunks()
            .0
            .iter()
            .rfold(0, |ends, bytes| ends << 16 | u128::from(bits(bytes, is_end)))
    });
    let end = if ends == 0 {
        memchr::memchr2(b'\n', b'\r', text)?
    } else {
        ends.trailing_zeros() as usize
    };
    Some((end, end + 1 + usize::from(text[end..].starts_with(b"\r\n"))))
}

#[derive(Clone, Copy)]
enum Characters {
    Unknown,
    Ascii,
    Utf8,
    Invalid,
}

/// Follows hits through a text, which they never go back in.
pub struct Cursor<'a> {
    text: &'a [u8],
    characters: Characters,
    at: usize,
    position: Position,
    /// Where the line of `at` ends, before and after its line end, once that is known.
    line_end: Option<(usize, usize)>,
}

impl<'a> Cursor<'a> {
    /// `text` starts at `position`.
    pub fn new(text: &'a [u8], position: Position) -> Self {
        Self { text, characters: Characters::Unknown, at: 0, position, line_end: None }
    }

    /// The position of an offset, which is not before the last one.
    #[inline(always)]
    pub fn move_to(&mut self, at: usize) -> Position {
        let mut line = match self.line_end {
            Some(line) if at - self.at <= LONG_GAP => line,
            _ => self.leap_to(at),
        };
        while at > line.0 {
            (self.at, self.position) =
                (line.1.min(at), Position::line_start(self.position.line + 1));
            line = self.find_line_end();
        }
        self.position.column += self.count_chars_until(at);
        self.at = at;
        self.position
    }

    #[inline(never)]
    fn leap_to(&mut self, at: usize) -> (usize, usize) {
        (self.position, self.at) = (self.position.after(&self.text[self.at..at]), at);
        // No hit starts at the LF of a CRLF.
        self.position.after_cr = false;
        self.line_end.filter(|line| at <= line.0).unwrap_or_else(|| self.find_line_end())
    }

    #[inline(always)]
    fn find_line_end(&mut self) -> (usize, usize) {
        let rest = &self.text[self.at..];
        let (end, next) = line_end(rest).unwrap_or((rest.len(), rest.len()));
        *self.line_end.insert((self.at + end, self.at + next))
    }

    #[inline(always)]
    fn count_chars_until(&mut self, end: usize) -> u64 {
        let len = end - self.at;
        match self.characters {
            Characters::Ascii => len as u64,
            Characters::Utf8 => count_leads(&self.text[self.at..], len),
            Characters::Unknown if len > 0 => {
                self.characters = survey(self.text);
                count_chars(&self.text[self.at..end])
            }
            _ => count_chars(&self.text[self.at..end]),
        }
    }
}

/// The characters in the first `len` bytes of valid UTF-8.
#[inline(always)]
fn count_leads(mut onward: &[u8], mut len: usize) -> u64 {
    let is_lead = |bytes: i8x16| bytes.simd_gt(i8x16::splat(0xBF_u8 as i8));
    let mut count = 0;
    while let Some((chunk, rest)) = onward.split_first_chunk::<64>() {
        let leads = chunk
            .as_chunks()
            .0
            .iter()
            .rfold(0, |all, bytes| all << 16 | u64::from(bits(bytes, is_lead)));
        if len < chunk.len() {
            return count + u64::from((leads & ((1 << len) - 1)).count_ones());
        }
        (count, onward, len) = (count + u64::from(leads.count_ones()), rest, len - chunk.len());
    }
    count + onward[..len].iter().filter(|&&byte| byte as i8 > 0xBF_u8 as i8).count() as u64
}

#[cold]
fn survey(text: &[u8]) -> Characters {
    match text {
        _ if text.is_ascii() => Characters::Ascii,
        _ if simdutf8::basic::from_utf8(text).is_ok() => Characters::Utf8,
        _ => Characters::Invalid,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cursor_agrees_with_counting_from_the_start() {
        let mut random = fastrand::Rng::with_seed(4);
        let parts: [&[u8]; 9] = [
            b"a",
            b" ",
            b"\n",
            b"\r\n",
            b"\r ",
            &[b'a'; 90],
            "é".as_bytes(),
            "🚀".as_bytes(),
            b"\x80",
        ];
        for round in 0..300 {
            let mut text = Vec::new();
            let mut stops = Vec::new();
            for _ in 0..400 {
                stops.extend(
                    (random.usize(..[2, 10, 100][round / 3 % 3]) == 0).then_some(text.len()),
                );
                text.extend(parts[random.usize(..[6, 8, 9][round % 3])]);
            }
            let start = Position::line_start(1).after([&b""[..], b"ab", b"\r"][random.usize(..3)]);
            let mut cursor = Cursor::new(&text, start);
            for at in stops.into_iter().filter(|&at| at > 0 || text[0] != b'\n') {
                let found = cursor.move_to(at);
                let expected = start.after(&text[..at]);
                assert_eq!((found.line, found.column), (expected.line, expected.column));
            }
        }
    }
}
