//! A list saved any ordinary way gives the clean one's index, or an error that says why not.

use dictc::{Argument, Builder, ErrorKind, InputKind, ListFormat, ListOptions, Warning};
use dictcore::{Dictionary, Settings};
use proptest::prelude::*;

const CLEAN: &str = "Zürich\tcity\nNew York\tcity\nNew York\tstate\nC#, F#\tlanguages\ntea\t\n";

fn read(
    name: &str,
    list: &[u8],
    options: &ListOptions,
) -> Result<(Dictionary, Vec<String>), String> {
    let mut builder = Builder::new(Settings::default());
    let summary = builder.add_list(name, list, options).map_err(|error| error.to_string())?;
    Ok((builder.build().unwrap(), summary.warnings().iter().map(with_advice).collect()))
}

/// An argument is spelled as `<name Value>`.
fn with_advice(warning: &Warning) -> String {
    assert!(!warning.to_string().contains("--"), "{warning}");
    let spell = |Argument { name, value }: &Argument| format!("<{name} {value:?}>");
    let advice =
        warning.advice().map(|advice| advice.worded(|run| run.iter().map(spell).collect()));
    format!("{}; {}", warning.without_advice(), advice.unwrap_or_default())
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn default() -> ListOptions {
    ListOptions::default()
}

fn named(term: &str, label: &str) -> ListOptions {
    default().with_term_columns([term]).with_label_columns([label])
}

#[track_caller]
fn assert_clean(name: &str, list: impl AsRef<[u8]>, options: ListOptions) {
    let (found, warnings) = read(name, list.as_ref(), &options).unwrap();
    let clean = read("list", CLEAN.as_bytes(), &default()).unwrap().0;
    assert_eq!(
        format!("{:?}", Vec::from_iter(found.terms())),
        format!("{:?}", Vec::from_iter(clean.terms()))
    );
    assert!(found.ptn_bytes() == clean.ptn_bytes() && found.lens_bytes() == clean.lens_bytes());
    assert_eq!(warnings, [""; 0]);
}

#[track_caller]
fn assert_refused(name: &str, list: impl AsRef<[u8]>, options: ListOptions, parts: &[&str]) {
    let error = read(name, list.as_ref(), &options).unwrap_err();
    assert!(error.starts_with(name) && parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn ids_spellings_and_labels() {
    let list = "pear\tb\nApple\nPEAR\ta\npear\tb\nÉclair\nzest\n#1\n";
    let dictionary = read("list", list.as_bytes(), &default()).unwrap().0;
    let terms: Vec<_> =
        dictionary.terms().map(|term| (term.text(), Vec::from_iter(term.labels()))).collect();
    let bare = |text| (text, vec![]);
    assert_eq!(
        terms,
        [bare("#1"), bare("Apple"), ("pear", vec!["b", "a"]), bare("zest"), bare("Éclair")]
    );
}

#[test]
fn line_ends_white_space_and_encodings() {
    for text in [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', " \n\n \t\n  "),
        CLEAN.replace(' ', "\u{A0} "),
        CLEAN.trim_end().into(),
        format!("\u{FEFF}{CLEAN}\u{FEFF}{CLEAN}"),
    ] {
        assert_clean("list.txt", &text, default());
        assert_clean("list.txt", utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes), default());
        assert_clean("list.txt", utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes), default());
    }
    assert_clean("list.txt", utf16(CLEAN, u16::to_le_bytes), default().with_encoding("utf-16le"));
    let latin: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    assert_clean("list.txt", latin, default().with_encoding("latin1"));
}

#[test]
fn a_line_end_and_a_character_cut_by_a_read() {
    for padding in 65_530..65_537 {
        let list = format!("{}\r\n{}", " ".repeat(padding), CLEAN.replace('\n', "\r\n"));
        assert_clean("list.txt", &list, default());
        assert_refused("list.txt", list + "\0", default(), &["line 7:"]);
    }
}

#[test]
fn csv_as_spreadsheets_save_it() {
    let semicolons = CLEAN.replace('\t', ";");
    let commas = CLEAN.replace('\t', ",").replace("C#, F#", "\"C#, F#\"");
    for list in [CLEAN, &semicolons, &commas, &commas.replace("New York", "\"New\r\nYork\"")] {
        assert_clean("list.CSV", list, default());
        assert_clean("list", list, default().with_format(ListFormat::Csv));
    }
    assert_clean("list.csv", format!("\u{FEFF}sep=|\r\n{}", CLEAN.replace('\t', "|")), default());
    assert_clean("list.csv", semicolons.replace('\n', "\n;\n"), default());
    assert_clean("list.csv", format!("term,label\n{commas}"), default().with_header(true));
    assert_clean(
        "list.csv",
        format!("Places, 2026\n\nName;Kind\n{semicolons}"),
        named("name", "Kind"),
    );
    assert_clean("list.tsv", format!("Places\nName\tKind\n{CLEAN}"), named("Name", "Kind"));
    let swapped: String = CLEAN
        .lines()
        .map(|line| {
            format!(
                "{1};7;{0}\n",
                &line[..line.find('\t').unwrap()],
                &line[line.find('\t').unwrap() + 1..]
            )
        })
        .collect();
    let by_number = default().with_term_columns([3]).with_label_columns([1]);
    assert_clean("list.csv", swapped, by_number);
}

#[test]
fn one_quoted_column() {
    let dictionary = read("a.csv", b"\"Smith, Jo\"\n\"6\"\" nail\"\n", &default()).unwrap().0;
    assert!(dictionary.terms().map(|term| term.text()).eq(["6\" nail", "Smith, Jo"]));
}

#[test]
fn errors_have_a_kind_and_name_no_flag() {
    use {ErrorKind::Input, InputKind::*};
    for (name, list, line, kind) in [
        ("a.txt", &b"tea\ncaf\xE9\n"[..], 2, Input(WrongEncoding)),
        ("a.txt", &utf16("tea\n", u16::to_le_bytes), 1, Input(Nul)),
        ("a.txt", b"tea, and some more tea\n\0", 2, Input(Nul)),
        ("a.csv", b"a,b\nc\n", 2, ErrorKind::UnevenRows),
        ("a.csv", b"Title\na;b\n", 2, ErrorKind::UnevenRows),
        ("a.csv", b"sep=;\na;b\n\"c\"d;e\n", 3, Input(BadQuotes)),
        ("a.csv", b"a,\"b\nc\xFF\"\n", 2, Input(WrongEncoding)),
    ] {
        let error = Builder::new(Settings::default()).add_list(name, list, &default()).unwrap_err();
        assert_eq!((error.kind(), error.line()), (kind, Some(line)), "{error}");
        assert!(!error.to_string().contains("--"), "{error}");
    }
}

#[test]
fn bytes_that_a_named_encoding_does_not_allow_are_refused_by_their_line() {
    for (label, list) in [("shift_jis", &b"tea\n\x81 \n"[..]), ("utf-16le", b"a\0\n\0\0\xD8b\0")] {
        let options = default().with_encoding(label);
        let error = Builder::new(Settings::default()).add_list("a", list, &options).unwrap_err();
        let expected = (ErrorKind::Input(InputKind::WrongEncoding), Some(2));
        assert_eq!((error.kind(), error.line()), expected, "{error}");
    }
}

#[test]
fn bad_lines_are_skipped_and_counted_on_request() {
    let skipping = default().with_skip_bad_lines(true);
    let long = "x".repeat(2000);
    for (name, list, bad) in [
        ("a.txt", [b"caf\xC3\xA9\nab\xFF\nnul\0\n", long.as_bytes(), b"\ntea"].concat(), 3),
        ("a.csv", b"caf\xC3\xA9,a\n\"b\"c,d\n\"two\nlines\xFF\",e\ntea,f\n".to_vec(), 2),
        (
            "a.txt",
            [utf16("\u{FEFF}café\n", u16::to_le_bytes), b"\0\xD8\n\0t\0e\0a\0".into()].concat(),
            1,
        ),
    ] {
        let mut builder = Builder::new(Settings::default());
        let summary = builder.add_list(name, &list[..], &skipping).unwrap();
        let [warning] = summary.warnings() else { panic!("{summary:?}") };
        assert_eq!(warning.line(), Some(2));
        assert!(warning.to_string().contains(&format!("skipped {bad} bad line")), "{warning}");
        assert!(builder.build().unwrap().terms().map(|term| term.text()).eq(["café", "tea"]));
    }
    assert_refused("a.csv", "a,b\n\"c,d\ne,f\n", skipping, &["line 2:", "never closed"]);
}

#[test]
fn errors_name_the_line_and_the_cause() {
    assert_refused("a.txt", "tea", default().with_encoding("klingon"), &["klingon"]);
    assert_refused("a.csv", "a,b\n\"c,d\ne,f\n", default(), &["line 2:", "quote"]);
    assert_refused("a.csv", "name,kind\na,b\n", named("nmae", "kind"), &["nmae", "\"name\""]);
    assert_refused("a.csv", "a,b\n", default().with_term_columns([3]), &["line 1:", "column 3"]);
    assert_refused("a.xlsx", b"PK\x03\x04\x14\0", default(), &["workbook"]);
    assert_refused("a.xls", b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", default(), &["workbook", "CSV"]);
    assert_refused("a.png", b"\x89PNG\r\n\x1a\n\0", default(), &["a picture"]);
}

#[test]
fn limits() {
    let longest = "é".repeat(512);
    let dictionary = read("a.txt", longest.as_bytes(), &default()).unwrap().0;
    assert_eq!(dictionary.find_iter(&longest.replace('é', "E\u{301}")).count(), 1);
    assert_refused("a.txt", format!("a\n{longest}x"), default(), &["line 2:", "1024"]);
    let line = format!("a\t{}", "b".repeat((1 << 20) - 2));
    assert!(read("a.txt", line.as_bytes(), &default()).is_ok());
    assert_refused("a.txt", format!("\n\n{line}b"), default(), &["line 3:", "1 MiB"]);
    let endless =
        Builder::new(Settings::default()).add_list("a", std::io::repeat(b'a'), &default());
    assert_eq!(endless.unwrap_err().line(), Some(1));
}

#[test]
fn doubtful_lists_are_errors_with_advice() {
    use ErrorKind::{BadRow, Doubtful, Input, NoTerms};
    for (name, list, kind, advice) in [
        ("a.txt", "\n \n", NoTerms, None),
        ("a.csv", "a,b,c\n", Doubtful, Some("term_column")),
        ("a.tsv", "ab;x\nbc;y\n\nc d;z\n", Doubtful, Some("delimiter")),
        ("a.csv", "id,name\n1,Paris,\n2,Washington, DC\n", BadRow, Some("skip_bad_lines")),
        ("a.json", "[\"Paris\", \"Rome\"", Input(InputKind::NotJson), Some("skip_bad_lines")),
        ("a.yml", "- [a\n", Input(InputKind::NotYaml), Some("list_format")),
    ] {
        let error = Builder::new(Settings::default())
            .add_list(name, list.as_bytes(), &default())
            .unwrap_err();
        let first = error.advice().and_then(|advice| Some(advice.arguments().next()?.name));
        assert_eq!((error.kind(), first), (kind, advice), "{error}");
    }
}

#[test]
fn what_is_left_out_or_cannot_hit_gets_a_warning() {
    for (name, list, warning) in [
        ("a.csv", "a,b\n,c\n", "line 2: skipped"),
        ("a", "tea\n10.0.0.0/8\n", "line 2: under this boundary a range"),
    ] {
        let warnings = read(name, list.as_bytes(), &default()).unwrap().1;
        assert!(warnings.len() == 1 && warnings[0].contains(warning), "{warnings:?}");
    }
}

#[test]
fn a_layout_changes_only_the_settings_that_were_left_alone() {
    use dictcore::Boundary::*;
    for (given, keeps, found) in
        [(Unicode, false, Domain), (Unicode, true, Unicode), (Letters, false, Letters)]
    {
        let mut builder =
            Builder::new(Settings::default().with_boundary(given)).keeping_boundary(keeps);
        builder.add("Zürich-West.example").unwrap();
        builder.add_list("a", "||ads.example^\n".as_bytes(), &default()).unwrap();
        let direct = Builder::from_terms(
            Settings::default().with_boundary(found),
            ["Zürich-West.example", "ads.example"],
        );
        assert_eq!(
            builder.build().unwrap().content_id(),
            direct.unwrap().build().unwrap().content_id()
        );
    }
}

#[test]
fn rich_text_is_refused() {
    let error = read("a.rtf", b"{\\rtf1\\ansi\n\\f0 Paris}", &default()).unwrap_err();
    assert!(error.to_string().contains("rich text"));
}

#[test]
fn a_row_of_data_is_not_taken_for_the_header() {
    assert_refused(
        "a.csv",
        "place,kind\nParis,city\nRome,city\n",
        named("paris", "city"),
        &["line 2:", "as full"],
    );
    let list = "Places, 2026\nBy size,\nParis,city\nRome,city\n";
    assert_eq!(read("a.csv", list.as_bytes(), &named("paris", "city")).unwrap().0.len(), 1);
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn the_order_of_a_list_does_not_matter(
        rows in prop::collection::btree_map("[abд東]{1,5}", "[xyz]?", 1..40).prop_map(Vec::from_iter).prop_shuffle()
    ) {
        let compile = |rows: &[(String, String)]| {
            let list: String = rows.iter().map(|(term, label)| format!("{term}\t{label}\n")).collect();
            let dictionary = read("list", list.as_bytes(), &default()).unwrap().0;
            [dictionary.ptn_bytes().to_vec(), dictionary.lens_bytes().to_vec()]
        };
        let mut sorted = rows.clone();
        sorted.sort();
        assert!(compile(&rows) == compile(&sorted));
    }
}
