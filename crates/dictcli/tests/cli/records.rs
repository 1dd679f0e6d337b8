//! `--json-field` and `--column`.

use serde_json::json;

use crate::folder::Folder;

#[test]
fn only_the_decoded_field_is_searched() {
    let folder = Folder::new();
    folder.write("terms", "café\nnew york\n1200\n🚀\ntrue");
    let records = [
        (true, r#"{"a":{"b":"caf\u00e9"}}"#),
        (true, r#"{"a":{"b":[{"deep":"New\nYork"}]}}"#),
        (true, r#"{"a":{"b":1200}}"#),
        (true, r#"{"a":{"\u0062":"\ud83d\ude80"}}"#),
        (false, r#"{"url":"café","a":{"b":"plain"}}"#),
        (false, r#"{"a":{"b":["new","york",true,null,{"café":0}]}}"#),
        (false, r#"{"b":"café"}"#),
    ];
    let lines = |keep: &[bool]| -> String {
        records
            .iter()
            .filter(|record| keep.contains(&record.0))
            .map(|record| format!("{}\n", record.1))
            .collect()
    };
    let run = |command: &str| {
        folder.pipe(&format!("{command} terms --json-field a.b"), lines(&[true, false]))
    };
    run("filter --rejected other")
        .status(0)
        .prints(&lines(&[true]))
        .says(&["line 7: 1 record without"]);
    assert_eq!(folder.read("other"), lines(&[false]).as_bytes());
    let hit = &run("search --format jsonl").rows()[1];
    assert_eq!([&hit["line"], &hit["start"], &hit["end"]], [&json!(2), &json!(0), &json!(8)]);
}

#[test]
fn count_takes_each_record_as_a_document() {
    let records = "{\"t\":\"York York\"}\n{\"t\":[\"York\",\"York\"]}\n{}\n";
    Folder::new().pipe("count places.txt --json-field t", records).status(0).prints("4\t2\tYork\n");
}

#[test]
fn a_record_that_cannot_be_read_is_never_passed_as_clean() {
    let folder = Folder::new();
    let clean = "{\"t\":\"fine\"}\n";
    let bad = "{\"t\":\"cut\n{\"t\":\"a\"} trailing\n";
    folder.write("in.jsonl", [clean, bad, clean].concat());
    let ran = folder.run("filter places.txt in.jsonl --json-field t -v --rejected other");
    ran.status(2).prints(&clean.repeat(2)).says(&["in.jsonl: line 2:", "in.jsonl: line 3:"]);
    assert_eq!(folder.read("other"), bad.as_bytes());

    folder.write("in.csv", "id,t\n1,fine\n2,\"never closed\n3,York\n");
    let ran = folder.run("filter places.txt in.csv --column t -v --rejected other");
    ran.status(2).prints("id,t\n1,fine\n").says(&["in.csv: line 3:"]);
    assert_eq!(folder.read("other"), b"id,t\n2,\"never closed\n3,York\n");

    let deep = format!("{clean}{{\"t\":{}\"York\"{}}}\n", "[".repeat(100_000), "]".repeat(100_000));
    folder.pipe("filter places.txt --json-field t -v", deep).prints(clean);
}

#[test]
fn a_typo_never_passes_a_corpus_as_clean() {
    let folder = Folder::new();
    let without = |count| "{\"id\":1,\"meta\":{\"url\":\"x\"}}\n".repeat(count);
    let filter = |records: String| folder.pipe("filter places.txt --json-field text -v", records);
    filter(without(3)).fails(&["\"text\"", "id", "meta.url"]);
    filter(without(1000) + "{\"text\":1}\n").fails(&["first 1,000"]);
    filter(without(999) + "{\"text\":\"York\"}\n").status(0).prints(&without(999));
    folder
        .pipe("filter places.txt --column txet -v", "id,text\n1,York\n")
        .fails(&["txet", "\"text\""]);
    folder.pipe("filter places.txt --column 3 -v", "id,text\n1,York\n").fails(&["column 3"]);
}

#[test]
fn a_data_row_is_not_taken_for_the_header() {
    let folder = Folder::new();
    let filter = |rows: &str| folder.pipe("filter places.txt --column text -v", rows);
    filter("id,body,kind\n1,York,\n2,ok,text\n").fails(&["line 3:", "2 \"body\""]);
    filter("id,body,kind\r\r\n1,York,x\r\r\n2,ok,text\r\r\n").fails(&["2 \"body\""]);
    let table = format!("id,body,kind\n{}\n2,ok,text\n", "1,York,x\n".repeat(10));
    filter(&table).fails(&["line 13:", "2 \"body\""]);
    filter(",body,kind\n0,ok,\n1,ok,text\n2,York,x\n").fails(&["line 3:", "no header"]);
    filter("id, body, kind\n1, York, x\n2, ok, text\n").fails(&["line 3:", "no header"]);
    filter("Saved,York\n\nid,text\n").fails(&["line 3:", "a hit", "1 row"]);
    filter("Posts,\n\nid,text\n1,ok\n").gives("Posts,\n\nid,text\n1,ok\n");
    for title in ["Posts, 2026\n", "Posts,\n", "Saved,today\n\n", "Saved,today\n,\n"] {
        filter(&format!("{title}id,text\n1,York\n")).status(1).prints(&format!("{title}id,text\n"));
    }
}

#[test]
fn a_delimiter_or_a_quote_in_a_cell_hides_no_hit() {
    let folder = Folder::new();
    let filter = |rows: &str| folder.pipe("filter places.txt --column text -v", rows);
    let ran = filter("id,text\n1,ok\n2,hello, York\n3\n").status(2);
    ran.prints("id,text\n1,ok\n3\n").says(&["line 3:", "more cells"]);
    filter("text\nok, fine\nhello, York\n").gives("text\nok, fine\n");

    let sound = "id\ta\ttext\n1\t\"two\nlines\"\tok\n";
    let ran = filter(&format!("{sound}2\t\"x\tok\n3\ty\tYork\n4\t5\"\tok\n")).status(2);
    ran.prints(sound).says(&["line 4:", "stray quote"]);
}

#[test]
fn a_doubtful_delimiter_gets_a_warning() {
    let count = |rows: &str| Folder::new().pipe("filter places.txt --column 2 -c", rows);
    count("1,York,Li; Ng\n2,ok,Wu; Roy\n").says(&["';'", "','", "--text-delimiter"]);
    count("1;York;2,5\n2;ok;3,5\n").gives("1\n");
}

#[test]
fn the_lists_header_flag_is_not_mistaken_for_the_documents() {
    let ran = Folder::new().pipe("filter places.txt --column 1 --header", "id\nYork\n");
    ran.prints("York\n").says(&["first row of the list"]);
}

#[test]
fn columns_of_csv_and_tsv() {
    let folder = Folder::new();
    for delimiter in [",", ";", "\t"] {
        let [header, hit, miss] =
            ["\u{FEFF}id|text\r\n", "1|\"to \"\"New\r\nYork\"\", then\"\r\n", "York|no\r\n"]
                .map(|row| row.replace('|', delimiter));
        folder.write("rows", [&*header, &hit, &miss].concat());
        folder
            .run("filter places.txt rows --column text --rejected other")
            .gives(&[&*header, &hit].concat());
        assert_eq!(folder.read("other"), [header, miss].concat().as_bytes());
        folder.run("filter places.txt rows --column 2").gives(&hit);
        folder.run("filter places.txt rows --column id -xc").gives("1\n");
        folder
            .run("search places.txt rows --column text")
            .gives("2:5:New\\r\\nYork\tcity\tstate\n");
    }
}

#[test]
fn quoted_records_survive_batches_and_threads() {
    let folder = Folder::new();
    let row =
        |number: usize| format!("{number},\"a\n{},\"\"\n\"\n", ["York", "Yorker"][number % 2]);
    folder.write("rows.csv", (0..60_000).map(row).collect::<String>());
    let expected: String = (0..60_000).step_by(2).map(row).collect();
    assert!(folder.run("filter places.txt rows.csv --column 2 -j3").status(0).stdout() == expected);
}
