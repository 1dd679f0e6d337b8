//! Runs that are killed, or that fill the disk, leave each file whole.

use std::io::Write;
use std::time::Instant;

use crate::folder::{Folder, Ran, gzip, prose};

const FILTER: &str = "filter places.txt in -j2 --output-dir out/kept --rejected-dir out/rest";
const IN_PLACE: &str = "replace places.txt in -j2 --mask --in-place";

fn with_shards() -> Folder {
    let folder = Folder::new();
    for number in 1..=6 {
        let text = prose(number * number * 1500);
        folder.write(&format!("in/{}/{number}.txt", number % 2), &text);
        folder.write(&format!("in/{number}.gz"), gzip(&text));
    }
    folder
}

/// `interrupt` runs the command on fresh inputs, for each of `tries`.
fn check<T: Copy>(tries: &[T], interrupt: impl Fn(&Folder, &str, T)) {
    let old = with_shards().tree("in");
    for (words, name, resume) in [(FILTER, "out", " --skip-existing"), (IN_PLACE, "in", "")] {
        let clean = with_shards();
        let totals = |ran: Ran| ran.status(0).stderr().rsplit_once(" failed").unwrap().1.to_owned();
        let clean_totals = totals(clean.run(words));
        let new = clean.tree(name);
        let mut unfinished = 0;
        for &this_try in tries {
            let folder = Folder::new();
            old.iter().for_each(|(path, bytes)| folder.write(&format!("in/{path}"), bytes));
            interrupt(&folder, words, this_try);
            let left = folder.tree(name);
            for (path, bytes) in left.iter().filter(|(path, _)| !path.contains(".dictcli-draft")) {
                assert!(*bytes == new[path] || (name == "in" && *bytes == old[path]), "{path}");
            }
            unfinished += usize::from(left != new);
            assert_eq!(totals(folder.run(&format!("{words}{resume}"))), clean_totals);
            assert!(folder.tree(name) == new, "{words}");
        }
        assert!(unfinished > 0);
    }
}

/// Files may grow to so many blocks of 512 bytes.
fn limited(folder: &Folder, setup: &str, blocks: usize, words: &str) -> Ran {
    folder.shell(&format!("{setup} ulimit -c 0; ulimit -f {blocks}; exec \"$0\" {words}"))
}

#[test]
fn killed_in_the_middle_of_a_write() {
    check(&[0, 10, 100, 300], |folder, words, blocks| {
        assert_eq!(limited(folder, "", blocks, words).0.status.code(), None);
    });
}

#[test]
fn on_a_disk_that_fills_up() {
    check(&[0, 10, 100, 300], |folder, words, blocks| {
        limited(folder, "trap '' XFSZ;", blocks, words).fails(&[
            "cannot write to",
            "6.txt: File too large",
            " failed",
        ]);
        assert!(folder.tree(".").keys().all(|path| !path.contains(".dictcli-draft")));
    });
}

#[test]
fn killed_at_any_time() {
    let folder = with_shards();
    let start = Instant::now();
    folder.run(FILTER).status(0);
    let whole = start.elapsed();
    let mut random = fastrand::Rng::with_seed(31);
    check(&[(); 30].map(|()| random.f32()), |folder, words, share| {
        let mut child = folder.command(words).spawn().unwrap();
        std::thread::sleep(whole.mul_f32(share));
        child.kill().and_then(|()| child.wait()).unwrap();
    });
}

#[test]
#[cfg(target_os = "linux")]
fn out_of_memory() {
    let folder = Folder::new();
    folder.write("list", String::from_iter((0..2_000_000).map(|number| format!("w{number}\n"))));
    let ran = folder.shell("ulimit -v 100000; exec \"$0\" compile list");
    ran.fails(&["out of memory"]);
    assert!(folder.tree(".").keys().eq(["list", "places.txt"]));
}

/// It needs `strace`, and says so if it cannot trace.
#[test]
fn each_folder_is_synced_once_after_its_files_have_their_names() {
    let folder = with_shards();
    if folder.shell("strace -o /dev/null true").0.status.code() != Some(0) {
        _ = std::io::stderr().write_all(b"not tested, since strace cannot run here\n");
        return;
    }
    let trace = "strace -f -y -o calls -e trace=fsync,linkat";
    folder.shell(&format!("{trace} \"$0\" replace places.txt in -j1 --output-dir out")).status(0);
    let calls = String::from_utf8(folder.read("calls")).unwrap();
    let after_names = calls.rsplit_once("linkat(").unwrap().1;
    for synced in ["/out>", "/out/0>", "/out/1>"] {
        assert_eq!(
            [&calls, after_names].map(|calls| calls.matches(synced).count()),
            [1, 1],
            "{calls}"
        );
    }
}
