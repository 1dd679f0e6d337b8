//! The `console` examples of the README and the docs.

use std::fs;

use crate::folder::{DICTCLI, repository};

/// Each page runs in a scratch folder, so its examples may write there.
#[test]
fn the_examples_run_as_shown() {
    let docs = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut pages = 0;
    for page in docs.chain([repository().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        if !text.contains("```console") {
            continue;
        }
        let scratch = tempfile::tempdir().unwrap();
        let copy = scratch.path().join(page.file_name().unwrap());
        // trycmd turns each backslash of the output into a slash.
        let expected =
            |line: &str| if line.starts_with("$ ") { line.into() } else { line.replace('\\', "/") };
        fs::write(&copy, String::from_iter(text.split_inclusive('\n').map(expected))).unwrap();
        // `NAME.in` is where trycmd runs the examples of `NAME.md`.
        let home = copy.with_extension("in");
        fs::create_dir(&home).unwrap();
        for folder in ["dictionaries", "fixtures"] {
            std::os::unix::fs::symlink(repository().join(folder), home.join(folder)).unwrap();
        }
        let cases = trycmd::TestCases::new();
        cases.register_bin("dictcli", std::path::Path::new(DICTCLI));
        cases.register_bin("cat", std::path::Path::new("/bin/cat")).case(&copy).run();
        pages += 1;
    }
    assert!(pages >= 4);
}
