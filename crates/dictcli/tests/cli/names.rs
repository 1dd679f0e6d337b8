//! `--names`: a term that is also a common word needs its capitals.

use crate::folder::Folder;

/// The text of each hit, with a space after it.
#[track_caller]
fn hits(list: &str, flags: &str, text: &str) -> String {
    let folder = Folder::with_list(list);
    folder.write("words.txt", "essen\nthe who\nмир\nшахта\n");
    let rows = folder.pipe(&format!("search list --format jsonl {flags}"), text).rows();
    rows.iter().map(|row| format!("{} ", row["text"].as_str().unwrap())).collect()
}

#[test]
fn only_common_words_need_their_capitals() {
    let folder = Folder::with_list("WAS\nBRCA1\nNice\n");
    folder
        .pipe("search list --names", "WAS was Brca1 nice Nice\n")
        .gives("1:1:WAS\n1:9:Brca1\n1:20:Nice\n");
    assert_eq!(hits("WAS\nNice\n", "--names", "Was WAS NICE nICE"), "WAS NICE ");
    assert_eq!(
        hits("New York\nLisbon\nnice\n", "--names", "new york, LISBON, Nice"),
        "new york LISBON Nice "
    );
}

#[test]
fn every_term_of_one_or_two_letters_is_a_common_word() {
    let hits = hits("Of\nXq\nЯя\nX\nC3\nXqz\n", "--names", "of Of xq Xq яя Яя x X c3 xqz");
    assert_eq!(hits, "Of Xq Яя X c3 xqz ");
}

#[test]
fn each_spelling_of_a_term_counts() {
    assert_eq!(hits("WAS\nWas\n", "--names", "was Was WAS"), "Was WAS ");
    assert_eq!(hits("WAS\nwas\n", "--names", "was"), "was ");
}

#[test]
fn a_name_and_its_listed_common_word_are_two_terms() {
    let folder = Folder::with_list("Nice\tcity\nnice\tadjective\nOslo\tcity\noslo\tcode\n");
    let expected = "1:1:nice\tadjective\n1:6:Nice\tcity\n1:11:OSLO\tcity\tcode\n";
    folder.pipe("search list --names", "nice Nice OSLO").gives(expected);
    folder
        .run("compile list --names")
        .status(0)
        .says(&["English common words", "needed for 1 term"]);
}

#[test]
fn a_persons_short_name_keeps_its_own_rule() {
    let list = "id,first name,last name,team\n1,Priya,Okafor,a\n";
    let flags = "--names --list-format csv --attribute-column team";
    assert_eq!(hits(list, flags, "okafor or Okafor or priya okafor"), "Okafor priya okafor ");
}

#[test]
fn the_names_in_a_vocabulary_are_no_common_words() {
    let folder = Folder::with_list("Paris\nNice\n");
    let others = String::from_iter((0..1000).map(|number| format!("w{number}\n")));
    for (words, count) in
        [(format!("{others}Paris\nnice\n"), "1\n"), ("PARIS\nNice\n".into(), "0\n")]
    {
        folder.write("words.txt", words);
        folder.pipe("search -c list --common-words words.txt", "paris nice").prints(count);
    }
}

#[test]
fn a_variant_or_a_stem_may_be_the_common_word() {
    assert_eq!(hits("C-AT\nIL-2\n", "--names --loose", "cat CAT il2"), "CAT il2 ");
    assert_eq!(hits("Résumé\n", "--names --fold accents", "resume Resume"), "Resume ");
    let flags = "--language ru --common-words words.txt";
    assert_eq!(hits("Шахты\nМосква\n", flags, "в шахтах, в Шахтах, в москве"), "Шахтах москве ");
}

#[test]
fn other_common_words_replace_the_english_ones() {
    let found = hits(
        "Essen\nNice\nThe Who\nOf\n",
        "--common-words words.txt",
        "essen Essen nice the who of",
    );
    assert_eq!(found, "Essen nice ");
}

#[test]
fn the_index_has_the_rule_and_not_the_words() {
    let folder = Folder::with_list("Essen\nNice\n");
    folder.write("words.txt", "essen\nzwischendurch\n");
    folder.write("other.txt", "nice\n");
    folder.run("compile list --names --common-words words.txt").status(0).says(&["with --names"]);
    folder.pipe("search list.ptn", "essen Essen nice").gives("1:7:Essen\n1:13:nice\n");
    let info = &folder.run("info list.ptn --format jsonl").rows()[0];
    assert!(info["names"] == true && info["keys"] == 2, "{info}");
    folder.run("search list.ptn list --names --common-words words.txt").status(0);
    folder
        .run("search list.ptn list --common-words other.txt")
        .fails(&["not compiled with these common words"]);
    folder.run("search list.ptn list -S").fails(&["was compiled with `--names"]);

    let dumped = folder.run("dump list.ptn --format jsonl");
    folder.write("again.jsonl", dumped.stdout());
    folder.run(&format!("compile again.jsonl {}", dumped.stderr().trim_end())).status(0);
    assert!(folder.read("again.ptn") == folder.read("list.ptn"));
}

#[test]
fn a_redaction_spares_the_common_word_alone() {
    let folder = Folder::with_list("Nice\nLisbon\n");
    folder.pipe("replace list --names --with X", "nice Nice_2 lisbon_2").gives("nice X_2 X_2");
}

#[test]
fn it_is_one_of_the_rules_for_case() {
    assert_eq!(hits("Nice\nOslo\n", "-S --names", "nice oslo"), "oslo ");
    assert_eq!(hits("Nice\nOslo\n", "--names -i", "nice oslo"), "nice oslo ");
    let folder = Folder::with_list("Nice\n");
    folder.write("empty.txt", "\n");
    folder.run("compile list -S --common-words list").fails(&["--common-words"]);
    folder
        .run("compile list --common-words empty.txt")
        .fails(&["empty.txt: the list has no words"]);
}
