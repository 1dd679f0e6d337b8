//! The layouts of a list that is text. The first in [`LAYOUTS`] whose test holds says how to read it, or why it
//! cannot be told. A list that has none of them has one term a line.
//!
//! A new layout is one entry. Its test must not hold for any list of plain terms that people are likely to have.

use std::collections::HashSet;

use dictio::csv::Delimiter;
use dictio::json::starts_like_json;

use super::comments::{follows_indicator, is_hash_line, starts_line};
use super::headings::Heading;
use super::intake::Intake;
use super::options::Comments;
use super::people::People;
use super::plain::{self, arrow};
use super::sample::{Choices, Sample};
use super::text::Text;
use super::{Argument, ListFormat, csv, hosts, hunspell, json, liwc, markdown, obo, token_map};
use crate::Error;

type Reader = fn(&Text, &mut Intake<'_>) -> Result<(), Error>;

struct Layout {
    /// As a summary or an error gives it, after `read as` or `reads like`.
    name: &'static str,
    test: fn(&Sample<'_>) -> bool,
    reading: Reading,
}

enum Reading {
    By(Reader),
    /// What is left of its lines has a layout of its own.
    Unwrapped(fn(&[u8]) -> Vec<u8>),
    /// Gives the choices, other than reading each line as it stands.
    Refused(fn(&Sample<'_>) -> Choices),
}

use Reading::{By, Refused, Unwrapped};

const ARROWS: &str = "terms and labels with arrows between them";

/// These hold whatever the list's name or format.
#[rustfmt::skip]
const WRAPPINGS: &[Layout] = &[
    Layout { name: "a token map", test: token_map::is_one, reading: By(token_map::read) },
    Layout { name: "a web page or XML, which is no list", test: is_markup, reading: Refused(|_| Vec::new()) },
    Layout { name: "a header in a comment", test: |it| commented_header(it).is_some(), reading: By(read_with_commented_header) },
    Layout { name: "the inside of Markdown's fences", test: markdown::has_fences, reading: Unwrapped(markdown::fenced) },
];

/// These are for lines that no name or option says anything about.
#[rustfmt::skip]
const LAYOUTS: &[Layout] = &[
    Layout { name: "a table in Markdown", test: markdown::is_table, reading: By(markdown::read_table) },
    Layout { name: "an OBO ontology", test: obo::is_one, reading: By(obo::read) },
    Layout { name: "a LIWC dictionary", test: liwc::is_one, reading: By(liwc::read) },
    Layout { name: "a Hunspell dictionary", test: hunspell::is_dictionary, reading: By(hunspell::refuse) },
    Layout { name: "a Hunspell dictionary's affixes, which are read with its .dic file", test: |it| it.is_named(&["aff"]), reading: Refused(|_| Vec::new()) },
    Layout { name: "Adblock's rules", test: hosts::is_adblock, reading: By(hosts::read_adblock) },
    Layout { name: "dnsmasq's rules", test: hosts::is_dnsmasq, reading: By(hosts::read_dnsmasq) },
    Layout { name: "a hosts file", test: hosts::is_hosts_file, reading: By(hosts::read_hosts_file) },
    Layout { name: "a list with bullets", test: markdown::has_bullets, reading: Unwrapped(markdown::without_bullets) },
    Layout { name: "the strings of a program", test: markdown::has_strings, reading: Unwrapped(markdown::without_quotes) },
    Layout { name: "synonyms, with commas between them", test: has_synonyms_before_arrows, reading: Refused(about_synonyms) },
    Layout { name: ARROWS, test: has_arrows, reading: By(plain::read_arrows) },
    Layout { name: "CSV", test: is_unnamed_csv, reading: By(csv::read) },
    Layout { name: "a plain list with a spreadsheet's quotes", test: csv::has_quoted_cells, reading: By(csv::read_with_tabs) },
    Layout { name: "rows of cells, or of synonyms", test: |it| separator(it).is_some(), reading: Refused(about_separator) },
    Layout { name: "two columns with a space between them", test: has_spaced_columns, reading: Refused(about_spaces) },
];

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let name = intake.name;
    let given = intake.options.clone();
    let whole = Sample::new(text, name, &given);
    if let Some(wrapping) = first_of(WRAPPINGS, &whole, intake) {
        return wrapping.read(&whole, intake);
    }
    let is_yaml = given.format.map_or_else(|| is_yaml(&whole), |format| format == ListFormat::Yaml);
    if is_yaml && json::read_yaml(text, intake)? {
        return Ok(());
    }
    if given.comments.markers.is_empty() && !given.is_literal() {
        let found = comments_of(&whole, given.is_csv(name));
        if !found.markers.is_empty() {
            intake.summary.say("without its comments");
            intake.change_options().comments = found;
        }
    }
    let options = intake.options.clone();
    let sample = if options == given { whole } else { Sample::new(text, name, &options) };
    match options.format {
        Some(ListFormat::Json) => json::read(text, intake),
        None if is_json(&sample) => json::read(text, intake),
        None if options.delimiter.is_none()
            && !sample.most(|line| line.contains([',', ';', '"']))
            && sample.is_named(&["csv"])
            && has_arrows(&sample) =>
        {
            intake.summary.say(ARROWS);
            plain::read_arrows(text, intake)
        }
        _ if options.is_csv(name) => csv::read(text, intake),
        _ if options.delimiter.is_some() => plain::read(text, intake),
        Some(ListFormat::Tsv) if csv::has_quoted_cells(&sample) => {
            csv::read_with_tabs(text, intake)
        }
        Some(ListFormat::Tsv) => plain::read(text, intake),
        _ => match first_of(LAYOUTS, &sample, intake) {
            Some(layout) => layout.read(&sample, intake),
            None => plain::read(text, intake),
        },
    }
}

/// None is unwrapped twice.
fn first_of(
    layouts: &'static [Layout],
    sample: &Sample<'_>,
    intake: &Intake<'_>,
) -> Option<&'static Layout> {
    let is_open =
        |layout: &&Layout| !sample.options.is_literal() && !intake.summary.has_said(layout.name);
    layouts.iter().filter(is_open).find(|layout| (layout.test)(sample))
}

impl Layout {
    fn read(&self, sample: &Sample<'_>, intake: &mut Intake<'_>) -> Result<(), Error> {
        let text = sample.text;
        intake.summary.say(self.name);
        match self.reading {
            By(read) => read(text, intake),
            Unwrapped(unwrap) => read(&Text::new(unwrap(&text.bytes), text.encoding), intake),
            Refused(choices) => {
                Err(sample.refusal(format!("reads like {}", self.name), choices(sample)))
            }
        }
    }
}

/// The comments that a list shows itself to have, whatever its layout. No term starts with one of these marks and a space.
fn comments_of(it: &Sample<'_>, has_quoting: bool) -> Comments {
    let text = &it.text.bytes[..];
    let mut quotes = memchr::memchr_iter(b'"', text).peekable();
    let mut is_quoted = false;
    let has_hashes = memchr::memchr_iter(b'#', text).any(|at| {
        while has_quoting && quotes.next_if(|&quote| quote < at).is_some() {
            is_quoted = !is_quoted;
        }
        !is_quoted
            && (starts_line(text, at) || follows_indicator(text, at))
            && is_hash_line(&text[at..])
    });
    let opens_remark = |marker: &&str| {
        it.first.iter().any(|(_, line)| {
            let remark = line.strip_prefix(marker).map(|rest| rest.trim_start_matches(marker));
            // A row of a table may start so too.
            remark.is_some_and(|rest| {
                rest.starts_with(' ') && rest.contains(char::is_alphabetic) && !rest.ends_with('|')
            }) && !(has_quoting && *marker != "//")
        })
    };
    let has_semicolons =
        || !has_quoting && memchr::memchr_iter(b';', text).any(|at| follows_indicator(text, at));
    let opens_remark = |marker: &&str| opens_remark(marker) || (*marker == ";" && has_semicolons());
    let markers = has_hashes
        .then_some("# ")
        .into_iter()
        .chain(["//", ";", "|"].into_iter().filter(opens_remark));
    Comments {
        markers: markers.map(Into::into).collect(),
        has_remarks: has_hashes,
        delimiters: if has_quoting { b",;\t" } else { b"\t" },
    }
}

/// The line of a last comment above the rows that has a known heading, and as many cells as they have.
fn commented_header(it: &Sample<'_>) -> Option<u64> {
    let first_row = it.first.iter().position(|(_, line)| !line.starts_with('#'))?;
    let [(number, comment), (_, row)] = &it.first[first_row.checked_sub(1)?..=first_row] else {
        return None;
    };
    let is_header = |delimiter: char| {
        let [cells, below] = [&comment[1..], row].map(|line| Vec::from_iter(line.split(delimiter)));
        let has_headings = |cells: &[&str]| {
            People::are_in(cells)
                || cells
                    .iter()
                    .filter_map(|cell| Heading::of(cell))
                    .any(|kind| kind <= Heading::Address)
        };
        // Prose has a space after its commas.
        let are_tight = !cells[1..].iter().any(|cell| cell.starts_with(' '));
        cells.len() > 1
            && cells.len() == below.len()
            && are_tight
            && has_headings(&cells)
            && !has_headings(&below)
    };
    let is_open = !it.options.header && it.options.comments.markers.is_empty();
    (is_open && comment.starts_with("# ") && ['\t', ',', ';'].into_iter().any(is_header))
        .then_some(*number)
}

fn read_with_commented_header(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let header = commented_header(&Sample::new(text, intake.name, &intake.options));
    let mut number = 0;
    let uncommented = markdown::rewritten(&text.bytes, |line| {
        number += 1;
        let after_hash =
            line.iter().position(|&byte| byte == b'#').filter(|_| Some(number) == header);
        after_hash.map_or(line, |hash| line[hash + 1..].trim_ascii_start())
    });
    intake.change_options().header = true;
    read(&Text::new(uncommented, text.encoding), intake)
}

fn is_yaml(it: &Sample<'_>) -> bool {
    let key = it.top().strip_prefix("- ").and_then(|item| item.split_once(": "));
    let opens_row = key.is_some_and(|(key, _)| Heading::of(key).is_some())
        && it.most(|line| line.contains(": "));
    let opens_document = opens_row
        || it.top().starts_with("%YAML")
        || (it.top() == "---" && it.most(|line| line.starts_with("- ") || line.contains(": ")));
    it.is_named(&["yaml", "yml"])
        || (opens_document && it.options.delimiter.is_none() && !it.options.is_literal())
}

/// A file that is only named so is read as lines.
fn is_json(it: &Sample<'_>) -> bool {
    let is_named =
        it.is_named(&["json", "jsonl", "ndjson"]) && it.top().starts_with(['[', '{', '"']);
    let start = || Vec::from_iter(it.first.iter().take(20).map(|(_, line)| &**line)).join("\n");
    let is_open =
        it.options.delimiter.is_none() && !it.options.is_literal() && !it.is_named(&["csv", "tsv"]);
    is_named || (is_open && starts_like_json(start().as_bytes()))
}

/// What a failed download leaves, among other things. A list of tags has no attributes in them.
fn is_markup(it: &Sample<'_>) -> bool {
    let top = it.top().to_ascii_lowercase();
    ["<?xml ", "<!doctype html", "<html "].iter().any(|start| top.starts_with(start))
        || (top.starts_with("<html>")
            && it.any(|line| line.contains("</") && !line.starts_with("</")))
}

fn has_arrows(it: &Sample<'_>) -> bool {
    let split = it.options.split.as_ref().map(ToString::to_string);
    let is_split = |line: &str| split.as_ref().is_some_and(|split| line.contains(split));
    it.any(|line| arrow(line).is_some()) && it.most(|line| arrow(line).is_some() || is_split(line))
}

/// Solr's `tv, telly => television`. Names such as `Lee, Ann` start with a capital.
fn has_synonyms_before_arrows(it: &Sample<'_>) -> bool {
    let has_synonyms = |line: &str| {
        let terms = arrow(line).map_or(line, |(terms, _)| terms);
        is_tight(terms, ',') || (terms.contains(", ") && terms.starts_with(char::is_lowercase))
    };
    !it.options.has_splits()
        && it.any(|line| arrow(line).is_some())
        && it.most(|line| arrow(line).is_some() || has_synonyms(line))
        && it.share(has_synonyms) >= 0.2
}

fn about_synonyms(it: &Sample<'_>) -> Choices {
    let arrow = plain::ARROWS.into_iter().find(|arrow| it.any(|line| line.contains(arrow)));
    vec![
        ("they are", vec![Argument::text("split", ',')]),
        (
            "the commas are part of the terms",
            vec![Argument::text("delimiter", arrow.unwrap_or_default())],
        ),
    ]
}

/// Under another name, CSV shows by its header, by its quotes, or by a column that was asked for.
fn is_unnamed_csv(it: &Sample<'_>) -> bool {
    let has_cells = |line: &str| line.contains([',', ';']);
    let is_quoted = |line: &str| {
        line.contains("\",\"")
            || line.contains("\";\"")
            || (line.starts_with('"') && line.ends_with("\","))
    };
    let wants_cells = it.options.columns().any(|column| *column != 1.into());
    !it.has_tabs()
        && (it.top().starts_with("sep=") && it.top().len() == 5
            || (it.most(|line| has_cells(line) || line.contains('|'))
                && csv::delimiter_of_header(it.text, it.options)
                    .is_some_and(|delimiter| delimiter != Delimiter::TAB))
            || it.most(is_quoted)
            || (wants_cells && it.most(has_cells)))
}

/// Whether it has a delimiter that is no punctuation, as that of `Smith, John`, `10,000` or `N,N-dimethyl` is.
fn is_tight(line: &str, delimiter: char) -> bool {
    let cells = line.split(delimiter);
    cells.clone().zip(cells.skip(1)).any(|(left, right)| {
        let is_in_number = left.ends_with(char::is_numeric) && right.starts_with(char::is_numeric);
        let is_locant = matches!(right.as_bytes(), [b'A'..=b'Z' | b'a'..=b'z', b'-' | b'\'', ..]);
        left.contains(char::is_alphanumeric)
            && right.starts_with(char::is_alphanumeric)
            && !is_in_number
            && !is_locant
    })
}

/// What seems to come between cells on most lines.
fn separator(it: &Sample<'_>) -> Option<&'static str> {
    if it.has_tabs() || it.options.has_splits() {
        return None;
    }
    let are_many = it.typical.len() > 2;
    let is_word = |text: &str| !text.is_empty() && text.chars().all(char::is_lowercase);
    let parts = |line: &str, separator: &str| match separator {
        "," => {
            is_tight(line, ',')
                || (line.matches(", ").count() > if are_many { 0 } else { 2 }
                    && line.starts_with(char::is_lowercase))
        }
        ": " | " = " => {
            are_many && line.split_once(separator).is_some_and(|(left, _)| is_word(left))
        }
        // A link has these.
        _ => {
            separator.chars().all(|c| is_tight(line, c))
                && !line.contains(['/', '?', '&'])
                && (are_many || separator == ";")
        }
    };
    let mut separators = [",", ";", "|", "=", ": ", " = "].into_iter();
    separators.find(|separator| it.most(|line| parts(line, separator)))
}

fn about_separator(it: &Sample<'_>) -> Choices {
    let separator = separator(it).unwrap_or_default();
    vec![
        ("each line is a row of a table", vec![Argument::text("delimiter", separator)]),
        ("each cell is a term", vec![Argument::text("split", separator)]),
    ]
}

/// Words with their counts, or addresses with names. `Route 66` and `Apollo 11` come with others of their kind.
fn has_spaced_columns(it: &Sample<'_>) -> bool {
    let counted = |line: &str| {
        let (word, count) = line.split_once(' ')?;
        count.trim_start().parse::<f64>().ok().map(|_| word.to_owned())
    };
    let lines = Vec::from_iter(it.first.iter().map(|(_, line)| &**line));
    let has_counts = lines.len() >= 20
        && it.share(|line| counted(line).is_some()) > 0.9
        && 10 * HashSet::<String>::from_iter(lines.iter().filter_map(|line| counted(line))).len()
            > 9 * lines.len();
    !it.options.has_splits()
        && !it.has_tabs()
        && (has_counts || it.most(|line| hosts::entry(line).is_some()))
}

fn about_spaces(_: &Sample<'_>) -> Choices {
    let column = |number| {
        vec![Argument::text("delimiter", "whitespace"), Argument::number("term_column", number)]
    };
    vec![("the terms come first", column(1)), ("they come second", column(2))]
}
