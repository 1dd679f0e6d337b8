//! Hunspell dictionaries.

use crate::folder::{Folder, gzip};

fn with(affixes: impl AsRef<[u8]>, stems: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("a.aff", affixes);
    folder.write("a.dic", stems);
    folder
}

/// A `;` stands for a line end. Each of these was held to `hunspell`.
#[rustfmt::skip]
const CASES: &[(&str, &str, &str)] = &[
    ("SFX S Y 3;SFX S y ies [^aeiou]y;SFX S 0 s [aeiou]y;SFX S 0 s [^y]", "try/S;day/S;cat/S", "cat cats day days tries try"),
    ("PFX U Y 1;PFX U 0 un .;SFX D Y 1;SFX D 0 ed .;SFX G N 1;SFX G 0 ing .", "lock/UDG", "lock locked locking unlock unlocked"),
    ("SFX A Y 1;SFX A 0 able/SU .;SFX S Y 1;SFX S 0 s/S .;PFX U Y 1;PFX U 0 un .", "drink/A", "drink drinkable drinkables undrinkable undrinkables"),
    ("PFX G Y 1;PFX G 0 ge/T .;SFX T Y 1;SFX T en t en", "sagen/G", "gesagen gesagt sagen"),
    ("CIRCUMFIX X;PFX L Y 1;PFX L 0 leg/X .;SFX B Y 2;SFX B 0 obb .;SFX B 0 obb/LX .", "nagy/B", "legnagyobb nagy nagyobb"),
    ("NEEDAFFIX N;SFX A Y 1;SFX A 0 a/NS .;SFX S Y 1;SFX S 0 s .", "gat/NA", "gatas"),
    ("FORBIDDENWORD F;SFX S Y 1;SFX S 0 s .", "ox/S;oxs/F;cow/S", "cow cows ox"),
    ("ONLYINCOMPOUND O;SFX S Y 2;SFX S 0 s/O .;SFX S 0 en .", "arbeit/S;fuge/OS", "arbeit arbeiten"),
    ("SFX W Y 1;SFX W go went go", "go/W;undergo/W", "go undergo underwent"),
    ("FULLSTRIP;SFX W Y 1;SFX W go went go", "go/W", "go went"),
    ("COMPLEXPREFIXES;PFX A Y 1;PFX A 0 re/B .;PFX B Y 1;PFX B 0 un .", "do/A", "do redo unredo"),
    ("FLAG long;SFX Aa Y 1;SFX Aa 0 s .;SFX aB Y 1;SFX aB 0 x .", "cat/AaBb", "cat cats"),
    ("FLAG num;SFX 1 Y 1;SFX 1 0 x .;SFX 12 Y 1;SFX 12 0 s .", "cat/7,12", "cat cats"),
    ("FLAG UTF-8;SFX é Y 1;SFX é 0 s .;SFX è Y 1;SFX è 0 x .", "été/é", "été étés"),
    ("AF 2;AF B # 1;AF AB # 2;SFX A Y 1;SFX A 0 er/1 .;SFX B Y 1;SFX B 0 s .", "work/2;hat/1", "hat hats work worker workers works"),
    ("IGNORE _;SFX A Y 1;SFX A 0 _s", r"c_at/A;km\/h;	a remark;dog po:noun", "cat cats dog km/h"),
];

#[test]
fn every_form_is_a_term_and_its_stem_the_label() {
    let folder = with("SET UTF-8\nSFX A Y 2\nSFX A 0 s .\nSFX A 0 ed .\n", "1\nwalk/A\n");
    folder.run("dump a.dic").status(0).prints("walk\twalk\nwalked\twalk\nwalks\twalk\n");
    folder.run("compile a.dic").status(0).says(&[
        "a Hunspell dictionary",
        "no compounds",
        "3 terms",
    ]);
    folder.pipe("missing a", "walked walkd").gives("1:8:walkd\n");
}

#[test]
fn each_rule_for_affixes() {
    for (affixes, stems, expected) in CASES {
        for end in ["\n", "\r\n"] {
            let [affixes, stems] = [format!("SET UTF-8;{affixes};"), format!("9;{stems};")];
            let ran = with(affixes.replace(';', end), stems.replace(';', end))
                .run("dump a.dic")
                .status(0);
            let forms =
                Vec::from_iter(ran.stdout().lines().filter_map(|line| line.split('\t').next()));
            assert_eq!(forms.join(" "), *expected, "{affixes}");
        }
    }
}

#[test]
fn a_form_has_each_of_its_stems() {
    let affixes = "AM 1\nAM po:noun st:mouse\nSFX S Y 2\nSFX S 0 s e\nSFX S f ves f\n";
    let folder = with(affixes, "US\nleaf/S\nleave/S\nmice\t1\nus\nwent st:go\n");
    folder.run("lookup a.dic leaves").gives("leaves\tleaf\tleave\n");
    folder.pipe("replace a.dic", "mice went us").gives("mouse go us");
}

#[test]
fn both_files_are_in_the_declared_encoding() {
    let affixes =
        |name: &str| [b"SET ", name.as_bytes(), b"\nSFX \xE1 Y 1\nSFX \xE1 0 \xF3w .\n"].concat();
    with(affixes("ISO8859-2"), b"1\n\xB3an/\xE1\n")
        .run("dump a.dic")
        .prints("łan\tłan\nłanów\tłan\n");
    with("SET KOI8-R\n", b"1\n\xCB\xCF\xD4\n").run("dump a.dic").prints("кот\tкот\n");
    with("SET microsoft-cp1251\n", b"1\n\xEA\xEE\xF2\n").run("dump a.dic").prints("кот\tкот\n");
    with("\u{FEFF}SET UTF-8\n", "\u{FEFF}1\nкот\n").run("dump a.dic").prints("кот\tкот\n");
    with("SET EBCDIC\n", "1\na\n").run("dump a.dic").fails(&["a.aff: line 1: unknown encoding"]);
    let undeclared = with("", b"1\ncaf\xE9\n");
    undeclared.run("dump a.dic").fails(&["a.dic: line 2: not valid UTF-8", "--encoding"]);
    undeclared.run("dump a.dic --encoding latin1").prints("café\tcafé\n");
}

#[test]
fn it_goes_wherever_a_list_does() {
    let folder = with("SFX S Y 1\nSFX S 0 s .\n", "1\nmean/S\n");
    folder.pipe("search -e Means -e Oslo --except a.dic", "Means Oslo").gives("1:7:Oslo\n");
    folder.pipe("search -e Means --common-words a.dic", "means Means").gives("1:7:Means\n");
    folder.shell("mkdir lists && cp a.aff lists/b.aff").status(0);
    folder.write("lists/b.dic.gz", gzip(folder.read("a.dic")));
    folder.run("dump lists").prints("mean\tmean\nmeans\tmean\n");
    folder.run("dump a.dic --list-format plain").prints("1\nmean/S\n");
}

#[test]
fn a_missing_or_damaged_part_is_an_error() {
    let folder = with("", "1\nwalk/A\n");
    folder.write("b.dic", "1\nwalk/A\n");
    folder.run("dump b.dic").fails(&["b.dic: reads like a Hunspell dictionary", "need b.aff"]);
    folder.pipe("dump -", "1\nwalk/A\n").fails(&["NAME.aff beside it"]);
    for (affixes, cause) in [
        ("SFX A Y 2\nSFX A 0 s .\n", "a.aff: line 1: fewer affixes follow"),
        ("SFX A 0 s .\n", "a.aff: line 1: an affix comes before"),
        ("SFX A Y 1\nSFX A 0 s [ab\n", "a.aff: line 2: a condition's [ is not closed"),
        ("SFX A Y 1\nSFX A 0\n", "a.aff: line 2: an affix's line has fewer"),
        ("FLAG short\n", "a.aff: line 1: FLAG is not"),
        ("AF 1\nAF A\n", "a.dic: line 2: the flags are not the number of an AF line"),
    ] {
        folder.write("a.aff", affixes);
        folder.run("dump a.dic").fails(&[cause]);
    }
    folder.run("dump a.aff").fails(&["affixes, which are read with its .dic file"]);
}

#[test]
#[ignore = "takes seconds"]
fn too_many_forms_are_refused() {
    let class = |side: &str, flag: &str, flags: &str| {
        let rules = (0..400).map(|number| format!("{side} {flag} 0 x{number}{flags} .\n"));
        format!("{side} {flag} Y 400\n{}", String::from_iter(rules))
    };
    let affixes = [class("PFX", "P", ""), class("SFX", "A", "/B"), class("SFX", "B", "")].concat();
    with(affixes, "1\nword/PA\n").run("compile a.dic").fails(&["million forms", "--language"]);
}
