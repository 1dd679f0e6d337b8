//! Lists as they are pasted from a page, a chat or a program: in fences, with bullets, as strings or as a table.

use dictio::Cell;
use dictio::document::{Rest, lines};

use super::grid::Grid;
use super::intake::Intake;
use super::row::Origin;
use super::sample::Sample;
use super::text::Text;
use crate::error::{Cause, Error};

const FENCE: &str = "```";
const BULLETS: [&str; 4] = ["- ", "* ", "• ", "•\t"];

/// `text` with each line as `rewrite` gives it, so that the lines keep their numbers.
pub fn rewritten(text: &[u8], mut rewrite: impl FnMut(&[u8]) -> &[u8]) -> Vec<u8> {
    let lines = lines(Rest { text, line: 1, bom: 0 });
    lines.flat_map(|line| [rewrite(line.body), b"\n"]).collect::<Vec<_>>().concat()
}

pub fn has_fences(it: &Sample<'_>) -> bool {
    let opens = |line: &str| {
        line.strip_prefix(FENCE).is_some_and(|language| language.chars().all(char::is_alphanumeric))
    };
    it.first.iter().take(10).any(|(_, line)| opens(line))
        && memchr::memmem::find_iter(&it.text.bytes, FENCE).count() > 1
}

pub fn fenced(text: &[u8]) -> Vec<u8> {
    let mut is_inside = false;
    rewritten(text, |line| {
        let is_fence = line.trim_ascii_start().starts_with(FENCE.as_bytes());
        is_inside ^= is_fence;
        if is_inside && !is_fence { line } else { b"" }
    })
}

/// What follows a line's bullet or number.
fn item(line: &[u8]) -> Option<&[u8]> {
    let line = line.trim_ascii_start();
    let digits = line.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let marks = if digits == 0 { &BULLETS[..] } else { &[". ", ") "] };
    marks.iter().find_map(|mark| line[digits..].strip_prefix(mark.as_bytes()))
}

/// Numbers must count from 1, as those of `1. FC Köln` and `1. FC Union` do not.
pub fn has_bullets(it: &Sample<'_>) -> bool {
    let numbers =
        it.first.iter().filter_map(|(_, line)| line.split_once(['.', ')'])?.0.parse::<u64>().ok());
    it.most(|line| item(line.as_bytes()).is_some())
        && (it.most(|line| BULLETS.iter().any(|bullet| line.starts_with(bullet)))
            || numbers.take(3).eq(1..=3))
}

pub fn without_bullets(text: &[u8]) -> Vec<u8> {
    rewritten(text, |line| item(line).unwrap_or(line))
}

/// What is inside `'tea',`.
fn string(line: &[u8]) -> Option<&[u8]> {
    let line = line.trim_ascii();
    let inside = line.strip_suffix(b",").unwrap_or(line).strip_prefix(b"'")?.strip_suffix(b"'")?;
    Some(inside).filter(|inside| !inside.contains(&b'\''))
}

pub fn has_strings(it: &Sample<'_>) -> bool {
    it.most(|line| string(line.as_bytes()).is_some()) && it.any(|line| line.ends_with("',"))
}

pub fn without_quotes(text: &[u8]) -> Vec<u8> {
    rewritten(text, |line| string(line).unwrap_or(line))
}

fn is_ruler(line: &str) -> bool {
    line.contains('|') && line.contains("--") && line.chars().all(|c| "|-: \t".contains(c))
}

pub fn is_table(it: &Sample<'_>) -> bool {
    it.first.windows(2).any(|pair| pair[0].1.contains('|') && is_ruler(&pair[1].1))
        && it.most(|line| line.contains('|'))
}

/// The prose around the table is left out. More tables under the same header are more of its rows.
pub fn read_table(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    intake.change_options().header = true;
    let options = intake.options.clone();
    let mut grid = Grid::new(intake, Origin::Sheet);
    let mut header = None;
    let mut lines = text.lines(&options).peekable();
    while let Some((number, line)) = lines.next() {
        let line = line.or_else(|error| grid.skip(error).map(|()| ""))?.trim();
        let is_header =
            lines.next_if(|(_, next)| next.as_ref().is_ok_and(|next| is_ruler(next))).is_some();
        let cells = cells(line);
        if is_header && *header.get_or_insert_with(|| cells.clone()) != cells {
            return Err(Cause::BadRow("starts a table with another header").on_line(number));
        }
        if header.is_some() && line.contains('|') {
            grid.take_row(number, &Vec::from_iter(cells.iter().map(|cell| Cell::from(&**cell))))?;
        }
    }
    grid.finish()
}

fn cells(line: &str) -> Vec<String> {
    // A checked line has no NUL.
    let line = line.replace(r"\|", "\0");
    let inside = line.strip_prefix('|').unwrap_or(&line);
    let unmarked = |cell: &str| {
        let inside = |mark| cell.strip_prefix(mark)?.strip_suffix(mark);
        inside("`").or(inside("**")).unwrap_or(cell).replace('\0', "|")
    };
    inside.strip_suffix('|').unwrap_or(inside).split('|').map(str::trim).map(unmarked).collect()
}
