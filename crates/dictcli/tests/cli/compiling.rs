//! `compile`, `dump` and `info`, and indexes that do not open.

use std::fs;

use crate::folder::{Folder, PLACES, feed};

#[test]
fn an_index_is_found_by_either_name() {
    let folder = Folder::new();
    folder.run("compile places.txt").status(0).prints("").says(&[
        "4 terms",
        "\"New York\"",
        "\"city\"",
    ]);
    for dict in ["places.ptn", "places", "places.txt"] {
        folder.pipe(&format!("search {dict}"), "to york").gives("1:4:york\tcity\n");
    }
    folder.write("text", "york");
    folder.pipe("search - text", PLACES).gives("1:1:york\tcity\n");
    folder.pipe("search /dev/stdin text", PLACES).gives("1:1:york\tcity\n");
    folder.pipe("compile -", PLACES).fails(&["-o NAME"]);
}

#[test]
fn settings_are_remembered_and_a_contradiction_is_refused() {
    let folder = Folder::new();
    folder.run("compile places.txt -s --word-chars=-").status(0);
    folder.pipe("search places.ptn -c -s", "York york York-ish").gives("1\n");
    for flag in ["-i", "--boundary none", "--word-chars=+"] {
        folder.run(&format!("search places.ptn {flag}")).fails(&["places.ptn", "dictcli compile"]);
    }
    let info = folder.run("info places --format jsonl").status(0).rows().remove(0);
    assert_eq!((&info["case_sensitive"], &info["word_chars"]), (&true.into(), &"-".into()));
    assert_eq!(info["ptn_bytes"], folder.read("places.ptn").len());
}

#[test]
fn compile_dump_compile_gives_identical_files() {
    let folder = Folder::new();
    let list = "\u{FEFF}term;label\n\"a\tb\";\"x\ny\"\n\"\"\"q\"\"\";=1\nback\\slash;\x1b[0m\nE\u{301}; \n\
                É;late\nİ;1\nİ;0\nsep=,;x\nit’s;\n'tis;\n\u{FEFF}\u{FEFF}bom;\n";
    folder.write("odd.csv", list);
    for flags in ["-i", "-s --boundary none", "--boundary ascii-letters --word-chars=’-É$"] {
        folder.run(&format!("compile odd.csv {flags}")).status(0);
        let again = r#""$0" dump odd >dumped 2>flags && eval "\"\$0\" compile dumped -o again $(cat flags)""#;
        folder.shell(again).status(0);
        for extension in ["ptn", "lens"] {
            let [first, second] =
                ["odd", "again"].map(|name| folder.read(&format!("{name}.{extension}")));
            assert!(first == second, "{flags}");
        }
    }
}

#[test]
fn a_bad_file_is_named_with_its_cause() {
    let folder = Folder::new();
    folder.pipe("compile - -o other", "x").status(0);
    for file in ["places.ptn", "places.lens"] {
        folder.run("compile places.txt").status(0);
        let sound = folder.read(file);
        let changed = |at: usize| [&sound[..at], &[sound[at] ^ 1], &sound[at + 1..]].concat();
        for (bytes, cause) in [
            (vec![], "empty"),
            (sound[..sound.len() - 1].to_vec(), "cut short"),
            (changed(sound.len() / 2), "damaged"),
            (changed(8), "version 3 is newer"),
            (PLACES.into(), "not this half of an index"),
        ] {
            folder.write(file, bytes);
            for command in ["search places.ptn", "info places", "dump places"] {
                folder.run(command).fails(&[file, cause]);
            }
        }
        fs::remove_file(folder.path(file)).unwrap();
        folder.run("search places").fails(&[file, "No such file"]);
    }
    folder.write("places.lens", folder.read("other.lens"));
    folder.run("search places").fails(&["places.lens", "another index"]);
    folder.run("search other.lens").fails(&["other.lens", "compiled index"]);
    folder.run("search nowhere").fails(&["nowhere", "no such list"]);
}

#[test]
fn compiling_never_overwrites_the_list() {
    let folder = Folder::new();
    for (list, flags) in [("a.ptn", ""), ("b.lens", ""), ("c.lens", " -o ./c.ptn")] {
        folder.write(list, PLACES);
        folder.run(&format!("compile {list}{flags}")).fails(&["would replace the list"]);
        assert_eq!(folder.read(list), PLACES.as_bytes());
    }
}

/// A limit on file size fails a write half way, as a full disk does; unless ignored, it kills.
#[test]
fn a_compile_that_cannot_finish_leaves_the_old_pair() {
    let folder = Folder::new();
    folder.run("compile places.txt").status(0);
    // With one long label, only the second file passes the limit.
    folder.write("long-label", format!("word\t{}", "x".repeat(100_000)));
    folder.write(
        "many-terms",
        (0..50_000_u64).map(|number| format!("{}\n", number.pow(3))).collect::<String>(),
    );
    let files = || fs::read_dir(folder.path("")).unwrap().count();
    let before = files();
    for list in ["long-label", "many-terms"] {
        let compile = format!("ulimit -f 64; exec \"$0\" compile {list} -o places");
        folder.shell(&format!("trap '' XFSZ; {compile}")).fails(&["places.", "cannot write"]);
        assert_eq!(files(), before);
        assert!(folder.shell(&compile).0.status.code().is_none() && files() > before);
        folder.pipe("search places -c", "York").gives("1\n");
        folder.run("compile places.txt").status(0);
        assert_eq!(files(), before);
    }
}

#[test]
fn an_empty_index_matches_nothing_with_a_warning() {
    let folder = Folder::new();
    folder.write("none.txt", "\n");
    folder.run("compile none.txt --list-format plain").status(0).says(&["0 terms"]);
    for command in
        ["search none", "count none", "lookup none a --distance 1", "lookup none a --prefix"]
    {
        folder.pipe(command, "text").status(1).prints("").says(&["empty"]);
    }
}

#[test]
fn an_unknown_kernel_is_an_error() {
    let folder = Folder::new();
    let under =
        |kernel| feed(folder.command("search places.txt -c").env("DICT_KERNEL", kernel), b"York");
    under("portable").gives("1\n");
    under("sse9").fails(&["DICT_KERNEL=sse9", "portable"]);
}

#[test]
fn a_bad_list_gets_the_flag_that_helps() {
    let folder = Folder::new();
    let compile = |flags: &str, list: &[u8]| folder.pipe(&format!("compile - -o x{flags}"), list);
    compile("", b"tea\ncaf\xE9\n").fails(&["line 2:", "--encoding windows-1252"]);
    compile("", b"t\0e\0a\0\n\0").fails(&["line 1:", "--encoding utf-16le"]);
    compile(" --list-format csv", b"a,b\nc\n").fails(&["line 2:", "--delimiter"]);
    compile(" --list-format csv", b"Title\na;b\n").fails(&["line 2:", "--delimiter", "title"]);

    let damaged = b"caf\xC3\xA9\nab\xFF";
    compile("", damaged).fails(&["line 2:", "--skip-bad-lines"]);
    compile(" --skip-bad-lines", damaged).status(0).says(&["skipped 1 bad line", "line 2"]);
    folder.run("dump x").prints("café\n");
}
