//! With valid checksums, any bytes give an error or a bounded result.

use dictcore::internal::format::container::seal;
use dictcore::internal::format::node::{Ptn, ROW, Shape};
use dictcore::internal::format::trie::TAIL_END;
use dictcore::internal::format::{lens, packed, ptn};
use dictcore::{Boundary, Dictionary, Fold, Settings};

use crate::exercise::exercise;
use crate::parts::Parts;
use crate::{TEXT, files, sample, sample_of_version_1};

const HEADER: std::ops::Range<usize> = 24..64;

#[test]
fn random_bytes_anywhere() {
    [sample(), sample_of_version_1(), sample_with_senses(), sample_with_stems()]
        .iter()
        .for_each(forge_at_random);
}

fn sample_with_senses() -> Dictionary {
    let settings =
        Settings::default().with_folds(Fold::ALL).with_smart_case(true).with_wildcards(true);
    let terms = ["New York", "new*", "*ork*", "*t", "Zurich", "Zürich", "a-b", "A", "a"];
    let mut builder = dictc::Builder::from_terms(settings, terms).unwrap();
    builder.add_exception("a b").unwrap();
    let people = "id,first name,last name\n1,Ann,Lee\n2,Bob,Lee\n";
    builder.add_list("a.csv", people.as_bytes(), &Default::default()).unwrap();
    builder.build().unwrap()
}

fn sample_with_stems() -> Dictionary {
    let settings = Settings::default().with_names(true).with_language("en".parse().ok());
    let terms = ["New Yorks", "news", "newed", "Zurichs", "zurichly", "#a-bs", "An"];
    let mut builder = dictc::Builder::from_terms(settings, terms).unwrap();
    builder.add_exception("a bs").unwrap();
    builder.build().unwrap()
}

fn forge_at_random(honest: &Dictionary) {
    let mut random = fastrand::Rng::with_seed(6);
    let original = files(honest);
    let mut opened = 0;
    for _ in 0..6000 {
        let mut files = original.clone();
        let half = random.usize(..2);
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

/// It has room for any link and any count.
fn widest() -> Shape {
    Shape::new(9, 31, 31).unwrap()
}

fn compile(terms: &[&str]) -> Parts {
    Parts::of(&dictc::Builder::from_terms(Default::default(), terms).unwrap().build().unwrap())
}

/// It opens and does no harm, and the full check refuses it.
#[track_caller]
fn is_harmless_and_found_out(parts: &Parts, text: &str) {
    let forged = parts.open().unwrap();
    exercise(&forged, text.as_bytes());
    assert!(forged.check().unwrap_err().to_string().contains("the file is malformed"));
}

/// Every byte leads to a node that ends a term and has every byte as a child, sentinels included.
#[test]
fn a_trie_that_never_ends() {
    for (boundary, count) in
        [(Boundary::Unicode, 1), (Boundary::None, 0), (Boundary::None, 1 << 20)]
    {
        let builder =
            dictc::Builder::from_terms(Settings::default().with_boundary(boundary), ["a b"]);
        let mut parts = Parts::of(&builder.unwrap().build().unwrap());
        parts.sections[0].clear();
        let ptns =
            Vec::from_iter((0..=u8::MAX).map(|byte| Ptn { byte, ends_term: true, link: 0, count }));
        parts.set_ptns(Shape::fitting(0xFF, count), &ptns);
        is_harmless_and_found_out(&parts, &TEXT.repeat(200));
        for text in [&b"a"[..], &[b'a'; 9000], &[0xFF; 300]] {
            exercise(&parts.open().unwrap(), text);
        }
    }
}

#[test]
fn any_one_count_or_link_that_lies() {
    let terms = ["cat", "cats", "hat", "hats", "wombat burrows", "zebra", "zebra crossings"];
    let mut honest = compile(&terms);
    let text = terms.join(", ");
    let ptns = honest.ptns();
    let tails = honest.section(0, ptn::TAILS).len() as u32;
    let root = ptns[0].link;
    for (slot, &ptn) in ptns.iter().enumerate().skip(1).filter(|(_, ptn)| ptn.link != 0) {
        let counts =
            [ptn.count + 1, ptn.count + 7, (1 << 31) - 1].map(|count| Ptn { count, ..ptn });
        let links =
            [root, ROW as u32 + 1, ROW as u32 + tails - 1, ROW as u32 + tails, (1 << 31) - 1];
        let links =
            links.into_iter().filter(|&link| link != ptn.link).map(|link| Ptn { link, ..ptn });
        for lie in counts.into_iter().chain(links).chain([Ptn { ends_term: !ptn.ends_term, ..ptn }])
        {
            let mut parts = honest.clone();
            let mut ptns = ptns.clone();
            ptns[slot] = lie;
            // As narrow as it can be, so that the vector kernels meet it.
            parts.set_ptns(
                Shape::fitting(lie.link.max(ROW as u32 + tails), lie.count.max(7)),
                &ptns,
            );
            is_harmless_and_found_out(&parts, &text);
        }
    }
}

#[test]
fn counts_whose_sum_overflows() {
    let mut parts = compile(&["a", "ab", "abc", "abcd", "abcde"]);
    let ptns =
        Vec::from_iter(parts.ptns().into_iter().map(|ptn| Ptn { count: (1 << 31) - 1, ..ptn }));
    for shape in [Shape::fitting(0xFF, (1 << 31) - 1), widest()] {
        parts.set_ptns(shape, &ptns);
        is_harmless_and_found_out(&parts, "a ab abc abcd abcde");
    }
}

#[test]
fn tails_that_are_missing_cut_short_or_endless() {
    let honest = compile(&["aaaaaaaaaaaa", "b"]);
    let text = ["aaaaaaaaaaaa ", &"a".repeat(40_000)].concat();
    let endless = [b'a'; 50_000];
    for tails in [&[][..], b"aaa", &endless[..11], &endless, &[TAIL_END; 20], &[0xFF; 300]] {
        let mut parts = honest.clone();
        *parts.section(0, ptn::TAILS) = tails.into();
        is_harmless_and_found_out(&parts, &text);
    }
}

/// Forty rows hold 2^40 terms.
#[test]
fn far_more_terms_than_it_admits() {
    let mut parts = compile(&[&"a".repeat(40)]);
    let ptn = |slot: u32| {
        let row = slot / ROW as u32;
        let is_child = matches!(slot as u8 ^ 1, b'a' | b'b');
        let link = if row == 40 { 0xFF } else { (row + 1) * ROW as u32 + 1 };
        let ends_term = row == 40;
        Ptn {
            byte: slot as u8 ^ u8::from(is_child && row > 0),
            ends_term,
            link,
            count: ends_term.into(),
        }
    };
    parts.set_ptns(widest(), &Vec::from_iter((0..41 * ROW as u32).map(ptn)));
    *parts.section(0, ptn::ALPHABET) = vec![0xFF; 32];
    is_harmless_and_found_out(&parts, &"ab".repeat(20));
    assert!(parts.open().unwrap().near(&"a".repeat(40), 255).len() <= 1);
}

#[test]
fn a_term_that_the_alphabet_hides() {
    let mut parts = compile(&["cat", "dog"]);
    parts.header.terms = 1;
    *parts.section(1, lens::LENGTHS) = packed::encode(&[3_u8]);
    *parts.section(0, ptn::ALPHABET) = compile(&["cat"]).section(0, ptn::ALPHABET).clone();
    is_harmless_and_found_out(&parts, "cat dog");
}

#[test]
fn a_prefix_filter_that_hides_terms_or_has_an_odd_size() {
    let mut parts = compile(&["teapots", "zebra crossings"]);
    parts.section(0, ptn::PREFIX_FILTER).split_last_mut().unwrap().1.fill(0);
    is_harmless_and_found_out(&parts, "teapots");
    for bytes in [1, 4, 5, 66, 96, 1 << 17] {
        *parts.section(0, ptn::PREFIX_FILTER) = vec![0; bytes];
        assert_eq!(parts.open().unwrap().find_iter("teapots").count(), 1);
    }
}

#[test]
fn codes_that_lie_or_are_out_of_order() {
    let with_codes = |window: u16, groups: &str| {
        let mut parts = compile(&["мир", "дом"]);
        *parts.section(0, ptn::CODES) = [&window.to_le_bytes(), groups.as_bytes()].concat();
        parts
    };
    assert_eq!(with_codes(8, "д и м о р").open().unwrap().find_iter("ДОМ").count(), 1);
    for (window, groups) in
        [(8, "д и м"), (8, "ди мо р"), (511, "Д И М О Р"), (0xD800 / 128, "’ 東 🚀")]
    {
        is_harmless_and_found_out(&with_codes(window, groups), "мир, дом’ 東 \u{80}");
    }
    let too_many = String::from_iter(('а'..).take(125));
    for (window, groups) in
        [(0, "д"), (512, "д"), (8, ""), (8, "и д"), (8, "д  и"), (8, "a д"), (8, &too_many)]
    {
        let error = with_codes(window, groups).open().unwrap_err().to_string();
        assert!(error.contains("its codes"), "{error}");
    }
}

#[test]
fn lengths_and_notes_that_lie() {
    for (tag, lie) in [
        (lens::LENGTHS, packed::encode(&[3_u8, 3])),
        (lens::LENGTHS, packed::encode(&[0, u32::MAX])),
        (lens::NOTES[2], b"\xFE\xFE".into()),
        (lens::NOTES[1], packed::encode(&[u32::MAX])),
    ] {
        let mut parts = compile(&["it’s", "tea"]);
        *parts.section(1, tag) = lie;
        is_harmless_and_found_out(&parts, "it's tea");
    }
}

#[test]
fn an_index_without_terms_has_no_hits_whatever_its_array() {
    let mut parts = compile(&["tea"]);
    parts.header.terms = 0;
    parts.sections[1].clear();
    let forged = parts.open().unwrap();
    exercise(&forged, b"tea");
    assert_eq!(forged.find_iter("tea").count(), 0);
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    let refusal = |edit: fn(&mut Parts)| {
        let mut parts = Parts::of(&sample());
        edit(&mut parts);
        parts.open().unwrap_err().to_string()
    };
    for (refusal, cause) in [
        (refusal(|parts| parts.header.terms = 1 << 30), "its lengths do not fit its terms"),
        (refusal(|parts| parts.header.terms = u32::MAX), "its counts do not fit"),
        (refusal(|parts| parts.section(0, ptn::SHAPE).clear()), "no known shape"),
        (refusal(|parts| *parts.section(0, ptn::SHAPE) = vec![5, 31, 31]), "no known shape"),
        (refusal(|parts| _ = parts.section(0, ptn::NODES).pop()), "not whole rows"),
        (refusal(|parts| parts.section(0, ptn::NODES)[2] = 0xFF), "its root has no row"),
        (refusal(|parts| *parts.section(1, lens::STYLES) = packed::encode(&[1_u8])), "its styles"),
        (refusal(|parts| parts.section(1, lens::CAPITALS).push(b'x')), "its styles"),
        (
            refusal(|parts| parts.section(1, lens::NOTED).clear()),
            "its lengths do not fit its notes",
        ),
    ] {
        assert!(refusal.contains(cause), "{refusal}");
    }
}

/// No path ends a term, so only the bounds on the work stop these soon.
#[test]
fn cycles_that_end_no_term() {
    let mut parts = compile(&["a"]);
    (parts.header.terms, parts.header.longest) = (20_000, 4096);
    *parts.section(1, lens::LENGTHS) = packed::encode(&[1_u8; 20_000]);
    parts.sections[0].clear();
    let ptns = Vec::from_iter((0..=u8::MAX).map(|byte| Ptn { byte, ..Ptn::default() }));
    parts.set_ptns(widest(), &ptns);
    assert!(parts.open().unwrap().near("tea", 2).is_empty());

    // Beside the one term, two bytes lead to any of 2^14 nodes, each of which is its own child.
    let mut parts = compile(&["a"]);
    parts.header.longest = 4096;
    let mut ptns =
        Vec::from_iter((0..258 * ROW).map(|slot| Ptn { byte: slot as u8, ..Ptn::default() }));
    let mut add = |base: u32, ptn: Ptn| ptns[(base ^ u32::from(ptn.byte)) as usize] = ptn;
    add(1, Ptn { byte: b'a', ends_term: true, link: 0xFF, count: 1 });
    for first in 128..256 {
        let base = (first - 127) * ROW as u32 + 1;
        add(1, Ptn { byte: first as u8, ends_term: false, link: base, count: 1 });
        for second in 1..=128 {
            let link = (first + 1) * ROW as u32 + second;
            add(base, Ptn { byte: second as u8, link, ..Ptn::default() });
            add(link, Ptn { byte: b'x', link, ..Ptn::default() });
        }
    }
    ptns[0].link = 1;
    parts.set_ptns(widest(), &ptns);
    assert!(parts.open().unwrap().check().unwrap_err().to_string().contains("more terms than"));
}

#[test]
fn a_term_that_holds_the_byte_between_the_texts_of_a_batch() {
    let mut parts = compile(&["abcdef-ghijkl"]);
    *parts.section(0, ptn::TAILS).iter_mut().find(|byte| **byte == b'-').unwrap() = 0;
    let forged = parts.open().unwrap();
    let mut batch = forged.searcher().batch([&b"abcdef"[..], b"ghijkl"]);
    assert_eq!(batch.next_text().unwrap().next().unwrap().range(), 0..6);
}
