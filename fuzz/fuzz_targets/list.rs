//! Any bytes are refused, or give an index that holds its terms and survives a dump.

#![no_main]

use std::io::{Cursor, Write};

use dictc::{Builder, Column, ErrorKind, ListFormat, ListOptions, Separator};
use dictcore::{Dictionary, Settings, Traits};
use zip::write::{SimpleFileOptions, ZipWriter};

const NAMES: [&str; 5] = ["a", "a.csv", "a.json", "a.jsonl", "a.yml"];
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
        for spelling in [term.text()].into_iter().chain(term.other_spellings()) {
            dump += &format!("{spelling}\n");
            term.labels().for_each(|label| dump += &format!("{spelling}\t{label}\n"));
        }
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
        let labels = Vec::from_iter(term.labels().map(quoted)).join(",");
        let traits = Vec::from_iter(term.traits().iter().map(|one| quoted(one.name()))).join(",");
        let mut rows = Vec::from_iter(rows).join(",");
        for spelling in [term.text()].into_iter().chain(term.other_spellings()).map(quoted) {
            let rows = std::mem::take(&mut rows);
            dump += &format!(
                r#"{{"id":0,"term":{spelling},"labels":[{labels}],"attributes":[{rows}],"traits":[{traits}]}}"#
            );
            dump.push('\n');
        }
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
    let name = NAMES[if kind & 32 == 0 { usize::from(kind & 3) } else { 4 }];
    let settings = Settings::default().with_case_sensitive(kind & 4 != 0);
    let mut builder = Builder::new(settings);
    let options = options(u16::from_le_bytes([low, high]));
    if builder.add_list(name, &list[..], &options).is_err() {
        return;
    }
    let dictionary = match builder.build() {
        Err(error) if error.kind() == ErrorKind::BadTerm => return,
        built => built.unwrap(),
    };
    // The list's layout may have changed them.
    let settings = dictionary.settings();

    let has_exceptions = dictionary.exceptions().next().is_some();
    // A wildcard may hit as another term does.
    for term in dictionary.terms().filter(|_| !settings.has_wildcards()) {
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
    let is_plain =
        !has_exceptions && !dictionary.has_attributes() && dictionary.traits() == Traits::NONE;
    let plain = is_plain.then(|| ("dump", plain_dump(&dictionary)));
    for (name, dump) in plain.into_iter().chain([("dump.jsonl", json_dump(&dictionary))]) {
        let mut again = Builder::new(settings.clone());
        let is_literal = dump.is_empty()
            || (name == "dump" && dictc::needs_plain_format(dump.as_bytes(), settings));
        let options = ListOptions::default();
        let options = if is_literal { options.with_format(ListFormat::Plain) } else { options };
        again.add_list(name, dump.as_bytes(), &options).unwrap();
        assert_eq!(again.build().unwrap().content_id(), dictionary.content_id(), "{dump}");
    }
});
