//! What a row of a list says about its terms.

use std::fmt;

use crate::format::attributes::decode;

/// The named values that one row of a list gave to a [`Term`](crate::Term).
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_row(&["Paris", "Lutetia"], &["city"], &[("id", "17"), ("country", "FR")])?;
/// builder.add_row(&["Paris"], &["city"], &[("id", "40"), ("country", "US")])?;
/// let places = builder.build()?;
///
/// let countries = places.get("paris").unwrap().attributes().map(|row| row.get("country"));
/// assert_eq!(Vec::from_iter(countries), [Some("FR"), Some("US")]);
///
/// let row = places.get("lutetia").unwrap().attributes().next().unwrap();
/// assert_eq!(Vec::from_iter(row.iter()), [("id", "17"), ("country", "FR")]);
/// assert_eq!(Vec::from_iter(places.attribute_names()), ["id", "country"]);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Attributes<'a> {
    pub(crate) names: &'a [Box<str>],
    pub(crate) row: &'a [u8],
}

impl<'a> Attributes<'a> {
    /// The value with exactly this name. An empty cell has an empty one.
    pub fn get(self, name: &str) -> Option<&'a str> {
        self.iter().find(|&(own, _)| own == name).map(|(_, value)| value)
    }

    /// Each name and its value, in the order in which they were given.
    pub fn iter(self) -> impl Iterator<Item = (&'a str, &'a str)> + Clone {
        // Only in a forged index is any left out.
        decode(self.row).take(self.names.len()).filter_map(move |(name, value)| {
            Some((&**self.names.get(usize::from(name))?, str::from_utf8(value).ok()?))
        })
    }
}

impl fmt::Debug for Attributes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}
