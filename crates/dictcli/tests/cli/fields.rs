//! Several fields, ids, escapes and globs.

use crate::folder::Folder;

const POSTS: &str = concat!(
    r#"{"id":7,"title":"York","body":{"parts":["x","to\nYork"],"York":1}}"#,
    "\n",
    r#"{"id":"a\"b","title":"café","body":null}"#,
    "\n",
    r#"{"title":"","body":"York"}"#,
    "\n"
);

#[test]
fn a_row_gains_its_field_where_several_are_searched_and_its_record_with_an_id() {
    let folder = Folder::new();
    let search = |flags: &str| folder.pipe(&format!("search places.txt {flags}"), POSTS);
    let all = "1:1:7:title:York\tcity\n1:4:7:body.parts:York\tcity\n2:1:a\"b:title:café\tshop\n3:1::body:York\tcity\n";
    search("--json-field . --id id").gives(all);
    search("--json-field body --json-field title --json-field body.parts --id id").gives(all);
    search("--json-field body").gives("1:4:York\tcity\n3:1:York\tcity\n");
    let rows = search("--json-field . --id id --format jsonl").rows();
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row["record"].to_string())),
        ["7", "7", r#""a\"b""#, "null"]
    );
    assert_eq!(rows[1]["field"], "body.parts");
    let csv = search("--json-field title --id id --format csv");
    assert!(
        csv.stdout().starts_with("path,record,start,end,line,column,text,id,term,labels\n-,7,0,4,")
    );
    folder
        .pipe("missing places.txt --json-field body --id id --format csv", POSTS)
        .gives("path,record,start,end,line,column,text\n-,7,0,1,1,1,x\n-,7,0,2,1,1,to\n");

    let table = "Key;A;b;c\nk1;York;York;\"x;café\"\n";
    folder
        .pipe("search places.txt --column c --column a --id key", table)
        .gives("2:1:k1:A:York\tcity\n2:3:k1:c:café\tshop\n");
    folder
        .pipe("search places.txt --column 3 --column 2 --id 4", table)
        .gives("2:1:x;café:2:York\tcity\n2:1:x;café:3:York\tcity\n");
    folder.pipe("count places.txt --column a --column b --column 2", table).gives("2\t1\tYork\n");
}

#[test]
fn a_typo_in_any_field_is_an_error_and_a_record_without_one_is_counted() {
    let folder = Folder::new();
    for flags in ["--json-field title --json-field boyd", "--json-field title --id boyd"] {
        folder
            .pipe(&format!("filter places.txt -v {flags}"), POSTS)
            .fails(&["\"boyd\"", "body.parts"]);
    }
    for flags in ["--column a --column x", "--column a --id x"] {
        folder
            .pipe(&format!("filter places.txt -v {flags}"), "a,b\n1,2\n")
            .fails(&["a column \"x\""]);
    }
    folder.pipe("filter places.txt -v --column a --column 3", "a,b\n1,2\n").fails(&["a column 3"]);
    for (flags, text, line) in [
        ("--json-field id --json-field title", POSTS, "line 3"),
        ("--column a --column b", "a,b\n1,2\n3\n", "line 3"),
    ] {
        let ran = folder.pipe(&format!("filter places.txt -cv {flags}"), text).status(0);
        // A short row is searched whole, so it needs no note.
        assert_eq!(
            ran.stderr().contains(&format!("{line}: 1 record had only some")),
            text == POSTS
        );
        folder
            .pipe(&format!("filter places.txt -cv {flags} --require-field"), text)
            .status(2)
            .says_once(&[line]);
    }
}

#[test]
fn every_command_decodes_escapes_and_keeps_to_the_raw_text() {
    let folder = Folder::new();
    let text = "to\\nNew&nbsp;York\n/Z%C3%BCrich caf\\u0026eacute; b&ouml;r\n";
    let run = |words: &str| {
        folder.pipe(&format!("{words} places.txt --unescape html,json --unescape percent"), text)
    };
    run("search").gives(
        "1:5:New&nbsp;York\tcity\tstate\n2:2:Z%C3%BCrich\tcity\n2:14:caf\\u0026eacute;\tshop\n",
    );
    run("count --by label").gives("2\t1\tcity\n1\t1\tshop\n1\t1\tstate\n");
    run("missing").gives("1:1:to\n2:31:b&ouml;r\n");
    run("filter --min-hits 2 -n").gives("2:/Z%C3%BCrich caf\\u0026eacute; b&ouml;r\n");
    run("replace --mask").gives("to\\n********\n/****** **** b&ouml;r\n");
    run("replace --template <\"{text}>")
        .gives("to\\n<\\\"New&nbsp;York>\n/<\\\"Z%C3%BCrich> <\\\"caf\\u0026eacute;> b&ouml;r\n");
    assert_eq!(run("tag --spans").rows()[0]["spans"][1], serde_json::json!([19, 30, "Zürich"]));
    folder.pipe("search places.txt -c --unescape json", "{\"t\":\"a\\nYork\"}\n").gives("1\n");
    folder
        .pipe("search places.txt --unescape html --column t", "t\n\"\"\"\"\"&#89;ork\"\n")
        .gives("2:3:&#89;ork\tcity\n");
}

#[test]
fn the_missing_words_of_a_long_escaped_stream_keep_their_places() {
    let folder = Folder::new();
    let line = "Z&uuml;rich b&ouml;r York\n";
    folder.write("text", line.repeat(50_000));
    let expected: String = (1..=50_000).map(|line| format!("{line}:13:b&ouml;r\n")).collect();
    assert!(folder.run("missing places.txt text --unescape html").stdout() == expected);
}

#[test]
fn globs_pick_files_in_folders_as_ripgreps_do() {
    let folder = Folder::new();
    for name in ["d/a.md", "d/b.txt", "d/.c.md", "d/old/e.md", "d/.git/f.md", "g.txt"] {
        folder.write(name, "York");
    }
    let picked = |globs: &str| folder.run(&format!("search places.txt d g.txt -l {globs}"));
    picked("-g *.md").gives("d/.c.md\nd/a.md\nd/old/e.md\ng.txt\n");
    picked("-g *.md -g !old -g !.*").gives("d/a.md\ng.txt\n");
    picked("--glob !*.md --hidden").gives("d/b.txt\ng.txt\n");
    picked("-g d/old/**").prints("d/old/e.md\ng.txt\n");
    picked("-g *.rs").prints("g.txt\n").says(&["d: the globs pick no file"]);
    picked("-g {a").fails(&["'{a'"]);
}

#[test]
fn fields_can_be_optional_so_long_as_one_is_there() {
    let folder = Folder::new();
    let words = "search places.txt -c --json-field title --json-field cc";
    folder.pipe(words, POSTS).status(2).says_once(&["\"cc\"", "--optional-fields"]);
    folder.pipe(&format!("{words} --optional-fields"), POSTS).gives("2\n");
    folder
        .pipe(&format!("{words} --optional-fields"), "{\"a\":1}")
        .status(2)
        .says_once(&["no record has"]);
    folder
        .pipe(&format!("{words} --optional-fields --id key"), POSTS)
        .status(2)
        .says_once(&["\"key\""]);
}

#[test]
fn quotes_in_tsv_stay_as_they_are_in_any_searched_column() {
    let folder = Folder::new();
    let words = "replace places.txt --with X --column a --column b";
    for rows in ["1\t\"York\" said\t\"a York\n", "1\t\"x\ty\nYork\tz\"\tYork\n"] {
        let table = format!("id\ta\tb\n{rows}");
        folder.pipe(words, &table).status(0).prints(&table.replace("York", "X"));
    }
}
