//! JSON Lines, written well and badly.

use dictrun::Records;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use crate::scratch::{WORD, cleaned, line_end, redacted, seeded};

const SPELLINGS: [&str; 3] = [WORD, r"\u0063asin\u006F", r"ca\u0073ino"];
const SOUND: &[&str] =
    &["a ", " ", "é ", r"\n", r"\\", r#"\""#, r"\ud83d\ude80", r"\u00a0", "}", ":"];
const BROKEN: &[&str] = &["a ", "\"", "\"", "\\", "\n", "\r", "\t", "\"}", r"\ud83d"];

/// The field `t` of a record, and whether it has the word. No other field does.
fn record(parts: &'static [&'static str]) -> impl Strategy<Value = (String, bool)> {
    let text = || prop::collection::vec(select(parts), 0..3).prop_map(|parts| parts.concat());
    let shape = select(
        &[
            r#"{"t":"$"}"#,
            r#"{"n":-1.5e3, "t" : ["a", {"k":"$"}, 7]}"#,
            r#"{"t":"$","u":{"t":null}}"#,
            r#" {"\u0074":"$"} "#,
        ][..],
    );
    (shape, text(), prop::option::of(select(&SPELLINGS[..])), text()).prop_map(
        |(shape, before, word, after)| {
            (
                shape.replace('$', &format!("{before} {} {after}", word.unwrap_or(""))),
                word.is_some(),
            )
        },
    )
}

fn in_strings(value: &mut Value, change: &impl Fn(&str) -> String) {
    match value {
        Value::String(text) => *text = change(text),
        Value::Array(items) => items.iter_mut().for_each(|item| in_strings(item, change)),
        Value::Object(fields) => fields.values_mut().for_each(|item| in_strings(item, change)),
        _ => {}
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_listed_word_is_never_kept_in_silence(
        records in prop::collection::vec(
            (prop_oneof![record(SOUND), record(BROKEN)], select(&["t", "t", "t", "T"][..]), 0..60_usize, prop_oneof![4 => line_end(), 1 => Just("")]),
            1..4,
        ),
    ) {
        let mut text = String::new();
        for ((record, _), key, cut, end) in &records {
            let record = record.replacen("\"t\"", &format!("\"{key}\""), 1);
            text.extend(record.chars().take(if *cut < 20 { cut + 10 } else { usize::MAX }).chain(end.chars()));
        }
        let (kept, told) = cleaned(&text, Records::json_field("t"));
        assert!(!SPELLINGS.iter().any(|word| kept.contains(word)) || !told.is_empty(), "{text:?}");
    }

    #[test]
    fn sound_records_are_filtered_and_redacted_exactly(
        records in prop::collection::vec((record(SOUND), select(&["\n", "\r\n"][..])), 1..4),
        with in "[a\"\\\\\n\x01é]{0,3}",
    ) {
        let lines = |keep: &[bool]| -> String {
            records.iter().filter(|record| keep.contains(&record.0.1)).map(|((json, _), end)| format!("{json}{end}")).collect()
        };
        let text = lines(&[true, false]);
        let field = Records::json_field("t");
        assert_eq!(cleaned(&text, field.clone()), (lines(&[false]), vec![]));

        let expected = SPELLINGS.iter().fold(text.clone(), |text, word| text.replace(word, "[x]"));
        assert_eq!(redacted(&text, field.clone(), "[x]"), expected);
        for (line, original) in redacted(&text, field, &with).lines().zip(text.lines()) {
            let mut expected: Value = original.parse().unwrap();
            in_strings(&mut expected, &|text| text.replace(WORD, &with));
            assert_eq!(line.parse::<Value>().unwrap(), expected);
        }
    }
}
