//! The cells that are kept of each row.

use serde_json::json;

use super::GAZETTEER;
use crate::folder::Folder;

#[test]
fn a_hit_has_an_object_for_each_row_that_gave_its_term() {
    let folder = Folder::with_lists();
    folder.run(&format!("compile lists/places.csv -o out {GAZETTEER}")).status(0);
    let paris = json!([{"id": "18", "country": "FR"}, {"id": "19", "country": "US"}]);
    let hits = folder.pipe("search out --format jsonl", "Paris, Bombay").rows();
    assert_eq!(hits[0]["attributes"], paris);
    assert_eq!(hits[1]["attributes"], json!([{"id": "17", "country": "IN"}]));
    assert_eq!(folder.run("lookup out paris --format jsonl").rows()[0]["attributes"], paris);

    folder.pipe("search out", "Edo").gives("1:1:Edo\n");
    let without = folder.pipe("search places.txt --format jsonl", "York").rows();
    assert_eq!(without[0].get("attributes"), None);
}

#[test]
fn a_row_counts_once_for_a_term_and_keeps_its_text() {
    let folder = Folder::new();
    folder.write("a.csv", "name,also,note\nOslo,OSLO,\"a  \"\"b\"\"\n\\\"\noslo,,\n");
    let found =
        "lookup a.csv oslo --format jsonl --term-column name --term-column 2 --attribute-column 3";
    let expected = json!([{"note": "a  \"b\"\n\\"}, {"note": ""}]);
    assert_eq!(folder.run(found).rows()[0]["attributes"], expected);
}

#[test]
fn a_dump_in_json_lines_compiles_to_identical_files() {
    let folder = Folder::with_lists();
    folder.write("spared", "plaster of Paris\n\"Edo\" era\n");
    folder.write(
        "odd.csv",
        "name,aliases,kind,id,country\nUS,\"us,e-mail,E mail,bank*,# a,17.0\",,1,\n",
    );
    let all = "--loose --smart-case --plurals --wildcards --boundary letters";
    for settings in ["-i", "--case-sensitive --word-chars=-", all] {
        let lists = "lists/places.xlsx odd.csv --except spared";
        folder.run(&format!("compile {lists} -o first {GAZETTEER} {settings}")).status(0);
        let dump = folder.run("dump first --format jsonl").status(0);
        folder.write("dump.jsonl", dump.stdout());
        let again = folder.run(&format!("compile dump.jsonl -o second {}", dump.stderr().trim()));
        assert_eq!(again.status(0).says(&["2 exceptions"]).messages(), [""; 0]);
        assert!(folder.index("first") == folder.index("second"), "{settings}");
    }
    folder.dump("first").says(&["attributes, which only `dump --format jsonl` prints"]);
}

#[test]
fn a_row_past_a_limit_is_an_error() {
    let folder = Folder::new();
    let names = Vec::from_iter((0..256).map(|name| format!("\"n{name}\":1")));
    folder
        .write("names.jsonl", format!("{{\"term\":\"a\",\"attributes\":{{{}}}}}", names.join(",")));
    folder.dump("names.jsonl").fails(&["line 1", "255 names"]);

    folder.write("long.json", json!([{"term": "a", "note": "x".repeat(1 << 20)}]).to_string());
    folder.dump("long.json --attribute-column note").fails(&["line 1", "1 MiB"]);

    let many = Vec::from_iter(0..=100);
    folder.write("crowded.json", json!([{"term": many, "label": many}]).to_string());
    folder.dump("crowded.json").fails(&["line 1", "100"]);
}

#[test]
fn a_dump_names_the_format_where_its_lines_would_seem_to_have_a_layout() {
    let folder = Folder::new();
    for (list, needs_it) in [
        ("#promo\ntea\tdrink\n", false),
        ("A*\nC*\n", false),
        ("name\nword\n", false),
        ("", true),
        ("# fruit\nplum # old\n", true),
        ("#\nplum\n", true),
        ("a->b\nc->d\n", true),
        ("cheat*\nscam*\n", true),
        ("*gate\n*phobia\n", true),
        ("name\tlabel\nzebra\tanimal\n", true),
        ("0.0.0.0 a.example\n", true),
        ("||a.example^\n", true),
        ("\"tea\"\n", true),
        ("- tea\n- bun\n", true),
        ("tea,hot\nbun,warm\n", true),
        ("[\"tea\"]\n", true),
        ("%\n1\tjoy\n", false),
    ] {
        folder.write("list", list);
        folder.run("compile list -o first --list-format plain").status(0);
        for (format, name) in [("text", "dump"), ("jsonl", "dump.jsonl"), ("csv", "dump.csv")] {
            // CSV is for spreadsheets, and puts a ' before what those would work out.
            if format == "csv" && (list.is_empty() || list.starts_with('-')) {
                continue;
            }
            let dump = folder.run(&format!("dump first --format {format}")).status(0);
            let flags = dump.stderr().lines().last().unwrap();
            assert!(
                format != "text" || flags.ends_with("--list-format plain") == needs_it,
                "{list:?}"
            );
            folder.write(name, dump.stdout());
            folder.run(&format!("compile {name} -o second {flags}")).status(0);
            assert!(folder.index("first") == folder.index("second"), "{format}: {list:?}");
        }
    }
}
