//! From glyphs that are placed on a page to words and lines. A PDF need hold no space: a gap stands for one.

use icu_normalizer::ComposingNormalizerBorrowed;

/// A gap of this share of the size parts two words.
const WORD_GAP: f32 = 0.13;
const LONGEST_LINE: usize = 10_000;

/// TeX draws an accent by itself, over the letter that comes next.
const ACCENTS: [(&str, char); 13] = [
    ("`", '\u{300}'),
    ("´", '\u{301}'),
    ("ˆ", '\u{302}'),
    ("˜", '\u{303}'),
    ("¯", '\u{304}'),
    ("˘", '\u{306}'),
    ("˙", '\u{307}'),
    ("¨", '\u{308}'),
    ("˚", '\u{30A}'),
    ("˝", '\u{30B}'),
    ("ˇ", '\u{30C}'),
    ("¸", '\u{327}'),
    ("˛", '\u{328}'),
];

pub struct Placed {
    pub text: String,
    pub origin: [f32; 2],
    /// The way that its line runs, at length 1.
    pub direction: [f32; 2],
    pub width: f32,
    pub size: f32,
}

/// A glyph, with where it starts and ends along its line.
struct InLine {
    text: String,
    start: f32,
    end: f32,
    size: f32,
    /// Whether it is raised or lowered from the one before, as the mark of a footnote is.
    is_shifted: bool,
}

#[derive(Default)]
pub struct Lines {
    text: String,
    line: Vec<InLine>,
    /// The direction of that line, and how far across it lies.
    direction: [f32; 2],
    height: f32,
}

fn is_right_to_left(text: &str) -> bool {
    text.starts_with(|c: char| {
        matches!(c, '\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}')
            && !c.is_numeric()
    })
}

impl Lines {
    pub fn len(&self) -> usize {
        self.text.len() + self.line.len()
    }

    pub fn push(&mut self, Placed { mut text, origin: [x, y], direction, width, size }: Placed) {
        let [across, up] = direction;
        let mut start = x * across + y * up;
        let end = start + width;
        let height = y * across - x * up;
        let reach = 0.6 * self.line.last().map_or(size, |last| last.size.max(size));
        let is_turned = across * self.direction[0] + up * self.direction[1] < 0.95;
        if is_turned || (height - self.height).abs() > reach || self.line.len() > LONGEST_LINE {
            self.end_line();
        }
        self.direction = direction;
        let is_shifted = (height - std::mem::replace(&mut self.height, height)).abs() > reach / 3.0;
        if let Some(last) = self.line.last_mut() {
            let accent =
                |text: &str| ACCENTS.iter().find(|(own, _)| *own == text).map(|(_, mark)| *mark);
            let overlaps = start < (last.start + last.end) / 2.0 && last.start < end;
            // Bold is sometimes the same glyph twice.
            if last.text == text && (start - last.start).abs() < 0.3 * width {
                return;
            } else if let Some(mark) = accent(&last.text).filter(|_| overlaps) {
                text = format!("{}{mark}", text.replace('ı', "i"));
                start = start.min(last.start);
                self.line.pop();
            } else if let Some(mark) = accent(&text).filter(|_| overlaps) {
                return last.text.push(mark);
            }
        }
        self.line.push(InLine { text, start, end, size, is_shifted });
    }

    fn end_line(&mut self) {
        let has_both_ways = self.line.iter().any(|glyph| is_right_to_left(&glyph.text));
        if has_both_ways {
            self.line.sort_by(|a, b| a.start.total_cmp(&b.start));
        }
        let mut texts = Vec::new();
        let mut last = None::<&InLine>;
        for glyph in &self.line {
            let is_apart = last.is_some_and(|last| {
                glyph.start - last.end > WORD_GAP * last.size.max(glyph.size)
                    || (glyph.is_shifted && glyph.size != last.size && !has_both_ways)
                    || glyph.start < last.start - last.size
            });
            texts.extend(
                (is_apart && texts.last() != Some(&" ") && glyph.text != " ").then_some(" "),
            );
            texts.push(&*glyph.text);
            last = Some(glyph);
        }
        // Hebrew and Arabic are placed as they look, and are read from the other end.
        for run in texts
            .split_mut(|text| text.starts_with(char::is_alphanumeric) && !is_right_to_left(text))
        {
            if let Some(first) = run.iter().position(|text| is_right_to_left(text)) {
                let last = run.iter().rposition(|text| is_right_to_left(text)).unwrap_or(first);
                run[first..=last].reverse();
            }
        }
        if !texts.is_empty() {
            self.text +=
                &ComposingNormalizerBorrowed::new_nfc().normalize(texts.concat().trim_end());
            self.text.push('\n');
        }
        self.line.clear();
    }

    pub fn finish(mut self) -> String {
        self.end_line();
        self.text
    }
}
