//! Checks JSON and steps over its values, without building any.

use std::ops::Range;

use super::strings::{decode_start, escape_len, plain_len};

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
        self.for_each_scalar(|scanner| match scanner.text[scanner.at] {
            b'"' => scanner.string().map(drop),
            _ => scanner.number(),
        })
    }

    /// The same, and gives where it lies.
    #[inline]
    pub fn span(&mut self) -> Result<Range<usize>, Fault> {
        let start = self.peek().map(|_| self.at)?;
        self.skip_value().map(|()| start..self.at)
    }

    /// Steps over one value, but lets `step` step over each string and number in it that is no key.
    #[inline(always)]
    pub fn for_each_scalar(
        &mut self,
        mut step: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        // What closes the innermost open value, and those around it.
        let mut closer = None;
        let mut outer = Vec::new();
        loop {
            let mut is_first = false;
            match (self.peek()?, self.text.get(self.at + 1)) {
                (b'"' | b'0'..=b'9', _) | (b'-', Some(b'0'..=b'9')) => step(self)?,
                (b'{' | b'[', _) => {
                    outer.extend(closer.replace(self.open()));
                    is_first = true;
                }
                _ => self.word()?,
            }
            loop {
                let Some(innermost) = closer else { return Ok(()) };
                if self.next_member(innermost, std::mem::take(&mut is_first))?.is_some() {
                    break;
                }
                closer = outer.pop();
            }
        }
    }

    /// Steps over the `null` or the like that starts here.
    pub fn word(&mut self) -> Result<(), Fault> {
        // The last three are not JSON, but Python writes them.
        const WORDS: [&[u8]; 6] = [b"true", b"false", b"null", b"NaN", b"Infinity", b"-Infinity"];
        let rest = &self.text[self.at..];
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
    #[inline(always)]
    pub fn string(&mut self) -> Result<Range<usize>, Fault> {
        let start = self.at + 1;
        self.at = start + plain_len(self.text, start);
        while self.text.get(self.at) != Some(&b'"') {
            let Some(len) = escape_len(&self.text[self.at..]) else { return self.bad_string() };
            self.at += len;
            if self.text.get(self.at) != Some(&b'\\') {
                self.at += plain_len(self.text, self.at);
            }
        }
        self.at += 1;
        Ok(start..self.at - 1)
    }

    /// The same, and if it has an escape, appends its text to `decoded`.
    #[inline(always)]
    pub fn decode_string(&mut self, decoded: &mut Vec<u8>) -> Result<Range<usize>, Fault> {
        let start = self.at + 1;
        self.at = start + plain_len(self.text, start);
        if self.text.get(self.at) != Some(&b'"') {
            self.at = start + decode_start(&self.text[start..], decoded);
            if self.text.get(self.at) != Some(&b'"') {
                return self.bad_string();
            }
        }
        self.at += 1;
        Ok(start..self.at - 1)
    }

    /// Why a string cannot go on here.
    #[cold]
    fn bad_string<T>(&self) -> Result<T, Fault> {
        match &self.text[self.at..] {
            rest @ [b'\\', ..] if rest.len() < 6 && !rest.contains(&b'"') => Err(Fault::EndsEarly),
            [b'\\', ..] => self.fault("an invalid escape"),
            _ => self.fault("a control character in a string"),
        }
    }
}
