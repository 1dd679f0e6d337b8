//! The terms of a dictionary that exists, for one with other settings.

use dictc::{Builder, Error};
use dictcore::Dictionary;

/// With their labels, attributes and traits.
pub fn add_all(builder: &mut Builder, dictionary: &Dictionary) -> Result<(), Error> {
    dictcore::internal::sources(dictionary).iter().for_each(|source| builder.add_source(source));
    dictionary.terms().try_for_each(|term| builder.add_term(term))
}
