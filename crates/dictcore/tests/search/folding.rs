//! Each kind of folding and its variants on small examples, with the hits spelled out.

use dictcore::{Boundary, Conflict, Fold, Replacer, Settings};

use crate::ways::{check_hits, compile};

fn folding(fold: Fold) -> Settings {
    Settings::default().with_folds([fold])
}

fn loose() -> Settings {
    Settings::default().with_folds(Fold::ALL)
}

#[test]
fn shapes_of_letters_and_digits_fold_but_symbols_stay() {
    let shapes = folding(Fold::Shapes);
    check_hits(
        &shapes,
        &["office", "scam", "x2", "tm"],
        "oﬃce 𝐬𝐜𝐚𝐦 ｘ２ x² ™",
        &["oﬃce", "𝐬𝐜𝐚𝐦", "ｘ２"],
    );
    check_hits(&shapes, &["ガス", "カス"], "ｶﾞｽ", &["ｶﾞｽ"]);
    check_hits(&shapes.with_boundary(Boundary::None), &["of", "ice", "ffi"], "oﬃce", &["ﬃ"]);
}

#[test]
fn accents_fold_where_they_are_not_letters() {
    let accents = folding(Fold::Accents);
    check_hits(
        &accents,
        &["Lodz", "Tromso", "Istanbul", "oeuvre"],
        "ŁÓDŹ Tromsø İstanbul œuvre",
        &["ŁÓDŹ", "Tromsø", "İstanbul", "œuvre"],
    );
    check_hits(
        &accents,
        &["αθηνα", "שלום", "كتاب"],
        "Αθήνα שָׁלוֹם كِتـــابٌ",
        &["Αθήνα", "שָׁלוֹם", "كِتـــابٌ"],
    );
    check_hits(&accents, &["замок", "кога", "мои"], "за\u{301}мок ќога мой", &["за\u{301}мок"]);
    check_hits(
        &accents.with_case_sensitive(true),
        &["Ärger", "ÜBEL"],
        "Aerger AERGER UEBEL ärger",
        &["Aerger", "UEBEL"],
    );
}

#[test]
fn a_variant_of_a_later_spelling_hits_too() {
    check_hits(
        &loose(),
        &["schon", "schön", "e mail", "e-mail"],
        "schoen email",
        &["schoen", "email"],
    );
}

#[test]
fn a_hit_has_its_last_marks_but_no_invisible_character_at_an_end() {
    check_hits(
        &loose(),
        &["cafe"],
        "\u{200E}cafe\u{200B}\u{301}\u{316}\u{200B}\u{AD}.",
        &["cafe\u{200B}\u{301}\u{316}"],
    );
    check_hits(
        &folding(Fold::Invisible),
        &["rat", "a b"],
        "Ver\u{AD}rat a \u{200B} b",
        &["a \u{200B} b"],
    );
    let names = compile(&loose(), &["Jose", "Ann Lee"]);
    let text = "Jo\u{AD}se\u{301}\u{316}, Ann\u{2028}Lee";
    assert_eq!(Replacer::with_text(&names, "X").replace(text), "X, X");
    assert_eq!(Replacer::masking(&names).replace(text), "*******, ***\u{2028}***");
}

#[test]
fn a_run_of_over_thirty_is_not_dropped() {
    for (fold, dropped) in
        [(Fold::Invisible, "\u{200D}"), (Fold::Accents, "\u{316}"), (Fold::Accents, "ـ")]
    {
        for len in [30, 31, 61, 62, 63, 200] {
            let text = format!("sc{}am", dropped.repeat(len));
            check_hits(&folding(fold), &["scam"], &text, &[&*text][..usize::from(len == 30)]);
        }
    }
}

#[test]
fn punctuation_is_white_space_and_some_of_it_is_optional() {
    let punctuation = folding(Fold::Punctuation);
    check_hits(
        &punctuation,
        &["new york", "o'neil", ".NET"],
        "new_york, new—york O‘Neil net",
        &["new_york", "new—york", "O‘Neil", "net"],
    );
    check_hits(&punctuation, &["a - b", "c--d", "e.f", "IL 2"], "ab cd ef IL2", &["IL2"]);
    check_hits(&punctuation, &["a-b-c-d-e-f"], "abcde-f a-b-c-d-ef", &["abcde-f"]);
}

#[test]
fn a_dash_at_the_end_of_a_line_may_be_nothing() {
    let punctuation = folding(Fold::Punctuation);
    let terms = ["co op", "harbour master", "b52"];
    check_hits(
        &punctuation,
        &terms,
        "co-\nop har‐\r\nbour mas- \n  ter",
        &["co-\nop", "har‐\r\nbour mas- \n  ter"],
    );
    check_hits(&punctuation, &terms, "har-\n\nbour master, har -\nbour master, b5-\n2", &[]);
    let skipped = format!("{0}har-\nbour{0}", " ".repeat(700));
    check_hits(&punctuation, &["harbour"], &skipped, &["har-\nbour"]);
}

#[test]
fn plurals_are_regular_and_english() {
    let plurals = Settings::default().with_plurals(true);
    let terms = ["bus", "church", "day", "ox", "spy", "café"];
    check_hits(
        &plurals,
        &terms,
        "buss buses churches daies days oxes spies cafés",
        &["buses", "churches", "days", "spies"],
    );
    let dictionary = compile(&plurals, &["new", "news"]);
    assert_eq!(dictionary.get("news").unwrap().text(), "news");
}

#[test]
fn punctuation_cannot_be_both_folded_and_heeded() {
    for (settings, conflict) in [
        (loose().with_boundary(Boundary::Domain), Conflict::PunctuationInDomains),
        (loose().with_word_chars("+／"), Conflict::PunctuationInWords('/')),
        (loose().with_word_chars("‘"), Conflict::PunctuationInWords('‘')),
    ] {
        let error = dictc::Builder::new(settings).build().unwrap_err();
        assert_eq!(error.kind(), dictc::ErrorKind::Settings(conflict));
    }
    assert_eq!(loose().with_word_chars("'+").check(), Ok(()));
}

#[test]
fn a_spell_check_follows_the_folds() {
    let words = compile(&loose(), &["harbour", "cafe", "dog"]);
    let text = "har-\nbour, ca\u{AD}fé\u{200B} dog‘s bo\u{AD}ne\u{200B}";
    assert!(words.missing(text).into_iter().map(|word| &text[word]).eq(["bo\u{AD}ne"]));
}

#[test]
fn a_spell_check_sees_a_letter_that_a_long_run_keeps() {
    let text = "\u{AD}".repeat(31) + "ـ\u{AD}";
    assert_eq!(compile(&loose(), &["a"]).missing(&text), vec![62..64; 1]);
}
