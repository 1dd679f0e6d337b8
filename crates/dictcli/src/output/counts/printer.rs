//! The rows of counts, in any format but HTML.

use super::chart::Chart;
use super::examples::{By, Examples};
use crate::output::{Format, PlacePrinter, Printer, Style};

pub struct CountPrinter<'a> {
    by: By,
    style: Style,
    examples: Option<(&'a Examples<'a>, PlacePrinter)>,
    /// What stands for no example in CSV.
    empty_cells: String,
    chart: Option<Chart<'a>>,
    out: Printer,
}

impl<'a> CountPrinter<'a> {
    /// Prints the header. Examples come with their keys, and what prints those.
    pub fn new(
        by: By,
        style: Style,
        examples: Option<(&'a Examples<'a>, Vec<&str>, PlacePrinter)>,
    ) -> Self {
        let keys = examples.as_ref().map_or(&[][..], |(_, keys, _)| keys);
        style.print_header(&[&["hits", "documents", by.key()], keys].concat());
        let empty_cells = ",".repeat(keys.len());
        let examples = examples.map(|(examples, _, places)| (examples, places));
        let chart =
            style.is_for_people().then(|| Chart::new(by, style, examples.as_ref().map(|it| it.0)));
        Self { by, style, examples, empty_cells, chart, out: Printer::default() }
    }

    pub fn row(&mut self, name: &str, hits: u64, documents: u64) {
        if let Some(chart) = &mut self.chart {
            return chart.push(name, hits, documents);
        }
        let style = self.style;
        let key = self.by.key();
        let out = self.out.buffer();
        let start = out.len();
        let row =
            style.row(out).number("hits", hits).number("documents", documents).text(key, name);
        let Some((examples, places)) = &mut self.examples else { return row.end() };
        let counts = start..out.len();
        let examples = examples.of(name);
        let [opening, first, later, closing] = match style.format {
            Format::Text => ["", "\n\t", "\n\t", "\n"],
            Format::Jsonl => [r#","examples":["#, "", ",", "]}\n"],
            Format::Csv if examples.is_empty() => [&*self.empty_cells, "", "", "\n"],
            Format::Csv => ["", ",", "\n", "\n"],
        };
        out.extend_from_slice(opening.as_bytes());
        for (number, example) in examples.iter().enumerate() {
            out.extend_from_slice(if number == 0 { first } else { later }.as_bytes());
            if number > 0 && style.format == Format::Csv {
                out.extend_from_within(counts.clone());
                out.push(b',');
            }
            example.with_place(|place| places.example(place, out));
        }
        out.extend_from_slice(closing.as_bytes());
    }

    pub fn finish(mut self) {
        self.chart.iter().for_each(|chart| chart.print(&mut self.out));
    }
}
