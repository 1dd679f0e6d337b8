//! Any bytes are refused, or give an index that holds its terms and survives a dump.

#![no_main]

use std::io::{Cursor, Write};

use dictc::{Builder, Column, ListOptions, Separator};
use dictcore::{Dictionary, Settings};
use zip::write::{SimpleFileOptions, ZipWriter};

const NAMES: [&str; 4] = ["a", "a.csv", "a.json", "a.jsonl"];
const XLSX_PARTS: [&str; 6] = [
    "xl/worksheets/sheet1.xml",
    "xl/styles.xml",
    "xl/sharedStrings.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
];
const ODS_PARTS: [&str; 2] = ["content.xml", "mimetype"];

fn options(bits: u16) -> ListOptions {
    let flag = |bit: u8| bits >> bit & 1 != 0;
    let named = |bit, name: &str| flag(bit).then(|| Column::Name(name.into()));
    let numbered = |bit, number| flag(bit).then_some(Column::Number(number));
    let mut options = ListOptions::default()
        .with_header(flag(0))
        .with_skip_bad_lines(flag(1))
        .with_term_columns(named(2, "name").into_iter().chain(numbered(3, 2)))
        .with_label_columns(numbered(4, 3))
        .with_attribute_columns(named(5, "a.b").into_iter().chain(numbered(6, 1)))
        .with_comments(flag(7).then_some("#").into_iter().chain(flag(8).then_some("é ")))
        .with_skipped_lines(flag(9).into())
        .with_label_from_name(flag(10));
    if flag(11) {
        options = options.with_split(',');
    }
    options = match bits >> 12 & 3 {
        1 => options.with_encoding("utf-16le"),
        2 => options.with_encoding("shift_jis"),
        _ => options,
    };
    match bits >> 14 {
        1 => options.with_delimiter('§'),
        2 => options.with_delimiter("->"),
        3 => options.with_delimiter(Separator::WhiteSpace),
        _ => options,
    }
}

/// No change to an archive would get past its checksums, so its parts come bare, with NULs between them.
fn zipped(names: &[&str], parts: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, part) in names.iter().zip(parts.split(|&byte| byte == 0)) {
        zip.start_file(*name, stored).unwrap();
        zip.write_all(part).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn plain_dump(dictionary: &Dictionary) -> String {
    // A first term that is a file signature would be refused.
    let mut dump = String::from("\n");
    for term in dictionary.terms() {
        dump += &format!("{}\n", term.text());
        term.labels().for_each(|label| dump += &format!("{}\t{label}\n", term.text()));
    }
    dump
}

fn json_dump(dictionary: &Dictionary) -> String {
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    let mut dump = String::new();
    for term in dictionary.terms() {
        let rows = term.attributes().map(|row| {
            let members = row.iter().map(|(name, value)| quoted(name) + ":" + &quoted(value));
            format!("{{{}}}", Vec::from_iter(members).join(","))
        });
        dump += &format!(
            "{{\"term\":{},\"labels\":[{}],\"attributes\":[{}]}}\n",
            quoted(term.text()),
            Vec::from_iter(term.labels().map(quoted)).join(","),
            Vec::from_iter(rows).join(",")
        );
    }
    for exception in dictionary.exceptions() {
        dump += &format!("{{\"exception\":{}}}\n", quoted(exception));
    }
    dump
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[kind, low, high, ref list @ ..] = input else { return };
    let list = match kind >> 3 & 3 {
        1 => zipped(&XLSX_PARTS, list),
        2 => zipped(&ODS_PARTS, list),
        _ => list.into(),
    };
    let name = NAMES[usize::from(kind & 3)];
    let settings = Settings::default().with_case_sensitive(kind & 4 != 0);
    let mut builder = Builder::new(settings.clone());
    let options = options(u16::from_le_bytes([low, high]));
    let Ok(summary) = builder.add_list(name, &list[..], &options) else { return };
    for remedy in summary.warnings().iter().filter_map(|warning| warning.remedy()) {
        assert_ne!(*remedy, options);
        _ = Builder::new(settings.clone()).add_list(name, &list[..], remedy);
    }
    let dictionary = builder.build().unwrap();

    let has_exceptions = dictionary.exceptions().next().is_some();
    for term in dictionary.terms() {
        assert_eq!(dictionary.get(term.text()).map(|found| found.id()), Some(term.id()));
        // A hit leaves out any invisible characters at a term's ends.
        let hit = dictionary.find_iter(term.text()).next().filter(|hit| hit.id() == term.id());
        let covered = hit.and_then(|hit| dictionary.get(&term.text()[hit.range()]));
        assert!(
            has_exceptions || covered.is_some_and(|found| found.id() == term.id()),
            "{:?}",
            term.text()
        );
    }
    let is_plain = !has_exceptions && !dictionary.has_attributes();
    let plain = is_plain.then(|| ("dump", plain_dump(&dictionary)));
    for (name, dump) in plain.into_iter().chain([("dump.jsonl", json_dump(&dictionary))]) {
        let mut again = Builder::new(settings.clone());
        again.add_list(name, dump.as_bytes(), &ListOptions::default()).unwrap();
        assert_eq!(again.build().unwrap().content_id(), dictionary.content_id(), "{dump}");
    }
});
