//! Counts on a terminal: headings, aligned columns and bars.

use super::examples::{By, Examples};
use crate::output::cells::{end_within, padding, start_within, terminal_width, width};
use crate::output::concordance::Aligner;
use crate::output::excerpt::{Excerpt, source_of};
use crate::output::{Colour, Printer, Style, escaped, grouped};

const SHORTEST_BAR: usize = 10;
const LONGEST_BAR: usize = 40;
const INDENT: &str = "    ";

pub struct Chart<'a> {
    by: By,
    style: Style,
    examples: Option<&'a Examples<'a>>,
    /// Each name with its hits and its documents.
    rows: Vec<(String, u64, u64)>,
}

impl<'a> Chart<'a> {
    pub fn new(by: By, style: Style, examples: Option<&'a Examples<'a>>) -> Self {
        Self { by, style, examples, rows: Vec::new() }
    }

    pub fn push(&mut self, name: &str, hits: u64, documents: u64) {
        self.rows.push((name.into(), hits, documents));
    }

    pub fn print(&self, out: &mut Printer) {
        let Some(most) = self.rows.iter().map(|row| row.1).max() else { return };
        let most_documents = self.rows.iter().map(|row| row.2).max().unwrap_or(0);
        let hits_width = grouped(most).len().max("hits".len());
        let documents_width = grouped(most_documents).len().max("documents".len());
        let numbers = |hits: &str, documents: &str| {
            format!("{hits:>hits_width$}  {documents:>documents_width$}  ")
        };
        let screen = terminal_width();
        let heading = numbers("hits", "documents");
        let room = screen.saturating_sub(heading.len() + 2);
        let longest = self.rows.iter().map(|row| width(&escaped(&row.0))).max().unwrap_or(0);
        let name_width = longest.min(room.saturating_sub(SHORTEST_BAR)).max(self.by.key().len());
        let bar_width = room.saturating_sub(name_width).min(LONGEST_BAR);

        self.style.paint_text(Colour::Heading, (&(heading + self.by.key())).into(), out.buffer());
        out.line("");
        for (name, hits, documents) in &self.rows {
            let shown = start_within(&escaped(name), name_width);
            let line = out.buffer();
            line.extend_from_slice(
                (numbers(&grouped(*hits), &grouped(*documents)) + &shown).as_bytes(),
            );
            if *hits > 0 {
                line.extend_from_slice((padding(&shown, name_width) + "  ").as_bytes());
                self.style.paint_text(Colour::Label, (&bar(*hits, most, bar_width)).into(), line);
            }
            line.push(b'\n');
            self.examples.inspect(|examples| self.print_examples(examples, name, screen, line));
        }
    }

    fn print_examples(
        &self,
        examples: &Examples<'_>,
        name: &str,
        screen: usize,
        out: &mut Vec<u8>,
    ) {
        let source_width = screen / 5;
        let aligner =
            Aligner::new(self.style, screen - INDENT.len() - source_width, examples.context);
        for example in examples.of(name) {
            let (excerpt, source) =
                example.with_place(|place| (Excerpt::of(place), source_of(place)));
            out.extend_from_slice(INDENT.as_bytes());
            let rest = aligner.push(&excerpt, 0, out);
            out.extend_from_slice((rest + "  ").as_bytes());
            let source = end_within(&escaped(&source.join(":")), source_width - 2);
            self.style.paint_text(Colour::Path, (&source).into(), out);
            out.push(b'\n');
        }
    }
}

/// In eighths of a cell, of which any hit gets one.
fn bar(hits: u64, most: u64, cells: usize) -> String {
    let eighths = (u128::from(hits) * 8 * cells as u128).div_ceil(most.into()) as usize;
    "█".repeat(eighths / 8) + ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"][eighths % 8]
}
