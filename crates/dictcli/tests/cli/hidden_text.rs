//! Text that a search could miss is found, or is reported.

use crate::folder::{Folder, Ran};

fn blocklist() -> Folder {
    let folder = Folder::new();
    folder.write("bad", "casino");
    folder
}

/// Keeps the records without `casino`.
fn clean(flags: &str, input: impl AsRef<[u8]>) -> Ran {
    blocklist().pipe(format!("filter bad -v {flags}").trim_end(), input)
}

#[test]
fn a_sep_line_in_any_spelling() {
    for (line, delimiter) in [
        ("SEP=|", "|"),
        ("\u{FEFF}Sep=|", "|"),
        ("\"sep=|\"", "|"),
        ("sep=|||", "|"),
        ("sep=§", "§"),
    ] {
        let [hit, miss] = ["1|casino|a,b\n", "2|ok|c,d\n"].map(|row| row.replace('|', delimiter));
        clean("--column 2", format!("{line}\r\n{hit}{miss}")).gives(&format!("{line}\r\n{miss}"));
    }
    clean("--column b", "sep=;\nb;b\n").fails(&["line 2:", "twice"]);
}

#[test]
fn a_tsv_row_with_the_headers_tabs_is_split_at_them() {
    let header = "id\ttitle\ttext\tn";
    for hit in
        ["1\t\"Big\tcasino for \"you\" all\t5", "1\t\"Big\tcasino\t5", "\"1\t\"\"\tcasino\t\"5"]
    {
        for end in ["\n", "\r\n", "\r", "\n\n"] {
            let sound = format!("2\tsay \"hi\" then\tok\t6{end}");
            let last = "3\t\"\tok\t7";
            let ran = clean("--column text", format!("{header}{end}{hit}{end}{sound}{last}"));
            assert!(!ran.stdout().contains("casino"), "{hit:?} {end:?}");
            assert!(ran.status(0).stdout().ends_with(&format!("{sound}{last}")));
        }
        clean("--column 3", format!("{hit}\n2\ta\tok\t6\n")).gives("2\ta\tok\t6\n");
    }
}

#[test]
fn tsv_rows_that_two_stray_quotes_join_are_reported() {
    for end in ["\n", "\r\n", "\r", "\n\n", "\nshort\n"] {
        let rows = format!("id\ttitle\ttext\n1\t\"Big\tcasino{end}2\t12\"\tok\n");
        clean("--column text", rows)
            .status(2)
            .prints("id\ttitle\ttext\n")
            .says(&["line 2:", "stray quote"]);
    }
}

#[test]
fn stray_quotes_that_join_the_searched_cell_and_shift_another_are_reported() {
    let ran = clean("--column b", "a\tb\tc\nx\t\"\tx\n\"\t\" casino\t\"\n");
    ran.status(2).prints("a\tb\tc\n").says(&["line 2:", "stray quote"]);
}

#[test]
fn tsv_that_is_quoted_by_the_rules_is_read_by_them() {
    let kept = "id\ttext\n1\t\"two\nlines\"\n2\t\"a\ttab\"\n";
    clean("--column text", format!("{kept}3\t\"first\nthen casino\"\n")).gives(kept);
    let long = "word\n".repeat(300_000);
    clean("--column text", format!("{kept}3\t\"{long}casino\"\n")).gives(kept);
}

#[test]
fn one_stray_quote_does_not_swallow_a_big_tsv_file() {
    let rows = "2\tok\n".repeat(400_000);
    let ran = clean("--column text", format!("id\ttext\n1\t\"casino\n{rows}3\t5\"\n")).status(0);
    assert!(ran.stdout() == format!("id\ttext\n{rows}3\t5\"\n") && ran.stderr().is_empty());
}

#[test]
fn an_empty_extra_cell_is_too_wide_unless_every_row_has_one() {
    let header = "id,text,note\n";
    let shifted = "1,visit our, casino,\n";
    for others in ["", "2,ok,\n", "2,ok,x\n"] {
        let ran = clean("--column text", format!("{header}{shifted}{others}"));
        ran.status(2).prints(&format!("{header}{others}")).says_once(&["line 2:", "more cells"]);
    }
    let ended = format!("{header}{}", "2,ok,x,\n".repeat(30));
    clean("--column text", format!("{ended}3,casino,x,\n")).gives(&ended);
    let ran = clean("--column text", format!("{ended}1,visit our, casino,,\n"));
    ran.status(2).prints(&ended).says_once(&["line 32:", "more cells"]);
}

#[test]
fn quotes_that_are_not_doubled_are_reported() {
    for cell in [
        r#""he said \"hi\", casino""#,
        r#""say \"hi, casino\"""#,
        r#""a \", casino""#,
        r#""a "b", casino""#,
    ] {
        clean("--column 2", format!("1,{cell},x\n")).fails(&["line 1:", "malformed"]);
    }
    clean("--column 2", "1,\"C:\\\",\"x\"\n").gives("1,\"C:\\\",\"x\"\n");
    clean("--column 2", "1,a 5\" nail,x\n").gives("1,a 5\" nail,x\n");
}

#[test]
fn records_without_the_field_are_counted_or_refused() {
    let sound = "{\"text\":\"a\"}\n{\"text\":null}\n\n";
    let lacking = "{\"body\":\"casino\"}\n";
    let many = format!("{sound}{}", lacking.repeat(50_000));
    let ran = clean("--json-field text -j3", &many).status(0);
    let ran = ran.says_once(&["line 4: 50,000 records without", "--require-field"]);
    assert!(ran.stdout() == many && !ran.stderr().contains("warning"));
    for (flags, sound, lacking) in [
        ("--column text", "id,text\n1,visit our\n\n", "today\n"),
        ("--json-field text", sound, lacking),
    ] {
        let ran = clean(&format!("{flags} --require-field"), format!("{sound}{lacking}"));
        ran.status(2).prints(sound).says_once(&["line 4:", "required"]);
    }
    clean("--require-field", "").fails(&["--json-field"]);
}

#[test]
fn rows_of_another_width_are_searched_whole() {
    for (flags, kept, dropped) in [
        ("--column text", "id,text,note\n1,visit our\n", "casino today,x\n"),
        ("--column text", "id,text,\n", "1,visit our, casino\n"),
        ("--column 2", "1,ok\n", "2,visit our, casino\n"),
    ] {
        assert_eq!(clean(flags, format!("{kept}{dropped}")).prints(kept).stderr(), "");
    }
}

#[test]
fn json_on_standard_input_hides_no_hit() {
    let folder = blocklist();
    let far = format!("{}{{\"t\":\"c\\u0061sino\"}}\n", "{\"t\":\"plain\"}\n".repeat(50_000));
    for json in [
        r#"{"t":"Hi,\ncasino"}"#,
        "[\n  {\n    \"t\": \"\\tcasino\"\n  }\n]",
        "{}\n[1]\n{\"t\":\"\\ncasino\"}",
        r#""Hi,\ncasino""#,
        &far,
    ] {
        folder.pipe("search bad -c", json).gives("1\n");
        folder.pipe("filter bad -c", json).gives("1\n");
        assert!(folder.pipe("replace bad --mask", json).stdout().contains("******"));
    }
    for text in [
        r#"{"t":"casino"}"#,
        r"[2026-01-01] C:\new casino",
        r"{\bf casino}",
        r#""See C:\new," said the casino"#,
    ] {
        folder.pipe("search bad -c", text).gives("1\n");
    }
}

#[test]
fn a_format_has_one_name_and_one_advice_as_a_list_or_a_document() {
    let folder = blocklist();
    for (start, name) in [
        (&b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"[..], "Word document"),
        (b"\x5D\0\0\x80\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\x31", "LZMA"),
        (b"PARE\0\xFF", "encrypted Parquet"),
        (b"SQLite format 3\0", "SQLite"),
    ] {
        folder.write("file", start);
        let as_list = folder.run("search file bad").status(2).says_once(&["file: this is", name]);
        folder.run("filter bad file -v").fails(&[as_list.stderr().trim_end()]);
        folder
            .run("search bad file")
            .status(2)
            .says_once(&[as_list.stderr().trim_end().trim_start_matches("dictcli: ")]);
    }
    folder.write("file", b"\x50\x2A\x4D\x18\x04\0\0\0");
    folder.run("search file bad").fails(&["the zstd data is cut short"]);
    folder.pipe("dump -", "%PDF-\nGIF89a\n").prints("%PDF-\nGIF89a\n");
    folder.pipe("replace bad --mask", r"{\rtf1\ansi casino}").fails(&["rich text"]);
}

#[test]
fn white_space_around_a_whole_value_does_not_count() {
    let folder = Folder::new();
    folder.write("fruit", "plum \n");
    for (flags, hit, miss) in [
        ("", "plum \n \tplum\r\n\u{A0}plum\u{3000}\n", "plum pie \n plum.\n"),
        (" --column 2", "1, plum \n2,\"\nplum\"\n", "3,plum pie\n"),
        (" --json-field t", "{\"t\":\" plum\\n\"}\n", "{\"t\":\"a plum\"}\n"),
    ] {
        folder.pipe(&format!("filter fruit -x{flags}"), format!("{hit}{miss}")).gives(hit);
    }
}

#[test]
fn a_closed_standard_input_is_not_an_empty_one() {
    for words in ["filter bad -v", "search - bad", "compile - -o x"] {
        blocklist().shell(&format!("\"$0\" {words} <&-")).fails(&["standard input is closed"]);
    }
}

#[test]
fn a_delimiter_inside_quotes_or_under_a_lone_heading_is_text() {
    clean("--column 1", "\"a\tcasino\",\"x\"\r\n\"c\td\",\"ok\"\r\n").gives("\"c\td\",\"ok\"\r\n");
    clean("--column text", "text\r\nhello\r\nsee\tcasino\r\n").gives("text\r\nhello\r\n");
    clean("--column 1", "great; casino night,5\nok; fine,2\n").fails(&["';'", "','"]);
    clean("--column 1", "casino;2,5\nok;3,5\n").gives("ok;3,5\n");
    blocklist()
        .pipe("replace bad --column text --with a,b", "text\ncasino\n")
        .gives("text\n\"a,b\"\n");
}

#[test]
fn tsv_that_reads_two_ways_is_searched_whole() {
    let code = "id\ttext\n1\t\"def f():\n\treturn casino\n\n\tpass\"\n";
    let both_ways = "id\ttext\tn\n1\t\"he said \\\"hi\\\"\tcasino\"\n";
    for rows in [code, both_ways, "id\ttext\tn\n1\t\"a\tb\nc\"\tcasino\n"] {
        let ran = clean("--column text", rows).status(1);
        assert_eq!((ran.stdout().lines().count(), ran.stderr()), (1, ""));
    }
}
