//! What the redacting forms find with no flag, and what they leave whole.

use crate::folder::Folder;

/// Each text becomes the other, and `--check` agrees before and after.
#[track_caller]
fn redacts(list: &str, flags: &str, cases: &[(&str, &str)]) {
    let folder = Folder::with_list(list);
    for (text, expected) in cases {
        folder.pipe(&format!("replace list {flags}"), text).gives(expected);
        folder
            .pipe(&format!("replace list {flags} --check"), text)
            .status((text != expected).into());
        folder.pipe(&format!("replace list {flags} --check"), expected).gives("");
    }
}

#[track_caller]
fn spares(list: &str, flags: &str, texts: &[&str]) {
    redacts(list, flags, &Vec::from_iter(texts.iter().map(|&text| (text, text))));
}

#[track_caller]
fn in_files(list: &str, flags: &str, cases: &[(&str, &str, &str)]) {
    let folder = Folder::with_list(list);
    for (name, text, expected) in cases {
        folder.write(name, text);
        folder.run(&format!("replace list {name} {flags}")).gives(expected);
    }
}

#[test]
fn a_search_folds_what_a_reader_cannot_see_and_no_more() {
    let folder = Folder::with_list("certificate\nFahrplan\nscam\nAnn Lee\naño\nC++\n");
    let count = |flags: &str, text: &str| folder.pipe(&format!("search -c list{flags}"), text);
    count("", "certiﬁcate Fahr\u{AD}plan ｓｃａｍ\n").gives("3\n");
    count("", "Ann Lee\u{200B}wrote to A\u{200B}nn Lee\n").gives("2\n");
    count("", "ano C ann.lee\n").status(1);
    count(" --fold none", "certiﬁcate\n").status(1);
    count(" --fold accents", "certiﬁcate ano\n").gives("2\n");
    count(" --fold none,accents", "certiﬁcate ano\n").gives("1\n");
    count(" --fold none --fold shapes", "certiﬁcate Fahr\u{AD}plan\n").gives("1\n");
}

#[test]
fn against_an_index_only_the_kinds_that_are_named_are_checked() {
    let folder = Folder::with_list("scam\n");
    folder.run("compile list -o bare --fold none,accents").status(0).says(&["--fold none,accents"]);
    folder.run("compile list -o usual").status(0);
    for flags in ["bare", "bare --fold accents", "bare --fold none,accents", "usual --fold shapes"]
    {
        folder.pipe(&format!("search -c {flags}"), "scam").gives("1\n");
    }
    for flags in
        ["bare --fold shapes", "bare --fold none", "usual --fold accents", "usual --fold none"]
    {
        folder.pipe(&format!("search -c {flags}"), "scam").fails(&["was compiled with"]);
    }
}

#[test]
fn the_twin_takes_any_separator_or_none() {
    redacts(
        "Ann Lée\nO'Brien\nJürgen Groß\nMaría de los Ángeles de la Cruz\n",
        "--with X",
        &[
            (
                "ANN-LEE ann.lee@example.org ?q=Ann+Lee annlee ann_lee2 Annleen\n",
                "X X@example.org ?q=X X X2 Annleen\n",
            ),
            ("_Ann Lee_ **Ann** Lee Ann - Lee Ann•Lee Ann😀Lee 7AnnLee", "_X_ **X X X X 7X"),
            ("Ann      Lee, ann%2Blee, ann&#46;lee", "X, X, X"),
            ("obrien O Brien OʼBrien juergen.gross JurgenGross", "X X X X X"),
            ("mariadelosangelesdelacruz maria.delosangeles.de.la.cruz", "X X"),
        ],
    );
    spares(
        "Ann Lee\n",
        "--with X",
        &["Ann -- Lee", "Ann....Lee", "Ann\n\nLee", "Ann.\n\nLee", "Annlees", "An nLee"],
    );
    redacts("Ann\nAnn Lée\n", "--with X", &[("ann_2 ann____lee", "X_2 X____lee")]);
}

#[test]
fn the_twin_spares_short_terms_numbers_and_ids() {
    redacts(
        "C++\n.NET\nAcme Inc.\n",
        "--with X",
        &[("C++ c net .NET acme_inc\n", "X c net X X\n")],
    );
    redacts("R C\nAT&T\n", "--with X", &[("r.c. rc att", "X. rc X")]);
    redacts(
        "1.2.3.4\n555-0100\n4111111111111111\n",
        "--with X",
        &[
            ("1.2.3.4 1-2-3-4 1234\n", "X X 1234\n"),
            ("1_2_3_4; 555 0100; 555.0100; id4111111111111111", "X; X; X; idX"),
        ],
    );
    spares(
        "1.2.3.4\n555-0100\n",
        "--with X",
        &["1,2,3,4", "1/2/3/4", "1..2.3.4", "1\t2\t3\t4", "5550100", "555\n0100"],
    );

    let base64 = "QUJD".repeat(8);
    let ids = [
        "3ada91c0-77ed-4b1f-9c55-0a1b2c3d4e5f",
        "00000000-0000-0000-0000-0000000000ed",
        "0123456789ada012",
        &format!("{base64}+9Ada7/{base64}"),
        &format!("{base64}_Ed-{base64}"),
    ];
    spares("Ada\nEd\n", "--with X", &ids);
    let slug = "notes-of-the-meeting-about-the-budget-for-next-year-with_";
    redacts(
        "Ada\nEd\nDecade\n",
        "--with X",
        &[
            (&format!("Ada {}\n", ids[0]), &format!("X {}\n", ids[0])),
            (
                "/home/shared/projects/customers/exports/archive/2024/ada2/invoices/scans",
                "/home/shared/projects/customers/exports/archive/2024/X2/invoices/scans",
            ),
            ("ada1984 0123456789decade0", "X1984 0123456789X0"),
            (&format!("{slug}ada_2"), &format!("{slug}X_2")),
        ],
    );
}

#[test]
fn the_twin_keeps_case_exceptions_labels_and_tokens() {
    redacts("Ann Lee\n", "--with X -s", &[("Ann_Lee ann_lee", "X ann_lee")]);
    redacts("Ann Lee\n", "--with X -S", &[("AnnLee ANN.LEE annlee", "X X annlee")]);
    redacts(
        "scam*\ntax policy\n",
        "--with X --wildcards --plurals",
        &[("_scammér tax_policies", "_X X")],
    );
    let folder = Folder::with_list("Ann Lée\tfirst\nAnn Lee\tsecond\nOra\tthird\n");
    folder.write("spared", "Ora Street\n");
    folder.write("key", "secret");
    folder
        .pipe("replace list --with X --except spared", "ora_street ora_lane")
        .gives("ora_street X_lane");
    folder
        .pipe("replace list --template {label}", "Ann Lée, Ann Lee, ora7")
        .gives("first, second, third7");
    let token = |text| folder.pipe("replace list --template {token} --key-file key", text);
    token("_Óra").gives(&format!("_{}", token("Ora").stdout()));
}

#[test]
fn there_is_no_twin_where_the_user_has_said_what_a_word_is() {
    for flag in ["--exact", "--word-chars=+", "--boundary=none", "--boundary=ascii-letters"] {
        redacts("Ann Lee\n", &format!("--with X {flag}"), &[("Ann Lee annlee\n", "X annlee\n")]);
    }
    Folder::with_list("Ann Lee\tX\n").pipe("replace list", "Ann Lee annlee").gives("X annlee");
}

#[test]
fn a_stored_index_of_any_version_gets_its_twin() {
    let folder = Folder::new();
    for version in [1, 2] {
        let index = crate::folder::repository().join(format!("fixtures/v{version}/default.ptn"));
        let run =
            |words: &str| folder.pipe(&format!("{words} {}", index.display()), "new_york ｙｏｒｋ");
        run("search").status(1);
        assert!(run("replace --with X").status(0).stdout().starts_with("X "));
    }
}

#[test]
fn bytes_that_could_hide_a_hit_of_the_twin_are_an_error() {
    let folder = Folder::with_list("Jose\n");
    folder.pipe("replace list --with X", b"Jos\xE9.").status(2).says(&["--text-encoding"]);
    folder.pipe("replace list --with X --text-encoding latin1", b"Jos\xE9.").gives("X.");
}

#[test]
fn what_the_replacement_writes_is_left_alone() {
    redacts(
        "Ora\nName\n",
        "--with [name]",
        &[("Name [name]\n", "[name] [name]\n"), ("[Name] name_2", "[[name]] [name]_2")],
    );
    redacts("John\nOra\n", "--with John-Doe", &[("Ora, John-Doerr", "John-Doe, John-Doe-Doerr")]);
    redacts(
        "Ann\tperson\nPerson\tword\n",
        "--template <{label}>",
        &[("Ann person <ann>", "<person> <word> <<person>>")],
    );
    redacts("Ora\nName\n", "--with [name] --keep-case", &[("NAME Name", "[NAME] [Name]")]);
    Folder::with_list("Ann\n").pipe("replace list --template [{text}]", "[Ann]").gives("[[Ann]]");

    // Only the tokens that this list and this key give are known for what they are.
    let folder = Folder::with_list("Customer\n4111111111111111\n");
    folder.write("key", "secret");
    let tokens =
        |text: &str| folder.pipe("replace list --template customer:{token} --key-file key", text);
    let once = tokens("customer:4111111111111111").status(0);
    assert!(!once.stdout().contains("4111111111111111"));
    tokens(once.stdout()).gives(once.stdout());
}

#[test]
fn each_of_some_neighbouring_values_gets_the_replacement() {
    let list = "Ann Lee\nMary Jo Díaz\n1.2.3.4\n";
    let cases = [
        ("a.csv", "id,first,last\n1,Ann,Lee\n", "id,first,last\n1,X,X\n"),
        (
            "a.csv",
            "a;b;c\n\"Ann\";;\" Lee \"\nMary;Jo;D%C3%ADaz\n",
            "a;b;c\n\"X\";;\" X \"\nX;X;X\n",
        ),
        ("a.tsv", "a\tb\nMary Jo\tDíaz\n", "a\tb\nX\tX\n"),
        ("a.jsonl", "{\"first\":\"Ann\",\"last\":\"Lee\"}\n", "{\"first\":\"X\",\"last\":\"X\"}\n"),
        (
            "a.json",
            "{\n \"given\": [\n  \"Ann\"\n ],\n \"middle\": null,\n \"family\": \"Lee\"\n}",
            "{\n \"given\": [\n  \"X\"\n ],\n \"middle\": null,\n \"family\": \"X\"\n}",
        ),
    ];
    in_files(list, "--with X", &cases);
    in_files(list, "--with X --exact", &cases);
    in_files(list, "--mask", &[("a.csv", "a,b\nmary_jo,diaz\n", "a,b\n*******,****\n")]);
    in_files(
        list,
        "--with X --column a --column c",
        &[("a.csv", "a,b,c\nAnn,1,Lee\n", "a,b,c\nX,1,X\n")],
    );
    in_files(list, "--with X --json-field .", &[cases[3]]);

    let apart = [
        ("a.csv", "a,b\n1,Ann\nLee,2\nto Ann,Lee\nAnn,Lee Street\n"),
        ("a.csv", "1,2,3,4\n1,2,3,4\n"),
        ("a.jsonl", "{\"a\":\"Ann\"}\n{\"b\":\"Lee\"}\n\"Ann\"\n\"Lee\"\n"),
        ("a.json", "[{\"a\":\"Ann\"},{\"a\":\"Lee\"},[\"Ann\"],[\"Lee\"],{\"Ann\":\"Lee\"}]"),
    ];
    in_files(list, "--with X", &apart.map(|(name, text)| (name, text, text)));
}

#[test]
fn neighbours_are_found_wherever_a_long_file_is_cut() {
    let folder = Folder::with_list("Ann Lee\n");
    for (gap, flags) in [(",\n ", ""), (",", ""), (",", " --json-field .")] {
        let pair = ["\"Ann\"", "\"Lee\"", "7"].join(gap);
        let text = format!("{{\"all\":[{}]}}\n", vec![pair; 60_000].join(gap));
        folder.write("a.json", &text);
        let replaced = folder.run(&format!("replace list a.json --with X -j3{flags}")).status(0);
        assert!(
            replaced.stdout() == text.replace("Ann", "X").replace("Lee", "X"),
            "{gap:?}{flags}"
        );
        let places = folder.run(&format!("replace list a.json --with X --check{flags}")).status(1);
        assert_eq!(places.stdout().lines().count(), 120_000);
    }
}

#[test]
fn keys_that_become_equal_are_numbered() {
    in_files(
        "Ann Lee\nOra\nNed\n",
        "--with X",
        &[
            ("a.json", "{\"Ann Lee\":1,\"Ora\":2}\n", "{\"X\":1,\"X-2\":2}\n"),
            (
                "a.json",
                r#"{"X":0,"X-2":0,"Ora":{"Ora":1,"Ned":2},"N\u0065d":3,"a":1,"a":2}"#,
                r#"{"X":0,"X-2":0,"X-3":{"X":1,"X-2":2},"X-4":3,"a":1,"a":2}"#,
            ),
            ("a.json", r#"{"Ora":1,"\u0058":2}"#, r#"{"X-2":1,"\u0058":2}"#),
            (
                "a.jsonl",
                "{\"to Ora\":1,\"to Ned\":2}\n{\"to Ora\":1}\n",
                "{\"to X\":1,\"to X-2\":2}\n{\"to X\":1}\n",
            ),
        ],
    );
}

#[test]
fn keys_stay_distinct_in_an_object_of_any_length() {
    const MEMBERS: usize = 60_000;
    let folder = Folder::with_list("Ora\nNed\n");
    let members = (0..MEMBERS).map(|n| {
        format!("\"{} {}\": {{\"Ora\": {n}}}", ["Ora", "Ned"][2 * n / MEMBERS], n % (MEMBERS / 2))
    });
    let members = Vec::from_iter(members);
    for gap in [",\n", ","] {
        folder.write("a.json", format!("{{\n{}{gap}\"X 0\": 0}}\n", members.join(gap)));
        let [one, three] = [1, 3].map(|threads| {
            folder.run(&format!("replace list a.json --with X -j{threads}")).status(0)
        });
        assert!(one.stdout() == three.stdout());
        let object: serde_json::Value = one.stdout().parse().unwrap();
        assert_eq!(object.as_object().unwrap().len(), MEMBERS + 1);
        assert_eq!([&object["X 7"]["X"], &object["X 7-2"]["X"]], [7, MEMBERS / 2 + 7]);
    }
}

#[test]
fn plain_text_keeps_its_cells_lines_brackets_and_tags() {
    redacts(
        "Ann Lee\n(555) 0100\n;\n",
        "--with X",
        &[
            ("1,Ann,Lee\n2\tAnn\nLee\t3\n", "1,X,\n2\tX\n\t3\n"),
            ("# to Ann\n# Lee\n- Ann\n- Lee\nann:\n  lee: 1", "# to X\n# \n- X\n- \nX:\n  : 1"),
            ("Ann\tLee|Ann|Lee", "X\t|X|"),
            ("Ann \r\n    Lee. ann-\n\tlee", "X\r\n    . X\n\t"),
            (
                "('Ann','Lee') [\"Ann\",\"Lee\"] {\"Ann\":\"Lee\"}",
                "('X','') [\"X\",\"\"] {\"X\":\"\"}",
            ),
            ("Ann (Lee) Ann[Lee] (555) 0100", "X() X[] (X)"),
            ("Ann, Lee. Ann&nbsp;Lee a ; b", "X. X a X b"),
            ("<b>Ann</b> Lee\n", "<b>X</b>\n"),
            ("\x1B[1mAnn\x1B[0m,Lee", "\x1B[1mX\x1B[0m,"),
            (r#"log "[\"Ann\",\"Lee\"] Ann\nLee""#, r#"log "[\"X\",\"\"] X""#),
        ],
    );
    redacts(
        "Ann Lée\n",
        "--mask",
        &[("1,Ann,Lée\nAnn\n  Lee ann.lee", "1,***,***\n***\n  *** *******")],
    );
    in_files(
        "Ann Lee\n",
        "--with X",
        &[("a.csv", "a,b\n1,\"Ann\nLee (Ann,Lee)\"\n", "a,b\n1,\"X (X)\"\n")],
    );
}
