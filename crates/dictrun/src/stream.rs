//! The bytes of one output in one turn, and how they join those of the turn before.
//!
//! A thread cannot know whether an earlier turn has written anything. So it says what its own bytes
//! start and end with, and the joint is made when the turn has come.

/// What the bytes so far mean for those that follow.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Ending {
    #[default]
    Plain,
    /// An input's last record, which has no line end. One is added if more follows.
    Unterminated,
    /// The start of an array, whose first element takes no comma.
    OpenArray,
}

#[derive(Default)]
pub struct Stream {
    pub bytes: Vec<u8>,
    pub ending: Ending,
    /// Its first byte is the comma before an element.
    starts_with_comma: bool,
}

impl Stream {
    /// Something must be added next.
    #[inline]
    pub fn go_on(&mut self) {
        if std::mem::take(&mut self.ending) == Ending::Unterminated {
            self.bytes.push(b'\n');
        }
    }

    pub fn start_element(&mut self) {
        self.starts_with_comma |= self.bytes.is_empty();
        if std::mem::take(&mut self.ending) != Ending::OpenArray {
            self.bytes.push(b',');
        }
    }

    /// Gives its bytes as they follow those that ended with `last`, and is then empty.
    pub fn drain_after<T>(&mut self, last: &mut Ending, write: impl FnOnce(&[u8]) -> T) -> T {
        let mut skipped = 0;
        if !self.bytes.is_empty() {
            match std::mem::replace(last, self.ending) {
                Ending::Unterminated => self.bytes.insert(0, b'\n'),
                Ending::OpenArray => skipped = usize::from(self.starts_with_comma),
                Ending::Plain => {}
            }
        }
        let outcome = write(&self.bytes[skipped..]);
        self.clear();
        outcome
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.ending = Ending::Plain;
        self.starts_with_comma = false;
    }

    /// Giving up its buffer would mean growing a new one, and the copy is exactly full.
    pub fn take_copy(&mut self) -> Self {
        let copy = Self { bytes: self.bytes.clone(), ..*self };
        self.clear();
        copy
    }
}
