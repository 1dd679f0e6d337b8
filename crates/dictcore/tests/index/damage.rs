//! Damage is refused at open, by the file's name and the cause.

use dictcore::internal::format::container::seal;
use dictcore::{Dictionary, Error, Fault};

use crate::{TEXT, files, open_edited, sample};

fn fault(half: usize, edit: impl FnOnce(&mut Vec<u8>)) -> Fault {
    match open_edited(half, edit) {
        Err(Error::Invalid { path, fault, .. }) => {
            assert!(path.to_str().unwrap().contains([".ptn", ".lens"][half]), "{path:?}");
            fault
        }
        other => panic!("{other:?}"),
    }
}

fn rename_section(file: &mut [u8], from: &[u8; 4], to: &[u8; 4]) {
    let at = file.windows(4).position(|tag| tag == from).unwrap();
    file[at..at + 4].copy_from_slice(to);
    seal(file);
}

#[test]
fn every_cut_and_any_addition() {
    for (half, file) in files(&sample()).iter().enumerate() {
        assert_eq!(fault(half, Vec::clear), Fault::Empty);
        for len in 1..file.len() {
            assert!(
                matches!(fault(half, |file| file.truncate(len)), Fault::Length { .. }),
                "{len}"
            );
        }
        assert!(matches!(fault(half, |file| file.push(0)), Fault::Length { .. }));
    }
}

#[test]
fn every_changed_byte() {
    for (half, file) in files(&sample()).iter().enumerate() {
        for (at, bits) in (0..file.len()).flat_map(|at| [1, 0x80, 0xFF].map(|bits| (at, bits))) {
            let fault = fault(half, |file| file[at] ^= bits);
            assert!(at < 24 || matches!(fault, Fault::Checksum { .. }), "{at}: {fault}");
        }
    }
}

#[test]
fn swapped_mismatched_and_newer_files() {
    let [ptn, lens] = files(&sample());
    assert!(matches!(fault(0, |file| *file = lens), Fault::Foreign { .. }));
    assert!(matches!(fault(1, |file| *file = ptn), Fault::Foreign { .. }));
    let other = dictc::Builder::from_terms(Default::default(), ["x"]).unwrap().build().unwrap();
    assert!(matches!(fault(1, |file| *file = other.lens_bytes().into()), Fault::Mismatched { .. }));
    assert!(matches!(fault(0, |file| file[8] = 3), Fault::NewerFormat { found: 3, .. }));
    let older = fault(1, |file| {
        file[8] = 1;
        seal(file);
    });
    assert!(matches!(older, Fault::UnknownSection { .. }));
}

#[test]
fn an_unknown_section_is_skipped_only_if_optional() {
    let required = fault(0, |file| rename_section(file, b"strt", b"NEWS"));
    assert!(matches!(required, Fault::UnknownSection { name, .. } if name == "NEWS"));
    let skipping = open_edited(0, |file| rename_section(file, b"strt", b"news")).unwrap();
    assert!(skipping.find_iter(TEXT).eq(sample().find_iter(TEXT)));
}

#[test]
fn another_unicode_version_opens_as_it_is() {
    let [ptn, lens] = files(&sample()).map(|mut file| {
        file[40] = 99;
        seal(&mut file);
        file
    });
    let other = Dictionary::from_bytes(ptn, lens).unwrap();
    assert_eq!(other.find_iter(TEXT).count(), 6);
    assert!(other.find_iter(TEXT).eq(sample().find_iter(TEXT)));
}

#[test]
fn bytes_need_no_alignment() {
    let [ptn, lens] = files(&sample()).map(|file| &[&[0], &file[..]].concat().leak()[1..]);
    assert!(
        Dictionary::from_bytes(ptn, lens).unwrap().find_iter(TEXT).eq(sample().find_iter(TEXT))
    );
}
