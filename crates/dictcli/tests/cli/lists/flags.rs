//! Comments, delimiters, columns and splitting.

use crate::folder::Folder;

#[track_caller]
fn reads(name: &str, text: impl AsRef<[u8]>, flags: &str, dump: &str) {
    let folder = Folder::new();
    folder.write(name, text);
    folder.dump(&format!("{name} {flags}")).lists(dump);
}

#[test]
fn a_comment_starts_a_line_or_follows_white_space() {
    let list = "#a\n  # b\nC# # c\ntea\t#d\nx#y\tz\u{A0}#e\n";
    reads("a", list, "--comment '#'", "C#\ntea\nx#y\tz\n");
    reads(
        "a",
        "tea ; a\nbun // b\nhttp://c\n",
        "--comment ';' --comment //",
        "bun\nhttp://c\ntea\n",
    );
    reads("a", "tea -- a\n", "--comment --", "tea\n");
    reads("a", b"# caf\xE9\ntea\n", "--comment '#'", "tea\n");
}

#[test]
fn no_comment_starts_in_quotes_and_none_opens_them() {
    let csv = "# it's \"odd\n\"no #1\",a # b,c\n\"x\n# y\",z\n";
    reads("a.csv", csv, "--comment '#'", "no #1\ta\nx # y\tz\n");
    reads("a.json", "[ // \"a\n\"b // c\" ]", "--comment //", "b // c\n");
}

#[test]
fn a_longer_delimiter_knows_no_quoting() {
    reads("a.csv", "\"a -> b\"\n", "--delimiter '->'", "\"a\tb\"\n");
    reads("a", "  tea \t hot\n\nbun\n", "--delimiter whitespace", "bun\ntea\thot\n");
    reads("a", "\"a|b\n", "--delimiter '|' --list-format plain", "\"a\tb\n");
    reads("a", "kind::word\nhot::tea\n", "--delimiter :: --term-column word", "tea\thot\n");
}

#[test]
fn every_term_of_a_row_gets_every_label() {
    let list = "a\tb;c; ;\tx;y\tz\n\td\t\tw\n";
    let flags = "--term-column 1 --term-column 2 --label-column 3 --label-column 4 --split ';'";
    reads("a", list, flags, "a\tx;y\na\tz\nb\tx;y\nb\tz\nc\tx;y\nc\tz\nd\tw\n");
    reads("a", "a\tb\n", "--term-column 1 --term-column 2", "a\nb\n");
    reads("a", "a b\n", "--split whitespace", "a\nb\n");
}

#[test]
fn flags_that_cannot_work_are_refused() {
    let folder = Folder::new();
    for (flags, cause) in [
        ("--comment ''", "marker cannot be empty"),
        ("--split ''", "expected some characters"),
        ("--delimiter ''", "expected some characters"),
        ("--attribute-column 5", "no row has a column 5"),
        ("--attribute-column id", "no header has \"id\""),
        ("--term name", "names no column"),
        ("--term '{name'", "braces must hold"),
        ("--term '{1} {5}'", "no row has a column 5"),
        ("--where city", "expected COLUMN=VALUE"),
        ("--where 1=Atlantis", "no row with a term has the values"),
        ("--split 3=,", "holds neither terms nor labels"),
        ("--sheet 1", "--sheet is for a workbook"),
    ] {
        folder.dump(&format!("places.txt {flags}")).fails(&[cause]);
    }
    folder.run("compile places.txt").status(0);
    folder.dump("places.ptn --comment '#'").fails(&["is an index"]);
}

#[test]
fn the_flags_work_wherever_a_list_is_taken() {
    let folder = Folder::new();
    folder.write("fixes", "# Typos\nteh->the\nadn->and\n");
    folder.write("spared", "# Quoted\nteh end\n");
    let flags = "--comment # --delimiter -> --except spared";
    folder.pipe(&format!("replace fixes {flags}"), "teh # adn teh end").gives("the # and teh end");
    folder.pipe(&format!("filter fixes {flags}"), "# a\nadn\n").gives("adn\n");
    folder.run(&format!("lookup fixes teh {flags}")).gives("teh\tthe\n");
    folder.pipe("lookup - a --list-format json", "{\"a\":\"b\"}").gives("a\tb\n");
}

#[test]
fn a_term_is_made_of_cells() {
    let taxa = "genus,species,rank\nPica,pica,sp\nPica,,sp\nAves,x,class\n";
    reads(
        "a.csv",
        taxa,
        "--term '{genus} {species}' --where rank=sp --label-column rank",
        "Pica pica\tsp\n",
    );
    reads(
        "a.csv",
        taxa,
        "--term '{genus}' --term '{species} ({GENUS})' --where rank=sp",
        "Pica\npica (Pica)\n",
    );
    reads(
        "a.csv",
        "17,Ann,Lee\n",
        "--term '{3}, {2}' --term '{{{1}}}' --label-column 1",
        "Lee, Ann\t17\n{17}\t17\n",
    );
    reads(
        "a.json",
        r#"[{"n":{"a":"Ann","b":"Lee"}},{"n":{"a":"Bo"}}]"#,
        "--term '{n.a} {n.b}'",
        "Ann Lee\n",
    );
}

#[test]
fn values_of_one_column_are_alternatives() {
    let places =
        "name,country,type\nOslo,NO,city\nBern, ch ,city\nAare,CH,river\nLima,PE,city\nMu,,city\n";
    reads(
        "a.csv",
        places,
        "--where country=NO --where country=CH --where type=city",
        "Bern\tcity\nOslo\tcity\n",
    );
    reads("a.csv", places, "--where country=", "Mu\tcity\n");
    reads("a", "tea\thot\njam\tcold\n", "--where 2=hot", "tea\thot\n");
    reads(
        "a.json",
        r#"[{"word":"a","on":true,"in":["x","y"]},{"word":"b","on":false,"in":["y"]}]"#,
        "--where on=true --where in=y",
        "a\n",
    );
    reads(
        "a.dic",
        "%\n1\tjoy\n2\tfear\n%\nglad\t1\nafraid\t2\n",
        "--where category=joy",
        "glad\tjoy\n",
    );
}

#[test]
fn a_split_can_be_for_one_column() {
    let list = "name,aliases,tags\n\"Lee, Ann\",\"Annie,A|L\",x;y\n";
    let terms = "--term-column name --term-column aliases --label-column tags";
    reads(
        "a.csv",
        list,
        &format!("{terms} --split aliases=,"),
        "Annie\tx;y\nA|L\tx;y\nLee, Ann\tx;y\n",
    );
    reads("a.csv", list, "--term-column name --split 'tags=;'", "Lee, Ann\tx\nLee, Ann\ty\n");
    reads(
        "a.csv",
        list,
        &format!("{terms} --split , --split '2=|'"),
        "Ann\tx;y\nAnnie,A\tx;y\nL\tx;y\nLee\tx;y\n",
    );
    reads("a", "a=b\n", "--split =", "a\nb\n");
    reads("a", "a<=>b\n", "--split '<=>' --list-format plain", "a\nb\n");
}

#[test]
fn the_second_column_is_the_label_only_beside_terms_that_are_given_by_number() {
    let staff = "id,first,town\n17,Ann,Leeds\n";
    reads("a.csv", staff, "--term-column town", "Leeds\n");
    reads("a.csv", staff, "--term-column 3", "Leeds\tAnn\n");
    reads("a.csv", "town,x,type\nLeeds,1,city\n", "--term-column town", "Leeds\tcity\n");
    reads("a.csv", "zip,town\nLS1,Leeds\n", "--term-column town", "Leeds\tLS1\n");
}

#[test]
fn a_flag_overrides_only_what_it_names() {
    reads("a.csv", "# March\nid,kind,term\n1,hot,tea\n", "--label-column id", "tea\t1\n");
    reads("a.csv", "id,kind,term\n1,hot,tea\n", "--term-column 3", "tea\thot\n");
    reads("a.csv", "id,kind,term\n1,hot,tea\n", "--header", "tea\thot\n");
    reads("a", "# kept\ntea ; hot\n", "--comment ';'", "# kept\ntea\n");
    reads("a", "kind\tterm\nhot\ttea\n", "--list-format tsv", "tea\thot\n");
    reads("a", "teh: the\n", "--list-format yaml", "teh\tthe\n");
    reads("a", "teh->the\n", "--term-column 2 --label-column 1", "the\tteh\n");
    let folder = Folder::new();
    folder.write("hosts", "0.0.0.0 ads.example\n");
    folder.write("stems", "cheat*\n");
    for (words, settings) in [
        ("hosts", "domain\n"),
        ("hosts --boundary unicode", "unicode\n"),
        ("hosts --loose", "unicode --fold accents,punctuation\n"),
        ("stems", "unicode --wildcards\n"),
        ("stems --no-wildcards", "unicode --list-format plain\n"),
    ] {
        assert_eq!(folder.dump(words).stderr(), format!("--ignore-case --boundary {settings}"));
    }
}

#[test]
fn terms_can_be_arguments() {
    let folder = Folder::new();
    folder.write("tea", "tea and cake, -x # a->b\n");
    folder.pipe("search -c -e tea -e cake", "tea and cake\n").gives("2\n");
    folder.run("search tea -ce cake").gives("1\n");
    folder.run("search -e cake -l tea places.txt").gives("tea\n");
    folder
        .shell("\"$0\" replace -e -x -e '# a->b' --with _ --exact tea")
        .gives("tea and cake, _ _>\n");
    folder.run("filter -v -e jam tea").gives("tea and cake, -x # a->b\n");
    folder.run("lookup -e tea TEA").gives("tea\n");
    folder.run("count -e cak* tea").gives("1\t1\tcak*\n");
    folder.run("compile -e jam").fails(&["add -o NAME"]);
    folder.run("compile -e jam -e bun -o both").status(0);
    folder.dump("both").lists("bun\njam\n");
    folder.shell("\"$0\" filter -v -e '' tea").fails(&["-e: the list has no terms"]);
    folder.run("search -e tea --header tea").fails(&["do not apply"]);
    // Here it is the value of another flag, and so no term.
    folder.pipe("search places.txt -c --word-chars -e", "York").gives("1\n");
    folder.run("search").fails(&["<DICT>"]);
}
