//! The figures of rng_search's own data, which is not part of this repository.

use std::path::Path;

use crate::folder::Folder;

#[test]
#[ignore = "needs DICT_REFERENCE, a folder with rng_search's wds.txt and read_file.txt"]
fn rng_searchs_figures() {
    let folder = Folder::new();
    let reference = std::env::var("DICT_REFERENCE").unwrap();
    for name in ["wds.txt", "read_file.txt"] {
        std::fs::copy(Path::new(&reference).join(name), folder.path(name)).unwrap();
    }
    for (flags, hits) in
        [("--boundary ascii-letters", "22270\n"), ("-i", "22241\n"), ("-s", "18717\n")]
    {
        folder.run(&format!("search wds.txt read_file.txt -c {flags}")).gives(hits);
    }
    folder.run("compile wds.txt").status(0);
    assert!(folder.read("wds.ptn").len() + folder.read("wds.lens").len() <= 179_000);

    let rows = folder.run("compare wds.txt read_file.txt --format jsonl").status(0).rows();
    let row = |engine: &str| rows.iter().find(|row| row["engine"] == engine).unwrap();
    assert_eq!([&row("dfsm")["states"], &row("dfsm")["bytes"]], [63_605, 63_605 * 259 * 4]);
    assert_eq!(row("rng_search")["bytes"], 1_122_696);
}
