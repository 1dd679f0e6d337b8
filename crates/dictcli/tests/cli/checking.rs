//! `--check`, `--diff` and the hooks for pre-commit.

use std::fs;

use fastrand::Rng;
use serde_json::json;

use crate::correcting::list_and_text;
use crate::folder::{Folder, gzip, repository, utf16};

#[test]
fn check_prints_each_place_and_writes_nothing() {
    let folder = Folder::with_list("teh\tthe\ngithub\tGitHub\n");
    folder.write("a.txt", "teh end\n");
    folder.write("b.txt", "GitHub\n");
    let before = folder.tree(".");
    folder.run("replace list a.txt --check").status(1).prints("1:1:teh\tthe\n");
    folder.run("replace list b.txt --check").gives("");
    folder.run("replace list a.txt b.txt --check").status(1).prints("a.txt:1:1:teh\tthe\n");
    folder.run("replace list a.txt gone --check").status(2).says(&["gone"]);
    folder
        .run("replace list . --check")
        .status(1)
        .prints("./a.txt:1:1:teh\tthe\n")
        .says(&["list: left out"]);
    for format in ["jsonl", "csv"] {
        let hits = folder.run(&format!("search list a.txt --format {format}"));
        folder
            .run(&format!("replace list a.txt b.txt --check --format {format}"))
            .status(1)
            .prints(hits.stdout());
    }
    for flags in ["--check --in-place", "--check --diff", "--diff --output-dir out"] {
        folder.run(&format!("replace list a.txt {flags}")).fails(&["cannot be used with"]);
    }
    folder.run("replace list a.txt --format csv").fails(&["--check"]);
    assert_eq!(folder.tree("."), before);
}

#[test]
fn check_names_fields_cells_and_files() {
    let folder = Folder::with_list("Zed\nAnn Lee\n");
    folder.write("in/to ann.lee/a.csv.gz", gzip("id,first,last\n7,Ann,Lee\n"));
    folder.write("in/to ann.lee/zed.png", b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR");
    let check =
        |flags: &str| folder.run(&format!("replace list in --mask --check{flags}")).status(1);
    let cells = "in/to ann.lee/a.csv.gz:2:3:Ann\nin/to ann.lee/a.csv.gz:2:7:Lee\n";
    check("").prints(&format!("in/to ann.lee:0:4:ann.lee\n{cells}in/to ann.lee/zed.png:0:1:zed\n"));
    check(" --keep-names").prints(cells);
    let rows = check(" --keep-names --column first --column last --id id --format jsonl").rows();
    let place =
        |row: &serde_json::Value| json!([row["record"], row["field"], row["start"], row["term"]]);
    assert!(
        rows.iter().map(place).eq(["first", "last"].map(|field| json!(["7", field, 0, "Ann Lee"])))
    );
}

#[test]
fn text_that_was_not_seen_fails_a_check() {
    let folder = Folder::with_list("José\n");
    folder.write("in/a.txt", b"Jos\xE9");
    folder.run("replace list in --mask --check").fails(&["a.txt", "--text-encoding"]);
    folder.run("replace list in --mask --diff").fails(&["a.txt", "--text-encoding"]);
}

#[test]
fn diff_prints_hunks_with_their_context() {
    let folder = Folder::with_list("teh\tthe\n");
    folder.write("a b.txt", "1\n2\n3\n4\nteh\n5\n6\n7\n8\n9\n10\n11\nteh");
    folder.write("right.txt", "the\n");
    let end = "\n\\ No newline at end of file\n";
    let hunks = format!(
        "@@ -2,7 +2,7 @@\n 2\n 3\n 4\n-teh\n+the\n 5\n 6\n 7\n@@ -10,4 +10,4 @@\n 9\n 10\n 11\n-teh{end}+the{end}"
    );
    folder
        .run("replace list . -g *.txt --diff")
        .status(1)
        .prints(&format!("--- a/a b.txt\t\n+++ b/a b.txt\t\n{hunks}"));
    folder.run("replace list right.txt --diff").gives("");
    folder
        .pipe("replace list --diff", "teh\n")
        .status(1)
        .prints("--- a/-\n+++ b/-\n@@ -1,1 +1,1 @@\n-teh\n+the\n");
}

#[test]
fn a_change_that_no_diff_can_show_is_an_error() {
    let folder = Folder::with_list("teh\tthe\n");
    for (name, bytes) in [
        ("a.gz", gzip as fn(&'static str) -> Vec<u8>),
        ("a.txt", |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes)),
    ] {
        folder.write(name, bytes("teh\n"));
        folder.run(&format!("replace list {name} --diff")).fails(&[name, "--check"]);
        folder.write(name, bytes("the\n"));
        folder.run(&format!("replace list {name} --diff")).gives("");
    }
}

#[test]
fn applying_the_diff_gives_what_in_place_does() {
    let mut random = Rng::with_seed(30);
    for round in 0..48 {
        let (list, text) = list_and_text(&mut random, if round % 16 == 1 { 150_000 } else { 400 });
        let lines = || text.lines();
        let sparse = String::from_iter(
            lines().map(|line| format!("{line}\n{}", "-\n".repeat(random.usize(..10)))),
        );
        let files = [
            ("plain.txt", text.clone().into_bytes()),
            ("deep/a \"b\"\té.md", format!("\u{FEFF}{}", sparse.trim_end()).into()),
            (
                "a.jsonl",
                String::from_iter(lines().map(|line| format!("{}\n", json!({line: line})))).into(),
            ),
            ("a.csv", String::from_iter(lines().map(|line| format!("1,\"{line}\"\r\n"))).into()),
            ("old.latin", text.chars().map(|c| c as u8).collect()),
            ("one line", list.split('\t').next().unwrap().into()),
        ];
        let folder = Folder::with_list(&list);
        for (name, bytes) in files {
            ["patched", "changed"]
                .iter()
                .for_each(|side| folder.write(&format!("{side}/{name}"), &bytes));
        }
        let form =
            ["", " --keep-case", " --with=", " --with a\nb", " --mask", " --template <{text}>"]
                [round % 6];
        let run = |more: &str| {
            folder.run(&format!("replace list --text-encoding *.latin=latin1 -j2{form} {more}"))
        };
        let before = folder.tree("patched");
        folder.write("patch", run("./patched --diff").status(1).0.stdout);
        assert!(folder.tree("patched") == before);
        folder.shell("git init -q . && git apply --whitespace=nowarn patch").status(0);
        run("changed --in-place").status(0);
        assert!(folder.tree("patched") == folder.tree("changed"), "{round}");
    }
}

/// As pre-commit runs a hook: its entry, the user's arguments, and then the files.
#[test]
fn one_hook_checks_and_one_fixes() {
    let hooks = fs::read_to_string(repository().join(".pre-commit-hooks.yaml")).unwrap();
    let entries =
        Vec::from_iter(hooks.lines().filter_map(|line| line.strip_prefix("  entry: dictcli ")));
    let folder = Folder::with_list("teh\tthe\n");
    folder.write("a.md", "teh end\n");
    let hook = |number: usize| folder.run(&format!("{} list a.md", entries[number]));
    hook(0).status(1).prints("a.md:1:1:teh\tthe\n");
    hook(1).status(0);
    hook(0).gives("");
    assert_eq!(folder.read("a.md"), b"the end\n");
}

#[test]
fn a_reader_that_leaves_early_does_not_make_a_check_pass() {
    let folder = Folder::with_list("Ora\n");
    folder.write("many", "Ora\n".repeat(200_000));
    for flag in ["--check", "--diff"] {
        let script = format!(
            "($0 replace list many --mask {flag}; echo $? >status) | head -n 1 >/dev/null; cat status"
        );
        folder.shell(&script).gives("1\n");
    }
}

#[test]
fn a_diff_names_each_file_once_and_as_git_takes_it() {
    let folder = Folder::with_list("teh\tthe\n");
    folder.write("in/a", "teh\n");
    std::os::unix::fs::symlink("in/a", folder.path("link")).unwrap();
    for path in ["link", "in/../in/a", folder.path("in").to_str().unwrap()] {
        assert!(
            folder
                .run(&format!("replace list {path} --diff"))
                .status(1)
                .stdout()
                .starts_with("--- a/in/a\n")
        );
    }
    folder.run("replace list in link --diff").fails(&["link", "name each file once"]);
}
