//! With no flag, each file is read as what it is.

use crate::folder::{Folder, gzip};

#[test]
fn json_is_searched_decoded_at_the_places_of_the_file() {
    let folder = Folder::with_list("Ora\nnull\nAnn Lee");
    for name in ["a.jsonl", "A.JSON", "a.ndjson"] {
        folder.write(
            name,
            "{\"m\":\"a\"}\n{\"m\":\"x\\tOra\"}\n{\"Ora\":null,\"n\":[\"Ann\",\n\"Lee\"]}\n",
        );
        folder.run(&format!("search list {name}")).gives("2:10:Ora\n3:3:Ora\n");
    }
    folder.write("a.jsonl.gz", gzip("{\"m\":\"Hi,\\nOra\"}\n{\"m\":\"\\tora\"}\n"));
    folder.run("search -c list a.jsonl.gz").gives("2\n");
    folder.run("count list a.jsonl.gz --format csv").gives("hits,documents,term\n2,1,Ora\n");
}

#[test]
fn json_stays_json_and_what_does_not_parse_is_text() {
    let folder = Folder::with_list("4711\nJosé\nAnn Lee\n1, Main Street");
    for (with, text, expected) in [
        ("X", "[\n  {\"id\": 4711}\n]\n", "[\n  {\"id\": \"X\"}\n]\n"),
        ("X", "[-4711.5,47110,\"4711\"]", "[\"-X.5\",47110,\"X\"]"),
        ("X", "// by José\n{\"by\": \"Jos\\u00e9\"}\n", "// by X\n{\"by\": \"X\"}\n"),
        ("X", "{\"a\": 1} /* 4711, Ann\n Lee */\n", "{\"a\": 1} /* X, X\n  */\n"),
        ("X", "12:00 4711\n1, Main Street\n{\"cut\": \"Jos\\u00e9", "12:00 X\nX\n{\"cut\": \"X"),
        ("\"\\", "\u{FEFF}{\"José\":\"Ann\\nLee\"}", "\u{FEFF}{\"\\\"\\\\\":\"\\\"\\\\\"}"),
    ] {
        folder.write("a.json", text);
        folder.run(&format!("replace list --with {with} a.json")).gives(expected);
    }
}

#[test]
fn a_cell_is_quoted_as_its_replacement_needs() {
    let folder = Folder::with_list("Ora\nAnn Lee\nAcme, Inc\nsay \"hi\"");
    for (name, with, text, expected) in [
        ("a.csv", "x,y", "a,b\n1,to Ora\n", "a,b\n1,\"to x,y\"\n"),
        ("a.csv", "x,y", "\u{FEFF}Ora,b\r\n1,\"Ora\"\r\n", "\u{FEFF}\"x,y\",b\r\n1,\"x,y\"\r\n"),
        (
            "a.csv",
            "x,y",
            "Title for Ora\n\na;b\n1;Ora\n2;c\n",
            "\"Title for x,y\"\n\na;b\n1;x,y\n2;c\n",
        ),
        ("a.csv", "x|y", "a|b\n1|Ora\n", "a|b\n1|\"x|y\"\n"),
        ("a.csv", "\"", "a,b\nOra,\"I say \"\"hi\"\"\"\n", "a,b\n\"\"\"\",\"I \"\"\"\n"),
        ("a.csv", "", "name\nOra\n", "name\n\"\"\n"),
        ("a.csv", "X", "a,b\n1,Ann\nLee,2\n3,Acme, Inc\n", "a,b\n1,Ann\nLee,2\n3,X,\n"),
        ("a.csv", "X", "a,b\n1,\"never closed, Ora\n2,Ora\n", "a,b\n1,\"never closed, X\n2,X\n"),
        ("a.csv", "x,y", "1,Ora,a;b\n2,Ned,c;d\n", "1,\"x,y\",a;b\n2,Ned,c;d\n"),
        ("a.tab", "x,y", "Ann\tLee\nAnn Lee\t5\" Ora\n", "x,y\tx,y\nx,y\t5\" x,y\n"),
    ] {
        folder.write(name, text);
        folder.run(&format!("replace list --with {with} {name}")).gives(expected);
    }
}

#[test]
fn punctuation_that_could_be_a_delimiter_hides_no_hit() {
    let folder = Folder::with_list("José Ortiz\nAnn Lee\nLee, Ann\nsalt; pepper");
    for (text, expected) in [
        ("name\nJos&eacute; Ortiz\nAnn&nbsp;Lee\n", "name\nX\nX\n"),
        ("1,Jos&#233; Ortiz\n2,Ann&nbsp;Lee\n", "1,X\n2,X\n"),
        ("name\nLee, Ann\nDoe, Jo\n", "name\nX,\nDoe, Jo\n"),
        ("Lee, Ann\nDoe, Jo\n", "X,\nDoe, Jo\n"),
        ("1,salt; pepper\n2,oil; wine\n", "1,X\n2,oil; wine\n"),
        ("1;Lee, Ann\n2;Doe, Jo\n", "1;X\n2;Doe, Jo\n"),
    ] {
        folder.write("a.csv", text);
        folder.run("replace list --with X a.csv").gives(expected);
    }
    folder.write("a.csv", "1,Ann&nbsp;Lee\n2,Ann&nbsp;Lee\n");
    folder.run("search -c list a.csv --column 2").gives("2\n");
}

#[test]
fn filter_keeps_or_drops_whole_records() {
    let folder = Folder::with_list("casino");
    for (name, text, clean, rest) in [
        (
            "a.csv",
            "n,text\n1,\"go\ncasino\nnow\"\n2,fine\n",
            "n,text\n2,fine\n",
            "1,\"go\ncasino\nnow\"\n",
        ),
        (
            "a.csv",
            "1,\"open casino\n2,fine\n3,\"x\" y\n",
            "2,fine\n3,\"x\" y\n",
            "1,\"open casino\n",
        ),
        (
            "a.jsonl",
            "{\"t\":\"\\ncasino\"}\n{cut\n{\"casino\":1}",
            "{cut\n",
            "{\"t\":\"\\ncasino\"}\n{\"casino\":1}",
        ),
        (
            "a.json",
            "[\n {\"t\": \"casino\"},\n {\"t\": \"a\"}\n]\n",
            "[\n {\"t\": \"a\"}\n]\n",
            "[\n {\"t\": \"casino\"}\n]\n",
        ),
        ("a.json", "[\"a\",\"casino\",[\"],\"]]", "[\"a\",[\"],\"]]", "[\"casino\"]"),
        (
            "a.json",
            "{\n \"t\": \"casino\"\n}\n{\n \"t\": 1\n}\n",
            "{\n \"t\": 1\n}\n",
            "{\n \"t\": \"casino\"\n}\n",
        ),
        ("a.jsonl", "[\"casino\",2]\n", "", "[\"casino\",2]\n"),
        ("a.jsonl", "[{\"casino\":1},{}]", "[{}]", "[{\"casino\":1}]"),
        ("a.json", "[1]\n[\"casino\",2]\n", "[1]\n", "[\"casino\",2]\n"),
    ] {
        folder.write(name, text);
        folder
            .run(&format!("filter -v list {name} --rejected rest"))
            .prints(clean)
            .status(clean.is_empty().into());
        assert_eq!(folder.read("rest"), rest.as_bytes());
        folder.run(&format!("filter list {name} --output-dir out")).status(0);
        assert_eq!(folder.read(&format!("out/{name}")), rest.as_bytes());
    }
    folder.write("a.json", "[\n \"a\",\n \"casino\"\n]\n");
    folder.run("filter -n list a.json").gives("3:\"casino\"\n");
    folder.write("a.csv", "1,casino\n2,a casino\n3,x,casino\n4,y\n");
    folder.run("filter -x list a.csv").gives("1,casino\n3,x,casino\n");
}

#[test]
fn the_elements_of_an_array_are_records() {
    let folder = Folder::with_list("casino");
    folder
        .write("a.json", "[\n {\"text\": \"casino\", \"x\": \"casino\"},\n {\"text\": \"a\"}\n]\n");
    folder.run("search list a.json --json-field text").gives("2:1:casino\n");
    folder
        .run("replace list a.json --with X --column text")
        .gives("[\n {\"text\": \"X\", \"x\": \"casino\"},\n {\"text\": \"a\"}\n]\n");
    let tagged: serde_json::Value =
        folder.run("tag list a.json --json-field text").stdout().parse().unwrap();
    assert_eq!([&tagged[0]["dict"]["hits"], &tagged[1]["dict"]["hits"]], [1, 0]);
    for (text, hits) in [
        ("[]", 0),
        ("{\n \"text\": \"casino\"\n}", 1),
        ("[{\"text\":\"casino\"}]\n[{\"text\":\"casino\"}]\n", 2),
    ] {
        folder
            .pipe("search -c list --json-field text", text)
            .prints(&format!("{hits}\n"))
            .status(i32::from(hits == 0));
    }
    for cut in ["[{\"text\":\"a\"},\n{\"text\":\"casi", "[{\"text\":\"a\"},\n{\"text\":\"b\"}\n"] {
        folder.write("cut.json", cut);
        folder
            .run("filter -v list cut.json --json-field text --output-dir out --rejected-dir rest")
            .fails(&["cut short", "0 files written"]);
    }
}

#[test]
fn a_field_and_a_column_are_the_same_in_any_case() {
    let folder = Folder::with_list("casino");
    folder.write(
        "in/a.jsonl",
        "{\"text\":\"a\"}\n{\"Text\":\"casino\"}\n{\"TEXT\":\"casino\",\"text\":\"b\"}\n",
    );
    folder.write("in/b.csv", "id,Text\ncasino,a\n2,casino\n");
    folder.write("in/.env", "A=casino\n");
    for flag in ["--json-field", "--column"] {
        let ran = folder.run(&format!("filter -v list in {flag} text")).status(0);
        ran.prints("{\"text\":\"a\"}\n{\"TEXT\":\"casino\",\"text\":\"b\"}\nid,Text\ncasino,a\n")
            .says_once(&["1 hidden path: in/.env"]);
        folder.run(&format!("search list in/b.csv {flag} .")).gives("2:1:1:casino\n3:1:2:casino\n");
        folder.run(&format!("search -c list in/b.csv {flag} 1")).gives("1\n");
    }
    folder
        .pipe(
            "search -c list --json-field a.été",
            "{\"A\":[{\"ÉTÉ\":\"casino\"},{\"été\":\"casino\"}]}",
        )
        .gives("2\n");
}

#[test]
fn a_row_whose_cells_may_have_moved_is_searched_whole() {
    let folder = Folder::with_list("casino\nAcme, Inc");
    folder.write("a.csv", "id,text\n1,visit our\ncasino today\n");
    folder.run("filter -v list a.csv --column text").gives("id,text\n1,visit our\n");
    let rows = "1,a,b\n2,Acme, Inc,c\n\"a \"\"casino\"\"\",c\n";
    folder
        .pipe("replace list --column 2 --with x,y", rows)
        .gives("1,a,b\n2,\"x,y\",,c\n\"a \"\"x,y\"\"\",c\n");
    folder.pipe("filter -x list --column 2", "1,a,b\n2,casino\n3,a casino\n").gives("2,casino\n");
}

#[test]
fn kinds_and_encodings_can_be_named_for_some_files() {
    let folder = Folder::with_list("José\n4711");
    folder.write("in/a.csv", b"1,Jos\xE9\n");
    folder.write("in/b.txt", "José\n");
    folder.write("in/old/C.CSV.gz", gzip(b"1,Jos\x8E\n"));
    let flags =
        "--text-encoding *.csv=windows-1252 --text-encoding old=macintosh --text-encoding utf-8";
    folder
        .run(&format!("search -l list in {flags}"))
        .gives("in/a.csv\nin/b.txt\nin/old/C.CSV.gz\n");
    folder
        .run("search -l list in --text-encoding *.csv=windows-1252")
        .gives("in/a.csv\nin/b.txt\n");
    folder.run("search list in/b.txt --text-encoding latin1").status(2).says_once(&[
        "in/b.txt",
        "looks like UTF-8",
        "'*.csv=",
    ]);

    folder.write("ids/a.dump", "[4711]");
    folder.write("ids/b.json", "[4711]");
    folder
        .run("replace list ids --with X --output-dir out --read-as *.dump=json --read-as text")
        .status(0);
    assert_eq!([folder.read("out/a.dump"), folder.read("out/b.json")], [&b"[\"X\"]"[..], b"[X]"]);
    folder.pipe("replace list --with X --read-as jsonl", "[4711]").gives("[\"X\"]");
    folder.run("search list in --read-as yaml").fails(&["unknown kind", "json, csv, tsv"]);
    folder.run("search list in --read-as [=csv").fails(&["["]);
    folder.run("search list in --text-encoding =latin1").fails(&["glob"]);
}

#[test]
fn every_packing_is_undone_and_written_back_and_never_passes_cut_short() {
    let folder = Folder::with_list("Ora");
    let text = "{\"m\":\"to\\nOra\"}\n".repeat(12);
    folder.write("plain.jsonl", &text);
    for suffix in ["gz", "zst", "xz", "bz2", "lz4"] {
        let name = format!("a.jsonl.{suffix}");
        folder.run(&format!("filter -v list plain.jsonl --rejected {name}")).status(1);
        let packed = folder.read(&name);
        assert!(packed.len() < text.len());
        folder.write(&name, packed.repeat(2));
        folder.run(&format!("search -c list {name}")).gives("24\n");
        folder.run(&format!("replace list {name} --with X --output-dir out")).status(0);
        assert_eq!(folder.read(&format!("out/{name}"))[..3], packed[..3]);
        folder
            .run(&format!("filter -v list out/{name}"))
            .gives(&text.replace("Ora", "X").repeat(2));
        for len in (6..packed.len()).step_by(3).chain([packed.len() - 8, packed.len() - 1]) {
            folder.write("cut", &packed[..len]);
            folder
                .run("replace list cut --with X --output-dir out")
                .fails(&["cut: ", "0 files written"]);
        }
    }
}

/// `to Ora`, as the three commands pack it.
#[test]
fn what_the_real_commands_write_is_read() {
    for packed in [
        &b"\xFD\x37\x7A\x58\x5A\x00\x00\x04\xE6\xD6\xB4\x46\x02\x00\x21\x01\x16\x00\x00\x00\
              \x74\x2F\xE5\xA3\x01\x00\x06\x74\x6F\x20\x4F\x72\x61\x0A\x00\x00\xEB\x0C\x6E\x33\
              \x3E\xC8\xBD\xC6\x00\x01\x1F\x07\x16\x2E\xB8\x73\x1F\xB6\xF3\x7D\x01\x00\x00\x00\
              \x00\x04\x59\x5A"[..],
        b"\x42\x5A\x68\x39\x31\x41\x59\x26\x53\x59\x25\x8B\x3E\x26\x00\x00\x03\x55\x80\x00\
              \x10\x40\x00\x00\x00\xA0\x00\x94\x00\x20\x00\x22\x0C\x9B\x42\x18\x07\xEE\x01\x45\
              \xDC\x91\x4E\x14\x24\x09\x62\xCF\x89\x80",
        b"\x04\x22\x4D\x18\x64\x40\xA7\x07\x00\x00\x80\x74\x6F\x20\x4F\x72\x61\x0A\x00\x00\
              \x00\x00\xE0\xBE\x4C\x47",
    ] {
        Folder::with_list("Ora").pipe("search list", packed).gives("1:4:Ora\n");
    }
}

#[test]
fn text_that_is_not_read_is_an_error_named_or_not() {
    let folder = Folder::with_list("José");
    for (name, start, kind) in [
        ("a.rtf", &br"{\rtf1\ansi Jos\'e9}"[..], "rich text"),
        ("a.7z", b"7z\xBC\xAF\x27\x1C\0\x04", "7z"),
        ("a.doc", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1\0", "Word"),
        ("a.arrow", b"\xFF\xFF\xFF\xFF\x70\0\0\0\x10\0\0\0\0\0\x0A\0", "Arrow"),
        ("a.orc", b"ORC\x11\0\0\x0A\x06", "ORC"),
        ("a", b"age-encryption.org/v1\n-> X25519", "encrypted"),
        ("a.gpg", b"\x85\x02\x0C\x03\xFF", "encrypted"),
    ] {
        let path = format!("{name}.d/{name}");
        folder.write(&path, start);
        folder.write(&format!("{name}.d/z"), "José");
        for flags in ["", " --text-encoding utf-8", " --text-encoding *.csv=latin1"] {
            let ran = folder.run(&format!("search -l list {name}.d{flags}")).status(2);
            ran.prints(&format!("{name}.d/z\n")).says_once(&[&path, kind, "--read-as"]);
        }
        folder.run(&format!("replace list {path} --mask")).fails(&[kind]);
        folder.run(&format!("search list {path} --read-as bytes")).status(1);
    }
    folder
        .pipe("replace list --mask --read-as bytes", "PK\x03\x04\0José%20")
        .gives("PK\x03\x04\0****%20");
}

#[test]
fn media_are_skipped_and_other_binary_files_are_searched_but_never_copied() {
    let folder = Folder::with_list("Ora");
    for number in 10..22 {
        folder.write(&format!("in/{number}.png"), b"\x89PNG\r\n\x1A\n\0\0 Ora");
    }
    folder.write("in/clean.bin", "\x01\0\0\0\0 nobody");
    folder.write("in/z.txt", "Ora");
    let notes = ["12 media files", "in/19.png, and 2 more", "1 binary file", "in/clean.bin"];
    folder.run("replace list in --mask --output-dir out").status(0).says(&notes);
    assert!(folder.tree("out").keys().eq(["z.txt"]));
    folder.run("search list in/10.png").status(1).says_once(&["1 media file", "in/10.png"]);

    folder.write("in/data.bin", "\x01\0\0\0\0 Ora");
    folder.run("search -l list in").status(0).prints("in/data.bin\nin/z.txt\n");
    for job in [
        "replace list in --mask --in-place",
        "filter list in -v",
        "filter list in --output-dir kept",
    ] {
        folder.run(job).status(2).says(&["in/data.bin: this binary file has a hit"]);
    }
    assert_eq!(folder.read("in/data.bin"), b"\x01\0\0\0\0 Ora");
    assert!(folder.tree("kept").keys().eq(["z.txt"]));

    folder.write("in/0.txt", "Ora");
    folder.run("search -q list in -j3").gives("");
}

#[test]
fn hidden_and_ignored_files_are_read_unless_prose_is_edited() {
    let folder = Folder::with_list("Ora\tAura");
    for name in [".git/HEAD", ".hg/a", "b/.svn/a", ".env", "out/a.txt", "z.txt"] {
        folder.write(&format!("in/{name}"), "Ora teh\n");
    }
    folder.write("in/.gitignore", "out/\n");
    folder.run("search -l list in").gives("in/.env\nin/out/a.txt\nin/z.txt\n");
    let notes = ["2 hidden paths: in/.env, in/.gitignore", "1 git-ignored path: in/out"];
    folder.run("search -l list in --skip-ignored").prints("in/z.txt\n").says(&notes);
    folder.run("search -l list in --skip-ignored --hidden").prints("in/.env\nin/z.txt\n");
    folder.run("missing list in").prints("in/z.txt:1:5:teh\n").says(&notes);
    folder.run("missing list in --no-ignore").prints("in/out/a.txt:1:5:teh\nin/z.txt:1:5:teh\n");
    folder.run("replace list in --output-dir mended").status(0).says(&notes);
    assert!(folder.tree("mended").keys().eq(["z.txt"]));

    folder.run("replace list in --mask --in-place").fails(&[
        "in/out/a.txt",
        "git ignores",
        "--no-ignore",
        "2 files written",
    ]);
    assert_eq!([folder.read("in/.env"), folder.read("in/out/a.txt")], [b"*** teh\n", b"Ora teh\n"]);
    folder.run("replace list in --mask --in-place --no-ignore").status(0);
    assert_eq!(
        [folder.read("in/.git/HEAD"), folder.read("in/out/a.txt")],
        [b"Ora teh\n", b"*** teh\n"]
    );
}
