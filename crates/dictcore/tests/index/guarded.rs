//! A search reads nothing past the end of its text or its index.

use dictcore::Dictionary;
use dictcore::internal::format::node::{Ptn, Shape};
use dictcore::internal::format::ptn;
use memmap2::MmapMut;

use crate::exercise::exercise;
use crate::parts::Parts;
use crate::{TEXT, sample};

/// Bytes that end where a page begins that cannot be read. It stays mapped, so nothing takes its place.
struct AtTheEdge(MmapMut, std::ops::Range<usize>);

impl AtTheEdge {
    #[allow(unsafe_code)]
    fn new(bytes: &[u8]) -> Self {
        // Whole pages of any size.
        const LEN: usize = 1 << 20;
        let mut map = MmapMut::map_anon(2 * LEN).unwrap();
        map[LEN - bytes.len()..LEN].copy_from_slice(bytes);
        // SAFETY: the upper half is this map's own, and only the lower is read from here on.
        let status =
            unsafe { libc::mprotect(map[LEN..].as_mut_ptr().cast(), LEN, libc::PROT_NONE) };
        assert_eq!(status, 0);
        Self(map, LEN - bytes.len()..LEN)
    }
}

impl AsRef<[u8]> for AtTheEdge {
    fn as_ref(&self) -> &[u8] {
        &self.0[self.1.clone()]
    }
}

#[test]
fn the_page_after_the_bytes_is_protected() {
    let edge = AtTheEdge::new(b"last");
    let guard = format!("{:08x}-", edge.as_ref().as_ptr_range().end.addr());
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert!(maps.lines().any(|map| map.starts_with(&guard) && map.contains(" ---p ")));
}

#[test]
fn texts_that_end_at_a_guard_page() {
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
fn wild_links_in_an_array_or_tails_that_end_at_a_guard_page() {
    let mut parts = Parts::of(&sample());
    let mut random = fastrand::Rng::with_seed(6);
    for round in 0..400 {
        // The root's children are real, and link to the last slots, just past them or far away.
        let link_bits = random.u32(9..32);
        let count_bits = random.u32(1..32);
        let mut ptn = |byte| Ptn {
            byte,
            ends_term: random.bool(),
            link: random.u32(..1 << link_bits) >> random.u32(..link_bits - 7),
            count: random.u32(..1 << count_bits),
        };
        let mut ptns = Vec::from_iter((0..=u8::MAX).map(&mut ptn));
        ptns[0] = Ptn::default();
        parts.sections[0].clear();
        *parts.section(0, ptn::TAILS) = TEXT.to_lowercase().into();
        parts.set_ptns(
            Shape::fitting(u32::MAX >> (32 - link_bits), u32::MAX >> (32 - count_bits)),
            &ptns,
        );
        let last = [ptn::NODES, ptn::TAILS][round % 2];
        parts.sections[0].sort_by_key(|section| section.0 == last);
        let [ptn, lens] = parts.files();
        let forged = Dictionary::from_bytes(AtTheEdge::new(&ptn), lens).unwrap();
        exercise(&forged, TEXT.repeat(4).as_bytes());
    }
}
