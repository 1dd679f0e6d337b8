//! Checks a list's JSON, and tells each value's line.

use dictio::document::{Rest, lines};
use dictio::json::JsonValue;
use dictio::position::Position;
use dictio::{Encoding, ErrorKind as InputKind};

use crate::Error;
use crate::list::text::checked;

/// A value that makes one row of a list.
#[derive(Clone, Copy)]
pub struct Item<'t> {
    pub line: u64,
    pub value: JsonValue<'t>,
}

impl<'t> Item<'t> {
    pub fn checked(self) -> Result<JsonValue<'t>, Error> {
        if !self.value.has_half_pair() {
            return Ok(self.value);
        }
        let message = "an escape stands for half of a surrogate pair, which is no character";
        Err(Error::of_input(InputKind::InvalidBytes, message).on_line(self.line))
    }

    /// `text` is what this was read from.
    pub fn members(
        self,
        text: &'t [u8],
    ) -> impl Iterator<Item = (std::borrow::Cow<'t, str>, Self)> {
        let mut lines =
            Lines { text, at: self.value.start, position: Position::line_start(self.line) };
        self.value
            .members()
            .map(move |(key, value)| (key, Self { line: lines.at(value.start), value }))
    }
}

/// The lines of offsets that come in order.
struct Lines<'t> {
    text: &'t [u8],
    at: usize,
    position: Position,
}

impl Lines<'_> {
    fn at(&mut self, offset: usize) -> u64 {
        self.position =
            self.position.after(&self.text[std::mem::replace(&mut self.at, offset)..offset]);
        self.position.line
    }
}

/// The outermost values. In JSON Lines each line is checked by itself, and otherwise a fault ends them.
pub fn items(
    text: &[u8],
    encoding: Encoding,
) -> Box<dyn Iterator<Item = Result<Item<'_>, Error>> + '_> {
    if !has_a_value_a_line(text) {
        return values(text, 1, encoding);
    }
    Box::new(lines(Rest { text, line: 1, bom: 0 }).flat_map(move |line| {
        // A line counts only if all of it is sound.
        match values(line.body, line.line, encoding).collect::<Result<Vec<_>, _>>() {
            Ok(items) => Vec::from_iter(items.into_iter().map(Ok)),
            Err(error) => vec![Err(error)],
        }
    }))
}

/// Those that follow each other in `text`, which starts on `line`.
pub fn values(
    text: &[u8],
    line: u64,
    encoding: Encoding,
) -> Box<dyn Iterator<Item = Result<Item<'_>, Error>> + '_> {
    let sound = match checked(text, line, encoding) {
        // Files joined with `cat` have a BOM in the middle.
        Ok(sound) => sound.trim_start_matches('\u{FEFF}'),
        Err(error) => return Box::new(std::iter::once(Err(error))),
    };
    let mut lines = Lines { text: sound.as_bytes(), at: 0, position: Position::line_start(line) };
    Box::new(JsonValue::all_in(sound).map(move |value| match value {
        Ok(value) => Ok(Item { line: lines.at(value.start), value }),
        Err((at, error)) => Err(Error::reading(error).on_line(lines.at(at.max(lines.at)))),
    }))
}

/// Whether the first two lines each open a value, and the first does not lead on to the second.
pub fn has_a_value_a_line(text: &[u8]) -> bool {
    let mut lines = lines(Rest { text, line: 1, bom: 0 })
        .map(|line| line.body.trim_ascii())
        .filter(|line| !line.is_empty());
    let opens = |line: &[u8]| matches!(line, [b'{' | b'[' | b'"', ..]);
    lines
        .next()
        .is_some_and(|first| opens(first) && !matches!(first, [.., b'{' | b'[' | b',' | b':']))
        && lines.next().is_some_and(opens)
}
