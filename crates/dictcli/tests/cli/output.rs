//! Users' text stays text, on a terminal and in names.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::folder::Folder;
use crate::terminal::on_terminal;

#[test]
fn on_a_terminal_every_format_escapes_control_characters() {
    let folder = Folder::new();
    folder.write("odd", "a\x1b[2Jb\t\u{9B}31m\x7F\n");
    for command in
        ["search odd odd", "count odd odd --by label", "lookup odd a --prefix", "dump odd"]
    {
        for format in ["text", "csv", "jsonl"] {
            let shown =
                on_terminal(&folder, &format!("{command} --format {format} --word-chars=\x07"));
            assert!(shown.contains("31m"), "{shown:?}");
            assert!(
                shown.chars().all(|c| !c.is_control() || matches!(c, '\n' | '\t')),
                "{shown:?}"
            );
        }
    }
    let row: serde_json::Value =
        on_terminal(&folder, "lookup odd a --prefix --format jsonl").parse().unwrap();
    assert_eq!(row["labels"][0], "\u{9B}31m\x7F");
    assert_eq!(folder.run("dump odd").0.stdout, folder.read("odd"));
}

#[test]
fn names_that_are_not_utf_8_stay_distinct() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("d")).unwrap();
    for name in [&b"\\xfe\xFF"[..], b"\xFE\xFF", b"\xFF\xFF"] {
        std::fs::write(folder.path("d").join(OsStr::from_bytes(name)), b"York \xFF").unwrap();
    }
    let names = [r"d/\\xfe\xff", r"d/\xfe\xff", r"d/\xff\xff"];
    let lines = names.join("\n") + "\n";
    folder.run("search places.txt d -l").prints(&lines).says(&names);
    folder.run("search places.txt d -l --format csv").prints(&format!("path\n{lines}"));
    let rows = folder.run("search places.txt d --format jsonl").rows();
    assert!(rows.iter().map(|row| &row["path"]).eq(&names));
}
