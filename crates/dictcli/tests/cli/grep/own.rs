//! Where it goes beyond GNU grep, or stops short of it.

use std::io::{BufRead, BufReader, Write};

use crate::folder::{Folder, feed, gzip, utf16};

#[test]
fn an_index_keeps_its_own_settings() {
    let folder = Folder::new();
    folder.run("compile places.txt").status(0);
    folder.write("text", "NEW  YORK\nNew\nYork\nYorker cafe\u{301}\nnothing\n");
    folder.run("grep -onf places.ptn text").gives("1:NEW  YORK\n3:York\n4:cafe\u{301}\n");
    folder.run("grep -xf places.ptn text").gives("NEW  YORK\nYork\n");
    folder.run("grep -vf places.ptn text").gives("New\nnothing\n");
    // A pattern takes the start of a phrase, and leaves the term that ends it.
    folder
        .pipe("grep -of places.ptn -e (New -e Yo", "(New York Yorker\n")
        .gives("(New\nYork\nYo\n");

    folder.run("compile places.txt -s --boundary none -o exact").status(0);
    folder.run("grep -if exact.ptn text").fails(&["exact.ptn", "-i cannot apply"]);
    folder.run("grep -wf exact.ptn text").fails(&["exact.ptn", "-w cannot apply"]);
    folder.run("grep -Ff places.lens text").says_once(&["places.lens", "NUL", "NAME.ptn"]);
    folder.run("grep -f absent.ptn text").fails(&["absent.ptn"]);
}

#[test]
fn regular_expressions_and_lacking_flags_are_refused() {
    let folder = Folder::new();
    for pattern in ["a.c", "ab*", "^a", "a$", "[ab]", r"a\|b"] {
        folder.pipe(&format!("grep {pattern}"), "abc\n").fails(&["regular expression", "-F"]);
        folder.pipe(&format!("grep -F {pattern}"), pattern).gives(&format!("{pattern}\n"));
    }
    folder.write("hosts", "localhost\nevil.example\n");
    folder.run("grep -f hosts").fails(&["hosts:2: `.`", "evil.example"]);
    for flag in ["-E", "-P", "--extended-regexp"] {
        folder.run(&format!("grep {flag} a")).fails(&[flag, "only fixed strings"]);
    }
    for flag in ["-z", "-é", "--binary", "--exclude-from", "--nonsense"] {
        folder.run(&format!("grep {flag} a")).fails(&[&format!("has no flag {flag};")]);
    }
    folder.run("grep --line a").fails(&["--line is the start of several"]);
    folder.run("grep a -A").fails(&["-A needs a value"]);
    folder.run("grep a -A-1").fails(&["0 or more"]);
    folder.run("grep a --include [[:digit:]]").fails(&["[[:digit:]]"]);
    folder.run(r"grep a --include [\]]").fails(&["backslash"]);
    folder.run("grep -n").fails(&["no pattern"]);
    folder.run("grep -f absent").fails(&["absent"]);
}

#[test]
fn other_commands_point_to_it() {
    let folder = Folder::new();
    for words in ["search -F places.txt", "filter places.txt -w", "count --include=a", "-Fwf a"] {
        folder.run(words).fails(&["`dictcli grep`"]);
    }
    assert!(!folder.run("search --nonsense").status(2).stderr().contains("grep"));
    folder.run("search places.txt -C 3").fails(&["--context N", "`dictcli grep`"]);
    folder.run("lookup places.txt a --fuzzy 1").fails(&["--distance K"]);
    folder.run("search places.txt --distance 1").fails(&["--fuzzy K"]);
}

#[test]
fn text_that_is_searched_as_bytes_does_not_pass_in_silence() {
    let folder = Folder::new();
    folder.write("a.gz", gzip("York\n".repeat(50)));
    folder.write("b.txt", utf16("\u{FEFF}York\n", u16::to_le_bytes));
    let warning = ["a.gz and 1 other file", "dictcli filter"];
    folder.run("grep York\u{301} a.gz b.txt").status(1).says_once(&warning);
    assert_eq!(folder.run("grep -s York\u{301} a.gz b.txt").status(1).stderr(), "");
}

#[test]
fn without_a_locale_text_is_utf_8_where_it_can_be() {
    let mut command = Folder::new().command("grep -iw é");
    command.current_dir(".").env_remove("LC_ALL").env_remove("LC_CTYPE").env_remove("LANG");
    let ran = feed(&mut command, b"\xC3\x89 \xFF\n\xC3\xA9\xC3\xA9\n").status(0);
    assert_eq!(ran.0.stdout, b"\xC3\x89 \xFF\n");
}

#[test]
fn a_line_is_printed_before_the_next_is_awaited() {
    let folder = Folder::new();
    folder.write("first", "tea for one\n");
    let mut child = folder.command("grep -h tea first -").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "tea for one");
    input.write_all(b"tea for two\nmore t").unwrap();
    assert_eq!(lines.next().unwrap(), "tea for two");
    input.write_all(b"ea").unwrap();
    drop(input);
    assert_eq!(lines.next().unwrap(), "more tea");
    assert!(child.wait().unwrap().success());
}
