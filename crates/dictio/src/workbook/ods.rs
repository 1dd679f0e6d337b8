//! OpenDocument, read straight from its XML. `calamine` would drop the text that a number shows, such as
//! `00501`, and would spread every repeated cell of every sheet out in memory before a limit could apply.
//!
//! ```text
//! <table:table-row table:number-rows-repeated="2">
//!   <table:table-cell table:number-columns-repeated="3"/>
//!   <table:table-cell office:value="501"><text:p>00501</text:p></table:table-cell>
//! ```

use std::collections::HashSet;
use std::io::{BufRead, Read};

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::{BytesStart, Event};

use super::archive::{Archive, xml};
use super::numbers::general;
use super::sheet::{Row, Rows, Sheet, damaged};
use crate::Error;
use crate::allowance::Allowance;

const MEDIA_TYPE: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";

pub fn is_one(archive: &mut Archive) -> bool {
    let mut start = [0; MEDIA_TYPE.len()];
    archive.by_name("mimetype").is_ok_and(|mut member| member.read_exact(&mut start).is_ok())
        && start == MEDIA_TYPE
}

fn content(archive: &mut Archive) -> Result<Content<impl BufRead>, Error> {
    let member = archive.by_name("content.xml").map_err(damaged)?;
    Ok(Content { xml: xml(member), buffer: Vec::new() })
}

pub fn sheets(archive: &mut Archive) -> Result<Vec<Sheet>, Error> {
    let mut content = content(archive)?;
    let mut sheets = Vec::new();
    let mut style = None;
    let mut hidden_styles = HashSet::new();
    loop {
        let Event::Start(tag) = content.next()? else { continue };
        match tag.name().as_ref() {
            "style:style" => style = attribute(&tag, "style:name")?,
            "style:table-properties"
                if attribute(&tag, "table:display")?.as_deref() == Some("false") =>
            {
                hidden_styles.extend(style.take());
            }
            "office:spreadsheet" => break,
            _ => {}
        }
    }
    while let Some(table) = content.next_table()? {
        let name = attribute(&table, "table:name")?.unwrap_or_default();
        let is_hidden = attribute(&table, "table:style-name")?
            .is_some_and(|style| hidden_styles.contains(&style));
        let mut is_empty = true;
        while let Some(run) = content.next_run()? {
            is_empty &= run.is_empty();
        }
        sheets.push(Sheet { name, is_hidden, is_empty });
    }
    Ok(sheets)
}

pub fn rows<'a>(
    archive: &'a mut Archive,
    place: usize,
    allowance: &'a mut Allowance,
) -> Result<Rows<'a>, Error> {
    let mut content = content(archive)?;
    for _ in 0..place {
        content.next_table()?;
        while content.next_run()?.is_some() {}
    }
    content.next_table()?;
    let mut row = Row::default();
    let mut repeats_left = 0;
    let mut next = move || {
        while repeats_left == 0 {
            let Some(run) = content.next_run()? else { return Ok(None) };
            if run.is_empty() {
                row.number = row.number.saturating_add(run.rows);
            } else {
                (row, repeats_left) = (run.spread(row.number, allowance)?, run.rows);
            }
        }
        (row.number, repeats_left) = (row.number.saturating_add(1), repeats_left - 1);
        Ok(Some(row.clone()))
    };
    Ok(Box::new(std::iter::from_fn(move || next().transpose())))
}

/// Some equal rows.
#[derive(Default)]
struct Run {
    rows: u64,
    /// Each text that is not empty, with the columns that have it. `None` is a formula without a result.
    cells: Vec<(std::ops::Range<u64>, Option<String>)>,
}

impl Run {
    fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    fn spread(&self, number: u64, allowance: &mut Allowance) -> Result<Row, Error> {
        let width = self.cells.last().map_or(0, |(columns, _)| columns.end);
        let sizes = self.cells.iter().map(|(columns, text)| {
            (columns.end - columns.start)
                .saturating_mul(text.as_ref().map_or(0, String::len) as u64)
        });
        allowance.spend_on_rows(self.rows, sizes.fold(width, u64::saturating_add))?;
        let mut row = Row { number, ..Row::default() };
        for (columns, text) in &self.cells {
            columns.clone().try_for_each(|column| row.set(column as usize, text.clone()))?;
        }
        Ok(row)
    }
}

struct Content<R> {
    xml: Reader<R>,
    buffer: Vec<u8>,
}

impl<R: BufRead> Content<R> {
    fn next(&mut self) -> Result<Event<'_>, Error> {
        self.buffer.clear();
        match self.xml.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Eof => Err(damaged("its sheets are cut short, or have a password")),
            event => Ok(event),
        }
    }

    fn next_table(&mut self) -> Result<Option<BytesStart<'static>>, Error> {
        loop {
            match self.next()? {
                Event::Start(tag) if tag.name().as_ref() == "table:table" => {
                    return Ok(Some(tag.into_owned()));
                }
                Event::End(tag) if tag.name().as_ref() == "office:spreadsheet" => return Ok(None),
                _ => {}
            }
        }
    }

    /// `None` at the end of a table.
    fn next_run(&mut self) -> Result<Option<Run>, Error> {
        let mut run = Run::default();
        let mut column = 0_u64;
        loop {
            let tag = match self.next()? {
                Event::Start(tag) => tag.into_owned(),
                Event::End(tag) if tag.name().as_ref() == "table:table-row" => {
                    return Ok(Some(run));
                }
                Event::End(tag) if tag.name().as_ref() == "table:table" => return Ok(None),
                _ => continue,
            };
            match tag.name().as_ref() {
                "table:table-row" => run.rows = repeats(&tag, "table:number-rows-repeated")?,
                // A chart has a table of its own.
                "table:shapes" => self.skip(&tag)?,
                "table:table-cell" | "table:covered-table-cell" => {
                    let columns = column
                        ..column.saturating_add(repeats(&tag, "table:number-columns-repeated")?);
                    column = columns.end;
                    match value(&tag, self.shown_text()?)? {
                        Some(text) => {
                            run.cells.extend((!text.is_empty()).then_some((columns, Some(text))))
                        }
                        None => run
                            .cells
                            .extend(attribute(&tag, "table:formula")?.map(|_| (columns, None))),
                    }
                }
                _ => {}
            }
        }
    }

    /// A cell's paragraphs, if it has any.
    fn shown_text(&mut self) -> Result<Option<String>, Error> {
        let mut shown = None::<String>;
        let mut depth = 0;
        loop {
            let text = shown.as_mut().filter(|_| depth > 0);
            match (self.next()?, text) {
                (Event::Start(tag), text) => {
                    match (tag.name().as_ref(), text) {
                        ("text:p" | "text:h", None) => {
                            shown = Some(shown.map_or_else(String::new, |above| above + "\n"));
                        }
                        // A run of spaces need not keep its length.
                        ("text:s", Some(text)) => text.extend(std::iter::repeat_n(
                            ' ',
                            repeats(&tag, "text:c")?.min(16) as usize,
                        )),
                        ("text:tab", Some(text)) => text.push('\t'),
                        ("text:line-break", Some(text)) => text.push('\n'),
                        (name, Some(_))
                            if name.starts_with("text:") && name != "text:ruby-text" => {}
                        // A note, a picture, or how the text is pronounced.
                        _ => {
                            let tag = tag.into_owned();
                            self.skip(&tag)?;
                            continue;
                        }
                    }
                    depth += 1;
                }
                (Event::End(_), _) if depth == 0 => return Ok(shown),
                (Event::End(_), _) => depth -= 1,
                (Event::Text(part), Some(text)) => text.push_str(&part.xml10_content()),
                (Event::CData(part), Some(text)) => text.push_str(&part.xml10_content()),
                (Event::GeneralRef(name), Some(text)) => match resolve_xml_entity(name.as_ref()) {
                    Some(entity) => text.push_str(entity),
                    None => text.push(
                        name.resolve_char_ref()
                            .map_err(damaged)?
                            .ok_or_else(|| damaged("an unknown entity"))?,
                    ),
                },
                _ => {}
            }
        }
    }

    fn skip(&mut self, tag: &BytesStart<'_>) -> Result<(), Error> {
        self.xml.read_to_end_into(tag.name(), &mut self.buffer).map(drop).map_err(damaged)
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, Error> {
    let Some(attribute) = tag.try_get_attribute(name).map_err(damaged)? else { return Ok(None) };
    Ok(Some(unescape(&attribute.value).map_err(damaged)?.into_owned()))
}

fn repeats(tag: &BytesStart<'_>, name: &str) -> Result<u64, Error> {
    attribute(tag, name)?.map_or(Ok(1), |count| count.trim().parse().map_err(damaged))
}

/// What a cell shows, unless that is a number which is unformatted, or shortened to fit its column.
fn value(cell: &BytesStart<'_>, shown: Option<String>) -> Result<Option<String>, Error> {
    if attribute(cell, "calcext:value-type")?.as_deref() == Some("error") {
        return Ok(Some(String::new()));
    }
    // Text has this where a format adds to what it shows.
    if let Some(text) = attribute(cell, "office:string-value")?.filter(|text| !text.is_empty()) {
        return Ok(Some(text));
    }
    if let Some(stored) = attribute(cell, "office:value")? {
        let is_bare =
            |shown: &String| *shown == stored || shown.contains("E+") || shown.starts_with("##");
        let number = stored.trim().parse().ok().filter(|_| shown.as_ref().is_none_or(is_bare));
        return Ok(number.map(general).or(shown));
    }
    let stored =
        ["office:string-value", "office:date-value", "office:time-value", "office:boolean-value"];
    match shown {
        None => stored.iter().find_map(|name| attribute(cell, name).transpose()).transpose(),
        shown => Ok(shown),
    }
}
