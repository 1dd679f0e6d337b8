//! Checks JSON and steps over its values, without building any.

use std::ops::Range;

use super::strings::{escape_len, stops};

/// Why some text is not JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    EndsEarly,
    /// What is wrong, and at which byte.
    At(&'static str, usize),
}

pub struct Scanner<'a> {
    pub text: &'a [u8],
    pub at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { text, at: 0 }
    }

    /// The next byte that is not white space.
    #[inline]
    pub fn peek(&mut self) -> Result<u8, Fault> {
        loop {
            match self.text.get(self.at) {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                byte => return byte.copied().ok_or(Fault::EndsEarly),
            }
        }
    }

    pub fn fault<T>(&self, what: &'static str) -> Result<T, Fault> {
        Err(if self.at < self.text.len() { Fault::At(what, self.at) } else { Fault::EndsEarly })
    }

    /// Steps into the object or the array that starts here, and gives the byte that will close it.
    #[inline]
    pub fn open(&mut self) -> u8 {
        self.at += 1;
        if self.text[self.at - 1] == b'{' { b'}' } else { b']' }
    }

    /// Steps to the next value inside an object or an array, or past `closer` if none is left.
    /// Gives the inside of its key, which in an array is empty.
    #[inline]
    pub fn next_member(
        &mut self,
        closer: u8,
        is_first: bool,
    ) -> Result<Option<Range<usize>>, Fault> {
        match self.peek()? {
            byte if byte == closer => {
                self.at += 1;
                return Ok(None);
            }
            _ if is_first => {}
            b',' => self.at += 1,
            _ => return self.fault("expected a comma or a closing bracket"),
        }
        if closer == b']' {
            return Ok(Some(0..0));
        }
        if self.peek()? != b'"' {
            return self.fault("expected a key in double quotes");
        }
        let key = self.string()?;
        if self.peek()? != b':' {
            return self.fault("expected a colon");
        }
        self.at += 1;
        Ok(Some(key))
    }

    /// Steps over one value, however deeply it nests.
    #[inline]
    pub fn skip_value(&mut self) -> Result<(), Fault> {
        if matches!(self.peek()?, b'{' | b'[') { self.skip_nested() } else { self.skip_scalar() }
    }

    fn skip_nested(&mut self) -> Result<(), Fault> {
        let (mut closer, mut outer, mut is_first) = (self.open(), Vec::new(), true);
        loop {
            if self.next_member(closer, std::mem::take(&mut is_first))?.is_none() {
                let Some(next) = outer.pop() else { return Ok(()) };
                closer = next;
            } else if matches!(self.peek()?, b'{' | b'[') {
                outer.push(closer);
                (closer, is_first) = (self.open(), true);
            } else {
                self.skip_scalar()?;
            }
        }
    }

    #[inline]
    fn skip_scalar(&mut self) -> Result<(), Fault> {
        // The last three are not JSON, but Python writes them.
        const WORDS: [&[u8]; 6] = [b"true", b"false", b"null", b"NaN", b"Infinity", b"-Infinity"];
        let rest = &self.text[self.at..];
        match rest {
            [b'"', ..] => return self.string().map(drop),
            [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..] => return self.number(),
            _ => {}
        }
        match WORDS.iter().find(|word| word.starts_with(rest) || rest.starts_with(word)) {
            Some(word) if word.len() > rest.len() => return Err(Fault::EndsEarly),
            Some(word) => self.at += word.len(),
            None => return self.fault("expected a value"),
        }
        Ok(())
    }

    /// Steps over the number that starts here.
    #[inline]
    pub fn number(&mut self) -> Result<(), Fault> {
        self.skip_one_of(b"-");
        if !self.skip_one_of(b"0") {
            self.digits()?;
        }
        if self.skip_one_of(b".") {
            self.digits()?;
        }
        if self.skip_one_of(b"eE") {
            self.skip_one_of(b"+-");
            self.digits()?;
        }
        Ok(())
    }

    #[inline]
    fn skip_one_of<const N: usize>(&mut self, bytes: &[u8; N]) -> bool {
        let is_there =
            self.text.get(self.at).is_some_and(|byte| bytes.iter().any(|one| one == byte));
        self.at += usize::from(is_there);
        is_there
    }

    #[inline]
    fn digits(&mut self) -> Result<(), Fault> {
        let count = self.text[self.at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        self.at += count;
        if count == 0 { self.fault("expected a digit") } else { Ok(()) }
    }

    /// Steps over the string that starts here, and gives what its quotes hold.
    #[inline]
    pub fn string(&mut self) -> Result<Range<usize>, Fault> {
        self.at += 1;
        let start = self.at;
        loop {
            self.at += plain_len(&self.text[self.at..]);
            match &self.text[self.at..] {
                [b'"', ..] => break,
                rest @ [b'\\', ..] => match escape_len(rest) {
                    Some(len) => self.at += len,
                    None if rest.len() < 6 && !rest.contains(&b'"') => {
                        return Err(Fault::EndsEarly);
                    }
                    None => return self.fault("an invalid escape"),
                },
                _ => return self.fault("a control character in a string"),
            }
        }
        self.at += 1;
        Ok(start..self.at - 1)
    }
}

/// The bytes before the first quote, backslash or control character.
#[inline]
fn plain_len(text: &[u8]) -> usize {
    let (chunks, tail) = text.as_chunks::<16>();
    for (number, chunk) in chunks.iter().enumerate() {
        let stops = stops(chunk);
        if stops != 0 {
            return 16 * number + stops.trailing_zeros() as usize;
        }
    }
    16 * chunks.len()
        + tail.iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
}
