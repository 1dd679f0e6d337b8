//! What is text in a formula, in one of Word's fields, and in a sheet's header. Functions, cells and switches are
//! vocabulary, so a customer called `Max` or `Page` breaks none.

use std::ops::Range;

use super::names::{Class, is_cell};
use crate::document::Context;

/// A number with fewer digits is a setting or a factor, and one with these may be somebody's.
pub const FEWEST_DIGITS: usize = 5;

/// What OpenDocument calls the table that a chart has to itself.
pub const CHART_TABLE: &str = "local-table";

/// How a name is written where it stands.
#[derive(Clone, PartialEq, Eq)]
pub enum Quoting {
    /// As it is.
    None,
    /// A sheet's, between single quotes.
    Quoted,
    /// A sheet's without them. They must go around this range if it changes.
    Unquoted(Range<usize>),
    /// A column's, between brackets.
    Bracketed,
    /// A style's in OpenDocument, where `_20_` is a space.
    Hexadecimal,
}

pub enum Span {
    Text(Context),
    Name(Class, Quoting),
    /// One that becomes a string if it changes.
    Number,
}

pub type Spans = Vec<(Range<usize>, Span)>;

impl Quoting {
    /// How a name is written outside formulas.
    pub fn of(class: Class) -> Self {
        if class == Class::Style { Self::Hexadecimal } else { Self::None }
    }

    pub fn decode(&self, written: &str) -> String {
        match self {
            Self::Quoted => written.replace("''", "'"),
            Self::Bracketed => {
                let mut chars = written.chars();
                std::iter::from_fn(|| {
                    chars.next().and_then(|c| if c == '\'' { chars.next() } else { Some(c) })
                })
                .collect()
            }
            Self::Hexadecimal => {
                let mut pieces = written.split('_');
                let mut name = String::from(pieces.next().unwrap_or_default());
                while let Some(piece) = pieces.next() {
                    let c = u32::from_str_radix(piece, 16)
                        .ok()
                        .and_then(char::from_u32)
                        .filter(|&c| c >= ' ');
                    match c.and_then(|c| Some((c, pieces.next()?))) {
                        Some((c, rest)) => name.extend(std::iter::once(c).chain(rest.chars())),
                        None => name.extend(["_", piece]),
                    }
                }
                name
            }
            _ => written.into(),
        }
    }

    pub fn spell(&self, name: &str) -> String {
        let escaped = match self {
            Self::None | Self::Hexadecimal => "",
            Self::Quoted | Self::Unquoted(_) => "'",
            Self::Bracketed => "'[]#@",
        };
        name.chars()
            .flat_map(|c| escaped.contains(c).then_some('\'').into_iter().chain([c]))
            .collect()
    }
}

/// Where the string ends that opens at `at`, in which a doubled quote stands for one.
fn closing_quote(text: &[u8], at: usize) -> usize {
    let mut end = at + 1;
    while end < text.len() && (text[end] != text[at] || text.get(end + 1) == Some(&text[at])) {
        end += 1 + usize::from(text[end] == text[at]);
    }
    end.min(text.len())
}

/// Excel writes a reference as `'Ann Lee'!A1`, and OpenDocument as `[$'Ann Lee'.A1]`.
pub fn formula(text: &[u8], is_odf: bool) -> Spans {
    let is_in_word = |byte: &u8| {
        byte.is_ascii_alphanumeric()
            || !byte.is_ascii()
            || b"_\\".contains(byte)
            || (!is_odf && *byte == b'.')
    };
    let word_end =
        |from: usize| from + text[from..].iter().take_while(|byte| is_in_word(byte)).count();
    let mut spans = Spans::new();
    let mut at = 0;
    // Where the reference to another workbook starts that the next sheet is in.
    let mut book = None;
    while at < text.len() {
        let start = at;
        let book_start = book.take();
        match text[at..] {
            [b'"', ..] => {
                at = closing_quote(text, start) + 1;
                string(text, start + 1..at - 1, &mut spans);
            }
            [b'\'', ..] => {
                at = closing_quote(text, start) + 1;
                match is_odf || text.get(at) == Some(&b'!') {
                    true => quoted_sheets(text, start + 1..at - 1, is_odf, &mut spans),
                    false => {
                        spans.push((start + 1..at - 1, Span::Name(Class::Column, Quoting::Quoted)))
                    }
                }
            }
            [b'[', ref rest @ ..]
                if !is_odf && !rest.starts_with(b"[") && !rest.starts_with(b"@[") =>
            {
                let first = start + 1 + usize::from(rest.starts_with(b"@"));
                at = first;
                while at < text.len() && text[at] != b']' {
                    at += 1 + usize::from(text[at] == b'\'');
                }
                let column = first..at.min(text.len());
                at += 1;
                let precedes_sheet =
                    text.get(at).is_some_and(|byte| is_in_word(byte) || *byte == b'!');
                if text[column.clone()].iter().all(u8::is_ascii_digit) && precedes_sheet {
                    book = Some(start);
                } else if !rest.starts_with(b"#") {
                    spans.push((column, Span::Name(Class::Column, Quoting::Bracketed)));
                }
            }
            [first, ..] if is_in_word(&first) => {
                at = word_end(start);
                let word = &text[start..at];
                let before = text[..start].last().copied().unwrap_or(b' ');
                let after = &text[at..];
                let last_sheet = after
                    .starts_with(b":")
                    .then(|| word_end(at + 1))
                    .filter(|&end| text[end..].starts_with(b"!"));
                let is_function = after
                    .iter()
                    .take(64)
                    .find(|&byte| !(is_odf && (is_in_word(byte) || b"-.".contains(byte))))
                    == Some(&b'(');
                let is_in_range =
                    b":$".contains(&before) || after.starts_with(b":") || after.starts_with(b"$");
                let sheet = |whole| Span::Name(Class::Sheet, Quoting::Unquoted(whole));
                let is_chart_table = is_odf
                    && (text[start..].starts_with(CHART_TABLE.as_bytes())
                        || text[..at].ends_with(CHART_TABLE.as_bytes()));
                if is_function || is_chart_table || before == if is_odf { b'.' } else { b'#' } {
                } else if let Some(end) = last_sheet.filter(|_| !is_odf && !is_cell(word)) {
                    let whole = book_start.unwrap_or(start)..end;
                    spans.extend([(start..at, sheet(whole.clone())), (at + 1..end, sheet(whole))]);
                    at = end;
                } else if after.starts_with(if is_odf { b"." } else { b"!" })
                    && !(is_odf && first.is_ascii_digit() && before != b'$')
                {
                    spans.push((start..at, sheet(book_start.unwrap_or(start)..at)));
                } else if first.is_ascii_digit() || first == b'.' {
                    let is_whole =
                        word.iter().all(u8::is_ascii_digit) && before != b'.' && !is_in_range;
                    spans.extend(
                        (is_whole && word.len() >= FEWEST_DIGITS)
                            .then_some((start..at, Span::Number)),
                    );
                } else if !(is_cell(word)
                    || is_in_range && (word.len() <= 3 || is_odf)
                    || is_keyword(word))
                {
                    spans.push((start..at, Span::Name(Class::Identifier, Quoting::None)));
                }
            }
            _ => at += 1,
        }
    }
    spans
}

/// What a string holds. It may be a reference, as for `INDIRECT`, whose sheet must then keep up with its name.
fn string(text: &[u8], Range { mut start, end }: Range<usize>, spans: &mut Spans) {
    let first = start + usize::from(text[start..end].starts_with(b"#"));
    let is_quoted = text[first..end].starts_with(b"'");
    let sheet = match is_quoted {
        true => first + 1..closing_quote(&text[..end], first),
        false => {
            first
                ..first
                    + text[first..end]
                        .iter()
                        .take_while(|byte| {
                            byte.is_ascii_alphanumeric() || **byte == b'_' || !byte.is_ascii()
                        })
                        .count()
        }
    };
    if let Some([mark @ (b'!' | b'.'), cell @ ..]) =
        text[..end].get(sheet.end + usize::from(is_quoted)..)
    {
        let cell = Vec::from_iter(
            cell.iter().copied().filter(|&byte| byte != b'$').take_while(u8::is_ascii_alphanumeric),
        );
        if !sheet.is_empty()
            && (is_cell(&cell) && cell[0].is_ascii_uppercase() || is_quoted && *mark == b'!')
        {
            start = sheet.end;
            spans.push((
                sheet.clone(),
                Span::Name(
                    Class::Sheet,
                    if is_quoted { Quoting::Quoted } else { Quoting::Unquoted(sheet) },
                ),
            ));
        }
    }
    spans.push((start..end, Span::Text(Context::Formula)));
}

/// That of a pivot table's field, whose words are other fields.
pub fn pivot_formula(text: &[u8]) -> Spans {
    let as_field = |(range, span): (Range<usize>, Span)| match span {
        Span::Name(Class::Identifier, _) => {
            (range.clone(), Span::Name(Class::Column, Quoting::Unquoted(range)))
        }
        other => (range, other),
    };
    formula(text, false).into_iter().map(as_field).collect()
}

/// The format of a number or a date, in a range of `text`. Only what it has between two of `quote` is text.
pub fn number_format(text: &[u8], range: Range<usize>, quote: u8) -> Spans {
    let pieces = text[range.clone()].split(|&byte| byte == quote).scan(range.start, |at, piece| {
        *at += piece.len() + 1;
        Some((*at - piece.len() - 1..*at - 1, Span::Text(Context::InTag)))
    });
    pieces.skip(1).step_by(2).collect()
}

fn is_keyword(word: &[u8]) -> bool {
    word.starts_with(b"_xl") || ["TRUE", "FALSE", "and"].iter().any(|own| own.as_bytes() == word)
}

/// What single quotes hold: perhaps a file, and then a sheet or a range of them.
fn quoted_sheets(
    text: &[u8],
    Range { mut start, end }: Range<usize>,
    is_odf: bool,
    spans: &mut Spans,
) {
    let file_len = match is_odf {
        true => text[end..].starts_with(b"'#").then_some(end - start),
        false => memchr::memrchr(b']', &text[start..end]).map(|at| at + 1),
    };
    if let Some(len) = file_len {
        let is_index = text[start..start + len]
            .iter()
            .all(|byte| byte.is_ascii_digit() || b"[]".contains(byte));
        spans.extend((!is_index).then_some((start..start + len, Span::Text(Context::Url))));
        start += len;
    }
    for sheet in text[start..end].split(|&byte| byte == b':' && !is_odf) {
        spans.push((start..start + sheet.len(), Span::Name(Class::Sheet, Quoting::Quoted)));
        start += sheet.len() + 1;
    }
}

/// The cells that a sum in one of Word's tables takes.
const FIELD_PLACES: [&str; 4] = ["ABOVE", "BELOW", "LEFT", "RIGHT"];

/// Such as `HYPERLINK "mailto:ann@example.org" \o "Write"`. After a field inside it, a field goes on without its keyword.
pub fn field(text: &[u8], mut has_keyword: bool) -> Spans {
    let mut spans = Spans::new();
    let mut last = &b""[..];
    let mut at = 0;
    if has_keyword && text.trim_ascii_start().starts_with(b"=") {
        at = memchr::memchr(b'\\', text).unwrap_or(text.len());
        spans.extend(formula(&text[..at], false).into_iter().filter(|(word, _)| {
            !FIELD_PLACES.iter().any(|own| own.as_bytes() == &text[word.clone()])
        }));
        has_keyword = false;
    }
    while let Some(len) = text[at..].iter().position(|byte| !byte.is_ascii_whitespace()) {
        let start = at + len;
        let len = |from: usize, is_end: fn(&u8) -> bool| {
            text[from..].iter().take_while(|byte| !is_end(byte)).count()
        };
        let word = match text[start..] {
            [b'"', ..] => start + 1..start + 1 + len(start + 1, |&byte| byte == b'"'),
            [b'\\', b'*' | b'@' | b'#', ..] => start..start + 2,
            _ => start..start + len(start, |byte| byte.is_ascii_whitespace() || *byte == b'"'),
        };
        let is_quoted = word.start > start;
        at = (word.end + usize::from(is_quoted)).min(text.len());
        let is_after =
            |words: &[&str]| words.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(last));
        let is_switch = !is_quoted && word.len() == 2 && text[start] == b'\\';
        let is_first = std::mem::take(&mut has_keyword);
        let is_keyword = is_first && text[start..at].iter().all(u8::is_ascii_alphabetic);
        let is_bookmark = is_first || is_after(&["REF", "PAGEREF", "NOTEREF", "\\l", "\\b"]);
        if is_switch || is_keyword || is_after(&["\\*"]) {
        } else if is_after(&["\\@", "\\#"]) {
            spans.extend(number_format(text, word.clone(), b'\''));
        } else if is_bookmark && !text[word.clone()].contains(&b' ') {
            spans.push((word.clone(), Span::Name(Class::Identifier, Quoting::None)));
        } else {
            match spans.last_mut() {
                // Words without quotes may be one name.
                Some((before, Span::Text(Context::Field)))
                    if text[before.end..word.start].trim_ascii().is_empty() =>
                {
                    before.end = word.end
                }
                _ => spans.push((word.clone(), Span::Text(Context::Field))),
            }
        }
        last = if is_quoted { b"" } else { &text[word] };
    }
    spans
}

/// Such as `&L&"Arial,Bold"&12Ann Lee&RPage &P`.
pub fn sheet_header(text: &[u8]) -> Spans {
    let mut spans = Spans::new();
    let mut start = 0;
    let mut at = 0;
    while let Some(len) = memchr::memchr(b'&', &text[at..]) {
        at += len;
        let code_len = match text[at + 1..] {
            [b'&', ..] => {
                at += 2;
                continue;
            }
            [b'"', ref rest @ ..] => memchr::memchr(b'"', rest).map_or(1, |len| len + 2),
            [b'K', ref rest @ ..] => {
                1 + rest.iter().take(6).take_while(|byte| byte.is_ascii()).count()
            }
            [first, ..] if first.is_ascii_alphabetic() => 1,
            ref rest => rest.iter().take_while(|byte| byte.is_ascii_digit()).count(),
        };
        spans.push((start..at, Span::Text(Context::SheetHeader)));
        at += 1 + code_len;
        start = at;
    }
    spans.push((start..text.len(), Span::Text(Context::SheetHeader)));
    spans
}
