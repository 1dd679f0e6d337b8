//! Counts as one HTML page, which loads nothing and runs nothing.

use std::path::{Path, PathBuf};

use dictcore::{Counts, Dictionary};
use dictrun::{Example, Place};
use icu_properties::CodePointMapData;
use icu_properties::props::BidiClass;

use super::examples::{By, Examples};
use crate::output::excerpt::{Excerpt, source_of};
use crate::output::{Printer, counted, escaped, grouped, shown};

/// With three examples each, they make a page of about a megabyte.
const MOST_ROWS: usize = 1000;
const MOST_PATHS: usize = 5;

pub struct Page<'a> {
    pub dictionary: &'a Dictionary,
    /// Patterns have any number of terms.
    pub has_patterns: bool,
    pub name: &'a Path,
    pub paths: &'a [PathBuf],
    /// All of them, and those with a hit.
    pub documents: [u64; 2],
    /// Why the counts may be too low.
    pub alerts: Vec<String>,
    pub with_zeros: bool,
    /// The rows that have examples, and those.
    pub examples: (By, Examples<'a>),
}

#[derive(Default)]
struct Table {
    /// The first, each with its hits and its documents.
    rows: Vec<(String, u64, u64)>,
    len: u64,
    /// How many of them all were hit.
    hit: u64,
}

impl Table {
    fn of(counts: Counts<'_>, with_zeros: bool) -> Self {
        let mut table = Self::default();
        counts.for_each_row(with_zeros, |row| {
            if table.rows.len() < MOST_ROWS {
                table.rows.push((row.name().into(), row.hits(), row.documents()));
            }
            table.len += 1;
            table.hit += u64::from(row.hits() > 0);
        });
        table
    }
}

impl Page<'_> {
    pub fn print(&self, terms: Counts<'_>, labels: Counts<'_>) {
        let hits = terms.total_hits();
        let out = &mut Printer::default();
        let [terms, labels] = [terms, labels].map(|counts| Table::of(counts, self.with_zeros));
        self.opening(out);
        let info = self.dictionary.info();
        out.line(format!("<dl><div><dt>Hits</dt><dd>{}</dd></div>", grouped(hits)));
        let of_list = |whole: usize| Some(whole as u64).filter(|_| !self.has_patterns);
        let shares = [
            ("Documents with a hit", self.documents[1], Some(self.documents[0])),
            ("Terms found", terms.hit, of_list(self.dictionary.len())),
            ("Labels found", labels.hit, of_list(info.labels)),
        ];
        for (name, part, whole) in
            shares.into_iter().take(2 + usize::from(info.labels > 0 || self.has_patterns))
        {
            let part = grouped(part);
            let whole = whole
                .map(|whole| format!(" <small>of {}</small>", grouped(whole)))
                .unwrap_or_default();
            out.line(format!("<div><dt>{name}</dt><dd>{part}{whole}</dd></div>"));
        }
        out.line("</dl>");
        self.alerts
            .iter()
            .for_each(|alert| out.line(format!("<p class=\"alert\">{}</p>", text(alert))));
        self.table("Labels", By::Label, &labels, out);
        self.table("Terms", By::Term, &terms, out);
        out.line("</body>\n</html>");
    }

    fn opening(&self, out: &mut Printer) {
        let name = shown(self.name);
        let mut paths = Vec::from_iter(self.paths.iter().take(MOST_PATHS).map(|path| {
            if dictrun::is_standard_input(path) {
                "standard input".into()
            } else {
                isolated(&shown(path))
            }
        }));
        let more = self.paths.len() - paths.len();
        paths.extend((more > 0).then(|| format!("and {} more", grouped(more as u64))));
        paths.extend(paths.is_empty().then(|| "standard input".into()));
        out.line(format!(
            r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Hits of {}</title>
<style>
{}</style>
</head>
<body>
<h1>Hits of {}</h1>
<p>In {}</p>"#,
            text(&name),
            include_str!("page.css"),
            isolated(&name),
            paths.join(", ")
        ));
    }

    fn table(&self, heading: &str, by: By, table: &Table, out: &mut Printer) {
        let Some(&(_, most, _)) = table.rows.first() else { return };
        out.line(format!("<h2>{heading}</h2>"));
        if table.len > table.rows.len() as u64 {
            out.line(format!(
                "<p>The top {} of {} are shown. <code>--format csv</code> gives them all.</p>",
                grouped(table.rows.len() as u64),
                counted(table.len, by.key())
            ));
        }
        let key = by.key();
        out.line(format!(
            "<table>\n<thead><tr><th>{key}</th><th>hits</th><th>documents</th><th></th></tr></thead>"
        ));
        for (name, hits, documents) in &table.rows {
            let share = 100.0 * *hits as f64 / most as f64;
            let bar = (*hits > 0)
                .then(|| format!(r#"<div class="bar" style="width:{share:.2}%"></div>"#));
            out.line(format!(
                r#"<tbody><tr><th scope="row">{}</th><td>{}</td><td>{}</td><td>{}</td></tr>"#,
                isolated(name),
                grouped(*hits),
                grouped(*documents),
                bar.unwrap_or_default()
            ));
            let examples: &[&Example] =
                if by == self.examples.0 { self.examples.1.of(name) } else { &[] };
            if !examples.is_empty() {
                out.line(r#"<tr><td class="examples" colspan="4">"#);
                examples.iter().for_each(|example| out.line(example.with_place(figure)));
                out.line("</td></tr>");
            }
            out.line("</tbody>");
        }
        out.line("</table>");
    }
}

fn figure(place: &Place<'_>) -> String {
    let Excerpt { before, hit, after } = Excerpt::of(place);
    let direction = direction([&before, &hit, &after].into_iter().flat_map(|part| part.chars()));
    let [before, hit, after] = [before, hit, after].map(|part| text(&part));
    let source = Vec::from_iter(source_of(place).iter().map(|part| isolated(part))).join(":");
    format!(
        "<figure><blockquote><bdi dir=\"{direction}\">{before}<mark>{hit}</mark>{after}</bdi></blockquote>\
         <figcaption>{source}</figcaption></figure>"
    )
}

/// That of most letters. A browser would go by the first, which may be of the sentence before.
fn direction(text: impl Iterator<Item = char>) -> &'static str {
    let leftward = |c| match CodePointMapData::<BidiClass>::new().get(c) {
        BidiClass::RightToLeft | BidiClass::ArabicLetter => 1,
        BidiClass::LeftToRight => -1,
        _ => 0,
    };
    if text.map(leftward).sum::<i64>() > 0 { "rtl" } else { "ltr" }
}

/// Users' text goes only between tags, and only through this.
fn text(raw: &str) -> String {
    html_escape::encode_text(&escaped(raw)).into_owned()
}

/// Its direction is its own, and moves nothing around it.
fn isolated(raw: &str) -> String {
    format!("<bdi>{}</bdi>", text(raw))
}
