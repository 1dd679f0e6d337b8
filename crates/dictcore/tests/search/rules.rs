//! Each matching rule on a small example, with the hits spelled out.

use dictcore::{Boundary, Settings};

use crate::naive::Options;
use crate::ways::{check_hits, compile, under_every_kernel};

#[track_caller]
fn check(terms: &[&str], text: &str, expected: &[&str]) {
    check_hits(&Settings::default(), terms, text, expected);
}

fn substrings() -> Settings {
    Settings::default().with_boundary(Boundary::None)
}

#[test]
fn composed_and_decomposed_forms_are_equal() {
    check(&["café"], "cafe\u{301} CAFÉ cafe", &["cafe\u{301}", "CAFÉ"]);
    check(&["cafe\u{301}"], "café", &["café"]);
    check(
        &["한"],
        "\u{1112}\u{1161}\u{11AB} 하\u{11AB}",
        &["\u{1112}\u{1161}\u{11AB}", "하\u{11AB}"],
    );
    check(&["ệ"], "e\u{302}\u{323} e\u{323}\u{302}", &["e\u{302}\u{323}", "e\u{323}\u{302}"]);
}

#[test]
fn no_hit_begins_or_ends_inside_a_changed_sequence() {
    check_hits(&substrings(), &["cafe", "\u{301}"], "cafe\u{301}", &[]);
    check_hits(&substrings(), &["é"], "e\u{301}\u{302} é\u{302}", &["é"]);
    check_hits(&substrings(), &["a", "k"], "a\u{212A}", &["a", "\u{212A}"]);
}

#[test]
fn normalising_restarts_after_thirty_marks() {
    let marks = |count| "\u{316}".repeat(count);
    let late_accent = format!("e{}\u{301}", marks(29));
    check(&[&format!("é{}", marks(29))], &late_accent, &[&late_accent]);
    check(&[&format!("é{}", marks(30))], &format!("e{}\u{301}", marks(30)), &[]);
}

#[test]
fn case_folding_is_simple() {
    check(&["straße"], "STRAẞE STRASSE", &["STRAẞE"]);
    check(&["οδός"], "ΟΔΌΣ οδόσ", &["ΟΔΌΣ", "οδόσ"]);
    check(&["izmir"], "İzmir ızmir IZMIR", &["IZMIR"]);
    check(&["kiss"], "\u{212A}iſs", &["\u{212A}iſs"]);
    check_hits(
        &Settings::default().with_case_sensitive(true),
        &["Éa"],
        "éa E\u{301}a",
        &["E\u{301}a"],
    );
}

#[test]
fn apostrophes_are_equal() {
    check(&["o'clock", "l’eau"], "o’clock l'eau", &["o’clock", "l'eau"]);
}

#[test]
fn a_space_matches_a_run_with_at_most_one_line_break() {
    for gap in ["\t", "\u{A0}", "\u{202F}", " \n  ", "\r\n", "\r", &" ".repeat(256)] {
        let text = format!("new{gap}york");
        check(&["new york"], &text, &[&text]);
    }
    for gap in ["", "\n\n", "\n\r", "\r\n \r\n", "\u{200B}", &" ".repeat(257)] {
        check(&["new york"], &format!("new{gap}york"), &[]);
    }
}

#[test]
fn only_the_character_outside_a_hit_decides() {
    check(&["C++", ".NET"], "C++ x C++17 ASP.NET (.NET)", &["C++", ".NET"]);
    let unfolded = Settings::default().with_folds([]);
    check_hits(&unfolded, &["x"], "x_ x1 x\u{200D} x² x\u{FE0F}", &["x", "x"]);
    let letters = Settings::default().with_boundary(Boundary::AsciiLetters);
    check_hits(&letters, &["caf"], "café caf1 cafe", &["caf", "caf"]);
}

#[test]
fn unspaced_scripts_have_ends_anywhere_but_before_a_mark() {
    check(&["東京", "iPhone"], "私は東京に 买iPhone手机", &["東京", "iPhone"]);
    check(&["京都"], "東京都", &["京都"]);
    check(&["京都", "東京"], "東京都", &["東京"]);
    check(&["ไม"], "ไม่ ไมล", &["ไม"]);
    check(&["한국"], "한국어", &[]);
}

#[test]
fn invalid_bytes_are_boundaries_and_match_nothing() {
    let dictionary = compile(&Settings::default(), &["tea", "a b", "\u{FFFD}"]);
    under_every_kernel(&dictionary, Options::default(), |searcher, _| {
        let starts: Vec<_> = searcher
            .find_iter(b"\xFFtea\x80 a\xFFb a\xA0b \xD0tea\xD0")
            .map(|hit| hit.start())
            .collect();
        assert_eq!(starts, [1, 15]);
    });
}

#[test]
fn ids_follow_the_compared_forms() {
    let dictionary = compile(&Settings::default(), &["Zebra", "éclair", "apple", "APPLE", "a b"]);
    assert_eq!(
        dictionary.terms().map(|term| term.text()).collect::<Vec<_>>(),
        ["a b", "apple", "Zebra", "éclair"]
    );
    assert!(dictionary.term(4).is_none());
}

#[test]
fn terms_deeper_than_the_batch_walk_are_found() {
    let terms: Vec<String> = (1..=1024).map(|len| "a".repeat(len)).collect();
    let dictionary = compile(&substrings(), &terms);
    let text = "a".repeat(10_000);
    under_every_kernel(&dictionary, Options::default(), |searcher, _| {
        let lengths: Vec<_> = searcher.find_iter(&text).map(|hit| hit.range().len()).collect();
        assert_eq!(lengths, [&[1024; 9][..], &[784]].concat());
        let all = searcher.overlapping(true).find_iter(&text[..1100]).count();
        assert_eq!(all, (1..=1024).map(|len| 1101 - len).sum::<usize>());
    });
}

#[test]
fn letters_that_kana_share_are_unspaced_and_voicing_signs_are_marks() {
    check(&["ｺｰﾋｰ", "iPhone", "ᥐᥑ"], "ｺｰﾋｰ2杯 ｽｰﾊﾟｰiPhone ᥒᥐᥑᥓ", &["ｺｰﾋｰ", "iPhone", "ᥐᥑ"]);
    check(&["ｶｽ"], "ｶｽﾞ ｶｽﾟ ｶｽ", &["ｶｽ"]);
}

#[test]
fn text_is_normalised_again_after_its_case_is_folded() {
    check(
        &["H\u{331}olon", "Μαΐου"],
        "ẖolon ΜΑΙ\u{308}\u{301}ΟΥ",
        &["ẖolon", "ΜΑΙ\u{308}\u{301}ΟΥ"],
    );
    check(&["ẖolon"], "H\u{331}OLON", &["H\u{331}OLON"]);
}

#[test]
fn unicodes_own_line_breaks_count_in_a_phrase() {
    check(&["a b"], "a\u{2029}b a\u{85}\u{85}b a\u{2028}\nb a\u{2028} b", &["a\u{2028} b"]);
}

#[test]
fn what_a_reader_cannot_see_is_folded_by_default() {
    let text = "certiﬁcate Fahr\u{AD}plan ｓｃａｍ ano";
    check(
        &["certificate", "Fahrplan", "scam", "año"],
        text,
        &["certiﬁcate", "Fahr\u{AD}plan", "ｓｃａｍ"],
    );
    check(&["Rat"], "Ver\u{AD}rat Rat\u{2060}e", &[]);
}

#[test]
fn a_zero_width_space_or_a_direction_mark_is_nothing_or_a_boundary() {
    for mark in ["\u{200B}", "\u{200E}", "\u{200F}", "\u{61C}", "\u{202C}", "\u{2069}"] {
        let inside = format!("A{mark}nn Lee");
        let text = format!("Ann Lee{mark}wrote to{mark}Ann Lee, {inside} and Ann{mark}Lee");
        check(&["Ann Lee"], &text, &["Ann Lee", "Ann Lee", &inside]);
        check(&["in", "inn"], &format!("in{mark}n"), &[&format!("in{mark}n")]);
    }
}

#[test]
fn emoji_keep_what_tells_them_apart() {
    let flag = |letters: &str| {
        let tags = letters.chars().map(|c| char::from_u32(0xE0000 + c as u32).unwrap());
        format!("🏴{}\u{E007F}", String::from_iter(tags))
    };
    check(&[&flag("gbeng")], &[flag("gbsct"), flag("gbeng")].join(" "), &[&flag("gbeng")]);
    check(&["🌈", "🏳"], "🏳️‍🌈 🌈", &["🌈"]);
    check(&["🏳️‍🌈"], "🏳🌈 🏳\u{200D}🌈", &["🏳\u{200D}🌈"]);
    check(&["💻", "♀"], "👩🏽‍💻 🏃‍♀️", &[]);
    check(&["Ann", "🌈"], "🌈\u{200D} 😀\u{200D}Ann", &["🌈", "Ann"]);
    check(&["❤", "葛"], "❤\u{FE0F}\u{200B} 葛\u{E0100}", &["❤\u{FE0F}", "葛\u{E0100}"]);
}

#[test]
fn with_punctuation_folded_a_soft_hyphen_may_hide_a_line_break() {
    let text = "har\u{AD}\nbour, New\u{AD}\r\n York, har\u{AD} bour";
    let loose = Settings::default().with_folds(dictcore::Fold::ALL);
    check_hits(&loose, &["harbour", "New York"], text, &["har\u{AD}\nbour", "New\u{AD}\r\n York"]);
    check(&["harbour"], text, &[]);
}
