//! How often each term or label was hit, and in how many documents.

use std::collections::HashMap;
use std::fmt;

use crate::{Dictionary, Hit};

/// Hits and documents for each term, or each label.
///
/// Extend it with a document's hits, then call [`Self::end_document`]. Threads keep one each and
/// [`Self::merge`] them.
///
/// ```
/// use dictcore::Counts;
///
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Paris", "city")?;
/// builder.add_labelled("Rome", "city")?;
/// let dictionary = builder.build()?;
///
/// let mut terms = Counts::by_term(&dictionary);
/// let mut labels = Counts::by_label(&dictionary);
/// for document in ["Paris, PARIS and Rome", "paris"] {
///     for counts in [&mut terms, &mut labels] {
///         counts.extend(dictionary.find_iter(document));
///         counts.end_document();
///     }
/// }
/// assert_eq!(terms.total_hits(), 4);
/// let rows = |counts: Counts| -> Vec<_> {
///     counts.into_rows().map(|row| format!("{} {} {}", row.hits(), row.documents(), row.name())).collect()
/// };
/// assert_eq!(rows(terms), ["3 2 Paris", "1 1 Rome"]);
/// assert_eq!(rows(labels), ["4 2 city"]);
/// # Ok::<(), dictc::Error>(())
/// ```
pub struct Counts<'a> {
    dictionary: &'a Dictionary,
    by_label: bool,
    /// Each term's hits in the open document, and the terms that have any.
    open: Vec<u64>,
    open_terms: Vec<u32>,
    /// Hits and documents by term id or label number, and the numbers that have any. Memory that is
    /// never touched costs nothing, so a huge list is no burden.
    totals: Vec<[u64; 2]>,
    seen: Vec<u32>,
    /// For each label, the last document that had it.
    last_document: Vec<u64>,
    documents: u64,
    hits: u64,
    /// The names of the hits that have no term, each with its row. Their ids follow the terms', and their rows the dictionary's.
    unlisted: Vec<(&'a str, u32)>,
    unlisted_ids: HashMap<&'a str, u32>,
    /// The names of the rows that only they have.
    added_rows: Vec<&'a str>,
}

impl<'a> Counts<'a> {
    /// Counts each term.
    pub fn by_term(dictionary: &'a Dictionary) -> Self {
        Self::new(dictionary, false)
    }

    /// Counts each label. A hit counts once for every label of its term.
    pub fn by_label(dictionary: &'a Dictionary) -> Self {
        Self::new(dictionary, true)
    }

    fn new(dictionary: &'a Dictionary, by_label: bool) -> Self {
        let labels = if by_label { dictionary.index.header.labels as usize } else { 0 };
        Self {
            dictionary,
            by_label,
            open: vec![0; dictionary.len()],
            open_terms: Vec::new(),
            totals: vec![[0; 2]; if by_label { labels } else { dictionary.len() }],
            seen: Vec::new(),
            last_document: vec![0; labels],
            documents: 0,
            hits: 0,
            unlisted: Vec::new(),
            unlisted_ids: HashMap::new(),
            added_rows: Vec::new(),
        }
    }

    /// Adds one hit of the term with this id to the open document, as from a stream.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let mut counts = dictcore::Counts::by_term(&dictionary);
    /// dictionary.searcher().search_on_this_thread("tea, more tea".as_bytes(), |hit| {
    ///     counts.add(hit.id());
    ///     Ok(())
    /// })?;
    /// assert_eq!(counts.total_hits(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[inline]
    pub fn add(&mut self, id: u32) {
        self.add_to_open(id, 1);
    }

    /// Adds the hit of a pattern, under its label or its plain form. `keep` is given each new form, and makes it last.
    ///
    /// ```
    /// let nothing = dictc::Builder::new(Default::default()).build()?;
    /// let mut counts = dictcore::Counts::by_term(&nothing);
    /// for _ in 0..2 {
    ///     counts.add_unlisted("email", || "a@example.org".into(), |form| form.leak());
    /// }
    /// assert!(counts.into_rows().map(|row| (row.name(), row.hits())).eq([("a@example.org", 2)]));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_unlisted(
        &mut self,
        label: &'a str,
        plain_form: impl FnOnce() -> String,
        keep: impl FnOnce(String) -> &'a str,
    ) {
        let id = match self.by_label {
            true => self.unlisted_id(label),
            false => {
                let form = plain_form();
                let known = self.unlisted_ids.get(&*form).copied();
                known.unwrap_or_else(|| self.unlisted_id(keep(form)))
            }
        };
        self.add_to_open(id, 1);
    }

    /// A label that the dictionary has too keeps its row.
    fn unlisted_id(&mut self, name: &'a str) -> u32 {
        *self.unlisted_ids.entry(name).or_insert_with(|| {
            let catalog = self.dictionary.index.catalog();
            let labels = if self.by_label { catalog.label_count } else { 0 };
            let row = (0..labels).find(|&label| catalog.label(label).text() == name);
            let row = row.unwrap_or_else(|| {
                self.added_rows.push(name);
                self.totals.push([0; 2]);
                self.last_document.extend(self.by_label.then_some(0));
                self.totals.len() - 1
            });
            self.unlisted.push((name, row as u32));
            self.open.push(0);
            self.open.len() as u32 - 1
        })
    }

    fn unlisted_of(&self, id: u32) -> Option<(&'a str, u32)> {
        self.unlisted.get((id as usize).checked_sub(self.dictionary.len())?).copied()
    }

    fn added_row(&self, row: u32) -> Option<&'a str> {
        let listed = self.totals.len() - self.added_rows.len();
        self.added_rows.get((row as usize).checked_sub(listed)?).copied()
    }

    /// Ends the open document. Hits added after this belong to the next.
    pub fn end_document(&mut self) {
        self.documents += 1;
        while let Some(id) = self.open_terms.pop() {
            let hits = std::mem::take(&mut self.open[id as usize]);
            self.hits += hits;
            match (self.unlisted_of(id), self.by_label) {
                (None, false) => self.add_to_total(id, [hits, 1]),
                (Some((_, row)), false) => self.add_to_total(row, [hits, 1]),
                (None, true) => (self.dictionary.index.catalog().label_numbers(id))
                    .for_each(|label| self.add_to_label(label, hits)),
                (Some((_, row)), true) => self.add_to_label(row as usize, hits),
            }
        }
    }

    fn add_to_label(&mut self, label: usize, hits: u64) {
        let last = std::mem::replace(&mut self.last_document[label], self.documents);
        self.add_to_total(label as u32, [hits, u64::from(last != self.documents)]);
    }

    /// Moves everything from `other` into this. Their open documents become one, so threads can
    /// share a document.
    ///
    /// ```
    /// # use dictcore::Counts;
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea", "milk"])?.build()?;
    /// let mut first = Counts::by_term(&dictionary);
    /// let mut second = Counts::by_term(&dictionary);
    /// first.extend(dictionary.find_iter("tea for"));
    /// second.extend(dictionary.find_iter("two, tea"));
    /// first.merge(&mut second);
    /// let rows: Vec<_> = first.into_rows().map(|row| (row.name(), row.hits(), row.documents())).collect();
    /// assert_eq!(rows, [("tea", 2, 1)]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the two count different dictionaries, or one terms and the other labels.
    pub fn merge(&mut self, other: &mut Self) {
        let kind = |counts: &Self| (counts.dictionary.content_id(), counts.by_label);
        assert!(kind(self) == kind(other), "only counts of the same things can be merged");
        while let Some(id) = other.open_terms.pop() {
            let own = other.unlisted_of(id).map_or(id, |(name, _)| self.unlisted_id(name));
            self.add_to_open(own, std::mem::take(&mut other.open[id as usize]));
        }
        while let Some(row) = other.seen.pop() {
            let id = other.added_row(row).map(|name| self.unlisted_id(name));
            let own = id.and_then(|id| self.unlisted_of(id)).map_or(row, |(_, own)| own);
            self.add_to_total(own, std::mem::take(&mut other.totals[row as usize]));
        }
        self.hits += std::mem::take(&mut other.hits);
    }

    /// All hits so far, each once, whatever its labels.
    pub fn total_hits(&self) -> u64 {
        self.hits + self.open_terms.iter().map(|&id| self.open[id as usize]).sum::<u64>()
    }

    /// Ends the open document, and gives what was hit: most hits first, then by id. Labels that tie
    /// come in the order of their first terms, and patterns' rows after the others, by name.
    pub fn into_rows(self) -> impl Iterator<Item = Count<'a>> {
        self.rows(false)
    }

    /// Gives the rows of [`Self::into_rows`], and `with_zeros` then what was never hit. It is
    /// faster for many terms, since the dictionary need not keep their text.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea", "milk"])?.build()?;
    /// let mut counts = dictcore::Counts::by_term(&dictionary);
    /// let mut table = String::new();
    /// counts.extend(dictionary.find_iter("tea for two"));
    /// counts.for_each_row(true, |row| table += &format!("{} {}, ", row.hits(), row.name()));
    /// assert_eq!(table, "1 tea, 0 milk, ");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn for_each_row(mut self, with_zeros: bool, mut on_row: impl FnMut(Count<'_>)) {
        if self.by_label {
            return self.rows(with_zeros).for_each(on_row);
        }
        let mut reader = self.dictionary.index.spelling_reader();
        let mut names = String::new();
        let rows = self.sorted(|id, added| {
            let start = names.len();
            names += added.unwrap_or_else(|| reader.read(id).text);
            start..names.len()
        });
        for (name, [hits, documents]) in rows {
            on_row(Count { name: &names[name], hits, documents });
        }
        for id in self.never_hit(with_zeros) {
            on_row(Count { name: reader.read(id).text, hits: 0, documents: 0 });
        }
    }

    fn rows(mut self, with_zeros: bool) -> impl Iterator<Item = Count<'a>> {
        let index = &*self.dictionary.index;
        let by_label = self.by_label;
        let name = move |number: u32| {
            if by_label {
                index.catalog().label(number as usize).text()
            } else {
                index.text(number)
            }
        };
        let rows = self.sorted(|number, added| added.unwrap_or_else(|| name(number))).into_iter();
        let zeros = self.never_hit(with_zeros).map(move |number| (name(number), [0; 2]));
        rows.chain(zeros).map(|(name, [hits, documents])| Count { name, hits, documents })
    }

    /// Ends the open document, and gives the name and the totals of all that was hit. `name` is told that of an added row.
    fn sorted<N>(&mut self, mut name: impl FnMut(u32, Option<&'a str>) -> N) -> Vec<(N, [u64; 2])> {
        self.end_document();
        // Terms are recovered several times as fast in the order of their ids.
        let mut seen = std::mem::take(&mut self.seen);
        seen.sort_unstable();
        // Threads add rows in no fixed order.
        let listed = seen.partition_point(|&number| self.added_row(number).is_none());
        seen[listed..].sort_unstable_by_key(|&number| self.added_row(number));
        let row = |number| (name(number, self.added_row(number)), self.totals[number as usize]);
        let mut rows: Vec<_> = seen.into_iter().map(row).collect();
        rows.sort_by_key(|(_, [hits, _])| std::cmp::Reverse(*hits));
        rows
    }

    fn never_hit(self, is_wanted: bool) -> impl Iterator<Item = u32> {
        let totals = if is_wanted { self.totals } else { Vec::new() };
        (0..).zip(totals).filter(|(_, [hits, _])| *hits == 0).map(|(number, _)| number)
    }

    #[inline]
    fn add_to_open(&mut self, id: u32, hits: u64) {
        let Some(count) = self.open.get_mut(id as usize) else { return };
        if *count == 0 {
            self.open_terms.push(id);
        }
        *count += hits;
    }

    fn add_to_total(&mut self, number: u32, [hits, documents]: [u64; 2]) {
        let total = &mut self.totals[number as usize];
        if total[0] == 0 {
            self.seen.push(number);
        }
        *total = [total[0] + hits, total[1] + documents];
    }
}

/// Adds hits to the open document.
impl Extend<Hit> for Counts<'_> {
    #[inline]
    fn extend<I: IntoIterator<Item = Hit>>(&mut self, hits: I) {
        hits.into_iter().for_each(|hit| self.add(hit.id));
    }
}

impl fmt::Debug for Counts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Counts").field("hits", &self.total_hits()).finish_non_exhaustive()
    }
}

/// A row of [`Counts`], which has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count<'a> {
    name: &'a str,
    hits: u64,
    documents: u64,
}

impl<'a> Count<'a> {
    /// The term as the list spelled it, or the label.
    pub fn name(self) -> &'a str {
        self.name
    }

    /// How often it was hit.
    pub fn hits(self) -> u64 {
        self.hits
    }

    /// How many documents had a hit of it.
    pub fn documents(self) -> u64 {
        self.documents
    }
}
