//! Names planted in JSON, CSV and TSV, in every kind of escape, with no field named. Outside parsers judge.

use dictcore::{Dictionary, Replacer};
use dictrun::{Filter, Run};
use fastrand::Rng;
use serde_json::{Map, Value};

const NAMES: [&str; 5] = ["José Díaz", "Ora", "ann@example.org", "O'Neil & Co", "李雷"];
const NUMBER: u64 = 4711;
const FILLERS: [&str; 9] =
    ["", "plain", "a, b", "say \"hi\"", "two\nlines", "tab\there", "5% & more", "C:\\Dir", "<li>"];
const REPLACEMENTS: [&str; 5] = ["X", "x,y", "\"q\"", "a\\b\n\tc", ""];

/// Counts what it plants.
struct Planter {
    random: Rng,
    planted: u64,
}

impl Planter {
    /// A name as some other program would have escaped it, before it went into the file.
    fn name(&mut self) -> String {
        self.planted += 1;
        let name = self.random.choice(NAMES).unwrap();
        let kind = self.random.usize(..8);
        let mut spell = |c: char| match kind {
            _ if c.is_ascii_alphabetic() && self.random.usize(..4) > 0 => c.to_string(),
            0 => format!("\\u{:04x}", c as u32),
            1 => format!("&#{};", c as u32),
            2 if c == 'é' => "&eacute;".into(),
            2 if c == ' ' => "&nbsp".into(),
            2 => format!("&#x{:X};", c as u32),
            3 => c.to_string().bytes().map(|byte| format!("%{byte:02X}")).collect(),
            4 => format!("<b>{c}</b>"),
            5 => format!("\x1B[1m{c}\x1B[0m"),
            6 => format!("\\u0026#{};", c as u32),
            _ => c.to_string(),
        };
        let spelled = String::from_iter(name.chars().map(&mut spell));
        format!("{}{spelled}", self.random.choice(["", "\\n", "%20", "&gt;"]).unwrap())
    }

    fn text(&mut self) -> String {
        let mut part = || match self.random.usize(..3) {
            0 => self.name(),
            _ => self.random.choice(FILLERS).unwrap().into(),
        };
        [part(), part()].join(" . ")
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.random.usize(..if depth < 3 { 7 } else { 5 }) {
            0 => {
                self.planted += 1;
                NUMBER.into()
            }
            1 => self.random.choice([Value::Null, true.into(), 47110.into(), 0.5.into()]).unwrap(),
            2..=4 => self.text().into(),
            5 => (0..self.random.usize(..4)).map(|_| self.value(depth + 1)).collect(),
            _ => self.object(depth + 1),
        }
    }

    /// Its keys sort alike before and after a replacement.
    fn object(&mut self, depth: usize) -> Value {
        let members = (0..self.random.usize(1..4))
            .map(|place| (format!("{place} {}", self.text()), self.value(depth)));
        Map::from_iter(Vec::from_iter(members)).into()
    }
}

fn names() -> Dictionary {
    let terms = NAMES.map(String::from).into_iter().chain([NUMBER.to_string()]);
    dictc::Builder::from_terms(Default::default(), terms).unwrap().build().unwrap()
}

/// As Python's `json.dumps` writes it.
fn in_ascii(json: &str) -> String {
    let spell = |c: char| if c.is_ascii() { c.to_string() } else { format!("\\u{:04x}", c as u32) };
    json.chars().map(spell).collect()
}

fn shape(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", String::from_iter(items.iter().map(shape))),
        Value::Object(members) => format!("{{{}}}", String::from_iter(members.values().map(shape))),
        Value::Number(number) if number.as_u64() != Some(NUMBER) => number.to_string(),
        Value::Number(_) | Value::String(_) => "s".into(),
        other => other.to_string(),
    }
}

/// Checks the hits of a file, and gives it with them replaced, and without the records that have one.
fn redacted(names: &Dictionary, name: &str, file: &[u8], planter: &mut Planter) -> [Vec<u8>; 2] {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let count = |bytes: &[u8]| {
        std::fs::write(&path, bytes).unwrap();
        Run::new([&path]).search(names.searcher(), |_, _| Ok(())).unwrap().found
    };
    assert_eq!(count(file), std::mem::take(&mut planter.planted), "{}", file.escape_ascii());
    let run = Run::new([&path]).threads(planter.random.usize(1..4));
    let replacer = Replacer::with_text(names, planter.random.choice(REPLACEMENTS).unwrap());
    let mut outputs = [Vec::new(), Vec::new()];
    assert!(run.replace(replacer, &mut outputs[0]).unwrap().warnings.is_empty());
    let clean = Filter::default().inverted(true);
    assert!(run.filter(names.searcher(), &clean, (), &mut outputs[1]).unwrap().warnings.is_empty());
    assert_eq!(outputs.each_ref().map(|output| count(output)), [0, 0], "{}", file.escape_ascii());
    outputs
}

/// Now and then enough for several threads.
fn records(round: usize) -> usize {
    if round.is_multiple_of(100) { 6000 } else { 1 + round % 6 }
}

#[test]
fn in_json_of_any_layout() {
    let names = names();
    let mut planter = Planter { random: Rng::with_seed(29), planted: 0 };
    for round in 0..301 {
        let mut clean = Vec::new();
        let objects = Vec::from_iter((0..records(round)).map(|_| {
            let before = planter.planted;
            let object = planter.object(0);
            clean.extend((planter.planted == before).then(|| object.clone()));
            object
        }));
        let is_array = round % 3 == 0;
        let framed =
            |objects: Vec<Value>| if is_array { vec![Value::Array(objects)] } else { objects };
        let values = framed(objects);
        let is_pretty = planter.random.bool();
        let write =
            |value: &Value| if is_pretty { format!("{value:#}\n") } else { format!("{value}\n") };
        let file = String::from_iter(values.iter().map(write));
        let file = if planter.random.bool() { in_ascii(&file) } else { file };

        let [replaced, kept] =
            redacted(&names, "a.json", file.as_bytes(), &mut planter).map(|output| {
                let parsed = serde_json::Deserializer::from_slice(&output).into_iter();
                parsed.collect::<Result<Vec<Value>, _>>().unwrap()
            });
        assert!(replaced.iter().map(shape).eq(values.iter().map(shape)), "{file}");
        assert!(kept == framed(clean), "{file}");
    }
}

#[test]
fn in_tables() {
    let names = names();
    let mut planter = Planter { random: Rng::with_seed(29), planted: 0 };
    for round in 0..301 {
        let (name, delimiter) = [("a.csv", b','), ("a.CSV", b';'), ("a.tsv", b'\t')][round % 3];
        let width = planter.random.usize(2..5);
        let mut rows = vec![Vec::from_iter((0..width).map(|place| format!("c{place}")))];
        let mut clean = rows.clone();
        for _ in 0..records(round) {
            let before = planter.planted;
            rows.push((0..width).map(|_| planter.text()).collect());
            clean.extend(rows.last().filter(|_| planter.planted == before).cloned());
        }
        let end =
            planter.random.choice([csv::Terminator::CRLF, csv::Terminator::Any(b'\n')]).unwrap();
        let mut writer =
            csv::WriterBuilder::new().delimiter(delimiter).terminator(end).from_writer(Vec::new());
        rows.iter().for_each(|row| writer.write_record(row).unwrap());
        let file = writer.into_inner().unwrap();

        let [replaced, kept] = redacted(&names, name, &file, &mut planter).map(|output| {
            let mut reader = csv::ReaderBuilder::new()
                .delimiter(delimiter)
                .has_headers(false)
                .from_reader(&output[..]);
            reader.deserialize().collect::<Result<Vec<Vec<String>>, _>>().unwrap()
        });
        assert!(replaced.len() == rows.len() && replaced[0] == rows[0], "{}", file.escape_ascii());
        assert!(kept == clean, "{}", file.escape_ascii());
    }
}
