//! Comments, delimiters, columns and splitting.

use crate::folder::Folder;

#[track_caller]
fn reads(name: &str, text: impl AsRef<[u8]>, flags: &str, dump: &str) {
    let folder = Folder::new();
    folder.write(name, text);
    folder.dump(&format!("{name} {flags}")).lists(dump);
}

#[test]
fn a_comment_starts_a_line_or_follows_white_space() {
    let list = "#a\n  # b\nC# # c\ntea\t#d\nx#y\tz\u{A0}#e\n";
    reads("a", list, "--comment '#'", "C#\ntea\nx#y\tz\n");
    reads(
        "a",
        "tea ; a\nbun // b\nhttp://c\n",
        "--comment ';' --comment //",
        "bun\nhttp://c\ntea\n",
    );
    reads("a", "tea -- a\n", "--comment --", "tea\n");
    reads("a", b"# caf\xE9\ntea\n", "--comment '#'", "tea\n");
}

#[test]
fn no_comment_starts_in_quotes_and_none_opens_them() {
    let csv = "# it's \"odd\n\"no #1\",a # b,c\n\"x\n# y\",z\n";
    reads("a.csv", csv, "--comment '#'", "no #1\ta\nx # y\tz\n");
    reads("a.json", "[ // \"a\n\"b // c\" ]", "--comment //", "b // c\n");
}

#[test]
fn a_longer_delimiter_knows_no_quoting() {
    reads("a.csv", "\"a -> b\"\n", "--delimiter '->'", "\"a\tb\"\n");
    reads("a", "  tea \t hot\n\nbun\n", "--delimiter whitespace", "bun\ntea\thot\n");
    reads("a", "\"a|b\n", "--delimiter '|' --list-format plain", "\"a\tb\n");
    reads("a", "kind::word\nhot::tea\n", "--delimiter :: --term-column word", "tea\n");
}

#[test]
fn every_term_of_a_row_gets_every_label() {
    let list = "a\tb;c; ;\tx;y\tz\n\td\t\tw\n";
    let flags = "--term-column 1 --term-column 2 --label-column 3 --label-column 4 --split ';'";
    reads("a", list, flags, "a\tx;y\na\tz\nb\tx;y\nb\tz\nc\tx;y\nc\tz\nd\tw\n");
    reads("a", "a\tb\n", "--term-column 1 --term-column 2", "a\nb\n");
    reads("a", "a b\n", "--split whitespace", "a\nb\n");
}

#[test]
fn flags_that_cannot_work_are_refused() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--comment ''", "marker cannot be empty"),
        ("--split ''", "expected some characters"),
        ("--delimiter ''", "expected some characters"),
        ("--attribute-column 5", "no row has a column 5"),
        ("--attribute-column id", "no header has \"id\""),
        ("--sheet 1", "--sheet is for a workbook"),
    ] {
        folder.dump(&format!("places.txt {flags}")).fails(&[cause]);
    }
    folder.run("compile places.txt").status(0);
    folder.dump("places.ptn --comment '#'").fails(&["is an index"]);
}

#[test]
fn the_flags_work_wherever_a_list_is_taken() {
    let folder = Folder::new();
    folder.write("fixes", "# Typos\nteh->the\nadn->and\n");
    folder.write("spared", "# Quoted\nteh end\n");
    let flags = "--comment # --delimiter -> --except spared";
    folder.pipe(&format!("replace fixes {flags}"), "teh # adn teh end").gives("the # and teh end");
    folder.pipe(&format!("filter fixes {flags}"), "# a\nadn\n").gives("adn\n");
    folder.run(&format!("lookup fixes teh {flags}")).gives("teh\tthe\n");
    folder.pipe("lookup - a --list-format json", "{\"a\":\"b\"}").gives("a\tb\n");
}
