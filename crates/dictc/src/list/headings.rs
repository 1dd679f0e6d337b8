//! What the usual headings suggest about their columns.

use dictio::Column;
use dictio::csv::places_named;
use dictio::white_space::tidy;

use super::ListOptions;

/// The likeliest first.
const TERMS: &[&str] =
    &["term", "pattern", "phrase", "keyword", "word", "name", "text", "entity", "entry"];
const LABELS: &[&str] = &["label", "category", "categories", "type", "tag", "class"];
const IDS: &[&str] = &["id", "#", "no", "number", "code", "key", "geonameid", "index"];
const ALIASES: &[&str] = &[
    "alias",
    "aliases",
    "synonym",
    "variant",
    "aka",
    "alternatename",
    "alternate name",
    "alternative name",
    "alt name",
    "other name",
    "asciiname",
];
/// These are as likely to be labels as headings, so one alone says nothing.
const THINGS: &[&str] = &[
    "city", "place", "title", "item", "product", "company", "domain", "host", "url", "symbol",
    "gene", "drug", "country",
];
const OTHERS: &[&str] = &[
    "kind",
    "description",
    "note",
    "comment",
    "source",
    "replacement",
    "population",
    "language",
    "ticker",
    "misspelling",
    "typo",
    "correction",
];
/// Advice names no more columns than this.
const MOST_ATTRIBUTES: usize = 8;

/// Its place in `words`, whatever its case or number.
fn rank(words: &[&str], heading: &str) -> Option<usize> {
    if heading.len() > 80 {
        return None;
    }
    let heading = tidy(heading).to_lowercase().replace(['_', '-'], " ");
    words.iter().position(|&word| heading == word || heading.strip_suffix('s') == Some(word))
}

/// The same for the end of one like `city_name`.
fn rank_of_end(words: &[&str], heading: &str) -> Option<usize> {
    rank(words, heading.trim().rsplit([' ', '_', '.']).next()?)
}

fn is_one_of(words: &[&str], heading: &str) -> bool {
    rank(words, heading).is_some()
}

pub fn names_terms(heading: &str) -> bool {
    is_one_of(TERMS, heading)
}

pub fn names_labels(heading: &str) -> bool {
    is_one_of(LABELS, heading)
}

/// Whether a first row has a heading where terms or labels are by default.
pub fn may_be_header(cells: &[impl AsRef<str>]) -> bool {
    let first = cells.first().map_or("", |cell| cell.as_ref().trim_start());
    let first = first.strip_prefix('#').filter(|_| cells.len() > 1).unwrap_or(first);
    names_terms(first)
        || is_one_of(&["id"], first)
        || cells.get(1).is_some_and(|second| names_labels(second.as_ref()))
        || is_header(cells)
}

/// Whether a row has several headings, which leaves little doubt.
pub fn is_header(cells: &[impl AsRef<str>]) -> bool {
    let is_known = |cell: &str| {
        [TERMS, LABELS, IDS, ALIASES, THINGS, OTHERS].iter().any(|words| is_one_of(words, cell))
            || rank_of_end(&["name", "id", "code", "class", "type", "category"], cell).is_some()
    };
    let mut filled = cells.iter().map(AsRef::as_ref).filter(|cell| !cell.trim().is_empty());
    filled.clone().filter(|cell| is_known(cell)).count() >= 2
        && (filled.clone().any(names_terms) || filled.next().is_some_and(is_known))
}

/// By its heading, if that will tell it from the others.
pub fn column_at(headings: &[String], place: usize) -> Column {
    let heading = &headings[place];
    let is_usable = !heading.is_empty()
        && heading.len() <= 80
        && heading.parse::<usize>().is_err()
        && !heading.starts_with('-')
        && !heading.contains(char::is_control)
        && places_named(heading, headings) == [place];
    if is_usable { Column::Name(heading.clone()) } else { Column::Number(place + 1) }
}

/// Each is a place among the headings.
pub struct Roles {
    pub term: usize,
    pub aliases: Vec<usize>,
    pub labels: Vec<usize>,
}

impl Roles {
    pub fn of(headings: &[String]) -> Self {
        let those =
            |words| (0..headings.len()).filter(move |&place| is_one_of(words, &headings[place]));
        let mut aliases = Vec::from_iter(those(ALIASES));
        let mut labels = Vec::from_iter(those(LABELS));
        let free = (0..headings.len()).filter(|place| {
            !headings[*place].is_empty() && !aliases.contains(place) && !labels.contains(place)
        });
        let best = |rank: &dyn Fn(&str) -> Option<usize>| {
            free.clone()
                .filter_map(|place| Some((rank(&headings[place])?, place)))
                .min()
                .map(|(_, place)| place)
        };
        let first = free.clone().next().unwrap_or(0);
        let is_id = |place: usize| {
            headings.get(place).is_some_and(|heading| rank_of_end(IDS, heading).is_some())
        };
        let term = best(&|heading| rank(TERMS, heading))
            .or_else(|| best(&|heading| rank_of_end(TERMS, heading)))
            .or_else(|| best(&|heading| rank(THINGS, heading)).filter(|_| is_id(first)))
            .unwrap_or(first);
        aliases.retain(|&place| place != term);
        labels.retain(|&place| place != term);
        Self { term, aliases, labels }
    }

    /// The labels, or in a table of terms and one more column, that.
    pub fn labels_or_second(&self, width: usize) -> Vec<usize> {
        let is_pair = width == 2 && self.term == 0 && self.aliases.is_empty();
        if is_pair { vec![1] } else { self.labels.clone() }
    }

    /// Whether the default columns are all that there is to read.
    pub fn are_default(&self, width: usize) -> bool {
        width <= 2 && self.term == 0 && self.aliases.is_empty()
    }

    /// `options` with each of these columns, and the others as attributes.
    pub fn options(
        &self,
        headings: &[String],
        splits: &SplitCounts,
        options: ListOptions,
    ) -> ListOptions {
        let labels = self.labels_or_second(headings.len());
        let terms = [&[self.term], &self.aliases[..]].concat();
        let is_other = |place: &usize| {
            !terms.contains(place) && !labels.contains(place) && !headings[*place].is_empty()
        };
        let others = Vec::from_iter((0..headings.len()).filter(is_other).take(MOST_ATTRIBUTES));
        let columns = |places: &[usize]| {
            Vec::from_iter(places.iter().map(|&place| column_at(headings, place)))
        };
        let mut options = options
            .with_term_columns(columns(&terms))
            .with_label_columns(columns(&labels))
            .with_attribute_columns(columns(&others));
        options.split = options.split.or(splits.likeliest().map(Into::into));
        options.header |= !options.has_headings();
        options
    }
}

/// How many cells of aliases hold each of the usual separators.
#[derive(Default)]
pub struct SplitCounts([usize; 3]);

impl SplitCounts {
    /// Of two that are as common, the later wins: a comma may be part of a name.
    const SEPARATORS: [char; 3] = [',', ';', '|'];

    pub fn add(&mut self, cell: &str) {
        for (count, separator) in self.0.iter_mut().zip(Self::SEPARATORS) {
            *count += usize::from(cell.contains(separator));
        }
    }

    pub fn likeliest(&self) -> Option<char> {
        let counted = self.0.into_iter().zip(Self::SEPARATORS).filter(|&(count, _)| count > 0);
        counted.max_by_key(|&(count, _)| count).map(|(_, separator)| separator)
    }
}

pub fn unsplit_doubt(separator: char) -> String {
    format!("aliases with {separator:?} between them were taken as one term")
}
