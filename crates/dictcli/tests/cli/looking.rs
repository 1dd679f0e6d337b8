//! Hits in context, examples, and the page.

use std::io::{BufRead, BufReader, Write};

use serde_json::json;

use crate::folder::{Folder, prose};

const TEXT: &str = "\u{FEFF}To New\nYork,\tthen 東京の café; Zürich or York";

#[test]
fn context_is_counted_in_characters_and_crosses_lines() {
    let folder = Folder::new();
    folder.write("text", TEXT);
    folder.run("search places.txt text --context 4 -H").gives(
        "text:1:4:To \tNew\\nYork\t,\\tth\tcity\tstate\n\
         text:2:16:東京の \tcafé\t; Zü\tshop\n\
         text:2:22:fé; \tZürich\t or \tcity\n\
         text:2:32: or \tYork\t\tcity\n",
    );
    folder.pipe("search places.txt --context 2 --format csv", "a, York =1").gives(
        "path,start,end,line,column,text,before,after,id,term,labels\n-,3,7,1,4,York,\", \", =,2,York,city\n",
    );
    let record = r#"{"a": "one", "b": "\u00e9 York two", "c": "three"}"#;
    let rows =
        folder.pipe("search places.txt --json-field . --context 9 --format jsonl", record).rows();
    assert_eq!([&rows[0]["before"], &rows[0]["after"]], ["é ", " two"]);
    folder.pipe("missing places.txt -H", "Yrok").gives("-:1:1:Yrok\n");
    folder.run("search places.txt --context 10001").fails(&["0 to 10,000"]);
}

#[test]
fn a_pipe_and_any_threads_give_the_same_context() {
    let folder = Folder::new();
    let text = prose(200_000);
    folder.write("text", &text);
    for command in ["search places.txt", "count places.txt --examples 4000 --format csv"] {
        let expected = folder.run(&format!("{command} text --context 9 -j1")).status(0);
        let piped = folder.pipe(&format!("{command} --context 9 -j3"), &text);
        assert!(piped.stdout().replace(",-,", ",text,") == expected.stdout(), "{command}");
    }
}

#[test]
fn a_hit_from_a_slow_pipe_waits_only_for_its_context() {
    let folder = Folder::new();
    let mut child = folder.command("search places.txt --context 3").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    input.write_all("a café, yes.\nin York.\n".as_bytes()).unwrap();
    input.write_all(b"More.\n").unwrap();
    assert_eq!(lines.next().unwrap(), "1:3:a \tcafé\t, y\tshop");
    assert_eq!(lines.next().unwrap(), "2:4:in \tYork\t.\\nM\tcity");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn examples_in_each_format() {
    let folder = Folder::new();
    folder.write("a", "York, Zürich.");
    folder.write("b", "no\n(york) YORK");
    let count =
        |more: &str| folder.run(&format!("count places.txt a b --examples 2 --context 1{more}"));
    count("").gives(
        "3\t2\tYork\n\ta:1:1:\tYork\t,\n\tb:2:2:(\tyork\t)\n1\t1\tZürich\n\ta:1:7: \tZürich\t.\n",
    );
    count(" --by label --zero --format csv").gives(
        "hits,documents,label,path,start,end,line,column,text,before,after\n\
         4,2,city,a,0,4,1,1,York,,\",\"\n4,2,city,a,6,13,1,7,Zürich, ,.\n0,0,shop,,,,,,,,\n0,0,state,,,,,,,,\n",
    );
    let rows = count(" --zero --format jsonl").rows();
    let example = json!({"path": "b", "start": 4, "end": 8, "line": 2, "column": 2, "text": "york", "before": "(", "after": ")"});
    assert_eq!((&rows[0]["examples"][1], &rows[3]["examples"]), (&example, &json!([])));

    let records = "id,text\n7,York and York\n8,none\n9,York";
    let words = "count places.txt --column text --id id --examples 1 --context 4";
    folder.pipe(words, records).gives("3\t2\tYork\n\t-:2:1:7:\tYork\t and\n");
    let page = folder.pipe(&format!("{words} --format html"), records);
    assert!(page.stdout().contains("Documents with a hit</dt><dd>2 <small>of 3<"));
    folder.run("count places.txt a --context 3").fails(&["--examples"]);
}

#[test]
fn markup_stays_text_on_the_page() {
    let folder = Folder::new();
    folder.write("<i>list", "<img src=x>\t</style><script>&amp;\n");
    folder.write("<u>.jsonl", r#"{"id": "<q>", "<s>": "<b>\u001b <img src=x> <!--"}"#);
    let ran = folder.run("count <i>list <u>.jsonl --json-field . --id id --format html").status(0);
    let tags = ran.stdout().split('<').skip(1).map(|tag| tag.split([' ', '>']).next().unwrap());
    let own = "!DOCTYPE html head meta title style body h1 h2 p dl div dt dd small table thead tbody tr th td \
               bdi figure figcaption blockquote mark";
    for tag in tags {
        assert!(own.split(' ').any(|own| own == tag.trim_start_matches('/')), "{tag}");
    }
    let shown = [
        r"&lt;b&gt;\x1b <mark>&lt;img src=x&gt;</mark> &lt;!--",
        "&lt;/style&gt;&lt;script&gt;&amp;amp;",
        "<bdi>&lt;u&gt;.jsonl</bdi>:<bdi>1</bdi>:<bdi>&lt;q&gt;</bdi>:<bdi>&lt;s&gt;</bdi>",
        "default-src 'none'",
    ];
    shown.iter().for_each(|part| assert!(ran.stdout().contains(part), "{part}"));
    assert!(!ran.stdout().contains("url("));
}

#[test]
fn an_example_runs_the_way_of_most_of_its_letters() {
    let folder = Folder::new();
    for (text, direction) in
        [("end. سافر الوفد من York إلى بيروت", "rtl"), ("من. Then York", "ltr")]
    {
        let page = folder.pipe("count places.txt --format html", text);
        assert!(page.stdout().contains(&format!("<bdi dir=\"{direction}\">")), "{text}");
    }
}

#[test]
fn the_page_says_what_it_leaves_out() {
    let folder = Folder::new();
    let terms = String::from_iter((0..1200).map(|number| format!("w{number}\n")));
    folder.write("list", &terms);
    folder.write("texts/a", terms + "w1199");
    folder.write("texts/.hidden", "");
    let ran = folder.run("count list texts absent --format html --skip-ignored").status(2);
    let page = ran.stdout();
    for part in ["top 1,000 of 1,200 terms", "gave 1 error", "skipped 1 hidden path", "<dd>1,201<"]
    {
        assert!(page.contains(part), "{part}");
    }
    folder.write("some-labels", "w1\tone\nw2\n");
    let about_the_list = folder.run("count some-labels list --by label --format html");
    assert!(!about_the_list.says(&["warning"]).stdout().contains("class=\"alert\""));
    assert_eq!(page.matches("class=\"bar\"").count(), 1000);
    assert!(page.find("w1199</bdi></th><td>2<").unwrap() < page.find("width:50.00%").unwrap());
}

#[cfg(target_os = "linux")]
mod on_a_terminal {
    use unicode_width::UnicodeWidthStr;

    use super::*;
    use crate::terminal::on_terminal;

    fn folder() -> Folder {
        let folder = Folder::new();
        folder.write(
            "list",
            format!("York\tcity\n東京\t都市\n{}\t{}\n", "long ".repeat(30), "長".repeat(30)),
        );
        let wide = "日本の首都は東京です。".repeat(4);
        folder
            .write("text", format!("{wide} cafe\u{301} \x1b[2J\tYork 🚀\n{}", "long ".repeat(30)));
        folder
    }

    #[test]
    fn hits_start_in_one_column_and_rows_fit() {
        for words in ["search list text --context 50", "count list text --examples 9"] {
            let shown = on_terminal(&folder(), words);
            let rows = shown.lines().filter_map(|row| {
                assert!(row.width() <= 80 && !row.contains(char::is_control), "{row}");
                ["[York]", "[東京]", "[long"]
                    .iter()
                    .find_map(|hit| Some(row[..row.find(hit)?].width()))
            });
            let columns = Vec::from_iter(rows);
            assert_eq!(columns, [columns[0]; 6], "{shown}");
        }
    }

    #[test]
    fn a_record_is_named_in_a_heading_and_a_near_hit_beside_its_row() {
        let folder = Folder::new();
        folder.write("rows", "id,text\n3f2504e0-4f89-11d3-9a0c-0305e82c3301,to Zurich\n");
        let shown = on_terminal(
            &folder,
            "search places.txt rows --column text --id id --fuzzy 1 --context 3",
        );
        let words = Vec::from_iter(shown.split_whitespace()).join(" ");
        assert_eq!(words, "3f2504e0-4f89-11d3-9a0c-0305e82c3301 2:4 to [Zurich] Zürich ~1, city");
    }

    #[test]
    fn counts_have_headings_and_bars() {
        let folder = Folder::new();
        folder.write("list", "York\n東京\nOslo\n");
        folder.write("text", "York ".repeat(1200) + &"東京 ".repeat(315));
        let expected = format!(
            " hits  documents  term\n1,200          1  York  {}\n  315          1  東京  {}▌\n    0          0  Oslo\n",
            "█".repeat(40),
            "█".repeat(10)
        );
        assert_eq!(on_terminal(&folder, "count list text --zero"), expected);
    }

    #[test]
    fn replace_says_that_i_is_not_in_place() {
        let folder = folder();
        assert!(on_terminal(&folder, "replace -i list text").contains("--in-place"));
        assert!(!on_terminal(&folder, "replace list text").contains("--in-place"));
        assert_eq!(folder.run("replace -i list text").status(0).stderr(), "");
    }
}
