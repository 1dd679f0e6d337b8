//! `--fuzzy` in each command.

use serde_json::json;

use crate::folder::{Folder, prose, repository};

const TICKET: &str = "From Zurich to Nwe\nYork, via Yrok and ZÜRICH\n";

#[test]
fn a_row_has_the_term_and_the_edits() {
    let folder = Folder::new();
    folder.pipe("search places.txt --fuzzy 1", TICKET).gives(
        "1:6:Zurich\tZürich\t1\tcity\n1:16:Nwe\\nYork\tNew York\t1\tcity\tstate\n\
         2:20:ZÜRICH\tZürich\t0\tcity\n",
    );
    let rows = folder.pipe("search places.txt --fuzzy 2 --format jsonl", TICKET).rows();
    let hits = Vec::from_iter(rows.iter().map(|row| json!([row["term"], row["edits"]])));
    assert_eq!(json!(hits), json!([["Zürich", 1], ["New York", 1], ["Zürich", 0]]));
    folder.pipe("search places.txt --fuzzy 1 --format csv", "Zurich").gives(
        "path,start,end,line,column,text,id,term,labels,edits\n-,0,6,1,1,Zurich,3,Zürich,city,1\n",
    );
    assert!(folder.pipe("search places.txt --format jsonl", TICKET).rows()[0]["edits"].is_null());
}

#[test]
fn every_command_on_text() {
    let folder = Folder::new();
    folder.run("compile places.txt").status(0);
    let run = |words: &str| folder.pipe(&format!("{words} places.ptn --fuzzy 1"), TICKET);
    run("search -c").gives("3\n");
    run("search -c --overlapping").gives("4\n");
    run("count").gives("2\t1\tZürich\n1\t1\tNew York\n");
    run("filter").gives(TICKET);
    run("replace").gives("From city to city, via Yrok and city\n");
    run("replace --mask").gives("From ****** to ***\n****, via Yrok and ******\n");
    run("replace --template {term}").gives("From Zürich to New York\n, via Yrok and Zürich\n");
    assert_eq!(run("tag").rows()[0]["terms"], json!({"Zürich": 2, "New York": 1}));
    folder.pipe("filter places.ptn --fuzzy 1 -x", "Zurich\nin Zurich\n").gives("Zurich\n");
}

#[test]
fn every_command_on_records() {
    let folder = Folder::new();
    let lines = "{\"t\":\"in Z\\u00fcrch\"}\n{\"t\":[\"Nwe\",\"York\"]}\n{\"t\":\"Zur\"}\n";
    let run =
        |words: &str| folder.pipe(&format!("{words} places.txt --fuzzy 1 --json-field t"), lines);
    run("search").gives("1:4:Zürch\tZürich\t1\tcity\n2:1:York\tYork\t0\tcity\n");
    run("count").gives("1\t1\tYork\n1\t1\tZürich\n");
    run("filter -v").gives("{\"t\":\"Zur\"}\n");
    run("replace --with X").gives("{\"t\":\"in X\"}\n{\"t\":[\"X\",\"X\"]}\n{\"t\":\"Zur\"}\n");
    assert_eq!(run("tag --spans").rows()[0]["dict"]["spans"], json!([[3, 8, "Zürich"]]));
    let table = "id,city\n1,Zuerich\n2,Zuirch\n";
    folder
        .pipe("replace places.txt --fuzzy 1 --loose --column city --template {term}", table)
        .gives("id,city\n1,Zürich\n2,Zürich\n");
}

#[test]
fn threads_change_no_output() {
    let folder = Folder::new();
    folder.write("text", prose(300_000).replace("New", "Nwe").replace("ZÜRICH", "ZÜRCH"));
    for command in ["search", "count", "replace --mask", "filter"] {
        let run = |flags| folder.run(&format!("{command} places.txt text {flags}")).status(0);
        let alone = run("--fuzzy 1 -j1");
        assert!(alone.stdout() == run("--fuzzy 1 -j3").stdout(), "{command}");
        assert!(alone.stdout() != run("-j1").stdout(), "{command}");
    }
}

#[test]
fn an_index_of_format_version_1_has_near_hits() {
    let folder = Folder::new();
    let index = repository().join("fixtures/v1/word-chars.ptn");
    let ran = folder.pipe(&format!("count {} --fuzzy 1", index.display()), "Nwe York");
    ran.gives("1\t1\tNew York\n");
}

#[test]
fn what_cannot_be_fuzzy_is_refused_before_any_output() {
    let folder = Folder::new();
    for command in ["search --format csv", "count", "filter -v", "replace", "tag"] {
        let run = |flags| folder.pipe(&format!("{command} places.txt {flags}"), TICKET);
        run("--fuzzy 1 --boundary none").fails(&["--fuzzy", "--boundary none"]);
        run("--fuzzy 3").fails(&["--fuzzy", "1 or 2"]);
        run("--fuzzy 0").fails(&["--fuzzy", "1 or 2"]);
    }
}

#[test]
fn a_list_with_no_term_to_edit_gets_a_warning() {
    let folder = Folder::new();
    folder.write("short.txt", "Oslo\n東京スカイツリー\nnebul*\n");
    for command in ["search", "replace --mask"] {
        let run = |flags| folder.pipe(&format!("{command} short.txt {flags}"), "Oslo").status(0);
        assert!(run("--wildcards --fuzzy 1").stderr().contains("--fuzzy finds nothing more"));
        assert!(!run("--no-wildcards --fuzzy 1").stderr().contains("--fuzzy"));
        assert_eq!(run("--wildcards").stderr(), "");
    }
}
