//! A list that is misread gets one warning, whose flags read it rightly. A clean one gets none.

use std::fs;

use crate::folder::{Folder, repository};

/// A file's name and text, the flags given, the flags advised, and the dump with both.
type Case = (&'static str, &'static str, &'static str, &'static str, &'static str);

const PLACES: &str = "--term-column name --term-column aliases --split , --attribute-column id --attribute-column country";
const DRUGS: &str = "aspirin\tdrug\nibuprofen\tdrug\n";

#[rustfmt::skip]
const MISREAD: &[Case] = &[
    ("a", "# Drinks\ntea\n", "", "--comment '#'", "tea\n"),
    ("a", "tea\n#\nC#\n", "", "--comment '#'", "C#\ntea\n"),
    ("a", "#Updated in March\ntea\n", "", "--comment '#'", "tea\n"),
    ("a", "tea\tdrink # hot\n", "", "--comment '#'", "tea\tdrink\n"),
    ("a", "# Tags\n#promo\n#sale\n#ad\n", "", "--comment '# '", "#ad\n#promo\n#sale\n"),
    ("a", "// Drinks\ntea\n", "", "--comment //", "tea\n"),
    ("a.csv", "# Drinks\ntea,hot\n", "", "--comment '#'", "tea\thot\n"),
    ("hosts", "# Blocked\n\n::1 localhost\n0.0.0.0 ads.example # note\n0.0.0.0\tb.example\n#0.0.0.0 c.example\n", "",
        "--comment '#' --delimiter whitespace --term-column 2", "ads.example\nb.example\nlocalhost\n"),
    ("hosts", "127.0.0.1\ta.example b.example\n", "",
        "--comment '#' --delimiter whitespace --term-column 2 --term-column 3", "a.example\nb.example\n"),
    ("hosts", "# Blocked\n0.0.0.0 a.example\n0.0.0.0 b.example\n", "--delimiter whitespace",
        "--comment '#' --term-column 2", "a.example\nb.example\n"),
    ("hosts", "#Blocked\n0.0.0.0 a.example #added by Jo\n0.0.0.0 b.example\n", "",
        "--comment '#' --delimiter whitespace --term-column 2", "a.example\nb.example\n"),
    ("hosts", "0.0.0.0 a.example\n#0.0.0.0 b.example\n", "--delimiter whitespace --term-column 2", "--comment '#'", "a.example\n"),
    ("a", "address=/a.example/0.0.0.0\nserver=/b.example/\nlocal=/c.example/\n", "",
        "--delimiter / --term-column 2", "a.example\nb.example\nc.example\n"),
    ("a", "teh=the\nacn=can\nadn=and\n", "", "--delimiter =", "acn\tcan\nadn\tand\nteh\tthe\n"),
    ("a", "couch, sofa\ncab, taxi\nlift, elevator\n", "", "--split ,", "cab\ncouch\nelevator\nlift\nsofa\ntaxi\n"),
    ("a", "TV, Telly => television\n", "--delimiter '=>'", "--split ,", "Telly\ttelevision\nTV\ttelevision\n"),
    ("a.csv", "a,b,c,d,e,f,g,h,i,j\n", "", "--split ,", "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n"),
    ("a.csv", "1,a.example\n2,b.example\n3,c.example\n", "", "--term-column 2", "a.example\nb.example\nc.example\n"),
    ("a.csv", "Drug Name,Drug Class\naspirin,drug\nibuprofen,drug\n", "", "--header", DRUGS),
    ("a", "id,name\n17,Oslo\n", "--term-column name", "--list-format csv", "Oslo\n"),
    ("a", "17,Oslo\n", "--term-column 2", "--list-format csv", "Oslo\n"),
    ("a.json", r#"{"x":["a","b","c","d","e"],"y":["f","g","h","i","j"]}"#, "", "--term-column 2 --label-column 1",
        "a\tx\nb\tx\nc\tx\nd\tx\ne\tx\nf\ty\ng\ty\nh\ty\ni\ty\nj\ty\n"),
    ("a", " | Stop words\naber    | but\nalle | all\nallem\n", "", "--comment '|'", "aber\nalle\nallem\n"),
    ("a", "aber | but\n", "", "--comment '|'", "aber\n"),
    ("a", "teh->the\nacn->can\n", "", "--delimiter '->'", "acn\tcan\nteh\tthe\n"),
    ("a", "java_2e=>java\n", "", "--delimiter '=>'", "java_2e\tjava\n"),
    ("a", "GB,gib,gigabyte\nTV,telly\n", "", "--split ,", "GB\ngib\ngigabyte\ntelly\nTV\n"),
    ("a.csv", "GB,gib,gigabyte\nTV,telly\n", "", "--split ,", "GB\ngib\ngigabyte\ntelly\nTV\n"),
    ("a", "# Synonyms\nipod, i-pod => iPod\nGB,gib\n", "",
        "--comment '#' --delimiter '=>' --split ,", "GB\ngib\ni-pod\tiPod\nipod\tiPod\n"),
    ("a", "tea|hot\nbun|warm\njam|cold\n", "", "--delimiter '|'", "bun\twarm\njam\tcold\ntea\thot\n"),
    ("a", "tea,hot\nbun,warm\njam,cold\n", "", "--list-format csv", "bun\twarm\njam\tcold\ntea\thot\n"),
    ("a.csv", "term,label\ntea,hot\n", "", "--header", "tea\thot\n"),
    ("a.csv", ",tea\n,bun\n", "", "--term-column 2", "bun\ntea\n"),
    ("a", "tea\thot\t1\n", "", "--term-column 1 --label-column 2 --attribute-column 3", "tea\thot\n"),
    ("a", "17\tOslo\tNO\n", "", "--term-column 2 --attribute-column 1 --attribute-column 3", "Oslo\n"),
    ("a.csv", "id,name,aliases,country\n17,Mumbai,\"Bombay,Bambai\",IN\n", "", PLACES, "Bambai\nBombay\nMumbai\n"),
    ("a.csv", "id,name,aliases,country\n17,Mumbai,\"Bombay,Bambai\",IN\n", "--header", PLACES, "Bambai\nBombay\nMumbai\n"),
    ("a.jsonl", r#"{"id":17,"name":"Mumbai","aliases":"Bombay,Bambai","country":"IN"}"#, "", PLACES, "Bambai\nBombay\nMumbai\n"),
    ("a", "name\taliases\nOslo\tKristiania|Christiania\n", "--term-column aliases", "--split '|'", "Christiania\nKristiania\n"),
    ("a.jsonl", r#"{"name":"Oslo","aliases":"Kristiania;Christiania"}"#, "--term-column aliases", "--split ';'", "Christiania\nKristiania\n"),
    ("a.jsonl", r#"{"label":"ORG","pattern":"Acme"}"#, "", "--term-column pattern --label-column label", "Acme\tORG\n"),
    ("a", "{\"label\":\"ORG\",\"pattern\":\"Acme\"}\n", "",
        "--list-format json --term-column pattern --label-column label", "Acme\tORG\n"),
    ("a", "[\"tea\",\n\"bun\"]", "", "--list-format json", "bun\ntea\n"),
    ("a.json", r#"{"words":["tea","bun"]}"#, "", "--term-column words", "bun\ntea\n"),
    ("a.jsonl", "# Drinks\n{\"name\":\"tea\"}\n", "--term-column name", "--comment '#'", "tea\n"),
    ("a", "tea\t\"hot\ndrink\"\nbun\tfood\n", "", "--list-format csv", "bun\tfood\ntea\thot drink\n"),
    ("a", "x\ta\nx\tb\nx\tc\nx\td\nx\te\ny\tf\ny\tg\ny\th\ny\ti\ny\tj\n", "", "--term-column 2 --label-column 1",
        "a\tx\nb\tx\nc\tx\nd\tx\ne\tx\nf\ty\ng\ty\nh\ty\ni\ty\nj\ty\n"),
    ("a", "Drug list\nMarch\n\naspirin\tdrug\nibuprofen\tdrug\n", "", "--skip-lines 2", DRUGS),
    ("a", "Drug list\nterm\tlabel\naspirin\tdrug\nibuprofen\tdrug\n", "", "--term-column term --label-column label", DRUGS),
    ("a", "Drug list\nterm\tlabel\naspirin\tdrug\nibuprofen\tdrug\n", "--header", "--term-column term --label-column label", DRUGS),
    ("a.csv", "Drug list\nterm,label\naspirin,drug\nibuprofen,drug\n", "--header", "--term-column term --label-column label", DRUGS),
    ("a", "Drug list\nterm\naspirin\n", "--header", "--term-column term", "aspirin\n"),
    ("a.md", "```\naspirin\tdrug\nibuprofen\tdrug\n```\n", "", "--comment '```'", DRUGS),
    ("a.md", "Here it is:\n\n```tsv\naspirin\tdrug\nibuprofen\tdrug\n```\n", "", "--comment '```' --skip-lines 2", DRUGS),
    ("a.md", "| term | label |\n|---|---|\n| aspirin | drug |\n| ibuprofen | drug |\n", "",
        "--list-format plain --skip-lines 2 --delimiter '|' --term-column 2 --label-column 3", DRUGS),
];

#[test]
fn the_one_warning_names_the_flags_that_read_the_list() {
    let folder = Folder::new();
    for &(name, text, given, advised, dump) in MISREAD {
        folder.write(name, text);
        let compile =
            |flags| folder.shell(&format!("\"$0\" compile {name} -o out {given} {flags}"));
        let misread = compile("");
        let [message] = misread.messages()[..] else { panic!("{text:?}: {}", misread.stderr()) };
        let advice = message.split_once(" give ").map_or("", |(_, advice)| advice);
        assert_eq!(advice.split("; if ").next(), Some(advised), "{text:?}: {message}");

        assert_eq!(compile(advised).status(0).messages(), [""; 0], "{text:?}");
        assert_eq!(folder.run("dump out").stdout(), dump, "{text:?}");
    }
}

#[test]
fn each_row_of_the_manuals_table_has_a_case() {
    let page = fs::read_to_string(repository().join("docs/lists.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with("| ---")).skip(1);
    let cells = rows.map_while(|row| row.strip_suffix(" |")?.rsplit(" | ").next());
    let mut unadvised = Vec::from_iter(cells.map(|cell| cell.trim_matches('`').replace('\\', "")));
    unadvised.retain(|flags| MISREAD.iter().all(|case| case.3 != flags));
    // Nothing in a list tells that it wants this. `several` tests it.
    assert_eq!(unadvised, ["--label-from-name"]);
}

#[test]
fn what_no_flag_can_mend_is_named() {
    let folder = Folder::new();
    for (name, text, doubt) in [
        ("en.dic", "2\nhello\nwork/SG\n", "Hunspell"),
        ("en", "3\ncat/S\nhello\nwork/SG\n", "expand it first"),
        ("a", "[Adblock Plus 2.0]\n! Title: ads\n||ads.example^\n", "Adblock rules"),
        ("a", "192.0.2.7\n10.0.0.0/8\n", "line 2: a CIDR range is taken literally"),
        ("a", "tea\n\x1B[32mbun\x1B[0m\n", "line 2: the term holds a terminal's colour codes"),
        ("a", "- tea\n- bun\n- jam\n", "every line starts with a bullet"),
        ("a.csv", "tea,hot\n\"bun,warm\npipe 5\",cold\n", "line 2: the term spans lines"),
        ("a", "2001:db8::/32\n", "CIDR"),
        ("a", "teh->the\njava_2e=>java\n", "line 2: has =>, which must become ->"),
    ] {
        folder.write(name, text);
        folder.dump(name).warns_once(doubt);
    }
}

#[test]
fn one_comment_deep_in_a_long_list_is_found() {
    let folder = Folder::new();
    let line = |n| if n == 7777 { "# Retired\n".into() } else { format!("#tag{n}\n") };
    folder.write("long", String::from_iter((1..20_000).map(line)));
    folder.dump("long").warns_once("line 7777: reads like a comment");
}

#[test]
fn a_clean_list_gets_no_warning() {
    let folder = Folder::new();
    for text in [
        "#promo\n#sale\n#ad\n",
        "#1 seed\n#MeToo movement\ntea\ncoffee\nwater\n",
        "C#\nF#\nC++\n->\n=>\na|b\n||\n//\n",
        "Smith, John\nDoe, Jane\nRoe, Richard\n",
        "Paris, Texas, USA\nRome, Georgia, USA\nLima, Ohio, USA\n",
        "2,4-D\nN,N-dimethylformamide\n1,2-dichloroethane\n",
        "1,000\n2,500\n10,000\n",
        "192.0.2.1\tgateway\n192.0.2.2\tprinter\n",
        "\"Weird Al\" Yankovic\tsinger\n12\"\trecord\n\"\tquote\n7\"\trecord\n",
        "24/7\nAC/DC\n1/2\n",
        "tea\ncoffee\tdrink\n",
        "1\tlate\n2\tpaid\n3\tlate\n",
        "a.example/?id=1\nb.example/?id=2\nc.example/?id=3\n",
    ] {
        folder.write("clean", text);
        assert_eq!(folder.dump("clean").status(0).messages(), [""; 0], "{text:?}");
    }
    for list in [
        "dictionaries/wds.txt",
        "dictionaries/phrases.tsv",
        "fixtures/recipes/blocklist.txt",
        "fixtures/recipes/ids.txt",
        "fixtures/recipes/style.tsv",
        "fixtures/rules/terms.txt",
        "fixtures/rules/capitals.list",
        "fixtures/rules/domains.list",
        "fixtures/rules/exceptions.list",
        "fixtures/rules/folding.list",
        "fixtures/rules/letters.list",
        "fixtures/rules/spared.list",
        "fixtures/rules/variants.list",
    ] {
        folder.write("clean", fs::read(repository().join(list)).unwrap());
        assert_eq!(folder.dump("clean").status(0).messages(), [""; 0], "{list}");
    }
}
