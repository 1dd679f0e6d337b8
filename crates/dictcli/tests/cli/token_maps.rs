//! `--token-map`, and putting the tokens back.

use std::os::unix::fs::PermissionsExt;

use crate::folder::Folder;

const TOKENS: &str = "--template [{token}] --key-file key --token-map map.csv";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("key", "a long random secret");
    folder.write("people.csv", "id,name,email\n17,Ann Lee,ann@example.org\n18,Bob Lee,\n");
    folder
}

fn meanings(folder: &Folder) -> Vec<String> {
    let map = String::from_utf8(folder.read("map.csv")).unwrap();
    let mut all =
        Vec::from_iter(map.lines().skip(1).map(|row| row.split_once(',').unwrap().1.to_owned()));
    all.sort();
    all
}

#[test]
fn replacing_by_the_map_gives_the_plain_forms_back() {
    let folder = folder();
    folder.write(
        "in/Ann Lee.txt",
        "Lee, Ann (ann_lee2) and Lee: (202) 555-0134, B@Example.org, http://a.example/b,_c\n",
    );
    folder.write(
        "in/.a.json",
        r#"{"B@example.org": ["4111 1111 1111 1111", "gb82 west 1234 5698 7654 32"]}"#,
    );
    folder.write("in/a.html", r#"<a href="http://a.example/?b&amp;c">2001:DB8:0::1</a>"#);
    folder.run(&format!("replace people.csv in --find all {TOKENS} --output-dir safe")).status(0);
    assert_eq!(folder.path("map.csv").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    folder.run("search -c people.csv safe --find all").status(1);
    folder.run("replace map.csv safe --output-dir back").status(0);
    let back = folder
        .tree("back")
        .into_iter()
        .map(|(name, text)| format!("{name}: {}", String::from_utf8(text).unwrap()));
    assert_eq!(
        Vec::from_iter(back),
        [
            r#".a.json: {"b@example.org": ["4111111111111111", "GB82WEST12345698765432"]}"#,
            "Ann Lee.txt: Ann Lee (Ann Lee2) and Lee: +12025550134, b@example.org, http://a.example/b,_c\n",
            r#"a.html: <a href="http://a.example/?b&amp;c">2001:db8::1</a>"#,
        ]
    );
    folder.run("compile map.csv").status(0).says(&["as a token map"]);
    folder.run("replace map.ptn safe --output-dir again").status(0);
    assert_eq!(folder.tree("again"), folder.tree("back"));
}

#[test]
fn the_addresses_of_a_message_come_back_as_addresses() {
    let folder = folder();
    let message = "From: a@example.org\nTo: b@example.org, Cy <c@example.org>\n\nHello\n";
    folder.write("a.eml", message);
    folder.run(&format!("replace --no-list --find email a.eml {TOKENS} --in-place")).status(0);
    folder.run("replace map.csv a.eml").gives(message);
}

#[test]
fn a_token_stands_for_a_label_or_else_its_term() {
    let folder = folder();
    folder.write("list", "Big Apple\tNew York\nNYC\tNew York\nOslo\nRome\n");
    folder.pipe(&format!("replace list {TOKENS}"), "nyc, the big apple, OSLO").status(0);
    assert_eq!(meanings(&folder), ["New York", "Oslo"]);
    folder
        .pipe("replace people.csv --template <{label}> --token-map ids.csv", "Ann has 17")
        .gives("<17> has 17");
    folder.pipe("replace ids.csv", "<17> has 17").gives("Ann Lee has 17");
}

#[test]
fn a_map_stays_text_in_a_spreadsheet_and_still_gives_all_back() {
    let folder = folder();
    let text = "=SUM(1,\"2\") 'a' @b";
    let ran = folder.pipe(&format!(r"replace --no-list --regex \S+ {TOKENS}"), text).status(0);
    assert_eq!(meanings(&folder), ["\"'=SUM(1,\"\"2\"\")\"", "''a'", "'@b"]);
    folder.pipe("replace map.csv", ran.stdout()).gives(text);
}

#[test]
fn a_later_run_adds_to_a_map_and_no_other_file_is_written_over() {
    let folder = folder();
    let redact = format!("replace --no-list --find email {TOKENS}");
    folder.pipe(&redact, "a@example.org b@example.org").status(0);
    folder.pipe(&redact, "c@example.org B@example.org").status(0);
    assert_eq!(meanings(&folder), ["a@example.org", "b@example.org", "c@example.org"]);
    folder
        .pipe(&redact.replace("map.csv", "people.csv"), "")
        .fails(&["people.csv", "no token map"]);
    assert!(folder.read("people.csv").starts_with(b"id,name"));

    folder.write("ids.csv", "token,stands_for\n17,Someone Else\n");
    folder.write("a.txt", "Ann Lee");
    folder
        .run("replace people.csv a.txt --in-place --token-map ids.csv")
        .status(2)
        .says(&["ids.csv", "for something else"]);
    assert_eq!(folder.read("a.txt"), b"Ann Lee");
}

#[test]
fn a_map_that_could_not_be_used_or_would_leak_is_refused() {
    let folder = folder();
    folder.write("in/a.txt", "Ann Lee");
    for (flags, words) in [
        ("--with X --token-map map.csv", "cannot be used with"),
        ("--template X --token-map map.csv", "replacements that differ"),
        ("--template {text}{label} --token-map map.csv", "hide their hits"),
        ("--find email --template {label} --token-map map.csv", "{token}"),
        ("--token-map safe/map.csv", "not be inside --output-dir"),
        ("--token-map -", "a file of its own"),
        ("--token-map gone/map.csv", "cannot write to gone/map.csv"),
    ] {
        folder.run(&format!("replace people.csv in --output-dir safe {flags}")).fails(&[words]);
    }
    assert!(!folder.path("map.csv").exists() && !folder.path("safe").exists());
    folder.run("replace people.csv in --in-place --token-map in/map.csv").status(0);
    assert_eq!(folder.read("in/map.csv"), b"token,stands_for\n17,Ann Lee\n");
}
