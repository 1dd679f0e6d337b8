//! All the readings of one text, and the ways between them.

use std::ops::Range;

use super::escape::{Backslashes, Escape, Escapes};
use super::layer::{Layer, Reading};
use super::marks::Marks;

/// The readings of the last text that was decoded. Reading 0 is that text as it is written, and each
/// later one has a further kind of escape undone. One value serves many texts, to keep its buffers.
///
/// ```
/// use dictio::unescape::{Escapes, Readings};
///
/// let written = b"<b>Jos&eacute;</b> Li";
/// let mut readings = Readings::default();
/// readings.decode(written, Escapes::default());
/// assert_eq!(readings.text(readings.last(), written), "José Li".as_bytes());
/// assert_eq!(readings.written_range(readings.last(), 0..8), 3..21);
/// ```
#[derive(Debug, Default)]
pub struct Readings {
    /// The first `last` are in use.
    decoded: Vec<Reading>,
    last: usize,
    escapes: Escapes,
}

/// How some markup is kept from being taken for words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelter {
    /// An escape in JSON's quotes. No hit cuts it, and what it stands for decides if one ends beside it.
    Whole,
    /// An escape that a hit may cut, unless a decoded hit overlaps that.
    Weak,
    /// An entity or a colour code. It is weak, and no hit is only a part of it.
    Inside,
    /// The name of a tag, in which no hit lies.
    Name,
}

/// A sheltered range of a text.
#[derive(Clone, Debug)]
pub struct Guard {
    /// Where it is.
    pub range: Range<usize>,
    /// What may not happen there.
    pub shelter: Shelter,
}

impl Readings {
    /// Takes the readings of `written`, which is under 4 GiB.
    pub fn decode(&mut self, written: &[u8], escapes: Escapes) {
        self.decode_as(written, escapes, false);
    }

    /// How much of `written` is read in the same way whatever follows it. It leaves no readings.
    pub fn settled_len(&mut self, written: &[u8], escapes: Escapes) -> usize {
        let settled = self.decode_as(written, escapes, true);
        // A tag just before the cut is settled too, and belongs before it.
        let settled = self.written_start(self.last, settled);
        self.last = 0;
        settled
    }

    /// Leaves only reading 0, for a text that is known to have no escapes.
    #[inline]
    pub fn clear(&mut self, escapes: Escapes) {
        self.last = 0;
        self.escapes = escapes;
    }

    /// Gives the length that is settled in the last reading.
    fn decode_as(&mut self, written: &[u8], escapes: Escapes, is_open: bool) -> usize {
        self.clear(escapes);
        let mut len = written.len();
        let mut signs = u8::MAX;
        for layer in Layer::ALL.into_iter().filter(|layer| escapes.contains(layer.escape())) {
            let is_idle = layer == Layer::InnerBackslashes
                && !(escapes.backslashes == Backslashes::Likely
                    && self.in_use().iter().any(Reading::has_decoded_a_backslash));
            if is_idle || signs & Layer::bit(layer.opener()) == 0 {
                continue;
            }
            if self.decoded.len() == self.last {
                self.decoded.push(Reading::default());
            }
            let (earlier, later) = self.decoded.split_at_mut(self.last);
            let raw = &earlier.last().map_or(written, |reading| &reading.text)[..len];
            let reading = &mut later[0];
            len = reading.decode(layer, raw, escapes.backslashes, is_open);
            if reading.has_found() {
                len = reading.text.len();
                self.last += 1;
            }
            signs = reading.signs;
        }
        len
    }

    /// Those that it was decoded with.
    pub fn escapes(&self) -> Escapes {
        self.escapes
    }

    /// The number of the most decoded reading.
    #[inline]
    pub fn last(&self) -> usize {
        self.last
    }

    /// The first reading that is searched. Tags may hold text, so it is one that still has them.
    #[inline]
    pub fn first(&self) -> usize {
        match self.escapes.as_written {
            true => 0,
            false => self.in_use().iter().filter(|reading| reading.layer != Layer::Tags).count(),
        }
    }

    /// Whether reading 1 undoes JSON's escapes, all of which are in its quotes.
    pub fn has_only_quoted_backslashes(&self) -> bool {
        self.in_use().first().is_some_and(|reading| reading.is_all_quoted)
    }

    fn in_use(&self) -> &[Reading] {
        &self.decoded[..self.last]
    }

    /// The text of a reading of `written`.
    #[inline]
    pub fn text<'a>(&'a self, reading: usize, written: &'a [u8]) -> &'a [u8] {
        self.decoded[..reading].last().map_or(written, |reading| &reading.text)
    }

    /// The escapes that were undone to get a reading from the one before.
    pub fn marks(&self, reading: usize) -> &Marks {
        &self.decoded[reading - 1].marks
    }

    /// Where the text that starts at `at` in a reading is written.
    pub fn written_start(&self, reading: usize, at: usize) -> usize {
        self.decoded[..reading].iter().rfold(at, |at, reading| reading.marks.raw_start(at))
    }

    /// Where a range of a reading is written. That never holds part of one of its escapes.
    #[inline]
    pub fn written_range(&self, reading: usize, range: Range<usize>) -> Range<usize> {
        self.range_in(0, reading, range)
    }

    /// The same in the earlier reading `base`.
    #[inline]
    pub fn range_in(&self, base: usize, reading: usize, range: Range<usize>) -> Range<usize> {
        self.decoded[base..reading]
            .iter()
            .rfold(range, |range, reading| reading.marks.raw_range(range))
    }

    /// A range of the written text, as one of a reading. An end inside an escape moves to its start.
    pub fn read_range(&self, reading: usize, range: Range<usize>) -> Range<usize> {
        let read = |at| self.decoded[..reading].iter().fold(at, |at, it| it.marks.decoded(at));
        read(range.start)..read(range.end)
    }

    /// Adds the guards of what was undone to get a reading, in order, as ranges of the earlier reading `base`.
    pub fn add_guards(&self, base: usize, number: usize, written: &[u8], guards: &mut Vec<Guard>) {
        let reading = &self.decoded[number - 1];
        let guard =
            |range, shelter| Guard { range: self.range_in(base, number - 1, range), shelter };
        let marks = reading.marks.all().iter().map(|mark| mark.raw());
        match reading.layer {
            Layer::Backslashes => {
                let mut strings = reading.spans.iter().peekable();
                guards.extend(marks.map(|range| {
                    while strings.next_if(|string| string.end <= range.start).is_some() {}
                    let is_quoted = strings.peek().is_some_and(|it| it.start <= range.start);
                    guard(range, if is_quoted { Shelter::Whole } else { Shelter::Weak })
                }));
            }
            Layer::InnerBackslashes | Layer::Percent => {
                guards.extend(marks.map(|range| guard(range, Shelter::Weak)))
            }
            Layer::Entities | Layer::Colours => {
                guards.extend(marks.map(|range| guard(range, Shelter::Inside)));
            }
            Layer::Tags => {
                // In a page, `&lt;mark&gt;` is text.
                let is_text = |name: &Range<usize>| {
                    let before = self.text(number - 1, written)[name.start - 1];
                    let opener = name.start - 1 - usize::from(before == b'/');
                    written[self.written_start(number - 1, opener)] == b'&'
                };
                let names = reading.spans.iter().filter(|name| !is_text(name));
                guards.extend(names.map(|name| guard(name.clone(), Shelter::Name)));
            }
        }
    }

    /// Where all the escapes are written, in the order of their starts.
    pub fn escaped_ranges(&self) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        for (before, reading) in self.in_use().iter().enumerate() {
            ranges.extend(
                reading.marks.all().iter().map(|mark| self.written_range(before, mark.raw())),
            );
        }
        ranges.sort_by_key(|range| range.start);
        ranges
    }

    /// The tags and colour codes that lie inside a range of the written text, in order.
    pub fn markup_in(&self, range: Range<usize>) -> Vec<Range<usize>> {
        let mut markup = Vec::new();
        for (before, reading) in self.in_use().iter().enumerate() {
            if matches!(reading.layer, Layer::Colours | Layer::Tags) {
                let Range { start, end } = self.read_range(before, range.clone());
                let first = reading.marks.count_while(|mark| mark.raw().start < start);
                let marks = reading.marks.all()[first..].iter().map(|mark| mark.raw());
                let inside = marks.take_while(|mark| mark.end <= end);
                markup.extend(inside.map(|mark| self.written_range(before, mark)));
            }
        }
        // A colour code may be inside a tag.
        markup.sort_unstable_by_key(|range| range.start);
        markup.dedup_by(|later, earlier| later.start < earlier.end);
        markup
    }

    /// Whether all of the written text is known to be inside a JSON string.
    #[inline]
    pub fn is_all_json(&self) -> bool {
        self.escapes.backslashes == Backslashes::All && self.escapes.contains(Escape::Json)
    }

    /// Whether text that is put at this place of the written text must be escaped as JSON.
    pub fn is_in_json(&self, at: usize) -> bool {
        self.is_all_json() || self.string_around(at).is_some()
    }

    /// The first place from `at` on where the written text can end, and leave no string of JSON open.
    pub fn past_string(&self, at: usize) -> usize {
        self.string_around(at).map_or(at, |string| string.end + 1)
    }

    fn string_around(&self, at: usize) -> Option<&Range<usize>> {
        let first = self.in_use().first().filter(|reading| reading.layer == Layer::Backslashes);
        let strings = first.map_or(&[][..], |reading| &reading.spans);
        let around = strings.get(strings.partition_point(|string| string.end < at));
        around.filter(|string| string.start <= at)
    }
}

#[cfg(test)]
mod tests {
    use super::super::fresh_start;
    use super::*;

    fn last(raw: &str, escapes: Escapes) -> String {
        let mut readings = Readings::default();
        readings.decode(raw.as_bytes(), escapes);
        String::from_utf8_lossy(readings.text(readings.last(), raw.as_bytes())).into()
    }

    #[test]
    fn each_kind_and_what_only_looks_like_it() {
        for (raw, text) in [
            (r"a\nb\u00e9\ud83d\ude80\\n\P\u12", "a\nbé🚀\n\\P\\u12"),
            ("&nbsp;&#233;&#xE9&#146;&amp;lt;&fjlig;", "\u{A0}éé’&lt;fj"),
            (
                "&nbspYork &notin; &notes &copy=2 &alpha live&die AT&T &#; &#0; &#99999999999;",
                "\u{A0}York ∉ ¬es &copy=2 &alpha live&die AT&T &#; &#0; &#99999999999;",
            ),
            ("%2F%C3%A9%f0%9f%9a%80 caf%E9 50%deal 5% %2541 %4", "/é🚀 café 50%deal 5% %41 %4"),
            (r"Jos\u0026eacute; &#37;2F", "José /"),
            ("\x1B[1;31ma\x1B[m\x1B[Kb\x1B(B\x1B[2J", "ab\x1B[2J"),
            (
                "<b>a</B><a href='x'>b<br/>c<li><Mark><a and b><i@x.org>",
                "ab\nc<li><Mark><a and b><i@x.org>",
            ),
            (r"\u003cb\u003ea<\/b>\u001b[0m", "a"),
            (
                r#"\tom \Tom \tTom "\tom" x"\tom" "\tom\Q""#,
                "\\tom \\Tom \tTom \"\tom\" x\"\\tom\" \"\\tom\\Q\"",
            ),
            (r#""\"a\\nJos\\u00e9\" C:\\tom\\\\n""#, "\"\"a\nJosé\" C:\\tom\\n\""),
            (r#""a",C:\tom,"b""#, r#""a",C:\tom,"b""#),
        ] {
            assert_eq!(last(raw, Escapes::default()), text);
        }
        assert_eq!(last(r"\tom %41", Escapes::only([Escape::Json])), "\tom %41");
        assert_eq!(last(r#"\new "\new""#, Escapes::default().decoded_only()), "\\new \"\new\"");
    }

    #[test]
    fn what_is_settled_stays_and_a_fresh_start_reads_alike() {
        let parts = [
            "a", " ", "é", r"\", "n", "t", "\"", " \"", r"\u0026", r"\ud83d", r"\ude80", "&",
            "amp", ";", "=", "#", "37", "%", "C3", "%A9", "<", "b", ">", "<a x=", "\x1B", "[1",
            "m", "\n",
        ];
        let mut random = fastrand::Rng::with_seed(3);
        let mut readings = Readings::default();
        for _ in 0..4000 {
            let raw: String = (0..14).map(|_| random.choice(parts).unwrap()).collect();
            let whole = last(&raw, Escapes::default());
            let json = last(
                &raw.replace(['&', '%', '<', '\x1B', 'é'], "x").replace("0026", "0078"),
                Escapes::default(),
            );
            for end in (0..=raw.len()).filter(|&end| raw.is_char_boundary(end)) {
                let settled = readings.settled_len(&raw.as_bytes()[..end], Escapes::default());
                readings.decode(&raw.as_bytes()[..end], Escapes::default());
                let text = readings.text(readings.last(), raw.as_bytes());
                let start = &text[readings.read_range(readings.last(), 0..settled)];
                let start = String::from_utf8_lossy(start);
                assert!(whole.starts_with(&*start), "{raw:?} to {end}: {start:?}");
            }
            let raw = raw.replace(['&', '%', '<', '\x1B', 'é'], "x").replace("0026", "0078");
            for (at, _) in raw.match_indices([' ', '"', 'n']) {
                let rest = last(&raw[fresh_start(raw.as_bytes(), at)..], Escapes::default());
                // It may start in the last byte of an escape.
                let rest = String::from_iter(rest.chars().skip(1));
                assert!(json.ends_with(&rest), "{raw:?} from {at}: {rest:?}");
            }
        }
    }
}
