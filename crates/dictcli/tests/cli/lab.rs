//! `compare` and `classic`.

use serde_json::{Value, json};

use crate::folder::{Folder, prose};

fn column(rows: &[Value], key: &str) -> Value {
    rows.iter().map(|row| row[key].clone()).collect()
}

#[test]
fn every_engine_finds_searchs_hits() {
    let folder = Folder::new();
    folder.write("text", [prose(3000).as_bytes(), b"\xFFYork"].concat());
    for flags in ["-i", "-s", "--boundary none --overlapping", "--boundary ascii-letters -j2"] {
        let hits: u64 = folder
            .run(&format!("search places.txt text -c {flags}"))
            .stdout()
            .trim()
            .parse()
            .unwrap();
        let rows =
            folder.run(&format!("compare places.txt text --format jsonl {flags}")).status(0).rows();
        assert_eq!(column(&rows, "hits"), json!(vec![hits; 6]), "{flags}");
    }
}

#[test]
fn a_table_past_the_limit_is_computed_and_not_built() {
    let folder = Folder::new();
    folder.write("list", "vine\nvincent\ncent\ncenter\n");
    folder.write("text", "vincenter");
    let dfsm = |flags: &str| {
        let rows = folder
            .run(&format!("compare list text --format jsonl --boundary none{flags}"))
            .status(0)
            .rows();
        rows.into_iter().find(|row| row["engine"] == "dfsm").unwrap()
    };
    let built = dfsm(" --overlapping");
    let computed = dfsm(" --max-memory 1K");
    assert_eq!([&built["states"], &built["bytes"], &built["hits"]], [15, 15 * 259 * 4, 3]);
    assert_eq!(
        [&computed["bytes"], &computed["built"], &computed["hits"]],
        [&built["bytes"], &json!(false), &json!(null)]
    );
    assert!(folder.run("compare list text --max-memory 1K").stdout().contains("*15,540"));
}

#[test]
fn classic_algorithms_agree() {
    let folder = Folder::new();
    folder.write("text", "xababa abba aba");
    let rows = folder.run("classic aba text -j3 --format jsonl").status(0).rows();
    assert_eq!(
        [column(&rows, "hits"), column(&rows, "first")],
        [json!(vec![3; 16]), json!(vec![1; 16])]
    );
    folder.run("classic  text").fails(&["empty"]);
    let rows =
        folder.run("classic longer-than-the-whole-text text -j1 --format jsonl").status(1).rows();
    assert_eq!(column(&rows, "hits"), json!(vec![0; 8]));
    let rows = folder.pipe("classic abc - --errors 1 -j1 --format jsonl", "abd ac").rows();
    assert_eq!(column(&rows, "positions"), json!([[2, 3, 6], [0]]));
}

#[test]
fn a_sweep_is_seeded_and_drawn() {
    let folder = Folder::new();
    folder.write("text", prose(60));
    let sweep =
        || folder.run("classic --sweep text --plot sweep.svg --format jsonl").status(0).rows();
    let rows = sweep();
    assert_eq!((rows.len(), column(&rows, "comparisons")), (80, column(&sweep(), "comparisons")));
    assert!(rows.iter().all(|row| row["hits"].as_f64().unwrap() >= 1.0));
    assert!(
        String::from_utf8(folder.read("sweep.svg")).unwrap().matches("<polyline").count() >= 15
    );
}
