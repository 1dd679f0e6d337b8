//! Replacing and counting, against what the naive matcher's hits imply.

use std::collections::BTreeMap;
use std::ops::Range;

use dictcore::{Counts, Replacer, Template, TemplateError};
use proptest::prelude::*;

use crate::arbitrary::{case, seeded};
use crate::naive::{Options, Span};
use crate::ways::{Reads, compile, searcher};

fn rewritten(text: &[u8], spans: &[Span], put: impl Fn(&[u8], u32) -> Vec<u8>) -> Vec<u8> {
    let mut out = Vec::new();
    let mut at = 0;
    for &(start, end, id) in spans {
        out.extend([&text[at..start], &put(&text[start..end], id)].concat());
        at = end;
    }
    [&out, &text[at..]].concat()
}

fn unions(hits: Vec<Span>) -> Vec<Span> {
    let mut unions: Vec<Span> = Vec::new();
    for hit in hits {
        match unions.last_mut() {
            Some(last) if hit.0 < last.1 => last.1 = last.1.max(hit.1),
            _ => unions.push(hit),
        }
    }
    unions
}

fn changed(text: &[u8], changes: Vec<(Range<usize>, Vec<u8>)>) -> Vec<u8> {
    let mut changed = text.to_vec();
    changes.into_iter().rev().for_each(|(range, new)| _ = changed.splice(range, new));
    changed
}

fn check(replacer: Replacer<'_>, text: &[u8], size: usize, expected: &[u8]) {
    assert_eq!(replacer.replace_bytes(text), expected);
    let mut changes = Vec::new();
    let mut batch = replacer.searcher().batch([text]);
    let hits = batch.next_text().unwrap();
    replacer.for_each_change_of(hits, |new| changes.push((new.range(), new.text().to_vec())));
    assert_eq!(changed(text, changes), expected);
    let mut by_piece = Vec::new();
    for piece in replacer.pieces(Reads { bytes: text, sizes: &[size] }) {
        let piece = piece.unwrap();
        let mut changes = Vec::new();
        replacer
            .for_each_change_in(&piece, |new| changes.push((new.range(), new.text().to_vec())))
            .unwrap();
        by_piece.extend(changed(piece.text(), changes));
    }
    assert_eq!(by_piece, expected);
    for size in [1, size] {
        let mut streamed = Vec::new();
        replacer.replace_stream(Reads { bytes: text, sizes: &[size] }, &mut streamed).unwrap();
        assert_eq!(streamed, expected, "reads of {size}");
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn redacting_covers_each_union_of_hits(case in case(20), size in 2..100_usize) {
        let dictionary = case.compile();
        let edits = case.options.edits;
        let all = Options { overlapping: true, edits, ..Options::default() };
        let unions = unions(case.naive().find(&case.text, all));
        for with in ["", "[x]"] {
            let expected = rewritten(&case.text, &unions, |_, _| with.into());
            check(Replacer::with_text(&dictionary, with).fuzzy(edits).unwrap(), &case.text, size, &expected);
        }
        let masked = rewritten(&case.text, &unions, |hit, _| {
            let characters = str::from_utf8(hit).unwrap().chars();
            String::from_iter(characters.map(|c| if "\n\r\u{85}\u{2028}\u{2029}".contains(c) { c } else { '*' })).into()
        });
        check(Replacer::masking(&dictionary).fuzzy(edits).unwrap(), &case.text, size, &masked);
    }

    #[test]
    fn a_template_is_filled_in_for_each_union(case in case(20), size in 2..100_usize) {
        let dictionary = case.compile();
        let edits = case.options.edits;
        let all = Options { overlapping: true, edits, ..Options::default() };
        let unions = unions(case.naive().find(&case.text, all));
        for spelled in ["{id}:{term}", "{text}", "<{text}|{id}|{text}>"] {
            let expected = rewritten(&case.text, &unions, |union, id| {
                let filled = spelled.replace("{id}", &id.to_string());
                let filled = filled.replace("{term}", dictionary.term(id).unwrap().text());
                filled.replace("{text}", str::from_utf8(union).unwrap()).into()
            });
            let template = Template::new(spelled).unwrap();
            let replacer = Replacer::with_template(&dictionary, &template).unwrap();
            check(replacer.fuzzy(edits).unwrap(), &case.text, size, &expected);
        }
        let cased = Replacer::with_text(&dictionary, "ab cD").keeping_case(true).fuzzy(edits).unwrap();
        let expected = rewritten(&case.text, &unions, |_, _| "ab cd".into());
        assert!(cased.replace_bytes(&case.text).eq_ignore_ascii_case(&expected));
        check(cased, &case.text, size, &cased.replace_bytes(&case.text));
    }

    #[test]
    fn a_searchers_pieces_give_the_right_result_or_an_error(case in case(20), size in 1..100_usize) {
        let dictionary = case.compile();
        let replacer = Replacer::masking(&dictionary).fuzzy(case.options.edits).unwrap();
        let mut out = Vec::new();
        let reads = Reads { bytes: &case.text, sizes: &[size] };
        let mut pieces = searcher(&dictionary, case.options).pieces(reads);
        match pieces.try_for_each(|piece| replacer.replace_piece(&piece?, &mut out)) {
            Ok(()) => assert_eq!(out, replacer.replace_bytes(&case.text)),
            Err(error) => assert!(error.kind() == std::io::ErrorKind::InvalidInput && out.is_empty()),
        }
    }

    #[test]
    fn labelling_replaces_the_chosen_hits(case in case(20), size in 2..100_usize, with_two in 0..4_u32) {
        let mut builder = dictc::Builder::new(case.settings.clone());
        for term in case.compile().terms() {
            builder.add_labelled(term.text(), &format!("<{}>", term.id())).unwrap();
            term.other_spellings().for_each(|spelling| builder.add(spelling).unwrap());
            if term.id() < with_two {
                builder.add_labelled(term.text(), "second").unwrap();
            }
        }
        case.exceptions.iter().for_each(|exception| builder.add_exception(exception).unwrap());
        let dictionary = builder.build().unwrap();
        let edits = case.options.edits;
        let hits = case.naive().find(&case.text, Options { edits, ..Options::default() });
        let expected = rewritten(&case.text, &hits, |_, id| format!("<{id}>").into());
        check(Replacer::with_labels(&dictionary).unwrap().fuzzy(edits).unwrap(), &case.text, size, &expected);
    }

    #[test]
    fn counts_of_shared_documents_add_up(documents in prop::collection::vec(("[abc ]{0,12}", "[abc ]{0,12}"), 0..6)) {
        let mut builder = dictc::Builder::new(Default::default());
        for (term, label) in [("a", "x"), ("b", "x"), ("b", "y"), ("c", "")] {
            builder.add_labelled(term, label).unwrap();
        }
        let dictionary = builder.build().unwrap();
        let by_term = [("a", &["a"][..]), ("b", &["b"]), ("c", &["c"])];
        let by_label = [("x", &["a", "b"][..]), ("y", &["b"])];
        for (new, rows) in [(Counts::by_term as fn(_) -> _, &by_term[..]), (Counts::by_label, &by_label)] {
            let mut counts = new(&dictionary);
            let mut helper = new(&dictionary);
            let mut expected = BTreeMap::new();
            for (first, second) in &documents {
                counts.extend(dictionary.find_iter(first));
                helper.extend(dictionary.find_iter(second));
                counts.merge(&mut helper);
                counts.end_document();
                for &(name, terms) in rows {
                    let words = first.split(' ').chain(second.split(' '));
                    let hits = words.filter(|word| terms.contains(word)).count() as u64;
                    let total = expected.entry(name).or_insert((0, 0));
                    *total = (total.0 + hits, total.1 + hits.min(1));
                }
            }
            let mut expected: Vec<_> = expected.into_iter().filter(|row| row.1.0 > 0).collect();
            expected.sort_by_key(|row| std::cmp::Reverse(row.1.0));
            let found = counts.into_rows().map(|row| (row.name(), (row.hits(), row.documents())));
            assert_eq!(found.collect::<Vec<_>>(), expected);
        }
    }
}

#[test]
fn a_piece_of_another_search_is_used_only_where_that_is_sound() {
    let [names, words] = [["Ann Lee", "Lee Roy"], ["Ann", "Lee"]]
        .map(|terms| compile(&dictcore::Settings::default().with_folds([]), &terms));
    let mask = |dictionary, searcher: dictcore::Searcher<'_>| {
        let piece = searcher.pieces(&b"Ann Lee Roy"[..]).read_ahead(true).next().unwrap();
        let mut out = Vec::new();
        let outcome = Replacer::masking(dictionary).replace_piece(&piece.unwrap(), &mut out);
        outcome.ok().map(|()| String::from_utf8(out).unwrap())
    };
    assert_eq!(mask(&names, names.searcher()), None);
    assert_eq!(mask(&names, words.searcher().overlapping(true)), None);
    assert_eq!(mask(&names, names.searcher().overlapping(true)).unwrap(), "***********");
    assert_eq!(mask(&words, words.searcher()).unwrap(), "*** *** Roy");
}

#[test]
fn templates_are_read_strictly() {
    let dictionary = compile(&Default::default(), &["tea"]);
    let braces = Template::new("{{{term}}}{{id}}").unwrap();
    assert_eq!(Replacer::with_template(&dictionary, &braces).unwrap().replace("TEA"), "{tea}{id}");
    for (spelled, error) in [
        ("{Label}", TemplateError::UnknownName("Label".into())),
        ("{}", TemplateError::UnknownName(String::new())),
        ("é{text", TemplateError::LoneBrace(2)),
        ("{text}}", TemplateError::LoneBrace(7)),
    ] {
        assert_eq!(Template::new(spelled).unwrap_err(), error);
    }
    assert_eq!(Template::with_key("{token}", b"\n").unwrap_err(), TemplateError::EmptyKey);
    let label = Template::new("{label}").unwrap();
    assert_eq!(Replacer::with_template(&dictionary, &label).unwrap_err().term(), "tea");
}

#[test]
fn a_token_depends_on_the_key_and_the_person_alone() {
    let mut builder = dictc::Builder::new(Default::default());
    for (term, label) in [("Ann Lee", "c7"), ("Ms Lee", "c7"), ("Bo", "c8"), ("JOSÉ", "")] {
        builder.add_labelled(term, label).unwrap();
    }
    let names = builder.build().unwrap();
    let others = compile(&Default::default(), &["a", "José"]);
    let token = |dictionary, key: &str, text: &str| {
        let template = Template::with_key("{token}", key.as_bytes()).unwrap();
        Replacer::with_template(dictionary, &template).unwrap().keeping_case(true).replace(text)
    };
    // From the `blake3` package for Python, by the method in docs/commands.md.
    assert_eq!(token(&names, "secret", "ANN LEE"), "a0965f9683488a9b");
    assert_eq!(token(&names, "secret", "ms\nlee"), token(&names, "secret", "Ann Lee"));
    assert_eq!(token(&names, "secret", "jose\u{301}"), token(&others, "secret", "José"));
    assert_ne!(token(&names, "secret", "Bo"), token(&names, "secret", "Ann Lee"));
    assert_ne!(token(&names, "secret", "Bo"), token(&names, "secret\n", "Bo"));
}

#[test]
fn a_union_that_is_read_is_held_whole_up_to_a_limit() {
    let dictionary = compile(&Default::default(), &["ha ha"]);
    let template = Template::new("<{text}>");
    let replacer = Replacer::with_template(&dictionary, template.as_ref().unwrap()).unwrap();
    let chain = "ha ".repeat(340_000) + "ha";
    let mut out = Vec::new();
    replacer.replace_stream(chain.as_bytes(), &mut out).unwrap();
    assert!(out == format!("<{chain}>").as_bytes());
    let error = replacer.replace_stream("ha ".repeat(2 << 20).as_bytes(), std::io::sink());
    assert_eq!(error.unwrap_err().kind(), std::io::ErrorKind::InvalidData);
}
