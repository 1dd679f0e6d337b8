//! A layout that leaves no doubt is read with no flag, and without a warning.

use std::fs;

use crate::folder::{Folder, repository};

const DRINKS: &str = "cake\tfood\ntea\tdrink\n";

/// Each is a file's name, its text and its dump. Saved on Windows, it must give the same.
#[track_caller]
fn all_read(cases: &[(&str, &str, &str)]) {
    let folder = Folder::new();
    let mut faults = Vec::new();
    for &(name, text, dump) in cases {
        for text in [text.into(), format!("\u{FEFF}{}", text.replace('\n', "\r\n"))] {
            folder.write(name, &text);
            let ran = folder.dump(name);
            if ran.stdout() != dump || !ran.messages().is_empty() {
                faults.push(format!(
                    "{name}: {text:?} gave {:?} and {}",
                    ran.stdout(),
                    ran.stderr()
                ));
                break;
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[rustfmt::skip]
fn comments() {
    all_read(&[
        ("a.txt", "# fruit\n#\n#promo\nplum # old\n", "#promo\nplum\n"),
        ("a", "tea\n#\nC#\nPound #\n", "C#\nPound #\ntea\n"),
        ("a", "plum # old\n#promo\n", "#promo\nplum # old\n"),
        ("a", "  # fruit\n## Stone\n#-----\n#all of these are sold by weight\n#1 best seller\nplum\tfruit\t# old\n", "#1 best seller\nplum\tfruit\n"),
        ("a.csv", "# Drinks, etc.\n#,\nterm,label\ntea,drink # hot\ncake,food\n", DRINKS),
        ("a.csv", "\"a\n# b\",c\nflat # 5,d\n", "a # b\tc\nflat # 5\td\n"),
        ("a.csv", "# March\nflat,term\nFlat # 4,tea # hot, sweet\n", "tea\tFlat # 4\n"),
        ("a.csv", "# A feed\n# seen,indicator\n1 May,tea\n", "tea\t1 May\n"),
        ("a", "# id\tname\n17\tOslo\n", "Oslo\t17\n"),
        ("a", "# word, and more\nLee, Ann\n", "Lee, Ann\n"),
        ("a.jsonl", "# Drinks\n{\"name\":\"no # 1\"}\n", "no # 1\n"),
        ("a", "// Suffixes\nco.uk\nhttp://a\n", "co.uk\nhttp://a\n"),
        ("a", ";;;;\n; Opinion words\n;\nbad\n", "bad\n"),
        ("a", " | Stop words\naber    | but\nallem\n", "aber\nallem\n"),
    ]);
    let folder = Folder::new();
    let line = |n| if n == 7777 { "# Retired\n".into() } else { format!("tag{n} # a\n") };
    folder.write("long", String::from_iter((1..20_000).map(line)));
    assert!(!folder.dump("long").status(0).stdout().contains('#'));
    folder.write("latin", b"# caf\xE9\ntea\n");
    folder.dump("latin").lists("tea\n");
    folder.write("a.txt", "# fruit\nplum\n");
    folder.dump("a.txt --list-format plain").lists("# fruit\nplum\n");
}

#[test]
#[rustfmt::skip]
fn headers() {
    all_read(&[
        ("a.csv", "Glossary, March\n\nID;Category;Term\n1;drink;tea\n2;food;cake\n", DRINKS),
        ("a.csv", "Glossary, March\nterm,label\ntea,drink\ncake,food\n", DRINKS),
        ("a.csv", "Glossary,,\nExported:,March,\n,,\nKEYWORDS,Notes,Tags\ntea,hot,drink\ncake,,food\n", DRINKS),
        ("a.csv", "Exported:,March\n\nkind,word\ndrink,tea\nfood,cake\n", DRINKS),
        ("a.csv", "phrase,shelf\ntea,drink\ncake,food\n", DRINKS),
        ("a.csv", "shelf,phrase\ndrink,tea\nfood,cake\n", DRINKS),
        ("a.csv", "shelf|Term\ndrink|tea\nfood|cake\n", DRINKS),
        ("a.csv", "category,article\ndrink,tea\nfood,cake\n", DRINKS),
        ("a.csv", "Product Name,Product Class,Price\ntea,drink,1\ncake,food,2\n", DRINKS),
        ("a.csv", ",term,label\n0,tea,drink\n1,cake,food\n", DRINKS),
        ("a.csv", "#,Name,Type\n1,tea,drink\n2,cake,food\n", DRINKS),
        ("a.csv", "term,label,,\ntea,drink,,\nterm,label,,\ncake,food,,\n", DRINKS),
        ("a.csv", "Begriff;Kategorie\ntea;drink\ncake;food\n", DRINKS),
        ("a.csv", "type,typo,correction\nswap,teh,the\n", "teh\tthe\n"),
        ("a.csv", "wrong,right\nteh,the\n", "teh\tthe\n"),
        ("a.csv", "name,country,population\nOslo,NO,1\n", "Oslo\n"),
        ("a.csv", "name,url,country_name\nOslo,a.example,Norway\n", "Oslo\n"),
        ("a.csv", ",word\n0,tea\n1,bun\n", "bun\ntea\n"),
        ("a.csv", "Banned words\ntea\n", "tea\n"),
        ("a.csv", "Exported on:,1 May\nterm,label\ntea,drink\ncake,food\n", DRINKS),
        ("a.csv", "Menu,,March\nlabel,n,term\ndrink,1,tea\nfood,2,cake\n", DRINKS),
        ("a.csv", "Avoid,Recommended term\nteh,the\n", "teh\tthe\n"),
        ("a.tsv", "from\tto\nteh\tthe\n", "teh\tthe\n"),
        ("a.csv", "id,name\n17,Oslo\n", "Oslo\t17\n"),
        ("a.csv", "term,label\ntea\nbun\ncake,food\n", "bun\ncake\tfood\ntea\n"),
        ("a.csv", "Wert,Zahl\ngut,1\nfein,2\nnett,3\n", "fein\t2\ngut\t1\nnett\t3\n"),
        ("a.csv", "Words\ntea\nname\n", "name\ntea\n"),
        ("a.csv", "Stop list\n\nword\ntea\n", "tea\n"),
        ("a.tsv", "Drinks and food\nlabel\tterm\ndrink\ttea\nfood\tcake\n", DRINKS),
        ("a.tsv", "\tindicator\ttype\n1\ttea\tdrink\n2\tcake\tfood\n", DRINKS),
        ("a.txt", "type,symbol\ndrink,tea\nfood,cake\n", DRINKS),
        ("a.md", "Here:\n\n| Kind | Term |\n|---|:-:|\n| drink | `tea` |\n| food | cake |\n", DRINKS),
        ("a.json", r#"[["label","term"],["drink","tea"],["food","cake"]]"#, DRINKS),
    ]);
}

#[test]
#[rustfmt::skip]
fn rows_that_are_no_headers() {
    all_read(&[
        ("a.txt", "name\nword\n", "name\nword\n"),
        ("a.csv", "tea\nname\n", "name\ntea\n"),
        ("a.csv", "tea,drink\nname,type\n", "name\ttype\ntea\tdrink\n"),
        ("a", "name\tnoun\nplum\tnoun\n", "name\tnoun\nplum\tnoun\n"),
        ("a", "Ann Lee\tname\nOslo\tplace\n", "Ann Lee\tname\nOslo\tplace\n"),
        ("a", "Ann Lee\tname\n", "Ann Lee\tname\n"),
        ("a.csv", "a.example,domain\n192.0.2.1,gateway\n", "192.0.2.1\tgateway\na.example\tdomain\n"),
        ("a", "String\tclass\nprintf\tfunction\n", "printf\tfunction\nString\tclass\n"),
        ("a", "long term\ttime\nplum\tfruit\n", "long term\ttime\nplum\tfruit\n"),
        ("a", "bun\njam\nname\tnoun\nrun\tverb\n", "bun\njam\nname\tnoun\nrun\tverb\n"),
        ("a", "word\t12\nthe\t90\n", "the\t90\nword\t12\n"),
        ("a", "Oslo\tplace name\nplum\tfruit\n", "Oslo\tplace name\nplum\tfruit\n"),
        ("a.csv", "e-mail,email\nwifi,Wi-Fi\n", "e-mail\temail\nwifi\tWi-Fi\n"),
        ("a", "error\t-2\ngood\t3\n", "error\t-2\ngood\t3\n"),
        ("a", "17\tAnn Lee\n18\tOra Hart\n", "17\tAnn Lee\n18\tOra Hart\n"),
        ("a.csv", "17,2\n18,3\n", "17\t2\n18\t3\n"),
        ("a.csv", "555-0100,spam\n555-0101,fraud\n", "555-0100\tspam\n555-0101\tfraud\n"),
        ("a.csv", ",tea,drink\n,cake,food\n", DRINKS),
        ("a.csv", "tea,drink\ncake,food\nbun\n", "bun\ncake\tfood\ntea\tdrink\n"),
        ("a", "\ttea\tdrink\ncake\tfood\t\t\n", DRINKS),
    ]);
}

#[test]
#[rustfmt::skip]
fn hosts() {
    let both = "a.example\nb.example\n";
    all_read(&[
        ("a", "# Blocked\n\n::1 localhost ip6-loopback\n0.0.0.0 a.example #note\n0.0.0.0\tb.example\n#0.0.0.0 c.example\n", both),
        ("a", "127.0.0.1\ta.example b.example#old\n", both),
        ("a", "127.0.0.1 localhost.localdomain\n255.255.255.255 broadcasthost\nfe80::1%lo0 localhost\n0.0.0.0 0.0.0.0\n:: a.example\n:: b.example\n", both),
        ("hosts", "10.0.0.1 a.example\n10.0.0.2 b.example\n", both),
        ("a.conf", "#Blocked\naddress=/a.example/0.0.0.0\nserver=/.b.example/\nlocal=/localhost/\n", both),
        ("a.conf", "address=/a.example/b.example/#\n", both),
        ("a", "[Adblock Plus 2.0]\n! Title: ads\n!\n||a.example^\n||b.example^\n", both),
        ("a", "192.0.2.1\tgateway\n192.0.2.2\tprinter\n", "192.0.2.1\tgateway\n192.0.2.2\tprinter\n"),
    ]);
    let folder = Folder::new();
    for list in ["# ads\n127.0.0.1 localhost\n0.0.0.0 ads.example # old\n", "local=/ads.example/\n", "||ads.example^\n"] {
        folder.write("hosts", list);
        folder.pipe("search -c hosts", "localhost cdn.ads.example my-ads.example\n").gives("1\n");
    }
    folder.write("easy", "||a.example^\n||b.example^$script\n@@||c.example^\n##.ad\n");
    folder.dump("easy").fails(&["easy: line 2", "||host^", "--skip-bad-lines"]);
    folder.dump("easy --skip-bad-lines").warns_once("skipped 3 bad lines").prints("a.example\n");
}

#[test]
#[rustfmt::skip]
fn arrows() {
    let typos = "teh\tthe\nwich\twhich\n";
    all_read(&[
        ("a.txt", "teh->the\nwich->which\n", typos),
        ("a", "# Typos\nteh => the\nwich ==> which\n", typos),
        ("a", "typo -> correction\nteh\t->\tthe\nwich → which\n", typos),
        ("a", "teh->the\nplum\nwich->which\n", "plum\nteh\tthe\nwich\twhich\n"),
        ("a", "aache->cache, ache,\nwich->which, witch\n", "aache\tcache\naache\tache\nwich\twhich\nwich\twitch\n"),
        ("a", "nyc->New York, NY\nLee, Ann->a->b\n", "Lee, Ann\ta->b\nnyc\tNew York, NY\n"),
        ("a", "a->b\npear\nplum\n", "a->b\npear\nplum\n"),
        ("a.csv", "teh -> the\nwich -> which\n", typos),
        ("a", "p->next\tbad\nq->next\tbad\n", "p->next\tbad\nq->next\tbad\n"),
        ("a", "p\ta->b\nq\tc->d\n", "p\ta->b\nq\tc->d\n"),
    ]);
}

#[test]
#[rustfmt::skip]
fn json_and_yaml() {
    let hosts = "a.example\nb.example\n";
    all_read(&[
        ("a.yml", "teh: the\nwich: which\n", "teh\tthe\nwich\twhich\n"),
        ("a.yaml", "# Words\n- no\n- null\n- 007\n- 1.10\n- 'a # b' # c\n- ~\n", "007\n1.10\na # b\nno\nnull\n"),
        ("a.yml", "ture: true\nbun:\ncake: [food, sweet]\n", "bun\ncake\tfood\ncake\tsweet\nture\ttrue\n"),
        ("a.yml", "- term: tea\n  label: &d drink\n- {term: milk, label: *d}\n", "milk\tdrink\ntea\tdrink\n"),
        ("a.yml", "version: 2\nwords:\n  - a.example\n  - >-\n    b.example\n", hosts),
        ("a.yml", "---\n- a.example\n---\n- b.example\n", hosts),
        ("a.yml", "a.example\nb.example\n", hosts),
        ("a", "---\ntea: drink\ncake: food\n", DRINKS),
        ("a.json", r#"{"name":"hosts","version":3,"list":["a.example","b.example"],"applies_to":["host"]}"#, hosts),
        ("a.json", r#"{"name":"hosts","type":"string","Terms":["a.example","b.example"]}"#, hosts),
        ("a.json", r#"{"words":["a.example","b.example"]}"#, hosts),
        ("a.json", r#"{"a.example":true,"b.example":true}"#, hosts),
        ("a", "[\n  \"a.example\",\n  \"b.example\"\n]\n", hosts),
        ("a.json", r#"{"17":{"name":"Oslo","type":"city"},"18":{"name":"Rhine","type":"river"}}"#, "Oslo\tcity\nRhine\triver\n"),
        ("a.yml", "t1:\n  word: tea\n  tag: drink\n  n: 1\nt2:\n  word: cake\n  tag: food\n", DRINKS),
        ("a.json", r#"{"n":2,"drinks":[{"kind":"drink","name":"tea","size":1},{"kind":"food","name":"cake"}]}"#, DRINKS),
        ("a", "{\"label\":\"drink\",\"pattern\":\"tea\"}\n{\"label\":\"food\",\"pattern\":\"cake\"}\n", DRINKS),
    ]);
    let folder = Folder::new();
    folder.write("a.yml", "- tea\n- [bun\n- jam: a: b\n");
    folder.dump("a.yml").fails(&["a.yml: line ", "not YAML"]);
    folder.write("a.yml", format!("- tea\n\n- {}\n", "x".repeat(2000)));
    folder.dump("a.yml").fails(&["a.yml: line 3: a term of 2000 bytes"]);
    let doubling = (1..60).map(|n| format!("- &a{n} [*a{0}, *a{0}]\n", n - 1));
    folder.write("a.yml", format!("- &a0 tea\n{}", String::from_iter(doubling)));
    folder.dump("a.yml").fails(&["expands past the limit"]);
    folder.write("a.yml", "? [a]\n: b\n");
    folder.dump("a.yml").fails(&["a key is no string"]);
}

#[test]
#[rustfmt::skip]
fn ontologies_and_categories() {
    all_read(&[
        ("a.obo", "format-version: 1.2\n\n[Term]\nid: D:1\nname: influenza\nsynonym: \"flu\" EXACT []\nsynonym: \"cold\" RELATED []\n\n[Term]\nid: D:2\nname: ague\nis_obsolete: true\n", "flu\tD:1\ninfluenza\tD:1\n"),
        ("a", "[Term]\nid: D:1 ! one\nname: 5\\' end {source=\"a\"} ! b\nsynonym: \"the \\\"cap\\\"\" EXACT ABBREVIATION []\nsynonym: \"NOT EXACT\" BROAD []\n\n[Typedef]\nid: part_of\nname: part of\n", "5' end\tD:1\nthe \"cap\"\tD:1\n"),
        ("a.dic", "%\n01\tjoy (Good feelings)\n\t2   fear\n%\t\nglad\t\t1\t02\nkind of\t2\nawe 1 2\n", "awe\tjoy\nawe\tfear\nglad\tjoy\nglad\tfear\nkind of\tfear\n"),
    ]);
    let folder = Folder::new();
    folder.write("a.dic", "%\n1\tjoy\n2\tfear\n%\nhapp*\t1\nafraid\t2\n");
    folder.pipe("count a.dic --by label", "happy, happier, afraid\n").gives("2\t1\tjoy\n1\t1\tfear\n");
    for (row, cause) in [("like\t(1 2)1/2", "depends on other words"), ("glad\t3", "no category has this number")] {
        folder.write("a.dic", format!("%\n1\tjoy\n%\n{row}\n"));
        folder.dump("a.dic").fails(&["line 4", cause]);
    }
}

#[test]
fn one_term_in_ten_with_a_star_makes_wildcards() {
    let folder = Folder::new();
    for (stem, others, hits) in
        [("cheat*", 9, "1\n"), ("cheat*", 10, "0\n"), ("ch*", 0, "0\n"), ("обман*", 1, "1\n")]
    {
        let others = String::from_iter((0..others).map(|n| format!("word{n}\n")));
        folder.write("a", format!("{stem}\n{others}"));
        folder.pipe("search -c a", "cheaters обманщик").prints(hits);
    }
    folder.write("a", "cheat*\n***\n");
    folder.dump("a").fails(&["line 2", "stars alone", "--no-wildcards"]);
    folder.write("a", "cheat*\n");
    folder.write("b", "*\n");
    folder.run("compile b a -o both").fails(&["stars alone"]);
}

#[test]
#[rustfmt::skip]
fn pasted_and_exported_lists() {
    all_read(&[
        ("a.md", "Here it is:\n\n```tsv\ntea\tdrink\ncake\tfood\n```\nEnjoy!\n", DRINKS),
        ("a.csv", "```csv\nterm,label\ntea,drink\ncake,food\n```\n", DRINKS),
        ("a.json", "```json\n{\"tea\":\"drink\",\"cake\":\"food\"}\n```\n", DRINKS),
        ("a.csv", "March menu,\n,\ntea,drink\ncake,food\n", DRINKS),
        ("a", "'tea',\n  'bun',\n'jam'\n", "bun\njam\ntea\n"),
        ("a", "- name: tea\n  type: drink\n- name: cake\n  type: food\n", DRINKS),
        ("a", "- tea -> drink\n- cake -> food\n", DRINKS),
        ("a", "1. tea\n2. St. Louis\n3. bun\n", "bun\nSt. Louis\ntea\n"),
        ("a", "tea\t\"hot\ndrink\"\n\"6\"\" bun\"\tfood\n", "6\" bun\tfood\ntea\thot drink\n"),
        ("a", "\"tea\",\"drink\"\n\"cake\",\"food\"\n", DRINKS),
        ("a", "\"tea\",\n\"bun\",\n\"jam\"\n", "bun\njam\ntea\n"),
    ]);
}

#[test]
fn a_plain_list_is_read_as_it_stands() {
    let folder = Folder::new();
    let lists = [
        "#promo\n#sale\n#ad\n",
        "#1 seed\n#MeToo movement\ntea\ncoffee\nwater\n",
        "C#\nF#\nC++\n->\n=>\na|b\n||\n//\n",
        "Smith, John\nDoe, Jane\nRoe, Richard\n",
        "Paris, Texas, USA\nRome, Georgia, USA\nLima, Ohio, USA\n",
        "2,4-D\nN,N-dimethylformamide\n1,2-dichloroethane\n",
        "1,000\n2,500\n10,000\n",
        "\"Weird Al\" Yankovic\tsinger\n12\"\trecord\n\"\tquote\n7\"\trecord\n",
        "24/7\nAC/DC\n1/2\n",
        "tea\ncoffee\tdrink\n",
        "1. FC Köln\n1. FC Union\n1. FC Nürnberg\n",
        "<html>\n<body>\n</body>\n",
        ":-)\n;-)\n{\n}\n[\n|\n%\n",
        "Star Wars: A New Hope\nAlien: Covenant\nTron: Legacy\n",
        "a.example/?id=1\nb.example/?id=2\nc.example/?id=3\n",
    ];
    let files = [
        "dictionaries/wds.txt",
        "dictionaries/phrases.tsv",
        "fixtures/recipes/ids.txt",
        "fixtures/recipes/style.tsv",
        "fixtures/rules/capitals.list",
        "fixtures/rules/domains.list",
        "fixtures/rules/exceptions.list",
        "fixtures/rules/folding.list",
        "fixtures/rules/letters.list",
        "fixtures/rules/spared.list",
    ];
    let files = files.map(|file| fs::read_to_string(repository().join(file)).unwrap());
    for list in lists.into_iter().chain(files.iter().map(String::as_str)) {
        folder.write("clean", list);
        let compiled = folder.run("compile clean -o found").status(0);
        assert!(compiled.stderr().starts_with("compiled"), "{list:.80}: {}", compiled.stderr());
        folder.run("compile clean -o literal --list-format plain").status(0);
        assert!(folder.index("found") == folder.index("literal"), "{list:.80}");
    }
}

#[test]
fn compile_says_in_one_line_how_it_read_a_list() {
    let folder = Folder::new();
    for (name, text, layout) in [
        ("a", "# Blocked\n0.0.0.0 a.example\n", "a hosts file, without its comments"),
        ("a", "cheat*\n", "a plain list, with stars as wildcards"),
        ("a.csv", "Kind,Term\nhot,tea\n", "a table, with terms in \"Term\" and labels in \"Kind\""),
        ("a.yml", "words: [tea]\n", "YAML: the array under \"words\""),
    ] {
        folder.write(name, text);
        let compiled = folder.run(&format!("compile {name} -o out")).status(0);
        assert_eq!(compiled.stderr().lines().next().unwrap(), format!("read {name} as {layout}"));
    }
}

#[test]
fn exceptions_have_layouts_too_but_change_no_setting() {
    let folder = Folder::with_list("bank\ncheat\n");
    folder.write("spared.csv", "# March\nreason,phrase\nland,river bank\nodd,chea*\n");
    folder.pipe("search -c list --except spared.csv", "river bank, bank, cheat").gives("2\n");
}

#[test]
fn a_heading_may_be_known_only_with_its_words_joined() {
    all_read(&[
        ("a.csv", "Term,Replace with,Note\nteh,the,typo\n", "teh\tthe\n"),
        ("a.csv", "E-mail\nann@example.org\n", "ann@example.org\n"),
    ]);
}
