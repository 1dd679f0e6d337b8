//! The flags for folding, capitals, wildcards and exceptions.

use std::fs;

use serde_json::{Value, json};

use crate::folder::{Folder, repository};

const EVERY_RULE: &str = "--loose -S --plurals --wildcards --boundary letters --except spared.txt";

fn with_every_rule() -> Folder {
    let folder = Folder::new();
    folder.write("terms.txt", "US\tcountry\nbank\tplace\ncheat*\tverb\nschon\tword\nschön\tword\n");
    folder.write("spared.txt", "river bank\n");
    folder.write("text.txt", "us US river banks, banks2 cheaters schoen\n");
    folder
        .run(&format!("compile terms.txt {EVERY_RULE}"))
        .status(0)
        .says(&["--smart-case", "--wildcards and 1 exception"]);
    folder
}

#[test]
fn every_case() {
    let folder = Folder::new();
    let cases = fs::read_to_string(repository().join("fixtures/rule-cases.jsonl")).unwrap();
    let joined = |list: &Value, gap| {
        Vec::from_iter(list.as_array().into_iter().flatten().filter_map(Value::as_str)).join(gap)
    };
    for case in cases.lines().map(|line| line.parse::<Value>().unwrap()) {
        folder.write("terms.txt", joined(&case["terms"], "\n"));
        folder.write("spared.txt", joined(&case["except"], "\n"));
        let words = format!(
            "search terms.txt --except spared.txt --format jsonl {}",
            joined(&case["flags"], " ")
        );
        let rows = folder.pipe(words.trim_end(), case["text"].as_str().unwrap()).rows();
        let hits =
            rows.iter().map(|row| json!([row["start"], row["end"], row["text"], row["term"]]));
        assert_eq!(Value::from_iter(hits), case["hits"], "{}", case["id"]);
    }
}

#[test]
fn an_index_remembers_every_rule_and_each_command_follows_them() {
    let folder = with_every_rule();
    folder.run("replace terms text.txt").gives("us country river banks, place2 verb word\n");
    folder.run(&format!("search -c terms text.txt {EVERY_RULE}")).gives("4\n");
    folder.pipe("filter terms", "us\nthe US\nriver-bank\n").gives("the US\n");
    folder.pipe("missing terms", "us US cheating").gives("1:1:us\n");
    folder.run("lookup terms cheaters").gives("cheat*\tverb\n");
    folder.run("lookup terms us").status(1).prints("");
    let info = &folder.run("info terms --format jsonl").rows()[0];
    let facts = ["smart_case", "fold", "plurals", "wildcards", "boundary", "exceptions", "terms"]
        .map(|key| &info[key]);
    assert_eq!(
        json!(facts),
        json!([true, "shapes,accents,invisible,punctuation", true, true, "letters", 1, 4])
    );
}

#[test]
fn what_is_folded_at_the_ends_of_a_value_leaves_it_whole() {
    let folder = Folder::new();
    let lines = "\u{200E}New-York.\u{200B}\n";
    folder.pipe("filter places.txt -x --loose", format!("{lines}New York!\n")).gives(lines);
    folder
        .pipe("filter places.txt -x --loose --column 1", format!("{lines}New York!\n"))
        .gives(lines);
}

#[test]
fn a_dump_compiles_to_the_same_index() {
    let folder = with_every_rule();
    let dumped = folder.run("dump terms").says(&["dump --exceptions"]);
    folder.write("again.txt", dumped.stdout());
    folder.write("x.txt", folder.run("dump terms --exceptions").prints("river bank\n").stdout());
    let flags = dumped.stderr().lines().next().unwrap();
    folder.run(&format!("compile again.txt --except x.txt {flags}")).status(0);
    assert!(
        ["ptn", "lens"]
            .iter()
            .all(|half| folder.read(&format!("again.{half}"))
                == folder.read(&format!("terms.{half}")))
    );
}

#[test]
fn an_index_refuses_other_rules() {
    let folder = with_every_rule();
    folder.run("search terms text.txt -i").fails(&["was compiled with `--smart-case"]);
    folder
        .run("search terms text.txt --fold none,accents")
        .fails(&["compile LIST", "--fold none,accents --plurals"]);
    folder.run("search terms text.txt --fold accents").status(0);
    folder
        .run("search terms text.txt --except places.txt")
        .fails(&["not compiled with these exceptions"]);
}

#[test]
fn the_last_flag_for_case_wins() {
    let folder = Folder::new();
    for (flags, count) in [("-s -S", "2\n"), ("-S -s", "1\n"), ("-S -i", "3\n"), ("-i -S", "2\n")] {
        folder.pipe(&format!("search -c places.txt {flags}"), "york York YORK").gives(count);
    }
}

#[test]
fn rules_that_conflict_are_named() {
    let folder = Folder::new();
    folder
        .run("search places.txt --loose --boundary domain")
        .fails(&["--boundary domain", "--fold accents"]);
    folder
        .run("compile places.txt --fold punctuation --word-chars=-")
        .fails(&["'-'", "--word-chars"]);
    folder.run("search places.txt --fold case").fails(&["accents"]);
    folder
        .run("compare places.txt places.txt -S --plurals")
        .fails(&["cannot follow --smart-case or --plurals"]);
    folder
        .run("compare places.txt places.txt --fold accents")
        .fails(&["--fold accents on terms with"]);
    folder.run("compare places.txt places.txt --fold shapes --boundary letters").status(0);
}

#[test]
fn terms_that_a_rule_changes_get_one_warning_each() {
    let folder = Folder::new();
    for (list, flags, warning) in [
        (
            "tea\n.NET\netc.\n",
            "--loose",
            "line 2 and 1 more: the punctuation at the term's start or end",
        ),
        ("tea\n...\n", "--loose", "line 2: skipped, since folding leaves nothing"),
        ("tea\nd**n\nf*ck\n", "--wildcards", "line 2 and 1 more: a * inside a term is only a star"),
        ("tea\n\u{200B}milk\n", "--fold none", "line 2: the term starts or ends with an invisible"),
    ] {
        folder.write("list.txt", list);
        folder
            .pipe(&format!("search -c list.txt {flags}"), "tea")
            .prints("1\n")
            .says_once(&["list.txt", warning]);
    }
    folder.write("list.txt", "tea\nA*\n\u{200B}milk\ncocoa\n");
    folder.pipe("search -c list.txt", "milk").gives("1\n");
    folder.write("list.txt", "tea\n**\n");
    folder.pipe("search list.txt --wildcards", "tea").fails(&["list.txt: line 2", "stars alone"]);
    folder.write("list.txt", "ﷺ".repeat(100));
    folder.pipe("search list.txt --loose", "tea").fails(&["list.txt: line 1", "3072"]);
}

#[test]
fn lists_of_exceptions_add_up_and_their_faults_are_named() {
    let folder = Folder::new();
    folder.write("a.txt", "name\nnew york times\n");
    folder.write("b.txt", "duke of york\tignored\n");
    folder.write("text.txt", "New York Times, Duke of York, York\n");
    folder
        .run("search places.txt text.txt --except a.txt --except b.txt")
        .gives("1:31:York\tcity\n");
    folder.pipe("search -c places.txt text.txt --except -", "york\n").gives("1\n");
    folder.pipe("search places.txt --except -", "york\n").fails(&["standard input"]);
    folder.run("search places.txt text.txt --except gone.txt").fails(&["gone.txt"]);
    folder.write("none.txt", "");
    folder
        .run("search -c places.txt text.txt --except none.txt")
        .prints("3\n")
        .says_once(&["none.txt", "empty"]);
    folder.write("bad.txt", b"york\ncaf\xE9\n");
    folder
        .run("search places.txt text.txt --except bad.txt")
        .fails(&["bad.txt: line 2", "only --comment and --list-format plain apply to --except"]);
    folder
        .run("replace places.txt --mask --in-place a.txt --except a.txt")
        .says(&["a.txt: left out"]);
    assert_eq!(folder.read("a.txt"), b"name\nnew york times\n");
}
