//! The zip archive around a workbook. All of it is measured first, since its own sizes may lie.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::rc::Rc;

use quick_xml::events::Event;
use zip::ZipArchive;

use super::sheet::damaged;
use crate::allowance::Allowance;
use crate::{Error, ErrorKind};

pub type File = Cursor<Rc<[u8]>>;
pub type Archive = ZipArchive<File>;

/// `calamine` takes about this much for each cell format, and a copy of its font's name and number format.
const CELL_FORMAT: u64 = 400;

pub fn measure(archive: &mut Archive, mut allowance: Allowance) -> Result<(), Error> {
    let unspent = allowance;
    for place in 0..archive.len() {
        let member = archive.by_index(place).map_err(damaged)?;
        // Where the stated size is true, this saves unpacking it.
        { allowance }.spend(member.size())?;
        let is_styles = member.name_raw().to_ascii_lowercase().ends_with(b"styles.xml");
        allowance.measure(member).map_err(|error| match error.kind() {
            ErrorKind::Io => damaged(error),
            _ => error,
        })?;
        if is_styles {
            { unspent }.spend(cost_of_styles(archive.by_index(place).map_err(damaged)?))?;
        }
    }
    Ok(())
}

pub fn xml(member: impl Read) -> quick_xml::Reader<impl BufRead> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(member));
    reader.config_mut().expand_empty_elements = true;
    reader
}

fn cost_of_styles(member: impl Read) -> u64 {
    let mut xml = xml(member);
    let mut buffer = Vec::new();
    let mut formats = 0;
    let mut longest = 0;
    // As lenient as `calamine`, or this could stop where that goes on.
    xml.config_mut().check_end_names = false;
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) => match tag.local_name().as_ref() {
                "xf" => formats += 1,
                "name" | "numFmt" => longest = longest.max(tag.len() as u64),
                _ => {}
            },
            Ok(Event::Eof) | Err(_) => return formats * (CELL_FORMAT + longest),
            Ok(_) => {}
        }
    }
}
