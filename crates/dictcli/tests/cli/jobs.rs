//! `count`, `replace`, `missing` and `lookup`.

use serde_json::json;

use crate::folder::{Folder, prose};

#[test]
fn counts_by_term_and_by_label() {
    let folder = Folder::new();
    folder.write("a", "YORK york New York Zürich");
    folder.write("b", "York");
    let count = |flags: &str| folder.run(&format!("count places.txt a b{flags}"));
    count("").gives("3\t2\tYork\n1\t1\tNew York\n1\t1\tZürich\n");
    count(" --overlapping --zero").gives("4\t2\tYork\n1\t1\tNew York\n1\t1\tZürich\n0\t0\tcafé\n");
    count(" --by label --format csv").gives("hits,documents,label\n5,2,city\n1,1,state\n");
    assert_eq!(
        count(" --format jsonl").rows()[0],
        json!({"term": "York", "hits": 3, "documents": 2})
    );
}

#[test]
fn a_document_shared_by_threads_counts_once() {
    let folder = Folder::new();
    folder.write("big", "York Zürich ".repeat(100_000));
    folder.run("count places.txt big -j4 --by label").gives("200000\t1\tcity\n");
}

#[test]
fn replacing_by_label_needs_labels() {
    let folder = Folder::new();
    folder.pipe("replace places.txt", "New\nYork, café.").gives("city, shop.");
    folder.write("partly", "a\tx\nbare\n");
    folder.pipe("replace partly", "a").fails(&["\"bare\"", "--with"]);
}

#[test]
fn nothing_of_overlapping_names_survives() {
    let folder = Folder::new();
    folder.write("names", "Anna Maria\nMaria López\n");
    let text = "by Anna Maria\nLópez, Anna Maria.";
    folder.pipe("replace names --with [name]", text).gives("by [name]\n, [name].");
    folder.pipe("replace names --with ", text).gives("by \n, .");
    folder.pipe("replace names --mask", text).gives("by **********\n*****, **********.");

    folder.write("chain", "ha ha");
    folder.write("laughter", "ha ".repeat(400_000));
    folder.run("replace chain laughter --with X -j3").gives("X ");
}

#[test]
fn without_a_hit_the_input_is_copied_exactly() {
    let folder = Folder::new();
    folder.write("absent", "absent\tlabel");
    let text = [b"\xEF\xBB\xBF\xFF\xC3 \0\r", prose(100_000).as_bytes(), b"\xE6\x9D"].concat();
    for flags in ["-j1", "-j3 --mask", "--with x"] {
        assert!(
            folder
                .pipe(&format!("replace absent --text-encoding utf-8 {flags}"), &text)
                .status(0)
                .0
                .stdout
                == text
        );
    }
}

#[test]
fn missing_words() {
    let folder = Folder::new();
    folder.write("words", "the\ndog\ndon\nisn't\nnew york\nsee\nreceive\nrelieve\n");
    let missing = |flags: &str, text| folder.pipe(&format!("missing words{flags}"), text);
    missing("", "The dog's 'dog' isn’t r2d2, New\nYork; see https://exa.mple/x www.qq.zz")
        .status(1)
        .prints("");
    missing("", "don't new\n Dogs").gives("1:1:don't\n1:7:new\n2:2:Dogs\n");
    missing(" --suggest", "recieve zzzzzz").gives("1:1:recieve\treceive\trelieve\n1:9:zzzzzz\n");
}

#[test]
fn looking_up() {
    let folder = Folder::new();
    folder.run("lookup places.txt YORK").gives("York\tcity\n");
    folder.run("lookup places.txt Yor").status(1).prints("");
    folder.run("lookup places.txt ne --prefix").gives("New York\tcity\tstate\n");
    folder.write("words", "form\nfrom\nfor\nfarm\nfirms\n");
    folder.run("lookup words from --distance 2").gives("from\nform\nfarm\nfor\n");
    assert_eq!(
        folder.run("lookup places.txt zurich --distance 1 --format jsonl").rows(),
        [json!({"id": 3, "term": "Zürich", "labels": ["city"], "distance": 1})]
    );
}
