//! Rows whose cells always have names: the objects of JSON, and Parquet.

use dictio::Cell;
use dictio::ErrorKind as InputKind;
use dictio::csv::Header;

use super::ListOptions;
use super::diagnosis::Diagnosis;
use super::headings::{Roles, SplitCounts, column_at, unsplit_doubt};
use super::intake::Intake;
use super::places::{Places, check_numbers};
use crate::{Error, WarningKind};

/// Whether it means anything that a column comes first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keys {
    Ordered,
    Unordered,
}

pub struct Named {
    header: Header,
    /// The places among the headings of the cells that a row must bring.
    pub wanted: Vec<usize>,
    /// Among those cells.
    places: Places,
    /// Where no column was named, and the names leave doubt.
    guess: Option<Roles>,
    /// The places of the aliases that are looked at, to see what comes between them.
    aliases: Vec<usize>,
    splits: SplitCounts,
}

impl Named {
    /// `header` has a heading or more.
    pub fn new(header: Header, keys: Keys, options: &ListOptions) -> Result<Self, Error> {
        let width = header.headings().len();
        if let Some(name) = options.headings().find(|name| !header.has(name)) {
            let message =
                format!("there is no column {name:?}; the columns are: {}", header.columns());
            return Err(Error::of_input(InputKind::NoSuchColumn, message));
        }
        check_numbers(options, width)?;
        let roles = Roles::of(header.headings());
        let mut places = match options.has_columns() {
            true => Places::chosen(options, &header, true)?,
            false => Places::new(roles.term, roles.labels_or_second(width)),
        };
        let is_term_clear = !options.term_columns.is_empty()
            || header.headings()[roles.term] == "term"
            || width == 1
            || (keys == Keys::Ordered && roles.term == 0);
        if options.term_columns.is_empty() && !places.has(roles.term) {
            places.terms = vec![roles.term];
        }
        let is_clear =
            is_term_clear && (options.has_columns() || (0..width).all(|place| places.has(place)));
        let mut aliases = roles.aliases.clone();
        aliases.retain(|place| !is_clear || places.terms.contains(place));
        let guess = (!is_clear).then_some(Roles { term: places.terms[0], ..roles });
        let all = places.all().chain(aliases.iter().copied());
        let mut wanted = Vec::from_iter(all.filter(|&place| place < width));
        wanted.sort_unstable();
        wanted.dedup();
        Ok(Self {
            places: places.among(&wanted),
            header,
            wanted,
            guess,
            aliases,
            splits: SplitCounts::default(),
        })
    }

    /// Where a row's first term is, among its cells.
    pub fn term_place(&self) -> usize {
        self.places.terms[0]
    }

    pub fn take(
        &mut self,
        line: u64,
        cells: &[Cell<'_>],
        intake: &mut Intake<'_>,
    ) -> Result<(), Error> {
        self.observe(cells);
        intake.take(line, cells, &self.places)
    }

    pub fn observe(&mut self, cells: &[Cell<'_>]) {
        for (_, cell) in
            self.wanted.iter().zip(cells).filter(|(place, _)| self.aliases.contains(place))
        {
            if let Cell::One(aliases) = cell {
                self.splits.add(aliases);
            }
        }
    }

    /// The options that would say what the names suggest, unless these do.
    pub fn remedy(&self, options: &ListOptions) -> Option<ListOptions> {
        let guess = self.guess.as_ref()?;
        let headings = self.header.headings();
        Some(match options.has_columns() {
            true => options.clone().with_term_columns([column_at(headings, guess.term)]),
            false => {
                guess.options(headings, &self.splits, options.clone()).with_header(options.header)
            }
        })
    }

    pub fn finish(self, intake: &mut Intake<'_>) {
        let options = intake.options;
        let Some(remedy) = self.remedy(options) else {
            let unsplit = self.splits.likeliest().filter(|_| options.split.is_none());
            intake.diagnosis = unsplit.map(|c| {
                Diagnosis::new(WarningKind::SeveralTerms, 0, unsplit_doubt(c))
                    .with_remedy(options.clone().with_split(c))
            });
            return;
        };
        let term = &self.header.headings()[self.wanted[self.term_place()]];
        let doubt = format!("no column of terms was named, so they were taken from {term:?}");
        intake.diagnosis =
            Some(Diagnosis::new(WarningKind::NoColumnNamed, 0, doubt).with_remedy(remedy));
    }
}
