//! JSON, workbooks, Parquet and compression.

use super::GAZETTEER;
use crate::folder::{Folder, gzip, utf16};

#[test]
fn a_gazetteer_gives_the_same_index_from_every_kind_of_file() {
    let folder = Folder::with_lists();
    let index_of = |list: &str| {
        let compiled = folder.run(&format!("compile {list} -o out {GAZETTEER}")).status(0);
        assert_eq!(compiled.says(&["9 terms and 2 labels from 5 rows"]).messages(), [""; 0]);
        folder.index("out")
    };
    let expected = index_of("lists/places.csv");
    for kind in ["csv", "tsv", "jsonl", "xlsx", "ods", "parquet"] {
        let name = format!("places.{kind}");
        let file = folder.read(&format!("lists/places.{kind}"));
        folder.write(&format!("{name}.gz"), gzip(&file));
        folder.write(&format!("{name}.zst"), zstd::encode_all(&file[..], 1).unwrap());
        for list in [format!("lists/{name}"), format!("{name}.gz"), format!("{name}.zst")] {
            assert!(index_of(&list) == expected, "{list}");
        }
        folder.dump(&format!("lists/{name}")).fails(&["--term-column name --term-column aliases"]);
    }
    for kind in ["xlsx", "ods", "parquet"] {
        let file = folder.read(&format!("lists/places.{kind}"));
        folder.pipe(&format!("compile - -o out {GAZETTEER}"), file).status(0);
        assert!(folder.index("out") == expected, "{kind}");
    }
}

#[test]
fn each_shape_of_json_is_read() {
    let folder = Folder::new();
    for (json, flags, dump) in [
        (r#"["tea", "caf\u00e9", 17.0]"#, "", "17\ncafé\ntea\n"),
        (r#"[["tea", "drink"], ["bun"]]"#, "", "bun\ntea\tdrink\n"),
        (
            r#"{"tea": "drink", "bun": ["a", "b"], "jam": null}"#,
            "",
            "bun\ta\nbun\tb\njam\ntea\tdrink\n",
        ),
        (
            r#"{"drink":["tea","coffee"]}"#,
            "--term-column 2 --label-column 1",
            "coffee\tdrink\ntea\tdrink\n",
        ),
        (r#"[{"label": "drink", "term": "tea"}, {"term": "bun"}]"#, "", "bun\ntea\tdrink\n"),
        (
            r#"[{"a": {"b": ["tea", "bun"]}, "c": 1}]"#,
            "--term-column a.b --label-column c",
            "bun\t1\ntea\t1\n",
        ),
        ("\"tea\"\r\n\r\n\"bun\"", "", "bun\ntea\n"),
        ("{\"term\": \"tea\"}\n{\"term\": \"bun\"}\n", "", "bun\ntea\n"),
        (r#"{"version": 2, "data": [{"term": "tea"}]}"#, "", "tea\n"),
        (r#"{"data": [{"a": "tea"}]}"#, "--term-column a", "tea\n"),
        (
            r#"{"term": "tea", "labels": [], "attributes": [{"term": "bun"}]}"#,
            "--term-column term --label-column labels",
            "tea\n",
        ),
        ("tea\tdrink\n", "", "tea\tdrink\n"),
    ] {
        folder.write("a.json", json);
        folder.write("b.json", utf16(&format!("\u{FEFF}{json}"), u16::to_le_bytes));
        for name in ["a.json", "b.json"] {
            folder.dump(&format!("{name} {flags}")).lists(dump);
        }
    }
}

#[test]
fn json_that_gives_no_term_is_reported() {
    let folder = Folder::new();
    let row = |pattern| format!("{{\"label\":\"ORG\",\"pattern\":{pattern}}}\n");
    folder.write("a.jsonl", ["\"Acme\"", "[{\"LOWER\":\"ajax\"}]", "true"].map(row).concat());
    folder.dump("a.jsonl").fails(&["line 2: the term is neither a string nor a number"]);
    folder.dump("a.jsonl --skip-bad-lines").warns_once("skipped 2 bad lines").prints("Acme\tORG\n");
    folder.dump("a.jsonl --term-column name").fails(&["no column \"name\"", "pattern"]);

    folder.write("cut.jsonl", "{\"term\":\"a\"}\n{\"term\":\n{\"term\":\"c\"}\n");
    folder.dump("cut.jsonl").fails(&["line 2: not JSON"]);
    folder.dump("cut.jsonl --list-format json").fails(&["cut.jsonl: line 2: not JSON"]);
    folder.dump("cut.jsonl --skip-bad-lines").warns_once("1 bad line").prints("a\nc\n");

    folder.write("half.json", "[\"a\",\n\"\\ud800\"]");
    folder.dump("half.json").fails(&["line 2", "surrogate"]);
    folder.write("deep.json", "[".repeat(1_000_000));
    folder.dump("deep.json --list-format json").fails(&["deep.json: line 1"]);
}

#[test]
fn cells_read_as_the_sheet_shows_them() {
    let folder = Folder::with_lists();
    let shown = "day\t2024-03-01\nlong\t123456789012345\nprice\t1,234.50\nratio\t0.3\nshare\t25%\n\
                 sum\t5\ntext\ta & <b> c\ntruth\tTRUE\nwhole\t17\nzip\t00501\n";
    for book in ["lists/shown.xlsx", "lists/shown.ods"] {
        folder.dump(book).fails(&["different headers", "\"Shown\", \"Drinks\"", "--sheet"]);
        folder.dump(&format!("{book} --sheet Shown")).lists(shown);
        folder.dump(&format!("{book} --sheet drinks")).lists("tea\thot\n");
        folder.dump(&format!("{book} --sheet 3")).lists("tea\thot\n");
        folder.dump(&format!("{book} --sheet 4")).fails(&["\"Blank\", \"Shown\", \"Drinks\""]);
    }
}

#[test]
fn comments_are_found_in_a_table_as_in_its_csv() {
    let folder = Folder::with_lists();
    // `P` starts a later cell, and so no comment. It does follow white space in `São Paulo`.
    let flags = "--delimiter , --term-column name --comment P --attribute-column kind";
    for kind in ["csv", "xlsx", "ods", "parquet"] {
        let dump = |more| folder.dump(&format!("lists/places.{kind} {flags} {more}"));
        dump("").prints("Mumbai\nParis\nSão\n東京\n");
        dump("--comment 21 --attribute-column id").prints("Mumbai\nParis\nSão\n");
    }
}

#[test]
fn a_file_that_is_cut_short_is_an_error() {
    let folder = Folder::with_lists();
    let read = |kind| folder.read(&format!("lists/places.{kind}"));
    for file in [read("xlsx"), read("ods"), read("parquet"), gzip(read("csv"))] {
        for len in [file.len() / 2, file.len() - 9] {
            folder.write("cut", &file[..len]);
            folder.dump("cut").fails(&["dictcli: cut: "]);
        }
    }
}
