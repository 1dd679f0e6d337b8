//! Redacting, tagging and filtering several fields, as outside parsers read the results.

use std::collections::BTreeMap;
use std::io::sink;

use dictcore::{Replacer, Template};
use dictrun::{Escape, Files, Filter, Records, Run, Tags};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::corpus::{Corpus, NAMES, SEARCHED, Text, in_every_escape};
use crate::scratch::{Scratch, Told};

/// `None` is JSON Lines.
type Format = Option<char>;

fn for_each_corpus(seed: u64, mut check: impl FnMut(&Corpus, Format, Run<'_>, &mut Rng)) {
    let mut random = Rng::with_seed(seed);
    let anywhere = dictcore::Settings::default().with_boundary(dictcore::Boundary::None);
    let quotes = dictc::Builder::from_terms(anywhere, ["\""]).unwrap().build().unwrap();
    for format in [None, None, Some(','), Some(';'), Some('\t')].into_iter().cycle().take(1000) {
        let (corpus, records) = match format {
            None => (Corpus::json_lines(&mut random), Records::json_fields(["c.d", "a"])),
            Some(delimiter) => {
                (Corpus::table(&mut random, delimiter), Records::columns(["d", "a", "c"]))
            }
        };
        let file = Scratch::new(corpus.file(0));
        let told = Told::default();
        // Tabs and line ends in cells can make TSV that reads in two ways. Such a row is searched whole.
        let mut has_whole_row = false;
        let run = file.run().records(records).diagnostics(&told);
        let summary = run.search(quotes.searcher(), |place, _| {
            has_whole_row |= place.field() == Some(".");
            Ok(())
        });
        if summary.unwrap().errors > 0 || has_whole_row {
            assert!(format.is_some(), "{:?}", told.0);
            continue;
        }
        check(&corpus, format, run, &mut random);
    }
}

/// Each record's four texts, and its tag if it has one.
fn parse(file: &[u8], format: Format) -> Vec<([String; 4], Value)> {
    let Some(delimiter) = format else {
        let records =
            serde_json::Deserializer::from_slice(file).into_iter::<Value>().map(Result::unwrap);
        let texts = |record: &Value| {
            ["/a", "/b", "/c/d/0", "/c/d/1"]
                .map(|path| record.pointer(path).unwrap().as_str().unwrap().into())
        };
        return records.map(|record| (texts(&record), record["dict"].clone())).collect();
    };
    let mut reader = csv::ReaderBuilder::new().delimiter(delimiter as u8).from_reader(file);
    let headings = reader.headers().unwrap().clone();
    let row = |row: csv::StringRecord| {
        let added = headings.iter().zip(&row).skip(4);
        let tag = added.map(|(name, cell)| {
            (name.strip_prefix("dict_").unwrap(), cell.parse::<Value>().unwrap())
        });
        ([0, 1, 2, 3].map(|place| row[place].into()), tag.collect())
    };
    reader.into_records().map(|record| row(record.unwrap())).collect()
}

fn replaced(run: &Run<'_>, replacer: Replacer<'_>) -> Vec<u8> {
    let mut out = Vec::new();
    assert_eq!(run.replace(replacer, &mut out).unwrap().errors, 0);
    out
}

#[test]
fn redacting_changes_the_searched_hits_and_no_other_byte() {
    let mut checked = 0;
    for_each_corpus(1, |corpus, format, run, random| {
        checked += 1;
        assert_eq!(
            String::from_utf8(replaced(&run, Replacer::with_text(&NAMES, "[x]"))).unwrap(),
            corpus.file(1)
        );
        let same = Template::new("{text}").unwrap();
        assert_eq!(
            replaced(&run, Replacer::with_template(&NAMES, &same).unwrap()),
            corpus.file(0).as_bytes()
        );

        let odd: String = (0..random.usize(..4))
            .map(|_| random.choice("\"\\\n\r\t,; é\x01".chars().collect::<Vec<_>>()).unwrap())
            .collect();
        let around = Template::new(&format!("{odd}{{text}}{odd}")).unwrap();
        type New<'a> = &'a dyn Fn(&str) -> String;
        let forms: [(Replacer<'_>, New<'_>, bool); 3] = [
            (Replacer::with_text(&NAMES, &odd), &|_| odd.clone(), true),
            (Replacer::masking(&NAMES), &|union| union.replace(|c| c != '\n', "*"), true),
            (
                Replacer::with_template(&NAMES, &around).unwrap(),
                &|union| format!("{odd}{union}{odd}"),
                false,
            ),
        ];
        for (replacer, new, covers) in forms {
            let records = parse(&replaced(&run, replacer), format);
            assert_eq!(records.len(), corpus.texts.len());
            for ((found, _), texts) in records.iter().zip(&corpus.texts) {
                assert_eq!(found[1], texts[1].plain());
                for place in SEARCHED {
                    assert_eq!(found[place], texts[place].replaced(new), "{:?}", corpus.file(0));
                    assert!(!covers || NAMES.find_iter(&found[place]).next().is_none());
                }
            }
        }
    });
    assert!(checked > 800, "{checked}");
}

fn expected_tag(texts: &[Text; 4], format: Format, has_spans: bool) -> Value {
    let fields = if format.is_none() { ["a", "c.d[0]", "c.d[1]"] } else { ["a", "c", "d"] };
    let mut terms = BTreeMap::new();
    let mut labels = BTreeMap::new();
    let mut spans = Vec::new();
    let mut covered = 0;
    let mut searched = 0;
    for (text, field) in SEARCHED.map(|place| &texts[place]).into_iter().zip(fields) {
        searched += text.plain().chars().count();
        for (start, end, term) in text.spans() {
            covered += end - start;
            *terms.entry(term).or_insert(0) += 1;
            NAMES
                .get(term)
                .unwrap()
                .labels()
                .for_each(|label| *labels.entry(label).or_insert(0) += 1);
            spans.push(json!([start, end, term, field]));
        }
    }
    let mut tag = json!({"hits": spans.len(), "terms": terms, "labels": labels, "share": [covered, searched]});
    if has_spans {
        tag["spans"] = spans.into();
    }
    tag
}

fn share(tag: &Value, record: &str) -> f64 {
    let [covered, searched] = [0, 1].map(|place| tag["share"][place].as_f64().unwrap());
    // The number under `c.d` is searched too.
    covered / (searched + if record.contains("1e3") { 3.0 } else { 0.0 }).max(1.0)
}

#[track_caller]
fn assert_is_tag(mut found: Value, mut expected: Value, record: &str) {
    assert!((found["share"].take().as_f64().unwrap() - share(&expected, record)).abs() < 1e-12);
    expected["share"].take();
    assert_eq!(found, expected, "{record:?}");
}

#[test]
fn a_tag_says_what_its_record_holds() {
    for_each_corpus(2, |corpus, format, run, random| {
        let has_spans = random.bool();
        let mut out = Vec::new();
        assert_eq!(
            run.tag(NAMES.searcher(), &Tags::default().with_spans(has_spans), &mut out)
                .unwrap()
                .errors,
            0
        );
        let records = parse(&out, format);
        assert_eq!(records.len(), corpus.texts.len());
        for (((found, tag), texts), [record, _]) in
            records.into_iter().zip(&corpus.texts).zip(&corpus.records)
        {
            assert_eq!(found, texts.each_ref().map(Text::plain));
            assert_is_tag(tag, expected_tag(texts, format, has_spans), record);
            let before_tag =
                record.trim_end_matches(['\r', '\n']).trim_end_matches(' ').trim_end_matches('}');
            assert!(str::from_utf8(&out).unwrap().contains(before_tag));
        }
    });
}

#[test]
fn kept_and_dropped_records_together_are_the_inputs() {
    for_each_corpus(3, |corpus, format, run, random| {
        let hits = random.usize(1..4);
        let terms = random.usize(1..4);
        let least = random.choice([0.0, 0.45, 0.7]).unwrap();
        let inverted = random.bool();
        let is_tagged = random.bool();
        let filter =
            Filter::default().min_hits(hits).min_terms(terms).min_share(least).inverted(inverted);
        let folder = tempfile::tempdir().unwrap();
        let files = Files::in_folder(folder.path().join("0")).rejected_in(folder.path().join("1"));
        let filter = filter.tagged(is_tagged.then(Tags::default));
        let summary = run.files(files).filter(NAMES.searcher(), &filter, (), sink()).unwrap();

        for (name, is_kept, count) in
            [("0", true, summary.records.kept), ("1", false, summary.records.dropped)]
        {
            let mut paths =
                folder.path().join(name).read_dir().unwrap().map(|entry| entry.unwrap().path());
            let path = paths.find(|path| !path.ends_with(".dictcli-manifest")).unwrap();
            let all = corpus.texts.iter().zip(&corpus.records);
            let all = all.map(|(texts, [record, _])| (expected_tag(texts, format, false), record));
            let has_this_fate = |(tag, record): &(Value, &String)| {
                let meets = tag["hits"].as_u64().unwrap() >= hits as u64
                    && tag["terms"].as_object().unwrap().len() >= terms
                    && share(tag, record) >= least;
                (meets != inverted) == is_kept
            };
            let (expected, out): (Vec<_>, _) =
                (all.filter(has_this_fate).collect(), std::fs::read(path).unwrap());
            let found = parse(&out, format);
            assert_eq!([found.len(), count as usize], [expected.len(); 2]);
            if is_tagged {
                found
                    .into_iter()
                    .zip(expected)
                    .for_each(|((_, found), (tag, record))| assert_is_tag(found, tag, record));
            } else {
                assert_eq!(
                    out,
                    expected
                        .iter()
                        .fold(corpus.header.clone(), |file, (_, record)| file + record)
                        .as_bytes()
                );
            }
        }
    });
}

#[test]
fn escaped_text_is_searched_decoded_and_changed_as_it_is_written() {
    let mut random = Rng::with_seed(4);
    // The long ones are cut into pieces, and shared among threads.
    for words in [8; 400].into_iter().chain([200_000; 3]) {
        let text = Text::new(&mut random, words);
        let [raw, redacted] = text.spelled("[x]", |c| in_every_escape(c, &mut random));
        let run = |file: &Scratch| {
            file.run().threads(2).unescape([Escape::Percent, Escape::Json, Escape::Html])
        };
        let file = Scratch::new(&raw);
        let replacer = Replacer::with_text(&NAMES, "[x]");
        assert!(replaced(&run(&file), replacer) == redacted.as_bytes(), "{raw:.200}");

        let mut terms = Vec::new();
        let mut last = (0, 1);
        let summary = run(&file).search(NAMES.searcher(), |place, term| {
            let start = place.start() as usize;
            let end = place.end() as usize;
            last = (start, last.1 + raw[last.0..start].chars().count() as u64);
            assert_eq!(
                (place.line(), place.column(), place.text()),
                (1, last.1, &raw.as_bytes()[start..end])
            );
            terms.push(term.text());
            Ok(())
        });
        assert!(summary.unwrap().warnings.is_empty());
        assert!(terms.into_iter().eq(text.spans().into_iter().map(|span| span.2)));

        let [file, expected] = [raw, redacted].map(|text| json!({"t": text}).to_string());
        let in_field =
            replaced(&run(&Scratch::new(file)).records(Records::json_field("t")), replacer);
        assert!(in_field == expected.as_bytes());
    }
}
