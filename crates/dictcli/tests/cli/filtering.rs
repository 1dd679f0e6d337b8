//! `filter` on lines, and outputs that would destroy an input.

use crate::folder::{Folder, PLACES, prose};

#[test]
fn greps_flags() {
    let folder = Folder::new();
    let text = "york\r\nNew\nto York and Zürich\n\ncafé";
    let filter = |flags: &str| folder.pipe(&format!("filter places.txt{flags}"), text);
    filter("").gives("york\r\nto York and Zürich\ncafé");
    filter(" -v").gives("New\n\n");
    filter(" -c").gives("3\n");
    filter(" -vc").gives("2\n");
    filter(" -x").gives("york\r\ncafé");
    filter(" -n --min-hits 2").gives("3:to York and Zürich\n");
    filter(" --min-hits 3").status(1).prints("");
}

#[test]
fn a_phrase_does_not_cross_records() {
    let folder = Folder::new();
    folder.write("phrase", "New York");
    folder.pipe("filter phrase", "New\nYork\n").status(1).prints("");
}

#[test]
fn a_last_line_without_its_end_is_not_joined_to_the_next_file() {
    let folder = Folder::new();
    folder.write("a", "York");
    folder.run("filter places.txt a a").gives("York\nYork");
}

#[test]
fn kept_and_rejected_together_are_the_input() {
    let folder = Folder::new();
    let text = prose(120_000).replace('\r', " ");
    let lines: Vec<Vec<u8>> = (text.lines().enumerate())
        .map(|(number, line)| {
            [line.as_bytes(), &b"\xFF"[..number % 2], [&b"\n"[..], b"\r\n", b"\n"][number % 3]]
                .concat()
        })
        .collect();
    folder.write("text", lines.concat());
    folder.write("york", "york");
    let has_hit = |line: &&Vec<u8>| {
        let line = String::from_utf8_lossy(line).to_lowercase();
        line.split(|c: char| !c.is_alphabetic()).any(|word| word == "york")
    };
    let (with, without): (Vec<_>, Vec<_>) = lines.iter().partition(has_hit);
    let [with, without] =
        [with, without].map(|lines| Vec::from_iter(lines.into_iter().flatten().copied()));
    for (flags, kept, rejected) in [("-j1", &with, &without), ("-j3 -v", &without, &with)] {
        let ran = folder.run(&format!("filter york text --rejected other {flags}")).status(0);
        assert!(ran.0.stdout == *kept && folder.read("other") == *rejected, "{flags}");
    }
}

#[test]
fn rejected_records_are_not_lost_in_silence() {
    let folder = Folder::new();
    folder.write("other", "precious");
    folder.run("filter places.txt gone --rejected other").fails(&["gone"]);
    assert_eq!(folder.read("other"), b"precious");
    let ran = folder.shell("yes York | \"$0\" filter places.txt --rejected other | head -1");
    ran.prints("York\n").says(&["other: left as it was, since the run ended early"]);
    assert_eq!(folder.read("other"), b"precious");
}

#[test]
fn an_output_that_is_also_an_input_is_refused() {
    let folder = Folder::new();
    folder.write("d/text", "York\nelse\n");
    std::fs::hard_link(folder.path("d/text"), folder.path("link")).unwrap();
    for script in [
        "filter places.txt d/text --rejected d/../d/text",
        "filter places.txt d/text --rejected link",
        "filter places.txt d --rejected d/text",
        "filter places.txt --rejected d/text <d/text",
        "filter places.txt d/text --rejected places.txt",
        "filter places.txt d/text --rejected out >out",
        "filter places.txt d/text >>d/text",
        "replace places.txt d/text >>d/text",
        "search places.txt d >>d/text",
    ] {
        folder.shell(&format!("\"$0\" {script}")).fails(&["is also"]);
        assert_eq!(folder.read("d/text"), b"York\nelse\n", "{script}");
        assert_eq!(folder.read("places.txt"), PLACES.as_bytes());
    }
}
