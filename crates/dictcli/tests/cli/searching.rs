//! `search`: its rows, its statuses, and its order.

use std::io::{BufRead, BufReader, Write};

use dictcore::internal::Kernel;
use serde_json::{Value, json};

use crate::folder::{Folder, PLACES, feed, prose, repository};

#[test]
fn the_cases_under_every_kernel() {
    let folder = Folder::new();
    for case in std::fs::read_to_string(repository().join("fixtures/cases.jsonl")).unwrap().lines()
    {
        let case: Value = case.parse().unwrap();
        let strings =
            |key: &str| case[key].as_array().unwrap().iter().map(|item| item.as_str().unwrap());
        folder.write("list", Vec::from_iter(strings("terms")).join("\n"));
        for kernel in Kernel::available() {
            let mut command = folder.command("search list --format jsonl");
            command.args(strings("flags")).env("DICT_KERNEL", kernel.name());
            let rows = feed(&mut command, case["text"].as_str().unwrap().as_bytes()).rows();
            let hits: Value =
                rows.iter().map(|row| json!([row["start"], row["end"], row["text"]])).collect();
            assert_eq!(hits, case["hits"], "{}", case["id"]);
        }
    }
}

#[test]
fn each_format() {
    let folder = Folder::new();
    let text = "\u{FEFF}İn NEW\r\n york, é Zu\u{308}rich";
    folder
        .pipe("search places.txt", text)
        .gives("1:4:NEW\\r\\n york\tcity\tstate\n2:10:Zu\u{308}rich\tcity\n");
    assert_eq!(
        folder.pipe("search places.txt --format jsonl", text).rows()[0],
        json!({"path": "-", "start": 7, "end": 17, "line": 1, "column": 4, "text": "NEW\r\n york",
               "id": 1, "term": "New York", "labels": ["city", "state"]})
    );
    folder.write("weights", "bad\t-2\n");
    folder
        .pipe("count weights --by label --format csv", "bad\n")
        .gives("hits,documents,label\n1,1,-2\n");
    folder.write("formula", "=A1\t@sum, \"x\"");
    folder.pipe("search formula --format csv", "=a1").gives(
        "path,start,end,line,column,text,id,term,labels\n-,0,3,1,1,'=a1,0,'=A1,\"'@sum, \"\"x\"\"\"\n",
    );
    assert!(folder.pipe("search places.txt --color always", text).stdout().contains("\x1b[1;31m"));
}

#[test]
fn counts_paths_and_statuses() {
    let folder = Folder::new();
    folder.write("a", "New York, York");
    folder.write("b", "nothing");
    folder.run("search places.txt a b -c").gives("a:2\nb:0\n");
    folder.run("search places.txt a -c --overlapping").gives("3\n");
    folder.run("search places.txt b a -l").gives("a\n");
    folder.run("search places.txt b a -q").gives("");
    folder.run("search places.txt b -q").status(1);
    folder.run("search places.txt b -c").status(1).prints("0\n");
    folder
        .run("search places.txt gone a -c")
        .status(2)
        .prints("a:2\n")
        .says(&["gone: No such file"]);
    folder.run("search places.txt --no-such-flag").fails(&["--no-such-flag"]);
}

#[test]
fn positions_are_right_on_any_threads_from_a_file_or_a_pipe() {
    let folder = Folder::new();
    let text = prose(150_000);
    folder.write("text", &text);
    let mut builder = dictc::Builder::new(Default::default());
    builder.add_list("places", PLACES.as_bytes(), &Default::default()).unwrap();
    let mut line = 1;
    let mut column = 1;
    let mut at = 0;
    let mut expected = Vec::new();
    for hit in builder.build().unwrap().find_iter(&text) {
        for c in text[at..hit.start()].replace("\r\n", "\n").chars() {
            (line, column) =
                if matches!(c, '\n' | '\r') { (line + 1, 1) } else { (line, column + 1) };
        }
        at = hit.start();
        expected.push(json!([at, line, column, &text[hit.range()]]));
    }
    for flags in ["text -j1", "text -j3", "-j1", "-j3"] {
        let rows = folder.pipe(&format!("search places.txt --format jsonl {flags}"), &text).rows();
        let found =
            rows.iter().map(|row| json!([row["start"], row["line"], row["column"], row["text"]]));
        assert!(found.eq(expected.iter().cloned()), "{flags}");
    }
}

#[test]
fn a_slow_pipe_is_answered_line_by_line() {
    for (command, reply) in [
        ("search places.txt", "1:4:York\tcity\n"),
        ("filter places.txt", "to York\n"),
        ("replace places.txt", "to city\n"),
        ("missing places.txt", "1:1:to\n"),
    ] {
        let folder = Folder::new();
        let mut child = folder.command(command).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(b"to York\n").unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert_eq!(line, reply);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn every_command_has_an_example_and_completes() {
    let folder = Folder::new();
    let help = folder.run("--help");
    let script = folder.run("completions bash").status(0);
    let commands = help.stdout().lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = commands.map_while(|line| line.split_whitespace().next()).collect();
    assert_eq!(commands.len(), 17);
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = folder.run(&format!("{command} --help"));
        assert!(help.stdout().contains(&format!("Example:\n  dictcli {command} ")), "{command}");
        assert!(script.stdout().contains(command));
    }
}
