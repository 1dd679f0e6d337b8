//! An index that is written over while it is open never gives a wrong hit.

use std::io::{BufRead, BufReader, Read, Write};

use crate::folder::{Folder, Ran};

/// `first` and so many more.
fn compile(folder: &Folder, name: &str, first: &str, more: usize) {
    let others = String::from_iter((0..more).map(|number| format!("w{}\tother\n", number * 7919)));
    folder.write("list", format!("{first}\t{first}{first}\n{others}"));
    folder.run(&format!("compile list -o {name}")).status(0);
}

fn with_indexes() -> Folder {
    let folder = Folder::new();
    for (name, first, more) in
        [("old", "aa", 5000), ("same", "ab", 5000), ("larger", "ab", 20_000), ("smaller", "ab", 0)]
    {
        compile(&folder, name, first, more);
    }
    let size = |name: &str| folder.read(&format!("{name}.ptn")).len();
    assert!(
        size("smaller") < size("old")
            && size("old") == size("same")
            && size("same") < size("larger")
    );
    folder.write("empty.ptn", "");
    folder.write("empty.lens", "");
    folder
}

fn copy(folder: &Folder, from: &str, halves: &str) {
    folder.shell(&format!("for half in {halves}; do cp {from}.$half open.$half; done")).status(0);
}

#[test]
fn between_two_lines_of_a_pipe() {
    let folder = with_indexes();
    let jobs = [
        "search open",
        "filter open",
        "replace open",
        "replace open --mask",
        "grep -wf open.ptn --line-buffered",
    ];
    for (other, halves) in [
        ("same", "ptn lens"),
        ("larger", "ptn lens"),
        ("smaller", "ptn lens"),
        ("empty", "ptn"),
        ("same", "lens"),
    ] {
        for job in jobs {
            copy(&folder, "old", "ptn lens");
            let mut child = folder.command(job).spawn().unwrap();
            let mut stdin = child.stdin.take().unwrap();
            let mut stdout = BufReader::new(child.stdout.take().unwrap());
            stdin.write_all(b"aa .\n\n\n").unwrap();
            let mut printed = String::new();
            stdout.read_line(&mut printed).unwrap();
            copy(&folder, other, halves);
            _ = stdin.write_all(b"ab aa w7919 later\n");
            drop(stdin);
            printed.clear();
            stdout.read_to_string(&mut printed).unwrap();
            assert_eq!(printed.trim(), "", "{job} {other}");
            Ran(child.wait_with_output().unwrap()).status(2).says_once(&["open.", "written over"]);
        }
    }
}

#[test]
fn at_any_time_in_a_run_that_writes_files() {
    let folder = with_indexes();
    (0..12).for_each(|number| {
        folder.write(&format!("in/{number}"), "ab aa w7919 w15838 x\n".repeat(20_000))
    });
    folder.run("replace old in --output-dir right").status(0);
    let right = folder.tree("right");
    let mut stopped = 0;
    for (round, other) in
        ["same", "larger", "smaller", "empty"].into_iter().cycle().take(12).enumerate()
    {
        copy(&folder, "old", "ptn lens");
        let mut child = folder
            .command(&format!("replace open in -j2 --output-dir out{round}"))
            .spawn()
            .unwrap();
        while folder.tree(&format!("out{round}")).len() <= round / 4
            && child.try_wait().unwrap().is_none()
        {
            std::thread::yield_now();
        }
        for half in ["ptn", "lens"] {
            folder.write(&format!("open.{half}"), folder.read(&format!("{other}.{half}")));
        }
        let ran = Ran(child.wait_with_output().unwrap());
        let written = folder.tree(&format!("out{round}"));
        assert!(written.iter().all(|(name, bytes)| right[name] == *bytes));
        if written.len() < right.len() {
            ran.status(2).says(&["written over"]);
            stopped += 1;
        }
    }
    assert!(stopped > 0);
}
