//! Documents as people keep them: encoded, compressed, and in folders.

use crate::folder::{Folder, gzip, prose, utf16};

const TEXT: &str = "Ein Café in Zürich,\nthen New York\n";
const HITS: &str = "1:5:Café\tshop\n1:13:Zürich\tcity\n2:6:New York\tcity\tstate\n";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}

/// A frame of one raw block, as an encoder would set gigabytes aside.
fn zstd_with_the_widest_window(text: &str) -> Vec<u8> {
    let block = (text.len() << 3 | 1).to_le_bytes();
    [&[0x28, 0xB5, 0x2F, 0xFD, 0, (31 - 10) << 3], &block[..3], text.as_bytes()].concat()
}

#[test]
fn saved_another_way_it_has_the_same_hits() {
    let folder = Folder::new();
    let marked = format!("\u{FEFF}{TEXT}");
    let zstd = |text: &str| zstd::encode_all(text.as_bytes(), 1).unwrap();
    for (bytes, flags) in [
        (marked.clone().into(), ""),
        (TEXT.replace('\n', "\r\n").into(), ""),
        (TEXT.replace('\n', "\r").into(), ""),
        (utf16(&marked, u16::to_le_bytes), ""),
        (gzip(utf16(&marked, u16::to_be_bytes)), ""),
        (utf16(TEXT, u16::to_le_bytes), " --text-encoding utf-16le"),
        (latin1(TEXT), " --text-encoding latin1"),
        ([gzip(&TEXT[..6]), gzip(&TEXT[6..])].concat(), ""),
        ([gzip(&TEXT[..6]), vec![0; 9], gzip(&TEXT[6..]), vec![0; 70_000]].concat(), ""),
        (zstd_with_the_widest_window(TEXT), ""),
        ([zstd(&TEXT[..6]), zstd(&TEXT[6..])].concat(), ""),
    ] {
        folder.write("text", &bytes);
        folder.run(&format!("search places.txt text{flags}")).gives(HITS);
        folder.pipe(&format!("search places.txt{flags}"), bytes).gives(HITS);
    }
}

#[test]
fn an_unnamed_encoding_is_never_passed_as_clean() {
    let folder = Folder::new();
    folder.write("latin", latin1(&TEXT.repeat(40_000)));
    let ran = folder.run("search places.txt latin -c -j2").status(2).prints("40000\n");
    assert_eq!(ran.says(&["latin", "--text-encoding"]).stderr().lines().count(), 1);
    for text in [TEXT, "Это кафе в Цюрихе\n", "York"] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            folder.write("wide/text", utf16(text, to_bytes));
            folder.run("filter places.txt wide -v").fails(&["wide/text", "--text-encoding utf-16"]);
        }
    }
}

#[test]
fn a_cut_archive_is_reported_and_the_rest_is_searched() {
    let folder = Folder::new();
    let text = prose(20_000);
    folder.write("whole", "York");
    for packed in [gzip(&text), zstd::encode_all(text.repeat(3).as_bytes(), 1).unwrap()] {
        folder.write("cut", &packed[..packed.len() - 9]);
        for command in ["search", "search -c", "filter -n"] {
            let ran = folder.run(&format!("{command} places.txt cut whole")).status(2);
            let ran = ran.says(&["cut: line ", "cut short"]);
            assert!(ran.stdout().lines().last().unwrap().contains("whole:1"), "{command}");
        }
    }
}

#[test]
fn a_walk_is_sorted_and_says_what_it_skipped() {
    let folder = Folder::new();
    for name in ["d/b", "d/a/z", "d/.hidden", "d/ignored", "d/.git/HEAD"] {
        folder.write(name, if name.ends_with("HEAD") { "" } else { "York" });
    }
    folder.write("d/.gitignore", "ignored");
    folder.write("d/binary", "York \0\x01\x02\x03 and more");
    let walk = |flags: &str| folder.run(&format!("search places.txt d -l{flags}")).status(0);
    walk("")
        .prints("d/.hidden\nd/a/z\nd/b\nd/binary\nd/ignored\n")
        .says_once(&["as bytes", "d/binary"]);
    walk(" --skip-ignored").prints("d/a/z\nd/b\nd/binary\n").says(&["--hidden", "--no-ignore"]);
    let ran = folder.run("search places.txt d/binary d/ignored -l").status(2);
    ran.prints("d/binary\nd/ignored\n").says(&["d/binary: line 1: a NUL"]);
}

#[test]
fn files_of_all_sizes_keep_their_order_on_threads() {
    let folder = Folder::new();
    for number in 0..200 {
        let words = if number == 70 { 800_000 } else { number * 37 % 3000 };
        folder.write(&format!("d/{number:03}"), prose(words));
    }
    for command in ["search", "count", "filter -n", "missing"] {
        let on = |threads| folder.run(&format!("{command} places.txt d -j{threads}")).status(0);
        assert!(on(1).stdout() == on(4).stdout(), "{command}");
    }
}
