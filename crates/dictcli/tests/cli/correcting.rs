//! Replacing by label, which a second run must leave as it is.

use fastrand::Rng;

use crate::folder::Folder;

#[track_caller]
fn corrects(list: &str, flags: &str, cases: &[(&str, &str)]) {
    let folder = Folder::with_list(list);
    for (text, expected) in cases {
        folder.pipe(&format!("replace list{flags}"), text).gives(expected);
        folder.pipe(&format!("replace list{flags}"), expected).gives(expected);
    }
}

#[test]
fn overlapping_hits_with_one_label_are_replaced_once() {
    let list = "Mary Ann\tPERSON\nAnn Lee\tPERSON\nLee Street\tPLACE\nha ha\tLAUGH\n";
    corrects(
        list,
        "",
        &[
            ("to Mary Ann Lee.\n", "to PERSON.\n"),
            ("Mary Ann Lee Street", "PERSON Street"),
            ("ha ha ha, Mary Ann Ann Lee", "LAUGH, PERSON PERSON"),
        ],
    );
}

#[test]
fn a_hit_takes_in_the_words_that_would_make_it_one_again() {
    let list = "very unique\tunique\nAcme Inc\tAcme\nthe end result of\tend result\n";
    corrects(
        list,
        "",
        &[
            ("a very very very unique, very odd one", "a unique, very odd one"),
            ("Acme Inc Inc and Acme Inc", "Acme and Acme"),
            ("the the end result of of, the the end result of it", "end result, the end result it"),
        ],
    );
}

#[test]
fn a_hit_inside_its_own_replacement_stays() {
    let list = "Acme\tAcme Cloud\nnet\t.NET\nnew york\tNew York\nAT&T\tAT&T\n";
    let right = "Acme\n  Cloud, ACME CLOUD, <b>Acme</b>&nbsp;Cloud, ASP.NET, New\nYork, AT&amp;T";
    corrects(
        list,
        "",
        &[
            ("Acme and Acme Cloud\n", "Acme Cloud and Acme Cloud\n"),
            ("Acme Cloudy net", "Acme Cloud Cloudy .NET"),
            (right, right),
        ],
    );
    corrects("acme\tAcme Cloud\n", " -s --keep-case", &[("acme", "acme cloud")]);
    Folder::with_list("Acme\tAcme Cloud\nCloud\tSky\n")
        .pipe("replace list", "Acme Cloud")
        .gives("Acme Sky");
}

#[test]
fn a_label_that_differs_only_in_case_is_written_as_it_is() {
    let list = "github\tGitHub\ncolor\tcolour\n";
    corrects(
        list,
        " --keep-case",
        &[("on github\n", "on GitHub\n"), ("GITHUB COLOR", "GitHub COLOUR")],
    );
}

#[test]
fn no_escape_is_cut_and_markup_and_keys_stay() {
    let list = "nto\tnot\nteh\tthe\n20\ttwenty\namp\tampere\nAnn Lee\tAnne Li\n";
    let escaped = r"up\nto a\teh %20 &amp; 50%20";
    corrects(
        list,
        "",
        &[
            ("nto \"up\\nto\"\n", "not \"up\\nto\"\n"),
            (escaped, escaped),
            (r"\\teh \nteh", r"\\the \nthe"),
            ("<b>Ann</b> Lee", "<b>Anne Li</b>"),
        ],
    );
    let folder = Folder::with_list(list);
    folder.write("a.json", r#"{"teh": "teh", "a": "Ann", "b": "Lee"}"#);
    folder.run("replace list a.json").gives(r#"{"teh": "the", "a": "Ann", "b": "Lee"}"#);
    folder.run("replace list a.json --check").status(1).prints("1:10:teh\tthe\n");
}

/// Some terms whose labels hold no word of another term, and a text that is full of both.
pub fn list_and_text(random: &mut Rng, words: usize) -> (String, String) {
    let mut list = String::new();
    let mut vocabulary = vec!["and".to_owned(), "<b>".into(), "</b>".into(), "é".into()];
    for own in ["acme", "été", "git", "tea"] {
        // The last kind is not taken in across a seam.
        let [term, label] = match random.usize(..if words < 1000 { 8 } else { 7 }) {
            0 => [own.into(), format!("{own} cloud")],
            1 => [own.into(), format!("The {own}.js")],
            2 => [own.into(), own.to_uppercase()],
            3 => [format!("{own} x{own}"), format!("{} X{own}", own.to_uppercase())],
            4 => [format!("{own} x{own}"), format!("new {own} x{own} co")],
            5 => [format!("{own} {own}"), "Same".into()],
            6 => [format!("{own} hub"), "other name".into()],
            _ => [format!("x{own} {own}"), own.into()],
        };
        list += &format!("{term}\t{label}\n");
        vocabulary.extend([
            own.into(),
            format!("x{own}"),
            own.to_uppercase(),
            term,
            label.to_lowercase(),
            label,
        ]);
    }
    let gaps = [" ", " ", " ", " ", "\n", "\r\n", ", ", ".", "\n\n", "&nbsp;", "\\n", "-"];
    let mut next = || [random.choice(&vocabulary).unwrap().as_str(), random.choice(gaps).unwrap()];
    (list, (0..words).flat_map(|_| next()).collect())
}

#[test]
fn a_second_run_changes_nothing() {
    let mut random = Rng::with_seed(30);
    for round in 0..120 {
        let (list, text) = list_and_text(&mut random, if round % 40 == 0 { 100_000 } else { 300 });
        let flags =
            ["", " --keep-case", " -s", " -S --keep-case", " --loose", " --boundary letters"]
                [round % 6];
        let folder = Folder::with_list(&list);
        let run = |more: &str, text: &str| folder.pipe(&format!("replace list{flags}{more}"), text);
        let once = run("", &text).status(0);
        assert!(once.stdout() != text, "{list}");
        assert_eq!(
            run(" --check", once.stdout()).stdout(),
            "",
            "{list}{flags}\n{text:.3000}\n{:.3000}",
            once.stdout()
        );
        assert!(run("", once.stdout()).stdout() == once.stdout(), "{list}{flags}");
    }
}
