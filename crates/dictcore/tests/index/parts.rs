//! An index taken apart, to be put together in another way. Shared with the search tests.

use dictcore::Dictionary;
use dictcore::internal::containers;
use dictcore::internal::format::container::{self, Half};
use dictcore::internal::format::header::Header;
use dictcore::internal::format::node::{Ptn, Shape};
use dictcore::internal::format::{Tag, ptn};

#[derive(Clone)]
pub struct Parts {
    pub version: u8,
    pub header: Header,
    /// Those of the `.ptn` file, and those of the `.lens` file.
    pub sections: [Vec<(Tag, Vec<u8>)>; 2],
}

impl Parts {
    pub fn of(dictionary: &Dictionary) -> Self {
        let frames = containers(dictionary);
        let files = [dictionary.ptn_bytes(), dictionary.lens_bytes()];
        let sections = [0, 1].map(|half| {
            frames[half]
                .sections
                .iter()
                .map(|(tag, range)| (*tag, files[half][range.clone()].to_vec()))
                .collect()
        });
        Self { version: frames[0].version as u8, header: frames[0].header, sections }
    }

    /// A section of the `.ptn` file (0) or the `.lens` file (1). One that is absent is added, last.
    pub fn section(&mut self, half: usize, tag: Tag) -> &mut Vec<u8> {
        let sections = &mut self.sections[half];
        let place = sections.iter().position(|section| section.0 == tag).unwrap_or_else(|| {
            sections.push((tag, Vec::new()));
            sections.len() - 1
        });
        &mut sections[place].1
    }

    pub fn ptns(&mut self) -> Vec<Ptn> {
        let shape = Shape::decode(self.section(0, ptn::SHAPE)).unwrap();
        let array = self.section(0, ptn::NODES);
        (0..shape.slots_in(array.len()).unwrap() as u32)
            .map(|slot| shape.read(array, slot))
            .collect()
    }

    pub fn set_ptns(&mut self, shape: Shape, ptns: &[Ptn]) {
        let mut array = vec![0; shape.array_len(ptns.len())];
        (0..).zip(ptns).for_each(|(slot, &ptn)| shape.write(&mut array, slot, ptn));
        *self.section(0, ptn::NODES) = array;
        *self.section(0, ptn::SHAPE) = shape.encode().into();
    }

    pub fn files(&self) -> [Vec<u8>; 2] {
        [(Half::Ptn, &self.sections[0]), (Half::Lens, &self.sections[1])].map(|(half, sections)| {
            let sections: Vec<_> = sections.iter().map(|(tag, bytes)| (*tag, &bytes[..])).collect();
            let mut file = container::encode(half, &self.header, &sections);
            file[8] = self.version;
            container::seal(&mut file);
            file
        })
    }

    pub fn open(&self) -> Result<Dictionary, dictcore::Error> {
        let [ptn, lens] = self.files();
        Dictionary::from_bytes(ptn, lens)
    }
}
