//! Small files that would unpack to a great size, and workbooks that no spreadsheet wrote.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::folder::{Folder, gzip};

const PAST_THE_LIMIT: usize = 65 << 20;

pub fn zipped(members: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn tightly_gzipped(text: &str) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

fn xlsx(rows: &str, shared: &str) -> Vec<u8> {
    let link = |kind, target| {
        format!(
            "<Relationships><Relationship Id='a' Target='{target}' \
             Type='http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}'/></Relationships>"
        )
    };
    zipped(&[
        ("_rels/.rels", &link("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", "<workbook><sheets><sheet name='A' r:id='a'/></sheets></workbook>"),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/a.xml")),
        ("xl/sharedStrings.xml", &format!("<sst><si><t>{shared}</t></si></sst>")),
        ("xl/worksheets/a.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ])
}

/// One cell, this many times down and across.
fn ods(rows: u64, columns: u64) -> Vec<u8> {
    let content = format!(
        "<office:spreadsheet><table:table table:name='A'>\
         <table:table-row table:number-rows-repeated='{rows}'>\
         <table:table-cell table:number-columns-repeated='{columns}'><text:p>tea</text:p></table:table-cell>\
         </table:table-row></table:table></office:spreadsheet>"
    );
    let kind = "application/vnd.oasis.opendocument.spreadsheet";
    zipped(&[("mimetype", kind), ("content.xml", &content)])
}

/// The same archive, saying that each of its parts is small.
fn understated(mut zip: Vec<u8>) -> Vec<u8> {
    for at in 0..zip.len() - 28 {
        let size = match &zip[at..at + 4] {
            b"PK\x03\x04" => at + 22,
            b"PK\x01\x02" => at + 24,
            _ => continue,
        };
        zip[size + 2..size + 4].fill(0);
    }
    zip
}

#[test]
fn a_file_that_expands_too_far_is_refused_under_a_cap_on_memory() {
    let folder = Folder::new();
    let huge = "a".repeat(PAST_THE_LIMIT);
    let reused = "<row><c t='s'><v>0</v></c></row>".repeat(PAST_THE_LIMIT / 1000);
    let too_far = "expands past the limit of 64 MiB";
    for (name, file, cause) in [
        ("a.gz", tightly_gzipped(&huge), too_far),
        ("a.zst", zstd::encode_all(huge.as_bytes(), 1).unwrap().repeat(100), too_far),
        ("a.json.gz", tightly_gzipped(&format!("[{}1]", "1,".repeat(4 << 20))), too_far),
        ("twice.gz", gzip(gzip(&huge).repeat(10)), too_far),
        ("a.xlsx", xlsx("", &huge), too_far),
        ("lying.xlsx", understated(xlsx("", &huge)), "lying.xlsx: "),
        ("reused.xlsx", xlsx(&reused, &huge[..1001]), too_far),
        ("down.ods", ods(u64::MAX, 1), too_far),
        ("across.ods", ods(1, u64::MAX), too_far),
        ("both.ods", ods(1 << 20, 1 << 14), too_far),
    ] {
        folder.write(name, file);
        let cap = if cfg!(target_os = "linux") { "ulimit -d 50000;" } else { "" };
        folder.shell(&format!("{cap} \"$0\" compile {name} -o out")).fails(&[name, cause]);
    }
}

#[test]
fn the_gaps_of_a_sheet_cost_nothing() {
    let folder = Folder::new();
    let cell = |at: &str| format!("<row><c r='{at}' t='s'><v>0</v></c></row>");
    folder.write("a.xlsx", xlsx(&(cell("A1") + &cell("XFD1048576")), "tea"));
    folder.dump("a.xlsx --term-column 1 --term-column 16384").lists("tea\n");
    folder.write("a.ods", ods(3, 2));
    folder.dump("a.ods").lists("tea\ttea\n");
}

#[test]
fn what_a_workbook_lacks_is_reported() {
    let folder = Folder::new();
    folder.write("a.xlsx", xlsx("<row><c t='s'><v>0</v></c><c><f>2+3</f></c></row>", "tea"));
    folder.dump("a.xlsx").fails(&["line 1: a formula has no stored result"]);
    folder.write("a.xlsx", xlsx("<row><c t='s'><v>7</v></c></row>", "tea"));
    folder.dump("a.xlsx").fails(&["a.xlsx: line 1", "damaged"]);
    folder.write("a.xlsx", zipped(&[("a.txt", "tea")]));
    folder.dump("a.xlsx").fails(&["a.xlsx", "zip"]);
}
