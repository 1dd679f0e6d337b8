//! What the default reading costs: escapes, and records with no flag.

use std::path::Path;

use anyhow::Result;

use crate::process::{dictcli, discarding};
use crate::records::{json_lines, records};
use crate::report::{Table, figure};
use crate::timing::paired;
use crate::workloads::Workload;

const LISTS: [&str; 4] = ["ten", "rare", "common", "phrases"];

struct Row<'a> {
    input: &'static str,
    path: &'a Path,
    command: &'static str,
    /// The flag that turns the default off.
    against: &'static str,
}

pub fn run(rounds: usize) -> Result<()> {
    let english = Workload::load("common")?;
    let log = records("events.log", "", &english, 200, |id, text| {
        let event = serde_json::json!({"id": id, "text": text});
        format!("12:00:{:02} INFO {event}", id % 60)
    })?;
    let quoted = |text: &str| format!("\"{}\"", text.replace('"', "\"\""));
    let prose = records("prose.csv", "id,text\n", &english, 400, |id, text| {
        format!("{id},{}", quoted(text))
    })?;
    let words = records("words.csv", "", &english, 100, |id, text| {
        let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        format!("{id},{}", Vec::from_iter(words.chain(std::iter::repeat("")).take(12)).join(","))
    })?;
    let json = json_lines(&english, 400)?;
    let escapes = |input, path, command| Row { input, path, command, against: "--unescape none" };
    let kinds =
        |input, path| Row { input, path, command: "replace --with X", against: "--read-as text" };
    let rows = [
        escapes("English", &english.text_path, "search -c"),
        escapes("English", &english.text_path, "replace --with X"),
        escapes("a log of escaped JSON", &log, "search -c"),
        escapes("a log of escaped JSON", &log, "replace --with X"),
        kinds("JSON Lines", &json),
        kinds("CSV of prose", &prose),
        kinds("CSV of 13 short cells", &words),
    ];

    let indexes = LISTS.iter().map(|name| Workload::load(name)?.save_index());
    let indexes = indexes.collect::<Result<Vec<_>>>()?;
    let headings = [&["input", "command", "against"][..], &LISTS].concat();
    let mut table = Table::new("The speed with no flag, as a share of that with one", &headings);
    for Row { input, path, command, against } in rows {
        let mut row = vec![input.into(), format!("`{command}`"), format!("`{against}`")];
        for index in &indexes {
            let with = |flags: &str| dictcli(&format!("{command} -j1{flags}"), &[index, path]);
            let contenders =
                &mut [discarding(with(&format!(" {against}"))?), discarding(with("")?)];
            row.push(figure(paired(rounds, contenders)?[2]));
        }
        table.push(row);
    }
    table.print();
    Ok(())
}
