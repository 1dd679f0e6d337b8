//! A term that is made of a row's cells.

use std::str::FromStr;

use dictio::Column;

use crate::error::{Cause, Error};

/// Text in which `{heading}` or `{number}` stands for a cell, and `{{` and `}}` for braces. A row in which one of
/// those cells is empty gives no term.
///
/// ```
/// let options = dictc::ListOptions::default().with_term_templates(["{genus} {species}".parse()?]);
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_list("birds.csv", "genus,species\nPica,pica\nCorvus,\n".as_bytes(), &options)?;
/// assert!(builder.build()?.terms().map(|term| term.text()).eq(["Pica pica"]));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TermTemplate(Vec<Piece<Column>>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece<C> {
    Text(String),
    Cell(C),
}

impl<C> Piece<C> {
    pub fn cell(&self) -> Option<&C> {
        if let Self::Cell(cell) = self { Some(cell) } else { None }
    }
}

impl TermTemplate {
    pub(super) fn columns(&self) -> impl Iterator<Item = &Column> {
        self.0.iter().filter_map(Piece::cell)
    }

    pub(super) fn placed(
        &self,
        place: impl Fn(&Column) -> Result<usize, Error>,
    ) -> Result<Vec<Piece<usize>>, Error> {
        let placed = |piece: &Piece<Column>| match piece {
            Piece::Text(text) => Ok(Piece::Text(text.clone())),
            Piece::Cell(column) => place(column).map(Piece::Cell),
        };
        self.0.iter().map(placed).collect()
    }
}

impl FromStr for TermTemplate {
    type Err = Error;

    fn from_str(mut rest: &str) -> Result<Self, Error> {
        let mut pieces = Vec::new();
        while let Some(brace) = rest.find(['{', '}']) {
            let is_doubled = rest[brace..].starts_with("{{") || rest[brace..].starts_with("}}");
            pieces.push(Piece::Text(rest[..brace + usize::from(is_doubled)].into()));
            if is_doubled {
                rest = &rest[brace + 2..];
                continue;
            }
            let named = rest[brace..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (name, after) =
                named.filter(|(name, _)| !name.trim().is_empty()).ok_or(Cause::BadOption(
                    "braces must hold a column's name or number; write {{ and }} for braces",
                ))?;
            pieces.push(Piece::Cell(Column::number_or_name(name)));
            rest = after;
        }
        pieces.push(Piece::Text(rest.into()));
        match pieces.iter().any(|piece| piece.cell().is_some()) {
            true => Ok(Self(pieces)),
            false => {
                Err(Cause::BadOption("it names no column; put one in braces, as in {name}").into())
            }
        }
    }
}
