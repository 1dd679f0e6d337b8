//! Several lists, and folders of them.

use crate::folder::{Folder, gzip};

#[test]
fn several_lists_make_one_index() {
    let folder = Folder::new();
    folder.write("drinks.txt", "tea\thot\nmilk\n");
    folder.write("farm.v2.csv.gz", gzip("milk\n\"egg, brown\"\n"));
    folder.run("compile drinks.txt farm.v2.csv.gz").fails(&["add -o NAME"]);
    let compiled = folder.run("compile drinks.txt farm.v2.csv.gz -o all --label-from-name");
    compiled.status(0).says(&["3 terms and 3 labels from 4 rows of 2 lists"]);
    let dump = "egg, brown\tfarm.v2\nmilk\tdrinks\nmilk\tfarm.v2\ntea\thot\ntea\tdrinks\n";
    folder.dump("all").lists(dump);

    folder.write("headed.csv", "17,bun,food\n");
    let mixed = folder.run("compile drinks.txt headed.csv -o all");
    mixed.fails(&["headed.csv: no heading says", "flags apply to every list"]);
    folder.write("headed.csv", "label,term\nfood,bun\n");
    folder
        .run("compile drinks.txt headed.csv -o all")
        .status(0)
        .says(&["read headed.csv as a table"]);
    folder.dump("all").lists("bun\tfood\nmilk\ntea\thot\n");
    folder.write("empty.txt", "\n");
    folder.run("compile drinks.txt empty.txt -o all").fails(&["empty.txt: the list has no terms"]);

    folder.run("compile farm.v2.csv.gz").status(0).says(&["wrote farm.v2.ptn"]);
    folder.pipe("compile - drinks.txt -o all --label-from-name", "a").fails(&["has no name"]);
}

#[test]
fn a_folder_is_read_in_order_and_says_what_it_skips() {
    let folder = Folder::new();
    folder.write("menu/b.txt", "TEA\n");
    folder.write("menu/a/hot.json", "[\"Tea\"]");
    folder.write("menu/README.md", "One list for each label.\n");
    folder.write("menu/.git/HEAD", "main\n");
    folder.run("compile menu").fails(&["add -o NAME"]);
    // The second time, the index is in the folder too.
    for _ in 0..2 {
        folder
            .run("compile menu -o menu/all --label-from-name")
            .warns_once("skipped .git, README.md");
        folder.dump("menu/all").lists("Tea\thot\nTea\tb\n");
    }
    folder.pipe("count menu", "tea").status(0).prints("1\t1\tTea\n");
}

#[test]
fn one_bad_list_leaves_the_old_index() {
    let folder = Folder::new();
    folder.write("menu/a.txt", "tea\n");
    folder.run("compile menu -o all").status(0);
    let old = folder.index("all");
    folder.write("menu/b.txt", b"bun\n\0\n");
    folder.run("compile menu -o all").fails(&["menu/b.txt: line 2"]);
    folder.run("compile menu/a.txt gone.txt -o all").fails(&["gone.txt"]);
    assert!(folder.index("all") == old);

    std::fs::create_dir(folder.path("none")).unwrap();
    folder.run("compile none -o all").fails(&["none: the folder holds no list"]);
}
