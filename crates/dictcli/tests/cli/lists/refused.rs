//! A list that leaves doubt is an error, which shows it and names the flags that then read it.

use crate::folder::Folder;

/// A file's name and text, pieces of the error, some flags, and the dump with those.
type Case = (&'static str, &'static str, &'static [&'static str], &'static str, &'static str);

#[rustfmt::skip]
const DOUBTFUL: &[Case] = &[
    ("a.csv", "17,Oslo,NO\n18,Bern,CH\n", &["--term-column", "\n  line 1: 1 \"17\"  2 \"Oslo\"  3 \"NO\"\n  line 2:"], "--term-column 2", "Bern\nOslo\n"),
    ("a", "tea\thot\t1\n", &["--term-column", "--label-column"], "--term-column 1", "tea\thot\n"),
    ("a.csv", "genus,species,rank\nPica,pica,sp\n", &["1 \"genus\""], "--term-column genus", "Pica\n"),
    ("a.csv", "city,country,population\nOslo,NO,1\n", &["no heading says"], "--term-column 1", "Oslo\tNO\n"),
    ("a.csv", "Kunde X,Ort,url\nAnn,Oslo,a.example\n", &["no heading says"], "--term-column 1 --header", "Ann\tOslo\n"),
    ("a.csv", "drug,maker_name,dose\naspirin,Bayer,1\n", &["no heading says"], "--term-column drug", "aspirin\n"),
    ("a.csv", "teh,the\nadn,and\nacn,can\nwich,which,witch\n", &["line 4: 1 \"wich\""], "--term-column 1", "acn\tcan\nadn\tand\nteh\tthe\nwich\twhich\n"),
    ("a.csv", "GB,gib,gigabyte\nTV,telly\n", &["--split"], "--split ,", "GB\ngib\ngigabyte\ntelly\nTV\n"),
    ("a.csv", "symbol,name,type\nAu,gold,metal\n", &["--term-column symbol --term-column name"], "--term-column symbol --term-column name", "Au\tmetal\ngold\tmetal\n"),
    ("a", "approved\tsynonyms\nA1\tB1\nA2\tNA\n", &["--term-column approved --term-column synonyms"], "--term-column approved --term-column synonyms", "A1\nA2\nB1\n"),
    ("a.csv", "17,Ann Lee\n18,Ora Hart\n", &["likelier ids", "--term-column 2 --label-column 1"], "--term-column 2 --label-column 1", "Ann Lee\t17\nOra Hart\t18\n"),
    ("a.csv", "17;late\n", &["give --term-column 1"], "--term-column 1", "17\tlate\n"),
    ("a.csv", "lfd,Kundin\n17,Ann Lee\n", &["--term-column 2", "add --header"], "--term-column 2 --header", "Ann Lee\n"),
    ("a.csv", "code,city\nOSL,Oslo\n", &["--term-column city --label-column code"], "--term-column city --label-column code", "Oslo\tOSL\n"),
    ("a.csv", "x,a\nx,b\nx,c\nx,d\nx,e\nx,f\ny,g\ny,h\ny,i\ny,j\ny,k\n", &["reads like labels"], "--term-column 2 --where 1=y", "g\nh\ni\nj\nk\n"),
    ("a.csv", "domain,a.example\nip,192.0.2.1\n", &["reads like labels"], "--term-column 2", "192.0.2.1\na.example\n"),
    ("a.csv", "abbreviation,domain,expansion\nMI,medicine,infarct\n", &["--term-column abbreviation"], "--term-column abbreviation", "MI\n"),
    ("a.csv", "# Listed,SHA1\n1 May,abcdef\n", &["--term-column SHA1"], "--term-column SHA1", "abcdef\t1 May\n"),
    ("a.csv", "name,name\ntea,bun\n", &["--term-column 1 --term-column 2"], "--term-column 1 --term-column 2", "bun\ntea\n"),
    ("a.csv", "Report,2024\nterm,label\ntea,drink\n", &["--skip-lines 1"], "--skip-lines 1", "tea\tdrink\n"),
    ("a.csv", "Report,2026\nName,Email\nCher,\n", &["--skip-lines 1"], "--skip-lines 1", "Cher\tCher\n"),
    ("a.json", r#"{"darn":{"severity":1,"text":"mild"}}"#, &["1 \"key\""], "--term-column key", "darn\n"),
    ("a.json", r#"{"teh":"the","adn":"and","acn":"can","terms":["teams"]}"#, &["--term-column 1"], "--term-column 1", "acn\tcan\nadn\tand\nteh\tthe\nterms\tteams\n"),
    ("a.yml", "- Dune\n- Alien: Covenant\n", &["line 2", "put it in quotes"], "--term-column Alien", "Covenant\nDune\n"),
    ("a", "apple, pear, plum, fig\n", &["give --split ,"], "--split ,", "apple\nfig\npear\nplum\n"),
    ("a.csv", "Report,2026\n\nlabel,term\nhot,tea\n", &["line 3", "--skip-lines 2"], "--skip-lines 2", "tea\thot\n"),
    ("a.csv", "a,b,c;x\nd,e,f;y\n", &["--delimiter ';' or --delimiter ,"], "--delimiter ';'", "a,b,c\tx\nd,e,f\ty\n"),
    ("a.csv", "Drinks\ntea,hot\n", &["line 2", "--skip-lines"], "--skip-lines 1", "tea\thot\n"),
    ("a.csv", "name\nLee, Ann\nCher\n", &["line 2", "--list-format plain"], "--list-format plain --header", "Cher\nLee, Ann\n"),
    ("a.json", r#"{"drink":["tea","milk"],"food":["bun"]}"#, &["drink (an array of 2), food (an array of 1)", "--term-column 2 --label-column 1"], "--term-column 2 --label-column 1", "bun\tfood\nmilk\tdrink\ntea\tdrink\n"),
    ("a.yml", "tea: [hot, wet]\nbun: [dry]\n", &["give --term-column 1"], "--term-column 1", "bun\tdry\ntea\thot\ntea\twet\n"),
    ("a.json", r#"{"en":["the"],"de":["der"],"fr":["le"]}"#, &["de (an array of 1)"], "--term-column de --term-column fr", "der\nle\n"),
    ("a.json", r#"{"terms":["tea"],"words":["bun"]}"#, &["words (an array of 1)"], "--term-column words", "bun\n"),
    ("a.json", r#"{"name":"x","type":"y","bad":["a.example"]}"#, &["bad (an array of 1)"], "--term-column bad", "a.example\n"),
    ("a.json", r#"{"a":{"b":["tea"],"c":{"teh":"the"}}}"#, &["a.b (an array of 1), a.c (a map of 1)"], "--term-column a.c", "teh\tthe\n"),
    ("a.json", r#"{"a":[{"x":"tea","y":"hot"}],"b":[{"x":"bun"}]}"#, &["a (an array of 1)"], "--term-column a.x --label-column a.y", "tea\thot\n"),
    ("a.yml", "extends: substitution\nlevel: error\nswap:\n  wifi: Wi-Fi|WLAN\n  e-?mail: email\n", &["swap (a map of 2)"], "--term-column swap --skip-bad-lines", "wifi\tWi-Fi\nwifi\tWLAN\n"),
    ("a.json", r#"{"17":"Ann Lee","18":"Ora Hart"}"#, &["likelier ids"], "--term-column 2", "Ann Lee\nOra Hart\n"),
    ("a.json", r#"{"tea":{"type":"drink"},"bun":{"type":"food"}}"#, &["1 \"key\"  2 \"type\""], "--term-column key", "bun\tfood\ntea\tdrink\n"),
    ("a.jsonl", "{\"en\":\"tea\",\"de\":\"Tee\"}\n{\"en\":\"bun\"}\n", &["1 \"en\"  2 \"de\""], "--term-column en", "bun\ntea\tTee\n"),
    ("a", "tea,hot\nbun,warm\n", &["give --delimiter ,", "give --split ,", "--list-format plain"], "--delimiter ,", "bun\twarm\ntea\thot\n"),
    ("a", "couch, sofa\ncab, taxi\nlift, elevator\n", &["give --split ,"], "--split ,", "cab\ncouch\nelevator\nlift\nsofa\ntaxi\n"),
    ("a", "teh=the\nacn=can\nadn=and\n", &["give --delimiter ="], "--delimiter =", "acn\tcan\nadn\tand\nteh\tthe\n"),
    ("a", "ipod, i-pod => iPod\nGB,gib\n", &["give --split ,"], "--split ,", "GB\ngib\ni-pod\tiPod\nipod\tiPod\n"),
    ("a", "192.0.2.1 scanner\n192.0.2.2 spam\n", &["--delimiter whitespace --term-column 1"], "--delimiter whitespace --term-column 1", "192.0.2.1\tscanner\n192.0.2.2\tspam\n"),
    ("a", "*phobia\n*gate\n", &["--wildcards", "--no-wildcards"], "--wildcards", "*gate\n*phobia\n"),
    ("en.dic", "2\nhello\nwork/SG\n", &["Hunspell", "--list-format plain"], "--list-format plain", "2\nhello\nwork/SG\n"),
    ("a", "<!DOCTYPE html>\n<p>Not found\n", &["web page"], "--list-format plain", "<!DOCTYPE html>\n<p>Not found\n"),
    ("a", "tea\n\x1B[32mbun\x1B[0m\n", &["line 2", "colour codes"], "--skip-bad-lines", "tea\n"),
    ("a.csv", "tea,hot\n\"bun,warm\npipe 5\",cold\n", &["line 2: the term spans lines"], "--skip-bad-lines", "tea\thot\n"),
    ("a.csv", "id,name\n1,Paris,\n2,Washington, DC\n", &["line 3: has more cells"], "--skip-bad-lines", "Paris\t1\n"),
];

#[test]
fn the_error_names_flags_that_read_the_list() {
    let folder = Folder::new();
    let mut faults = Vec::new();
    for &(name, text, pieces, flags, dump) in DOUBTFUL {
        folder.write(name, text);
        let refused = folder.dump(name);
        let read = folder.dump(&format!("{name} {flags}"));
        let is_refused = refused.stdout().is_empty()
            && pieces.iter().all(|piece| refused.stderr().contains(piece));
        match is_refused && read.stdout() == dump {
            true => _ = refused.status(2),
            false => faults.push(format!(
                "{text:?}: {}{}then {:?} {}",
                refused.stderr(),
                refused.stdout(),
                read.stdout(),
                read.stderr()
            )),
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn nothing_is_searched_or_changed_with_such_a_list() {
    let folder = Folder::new();
    folder.write("a.csv", "17,Oslo,NO\n18,Bern,CH\n");
    folder.pipe("search a.csv", "17\n").fails(&["--term-column"]);
    folder.write("a.csv", "17,Ann Lee\n18,Ora Hart\n");
    folder.pipe("replace a.csv --with X", "17 Ann Lee\n").fails(&["--term-column"]);
}

#[test]
fn a_column_that_comes_late_is_not_lost() {
    let folder = Folder::new();
    let rows = String::from_iter((0..3000).map(|n| format!("term{n}\tlabel\n")));
    folder.write("a", rows + "tea\thot\tsweet\n");
    folder.dump("a").fails(&["line 3001", "3 \"sweet\"", "--term-column"]);
    folder.run("lookup a tea --term-column 1").gives("tea\thot\n");
}

#[test]
fn aliases_that_may_be_several_are_not_taken_as_one() {
    let folder = Folder::new();
    folder.write("a.csv", "name,aliases\nOslo,\nMumbai,\"Bombay, Bambai\"\n");
    let dump =
        |more| folder.dump(&format!("a.csv --term-column name --term-column aliases {more}"));
    dump("").fails(&["line 3", "--split aliases=,", "--split aliases=tab"]);
    dump("--split aliases=,").lists("Bambai\nBombay\nMumbai\nOslo\n");
    dump("--split aliases=tab").lists("Bombay, Bambai\nMumbai\nOslo\n");
}

#[test]
fn a_list_with_no_terms_passes_nothing_as_clean() {
    let folder = Folder::new();
    for (name, text) in [
        ("list.txt", ""),
        ("a", "# Nothing yet\n\n"),
        ("a", "\u{200B}\n"),
        ("a.csv", "term,label\n"),
        ("a.csv", "id,first_name,last_name\n1,Unknown,N/A\n"),
        ("a.json", "[]"),
        ("a.json", r#"{"name":"hosts","list":[]}"#),
        ("a.yml", "# Nothing yet\n"),
        ("hosts", "127.0.0.1 localhost\n"),
    ] {
        folder.write(name, text);
        for command in ["filter -v", "replace --mask", "search", "compile -o out"] {
            folder.pipe(&format!("{command} {name}"), "a\n").fails(&[name, "no terms"]);
        }
    }
    folder.run("compile list.txt -o none --list-format plain").status(0);
    for dict in ["none", "list.txt --list-format plain"] {
        folder.pipe(&format!("filter -v {dict}"), "a\n").fails(&["pass as clean"]);
        folder.pipe(&format!("replace --mask {dict}"), "a\n").fails(&["pass as clean"]);
    }
    folder.pipe("grep -v -f list.txt", "a\n").gives("a\n");
}
