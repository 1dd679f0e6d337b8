//! `--find`, `--region`, `--regex` and `--no-list`, and the phone numbers of a table of people.

use serde_json::json;

use crate::folder::Folder;

/// Each hit's text and plain form, by line.
fn found(flags: &str, text: &str) -> Vec<[String; 2]> {
    let ran = Folder::new().pipe(&format!("search --no-list --format jsonl {flags}"), text);
    assert_eq!(ran.stderr(), "");
    ran.rows()
        .iter()
        .map(|row| ["text", "term"].map(|key| row[key].as_str().unwrap().into()))
        .collect()
}

/// Each spelling must be one whole hit with that plain form, wherever it stands.
#[track_caller]
fn assert_spellings(flags: &str, cases: &[(&str, &[&str])]) {
    let mut text = String::new();
    let mut expected = Vec::new();
    for (plain, spellings) in cases {
        for spelling in *spellings {
            for (before, after) in [
                ("", ""),
                ("It is ", "."),
                ("at (", ") or"),
                ("a=\"", "\";"),
                ("7,", ",x"),
                ("请看", "。"),
            ] {
                text += &format!("{before}{spelling}{after}\n\n");
                expected.push([spelling.to_string(), plain.to_string()]);
            }
        }
    }
    assert_eq!(found(flags, &text), expected);
}

#[test]
fn each_kind_is_replaced_by_its_label() {
    let text = "a.b@example.org, +44 20 7946 0958, 4111 1111 1111 1111, GB82 WEST 1234 5698 7654 32, 192.0.2.1\n";
    let folder = Folder::new();
    folder
        .pipe("replace --no-list --find all --template {label}", text)
        .gives("email, phone, card, iban, ip\n");
    folder.pipe("replace --no-list --find all", text).gives("email, phone, card, iban, ip\n");
    folder
        .pipe("replace --no-list --find ip,CARD --find email --with X", text)
        .gives("X, +44 20 7946 0958, X, GB82 WEST 1234 5698 7654 32, X\n");
    folder
        .pipe("replace --no-list --find all", "(202) 555-0134 http://a.example/b_(c),_d\n")
        .gives("phone url\n");
}

#[test]
fn every_spelling_has_one_plain_form() {
    assert_spellings(
        "--find all",
        &[
            ("ann.o'neil+x@mail.example.co.uk", &["Ann.O'Neil+x@Mail.Example.co.uk"]),
            ("josé@bücher.example", &["JOSÉ@bücher.example"]),
            ("a@b.org", &["a%40b.org", "a&#64;b.org"]),
            ("ivan@почта.рф", &["Ivan@почта.РФ"]),
            ("root@db.acme", &["root@db.acme"]),
            (
                "+12025550134",
                &[
                    "(202) 555-0134",
                    "202.555.0134",
                    "(202)  555-0134",
                    "%28202%29+555-0134",
                    "202-555-0134",
                    "1-202-555-0134",
                    "+1 (202) 555 0134",
                    "2025550134",
                    "+1.2025550134",
                    "202\u{2011}555\u{2011}0134",
                    "（２０２）５５５－０１３４",
                ],
            ),
            (
                "+442079460958",
                &[
                    "+44 (0)20 7946 0958",
                    "+442079460958",
                    "(+44) 20 7946 0958",
                    "011 44 20 7946 0958",
                    "0044 20 7946 0958",
                    "+44\u{A0}20\u{A0}7946\u{A0}0958",
                    "+44 20\n7946 0958",
                ],
            ),
            ("+390236618300", &["+39 02 3661 8300"]),
            (
                "4111111111111111",
                &[
                    "4111 1111 1111 1111",
                    "4111-1111-1111-1111",
                    "4111+1111+1111+1111",
                    "4111  1111  1111  1111",
                    "4111111111111111",
                    "4111 1111\n1111 1111",
                ],
            ),
            ("378282246310005", &["3782 822463 10005", "378282246310005"]),
            ("2223003122003222", &["2223 0031 2200 3222"]),
            (
                "GB82WEST12345698765432",
                &[
                    "GB82 WEST 1234 5698 7654 32",
                    "gb82west12345698765432",
                    "GB 82  WEST+1234 5698 7654 32",
                    "GB82-WEST-1234-5698-7654-32",
                    "GB82 WEST 1234\r\n> 5698 7654 32",
                ],
            ),
            ("NO9386011117947", &["NO93 8601 1117 947"]),
            ("192.0.2.1", &["192.0.2.1", "::ffff:192.0.2.1", "::FFFF:c000:201"]),
            ("2001:db8::1", &["2001:DB8::1", "2001:0db8:0:0:0:0:0:1"]),
            ("::1", &["::1"]),
            ("https://example.org/A_(b)?c=d&e#f", &["HTTPS://Example.org/A_(b)?c=d&e#f"]),
            ("postgres://ann:Secret@db:5432/x", &["postgres://ann:Secret@DB:5432/x"]),
            ("www.example.it", &["WWW.example.it"]),
            ("example.com", &["Example.com"]),
            ("t.me/ann", &["t.me/ann"]),
        ],
    );
}

#[test]
fn a_hit_ends_where_its_value_does() {
    for (text, hit) in [
        ("user=ann@example.org&x=1", "ann@example.org"),
        ("Card #4111111111111111", "4111111111111111"),
        ("voicemail_2025550134.txt", "2025550134"),
        ("Ann,2025550134.0,", "2025550134"),
        ("+1-202-555-0134-123", "+1-202-555-0134"),
        ("see https://a.example/css?family=A|B&c=d", "https://a.example/css?family=A|B&c=d"),
        ("a|https://a.example/b|c", "https://a.example/b"),
        ("u=\"https://a.example/Lee,Ann\"", "https://a.example/Lee,Ann"),
        ("http://a.example/?to=http://b.example/c", "http://a.example/?to=http://b.example/c"),
        ("<a>https://a.example/b</a><a>Contact</a>", "https://a.example/b"),
        ("'ann@example.org'", "ann@example.org"),
        ("ann@example.org.Thanks", "ann@example.org"),
        ("4111 1111 1111 1111 12/29 123", "4111 1111 1111 1111"),
        ("2024 4111 1111 1111 1111", "4111 1111 1111 1111"),
        ("call 202-555-0134x12", "202-555-0134"),
        ("tel:+12025550134;ext=2", "+12025550134"),
        ("BE68 5390 0754 7034 AND more", "BE68 5390 0754 7034"),
        ("[2001:db8::1]:443", "2001:db8::1"),
        ("src:2001:db8::1: refused", "2001:db8::1"),
        ("host/192.0.2.1:80", "192.0.2.1"),
        ("fe80::1%eth0", "fe80::1"),
        ("[a](http://example.org/a).", "http://example.org/a"),
        ("1,http://example.org/?a=1,Ann", "http://example.org/?a=1"),
        ("https://example.org/@40.7,-74.0,12z", "https://example.org/@40.7,-74.0,12z"),
    ] {
        let hits = Vec::from_iter(
            found("--find all --overlapping", text).into_iter().map(|[text, _]| text),
        );
        assert_eq!(hits, [hit], "{text}");
    }
}

#[test]
fn dates_versions_ids_and_prices_are_no_hits() {
    let text = "2026-03-01 12:30:45 v1.22.3 4111 1111 1111 1112 550e8400-e29b-41d4-a716-446655440000\n\
        01.03.2026 12:30, 3/1/26, 20260301, 2019-2020, 1772000000, 2026-03-01T12:30:45+01:00, 081109 205742 1001, 16:14:00.349  1702  1702\n\
        Chrome/120.0.0.0, version 1.2.3.4, <FileVersion>1.0.0.0, v1.2.3.4, zlib-1.2.3.4, 1.3.6.1.4.1.311, 10.0.19041.1234, 192.0.2.256, 192.0.02.1\n\
        41111111-1111-1111-8111-111111111111, blk_4111111111111111, order 2025550134, /status/2025550134, 978-0-306-40615-7\n\
        d41d8cd98f00b204e9800998ecf8427e, de89370400440532013001, 00:1b:44:11:3a:b7, 20:00:00:25:b5:00:00:0f, 123-45-6789\n\
        $2025550134, 2,025,550,134, 202.5550134, 2025550134.50, 2025550134 €, +49.123456, +12.025550134, +2025550134, (202) 055-0134\n\
        std::vector, a[1::2], Face::Add, logo@2x.png, react@18.2.0, getty@tty1.service, @ann, main.rs, java.io, ASP.NET, e.g.\n";
    assert_eq!(found("--find all", text), [[""; 2]; 0]);
    let dates = "2026-03-01 12:30, 01.03.2026, 01.03.26, 20260301, 2019-2020, 192.168.10.12, 03/01/2026, 08.00 - 12.00 13.00 - 17.00, 03/2024 - 05/2026, 09-12 05.11.2026, 0900-1700\n";
    assert_eq!(found("--find phone --region DE,FR,DK,NO,GB,IT", dates), [[""; 2]; 0]);
}

#[test]
fn a_region_says_how_numbers_without_a_plus_are_read() {
    assert_spellings(
        "--find phone --region gb --region DE,FR",
        &[
            (
                "+442079460958",
                &["020 7946 0958", "(020) 7946-0958", "02079460958", "44 20 7946 0958"],
            ),
            ("+498912345", &["089 / 123 45", "0049 89 12345"]),
            ("+12025550134", &["+1 202 555 0134"]),
        ],
    );
    assert_spellings("--find phone --region FR", &[("+33601020304", &["06.01.02.03.04"])]);
    assert_spellings("--find all --region DE", &[("4983995256817069", &["4983995256817069"])]);
    assert_spellings("--find phone --region AR", &[("+5491123456789", &["011 15-2345-6789"])]);
    assert_eq!(found("--find phone", "020 7946 0958"), [[""; 2]; 0]);
    assert_eq!(found("--find phone --region GB", "20 7946 0958 or (202) 555-0134"), [[""; 2]; 0]);
}

#[test]
fn the_dictionary_wins_on_the_same_span_and_its_exceptions_spare_patterns() {
    let folder = Folder::with_list("ora@example.org\tboss\nOra\tname\n");
    folder
        .pipe(r"replace list --regex (?<order>ORD-\d+) --template {label}", "Ora has ORD-17\n")
        .gives("name has order\n");
    folder
        .pipe("search list --find email", "ora@example.org ora@example.com")
        .gives("1:1:ora@example.org\tboss\n1:17:ora@example.com\temail\n");
    folder.write("allowed", "help@example.org\n10.0.0.0/8\n");
    folder
        .pipe(
            "replace --no-list --find email,ip --except allowed --with X",
            "Help@example.org a@example.org 10.1.2.3 192.0.2.1",
        )
        .gives("Help@example.org X 10.1.2.3 X");
}

#[test]
fn a_name_that_reaches_into_an_address_leaves_it_its_own_replacement() {
    let folder = Folder::with_list("Ann Lee\tA\nLee Ann\tA\n");
    let text = "Ann Lee <ann@example.org>, Ann Lee@example.org, <b>Lee</b> <i>ann@example.org</i>, a.com/Ann Lee";
    folder
        .pipe("replace list --find all", text)
        .gives("A <email>, A email, <b>A</b> <i>email</i>, url A");
}

#[test]
fn a_value_ends_with_its_link_or_its_field() {
    let folder = Folder::new();
    folder.write(
        "a.html",
        "<a>https://a.example/</a><a>Contact</a> <a>www.a.example</a>Us https://a.example/<b>c</b>",
    );
    folder
        .run("replace --no-list --find url a.html")
        .gives("<a>url</a><a>Contact</a> <a>url</a>Us url<b></b>");
    folder.write(
        "a.xml",
        "<e><Data>192.0.2.1</Data><Data>53</Data><ip>192.0.2.1</ip><code>7</code></e>",
    );
    folder
        .run("replace --no-list --find ip a.xml")
        .gives("<e><Data>ip</Data><Data>53</Data><ip>ip</ip><code>7</code></e>");
    folder.write("a.json", r#"["https://a.example/Lee,Ann"]"#);
    folder.run("replace --no-list --find url a.json").gives(r#"["url"]"#);
    folder
        .pipe("count --no-list --find url", "https://a.example/b".repeat(5000))
        .gives("5000\t1\thttps://a.example/b\n");
}

#[test]
fn a_text_that_is_taken_for_the_list_gets_a_warning() {
    let folder = Folder::with_list("Dear Ann, call 202-555-0134\n");
    folder
        .run("search list places.txt --find all")
        .says_once(&["list is read as the list", "--no-list"]);
}

#[test]
fn an_expression_matches_as_it_does_in_sed() {
    let folder = Folder::new();
    folder.pipe(r"replace --no-list --regex \d{3} --with X", "12345678\n").gives("XX78\n");
    folder
        .pipe(r"replace --no-list --regex ^a\s*b?$ --regex (?P<n>c+)", "a\r\nb\na b\nxcc")
        .gives("regex\r\nb\nregex\nxn");
    folder.pipe("count --no-list --regex ord-.", "ORD-1 ord-2").gives("1\t1\tord-2\n");
    folder
        .pipe("count --no-list --regex ord-. -i", "ORD-1 ord-2")
        .gives("1\t1\tORD-1\n1\t1\tord-2\n");
    folder.write("a.csv", "id,note\n17,a 18\n");
    folder.run(r"replace --no-list --regex ^\d+$ --with X a.csv").gives("id,note\nX,a 18\n");
    folder.pipe("search -c --no-list --regex (a+)+b", "a".repeat(200_000)).status(1).prints("0\n");
}

#[test]
fn a_bad_pattern_is_refused_with_its_place() {
    let folder = Folder::new();
    for (flags, words) in [
        ("--regex ab(c", &["--regex: at character 3: unclosed group", "\n  ab(c\n    ^\n"][..]),
        ("--regex é(?=x)", &["at character 2", "look-around", "\n   ^^^\n"]),
        (r"--regex \p{Nope}", &["at character 1", "property not found"]),
        (r"--regex \d*", &["can match the empty text"]),
        (r"--regex a\nb", &["within a line"]),
        ("--regex a{1025}", &["1,024 bytes"]),
        (r"--regex (\w{1,1000}){1,1000}", &["too large"]),
        ("--find emails", &["--find: \"emails\"", "email, phone, card, iban, ip, url or all"]),
        ("--find phone --region XX", &["--region: \"XX\"", "two letters"]),
        ("--find email --region GB", &["--region is for --find phone"]),
        ("-j1", &["nothing to find"]),
        ("--find ip --term-column 2", &["there is no list"]),
    ] {
        folder.pipe(&format!("search --no-list {flags}"), "").fails(words);
    }
    folder.run("search --find all").fails(&["give --no-list"]);
    folder.run("compile places.txt --find all").fails(&["an index does not keep --find"]);
}

#[test]
fn a_match_that_is_too_long_is_an_error_and_writes_no_file() {
    let folder = Folder::new();
    let long = "k".repeat(1025);
    folder.pipe("search -c --no-list --regex k+", &long[1..]).gives("1\n");
    folder.write("in/a.txt", format!("{}{long}\n", "a\n".repeat(200_000)));
    folder.write("in/b.jsonl", format!("{{\"a\":\"k\"}}\n{{\"a\":\"{long}\"}}\n"));
    folder.write("in/c.txt", "k\n");
    folder.run("search -c --no-list --regex k+ in/a.txt").status(2).says_once(&[
        "a.txt: line 200001",
        "\"k+\"",
        "1,024 bytes",
    ]);
    folder
        .run("filter -c --no-list --regex k+ in/a.txt")
        .status(2)
        .says_once(&["a.txt: line 200001"]);
    folder
        .run("tag --no-list --regex k+ in/b.jsonl --json-field a")
        .status(2)
        .says(&["b.jsonl: line 2"]);
    folder
        .run("replace --no-list --regex k+ --with X in --output-dir out")
        .status(2)
        .says(&["a.txt: line 200001", "b.jsonl: line 2"]);
    assert_eq!(Vec::from_iter(folder.tree("out").into_keys()), ["c.txt"]);
    folder
        .pipe("search -c --no-list --regex kk", "k".repeat(400_000))
        .status(2)
        .says_once(&["overlap"]);
}

#[test]
fn every_job_has_their_labels_and_plain_forms() {
    let folder = Folder::with_list("Ann\temail\nBob\tname\n");
    folder.write(
        "in/a.jsonl",
        "{\"t\":\"Ann B@x.org b\\u0040x.org\"}\n{\"t\":\"none\"}\n{\"t\":\"a@x.org\"}\n",
    );
    folder.write("in/b.txt", "Bob b@X.org\n");
    let run = |words: &str| folder.run(&format!("{words} --find email"));
    run("count list in").gives("3\t2\tb@x.org\n1\t1\tAnn\n1\t1\tBob\n1\t1\ta@x.org\n");
    run("count list in --by label").gives("5\t2\temail\n1\t1\tname\n");
    assert_eq!(
        run("count list in --examples 2 --format jsonl").rows()[0]["examples"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert!(
        run("count --no-list in --format html").status(0).stdout().contains("<mark>a@x.org</mark>")
    );
    run("search --no-list in/b.txt --format csv").gives("path,start,end,line,column,text,id,term,labels\nin/b.txt,4,11,1,5,b@X.org,,b@x.org,email\n");
    run("filter --no-list in/a.jsonl -v").gives("{\"t\":\"none\"}\n");
    run("filter --no-list in/a.jsonl --json-field t -x").gives("{\"t\":\"a@x.org\"}\n");
    run("filter list in/b.txt --min-terms 2 -c").gives("1\n");
    folder
        .pipe("filter --no-list --find phone -x", "202 555\n0134\n202 555 0134\nor 202 555 0134\n")
        .gives("202 555 0134\n");
    let tagged = run("tag list in/a.jsonl --json-field t --spans").rows();
    assert_eq!(tagged[0]["dict"]["terms"], json!({"Ann": 1, "b@x.org": 2}));
    assert_eq!(tagged[0]["dict"]["labels"], json!({"email": 3}));
    assert_eq!(tagged[2]["dict"]["spans"], json!([[0, 7, "a@x.org"]]));
    run("replace --no-list in/b.txt --check").status(1).prints("1:5:b@X.org\temail\n");
}

#[test]
fn a_redacted_folder_has_no_hit_in_its_values_links_or_names() {
    let folder = Folder::with_list("tea\tdrink\nemail\tjargon\n");
    folder.write(
        "in/ann@example.org.json",
        r#"{"ann@example.org": 4111111111111111, "b": "202\u2011555\u20110134"}"#,
    );
    folder.write("in/a.html", "<a href=\"mailto:ann@example.org\">ann@<b>example.org</b></a>");
    folder.run("replace list --find all --template [{label}] in --output-dir out").status(0);
    assert_eq!(folder.read("out/[email].json"), br#"{"[email]": "[card]", "b": "[phone]"}"#);
    assert_eq!(folder.read("out/a.html"), b"<a href=\"mailto:[email]\">[email]<b></b></a>");
    folder.run("replace list --find all --template [{label}] out --check").gives("");
    folder
        .pipe("replace --no-list --find all --with <a@example.org> --check", "<a@example.org>")
        .gives("");
}

#[test]
fn a_listed_phone_number_hits_in_any_spelling() {
    let folder = Folder::new();
    folder.write("a.csv", "name,phone\nAnn Lee,(202) 555-0134\nBob Ray,+44 20 7946 0958\nCy Fox,030 123456\nDee Poe,555-0199\nEd Moe,79161234567\nFay Orr,07700 900123\n");
    folder
        .pipe("replace a.csv --with X", "202.555.0134 or +1 202 555 0134 or 2025550134\n")
        .gives("X or X or X\n");
    folder.run("compile a.csv").status(0);
    for (name, spellings) in [
        ("Ann Lee", &["12025550134", "+1(202)5550134", "001 202 555 01 34", "202 555\n0134"][..]),
        ("Bob Ray", &["020 7946 0958", "+44 (0)20 7946 0958", "0044 2079460958", "442079460958"]),
        ("Cy Fox", &["+49 30 123456", "030/12 34 56", "(030) 123-456"]),
        ("Fay Orr", &["447700900123", "+44 7700  900123"]),
        ("Dee Poe", &["555 0199", "5550199"]),
        ("Ed Moe", &["+7 916 123-45-67", "8 (916) 123 45 67"]),
    ] {
        for spelling in spellings {
            let rows =
                folder.pipe("search a.ptn --format jsonl", format!("Call {spelling}.")).rows();
            assert_eq!(
                Vec::from_iter(rows.iter().map(|row| [&row["text"], &row["labels"][0]])),
                [[*spelling, name]]
            );
        }
    }
    let others = "20255501345 92025550134 +442025550134 +332079460958 0.2025550134 a2025550134";
    folder.pipe("search -c a.ptn", others).status(1);
    folder.pipe("search -c -e 202-555-0134", "202.555.0134").status(1);
}

#[test]
fn threads_change_no_hit() {
    let folder = Folder::with_list("evil.example\n192.0.2.0/24\nevil.example/kit/\n");
    let lines = [
        "a@example.org +44 20",
        "7946 0958 evil[.]example ORD-",
        "hxxp://evil.example/kit/a 4111 1111",
        "1111 1111 192.0.2.7",
    ];
    let mut random = fastrand::Rng::with_seed(34);
    folder.write(
        "a.log",
        String::from_iter((0..60_000).map(|_| {
            format!("{}{}\n", random.choice(lines).unwrap(), " 9".repeat(random.usize(..2)))
        })),
    );
    for job in ["search", "count", "replace --mask", "tag"] {
        let [one, three] = [1, 3].map(|threads| {
            folder
                .run(&format!(r"{job} list a.log --find all --regex ORD-.+ -j{threads}"))
                .status(0)
        });
        assert!(one.stdout().len() > 100 && one.stdout() == three.stdout(), "{job}");
    }
}
