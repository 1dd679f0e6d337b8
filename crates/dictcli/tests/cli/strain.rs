//! Failing outputs, changing inputs, forged indexes, and limits under a cap on memory.

use std::fs::File;
use std::io::{self, Read};

use dictcore::internal::format::container::seal;

use crate::folder::{Folder, prose};

/// In KiB of data, stacks included.
fn capped(folder: &Folder, cap: usize, input: &str, words: &str) -> crate::folder::Ran {
    folder.shell(&format!("{input} | (ulimit -d {cap}; exec \"$0\" {words})"))
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_status_2() {
    let folder = Folder::new();
    folder.write("text", "York and\nmore\n");
    for command in
        ["search", "count", "filter", "replace", "tag", "missing", "compare", "search -c"]
    {
        folder
            .shell(&format!("\"$0\" {command} places.txt text >/dev/full"))
            .fails(&["No space left"]);
    }
    for words in [
        "dump places.txt",
        "info places.txt",
        "lookup places.txt york",
        "--help",
        "completions zsh",
    ] {
        folder.shell(&format!("\"$0\" {words} >/dev/full")).fails(&["No space left"]);
    }
    folder.run("filter places.txt text --rejected /dev/full").status(2).says(&["/dev/full"]);
}

#[test]
fn a_closed_pipe_stops_every_thread_quietly() {
    let folder = Folder::new();
    for command in ["search", "filter", "replace", "missing"] {
        let script = format!(
            "yes 'to York' | ({{ \"$0\" {command} places.txt -j4; echo $? >status; }} | head -c1 >/dev/null)"
        );
        assert!(!folder.shell(&script).stderr().contains("dictcli"));
        assert_eq!(folder.read("status"), b"0\n");
    }
}

#[test]
fn a_document_cut_short_meanwhile_just_ends() {
    let folder = Folder::new();
    folder.write("text", "York\n".repeat(8_000_000));
    let mut child = folder.command("search places.txt text -j2").spawn().unwrap();
    let mut output = child.stdout.take().unwrap();
    output.read_exact(&mut [0]).unwrap();
    File::create(folder.path("text")).unwrap();
    assert!(io::copy(&mut output, &mut io::sink()).unwrap() < 100_000_000);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn no_command_panics_on_a_forged_index() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(6);
    folder.write("text", prose(100));
    folder.run("compile places.txt").status(0);
    let sound = ["places.ptn", "places.lens"].map(|name| (name, folder.read(name)));
    let mut opened = 0;
    for _ in 0..40 {
        for (name, mut bytes) in sound.clone() {
            let first_section = bytes[72] as usize + 256 * bytes[73] as usize;
            // Most of the small file is sizes, and a wrong one is refused at once.
            for _ in 0..if name.ends_with("ptn") { 30 } else { 3 } {
                let at = random.usize(first_section..bytes.len());
                bytes[at] = random.u8(..);
            }
            seal(&mut bytes);
            folder.write(name, bytes);
        }
        for (command, rest) in [
            ("search", "text --overlapping --format csv"),
            ("search", "text --fuzzy 2"),
            ("count", "text --by label --zero"),
            ("filter", "text"),
            ("replace", "text"),
            ("replace", "text --mask"),
            ("replace", "text --template {term}{label}{text} --keep-case"),
            ("tag", "text --spans"),
            ("missing", "text --suggest"),
            ("lookup", "york --distance 4"),
            ("lookup", "n --prefix"),
            ("compare", "text"),
            ("info", "--format jsonl"),
            ("dump", "--format text"),
        ] {
            let status = folder.run(&format!("{command} places {rest}")).0.status.code();
            assert!(matches!(status, Some(0..=2)), "{command} {rest}: {status:?}");
            opened += usize::from(status != Some(2));
        }
    }
    assert!(opened > 50, "{opened}");
}

#[test]
#[cfg(target_os = "linux")]
fn an_endless_list_line_is_refused_at_once() {
    let folder = Folder::new();
    for format in ["plain", "csv"] {
        let words = format!("compile - -o x --list-format {format}");
        capped(&folder, 30_000, "yes | tr -d '\\n'", &words).fails(&["line 1:", "1 MiB"]);
    }
}

#[test]
#[ignore = "pipes gigabytes"]
fn endless_runs_are_searched_in_bounded_memory() {
    let folder = Folder::new();
    for (run, bytes) in [("a", 300), (" ", 300), ("\u{301}", 100), ("York ", 100), ("New ", 100)] {
        let input = format!(
            "(printf 'New '; yes '{run}' | tr -d '\\n' | head -c {bytes}000000; echo '. York')"
        );
        for command in
            ["search", "count", "tag", "replace --mask", "replace --mask --unescape html"]
        {
            capped(&folder, 64_000, &input, &format!("{command} places.txt -j2 >/dev/null"))
                .gives("");
        }
    }
}

#[test]
#[ignore = "pipes 24 million words"]
fn near_hits_among_endless_distinct_words_take_bounded_memory() {
    let folder = Folder::new();
    // Short words and long ones, at a phrase's start and inside it, each fill a table of their own.
    let words = "seq 6000000 | tr 0-9 a-j | sed 's/.*/& new & &&& new &&&/'";
    let input = format!("({words}; echo Zurich)");
    capped(&folder, 100_000, &input, "search places.txt --fuzzy 1 -j1")
        .gives("6000001:1:Zurich\tZürich\t1\tcity\n");
}

#[test]
#[ignore = "pipes 600 MB"]
fn a_record_over_256_mib_is_refused_by_its_line() {
    let folder = Folder::new();
    let input = "(echo a; yes | tr -d '\\n' | head -c 600000000; echo; echo b)";
    let ran = capped(&folder, 900_000, input, "filter places.txt -vn -j2");
    ran.status(2).prints("1:a\n3:b\n").says(&["line 2:", "256 MiB"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_record_of_many_values_takes_at_most_three_times_its_size() {
    const KIB: usize = 20_000;
    let folder = Folder::new();
    for (record, item, flag) in [
        (r#"{"t":[$]}"#, "1", "--json-field t"),
        (r#"{"t":[$]}"#, r#"{"":1}"#, "--json-field t."),
        ("$", "a", "--column 2"),
    ] {
        let items = format!("{item},").repeat((KIB << 10) / (item.len() + 1));
        folder.write("big", record.replace('$', &(items + item)) + "\n");
        for command in ["search -c", "filter -v", "replace --mask"] {
            // The rest of the cap is the process itself, with the scratch space that it reserves.
            let words = format!("{command} places.txt {flag} -j1 >/dev/null");
            let status = capped(&folder, 3 * KIB + 15_000, "cat big", &words).0.status;
            assert!(matches!(status.code(), Some(0 | 1)), "{words}: {status}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_missing_words_of_a_long_value_are_not_held() {
    const WORDS: usize = 3_000_000;
    let folder = Folder::new();
    folder.write("big", format!("{{\"t\":\"{}York zz\"}}\n{{\"t\":\"b\"}}\n", "a ".repeat(WORDS)));
    let words = "missing places.txt --json-field t -j1 | tail -n 3";
    let last = format!("1:{}:a\n1:{}:zz\n2:1:b\n", 2 * WORDS - 1, 2 * WORDS + 6);
    capped(&folder, 30_000, "cat big", words).gives(&last);
}
