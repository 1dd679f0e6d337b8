//! What the codes of a font stand for, and how wide their glyphs are.
//!
//! `lopdf` knows the standard encodings and names. But it takes a font for plain Latin when it cannot read all of one, so it
//! is asked about one encoding or one name at a time, and a code that none explains stays unknown.

use std::collections::BTreeMap;

use lopdf::{Dictionary, Encoding, Object, dictionary};

use super::objects::{Objects, content_of};
use super::unicode_map::UnicodeMap;

// A file need not give the widths of these. They are for ASCII, in thousandths of the size.
const HELVETICA: [u16; 95] = [
    278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556, 1015, 667, 667, 722, 722, 667,
    611, 778, 722, 278, 500, 667, 556, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 278, 278, 278, 469, 556, 333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500,
    222, 833, 556, 556, 556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
];
const HELVETICA_BOLD: [u16; 95] = [
    278, 333, 474, 556, 556, 889, 722, 238, 333, 333, 389, 584, 278, 333, 278, 278, 556, 556, 556,
    556, 556, 556, 556, 556, 556, 556, 333, 333, 584, 584, 584, 611, 975, 722, 722, 722, 722, 667,
    611, 778, 722, 278, 556, 722, 611, 833, 722, 778, 667, 778, 722, 667, 611, 722, 667, 944, 667,
    667, 611, 333, 278, 333, 584, 556, 333, 556, 611, 556, 611, 556, 333, 611, 611, 278, 278, 556,
    278, 889, 611, 611, 611, 611, 389, 556, 333, 611, 556, 778, 556, 556, 500, 389, 280, 389, 584,
];
const TIMES: [u16; 95] = [
    250, 333, 408, 500, 500, 833, 778, 180, 333, 333, 500, 564, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 278, 278, 564, 564, 564, 444, 921, 722, 667, 667, 722, 611,
    556, 722, 722, 333, 389, 722, 611, 889, 722, 722, 556, 722, 667, 556, 611, 722, 722, 944, 722,
    722, 611, 333, 278, 333, 469, 500, 333, 444, 500, 444, 500, 444, 333, 500, 500, 278, 278, 500,
    278, 778, 500, 500, 500, 500, 333, 389, 278, 500, 500, 722, 500, 500, 444, 480, 200, 480, 541,
];
const TIMES_BOLD: [u16; 95] = [
    250, 333, 555, 500, 500, 1000, 833, 278, 333, 333, 500, 570, 250, 333, 250, 278, 500, 500, 500,
    500, 500, 500, 500, 500, 500, 500, 333, 333, 570, 570, 570, 500, 930, 722, 667, 722, 722, 667,
    611, 778, 778, 389, 500, 778, 667, 944, 722, 778, 611, 778, 722, 556, 667, 722, 722, 1000, 722,
    722, 667, 333, 278, 333, 581, 500, 333, 500, 556, 444, 556, 444, 333, 500, 556, 278, 333, 556,
    278, 833, 556, 500, 556, 556, 444, 389, 333, 556, 500, 722, 500, 500, 444, 394, 220, 394, 520,
];

pub struct Glyph {
    /// `None` if the font does not say.
    pub text: Option<String>,
    /// In sizes.
    pub width: f32,
    pub code: u32,
    /// Whether words are spaced after it.
    pub is_space: bool,
}

enum Codes {
    /// One byte each.
    Simple(Vec<Option<String>>),
    /// Two bytes each, with the table from those to Unicode.
    Identity(UnicodeMap),
    /// Those of an encoding of text.
    Encoded(&'static encoding_rs::Encoding),
    /// Of any length, with the table.
    Mapped(UnicodeMap),
}

pub struct Font {
    codes: Codes,
    /// By the first of some codes, the last of them and their width.
    widths: BTreeMap<u32, (u32, f32)>,
    usual_width: f32,
    /// In sizes. A font that draws its own glyphs may have any scale.
    pub height: f32,
    /// Whether its glyphs are bullets and signs, which spell no word.
    pub is_pictorial: bool,
    pub is_vertical: bool,
}

fn known(text: lopdf::Result<String>) -> Option<String> {
    text.ok().filter(|text| !text.is_empty() && !text.contains(['\0', char::REPLACEMENT_CHARACTER]))
}

/// The text of a glyph's name, as Adobe's list and its rules give it.
fn text_of_name(objects: Objects<'_>, name: &str) -> Option<String> {
    let of_part = |part: &str| {
        let digits = part
            .strip_prefix("uni")
            .or(part.strip_prefix('u'))
            .filter(|digits| (4..=6).contains(&digits.len()));
        if let Some(c) =
            digits.and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?))
        {
            return Some(c.into());
        }
        let font = dictionary! { "Type" => "Font", "Encoding" => dictionary! { "Differences" => vec![0.into(), part.into()] } };
        let encoding = font
            .get_font_encoding(objects.0)
            .ok()
            .filter(|it| matches!(it, Encoding::Differences(_)))?;
        known(encoding.bytes_to_string(&[0]))
    };
    name.split('.').next()?.split('_').map(of_part).collect::<Option<String>>()
}

/// The names that a font gives its codes, in its dictionary or else in the clear start of its Type 1 program.
fn glyph_names(objects: Objects<'_>, font: &Dictionary) -> Vec<(u8, String)> {
    let mut names = Vec::new();
    let program =
        objects.dictionary(font, "FontDescriptor").and_then(|it| objects.stream(it, "FontFile"));
    if let Some(Ok(program)) =
        program.filter(|_| !font.has(b"Encoding") && !font.has(b"ToUnicode")).map(content_of)
    {
        let clear = String::from_utf8_lossy(
            &program[..memchr::memmem::find(&program, b"eexec").unwrap_or(0)],
        );
        names.extend(clear.split("dup ").filter_map(|entry| {
            let (code, rest) = entry.split_once('/')?;
            Some((code.trim().parse().ok()?, rest.split_once(" put")?.0.into()))
        }));
    }
    let mut code = 0;
    for element in objects
        .dictionary(font, "Encoding")
        .into_iter()
        .flat_map(|it| objects.elements(it, "Differences"))
    {
        match element {
            Object::Integer(next) => code = *next,
            Object::Name(name) => {
                names.extend(
                    u8::try_from(code).map(|code| (code, String::from_utf8_lossy(name).into())),
                );
                code = code.saturating_add(1);
            }
            _ => {}
        }
    }
    names
}

fn simple_codes(objects: Objects<'_>, font: &Dictionary) -> Vec<Option<String>> {
    let base = objects
        .dictionary(font, "Encoding")
        .map_or(objects.name(font, "Encoding"), |it| objects.name(it, "BaseEncoding"));
    let base = match base {
        b"MacRomanEncoding" | b"MacExpertEncoding" | b"WinAnsiEncoding" => base,
        _ if objects.name(font, "Subtype") == b"TrueType" => b"WinAnsiEncoding",
        _ => b"StandardEncoding",
    };
    let base = dictionary! { "Type" => "Font", "Encoding" => Object::Name(base.into()) };
    let base = base.get_font_encoding(objects.0).ok();
    let mut codes =
        Vec::from_iter((0..=u8::MAX).map(|code| known(base.as_ref()?.bytes_to_string(&[code]))));
    for (code, name) in glyph_names(objects, font) {
        // Fonts of bitmaps name each glyph by its code.
        let is_own_code =
            name.trim_start_matches(char::is_alphabetic).parse() == Ok(code) && name.len() < 5;
        let base = codes[usize::from(code)].take().filter(|_| is_own_code && code >= b' ');
        codes[usize::from(code)] = base.or_else(|| text_of_name(objects, &name));
    }
    let table = unicode_map(objects, font);
    // Some writers give these codes two bytes too.
    (0..)
        .zip(codes)
        .map(|(code, own)| table.get((1, code)).or_else(|| table.get((2, code))).or(own))
        .collect()
}

fn unicode_map(objects: Objects<'_>, font: &Dictionary) -> UnicodeMap {
    let table = objects.stream(font, "ToUnicode").and_then(|table| content_of(table).ok());
    UnicodeMap::parse(&table.unwrap_or_default())
}

fn composite_codes(objects: Objects<'_>, font: &Dictionary) -> Codes {
    use encoding_rs::{BIG5, EUC_JP, EUC_KR, GB18030, SHIFT_JIS, UTF_16BE};
    let name = String::from_utf8_lossy(objects.name(font, "Encoding"));
    let marks = [
        ("UCS2", UTF_16BE),
        ("UTF16", UTF_16BE),
        ("RKSJ", SHIFT_JIS),
        ("GB", GB18030),
        ("B5", BIG5),
        ("KSC", EUC_KR),
        ("EUC", EUC_JP),
    ];
    match marks.iter().find(|(mark, _)| name.contains(mark)) {
        Some((_, encoding)) => Codes::Encoded(encoding),
        None if objects.name(font, "ToUnicode").starts_with(b"Identity") => {
            Codes::Encoded(UTF_16BE)
        }
        None if name.is_empty() => Codes::Mapped(unicode_map(objects, font)),
        None => Codes::Identity(unicode_map(objects, font)),
    }
}

impl Font {
    pub fn new(objects: Objects<'_>, font: &Dictionary) -> Self {
        let name = String::from_utf8_lossy(objects.name(font, "BaseFont")).to_lowercase();
        let is_pictorial = [
            "dings", "dingbats", "symbol", "awesome", "icon", "emoji", "cmex", "cmsy", "math",
            "code", "ean",
        ]
        .iter()
        .any(|mark| {
            name.contains(mark) && !name.contains("unicode") && !name.contains("sourcecode")
        });
        let mut widths = BTreeMap::new();
        let number = |object: &Object| object.as_float().unwrap_or(0.0);
        if let Some(Ok(inner)) =
            objects.elements(font, "DescendantFonts").next().map(Object::as_dict)
        {
            let mut rest = objects.elements(inner, "W");
            while let Some((first, next)) = rest.next().zip(rest.next()) {
                let first = number(first) as u32;
                match next {
                    Object::Array(each) => widths.extend(
                        (first..u32::MAX)
                            .zip(each)
                            .map(|(code, it)| (code, (code, number(it) / 1000.0))),
                    ),
                    last => {
                        _ = widths.insert(
                            first,
                            (number(last) as u32, rest.next().map_or(0.0, number) / 1000.0),
                        )
                    }
                }
            }
            let usual_width = objects.number(inner, "DW").unwrap_or(1000.0) / 1000.0;
            let is_vertical = objects.name(font, "Encoding").ends_with(b"-V");
            return Self {
                codes: composite_codes(objects, font),
                widths,
                usual_width,
                height: 1.0,
                is_pictorial,
                is_vertical,
            };
        }
        let scale = objects.elements(font, "FontMatrix").next().map_or(0.001, number);
        let first = objects.number(font, "FirstChar").unwrap_or(0.0) as u32;
        widths.extend(
            (first..256)
                .zip(objects.elements(font, "Widths"))
                .map(|(code, it)| (code, (code, number(it) * scale))),
        );
        if widths.is_empty() && !name.contains("courier") {
            let standard = [[HELVETICA, HELVETICA_BOLD], [TIMES, TIMES_BOLD]];
            let standard =
                standard[usize::from(name.contains("times"))][usize::from(name.contains("bold"))];
            widths.extend(
                (32..).zip(standard).map(|(code, width)| (code, (code, f32::from(width) / 1000.0))),
            );
        }
        let widest = widths.values().map(|(_, width)| width.abs()).fold(0.0, f32::max);
        let height = if font.has(b"FontMatrix") && widest > 0.0 { widest } else { 1.0 };
        Self {
            height,
            codes: Codes::Simple(simple_codes(objects, font)),
            widths,
            usual_width: 0.6,
            is_pictorial,
            is_vertical: false,
        }
    }

    fn width(&self, code: u32) -> f32 {
        let given = self.widths.range(..=code).next_back().filter(|(_, (last, _))| code <= *last);
        given.map_or(self.usual_width, |(_, (_, width))| *width)
    }

    pub fn for_each_glyph(&self, mut string: &[u8], mut on_glyph: impl FnMut(Glyph)) {
        if let Codes::Encoded(encoding) = self.codes {
            // Their widths go by numbers that only Adobe's tables give. These fonts have Latin at half the size, and the rest square.
            for c in encoding.decode_without_bom_handling(string).0.chars() {
                let width = if c < '\u{2000}' { 0.5 } else { 1.0 };
                on_glyph(Glyph {
                    text: known(Ok(c.into())),
                    width,
                    code: c.into(),
                    is_space: false,
                });
            }
        }
        loop {
            let ((len, code), text) = match (&self.codes, string) {
                (Codes::Simple(codes), &[code, ..]) => {
                    ((1, code.into()), codes[usize::from(code)].clone())
                }
                (Codes::Identity(table), &[high, low, ..]) => {
                    let code = (2, u16::from_be_bytes([high, low]).into());
                    (code, table.get(code))
                }
                (Codes::Mapped(table), [_, ..]) => table.first_of(string),
                _ => return,
            };
            on_glyph(Glyph {
                text,
                width: self.width(code),
                code,
                is_space: (len, code) == (1, 32),
            });
            string = &string[len..];
        }
    }
}
