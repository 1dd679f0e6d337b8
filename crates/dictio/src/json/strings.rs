//! The escapes in JSON strings. `raw` is always what a string's quotes hold.

use std::ops::Range;

use wide::i8x16;

/// What each byte stands for after a backslash, or 0.
static SHORT_ESCAPES: [u8; 256] = {
    let letters = *b"\"\\/bfnrt";
    let mut table = [0; 256];
    let mut place = 0;
    while place < letters.len() {
        table[letters[place] as usize] = b"\"\\/\x08\x0C\n\r\t"[place];
        place += 1;
    }
    table
};

/// The length of the valid escape that `raw` starts with.
#[inline(always)]
pub fn escape_len(raw: &[u8]) -> Option<usize> {
    match *raw {
        [b'\\', letter, ..] if SHORT_ESCAPES[usize::from(letter)] != 0 => Some(2),
        _ => code_unit(raw).map(|_| 6),
    }
}

#[inline(always)]
fn code_unit(raw: &[u8]) -> Option<u32> {
    /// The value of each hex digit. Any other byte has -1, which no shift or OR makes positive.
    static DIGITS: [i8; 256] = {
        let mut digits = [-1; 256];
        let mut byte = 0;
        while byte < 256 {
            if let Some(value) = (byte as u8 as char).to_digit(16) {
                digits[byte] = value as i8;
            }
            byte += 1;
        }
        digits
    };
    let digits = raw.strip_prefix(b"\\u")?.first_chunk::<4>()?;
    digits
        .iter()
        .fold(0, |unit, &digit| unit << 4 | i32::from(DIGITS[usize::from(digit)]))
        .try_into()
        .ok()
}

/// An escape's length, and the bytes that it stands for with their number.
#[inline(always)]
pub fn unescape(raw: &[u8]) -> (usize, [u8; 4], usize) {
    let Some(unit) = code_unit(raw) else {
        let byte = raw.get(1).map_or(b'\\', |&letter| SHORT_ESCAPES[usize::from(letter)]);
        return (raw.len().min(2), [byte, 0, 0, 0], 1);
    };
    let low = || code_unit(&raw[6..]).filter(|low| (0xDC00..0xE000).contains(low));
    let (len, code) = match (0xD800..0xDC00).contains(&unit).then(low).flatten() {
        Some(low) => (12, 0x10000 + ((unit & 0x3FF) << 10 | low & 0x3FF)),
        None => (6, unit),
    };
    let mut bytes = [0; 4];
    match char::from_u32(code) {
        Some(c) => {
            let count = c.encode_utf8(&mut bytes).len();
            (len, bytes, count)
        }
        // Python writes lone surrogates. These bytes match nothing, and the rest is still text.
        None => (len, [0xED, 0x80 | (code >> 6) as u8 & 0x3F, 0x80 | code as u8 & 0x3F, 0], 3),
    }
}

/// `raw` itself where it has no escape, and otherwise its text in `buffer`.
#[inline]
pub fn decode<'a>(raw: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
    if memchr::memchr(b'\\', raw).is_none() {
        return raw;
    }
    buffer.clear();
    buffer.reserve(raw.len() + 16);
    decode_start(raw, buffer);
    buffer
}

/// Appends the text of `raw` up to a quote, a control character or an invalid escape, and says how far that is.
pub fn decode_start(raw: &[u8], out: &mut Vec<u8>) -> usize {
    decode_start_telling(raw, out, |_, _| {})
}

/// The same, and gives each escape's range in `out` and in `raw`.
#[inline(always)]
pub fn decode_start_telling(
    raw: &[u8],
    out: &mut Vec<u8>,
    mut on_escape: impl FnMut(Range<usize>, Range<usize>),
) -> usize {
    let mut rest = raw;
    loop {
        // Copies of a fixed length need no call, and most lines end within one.
        while let Some(chunk) = rest.first_chunk::<64>() {
            let stops = chunk
                .as_chunks()
                .0
                .iter()
                .rfold(0, |all, bytes| all << 16 | u64::from(stops(bytes)));
            let plain = stops.trailing_zeros() as usize;
            out.extend_from_slice(chunk);
            out.truncate(out.len() - chunk.len() + plain);
            rest = &rest[plain..];
            if stops != 0 {
                break;
            }
        }
        if rest.len() < 64 {
            let plain = plain_len(raw, raw.len() - rest.len());
            out.extend_from_slice(&rest[..plain]);
            rest = &rest[plain..];
        }
        let before = rest.len();
        while let [b'\\', letter, ..] = *rest {
            let (len, bytes, count) = match SHORT_ESCAPES[usize::from(letter)] {
                0 if code_unit(rest).is_none() => break,
                0 => unescape(rest),
                byte => (2, [byte, 0, 0, 0], 1),
            };
            out.extend_from_slice(&bytes);
            out.truncate(out.len() - bytes.len() + count);
            let at = raw.len() - rest.len();
            on_escape(out.len() - count..out.len(), at..at + len);
            rest = &rest[len..];
        }
        if rest.len() == before {
            return raw.len() - rest.len();
        }
    }
}

/// The bytes from `start` to the first quote, backslash or control character.
#[inline(always)]
pub fn plain_len(text: &[u8], start: usize) -> usize {
    let (chunks, tail) = text[start..].as_chunks::<16>();
    for (number, chunk) in chunks.iter().enumerate() {
        let stops = stops(chunk);
        if stops != 0 {
            return 16 * number + stops.trailing_zeros() as usize;
        }
    }
    16 * chunks.len()
        + match text.last_chunk() {
            Some(last) => ((stops(last) | 1 << 16) >> (16 - tail.len())).trailing_zeros() as usize,
            None => tail.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count(),
        }
}

/// Appends the first `len` bytes of `onward` as they must stand inside a string.
#[inline(always)]
pub fn escape_first(onward: &[u8], len: usize, out: &mut Vec<u8>) {
    match onward.first_chunk::<16>() {
        // Neither the check nor the copy depends on the length, which defeats prediction.
        Some(chunk) if len <= (stops(chunk) | 1 << 16).trailing_zeros() as usize => {
            out.extend_from_slice(chunk);
            out.truncate(out.len() - chunk.len() + len);
        }
        _ => escape(&onward[..len], out),
    }
}

/// Whether the first `len` bytes of `onward` can stand inside a string as they are.
#[inline(always)]
pub fn is_plain(onward: &[u8], len: usize) -> bool {
    match onward.first_chunk::<16>() {
        Some(chunk) if len <= chunk.len() => stops(chunk).trailing_zeros() as usize >= len,
        _ => plain_len(&onward[..len], 0) == len,
    }
}

/// A bit for each quote, backslash and control character.
#[inline(always)]
pub fn stops(chunk: &[u8; 16]) -> u32 {
    let bytes = i8x16::new(chunk.map(|byte| byte as i8));
    let is = |byte: u8| bytes.simd_eq(i8x16::splat(byte as i8));
    let is_control = (bytes & i8x16::splat(!0x1F)).simd_eq(i8x16::splat(0));
    (is(b'"') | is(b'\\') | is_control).to_bitmask()
}

/// Appends `text` as it must stand inside a string.
pub fn escape(text: &[u8], out: &mut Vec<u8>) {
    if !text.iter().any(|byte| matches!(byte, b'"' | b'\\' | ..b' ')) {
        return out.extend_from_slice(text);
    }
    for &byte in text {
        match byte {
            b'"' | b'\\' | b'\n' | b'\r' | b'\t' => out.extend(byte.escape_ascii()),
            ..b' ' => out.extend(format!("\\u{byte:04x}").bytes()),
            _ => out.push(byte),
        }
    }
}

/// Appends `text` as a string, with its quotes.
#[inline]
pub fn quote(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    escape(text.as_bytes(), out);
    out.push(b'"');
}
