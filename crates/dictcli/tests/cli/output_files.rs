//! `--output-dir`, `--rejected-dir` and `--in-place`.

use std::fs::{self, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

use crate::folder::{Folder, gzip, prose, utf16};

fn unpacked(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    match bytes {
        [0x1F, ..] => _ = flate2::read::GzDecoder::new(bytes).read_to_end(&mut text).unwrap(),
        _ => text = zstd::decode_all(bytes).unwrap(),
    }
    text
}

fn names(folder: &Folder, name: &str) -> Vec<String> {
    folder.tree(name).into_keys().collect()
}

#[test]
fn each_output_has_its_inputs_path_compression_and_encoding() {
    let folder = Folder::new();
    let wide = |text: &str| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes);
    folder.write("in/deep/a.gz", gzip("to York\r\nno"));
    folder.write("in/misnamed.gz", zstd::encode_all(&gzip(wide("🚀 York\nné"))[..], 0).unwrap());
    folder.write("in/empty", "");
    folder.write("in/image", "Yerk\0");
    folder.write("other/b", b"\xFFYork");
    folder
        .run("replace places.txt in other/../other/b --output-dir new/out --text-encoding utf-8")
        .status(0)
        .says(&["1 binary file", "4 files written, 0 skipped, 0 failed\n"]);
    let out = folder.tree("new/out");
    assert!(out.keys().eq(["b", "deep/a.gz", "empty", "misnamed.gz"]));
    assert_eq!(
        (&out["b"][..], &unpacked(&out["deep/a.gz"])[..]),
        (&b"\xFFcity"[..], &b"to city\r\nno"[..])
    );
    assert_eq!(unpacked(&unpacked(&out["misnamed.gz"])), wide("🚀 city\nné"));

    folder
        .run("filter places.txt in -v --output-dir kept --rejected-dir dropped")
        .status(0)
        .says(&["3 files written", "2 records kept, 2 dropped\n"]);
    assert_eq!(names(&folder, "kept"), names(&folder, "dropped"));
    assert_eq!(unpacked(&folder.read("kept/deep/a.gz")), b"no");
    assert_eq!(unpacked(&unpacked(&folder.read("kept/misnamed.gz"))), wide("né"));
    folder.run("filter places.txt in --rejected-dir rest").prints("to York\r\n🚀 York\n");
    assert_eq!(folder.tree("rest"), folder.tree("kept"));
    folder.run("filter places.txt in -v --output-dir again --rejected all").status(0);
    assert_eq!(folder.read("all"), "to York\r\n🚀 York\n".as_bytes());

    folder.write("latin/a", b"\xE0 caf\xE9");
    let in_latin = |with: &str| {
        folder.run(&format!(
            "replace places.txt latin --text-encoding latin1 --with {with} --output-dir {with}"
        ))
    };
    in_latin("€").status(0);
    assert_eq!(folder.read("€/a"), b"\xE0 \x80");
    in_latin("→").fails(&["→/a", "windows-1252", "'→' cannot", "1 failed"]);
    assert!(folder.tree("→").is_empty());
    folder.write("latin/b", "café");
    in_latin("x").fails(&["latin/b: this looks like UTF-8", "1 failed"]);
}

#[test]
fn threads_change_no_file() {
    let folder = Folder::new();
    folder.write("in/big", prose(1_500_000));
    (0..20).for_each(|number| folder.write(&format!("in/{number}.gz"), gzip(prose(number * 5000))));
    for threads in [1, 3] {
        folder.run(&format!("filter places.txt in -j{threads} --output-dir {threads}/kept --rejected-dir {threads}/rest")).status(0);
    }
    assert!(folder.tree("1") == folder.tree("3"));
    assert!(folder.read("3/kept/big") == folder.run("filter places.txt in/big").0.stdout);
}

#[test]
fn an_input_that_cannot_be_read_whole_has_no_output() {
    let folder = Folder::new();
    folder.write(
        "in/cut.gz",
        &gzip(format!("{{\"t\":{:?}}}\n", "York ".repeat(9)).repeat(90_000))[..5000],
    );
    folder.write("in/notes.txt", "# York\n\nYork\n");
    folder.write("in/other", "{\"u\":\"York\"}\n");
    folder.write("in/some", "{\"t\":\"York\"}\n{York\n");
    let ran = folder.run("replace places.txt in gone --json-field t --output-dir out");
    ran.fails(&[
        "cut.gz: line",
        "notes.txt: no output",
        "other: no record",
        "some: line 2",
        "0 files written, 0 skipped, 5 failed",
    ]);
    assert!(folder.tree("out").is_empty());
    // Nothing is lost where the unreadable record has a place to go.
    let ran =
        folder.run("filter places.txt in/some --json-field t --output-dir out --rejected-dir rest");
    ran.fails(&["1 file written, 0 skipped, 0 failed; 1 record kept, 1 dropped (1 unreadable)"]);
    assert_eq!(folder.read("rest/some"), b"{York\n");
    let before = folder.tree("in");
    folder
        .run("replace places.txt in --json-field t --in-place")
        .fails(&["some: left as it is", "4 failed"]);
    assert_eq!(folder.tree("in"), before);
}

#[test]
fn what_would_do_harm_is_refused_before_anything_is_written() {
    let folder = Folder::new();
    for name in ["a/first", "a/sub/x", "b/sub/x", "c/sub", "d/a/y", "e/places.txt", "outside/keep"]
    {
        folder.write(name, "York");
    }
    fs::create_dir(folder.path("linked")).unwrap();
    symlink(folder.path("outside"), folder.path("linked/sub")).unwrap();
    symlink(folder.path("a"), folder.path("alias")).unwrap();
    let before = folder.tree(".");
    for (words, cause) in [
        ("replace places.txt a b --output-dir out", "same output as a/sub/x"),
        ("replace places.txt a c --output-dir out", "same output as c/sub"),
        ("replace places.txt a/sub/x b/sub/x --output-dir out", "same output"),
        ("replace places.txt a alias/first --in-place", "name each file once"),
        ("replace places.txt a --output-dir a", "is an input"),
        ("replace places.txt a --output-dir new/../alias/out", "is an input"),
        ("replace places.txt a/first --output-dir alias", "is an input"),
        ("replace places.txt a d --output-dir .", "is an input"),
        ("replace places.txt e --output-dir .", "depends on"),
        ("replace places.txt a --output-dir linked", "sub on the way to it is a link"),
        ("replace places.txt a --output-dir c", "is a file"),
        ("replace places.txt a --output-dir c/sub", "a folder is needed"),
        ("replace places.txt c --output-dir b", "folder already"),
        ("replace places.txt a --output-dir c/sub/out", "c/sub/out"),
        ("filter places.txt a --output-dir out --rejected-dir ./out", "a folder each"),
        ("filter places.txt a --output-dir out --rejected-dir out/sub", "another output"),
        ("filter places.txt a --output-dir out --rejected out/first", "another output"),
        ("replace places.txt a", "--output-dir DIR or --in-place"),
        ("replace places.txt --in-place", "(standard input)"),
        ("replace places.txt gone --output-dir out", "gone"),
    ] {
        folder.run(words).fails(&[cause]);
        assert!(folder.tree(".") == before && !folder.path("out").exists(), "{words}");
    }
    symlink(folder.path("outside/keep"), folder.path("b/first")).unwrap();
    folder
        .run("replace places.txt a --output-dir b --skip-existing")
        .status(0)
        .says(&["2 files written, 0 skipped"]);
    assert_eq!([folder.read("b/first"), folder.read("outside/keep")], [b"city", b"York"]);
}

#[test]
fn in_place_keeps_permissions_and_links_and_touches_only_what_changes() {
    let folder = Folder::new();
    for (name, text) in [
        ("d/hit", "York"),
        ("d/clean", "none"),
        ("d/same", "X"),
        ("d/.git/config", "York"),
        ("target", "York"),
        ("d/list", "York\nX\n"),
    ] {
        folder.write(name, text);
    }
    folder.write(
        "d/lone",
        [utf16("\u{FEFF}York ", u16::to_le_bytes), vec![0, 0xD8, b'a', 0]].concat(),
    );
    symlink(folder.path("target"), folder.path("link")).unwrap();
    fs::set_permissions(folder.path("d/hit"), Permissions::from_mode(0o451)).unwrap();
    let untouched = || {
        ["clean", "same", "list", "lone", ".git/config"]
            .map(|name| folder.path("d").join(name).metadata().unwrap().ino())
    };
    let before = untouched();
    let ran = folder.run("replace d/list d link --hidden --with X --in-place");
    ran.fails(&[
        "d/list: left out",
        "d/lone: line 1: not valid UTF-16LE",
        "2 files written, 3 skipped with nothing to change, 1 failed",
    ]);
    assert_eq!(
        (untouched(), [folder.read("d/hit"), folder.read("target")]),
        (before, [b"X".to_vec(), b"X".to_vec()])
    );
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.path("d/hit").metadata().unwrap().mode() & 0o777, 0o451);
}

#[test]
fn an_output_is_no_more_public_than_its_input_and_the_key_is_never_copied() {
    let folder = Folder::new();
    folder.write("d/private", "York");
    folder.write("d/key", "secret");
    fs::set_permissions(folder.path("d/private"), Permissions::from_mode(0o600)).unwrap();
    folder
        .run("replace places.txt d --template {token} --key-file d/key --output-dir out")
        .status(0)
        .says(&["d/key: left out"]);
    assert_eq!(names(&folder, "out"), ["private"]);
    assert_eq!(folder.path("out/private").metadata().unwrap().mode() & 0o777, 0o600);
}

#[test]
fn a_line_end_that_one_input_lacks_is_not_put_in_the_next() {
    let folder = Folder::new();
    // The last record is doubtful, and fills a thread's buffer.
    let first =
        format!("{{\"t\":\"{}\"}}\n{{\"u\":\"{}\"}}", "x".repeat(200_000), "x".repeat(100_000));
    folder.write("in/a.gz", gzip(first));
    folder.write("in/b", "{\"t\":1}\n\n");
    for job in ["replace", "tag", "filter -v"] {
        let ran = folder.run(&format!("{job} places.txt in --json-field t -j1 --output-dir out"));
        ran.status(0).says(&["3 records kept"]);
        assert!(folder.read("out/b").starts_with(b"{\"t\":1"), "{job}");
    }
    assert_eq!(folder.run("tag places.txt in --json-field t -j1").stdout().lines().count(), 4);
}

#[test]
fn in_place_leaves_what_a_replacement_could_break() {
    let folder = Folder::new();
    folder.write("names", "Nora\n");
    folder.write("d/archive", "Nora\0\0");
    folder.write("d/json", r#"{"t":"Hi,\nOra and Nora"}"#);
    let ran =
        folder.run("replace names d/archive d/json --with P1 --in-place --text-encoding utf-8");
    ran.fails(&["d/archive: left as it is", "1 file written"]);
    assert_eq!(folder.read("d/archive"), b"Nora\0\0");
    assert_eq!(folder.read("d/json"), br#"{"t":"Hi,\nOra and P1"}"#);
}

#[test]
fn a_mistyped_command_leaves_the_rejected_file_as_it_was() {
    let folder = Folder::with_list("a\n");
    folder.write("a.csv", "id,text\n1,a\n2,b\n");
    folder.write("a.jsonl", "{\"text\":\"a\"}\n{\"text\":\"b\"}\n");
    folder.write("old.txt", "kept\n");
    for typo in [
        "a.csv --column txet",
        "a.jsonl --json-field txet",
        "a.jsonl --json-field txet -v",
        "a.cvs",
    ] {
        folder.run(&format!("filter list {typo} --rejected old.txt")).status(2);
        assert_eq!(folder.read("old.txt"), b"kept\n", "{typo}");
    }
    folder
        .run("filter list a.csv --column txet --rejected new.txt")
        .fails(&["new.txt: not written"]);
    assert!(!folder.path("new.txt").exists());

    symlink("old.txt", folder.path("link")).unwrap();
    folder.run("filter list a.csv --column text --rejected link").gives("id,text\n1,a\n");
    assert_eq!(folder.read("old.txt"), b"id,text\n2,b\n");
    folder.run("filter list --rejected old.txt").status(1);
    assert_eq!(folder.read("old.txt"), b"");
}

#[test]
fn a_rejected_file_appears_whole_but_a_pipe_is_written_as_the_run_goes() {
    let folder = Folder::new();
    let old = gzip("kept\n");
    folder.write("rest.gz", &old);
    let mut child = folder.command("filter places.txt --rejected rest.gz").spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(b"other\nYork\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut [0; 5]).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(folder.read("rest.gz"), old);

    let ran = folder.shell(
        "mkfifo pipe; cat pipe & echo other | \"$0\" filter places.txt --rejected pipe; wait",
    );
    ran.gives("other\n");
    folder.shell("echo other | \"$0\" filter places.txt --rejected /dev/stderr 2>log").status(1);
    assert_eq!(folder.read("log"), b"other\n");
}

#[test]
fn checksums_that_a_new_file_makes_wrong_are_removed() {
    let folder = Folder::new();
    for (name, text) in [("hit.csv", "York\n"), ("clean.csv", "none\n")] {
        folder.write(&format!("in/{name}"), text);
        folder.write(&format!("in/.{name}.crc"), b"crc\0\0\0\x02\0abcd");
    }
    folder.write("in/own", "York\n");
    folder.write("in/.own.crc", "no checksum\n");
    folder.run("replace places.txt in --mask --output-dir out").status(0);
    assert_eq!(names(&folder, "out"), [".own.crc", "clean.csv", "hit.csv", "own"]);
    folder
        .run("replace places.txt in --mask --in-place")
        .status(0)
        .says(&["removed 1 file", ".hit.csv.crc"]);
    assert_eq!(names(&folder, "in"), [".clean.csv.crc", ".own.crc", "clean.csv", "hit.csv", "own"]);
}
