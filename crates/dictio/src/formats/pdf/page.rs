//! Runs the content of a page for its text.

use std::collections::HashMap;
use std::rc::Rc;

use lopdf::content::Content;
use lopdf::{Dictionary, Object, Stream};

use super::fonts::{Font, Glyph};
use super::lines::{Lines, Placed};
use super::objects::{Objects, content_of, damaged, text_of};
use crate::Error;
use crate::document::{LONGEST_RECORD, Visitor, too_long_to_hold};

const DEEPEST_FORM: usize = 32;
/// What running a form counts for at least, so that forms which call each other over and over reach the limit soon.
const COST_OF_FORM: usize = 16 << 10;

type Matrix = [f32; 6];
const IDENTITY: Matrix = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];

fn times([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix) -> Matrix {
    [
        a * g + b * i,
        a * h + b * j,
        c * g + d * i,
        c * h + d * j,
        e * g + f * i + k,
        e * h + f * j + l,
    ]
}

fn moved(matrix: Matrix, x: f32, y: f32) -> Matrix {
    times([1.0, 0.0, 0.0, 1.0, x, y], matrix)
}

#[derive(Clone)]
struct State {
    transform: Matrix,
    font: Option<Rc<Font>>,
    size: f32,
    letter_spacing: f32,
    word_spacing: f32,
    stretch: f32,
    leading: f32,
}

/// What pages share, each by where its object is in memory.
#[derive(Default)]
pub struct Shared {
    fonts: HashMap<*const Dictionary, Rc<Font>>,
    /// The forms that have no text, and whether each has a picture.
    textless: HashMap<*const Stream, bool>,
}

pub struct Page<'p, 'd> {
    objects: Objects<'d>,
    shared: &'p mut Shared,
    visitor: &'p mut dyn Visitor,
    pub lines: Lines,
    pub has_picture: bool,
    state: State,
    /// Of the next glyph, and of the start of its line.
    at: Matrix,
    line: Matrix,
    /// The text that the glyphs to come stand for, and how deep in marked content that holds.
    actual: Option<(String, usize)>,
    glyphs: usize,
    last_code: u32,
    depth: usize,
}

impl<'p, 'd> Page<'p, 'd> {
    pub fn new(objects: Objects<'d>, shared: &'p mut Shared, visitor: &'p mut dyn Visitor) -> Self {
        let state = State {
            transform: IDENTITY,
            font: None,
            size: 1.0,
            letter_spacing: 0.0,
            word_spacing: 0.0,
            stretch: 1.0,
            leading: 0.0,
        };
        Self {
            objects,
            shared,
            visitor,
            lines: Lines::default(),
            has_picture: false,
            state,
            at: IDENTITY,
            line: IDENTITY,
            actual: None,
            glyphs: 0,
            last_code: u32::MAX,
            depth: 0,
        }
    }

    /// Runs all of a page's own content.
    pub fn run_page(&mut self, page: &'d Dictionary) -> Result<(), Error> {
        let mut content = Vec::new();
        if page.has(b"Contents") && self.objects.get(page, "Contents").is_none() {
            return Err(damaged("its content is missing"));
        }
        for stream in self.objects.elements(page, "Contents").filter(|it| !it.is_null()) {
            let more =
                content_of(stream.as_stream().map_err(|_| damaged("its content is missing"))?)?;
            self.visitor.spend(0, more.len() as u64)?;
            if content.len() + more.len() > LONGEST_RECORD {
                return Err(too_long_to_hold());
            }
            content.extend(more.into_iter().chain([b'\n']));
        }
        self.run(
            &content,
            self.objects.inherited(page, "Resources").and_then(|it| it.as_dict().ok()),
        )
    }

    /// Runs some content that has an object of its own.
    pub fn run_form(
        &mut self,
        form: &'d Stream,
        outer: Option<&'d Dictionary>,
    ) -> Result<(), Error> {
        if let Some(has_picture) = self.shared.textless.get(&std::ptr::from_ref(form)) {
            self.has_picture |= has_picture;
            return Ok(());
        }
        if self.depth >= DEEPEST_FORM {
            return Err(damaged("its forms hold each other"));
        }
        let content = content_of(form)?;
        self.visitor.spend(0, content.len().max(COST_OF_FORM) as u64)?;
        let state = self.state.clone();
        let glyphs = self.glyphs;
        let had_picture = std::mem::take(&mut self.has_picture);
        let matrix = Vec::from_iter(
            self.objects.elements(&form.dict, "Matrix").filter_map(|it| it.as_float().ok()),
        );
        self.state.transform = times(matrix.try_into().unwrap_or(IDENTITY), state.transform);
        self.depth += 1;
        self.run(&content, self.objects.dictionary(&form.dict, "Resources").or(outer))?;
        self.depth -= 1;
        if self.glyphs == glyphs {
            self.shared.textless.insert(form, self.has_picture);
        }
        self.has_picture |= had_picture;
        self.state = state;
        Ok(())
    }

    fn run(&mut self, content: &[u8], resources: Option<&'d Dictionary>) -> Result<(), Error> {
        let objects = self.objects;
        let resource = |kind: &str, name: &[u8]| {
            objects.resolve(objects.dictionary(resources?, kind)?.get(name).ok()?)
        };
        let mut saved = Vec::new();
        let mut marked = 0_usize;
        for operation in Content::decode_iter(content) {
            let operation = operation.map_err(damaged)?;
            let number = |place: usize| {
                operation.operands.get(place).and_then(|it| it.as_float().ok()).unwrap_or(0.0)
            };
            let state = &mut self.state;
            match (&*operation.operator, &operation.operands[..]) {
                ("q", _) if saved.len() < 1 << 16 => saved.push(state.clone()),
                ("Q", _) => self.state = saved.pop().unwrap_or_else(|| state.clone()),
                ("cm", _) => state.transform = times(std::array::from_fn(number), state.transform),
                ("BT", _) => self.start_line(IDENTITY),
                ("Tm", _) => self.start_line(std::array::from_fn(number)),
                ("Td" | "TD", _) => {
                    state.leading =
                        if operation.operator == "TD" { -number(1) } else { state.leading };
                    self.start_line(moved(self.line, number(0), number(1)));
                }
                ("Tc", _) => state.letter_spacing = number(0),
                ("Tw", _) => state.word_spacing = number(0),
                ("Tz", _) => state.stretch = number(0) / 100.0,
                ("TL", _) => state.leading = number(0),
                ("Tf", [Object::Name(name), ..]) => {
                    self.set_font(resource("Font", name), number(1))
                }
                ("gs", [Object::Name(name)]) => {
                    let settings = resource("ExtGState", name).and_then(|it| it.as_dict().ok());
                    if let [font, size] = Vec::from_iter(
                        settings.into_iter().flat_map(|it| objects.elements(it, "Font")),
                    )[..]
                    {
                        self.set_font(Some(font), size.as_float().unwrap_or(1.0));
                    }
                }
                ("T*" | "'" | "\"", operands) => {
                    if operands.len() == 3 {
                        state.word_spacing = number(0);
                        state.letter_spacing = number(1);
                    }
                    self.start_line(moved(self.line, 0.0, -self.state.leading));
                    self.show(operands.last().map_or(&[], std::slice::from_ref))?;
                }
                ("Tj", strings) => self.show(strings)?,
                ("TJ", [Object::Array(strings)]) => self.show(strings)?,
                ("BMC" | "BDC", operands) => {
                    marked += 1;
                    let actual = operands
                        .get(1)
                        .and_then(|it| text_of(it.as_dict().ok()?.get(b"ActualText").ok()?));
                    self.actual = self
                        .actual
                        .take()
                        .or(actual.filter(|text| !text.is_empty()).map(|text| (text, marked)));
                }
                ("EMC", _) => {
                    self.actual.take_if(|(_, depth)| *depth >= marked);
                    marked = marked.saturating_sub(1);
                }
                ("BI", _) => self.has_picture = true,
                ("Do", [Object::Name(name)]) => {
                    match resource("XObject", name).and_then(|it| it.as_stream().ok()) {
                        Some(form) if objects.name(&form.dict, "Subtype") == b"Form" => {
                            self.run_form(form, resources)?
                        }
                        _ => self.has_picture = true,
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn start_line(&mut self, matrix: Matrix) {
        self.at = matrix;
        self.line = matrix;
    }

    fn set_font(&mut self, font: Option<&'d Object>, size: f32) {
        let objects = self.objects;
        let font = font.and_then(|font| font.as_dict().ok());
        self.state.font = font.map(|font| {
            Rc::clone(
                self.shared.fonts.entry(font).or_insert_with(|| Font::new(objects, font).into()),
            )
        });
        self.state.size = size;
    }

    /// Takes strings, and the numbers between them that move the next back.
    fn show(&mut self, items: &[Object]) -> Result<(), Error> {
        for item in items {
            let font = self.state.font.clone();
            match (item, font) {
                (Object::String(string, _), Some(font)) => {
                    // Spacing in a word is for its looks, but some writers part two words so.
                    let is_spaced_word = string.len() > 2;
                    font.for_each_glyph(string, |glyph| self.place(&font, glyph, is_spaced_word));
                }
                (Object::String(string, _), None) if !string.is_empty() => {
                    return Err(damaged("the font of some text is missing"));
                }
                (number, Some(font)) => self
                    .advance(&font, number.as_float().unwrap_or(0.0) / -1000.0 * self.state.size),
                _ => {}
            }
        }
        if self.lines.len() > LONGEST_RECORD { Err(too_long_to_hold()) } else { Ok(()) }
    }

    fn advance(&mut self, font: &Font, by: f32) {
        self.at = if font.is_vertical {
            moved(self.at, 0.0, by)
        } else {
            moved(self.at, by * self.state.stretch, 0.0)
        };
    }

    fn place(&mut self, font: &Font, glyph: Glyph, is_spaced_word: bool) {
        let State { transform, size, letter_spacing, word_spacing, stretch, .. } = self.state;
        let [a, b, c, d, x, y] = times(self.at, transform);
        let (axis, scale) = if font.is_vertical { ([-c, -d], 1.0) } else { ([a, b], stretch) };
        let unit = axis[0].hypot(axis[1]).max(f32::MIN_POSITIVE);
        let own = if font.is_vertical { size } else { glyph.width * size };
        // One glyph over and over is a rule or a leader, whatever it is.
        let is_repeated = std::mem::replace(&mut self.last_code, glyph.code) == glyph.code;
        let text = match (&mut self.actual, glyph.text) {
            (Some((actual, _)), _) => std::mem::take(actual),
            (_, Some(text)) if !text.contains(char::is_control) => text,
            (_, Some(text)) if text.trim().is_empty() => " ".into(),
            _ if font.is_pictorial => " ".into(),
            _ => if is_repeated { "" } else { "\u{FFFD}" }.into(),
        };
        self.glyphs += 1;
        self.lines.push(Placed {
            text,
            origin: [x, y],
            direction: axis.map(|part| part / unit * (size * scale).signum()),
            width: ((own + if is_spaced_word { letter_spacing } else { 0.0 }) * scale * unit).abs(),
            size: (size * font.height * c.hypot(d)).abs(),
        });
        let spacing = letter_spacing + if glyph.is_space { word_spacing } else { 0.0 };
        self.advance(font, spacing + if font.is_vertical { -own } else { own });
    }
}
