//! Text in an encoding that nobody named is an error, unless that can hide no hit.

use crate::folder::{Folder, gzip, utf16};

const JOBS: [&str; 7] =
    ["search", "search -c", "count", "filter -v", "replace --mask", "tag", "missing"];

#[test]
fn invalid_bytes_are_one_error_at_their_line_and_the_hits_are_printed() {
    let folder = Folder::with_list("José\ntea");
    for lines in [1, 200_000] {
        let text = [&b"tea\r\n".repeat(lines)[..], &b"to Jos\xE9\n".repeat(lines)].concat();
        folder.write("a", &text);
        folder.write("a.gz", gzip(&text));
        let line = format!("line {}: not valid UTF-8", lines + 1);
        for input in ["a -j1", "a -j3", "a.gz", "-"] {
            let ran = folder.pipe(&format!("search -c list {input}"), &text).status(2);
            ran.prints(&format!("{lines}\n")).says_once(&[&line, "--text-encoding utf-8"]);
        }
        folder.run("search -c list a --text-encoding utf-8").gives(&format!("{lines}\n"));
        folder.run("search -c list a --text-encoding latin1").gives(&format!("{}\n", 2 * lines));
    }
    for job in JOBS {
        folder.pipe(&format!("{job} list"), b"Jos\xE9").status(2).says_once(&["line 1: not valid"]);
    }
}

#[test]
fn invalid_bytes_pass_only_where_they_can_hide_no_hit() {
    let search = |terms: &str, flags: &str| {
        Folder::with_list(terms).pipe(&format!("search -c list{flags}"), b"caf\xE9 casino\n")
    };
    for flags in ["", " -S --plurals --wildcards", " --text-encoding shift_jis"] {
        search("casino\ne-mail", flags).gives("1\n");
    }
    for (other, flags) in [
        ("café", ""),
        ("green tea", ""),
        ("o'clock", ""),
        ("cafe", " --fold accents"),
        ("e-mail", " --fold punctuation"),
        ("cafes", " --fuzzy 1"),
        ("café", " --text-encoding shift_jis"),
    ] {
        search(&format!("casino\n{other}"), flags).status(2).says_once(&["line 1: not valid"]);
    }
    let folder = Folder::with_list("casino");
    folder.pipe("missing list", b"\xE9\xE9").status(2);
    // These bytes would not come out as they went in.
    folder.pipe("replace list --mask --text-encoding shift_jis", b"\xE9 casino").status(2);
}

#[test]
fn a_json_record_with_invalid_bytes_goes_by_the_same_rule() {
    let record = b"{\"t\":\"caf\xE9 casino\"}\n";
    let search = "search -c list --json-field t";
    Folder::with_list("casino").pipe(search, record).gives("1\n");
    let folder = Folder::with_list("casino\ncafé");
    folder.pipe(&format!("{search} --text-encoding utf-8"), record).gives("1\n");
    folder.pipe("filter -v list --json-field t", record).fails(&["line 1:", "--text-encoding"]);
}

#[test]
fn a_file_that_was_misread_is_not_written_and_the_others_are() {
    let folder = Folder::with_list("José");
    let far = "José\n".repeat(100_000);
    folder.write("in/latin", [far.as_bytes(), b"Jos\xE9"].concat());
    folder.write("in/sound", "José");
    folder.write("in/wide", [far.as_bytes(), b"J\0o\0"].concat());
    let mut expected = folder.tree("in");
    for flags in ["--output-dir out", "--in-place"] {
        let ran = folder.run(&format!("replace list in --with X {flags}"));
        ran.fails(&["in/latin: line 100001", "in/wide: line 100001", "1 file written", "2 failed"]);
    }
    assert!(folder.tree("out").keys().eq(["sound"]));
    expected.insert("sound".into(), "X".into());
    assert_eq!(folder.tree("in"), expected);
}

#[test]
fn in_place_leaves_a_file_that_would_not_encode_to_the_same_bytes() {
    let folder = Folder::with_list("tea");
    let far = "-\n".repeat(50_000);
    // Shift JIS has two spellings of ≒, and only the first is ever written.
    let text = |word: &str, sign: &[u8]| [word.as_bytes(), far.as_bytes(), sign].concat();
    folder.write("in/first", text("tea", b"\x81\xE0"));
    folder.write("in/second", text("tea", b"\x87\x90"));
    folder.write("in/wide.gz", gzip(utf16("\u{FEFF}tea 🚀", u16::to_be_bytes)));
    let ran = folder.run("replace list in --with X --in-place --text-encoding shift_jis");
    ran.fails(&["in/second: left as it is", "would change", "2 files written"]);
    assert_eq!(folder.read("in/first"), text("X", b"\x81\xE0"));
    assert_eq!(folder.read("in/second"), text("tea", b"\x87\x90"));
}

#[test]
fn utf_16_without_a_bom_and_utf_32_are_errors_whatever_the_list() {
    let folder = Folder::with_list("York");
    let utf32 = |text: &str, to_bytes: fn(u32) -> [u8; 4]| {
        Vec::from_iter(text.chars().flat_map(|c| to_bytes(c.into())))
    };
    let mut files = Vec::new();
    for text in ["York", "to York\n", "Это кафе в Цюрихе\n", "東京\n大阪\n"] {
        files.extend([u16::to_le_bytes, u16::to_be_bytes].map(|order| utf16(text, order)));
        for text in [text, &format!("\u{FEFF}{text}")] {
            files.extend([u32::to_le_bytes, u32::to_be_bytes].map(|order| utf32(text, order)));
        }
    }
    let advice = ["a NUL", "UTF-32", "--text-encoding utf-16le"];
    for file in files {
        folder.write("in/text", &file);
        folder.run("search list in").fails(&advice);
        folder.run("filter -v list in").fails(&["in/text: line "]);
        folder.pipe("replace list --mask", &file).fails(&advice);
        folder.run("search in/text list --skip-bad-lines").fails(&["a NUL"]);
    }
    folder.pipe("search list", utf16("Это\n", u16::to_le_bytes)).fails(&advice);
}

#[test]
fn only_a_short_run_of_nuls_is_an_error_wherever_it_lies() {
    let folder = Folder::with_list("tea");
    // Files are read 256 KiB at a time, and a piece ends a little before that.
    for before in [3, 9000, (256 << 10) - 2] {
        for (nuls, after) in [(1, ""), (3, ""), (3, " tea"), (4, ""), (4, " tea"), (300_000, "\n")]
        {
            let text = format!("tea{}{}{after}", "\n".repeat(before - 3), "\0".repeat(nuls));
            let hits = format!("{}\n", text.matches("tea").count());
            folder.write("in/a.log", &text);
            let lines = format!("{}\n", text.lines().filter(|line| line.contains("tea")).count());
            for (job, count) in [("search -c", &hits), ("filter -c --text-encoding latin1", &lines)]
            {
                let ran = folder.run(&format!("{job} list in/a.log -j3"));
                if nuls > 3 {
                    ran.gives(count);
                } else {
                    ran.status(2).says_once(&[&format!("line {}: a NUL", before - 2)]);
                }
            }
            folder
                .run("search -c list in --text-encoding utf-8")
                .gives(&format!("in/a.log:{hits}"));
        }
    }
    let runs = "tea\0\0\0\0".repeat(300_000);
    folder.pipe("search -c list -j3", runs).gives("300000\n");
    folder.pipe("search -c list --json-field t", r#"{"t":"a\u0000tea"}"#).gives("1\n");
    folder.pipe("search -c list --unescape percent", "a%00tea").gives("1\n");
}

#[test]
fn utf_16_appended_to_utf_8_is_an_error_at_its_line() {
    let folder = Folder::with_list("casino");
    for (lines, to_bytes) in [(1, u16::to_le_bytes as fn(_) -> _), (200_000, u16::to_be_bytes)] {
        let tail = if lines == 1 { "\u{FEFF}casino\n".into() } else { "casino\n".repeat(100_000) };
        let text = ["sound text\r\n".repeat(lines).into(), utf16(&tail, to_bytes)].concat();
        folder.write("text", &text);
        folder.write("text.gz", gzip(&text));
        let line = format!("line {}: a NUL", lines + 1);
        for command in
            ["search -c list text", "count list text.gz", "filter -vc list text", "search -c list"]
        {
            folder.pipe(&format!("{command} -j3"), &text).status(2).says_once(&[&line, "UTF-16"]);
        }
    }
}

#[test]
fn utf_8_appended_to_utf_16_is_an_error() {
    let folder = Folder::with_list("casino");
    for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide = utf16("\u{FEFF}††††††††慢慢慢慢慢慢慢上海\n", to_bytes);
        assert_eq!(folder.pipe("filter -v list", &wide).status(0).stderr(), "");
        for tail in ["casino here\n", "a casino\n"] {
            let ran = folder.pipe("filter -v list", [&wide, tail.as_bytes()].concat());
            ran.status(2).says_once(&["line 2: not valid UTF-16"]);
        }
    }
}

#[test]
fn text_that_only_starts_like_another_format_is_text() {
    for start in ["PAR1", "BZh9", "LZIP", "The free", "%PDF-", "ARROW1"] {
        let text = [start.as_bytes(), b" caf\xE9 casino\n"].concat();
        Folder::with_list("casino").pipe("search -c list", text).gives("1\n");
    }
}
