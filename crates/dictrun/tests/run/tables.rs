//! CSV and TSV, written well and badly.

use dictrun::{Column, Records};
use proptest::prelude::*;
use proptest::sample::select;

use crate::scratch::{WORD, cleaned, line_end, redacted, seeded};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Writer {
    ByTheRules,
    /// Quotes every cell, with a backslash before each quote inside it.
    Backslashes,
    /// Quotes every cell, and leaves the quotes inside as they are.
    Undoubled,
    /// Joins the cells as they are.
    Raw,
}

/// Only searched cells hold [`WORD`], so none of it may be kept in silence.
#[derive(Clone, Debug)]
struct Table {
    delimiter: char,
    width: usize,
    place: usize,
    has_header: bool,
    rows: Vec<(Vec<String>, &'static str)>,
}

/// `|` stands for the delimiter.
fn cell(parts: &'static [&'static str]) -> impl Strategy<Value = String> {
    prop_oneof![
        Just("x".into()),
        prop::collection::vec(select(parts), 0..4).prop_map(|parts| parts.concat())
    ]
}

const QUOTES: &[&str] = &["a", " ", "\"", "\"", "\"\"", "\\"];
const ANYTHING: &[&str] = &["a", " ", "\"", "\"", "|", "| ", "\n", "\r\n"];

fn table(parts: &'static [&'static str], is_ragged: bool) -> impl Strategy<Value = Table> {
    (select(&[',', ';', '\t', '\t'][..]), 2..5_usize, 0..4_usize, any::<bool>()).prop_flat_map(
        move |(delimiter, width, place, has_header)| {
            let place = place % width;
            let widths = if is_ragged {
                prop_oneof![3 => Just(width), 1 => 1..width + 3].boxed()
            } else {
                Just(width).boxed()
            };
            let cells =
                widths.prop_flat_map(move |width| prop::collection::vec(cell(parts), width));
            let row = (cells, prop::option::of(cell(parts)), line_end()).prop_map(
                move |(mut cells, after, end)| {
                    if let Some((searched, after)) = cells.get_mut(place).zip(after) {
                        *searched += &format!(" {WORD} {after}");
                    }
                    (
                        cells
                            .iter()
                            .map(|cell| cell.replace('|', &delimiter.to_string()))
                            .collect(),
                        end,
                    )
                },
            );
            prop::collection::vec(row, 1..4).prop_map(move |rows| Table {
                delimiter,
                width,
                place,
                has_header,
                rows,
            })
        },
    )
}

impl Table {
    fn records(&self) -> Records {
        let name = || Column::Name(format!("h{}", self.place));
        Records::column(if self.has_header { name() } else { Column::Number(self.place + 1) })
    }

    /// Without a header, the first row is a sound one.
    fn first_line(&self) -> String {
        let cells: Vec<_> = (0..self.width).map(|place| format!("h{place}")).collect();
        cells.join(&self.delimiter.to_string()) + "\n"
    }

    fn row(&self, writer: Writer, (cells, end): &(Vec<String>, &str)) -> String {
        let write = |cell: &String| match writer {
            Writer::ByTheRules if cell.contains([self.delimiter, '"', '\n', '\r']) => {
                format!("\"{}\"", cell.replace('"', "\"\""))
            }
            Writer::Backslashes => format!("\"{}\"", cell.replace('"', "\\\"")),
            Writer::Undoubled => format!("\"{cell}\""),
            _ => cell.clone(),
        };
        Vec::from_iter(cells.iter().map(write)).join(&self.delimiter.to_string()) + end
    }

    fn text(&self, writer: Writer) -> String {
        self.rows.iter().fold(self.first_line(), |text, row| text + &self.row(writer, row))
    }

    /// By an outside parser.
    fn parse(&self, text: &str) -> Vec<Vec<String>> {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.delimiter as u8);
        let rows = builder.from_reader(text.as_bytes()).into_records();
        rows.map(|row| row.unwrap().iter().map(String::from).collect()).collect()
    }

    /// Whether the word is only in other columns of rows that are sound, and of this width. A bad writer
    /// can make such a row by chance, and no reader could then tell.
    fn is_another_table(&self, mut text: &str) -> bool {
        while !text.is_empty() {
            let (line, after_line) = text.split_once(['\n', '\r']).unwrap_or((text, ""));
            let tabs = (self.delimiter == '\t').then(|| (line.split('\t').collect(), after_line));
            let is_blank = |cells: &[&str]| {
                cells
                    .iter()
                    .all(|cell| matches!(&*cell.replace(char::is_whitespace, ""), "" | "\"\""))
            };
            let mut readings = strict_row(text, self.delimiter).into_iter().chain(tabs);
            let fits = |(cells, _): &(Vec<&str>, _)| {
                // Every row may end in the same delimiters.
                let ends_in_delimiters =
                    self.has_header && is_blank(cells.get(self.width..).unwrap_or(&["x"]));
                is_blank(cells) || cells.len() == self.width || ends_in_delimiters
            };
            match readings.find(fits) {
                Some((cells, rest))
                    if !cells.get(self.place).is_some_and(|cell| cell.contains(WORD)) =>
                {
                    text = rest
                }
                Some(_) => return false,
                None => match strict_row(text, self.delimiter).map(|(_, rest)| rest) {
                    Some(rest) if !text[..text.len() - rest.len()].contains(WORD) => text = rest,
                    _ if !line.contains(WORD) => text = after_line,
                    _ => return false,
                },
            }
        }
        true
    }
}

/// The first row and the rest, if its quotes are beyond reproach. Spaces may surround them.
fn strict_row(mut text: &str, delimiter: char) -> Option<(Vec<&str>, &str)> {
    let mut cells = Vec::new();
    loop {
        let ends = [delimiter, '\n', '\r'];
        let mut len = text.find(ends).unwrap_or(text.len());
        if let Some(inside) = text.trim_start_matches(' ').strip_prefix('"') {
            let closing = inside.replace("\"\"", "..").find('"')?;
            len = text.len() - inside[closing + 1..].trim_start_matches(' ').len();
        }
        cells.push(&text[..len]);
        match text[len..].chars().next() {
            None => return Some((cells, "")),
            Some(c) if c == delimiter => text = &text[len + 1..],
            Some(c) => return ends.contains(&c).then(|| (cells, &text[len + 1..])),
        }
    }
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_listed_word_is_never_kept_in_silence(
        table in prop_oneof![table(QUOTES, true), table(ANYTHING, true)],
        writer in select(&[Writer::ByTheRules, Writer::Backslashes, Writer::Undoubled, Writer::Raw, Writer::Raw][..]),
    ) {
        let text = table.text(writer);
        let (kept, told) = cleaned(&text, table.records());
        let is_excused = || writer != Writer::ByTheRules && table.is_another_table(&kept);
        assert!(!kept.contains(WORD) || !told.is_empty() || is_excused(), "{text:?} gave {kept:?}");
    }

    #[test]
    fn tsv_with_stray_quotes_needs_no_excuse(table in table(QUOTES, false)) {
        let table = Table { delimiter: '\t', ..table };
        let text = table.text(Writer::Raw);
        let (kept, _) = cleaned(&text, table.records());
        assert!(!kept.contains(WORD), "{text:?} gave {kept:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn sound_csv_is_filtered_and_redacted_exactly(table in table(ANYTHING, false), with in "[a\",;\n ]{0,3}") {
        let records = table.records().with_delimiter(',');
        let table = Table { delimiter: ',', ..table };
        let text = table.text(Writer::ByTheRules);
        let (kept, told) = cleaned(&text, records.clone());
        let mut expected = table.parse(&text);
        let is_clean = |row: &&Vec<String>| !row[table.place].contains(WORD);
        assert_eq!(table.parse(&kept), Vec::from_iter(expected.iter().filter(is_clean).cloned()));
        assert_eq!(told, [""; 0]);

        expected.iter_mut().flatten().for_each(|cell| *cell = cell.replace(WORD, &with));
        assert_eq!(table.parse(&redacted(&text, records.clone(), &with)), expected);
        assert_eq!(redacted(&text, records, "[x]"), text.replace(WORD, "[x]"));
    }
}
