//! What a search allocates, and what it reads.

use std::io::{self, Read};

use allocation_counter::measure;
use dictcore::internal::{Kernel, with_kernel};
use dictcore::{Dictionary, Replacer};
use memmap2::MmapMut;

use crate::exercise::exercise;
use crate::forged::with_nodes;
use crate::{TEXT, files, sample};

#[test]
fn after_the_first_search_none_allocates() {
    for dictionary in Kernel::available().map(|kernel| with_kernel(&sample(), kernel)) {
        let search = || assert_eq!(dictionary.find_iter(TEXT).count(), 6);
        search();
        assert_eq!(measure(|| (0..100).for_each(|_| search())).count_total, 0);
    }
}

#[test]
fn endless_runs_are_searched_in_bounded_memory() {
    let dictionary = sample();
    for run in ["a", " ", "\u{301}", "new ", "東", "\u{1161}"] {
        let text = ["new ", &run.repeat((6 << 20) / run.len())].concat();
        let usage = measure(|| {
            dictionary.searcher().search(text.as_bytes(), |_| Ok(())).unwrap();
            Replacer::masking(&dictionary).replace_stream(text.as_bytes(), io::sink()).unwrap();
        });
        assert!(usage.bytes_max < 2 << 20, "{run:?}: {usage:?}");
    }
}

#[test]
#[ignore = "searches 5 GiB"]
fn offsets_past_4_gib() {
    const GAP: u64 = 5 << 30;
    for threads in [1, 2] {
        let stream = b"newt".chain(io::repeat(b'.').take(GAP)).chain(&b"New York"[..]);
        let mut hits = Vec::new();
        let outcome = sample().searcher().threads(threads).search(stream, |hit| {
            hits.push(hit.start()..hit.end());
            Ok(())
        });
        outcome.unwrap();
        assert_eq!(hits, [0..4, GAP + 4..GAP + 12]);
    }
}

/// Bytes that end where an unmapped page begins.
struct AtTheEdge(MmapMut, usize);

impl AtTheEdge {
    fn new(bytes: &[u8]) -> Self {
        const LEN: usize = 1 << 20;
        // Maps are laid end to end once the gaps are full. Dropping the upper one leaves the edge.
        let mut maps = vec![MmapMut::map_anon(LEN).unwrap()];
        while maps.len() < 1000 {
            let mut map = MmapMut::map_anon(LEN).unwrap();
            if maps.iter().any(|above| above.as_ptr() == map.as_ptr_range().end) {
                map[LEN - bytes.len()..].copy_from_slice(bytes);
                return Self(map, LEN - bytes.len());
            }
            maps.push(map);
        }
        panic!("no two maps were adjacent");
    }
}

impl AsRef<[u8]> for AtTheEdge {
    fn as_ref(&self) -> &[u8] {
        &self.0[self.1..]
    }
}

#[test]
#[cfg(target_os = "linux")]
fn texts_that_end_at_an_unmapped_page() {
    let dictionary = sample();
    let text =
        AtTheEdge::new(["~".repeat(9000), TEXT.repeat(3), "~".repeat(150)].concat().as_bytes());
    let ending_in_a_term =
        AtTheEdge::new(TEXT.repeat(4).trim_end_matches(|c| c != '東').as_bytes());
    for text in [text.as_ref(), ending_in_a_term.as_ref()] {
        for len in (0..200).chain([text.len()]) {
            exercise(&dictionary, &text[text.len() - len..]);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn wild_links_in_an_array_that_ends_at_an_unmapped_page() {
    let (honest, mut random) = (sample(), fastrand::Rng::with_seed(6));
    for _ in 0..200 {
        // The root's children are real, and link just past the end or far away.
        let shift = random.u32(..16);
        let mut ptns: Vec<u32> =
            (0..256).map(|slot| slot | random.u32(..) >> shift & !0xFF).collect();
        ptns[0] = 0;
        let ptn = AtTheEdge::new(&with_nodes(&honest, &ptns));
        let forged = Dictionary::from_bytes(ptn, files(&honest)[1].clone()).unwrap();
        exercise(&forged, TEXT.repeat(4).as_bytes());
    }
}
