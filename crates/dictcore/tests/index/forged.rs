//! With valid checksums, any bytes give an error or a bounded result.

use dictcore::internal::containers;
use dictcore::internal::format::container::{self, Half, seal};
use dictcore::internal::format::node::{END_BIT, ROW, encode_link};
use dictcore::internal::format::{Tag, ptn};
use dictcore::{Boundary, Dictionary, Settings};

use crate::exercise::exercise;
use crate::{TEXT, files, sample};

const HEADER: std::ops::Range<usize> = 24..64;

#[test]
fn random_bytes_anywhere() {
    let (mut random, original, mut opened) = (fastrand::Rng::with_seed(6), files(&sample()), 0);
    for _ in 0..6000 {
        let (mut files, half) = (original.clone(), random.usize(..2));
        for _ in 0..random.choice([1, 1, 3, 30]).unwrap() {
            let at = random.usize(16..files[half].len());
            let any = random.u8(..);
            files[half][at] = random.choice([0, 1, 0xFF, any]).unwrap();
        }
        let header = files[half][HEADER].to_vec();
        files[1 - half][HEADER].copy_from_slice(&header);
        files.iter_mut().for_each(|file| seal(file));
        let [ptn, lens] = files;
        if let Ok(dictionary) = Dictionary::from_bytes(ptn, lens) {
            exercise(&dictionary, TEXT.as_bytes());
            opened += 1;
        }
    }
    assert!(opened > 3000, "only {opened} forgeries got past opening");
}

/// A `.ptn` file with this array and no other section.
pub fn with_nodes(dictionary: &Dictionary, ptns: &[u32]) -> Vec<u8> {
    let sections: [(Tag, &[u8]); 1] = [(ptn::NODES, bytemuck::cast_slice(ptns))];
    container::encode(Half::Ptn, &containers(dictionary)[0].header, &sections)
}

/// Every byte leads to a node that ends a term and has every byte as a child, markers included.
#[test]
fn a_trie_that_never_ends() {
    for boundary in [Boundary::Unicode, Boundary::None] {
        let builder =
            dictc::Builder::from_terms(Settings::default().with_boundary(boundary), ["a b"]);
        let honest = builder.unwrap().build().unwrap();
        let ptns: Vec<u32> = (0..ROW as u32)
            .map(|slot| slot | 1 << END_BIT | encode_link(slot, 0).unwrap())
            .collect();
        let forged = Dictionary::from_bytes(with_nodes(&honest, &ptns), files(&honest)[1].clone());
        let forged = forged.unwrap();
        for text in [TEXT.repeat(200).as_bytes(), b"a", &[b'a'; 9000], &[0xFF; 300]] {
            exercise(&forged, text);
        }
    }
}
