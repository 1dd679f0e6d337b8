//! Zip and tar, and what every container does with its members.

use std::io::Write;

use super::{PNG, pairs, tarred, text_of, unzipped, zipped};
use crate::folder::{Folder, gzip, prose, utf16};

const NAMES: &str = "Ann Lee\nOra\n";

fn untarred(bytes: &[u8]) -> Vec<(String, String)> {
    let mut tar = tar::Archive::new(bytes);
    let read = |entry: std::io::Result<tar::Entry<'_, _>>| {
        let entry = entry.unwrap();
        let link = entry.link_name_bytes().map(|link| text_of(&*link));
        (text_of(&*entry.path_bytes()), link.unwrap_or_else(|| text_of(entry)))
    };
    tar.entries().unwrap().map(read).collect()
}

#[test]
fn a_member_is_read_as_any_file_is() {
    let folder = Folder::with_list(NAMES);
    let inner = tarred(&[
        ("a.json.gz", gzip(r#"{"to":"\u004Fra"}"#)),
        ("b.txt", utf16("\u{FEFF}x\nOra", u16::to_le_bytes)),
    ]);
    folder.write(
        "export.zip",
        zipped(&[("ora/1.tgz", gzip(inner)), ("ora/2.md", "*Ann* Lee".into())]),
    );
    folder.run("search list export.zip").gives(
        "export.zip!ora/1.tgz:1:1:name:ora\nexport.zip!ora/1.tgz!a.json.gz:1:8:\\u004Fra\n\
         export.zip!ora/1.tgz!b.txt:2:1:Ora\nexport.zip!ora/2.md:1:2:Ann* Lee\n",
    );
    folder.run("search -c list export.zip").gives("4\n");
    folder.run("search -l list export.zip").gives("export.zip\n");
    folder.run("search -c list export.zip --column id --read-as *.md=bytes").gives("3\n");
    folder.run("count list export.zip").gives("3\t2\tOra\n1\t1\tAnn Lee\n");
    let tags = folder.run("tag list export.zip").rows();
    assert_eq!(Vec::from_iter(tags.iter().map(|tag| tag["hits"].as_u64().unwrap())), [2, 1, 1]);
    folder.pipe("search -c list", folder.read("export.zip")).gives("4\n");
}

#[test]
fn members_keep_their_order_and_their_names_stay_distinct() {
    let folder = Folder::with_list(NAMES);
    let old = [
        ("z.txt", "same"),
        ("Ora/ann_lee.csv", "1,Ann,Lee\n"),
        ("Ora/ora.csv", "b"),
        ("Ora/X.csv", "c"),
        ("Ann Lee/a", "Ora"),
    ];
    let new = |names: [&str; 3]| {
        pairs(&[
            ("z.txt", "same"),
            (names[0], "1,X,X\n"),
            (names[1], "b"),
            (names[2], "c"),
            ("X-2/a", "X"),
        ])
    };
    folder.write("in/a.zip", zipped(&old));
    folder.write("in/a.tar", tarred(&old));
    folder.run("replace list in --with X --output-dir out").status(0);
    assert_eq!(unzipped(folder.read("out/a.zip")), new(["X/X-2.csv", "X/X-3.csv", "X/X.csv"]));
    assert_eq!(untarred(&folder.read("out/a.tar")), new(["X/X.csv", "X/X-2.csv", "X/X-3.csv"]));
    folder.run("replace list out --with X --check").gives("");
    let kept = unzipped(folder.run("replace list in/a.zip --with X --keep-names").0.stdout);
    assert_eq!(kept[4], ("Ann Lee/a".into(), "X".into()));
    folder.run("replace list in --with X --in-place").status(0);
    assert!(folder.tree("in") == folder.tree("out"));
}

#[test]
fn a_tar_keeps_its_links_and_what_follows_its_end() {
    let folder = Folder::with_list(NAMES);
    let mut tar = tar::Builder::new(tarred(&[("a/Ora.txt", "1"), ("a/Ann Lee.txt", "2")]));
    for (kind, name, link) in [
        (tar::EntryType::Link, "hard", "a/Ann Lee.txt"),
        (tar::EntryType::Symlink, "b/soft", "../a/Ann Lee.txt"),
    ] {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(kind);
        header.set_size(0);
        header.set_groupname("ora").unwrap();
        tar.append_link(&mut header, name, link).unwrap();
    }
    folder.write("a.tar", tar.into_inner().unwrap());
    let new = folder.run("replace list a.tar --with X").status(0).0.stdout;
    assert_eq!(untarred(&new), pairs(&[("a/X.txt", "1"), ("a/X-2.txt", "2")]));
    assert_eq!(
        untarred(&new[6 * 512..]),
        pairs(&[("hard", "a/X-2.txt"), ("b/soft", "../a/X-2.txt")])
    );
    assert!(!text_of(&new[..]).contains("ora"));
}

#[test]
fn a_file_without_a_hit_comes_back_byte_for_byte() {
    let folder = Folder::with_list(NAMES);
    let members = [
        ("a.csv.gz", gzip("1,2")),
        ("b.bin", vec![7, 0, 0, 0, 0, 200]),
        ("__MACOSX/._a.docx", b"\0\x05\x16\x07\0\x02".into()),
    ];
    folder.write("in/a.zip", zipped(&members));
    folder.write("in/a.tar.gz", gzip(tarred(&[("a.zip", zipped(&members))])));
    folder.write("in/a.eml.gz", gzip("To:   a\r\nContent-Transfer-Encoding: base64\n\nQU\nJD"));
    folder.write("in/empty.zip", zipped(&members[..0]));
    folder.run("replace list in --mask --output-dir out").status(0).says(&["4 binary members"]);
    assert!(folder.tree("in") == folder.tree("out"));

    let mut named =
        flate2::GzBuilder::new().filename("ora.tar").write(Vec::new(), Default::default());
    named.write_all(&tarred(&members[..1])).unwrap();
    folder.write("b.tgz", named.finish().unwrap());
    folder.run("replace list b.tgz --mask --output-dir out").status(0);
    assert!(!text_of(&folder.read("out/b.tgz")[..]).contains("ora"));
}

#[test]
fn a_redaction_leaves_pictures_out() {
    let folder = Folder::with_list("Ora\tZed\n");
    let names =
        |path| Vec::from_iter(unzipped(folder.read(path)).into_iter().map(|(name, _)| name));
    folder.write("a.zip", zipped(&[("a.png", PNG), ("b.txt", b"Ora")]));
    folder.write("b.zip", zipped(&[("a.png", PNG)]));
    folder.run("replace list a.zip --mask --output-dir safe").status(0).says(&["1 picture"]);
    assert_eq!(names("safe/a.zip"), ["b.txt"]);
    for flags in ["--mask --keep-pictures", "--keep-case"] {
        folder.run(&format!("replace list a.zip {flags} --output-dir kept")).status(0);
        assert_eq!(names("kept/a.zip"), ["a.png", "b.txt"]);
    }
    let before = folder.read("a.zip");
    let ran = folder.run("replace list a.zip b.zip --mask --in-place");
    ran.fails(&[
        "a.zip: left as it is",
        "--keep-pictures",
        "1 skipped with nothing to change, 1 failed",
    ]);
    assert!(folder.read("a.zip") == before);
}

#[test]
fn a_filter_keeps_or_drops_each_whole() {
    let folder = Folder::with_list(NAMES);
    let both = zipped(&[("a.txt", "Ora\nnobody"), ("b.json", "[\"Ann Lee\"]")]);
    folder.write("in/both.zip", &both);
    folder.write("in/one.eml", "To: Ora\n\nOra");
    folder.write("in/none.tar", tarred(&[("a.txt", "nobody")]));
    let kept = |flags: &str| {
        folder.run(&format!("filter list in --output-dir out {flags}")).status(0);
        Vec::from_iter(folder.tree("out").into_keys())
    };
    assert_eq!(kept("--min-hits 2"), ["both.zip", "one.eml"]);
    assert_eq!(kept("--min-terms 2"), ["both.zip"]);
    assert!(folder.read("out/both.zip") == both);
    assert_eq!(kept("-v"), ["none.tar"]);
    assert!(folder.run("filter list in/both.zip").0.stdout == both);
    assert!(folder.pipe("filter list", &both).0.stdout == both);
    folder
        .run("filter list in")
        .status(2)
        .prints("To: Ora\n\nOra")
        .says(&["both.zip", "--output-dir"]);
}

#[test]
fn a_member_that_cannot_be_read_is_named_and_nothing_is_written() {
    let folder = Folder::with_list(NAMES);
    let sound = zipped(&[("a.txt", prose(300))]);
    let altered = |change: fn(&mut Vec<u8>, usize)| {
        let mut zip = sound.clone();
        let listed = memchr::memmem::rfind(&zip, b"PK\x01\x02").unwrap();
        change(&mut zip, listed);
        zip
    };
    for (name, content, cause) in [
        ("b.zip", altered(|zip, listed| zip[listed + 8] |= 1), "b.zip!a.txt: this is encrypted"),
        ("b.zip", altered(|zip, listed| zip[listed + 16] ^= 1), "checksum is wrong"),
        ("b.zip", altered(|zip, listed| zip[listed + 25] = 0), "longer than its directory says"),
        ("b.zip", altered(|zip, listed| zip[listed + 10] = 9), "method 9"),
        ("b.docx", altered(|zip, listed| zip.truncate(listed)), "b.docx: the zip data is damaged"),
        (
            "b.tar",
            tarred(&[("a.txt", prose(300))])[..900].into(),
            "b.tar: the tar data is cut short",
        ),
        ("b.tar", tarred(&[("a.txt", "a")])[..1024].into(), "b.tar: the tar data is cut short"),
        ("b.rtf", b"{\\rtf1 a}".into(), "b.rtf: this is a rich text file"),
        (
            "b.bin",
            [&[200, 0, 0, 0, 0][..], &utf16(" Ora ", u16::to_be_bytes)].concat(),
            "b.bin: this binary file has a hit",
        ),
    ] {
        folder.write("a.zip", zipped(&[(name, content), ("c.txt", "Ora".into())]));
        let place = format!("a.zip!{name}");
        folder.run("replace list a.zip --mask --output-dir out").fails(&[
            &place,
            cause,
            "0 files written",
        ]);
        folder.run("replace list a.zip --mask").fails(&[cause]);
        assert!(folder.tree("out").is_empty());
        assert!(folder.run("search list a.zip").stdout().ends_with("a.zip!c.txt:1:1:Ora\n"));
    }
}

#[test]
fn two_members_of_one_name_are_both_read() {
    let folder = Folder::with_list(NAMES);
    let mut zip = zipped(&[("a1.txt", "Ora"), ("a2.txt", "nobody")]);
    Vec::from_iter(memchr::memmem::find_iter(&zip, b"a2.txt"))
        .into_iter()
        .for_each(|at| zip[at + 1] = b'1');
    folder.pipe("search -c list", zip).gives("1\n");
}

#[test]
fn threads_share_a_big_zip_and_say_the_same() {
    let folder = Folder::new();
    let mut random = fastrand::Rng::with_seed(1);
    let mut noise = || String::from_iter((0..5000).map(|_| random.alphanumeric()));
    let members = Vec::from_iter((0..400).map(|at| match at % 10 {
        0 => (format!("York {at}/"), String::new()),
        _ => (
            format!("York {}/{at}.{}", at / 10 * 10, if at == 77 { "pdf" } else { "txt" }),
            prose(at) + &noise(),
        ),
    }));
    let zip = zipped(&Vec::from_iter(members.iter().map(|(name, text)| (&**name, text))));
    assert!(zip.len() > 1 << 20);
    folder.write("a.zip", zip);
    for command in ["search", "search -c", "search -l", "count", "tag", "replace --mask --check"] {
        // A kind that is named is left to one thread.
        let [alone, shared] = ["--read-as zip", "-j3"]
            .map(|flags| folder.run(&format!("{command} places.txt a.zip {flags}")).0);
        assert!(alone == shared && !alone.stdout.is_empty(), "{command}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn packed_output_goes_to_no_terminal() {
    let folder = Folder::with_list(NAMES);
    folder.write("a.zip", zipped(&[("a.txt", "Ora")]));
    let shown = crate::terminal::on_terminal(&folder, "replace list a.zip --mask; test $? = 2");
    assert!(shown.contains("to no terminal") && !shown.contains("PK"), "{shown}");
}
