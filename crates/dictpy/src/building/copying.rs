//! The terms of a dictionary that exists, for one with other settings.

use dictc::{Builder, Error};
use dictcore::Dictionary;

/// With their labels and attributes.
pub fn add_all(builder: &mut Builder, dictionary: &Dictionary) -> Result<(), Error> {
    dictcore::internal::sources(dictionary).iter().for_each(|source| builder.add_source(source));
    let mut reader = dictionary.term_reader();
    for term in dictionary.terms() {
        let labels = Vec::from_iter(term.labels());
        let text = reader.text(term);
        builder.add_row(&[text], &labels, &[])?;
        for row in term.attributes() {
            builder.add_row(&[text], &[], &Vec::from_iter(row.iter()))?;
        }
        // The new settings may tell these apart.
        term.other_spellings()
            .try_for_each(|spelling| builder.add_row(&[spelling], &labels, &[]))?;
    }
    Ok(())
}
