//! No output is open to more people than its input. Where the tests run as root, they ask as other users.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::folder::{DICTCLI, Folder, Ran};

const ACCESS: &str = "system.posix_acl_access";
const DEFAULT: &str = "system.posix_acl_default";

/// A user and their one group.
type Person = (u32, u32);
const WRITER: Person = (61_001, 62_001);
const COLLEAGUE: Person = (61_002, WRITER.1);
const IN_HR: Person = (61_003, 62_003);
const STRANGER: Person = (61_004, 62_004);
const PEOPLE: [Person; 3] = [COLLEAGUE, IN_HR, STRANGER];

/// One that everybody can enter.
fn open_folder() -> Folder {
    let folder = Folder::new();
    set_mode(&folder, ".", 0o777);
    set_mode(&folder, "places.txt", 0o644);
    folder
}

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

fn mode(folder: &Folder, name: &str) -> u32 {
    folder.path(name).metadata().unwrap().mode() & 0o7777
}

fn run(folder: &Folder, words: &str) -> Ran {
    folder.shell(&format!("umask 022; exec \"$0\" {words}"))
}

/// Where the tests may not, it says so, past the harness.
fn may(what: &str, is_possible: bool) -> bool {
    if !is_possible {
        _ = std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("not tested, since this user cannot {what}\n").as_bytes(),
        );
    }
    is_possible
}

fn give(folder: &Folder, name: &str, (user, group): Person) -> bool {
    may("give files to others", chown(folder.path(name), Some(user), Some(group)).is_ok())
}

/// The owner has all rights, and so has the mask. `users` come in order.
fn set_list(
    folder: &Folder,
    name: &str,
    kind: &str,
    users: &[(Person, u16)],
    [group, others]: [u16; 2],
) -> bool {
    let named = users.iter().map(|&((user, _), rights)| (2, rights, user));
    let entries = [(1, 7, !0)].into_iter().chain(named).chain([
        (4, group, !0),
        (16, 7, !0),
        (32, others, !0),
    ]);
    let bytes = |(tag, rights, id): (u16, u16, u32)| {
        [&tag.to_le_bytes()[..], &rights.to_le_bytes(), &id.to_le_bytes()].concat()
    };
    let list = Vec::from_iter(2_u32.to_le_bytes().into_iter().chain(entries.flat_map(bytes)));
    may(
        "set access lists here",
        setxattr(folder.path(name), kind, &list, XattrFlags::empty()).is_ok(),
    )
}

fn readers(folder: &Folder, name: &str) -> Vec<Person> {
    assert!(folder.path(name).exists(), "{name}");
    let reads = |&(user, group): &Person| {
        Command::new("cat")
            .arg(folder.path(name))
            .uid(user)
            .gid(group)
            .output()
            .unwrap()
            .status
            .success()
    };
    PEOPLE.into_iter().filter(reads).collect()
}

fn run_as_writer(folder: &Folder, words: &str) -> Ran {
    // The build's own folder may be closed to them. A process that copies it holds no file of ours open.
    assert!(
        Command::new("cp").arg(DICTCLI).arg(folder.path("dictcli")).status().unwrap().success()
    );
    let mut shell = Command::new("sh");
    shell.args(["-c", &format!("umask 022; exec ./dictcli {words}")]).current_dir(folder.path("."));
    Ran(shell.uid(WRITER.0).gid(WRITER.1).output().unwrap())
}

#[test]
fn an_output_takes_its_inputs_group_or_loses_the_groups_rights() {
    let folder = open_folder();
    for (name, mode) in [("in/for-hr", 0o640), ("in/not-for-hr", 0o604), ("in/all", 0o664)] {
        folder.write(name, "York\n");
        set_mode(&folder, name, mode);
        if !give(&folder, name, (WRITER.0, IN_HR.1)) {
            return;
        }
    }
    set_mode(&folder, "in", 0o777);
    run(&folder, "replace places.txt in --output-dir same").status(0);
    assert_eq!(readers(&folder, "same/for-hr"), [IN_HR]);
    assert_eq!(readers(&folder, "same/not-for-hr"), [COLLEAGUE, STRANGER]);

    run_as_writer(&folder, "filter places.txt in --output-dir other --rejected rest").status(0);
    run_as_writer(&folder, "replace places.txt in --in-place").status(0);
    for top in ["other", "in"] {
        let readers =
            ["for-hr", "not-for-hr", "all"].map(|name| readers(&folder, &format!("{top}/{name}")));
        assert_eq!(readers, [&[][..], &[], &PEOPLE], "{top}");
    }
    assert_eq!([mode(&folder, "rest"), mode(&folder, "other/.dictcli-manifest")], [0o600; 2]);
}

#[test]
fn an_access_list_lets_nobody_new_in_and_is_kept_in_place() {
    let folder = open_folder();
    ["in/granted", "in/denied", "in/plain", "out/keep"]
        .iter()
        .for_each(|name| folder.write(name, "York\n"));
    ["in", "out"].iter().for_each(|name| set_mode(&folder, name, 0o755));
    set_mode(&folder, "in/plain", 0o640);
    let is_set =
        ["in/granted", "in/denied", "in/plain"].iter().all(|name| give(&folder, name, WRITER))
            && set_list(&folder, "in/granted", ACCESS, &[(IN_HR, 4)], [0, 0])
            && set_list(&folder, "in/denied", ACCESS, &[(COLLEAGUE, 0)], [4, 4])
            && ["in", "out"]
                .iter()
                .all(|name| set_list(&folder, name, DEFAULT, &[(STRANGER, 7)], [5, 5]));
    if !is_set {
        return;
    }
    setxattr(folder.path("in/granted"), "user.source", b"crm", XattrFlags::empty()).unwrap();
    let all_readers = |top: &str| {
        ["granted", "denied", "plain"].map(|name| readers(&folder, &format!("{top}/{name}")))
    };
    let before = all_readers("in");
    assert_eq!(before, [&[IN_HR][..], &[IN_HR, STRANGER], &[COLLEAGUE]]);

    run(&folder, "replace places.txt in --output-dir out").status(0);
    assert_eq!(all_readers("out"), [&[][..], &[], &[COLLEAGUE]]);
    run(&folder, "replace places.txt in --in-place").status(0).says(&["3 files written"]);
    assert_eq!(all_readers("in"), before);
    let mut source = [0; 3];
    getxattr(folder.path("in/granted"), "user.source", &mut source).unwrap();
    assert_eq!(&source, b"crm");
}

#[test]
fn a_folder_is_no_more_open_than_its_source() {
    let folder = open_folder();
    for name in ["in/a", "in/closed/deep/b", "in/open/c", "old/closed/keep"] {
        folder.write(name, "York\n");
        set_mode(&folder, name, 0o644);
    }
    for name in ["in", "in/closed/deep", "in/open", "old", "old/closed"] {
        set_mode(&folder, name, 0o755);
    }
    set_mode(&folder, "in/closed", 0o700);
    let modes = |top: &str| {
        ["", "a", "closed", "open", "open/c"].map(|name| mode(&folder, &format!("{top}/{name}")))
    };
    for top in ["new", "old"] {
        run(&folder, &format!("replace places.txt in --output-dir {top}")).status(0);
        assert_eq!(modes(top), [0o755, 0o644, 0o700, 0o755, 0o644]);
    }

    // A folder that the user made is left as it is, so what is put there must guard itself.
    set_mode(&folder, "in", 0o700);
    run(&folder, "replace places.txt in --output-dir newer").status(0);
    assert_eq!(modes("newer"), [0o700, 0o644, 0o700, 0o755, 0o644]);
    run(&folder, "replace places.txt in --output-dir old --skip-existing").status(0);
    assert_eq!(modes("old"), [0o755, 0o600, 0o700, 0o700, 0o644]);
    run(&folder, "replace places.txt in/open/c --output-dir .").status(0);
    assert_eq!(mode(&folder, "c"), 0o600);
}

#[test]
fn an_index_and_rejected_records_are_no_more_open_than_what_they_come_from() {
    let folder = open_folder();
    folder.write("secret", "Ann\n");
    set_mode(&folder, "secret", 0o600);
    let index_modes = |words: &str| {
        run(&folder, &format!("compile -o names {words}")).status(0);
        let modes = ["names.ptn", "names.lens"].map(|name| mode(&folder, name));
        assert_eq!(modes[0], modes[1]);
        modes[0]
    };
    assert_eq!(index_modes("places.txt"), 0o644);
    for words in ["secret", "places.txt secret", "places.txt --except secret", "- < secret"] {
        ["names.ptn", "names.lens"].iter().for_each(|name| set_mode(&folder, name, 0o644));
        assert_eq!(index_modes(words), 0o600, "{words}");
    }
    assert_eq!(index_modes("places.txt"), 0o600);

    for (place, (inputs, expected)) in
        [("places.txt", 0o644), ("places.txt secret", 0o600), ("< secret", 0o600)]
            .into_iter()
            .enumerate()
    {
        run(&folder, &format!("filter names -v --rejected {place} {inputs}"))
            .status(i32::from(place == 0));
        assert_eq!(mode(&folder, &place.to_string()), expected, "{inputs}");
    }
}

#[test]
fn the_umask_still_counts() {
    let folder = open_folder();
    folder.write("in/sub/a", "York\n");
    [("in", 0o777), ("in/sub", 0o777), ("in/sub/a", 0o666)]
        .iter()
        .for_each(|(name, mode)| set_mode(&folder, name, *mode));
    folder.shell("umask 027; exec \"$0\" replace places.txt in --output-dir out").status(0);
    assert_eq!(
        ["out", "out/sub", "out/sub/a"].map(|name| mode(&folder, name)),
        [0o750, 0o750, 0o640]
    );
}

#[test]
fn in_place_leaves_a_file_with_another_link_or_with_a_writer() {
    let folder = Folder::new();
    ["in/linked", "in/log", "in/plain"].iter().for_each(|name| folder.write(name, "York\n"));
    folder.write("in/clean", "none\n");
    for (name, link) in [("in/linked", "a"), ("in/linked", "b"), ("in/clean", "c")] {
        fs::hard_link(folder.path(name), folder.path(link)).unwrap();
    }
    let _reader = fs::File::open(folder.path("in/plain")).unwrap();
    let ran = folder.shell("exec 3>>in/log; \"$0\" replace places.txt in --in-place 3>&-");
    ran.fails(&[
        "in/linked: it has 3 hard links",
        "in/log: a program has it open",
        "1 file written, 1 skipped",
        "2 failed",
    ]);
    assert_eq!(
        ["in/linked", "in/log", "in/plain"].map(|name| folder.read(name)),
        [b"York\n", b"York\n", b"city\n"]
    );
    assert_eq!(folder.tree("in").len(), 4);
    folder.run("replace places.txt in/log --in-place").status(0);
}
