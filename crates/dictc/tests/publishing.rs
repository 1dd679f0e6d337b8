//! Writers and readers of one name, all at once.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fs, thread};

use dictcore::Dictionary;

fn version(number: usize) -> Dictionary {
    let mut builder = dictc::Builder::new(Default::default());
    for term in 0..=number {
        builder.add_labelled(&format!("w{term}"), &number.to_string()).unwrap();
    }
    builder.build().unwrap()
}

fn assert_whole(dictionary: &Dictionary) {
    let number = (dictionary.len() - 1).to_string();
    assert_eq!(dictionary.find_iter("w0 w1 w2 w3 w4 w5").count(), dictionary.len());
    assert!(dictionary.terms().all(|term| term.labels().eq([&*number])));
}

#[test]
fn writers_take_turns() {
    let folder = tempfile::tempdir().unwrap();
    let name = &folder.path().join("words");
    thread::scope(|scope| {
        for number in 0..4 {
            scope.spawn(move || (0..10).for_each(|_| dictc::save(&version(number), name).unwrap()));
        }
    });
    assert_whole(&Dictionary::open(name).unwrap());
}

#[test]
#[cfg_attr(windows, ignore = "Windows may refuse to replace a mapped file")]
fn readers_see_one_whole_version_while_two_writers_race() {
    let folder = tempfile::tempdir().unwrap();
    let name = &folder.path().join("words");
    let done = AtomicBool::new(false);
    dictc::save(&version(0), name).unwrap();
    let early = Dictionary::open(name).unwrap();
    thread::scope(|scope| {
        let write = |first: usize| {
            (0..60_usize).try_for_each(|round| dictc::save(&version(first + round % 2), name))
        };
        let writers = [1, 3].map(|first| scope.spawn(move || write(first)));
        scope.spawn(|| {
            while !done.load(Relaxed) {
                assert_whole(&Dictionary::open(name).unwrap());
                assert_whole(&Dictionary::open_copy(name).unwrap());
            }
        });
        let outcomes = writers.map(|writer| writer.join());
        done.store(true, Relaxed);
        outcomes.into_iter().for_each(|outcome| outcome.unwrap().unwrap());
    });
    assert_whole(&early);
    assert_eq!((early.len(), fs::read_dir(folder.path()).unwrap().count()), (1, 2));
}

#[test]
fn an_index_whose_name_extends_another_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let names = ["words.2026", "words.abc", "words"].map(|name| folder.path().join(name));
    names.iter().for_each(|name| dictc::save(&version(1), name).unwrap());
    names.iter().for_each(|name| assert_whole(&Dictionary::open(name).unwrap()));
}

#[test]
#[cfg(unix)]
fn a_private_index_stays_private() {
    use std::os::unix::fs::PermissionsExt;
    let folder = tempfile::tempdir().unwrap();
    let lens = folder.path().join("words.lens");
    dictc::save(&version(0), folder.path().join("words")).unwrap();
    fs::set_permissions(&lens, fs::Permissions::from_mode(0o600)).unwrap();
    dictc::save(&version(1), folder.path().join("words")).unwrap();
    assert_eq!(lens.metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn another_hosts_drafts_are_left_alone_until_they_are_old() {
    let folder = tempfile::tempdir().unwrap();
    let week_ago = std::time::SystemTime::now() - std::time::Duration::from_secs(7 * 24 * 60 * 60);
    let files = [
        ("words.ptn.elsewhere-1.dictc-draft", false, true),
        ("words.lens.elsewhere-2.dictc-draft", true, false),
        ("words.ptn.dictc-draft", false, true),
        ("words.ptn.other.ptn.elsewhere-3.dictc-draft", true, true),
        ("words.lock", true, true),
    ];
    for (name, is_old, _) in files {
        let file = fs::File::create(folder.path().join(name)).unwrap();
        is_old.then(|| file.set_modified(week_ago).unwrap());
    }
    dictc::save(&version(1), folder.path().join("words")).unwrap();
    for (name, _, stays) in files {
        assert_eq!(folder.path().join(name).exists(), stays, "{name}");
    }
}
