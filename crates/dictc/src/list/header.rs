//! Finds the row of a table that names its columns.
//!
//! ```text
//! Glossary, March       a title: it has one cell, fewer than most rows, or a space after its delimiter
//!
//! ID;Category;Term      the first row of full width. It is the header if its cells read like headings,
//! 1;drink;tea           and not like those below them
//! ```
//!
//! A row that is taken for a header is lost to the list, with all above it. So `name⇥noun` is a term
//! where `noun` comes again in its column.

use dictio::ErrorKind as InputKind;
use dictio::csv::{Above, HeaderSearch};

use super::headings::{Heading, is_among, words};
use super::people::People;
use super::row::{Origin, Row, is_number, share};
use super::{Argument, ListOptions, Remedy};
use crate::Error;

/// More rows than this above a header are data, unless it leaves no doubt.
const MOST_TITLES: usize = 10;

/// Its place among `rows`, which are a list's first.
pub fn find(rows: &[Row], origin: Origin, options: &ListOptions) -> Result<Option<usize>, Error> {
    match () {
        () if rows.is_empty() => Ok(None),
        () if options.has_headings() => with_names(rows, options).map(Some),
        () if options.is_literal() => Ok(options.header.then_some(0)),
        () => {
            let full = first_of_full_width(rows);
            let found = match full {
                Some(place) => recognised(rows, place, origin, options)?,
                None => of_one_column(rows, origin),
            };
            let asked_for = full.filter(|&place| rows[place].follows_gap).unwrap_or(0);
            Ok(found.or(options.header.then_some(asked_for)))
        }
    }
}

fn with_names(rows: &[Row], options: &ListOptions) -> Result<usize, Error> {
    let mut search = HeaderSearch::new(options.headings());
    for (place, row) in rows.iter().enumerate() {
        if row.follows_gap {
            search.take(b"", &[""]);
        }
        match search.take(b"", &row.cells) {
            Some(header) if header.above == Above::Data => {
                let doubt = "has the columns' names, but the rows above it are as full";
                let advice = Remedy::new(
                    "check the names, or if this is the header, give {}",
                    [Argument::number("skip_lines", row.line - 1)],
                );
                return Err(
                    Error::doubtful(doubt, advice, rows.iter().map(Row::shown)).on_line(row.line)
                );
            }
            Some(_) => return Ok(place),
            None => {}
        }
    }
    let names = Vec::from_iter(options.headings().map(|name| format!("{name:?}"))).join(" and ");
    let message = format!("no header has {names}; the columns are: {}", search.columns());
    Err(Error::of_input(InputKind::NoSuchColumn, message))
}

/// `None` in a table of one column.
pub fn first_of_full_width(rows: &[Row]) -> Option<usize> {
    let is_split = |row: &&Row| row.filled().count() > 1;
    let mut widths = Vec::from_iter(rows.iter().filter(is_split).map(Row::width));
    widths.sort_unstable();
    let usual = *widths.get(widths.len() / 2)?;
    let is_spaced = |row: &Row| row.cells.iter().skip(1).any(|cell| cell.as_ref().starts_with(' '));
    let are_spaced = share(rows, is_spaced) > 0.5;
    let is_full = |row: &Row| row.width() >= usual || (row.cells.len() >= usual && is_sure(row));
    rows.iter().position(|row| {
        is_split(&row) && is_full(row) && (are_spaced || !is_spaced(row) || is_sure(row))
    })
}

/// The header that a table's own rows show. The first of full width is at `place`.
fn recognised(
    rows: &[Row],
    place: usize,
    origin: Origin,
    options: &ListOptions,
) -> Result<Option<usize>, Error> {
    // pandas gives its index no heading.
    let is_indexed = rows[0].filled().eq([1])
        && rows[1..].iter().all(|row| is_number(row.cell(0)) && row.width() <= 2);
    if is_indexed && Heading::of(rows[0].cell(1)).is_some_and(|kind| kind <= Heading::MaybeTerm) {
        return Ok(Some(0));
    }
    let (above, rest) = rows.split_at(place);
    let (row, below) = (&rest[0], &rest[1..]);
    let may_be_titles = || {
        let is_table = share(below, |row| row.filled().count() > 1) > 0.5;
        above.len() <= MOST_TITLES
            && is_table
            && (is_sure(row) || row.follows_gap || is_title(&above[0]))
    };
    if (above.is_empty() || may_be_titles() || (is_sure(row) && row.follows_gap))
        && reads_as_header(row, below, origin)
    {
        return Ok(Some(place));
    }
    // Notes such as `Exported:,March` can be as wide as the table.
    let mut later = rows.iter().enumerate().take(MOST_TITLES + 1).skip(place + 1);
    let Some((later, header)) = later.find(|(_, row)| is_sure(row)) else { return Ok(None) };
    let is_note =
        |row: &Row| row.filled().count() < header.filled().count() || row.cell(0).ends_with(':');
    if rows[..later].iter().all(is_note) {
        return Ok(Some(later));
    }
    // In a list without a header, `word,category` may be a row like any other.
    let is_table = matches!(origin, Origin::Csv | Origin::Sheet) && later == place + 1;
    let below = &rows[later + 1..];
    let stands_out = is_table && !below.is_empty() && reads_as_header(header, below, origin);
    if options.names_terms() || !(header.follows_gap || stands_out || People::are_in(&header.cells))
    {
        return Ok(None);
    }
    let advice = Remedy::choices([
        ("it is the header", vec![Argument::number("skip_lines", header.line - 1)]),
        ("all these rows are terms", vec![Argument::number("term_column", 1)]),
    ]);
    let doubt = "reads like a header, but the rows above it are as full";
    Err(Error::doubtful(doubt, advice, rows.iter().map(Row::shown)).on_line(header.line))
}

/// Whether a row only goes on with the header above it, as `First` and `Last` do below a merged `Name`.
pub fn names_parts(row: &Row) -> bool {
    let is_part =
        |place| is_among("first middle last given family", &row.cell(place).to_lowercase());
    row.filled().count() > 1 && row.filled().all(is_part)
}

/// How many rows are titles, in a table that has no header. They are lone cells above its only gap, and every row
/// below that has more.
pub fn titles(rows: &[Row], origin: Origin, options: &ListOptions) -> Option<usize> {
    let place = first_of_full_width(rows).filter(|place| (1..=MOST_TITLES).contains(place))?;
    let (above, table) = rows.split_at(place);
    let is_lone = |row: &Row| row.filled().count() == 1;
    let is_table = table.len() > 1
        && table[0].follows_gap
        && !table.iter().any(is_lone)
        && !table[1..].iter().any(|row| row.follows_gap);
    let may_have_titles = matches!(origin, Origin::Csv | Origin::Sheet) && !options.is_literal();
    (may_have_titles && is_table && is_title(&above[0]) && above.iter().all(is_lone))
        .then_some(place)
}

fn is_title(row: &Row) -> bool {
    let text = row.filled().next().map_or("", |place| row.cell(place));
    text.ends_with(':') || (text.starts_with(char::is_uppercase) && text.contains(' '))
}

fn of_one_column(rows: &[Row], origin: Origin) -> Option<usize> {
    let is_heading = |row: &Row| {
        row.filled()
            .filter_map(|place| Some((Heading::of(row.cell(place))?, row.cell(place))))
            // `Banned words`, but not `brand name` or `error`.
            .any(|(kind, cell)| {
                kind <= Heading::Address
                    || (kind == Heading::MaybeTerm
                        && cell.contains(' ')
                        && cell.ends_with(['s', 'S']))
            })
    };
    let below_titles =
        rows.iter().take(4).skip(1).position(|row| row.follows_gap).map(|place| place + 1);
    let below_titles = below_titles.filter(|_| is_title(&rows[0]));
    let has_headings = matches!(origin, Origin::Csv | Origin::Sheet);
    [Some(0), below_titles]
        .into_iter()
        .flatten()
        .find(|&place| has_headings && is_heading(&rows[place]))
}

fn kinds(row: &Row) -> Vec<(usize, Option<Heading>)> {
    row.filled().map(|place| (place, Heading::of(row.cell(place)))).collect()
}

/// Whether it has headings that no row of terms would have together.
fn is_sure(row: &Row) -> bool {
    let kinds = Vec::from_iter(kinds(row).into_iter().filter_map(|(_, kind)| kind));
    let has_partner = kinds.iter().any(|&kind| kind.is_of_labels() || kind == Heading::Id);
    (kinds.iter().any(|kind| kind.is_of_terms()) && has_partner) || People::are_in(&row.cells)
}

fn reads_as_header(row: &Row, below: &[Row], origin: Origin) -> bool {
    let kinds = kinds(row);
    let known = Vec::from_iter(kinds.iter().filter_map(|&(place, kind)| Some((place, kind?))));
    let has = |is_so: fn(Heading) -> bool| known.iter().any(|&(_, kind)| is_so(kind));
    // Files that were joined have their header again.
    let below = Vec::from_iter(
        below.iter().filter(|other| row.filled().any(|at| other.cell(at) != row.cell(at))),
    );
    let recurs = |place| below.iter().filter(|other| other.cell(place) == row.cell(place)).count();
    let is_like_those_below = |&(place, kind): &(usize, Option<Heading>)| match kind {
        None => recurs(place) > 0 && !(is_sure(row) || known.len() > 2),
        // `Ann Lee⇥name`, above `a.example⇥domain`.
        Some(kind) if place > kinds[0].0 && !is_sure(row) => {
            let some = &below[..below.len().min(50)];
            let may_be_label = kinds[0].1.is_none() && kind != Heading::Id;
            5 * recurs(place) >= below.len().max(1)
                || (may_be_label
                    && share(some, |other| Heading::of(other.cell(place)).is_some()) >= 0.3)
        }
        Some(_) => false,
    };
    let is_worded = |&(place, _): &(usize, _)| {
        row.cell(place).chars().all(|c| c.is_alphabetic() || " _-#'’".contains(c))
    };
    let is_table = matches!(origin, Origin::Csv | Origin::Sheet);
    let heads_numbers = |&(place, _): &(usize, _)| {
        below.len() > 2 && below.iter().all(|other| is_number(other.cell(place)))
    };
    let is_pair = kinds.len() == 2;
    let are_worded = kinds.iter().all(is_worded) && !below.is_empty();
    let is_address =
        |cell: &str| cell.trim_end_matches('.').contains(['.', '@']) && !cell.contains(' ');
    let could_be_label = |&(place, _): &(usize, _)| {
        let cell = row.cell(place);
        is_number(cell)
            || cell.len() > 80
            || (is_address(cell) && share(&below, |other| is_address(other.cell(place))) > 0.5)
    };
    let has_headings = match known[..] {
        _ if is_sure(row) => true,
        [_, _, ..] if !is_pair => true,
        // `e-mail,email` and `firm,company` are rows of a style guide.
        [(first, _), (second, _)]
            if row.cell(first) != row.cell(second)
                && words(row.cell(first)).concat() == words(row.cell(second)).concat() =>
        {
            false
        }
        [(_, Heading::MaybeTerm), (second, _)]
            if is_among("to new right use", &row.cell(second).to_lowercase()) =>
        {
            true
        }
        [(_, first), (_, second)] => {
            (is_table && first != second)
                || has(|kind| kind.is_of_terms() || kind.is_of_labels() || kind == Heading::Aliases)
        }
        [(_, kind)] if !is_pair && kind.is_of_terms() => true,
        [(place, kind)] if kind.is_of_terms() && place == kinds[0].0 => {
            !kinds.iter().any(could_be_label) && (is_table || !below.is_empty())
        }
        // In a plain list, `Oslo⇥place name` is a term and its label.
        [(place, Heading::Term | Heading::Aliases)] if !row.cell(place).contains(' ') => are_worded,
        _ => {
            let has_a_role = has(|kind| kind.is_of_terms() || kind.is_of_labels());
            is_table && are_worded && (has_a_role || kinds.iter().any(heads_numbers))
        }
    };
    has_headings && !kinds.iter().any(is_like_those_below)
}
