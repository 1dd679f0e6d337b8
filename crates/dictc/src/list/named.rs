//! Rows whose cells always have names: the objects of JSON, and Parquet.

use dictio::csv::Header;

use super::columns::Table;
use super::intake::Intake;
use super::places::{Places, check_names};
use super::row::{Origin, Row};
use crate::Error;

/// `header` has a heading or more. `rows` and `hidden` are as a [`Table`] has them.
pub fn places(
    header: &Header,
    rows: &[Row],
    hidden: &[usize],
    origin: Origin,
    intake: &mut Intake<'_>,
) -> Result<Places, Error> {
    let options = &*intake.options;
    check_names(options, header)?;
    let places = Table { header: Some((0, header)), rows, hidden, origin, options }.places()?;
    intake.summary.say(places.described(header.headings()));
    Ok(places)
}
