//! The path to each value of a record, worked out only for those that have a hit.

use std::fmt::Write;
use std::ops::Range;

use super::scan::Scanner;
use super::strings::decode;

/// A path is cut off here, so that a record of brackets needs no more room than it takes.
const MOST_STEPS: usize = 128;

enum Step {
    Key(Range<usize>),
    Place(u64),
}

/// Goes forward through valid JSON.
#[derive(Default)]
pub struct Trail {
    at: usize,
    depth: usize,
    steps: Vec<Step>,
}

impl Trail {
    /// Appends the path of the value that starts at `target`: `a.b`, or with places, `a[1].b`.
    pub fn path(&mut self, text: &[u8], target: usize, with_places: bool, path: &mut String) {
        self.move_to(text, target);
        let mut buffer = Vec::new();
        let mut is_first = true;
        for step in &self.steps {
            match step {
                Step::Key(key) => {
                    path.extend((!std::mem::take(&mut is_first)).then_some('.'));
                    *path += &String::from_utf8_lossy(decode(&text[key.clone()], &mut buffer));
                }
                Step::Place(place) if with_places => {
                    is_first = false;
                    _ = write!(path, "[{place}]");
                }
                Step::Place(_) => {}
            }
        }
    }

    fn move_to(&mut self, text: &[u8], target: usize) {
        let mut scanner = Scanner::new(text);
        while self.at < target {
            let byte = text[self.at];
            let last = self.steps.get_mut(self.depth.wrapping_sub(1));
            scanner.at = self.at;
            self.at += 1;
            match (byte, last) {
                (b'{' | b'[', _) => {
                    self.depth += 1;
                    self.steps.push(if byte == b'{' { Step::Key(0..0) } else { Step::Place(0) });
                    self.steps.truncate(MOST_STEPS);
                }
                (b'}' | b']', _) => {
                    self.depth -= 1;
                    self.steps.truncate(self.depth);
                }
                (b',', Some(Step::Place(place))) => *place += 1,
                (b'"', last) => {
                    let Ok(inside) = scanner.string() else { return };
                    self.at = scanner.at;
                    if let (Some(Step::Key(key)), Ok(b':')) = (last, scanner.peek()) {
                        *key = inside;
                    }
                }
                _ => {}
            }
        }
    }
}
