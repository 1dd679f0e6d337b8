//! Ordinary input is read, and what is refused gets the right message.

use std::io::Read;

use crate::folder::Folder;

#[test]
fn the_numbers_that_python_writes() {
    let record = "{\"score\":NaN,\"t\":[Infinity,\"York\",-Infinity],\"most\":-Infinity}\n";
    Folder::new().pipe("filter places.txt --json-field t", record).gives(record);
}

#[test]
fn a_json_array_in_any_layout_has_records() {
    let folder = Folder::new();
    let first = r#"{"t":"York"}"#;
    let second = r#"{"t":"ok"}"#;
    for array in [
        format!("[{first},{second}]"),
        format!("\n[{first}, {second}]\n\n"),
        format!("[\n{first},\n{second}\n]\n"),
        format!("[{first},\n {second}]\n"),
        "[\n  {\n    \"t\": \"York\"\n  }\n]\n".into(),
    ] {
        let kept = folder.pipe("filter -v places.txt --json-field t", &array);
        let kept: Vec<serde_json::Value> = serde_json::from_str(kept.stdout()).unwrap();
        assert_eq!(kept.len(), array.matches(second).count());
        folder.pipe("search places.txt --json-field t -c", array).gives("1\n");
    }
    let search = |text: &str| folder.pipe("search places.txt --json-field t -c", text);
    search("{\n  \"t\": \"York\"\n}\n").gives("1\n");
    search(&format!("[{first},{first}]")).gives("2\n");
    search(&format!("[{first}]\n[{first}]\n")).gives("2\n");
}

#[test]
fn ten_unreadable_records_of_each_file_and_then_their_number() {
    let folder = Folder::new();
    let spaced = format!("{{\n{}", "{\"t\":\"a\"}\n".repeat(10_000)).repeat(20);
    folder.write("a", format!("{{\"t\":1}}\n{spaced}{}", "oops\n".repeat(100_000)));
    let ran = folder.run("search places.txt a a --json-field t -j3").status(2);
    let messages: Vec<_> = ran.stderr().lines().collect();
    assert_eq!(messages.len(), 22);
    for messages in messages.chunks(11) {
        assert!((0..10).all(|at| messages[at].contains(&format!("a: line {}:", 2 + at * 10_001))));
        assert!(
            messages[10].contains("100,010 more records")
                && messages[10].contains("100,020 in all")
        );
    }
}

#[test]
fn a_heading_is_found_as_a_lists_is() {
    let folder = Folder::new();
    for (heading, name) in [("cafe\u{301}", "CAFÉ"), ("ΟΔΟΣ", "οδοσ"), (" it’s\u{A0}", "it's")]
    {
        folder.write("rows.csv", format!("id,{heading}\n1,York\n"));
        folder.run(&format!("filter places.txt rows.csv -c --column {name}")).gives("1\n");
        folder.run(&format!("dump rows.csv --term-column {name}")).prints("York\t1\n");
    }
}

#[test]
fn a_quiet_hit_outweighs_an_unreadable_path() {
    let folder = Folder::new();
    folder.write("a", "York");
    folder.write("b", "nothing");
    folder.run("search places.txt gone a -q").status(0).says(&["gone"]);
    folder.run("search places.txt a gone -q").status(0);
    folder.run("search places.txt gone b -q").status(2);
}

#[test]
fn an_ignore_rule_that_is_not_understood_is_a_warning() {
    for rules in [".gitignore", "d/.gitignore"] {
        let folder = Folder::new();
        folder.write(".git/HEAD", "");
        folder.write(rules, "{a\nignored\n");
        folder.write("d/ignored", "York");
        folder.write("d/text", "York");
        let ran = folder.run("search places.txt d -l --skip-ignored").status(0);
        ran.prints("d/text\n").says(&["warning", ".gitignore", "{a"]);
    }
}

#[test]
fn an_output_that_takes_nothing_is_status_2() {
    let folder = Folder::new();
    folder.write("text", "York\n");
    for redirection in [">&-", "1<text"] {
        for command in ["search", "count", "filter", "replace"] {
            let script = format!("cat text | \"$0\" {command} places.txt {redirection}");
            folder.shell(&script).fails(&["cannot write to standard output"]);
        }
    }
    folder.shell("\"$0\" --help >&-").fails(&["cannot write to standard output"]);
    folder.shell("\"$0\" search places.txt text -q >&-").gives("");
    folder.shell("\"$0\" search places.txt text 1<>/dev/null").gives("");
}

#[test]
fn rejected_records_are_compressed_as_the_name_says() {
    let folder = Folder::new();
    let unpack = |name: &str| {
        let packed = folder.read(name);
        let mut text = Vec::new();
        if name.ends_with("zst") {
            return zstd::decode_all(&packed[..]).unwrap();
        }
        flate2::read::GzDecoder::new(&packed[..]).read_to_end(&mut text).unwrap();
        text
    };
    for name in ["x.jsonl.gz", "x.jsonl.zst", "X.GZ"] {
        for (text, other) in [("York\nelse\n", "else\n"), ("York\n", "")] {
            folder.pipe(&format!("filter places.txt --rejected {name}"), text).gives("York\n");
            assert_eq!(unpack(name), other.as_bytes());
        }
        let script =
            format!("yes 'York\nelse' | \"$0\" filter places.txt --rejected {name} | head -99999");
        folder.shell(&script).says(&["left as it was"]);
        assert_eq!(unpack(name), b"");
    }
}

#[test]
fn replace_and_missing_take_records() {
    let folder = Folder::new();
    let record = r#"{"York":1,"t":"\u00a1Zu\u0308rich,\nNew York!"}"#;
    let ran = folder.pipe("replace places.txt --json-field t --with \"", record);
    ran.gives(r#"{"York":1,"t":"\u00a1\",\n\"!"}"#);
    let rows = "York,text\nYork,to York\n";
    folder
        .pipe("replace places.txt --column text --with a,b", rows)
        .gives("York,text\nYork,\"to a,b\"\n");
    folder.pipe("missing places.txt --column text", rows).gives("2:1:to\n");
}
