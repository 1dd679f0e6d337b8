//! The names of files and folders under the redacting forms.

use crate::folder::{Folder, gzip};

/// Each file holds its own place in the list.
fn with_files(names: &[&str]) -> Folder {
    let folder = Folder::with_list("Ann Lee\nOra\ncsv\n");
    names
        .iter()
        .enumerate()
        .for_each(|(place, name)| folder.write(&format!("in/{name}"), place.to_string()));
    folder
}

#[track_caller]
fn renames(flags: &str, cases: &[(&str, &str)]) {
    let folder = with_files(&Vec::from_iter(cases.iter().map(|case| case.0)));
    folder.run(&format!("replace list in --output-dir out {flags}")).status(0);
    let expected = cases
        .iter()
        .enumerate()
        .map(|(place, case)| (case.1.to_owned(), place.to_string().into_bytes()));
    assert_eq!(folder.tree("out"), expected.collect());
}

#[test]
fn a_name_with_a_hit_is_replaced_in_the_outputs_path() {
    renames(
        "--with X",
        &[
            ("Ann Lee/ann_lee.txt", "X/X.txt"),
            ("Ann Lee/notes/.AnnLee", "X/notes/.X"),
            ("for Ann%20Lee.md", "for X.md"),
            ("list.csv", "list.csv"),
            ("plain/Ann.Lee", "plain/X"),
        ],
    );
    renames("--with X --exact", &[("Ann Lee.txt", "X.txt"), ("annlee.txt", "annlee.txt")]);
    renames("--with X --keep-names", &[("Ann Lee/Ora.txt", "Ann Lee/Ora.txt")]);
    renames("--mask", &[("Ora.txt", "***.txt")]);
}

#[test]
fn names_that_become_equal_are_numbered_and_no_other_changes() {
    renames(
        "--with X",
        &[
            ("Ann Lee.md", "X-3.md"),
            ("Ann Lee/a", "X/a"),
            ("Ora", "X-2"),
            ("Ora.md", "X-4.md"),
            ("X-2.md", "X-2.md"),
            ("X.md", "X.md"),
            ("ann.lee/Ora.tsv", "X-3/X.tsv"),
            ("ann.lee/ora.tsv", "X-3/X-2.tsv"),
        ],
    );
    let folder = Folder::with_list("Ora\nNed\n");
    ["a/Ora.csv.gz", "b/Ned.csv.gz"].iter().for_each(|name| folder.write(name, gzip("a,b\n")));
    let written = |skipped: &str| {
        folder
            .run("replace list --with X a b --output-dir out --skip-existing")
            .status(0)
            .says(&[skipped]);
        Vec::from_iter(folder.tree("out").into_keys())
    };
    assert_eq!([written("0 skipped"), written("2 skipped")], [["X-2.csv.gz", "X.csv.gz"]; 2]);
}

#[test]
fn a_replacement_cannot_lead_out_of_the_folder() {
    renames("--with ../a\tb", &[("Ora.txt", ".._a_b.txt")]);
    renames("--with ..", &[("Ora/a", "_/a")]);
    renames("--with=", &[("Ora/Ora.txt", "_/_.txt")]);
}

#[test]
fn in_place_the_text_is_rewritten_and_the_name_is_an_error() {
    let folder = with_files(&["Ora/a", "Ora/b", "ann_lee.txt"]);
    folder.write("in/Ora/a", "Ora");
    let ran = folder.run("replace list in --with X --in-place").status(2);
    let ran =
        ran.says(&["in/Ora: this name has a hit", "in/ann_lee.txt: this name", "--keep-names"]);
    assert_eq!(ran.stderr().matches("has a hit").count(), 2);
    assert_eq!(folder.read("in/Ora/a"), b"X");
    folder.run("replace list in --with X --in-place --keep-names").status(0);
}

#[test]
fn replacing_by_label_leaves_names_alone() {
    let folder = Folder::with_list("teh\tthe\n");
    folder.write("in/teh/teh.txt", "teh");
    folder.run("replace list in --output-dir out").status(0);
    assert_eq!(folder.read("out/teh/teh.txt"), b"the");
    folder.run("replace list out --check").gives("");
    folder.run("replace list in --in-place").status(0);
}
