//! `tag`, and what `filter` shares with it.

use crate::folder::{Folder, gzip, prose};

const NOTHING: &str = r#"{"hits":0,"share":0.0,"terms":{},"labels":{}}"#;

#[test]
fn a_json_record_gains_a_field_or_is_reported() {
    let folder = Folder::new();
    let tag = |flags: &str, text: &str| {
        folder.pipe(&format!("tag places.txt --json-field {flags}"), text)
    };
    tag("t --as at --spans", "\u{FEFF}{\"t\": \"é New\\nYork\" } \r\n\n").gives(concat!(
        "\u{FEFF}{\"t\": \"é New\\nYork\" ,\"at\":",
        r#"{"hits":1,"share":0.8,"terms":{"New York":1},"labels":{"city":1,"state":1},"spans":[[2,10,"New York"]]}}"#,
        " \r\n\n"
    ));
    tag(".", "{ }\n{}").gives(&format!("{{ \"dict\":{NOTHING}}}\n{{\"dict\":{NOTHING}}}"));
    tag("t", "{\"t\":\"\",\"d\\u0069ct\":1}\n{\"t\":\"\"}\n")
        .says_once(&["line 1", "\"dict\" already", "--as"])
        .fails(&[]);
    let ran = tag("t", "{\"t\":{\"dict\":\"\"}}\n{\"dict\":1,\"t\":\"\"}\n[{\"t\":\"\"}]\n");
    assert_eq!(
        ran.status(2)
            .says(&["line 2: there is a field", "line 3: the record is no object"])
            .rows()
            .len(),
        1
    );
}

#[test]
fn a_table_gains_columns_that_line_up() {
    let folder = Folder::new();
    let tag =
        |column: &str, text: &str| folder.pipe(&format!("tag places.txt --column {column}"), text);
    let headings = "dict_hits,dict_share,dict_terms,dict_labels";
    let none = "0,0.0,{},{}";
    tag("a", "Title\r\n\r\na,b\r\ncafé,1\r\n\r\nx").prints(&format!(
        "Title\r\n\r\na,b,{headings}\r\ncafé,1,1,1.0,\"{{\"\"café\"\":1}}\",\"{{\"\"shop\"\":1}}\"\r\n\r\nx,,{none}"
    ));
    tag("a", "a,b\nx,y,\nx,y,\n").gives(&format!("a,b,,{headings}\nx,y,,{none}\nx,y,,{none}\n"));
    tag("2", "1\tYork\n").gives("1\tYork\t1\t1.0\t{\"York\":1}\t{\"city\":1}\n");
    tag("a", "a,dict_share\nx,y\n").fails(&["line 1", "\"dict_share\" already"]);
}

#[test]
fn a_document_gets_one_line_whatever_the_threads_and_none_if_it_is_cut_short() {
    let folder = Folder::new();
    let text = prose(300_000);
    folder.write("big", &text);
    folder.write("empty", "");
    let lines = folder.run("tag places.txt big empty -j1");
    folder.run("tag places.txt big empty -j3").gives(lines.stdout());
    assert_eq!(
        lines.stdout().lines().nth(1).unwrap(),
        format!("{{\"path\":\"empty\",{}", &NOTHING[1..])
    );
    let tag = &folder.run("tag places.txt big --spans").rows()[0];
    let hits = folder.run("search places.txt big --format jsonl").rows();
    let characters: Vec<_> = text.chars().collect();
    let spelled = |span: &serde_json::Value| {
        String::from_iter(
            &characters[span[0].as_u64().unwrap() as usize..span[1].as_u64().unwrap() as usize],
        )
    };
    let spans: Vec<_> = tag["spans"].as_array().unwrap().iter().map(spelled).collect();
    assert!(
        spans.iter().eq(hits.iter().map(|hit| hit["text"].as_str().unwrap()))
            && tag["hits"] == hits.len()
    );
    let share = spans.concat().chars().count() as f64 / characters.len() as f64;
    assert!((tag["share"].as_f64().unwrap() - share).abs() < 1e-12);

    let after_bom = &folder.pipe("tag places.txt --spans", "\u{FEFF}York").rows()[0];
    assert!(after_bom["share"] == 1.0 && after_bom["spans"][0][0] == 0);

    folder.write("cut.gz", &gzip(&text)[..100_000]);
    folder.run("tag places.txt cut.gz").fails(&["cut.gz", "cut short"]);
    folder.run("tag places.txt big --output-dir out").fails(&["--json-field"]);
}

#[test]
fn a_filter_has_thresholds_quiet_forms_and_colour() {
    let folder = Folder::new();
    folder.write("a", "York, York\nYork café and much more\nnone\n");
    folder.write("b", "none\n");
    let filter = |flags: &str| folder.run(&format!("filter places.txt {flags}"));
    filter("a --min-terms 2").gives("York café and much more\n");
    filter("a --min-share 0.8").gives("York, York\n");
    filter("a --min-share 0.8 --min-terms 2").status(1).prints("");
    filter("a --min-share 5").fails(&["from 0 to 1"]);
    filter("a --tag why").fails(&["--json-field"]);
    filter("a b -l").gives("a\n");
    filter("a b -lv").gives("a\nb\n");
    filter("gone a -q").status(0).prints("");
    filter("b -q").status(1).prints("");
    folder.shell("yes York | \"$0\" filter places.txt -q").status(0).prints("");

    let on = "\x1b[1;31m";
    let off = "\x1b[0m";
    filter("a --min-share 0.8 --color always --rejected rest")
        .gives(&format!("{on}York{off}, {on}York{off}\n"));
    assert_eq!(folder.read("rest"), "York café and much more\nnone\n".as_bytes());
    let record = r#"{"u":"York","t":"\"\ncaf\u00e9."}"#;
    folder
        .pipe("filter places.txt --json-field t --color always", record)
        .gives(&record.replace("caf", &format!("{on}caf")).replace('.', &format!("{off}.")));
    folder
        .shell("CLICOLOR_FORCE=1 \"$0\" filter places.txt a --min-share 0.8")
        .gives("York, York\n");
}
