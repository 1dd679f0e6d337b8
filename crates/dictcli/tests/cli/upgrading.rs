//! Indexes that releases saved, before and after `upgrade`.

use dictcore::internal::format::container::seal;

use crate::folder::{Folder, repository};

/// With `old.ptn`, `old.lens` and `text`.
fn with_version_1() -> Folder {
    let folder = Folder::new();
    for (from, to) in
        [("word-chars.ptn", "old.ptn"), ("word-chars.lens", "old.lens"), ("text.txt", "text")]
    {
        folder.write(to, std::fs::read(repository().join("fixtures/v1").join(from)).unwrap());
    }
    folder
}

#[test]
fn every_command_prints_the_same_afterwards_and_the_files_are_those_of_a_compile() {
    let folder = with_version_1();
    let outputs = || {
        [
            "search old text --format jsonl --overlapping",
            "count old text --zero",
            "replace old text --with {id}:{term}",
            "missing old text --suggest",
            "lookup old n --prefix",
            "lookup old nwe --distance 9",
            "dump old",
        ]
        .map(|words| folder.run(words).status(0).stdout().to_owned())
    };
    let version = || folder.run("info old --format jsonl").rows()[0]["format_version"].clone();
    let before = outputs();
    assert_eq!(version(), 1);
    folder
        .run("upgrade old")
        .status(0)
        .says(&["upgraded old.ptn from format version 1 (2,445 bytes) to 2"]);
    assert_eq!((version(), outputs()), (2.into(), before.clone()));

    folder.pipe("compile - -o new --word-chars=- --fold none", &before[6]).status(0);
    let files = |name: &str| ["ptn", "lens"].map(|half| folder.read(&format!("{name}.{half}")));
    assert_eq!(files("old"), files("new"));
    folder.run("upgrade old.ptn").status(0).says(&["old.ptn already has format version 2"]);
    assert_eq!(files("old"), files("new"));
}

#[test]
fn an_index_that_is_not_sound_is_left_alone() {
    let folder = with_version_1();
    let mut lens = folder.read("old.lens");
    let at = lens.windows(4).position(|text| text == b"York").unwrap();
    lens[at] = b'W';
    for (cause, is_sealed) in
        [("old.lens: the file is damaged", false), ("does not lead to term", true)]
    {
        if is_sealed {
            seal(&mut lens);
        }
        folder.write("old.lens", &lens);
        let before = folder.tree("");
        folder.run("upgrade old").fails(&[cause]);
        assert_eq!(folder.tree(""), before);
    }
}

#[test]
fn a_missing_index_does_not_stop_the_others() {
    let folder = with_version_1();
    folder.run("upgrade nowhere/gone text old.lens old").status(2).says(&[
        "nowhere/gone.ptn: ",
        "text: not an index's name",
        "old.lens: not an index's name",
        "upgraded old.ptn",
    ]);
}

#[test]
#[cfg(unix)]
fn links_stay_and_the_files_keep_their_mode_and_owner() {
    use std::os::unix::fs::MetadataExt;
    let folder = with_version_1();
    // Only root can give the files away.
    let script =
        "ln -s old.ptn live.ptn; ln -s old.lens live.lens; chmod 640 old.*; chown 7:9 old.*";
    folder.shell(script);
    let rights = || {
        let of = |name| folder.path(name).metadata().unwrap();
        ["old.ptn", "old.lens"].map(of).map(|file| (file.mode(), file.uid(), file.gid()))
    };
    let before = rights();
    folder.run("upgrade live").status(0).says(&["upgraded live.ptn"]);
    assert!(folder.path("live.ptn").is_symlink() && folder.path("live.lens").is_symlink());
    assert_eq!(folder.run("info old --format jsonl").rows()[0]["format_version"], 2);
    assert_eq!(rights(), before);
}

#[test]
#[cfg(unix)]
fn one_stopped_before_its_last_rename_opens_even_by_links_and_the_next_finishes_it() {
    let folder = with_version_1();
    folder.shell("ln -s old.ptn live.ptn; ln -s old.lens live.lens").status(0);
    let old_lens = folder.read("old.lens");
    folder.run("upgrade old").status(0);
    let finished = folder.tree("");
    let info = folder.run("info old --format jsonl").rows();
    let staged = format!("old.{}.lens", info[0]["content_id"].as_str().unwrap());
    folder.write(&staged, folder.read("old.lens"));
    folder.write("old.lens", old_lens);

    assert_eq!(folder.run("info live --format jsonl").rows(), info);
    folder.run("upgrade live").status(0);
    assert_eq!(folder.tree(""), finished);
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_version_1_whole() {
    let folder = with_version_1();
    let before = folder.tree("");
    folder
        .shell("trap '' XFSZ; ulimit -f 1; \"$0\" upgrade old")
        .fails(&["old.ptn: cannot write the index"]);
    assert_eq!(folder.tree(""), before);
}

/// As if another version of Unicode had sorted a term elsewhere.
#[test]
fn ids_never_change() {
    let folder = with_version_1();
    let [mut ptn, mut lens] = ["old.ptn", "old.lens"].map(|name| folder.read(name));
    let at = lens.windows(8).position(|text| text == b"New York").unwrap();
    lens[at] = b'A';
    for (name, file) in [("old.ptn", &mut ptn), ("old.lens", &mut lens)] {
        file[40] = 99;
        seal(file);
        folder.write(name, file);
    }
    folder.run("upgrade old").fails(&["old.ptn: not upgraded", "would change"]);
    assert_eq!(folder.read("old.ptn"), ptn);
}

#[test]
fn an_index_of_version_2_gives_back_its_whole_list() {
    let folder = Folder::new();
    let mut dumps = 0;
    for entry in std::fs::read_dir(repository().join("fixtures/v2")).unwrap() {
        let path = entry.unwrap().path();
        let Some(name) = path.to_str().unwrap().strip_suffix(".dump.jsonl") else { continue };
        for half in ["ptn", "lens"] {
            folder.write(&format!("old.{half}"), std::fs::read(format!("{name}.{half}")).unwrap());
        }
        let expected = std::fs::read_to_string(&path).unwrap();
        folder.run("dump old --format jsonl").status(0).prints(&expected);
        dumps += 1;
    }
    assert_eq!(dumps, 21);
}
