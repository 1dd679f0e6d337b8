//! Looks through the parts of a document for text that a search cannot see.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dictio::internal::{Content, Evidence};
use dictio::{Decoded, Encoding};

use super::Part;
use crate::Error;
use crate::input::Input;
use crate::output::{Note, Out};

pub struct Flaws {
    encoding: Encoding,
    warned: AtomicBool,
}

impl Flaws {
    pub fn new<R>(decoded: &Decoded<R>) -> Self {
        Self { encoding: decoded.encoding(), warned: AtomicBool::new(decoded.format().is_some()) }
    }

    pub fn look_in(&self, input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        let text = match part {
            _ if self.warned.load(Relaxed) => return,
            Part::Piece(piece, _) => piece.text(),
            Part::Batch(batch) if batch.content == Content::Records => &batch.bytes,
            Part::Batch(_) => return,
        };
        let is_sound = if self.encoding == Encoding::UTF_8 {
            simdutf8::basic::from_utf8(text).is_ok()
        } else {
            memchr::memmem::find(text, "\u{FFFD}".as_bytes()).is_none()
        };
        if !is_sound {
            self.warned.store(true, Relaxed);
            let is_utf8 = self.encoding == Encoding::UTF_8;
            let kind =
                if is_utf8 { Evidence::verdict_on(text) } else { dictio::ErrorKind::WrongEncoding };
            let message = format!("some bytes are not {} and match nothing", self.encoding);
            let warning = dictio::Error::new(kind, message);
            out.note(Note::WarningOnce(Error::reading(&input.path, warning)));
        }
    }
}
