//! The traits of an open index's terms.

use std::ops::Range;

use super::file::{IndexFile, slice};
use crate::format::lens;
use crate::format::packed::Packed;
use crate::{Error, Traits};

#[derive(Default)]
pub struct TraitTable {
    /// Those that any term has.
    pub any: Traits,
    by_id: Range<usize>,
}

impl TraitTable {
    pub fn new(lens: &IndexFile) -> Result<Self, Error> {
        let Some((&bits, by_id)) = lens.section(lens::TRAITS).split_first() else {
            return Ok(Self::default());
        };
        let any = Traits::from_bits(bits);
        lens.require(any.bits() == bits, "its terms have traits that are not known ones")?;
        lens.require(
            Packed::checked_len(by_id) == Some(lens.container.header.terms.into()),
            "its traits do not fit its terms",
        )?;
        let section = lens.container.section(lens::TRAITS);
        Ok(Self { any, by_id: section.start + 1..section.end })
    }

    #[inline]
    pub fn of(&self, lens: &IndexFile, id: u32) -> Traits {
        if self.any == Traits::NONE {
            return Traits::NONE;
        }
        let bits = Packed::new(slice(lens.bytes.get(), &self.by_id)).get(id as usize);
        Traits::from_bits(bits as u8 & self.any.bits())
    }
}
