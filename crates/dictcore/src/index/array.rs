//! The PTN array of an open index: where it lies in the file, or widened from version 1.

use std::ops::Range;

use super::file::{IndexFile, slice};
use crate::Error;
use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::node::{MOST_LINKS, ROW, Shape};
use crate::format::packed::Packed;
use crate::format::trie::{Node, Trie};
use crate::format::{lens, ptn, version1};

pub struct Array {
    /// If there is none, `nodes` is where the array lies in the file.
    widened: Option<Vec<u8>>,
    nodes: Range<usize>,
    tails: Range<usize>,
    shape: Shape,
    slots: u32,
    root: Node,
    last_id: u32,
    pub codes: Codes,
    pub alphabet: Alphabet,
}

impl Array {
    pub fn new(ptn: &IndexFile, lens: &IndexFile, keys: u32) -> Result<Self, Error> {
        let header = ptn.container.header;
        let codes = Codes::decode(ptn.section(ptn::CODES));
        let codes = codes
            .ok_or_else(|| ptn.malformed("its codes are not groups of characters in order"))?;
        let (widened, shape, alphabet) = if ptn.container.version == 1 {
            let version1::Widened { array, shape, alphabet } = widen(ptn, lens)?;
            (Some(array), shape, alphabet)
        } else {
            let shape = Shape::decode(ptn.section(ptn::SHAPE));
            let shape = shape.ok_or_else(|| ptn.malformed("its PTNs have no known shape"))?;
            (None, shape, Alphabet::decode(&codes, ptn.section(ptn::ALPHABET)))
        };
        let array = widened.as_deref().unwrap_or(ptn.section(ptn::NODES));
        let slots = shape.slots_in(array.len()).unwrap_or(0);
        ptn.require(slots > 0, "its PTNs are not whole rows")?;
        let counts_fit =
            slots + ptn.section(ptn::TAILS).len() <= MOST_LINKS && (keys as usize) < MOST_LINKS;
        ptn.require(counts_fit, "its counts do not fit its PTNs")?;

        // With no terms there is no valid id, so even a forged array must lead nowhere.
        let is_empty = header.terms == 0;
        let root = Node { link: shape.read(array, 0).link, sum: 0, ends_term: false };
        ptn.require((root.link as usize) < slots, "its root has no row")?;
        Ok(Self {
            root,
            nodes: ptn.container.section(ptn::NODES),
            tails: if is_empty { 0..0 } else { ptn.container.section(ptn::TAILS) },
            slots: if is_empty { 0 } else { slots as u32 },
            last_id: keys.saturating_sub(1),
            widened,
            shape,
            codes,
            alphabet,
        })
    }

    #[inline]
    pub fn trie<'a>(&'a self, ptn: &'a IndexFile) -> Trie<'a> {
        let (file, &Self { shape, slots, root, last_id, .. }) = (ptn.bytes.get(), self);
        let array = self.widened.as_deref().unwrap_or_else(|| slice(file, &self.nodes));
        Trie {
            array,
            tails: slice(file, &self.tails),
            codes: &self.codes,
            shape,
            slots,
            root,
            last_id,
        }
    }
}

fn widen(ptn: &IndexFile, lens: &IndexFile) -> Result<version1::Widened, Error> {
    let (header, array) = (ptn.container.header, ptn.section(ptn::NODES));
    let slots = array.len() / version1::WIDTH;
    let whole_rows = array.len().is_multiple_of(ROW * version1::WIDTH)
        && (1..=version1::MOST_SLOTS).contains(&slots);
    ptn.require(whole_rows, "its PTNs are not whole rows")?;
    let counts_fit = header.terms < header.nodes && header.nodes as usize <= slots;
    ptn.require(counts_fit, "its counts do not fit its PTNs")?;

    let ids = lens.section(lens::IDS);
    let ids_fit = lens.section(lens::RANKS).len() == slots / version1::SLOTS_PER_RANK * 8
        && Packed::checked_len(ids) == Some(header.terms.into());
    lens.require(ids_fit, "its ids do not fit the PTNs")?;
    Ok(version1::widen(array, Packed::new(ids), header.terms))
}
