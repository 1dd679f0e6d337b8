//! Whether text with invalid bytes is UTF-8 with some damage, or in another encoding.
//!
//! Reading the first as the second would garble every sound accent, so it must not be advised.

use crate::ErrorKind;

/// Another encoding gives a valid character now and then, but for far fewer of its bytes.
const INVALID_BYTES_FOR_EACH_CHARACTER: usize = 5;

#[derive(Clone, Copy, Default)]
pub struct Evidence {
    /// Characters beyond ASCII, in lines that are mostly valid.
    sound: usize,
    invalid: usize,
}

fn beyond_ascii(valid: &[u8]) -> usize {
    valid.iter().filter(|&&byte| byte >= 0xC0).count()
}

impl Evidence {
    pub fn add(&mut self, text: &[u8]) {
        if text.is_ascii() {
            return;
        }
        if simdutf8::basic::from_utf8(text).is_ok() {
            self.sound += beyond_ascii(text);
            return;
        }
        let mut start = 0;
        let ends = memchr::memchr2_iter(b'\n', b'\r', text).chain([text.len()]);
        let lines = ends.map(|end| &text[std::mem::replace(&mut start, end)..end]);
        for line in lines.filter(|line| !line.is_ascii()) {
            let (mut sound, mut invalid) = (0, 0);
            for chunk in line.utf8_chunks() {
                sound += beyond_ascii(chunk.valid().as_bytes());
                invalid += chunk.invalid().len();
            }
            self.sound += if sound >= invalid { sound } else { 0 };
            self.invalid += invalid;
        }
    }

    /// What the invalid bytes are.
    pub fn verdict(&self) -> ErrorKind {
        let is_utf8 = self.sound * INVALID_BYTES_FOR_EACH_CHARACTER >= self.invalid;
        if is_utf8 { ErrorKind::InvalidBytes } else { ErrorKind::WrongEncoding }
    }

    #[must_use]
    pub fn with(mut self, text: &[u8]) -> Self {
        self.add(text);
        self
    }
}
