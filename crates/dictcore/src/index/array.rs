//! The PTN array of an open index: where it lies in the file, or in memory of its own.

use std::ops::Range;

use super::file::{IndexFile, slice};
use crate::Error;
use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::node::{MOST_LINKS, Shape};
use crate::format::trie::{Node, Trie};
use crate::format::{Tag, ptn};

pub struct Array {
    /// If there is none, `nodes` is where the array lies in the file.
    owned: Option<Vec<u8>>,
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
    /// The one that lies in `ptn`.
    pub fn read(ptn: &IndexFile, keys: u32) -> Result<Self, Error> {
        let (shape, codes) = shape_and_codes(ptn, [ptn::SHAPE, ptn::CODES])?;
        let alphabet = Alphabet::decode(&codes, ptn.section(ptn::ALPHABET));
        Self::new(ptn, None, shape, codes, alphabet, keys)
    }

    /// That of its stemmed forms.
    pub fn of_stems(ptn: &IndexFile, forms: u32) -> Result<Self, Error> {
        let [shape, nodes, tails, codes] = ptn::STEM_TRIE;
        let (shape, codes) = shape_and_codes(ptn, [shape, codes])?;
        let alphabet = Alphabet::decode(&codes, &[]);
        Self::lying_in(ptn, [nodes, tails], None, shape, codes, alphabet, forms)
    }

    /// `owned` takes the place of the file's own nodes.
    pub fn new(
        ptn: &IndexFile,
        owned: Option<Vec<u8>>,
        shape: Shape,
        codes: Codes,
        alphabet: Alphabet,
        keys: u32,
    ) -> Result<Self, Error> {
        Self::lying_in(ptn, [ptn::NODES, ptn::TAILS], owned, shape, codes, alphabet, keys)
    }

    fn lying_in(
        ptn: &IndexFile,
        [nodes, tails]: [Tag; 2],
        owned: Option<Vec<u8>>,
        shape: Shape,
        codes: Codes,
        alphabet: Alphabet,
        keys: u32,
    ) -> Result<Self, Error> {
        let header = ptn.container.header;
        let array = owned.as_deref().unwrap_or(ptn.section(nodes));
        let slots = shape.slots_in(array.len()).unwrap_or(0);
        ptn.require(slots > 0, "its PTNs are not whole rows")?;
        let counts_fit =
            slots + ptn.section(tails).len() <= MOST_LINKS && (keys as usize) < MOST_LINKS;
        ptn.require(counts_fit, "its counts do not fit its PTNs")?;

        // With no terms there is no valid id, so even a forged array must lead nowhere.
        let is_empty = header.terms == 0;
        let root = Node { link: shape.read(array, 0).link, sum: 0, ends_term: false };
        ptn.require((root.link as usize) < slots, "its root has no row")?;
        Ok(Self {
            root,
            nodes: ptn.container.section(nodes),
            tails: if is_empty { 0..0 } else { ptn.container.section(tails) },
            slots: if is_empty { 0 } else { slots as u32 },
            last_id: keys.saturating_sub(1),
            owned,
            shape,
            codes,
            alphabet,
        })
    }

    /// The bytes that a node takes in the file.
    pub fn width_in_file(&self) -> usize {
        match &self.owned {
            Some(owned) => self.nodes.len() / self.shape.slots_in(owned.len()).unwrap_or(1),
            None => self.shape.width(),
        }
    }

    #[inline]
    pub fn trie<'a>(&'a self, ptn: &'a IndexFile) -> Trie<'a> {
        let file = ptn.bytes.get();
        let &Self { shape, slots, root, last_id, .. } = self;
        let array = self.owned.as_deref().unwrap_or_else(|| slice(file, &self.nodes));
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

fn shape_and_codes(ptn: &IndexFile, [shape, codes]: [Tag; 2]) -> Result<(Shape, Codes), Error> {
    let codes = Codes::decode(ptn.section(codes));
    let codes =
        codes.ok_or_else(|| ptn.malformed("its codes are not groups of characters in order"))?;
    let shape = Shape::decode(ptn.section(shape));
    Ok((shape.ok_or_else(|| ptn.malformed("its PTNs have no known shape"))?, codes))
}
