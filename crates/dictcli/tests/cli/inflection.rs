//! `--language` in each command. `dictcore`'s tests have its rules.

use serde_json::json;

use crate::folder::Folder;

#[test]
fn a_phrase_hits_in_another_case() {
    let folder = Folder::with_list("красная площадь\n");
    folder
        .pipe("count list --language ru", "на Красной площади\n")
        .gives("1\t1\tкрасная площадь\n");
    folder.pipe("count list", "на Красной площади\n").status(1);
}

#[test]
fn an_index_remembers_its_language_and_each_command_follows_it() {
    let folder = Folder::with_list("tax policy\tfiscal\nbank\tplace\n");
    folder.write("spared.txt", "river bank\n");
    folder
        .run("compile list --language English --except spared.txt")
        .status(0)
        .says(&["--language en"]);
    let text = "Tax policies, river banks and banking\n";
    folder.pipe("search list.ptn", text).gives("1:1:Tax policies\tfiscal\n1:31:banking\tplace\n");
    folder.pipe("replace list.ptn --with X", text).gives("X, river banks and X\n");
    folder.pipe("filter list.ptn", "banked\nbankrupt\n").gives("banked\n");
    folder.pipe("missing list.ptn", "banks bnak").gives("1:7:bnak\n");
    folder.pipe("search list.ptn -c --fuzzy 1", "taxes policies, tax polciy").gives("2\n");
    folder.run("lookup list.ptn banks").gives("bank\tplace\n");
    let tagged = folder.pipe("tag list.ptn", "{\"text\":\"two banks\"}\n");
    assert!(tagged.stdout().contains("place"), "{}", tagged.stdout());
    let info = &folder.run("info list.ptn --format jsonl").rows()[0];
    assert_eq!(json!([info["language"], info["terms"]]), json!(["en", 2]));
    assert_eq!(info["stemmer_version"], dictcore::Language::STEMMER_VERSION);
    folder.run("search list.ptn list --language en_GB").status(0);
    folder.run("search list.ptn list --language de").fails(&["--language en`", "compile LIST"]);
}

#[test]
fn a_redaction_covers_inflections_in_its_twin_in_escapes_and_over_cells() {
    let folder = Folder::with_list("Анна Петрова\n");
    let redact = "replace list --language ru --with X";
    folder.pipe(redact, "Анне Петровой, анны_петровой2\n").gives("X, X2\n");
    folder.write("a.json", r#"{"a":"с \u0410нной\nПетровой"}"#);
    folder.run(&format!("{redact} a.json")).gives(r#"{"a":"с X"}"#);
    folder.write("a.csv", "имя,фамилия\nАнне,Петровой\n");
    folder.run(&format!("{redact} a.csv")).gives("имя,фамилия\nX,X\n");
}

#[test]
fn a_redaction_covers_names_that_the_stemmer_cuts_or_that_are_stressed_or_in_capitals() {
    let folder = Folder::new();
    folder.write("a.csv", "first name,last name\nИван,Сидоров\nМихаил,Кузнецов\nАННА,СМИРНОВА\n");
    let text = "Ивану Сидорову; с Михаилом Кузнецовым; анне смирновой и А\u{301}нны\u{301} Смирно\u{301}вой";
    folder
        .pipe("replace a.csv --language ru --full-names-only --with X", text)
        .gives("X; с X; X и X");
}

#[test]
fn a_list_in_capitals_gets_a_warning() {
    let folder = Folder::with_list("МОСКВА\nТУЛА\n");
    folder
        .run("compile list --language ru")
        .status(0)
        .says(&["line 1 and 1 more", "not inflected"]);
    folder.write("list", "Москва\nГУМ\n");
    folder.pipe("search list --language ru", "в Москве").gives("1:3:Москве\n");
}

#[test]
fn all_forms_of_a_term_get_one_token() {
    let folder = Folder::with_list("Москва\n");
    folder.write("key", "0123456789abcdef0123456789abcdef");
    let ran = folder
        .pipe("replace list --language ru --template {token} --key-file key", "Москва Москве");
    let (first, second) = ran.stdout().split_once(' ').unwrap();
    assert!(first == second && first.is_ascii(), "{}", ran.stderr());
}

#[test]
fn a_dump_compiles_to_the_same_index() {
    let folder = Folder::with_list("WALK\nwalk\nkotów\nkotow\ne-mail\n");
    folder.run("compile list --language pl --loose").status(0);
    let dumped = folder.run("dump list.ptn");
    folder.write("again.txt", dumped.stdout());
    folder.run(&format!("compile again.txt {}", dumped.stderr().trim_end())).status(0);
    assert!(folder.read("again.ptn") == folder.read("list.ptn"));
}

#[test]
fn an_unknown_language_or_a_boundary_without_words_is_an_error() {
    let folder = Folder::with_list("tea\n");
    folder.run("compile list --language xx").fails(&[
        "unknown language \"xx\"",
        "ar (arabic)",
        "yi (yiddish)",
    ]);
    folder.run("compile list --language en --boundary none").fails(&["whole words", "--boundary"]);
    folder.run("compare list list --language en").fails(&["cannot follow --language"]);
}
