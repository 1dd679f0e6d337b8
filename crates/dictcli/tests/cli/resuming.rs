//! `--skip-existing` passes over just the outputs that are still right.

use std::fs::{self, File};

use crate::folder::{Folder, MANIFEST};

fn with_records() -> Folder {
    let folder = Folder::with_list("Ann Lee\tperson\n");
    folder.write("key", "a secret");
    folder.write("in/a.jsonl", "{\"t\":\"Ann Lee\",\"u\":\"Bob\"}\n{\"t\":\"x\",\"u\":\"y\"}\n");
    folder.write("in/sub/b.jsonl", "{\"t\":\"to ann.lee\",\"u\":\"z\"}\n");
    folder.write("in/sub/c.json", "{\"t\":\"Bob\",\"u\":\"z\"}\n");
    folder
}

/// Resumes in `out`, and holds the result to that of a run into an empty folder.
#[track_caller]
fn resume(folder: &Folder, words: &str, written: usize) {
    let clean = folder.run(&format!("{words} --output-dir clean"));
    let resumed = folder.run(&format!("{words} --output-dir out --skip-existing"));
    let counts = |said: &str| said.rsplit_once(" failed").unwrap().1.to_owned();
    assert_eq!(counts(resumed.stderr()), counts(clean.stderr()));
    let plural = if written == 1 { "" } else { "s" };
    resumed
        .status(clean.0.status.code().unwrap())
        .says(&[&format!(" {written} file{plural} written")]);
    assert_eq!(folder.tree("out"), folder.tree("clean"), "{words}");
    assert_eq!(folder.read(&format!("out/{MANIFEST}")), folder.read(&format!("clean/{MANIFEST}")));
    fs::remove_dir_all(folder.path("clean")).unwrap();
}

#[test]
fn each_flag_that_decides_an_output_redoes_it() {
    let folder = with_records();
    for words in [
        "replace list in",
        "replace list in --keep-case",
        "replace list in --with X",
        "replace list in --with Y",
        "replace list in --with Y --exact",
        "replace list in --with Y --exact --fuzzy 1",
        "replace list in --with Y --case-sensitive",
        "replace list in --mask",
        "replace list in --mask --unescape none",
        "replace list in --mask --json-field t",
        "replace list in --mask --json-field u",
        "replace list in --template {token} --key-file key",
        "replace list in --template {token} --key-file places.txt",
        "filter list in",
        "filter list in -v",
        "filter list in -v -x",
        "filter list in --min-hits 2",
        "filter list in --min-terms 2",
        "filter list in --min-share 0.9",
        "filter list in --json-field t",
        "filter list in --json-field t --tag why",
        "tag list in --json-field t",
        "tag list in --json-field t --spans",
        "tag list in --json-field t --spans --as other",
    ] {
        resume(&folder, words, 3);
        resume(&folder, &format!("{words} -j3 --hidden"), 0);
    }
}

#[test]
fn only_what_a_change_affects_is_redone() {
    let folder = with_records();
    let words = "replace list in --with X";
    resume(&folder, words, 3);
    resume(&folder, "replace list ./in/../in --with X", 0);
    resume(&folder, &format!("{words} --read-as *.json=text"), 1);
    resume(&folder, &format!("{words} --text-encoding *.json=latin1"), 1);
    resume(&folder, words, 1);

    folder.write("list", "Ann Lee\tperson\n\nAnn Lee\tperson\n");
    resume(&folder, words, 0);
    folder.write("list", "Ann Lee\nBob\n");
    resume(&folder, words, 3);
    folder.run("compile list -o names").status(0);
    resume(&folder, "replace names in --with X", 0);

    // As `cp -p` leaves it: the size and the time are the old ones.
    let time = folder.path("in/sub/c.json").metadata().unwrap().modified().unwrap();
    folder.write("in/sub/c.json", "{\"t\":\"Rob\",\"u\":\"z\"}\n");
    File::open(folder.path("in/sub/c.json")).unwrap().set_modified(time).unwrap();
    resume(&folder, words, 1);
    folder.write("in/new", "Bob");
    resume(&folder, words, 1);
    folder.write("out/new", "Y");
    fs::remove_file(folder.path("out/a.jsonl")).unwrap();
    resume(&folder, words, 2);

    let manifest = folder.read(&format!("out/{MANIFEST}"));
    folder.write(&format!("out/{MANIFEST}"), &manifest[..manifest.len() - 20]);
    resume(&folder, words, 1);
    folder.write(&format!("out/{MANIFEST}"), b"\xFF\0 no manifest");
    resume(&folder, words, 4);
}

#[test]
fn a_resumed_run_ends_as_a_clean_one() {
    let folder = with_records();
    resume(&folder, "filter places.txt in", 3);
    folder.run("filter places.txt in --output-dir out --skip-existing").status(1);

    folder.write("in/broken.jsonl", "{\"t\":\"Ann Lee\"}\n{Ann\n");
    let words =
        "filter list in --json-field t --output-dir kept --rejected-dir rest --skip-existing";
    let totals = "2 records kept, 4 dropped (1 unreadable)";
    folder.run(words).fails(&["in/broken.jsonl: line 2", "4 files written", totals]);
    folder.run(words).fails(&["in/broken.jsonl: 1 record could not be read", "4 skipped", totals]);
    fs::remove_file(folder.path("rest/a.jsonl")).unwrap();
    folder.run(words).fails(&["1 file written, 3 skipped", totals]);
}

#[test]
fn an_output_under_a_name_that_is_now_redacted_goes() {
    let folder = with_records();
    folder.write("in/Bob/Bob.txt", "Bob and Ann Lee");
    folder.write("in/Ann Lee.txt", "Bob");
    resume(&folder, "replace list in --with X", 5);
    folder.write("out/notes", "the user's own");
    folder.write("list", "Ann Lee\nBob\n");
    let ran = folder.run("replace list in --with Y --output-dir out");
    ran.status(0).says(&["removed 2 files", "out/Bob/Bob.txt", "out/X.txt"]);
    assert!(!folder.path("out/Bob").exists());
    fs::remove_file(folder.path("out/notes")).unwrap();
    resume(&folder, "replace list in --with Y", 0);
}

#[test]
fn an_output_that_could_not_be_made_again_stays_and_is_named() {
    let folder = with_records();
    resume(&folder, "replace list in --with X", 3);
    let before = folder.tree("out");
    let ran =
        folder.run("replace list in --with X --json-field txet --output-dir out --skip-existing");
    ran.fails(&["out/sub/c.json: this is left from before", "3 failed"]);
    assert_eq!(folder.tree("out"), before);
}

#[test]
fn the_manifest_holds_no_word_and_is_no_input() {
    let folder = with_records();
    folder.write("in/Ann Lee.txt", "Ann Lee");
    folder
        .run("replace list in --template {token} --key-file key --keep-names --output-dir out")
        .status(0);
    let manifest = String::from_utf8(folder.read(&format!("out/{MANIFEST}"))).unwrap();
    let (_, lines) = manifest.split_once('\n').unwrap();
    assert_eq!(lines.lines().count(), 4);
    assert!(lines.chars().all(|c| c.is_ascii_hexdigit() || c.is_ascii_whitespace()));

    folder.write("own", "dictcli\n");
    folder.run("search own out --hidden").status(1);
    folder.run("filter own out -v --output-dir next").status(0).says(&["4 files written"]);
    folder.run(&format!("filter own out/{MANIFEST} --output-dir next")).fails(&["depends on"]);
}

#[test]
fn runs_side_by_side_share_a_folder() {
    let folder = Folder::new();
    (0..40).for_each(|number| folder.write(&format!("in/{number}"), "York\n"));
    folder
        .shell("for file in in/*; do \"$0\" replace places.txt $file --output-dir out & done; wait")
        .status(0);
    resume(&folder, "replace places.txt in", 0);
}

#[test]
fn one_file_at_a_time_loses_no_output_to_a_redacted_name() {
    let folder = Folder::with_list("Ann\nBob\n");
    folder.write("in/Ann.txt", "first");
    folder.write("in/Bob.txt", "second");
    let replace =
        |inputs: &str| folder.run(&format!("replace list {inputs} --with X --output-dir out"));
    replace("in/Bob.txt").status(0);
    replace("in/Bob.txt").status(0);
    replace("in/Ann.txt").fails(&["out/X.txt: this is the output of another input"]);
    assert_eq!(folder.read("out/X.txt"), b"second");
    replace("in/Ann.txt in/Bob.txt").status(0);
    assert_eq!(Vec::from_iter(folder.tree("out").into_values()), [&b"second"[..], b"first"]);
}
