//! A hit is found both as it is written and with its escapes decoded.

use crate::folder::Folder;

/// Each text with what a plain `replace --with X` makes of it.
#[track_caller]
fn redacts(terms: &str, cases: &[(&str, &str)]) {
    let folder = Folder::with_list(terms);
    for (text, expected) in cases {
        folder.pipe("replace list --with X", format!("{text}\n")).gives(&format!("{expected}\n"));
    }
}

#[test]
fn every_kind_of_escape_and_one_inside_another() {
    redacts(
        "José Díaz\nora@example.org\nOra\nYork",
        &[
            (r#"12:00 INFO {"m":"Hi,\nJos\u00e9 D\u00edaz"}"#, r#"12:00 INFO {"m":"Hi,\nX"}"#),
            (
                r#"{"log":"{\"m\":\"Hi,\\nJos\\u00e9 D\\u00edaz\"}"}"#,
                r#"{"log":"{\"m\":\"Hi,\\nX\"}"}"#,
            ),
            ("GET /u?to=ora%40example.org", "GET /u?to=X"),
            ("user \x1B[1mOra\x1B[0m", "user \x1B[1mX\x1B[0m"),
            (r#""\u001b[1;31mOra""#, r#""\u001b[1;31mX""#),
            ("Jos&eacute;&nbsp;D&#237;az, New&nbspYork", "X, New&nbspX"),
            (r"Jos\u0026eacute;%20D%C3%ADaz", "X"),
            ("<span>Jos&eacute; Díaz</span><span>Y</span>", "<span>X</span><span>Y</span>"),
            ("<a href='/u?to=ora%40example.org'>mail</a>", "<a href='/u?to=X'>mail</a>"),
        ],
    );
    let folder = Folder::with_list("José Díaz");
    folder.write("a.jsonl", "{\"m\":\"<p>Jos&eacute;&nbsp;D&#237;az</p>\"}\n");
    folder.run("replace list --with X a.jsonl").gives("{\"m\":\"<p>X</p>\"}\n");
    folder.run("replace list --with X a.jsonl --json-field m").gives("{\"m\":\"<p>X</p>\"}\n");
    folder.run("search list a.jsonl").gives("1:10:Jos&eacute;&nbsp;D&#237;az\n");
}

#[test]
fn a_hit_as_written_still_counts() {
    redacts(
        "tom\nnora\nAT&amp;T\nx.org/a%20b\n<li>\nnotes",
        &[
            (r"C:\Users\tom\a.txt", r"C:\Users\X\a.txt"),
            (r#"["C:\\tom","D:\\nora"]"#, r#"["C:\\X","D:\\X"]"#),
            (r"D:\nora", r"D:\X"),
            (r#""C:\Users\nora""#, r#""C:\Users\X""#),
            (r#""a",C:\nora,"b""#, r#""a",C:\X,"b""#),
            ("AT&amp;T", "X"),
            (r"x.org\/a%20b", "X"),
            ("<ul><li>", "<ul><X>"),
            ("?a=1&notes", "?a=1&X"),
        ],
    );
}

#[test]
fn markup_and_escapes_are_no_words() {
    redacts(
        "Li\nNed\namp\neta\nMark\n31m",
        &[
            (
                r#"<li>Li</li> {"m":"cc:\ned@example.org"}"#,
                r#"<li>X</li> {"m":"cc:\ned@example.org"}"#,
            ),
            (
                r#"<LI class="a"> \u003cli\u003e &amp; \beta"#,
                r#"<LI class="a"> \u003cli\u003e &amp; \beta"#,
            ),
            ("\x1B[31m red", "\x1B[31m red"),
            (
                "<Mark> hi, <li@x.org>, <li wei>, &lt;mark&gt;",
                "<X> hi, <X@x.org>, <X wei>, &lt;X&gt;",
            ),
        ],
    );
    redacts("Nora\nOra", &[(r#"got "Hi,\nOra""#, r#"got "Hi,\nX""#), (r"Hi,\nOra", r"Hi,\nX")]);
    redacts("Ren", &[(r#""Ren\u00e9e, Ren\u2019s""#, r#""Ren\u00e9e, X\u2019s""#)]);
    // A hit that is dropped hides no other.
    redacts("Ned Flanders\nFlanders", &[(r#""\ned Flanders""#, r#""\ned X""#)]);
}

#[test]
fn tags_and_colour_codes_inside_a_hit_stay() {
    redacts(
        "Ann Lee\nLee",
        &[
            ("<b>Ann</b> Lee", "<b>X</b>"),
            ("Ann<br>Lee", "X<br>"),
            ("A\x1B[1mnn\x1B[0m Lee", "X\x1B[1m\x1B[0m"),
            ("Ann <a href='/Lee'>Lee</a>", "X<a href='/X'></a>"),
        ],
    );
}

#[test]
fn every_form_of_replacement_sees_the_decoded_text() {
    let folder = Folder::with_list("José Díaz\tname");
    let text = r#"x {"m":"JOS\u00c9\nD\u00cdAZ"} Jos&eacute; Díaz"#;
    for (flags, expected) in [
        ("--mask", r#"x {"m":"****\n****"} *********"#),
        ("--keep-case", r#"x {"m":"NAME"} Name"#),
        ("--template <{text}>", r#"x {"m":"<JOS\u00c9\nD\u00cdAZ>"} <Jos&eacute; Díaz>"#),
        ("--with \"", r#"x {"m":"\""} ""#),
    ] {
        folder.pipe(&format!("replace list {flags}"), text).gives(expected);
    }
}

#[test]
fn unescape_picks_one_reading() {
    let folder = Folder::with_list("Ora\ntom");
    for (flags, hits) in [
        ("", 5),
        (" --unescape none", 1),
        (" --unescape json", 1),
        (" --unescape ansi,percent", 3),
        (" --unescape html", 2),
    ] {
        let text = "Hi,\\nOra C:\\tom %20Ora \x1B[1mOra O<i>ra</i>\n";
        folder.pipe(&format!("search -c list{flags}"), text).gives(&format!("{hits}\n"));
    }
    folder.pipe("search -c list --unescape none", "Hi,\\nOra\n").status(1);
    folder.pipe("search -c list --unescape html", "<a title='Or&#97;'>").gives("1\n");
}

#[test]
fn missing_reads_only_the_decoded_text() {
    let folder = Folder::with_list("the\ncafé\nnew\nc");
    folder
        .pipe("missing list", r#"<li>the caf&eacute;</li> c\new "the\ncaf\u00e9 nwe" t<b>he</b>"#)
        .gives("1:48:nwe\n");
    folder.write("a.csv", "http://a.org/x,nwe\n");
    folder.run("missing list a.csv").gives("1:16:nwe\n");
}

#[test]
fn filter_takes_escaped_line_breaks_but_no_real_ones() {
    let folder = Folder::with_list("Ann Lee");
    let kept = "a%20Ann\nLee\n";
    for flags in ["", " --min-share 0.01"] {
        folder.pipe(&format!("filter -v list{flags}"), format!("Ann\\nLee\n{kept}")).gives(kept);
    }
    folder
        .pipe("filter -x list", "<b>Ann</b>&nbsp;Lee%20\n<p>Ann Lee\n")
        .gives("<b>Ann</b>&nbsp;Lee%20\n");
}

#[test]
fn threads_and_pipes_change_no_row() {
    let folder = Folder::with_list("Ann Lee\tx\nJosé\tx\nOra\tx\nned\tx\nthe\tx");
    let parts = [
        "Ann",
        "Lee",
        "Ann%20Lee",
        "<b>Ann</b>\nLee",
        "Jos\\u00e9",
        "Jos&eacute;",
        "\\nOra",
        "\"cc:\\ned\"",
        "the",
        "teh",
        "\"",
        "\n",
        ",",
        "{\"a\": 4711,",
        "\"Ann Lee\",",
    ];
    let mut random = fastrand::Rng::with_seed(29);
    let text = Vec::from_iter((0..150_000).map(|_| random.choice(parts).unwrap())).join(" ");
    for text in [text.clone(), text.replace('\n', " ")] {
        folder.write("a", &text);
        for kind in ["text", "json", "csv"] {
            for job in [
                "search --context 9",
                "replace --mask",
                "missing",
                "filter -n",
                "tag --spans",
                "count",
            ] {
                let output = |input: &str| {
                    let ran = folder
                        .pipe(&format!("{job} list --read-as {kind} {input}"), &text)
                        .status(0);
                    ran.stdout().replace("\"path\":\"-\"", "\"path\":\"a\"")
                };
                let expected = output("a -j1");
                assert!(output("a -j3") == expected && output("- -j2") == expected, "{job} {kind}");
            }
        }
    }
}

#[test]
fn an_endless_chain_of_escaped_hits_is_still_cut() {
    let folder = Folder::with_list("ha ha");
    let text = format!("h%61 {}", "ha%20ha ".repeat(400_000));
    folder.pipe("search -c list", &text).gives("400000\n");
    folder.pipe("replace list --with X", &text).gives("X ");
    folder
        .pipe("replace list --template {text}", &text)
        .status(2)
        .says_once(&["chain of over 1 MiB"]);
}
