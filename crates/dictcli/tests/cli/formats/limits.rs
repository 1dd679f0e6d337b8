//! Containers that are past the limits, under a cap on memory.

use std::io::Write;

use super::{tarred, zipped};
use crate::folder::{Folder, gzip};

/// Both a search and a redaction refuse it within 64 MiB.
#[track_caller]
fn refuses(name: &str, content: &[u8], cause: &str) {
    let folder = Folder::new();
    folder.write(name, content);
    for command in ["search", "replace --mask --output-dir out"] {
        folder
            .shell(&format!("ulimit -d 65536; \"$0\" {command} places.txt {name} -j1"))
            .fails(&[name, cause]);
    }
    assert!(folder.tree("out").is_empty());
}

/// The zip, with the size that its last member claims.
fn claiming(mut zip: Vec<u8>, size: u32) -> Vec<u8> {
    let listed = memchr::memmem::rfind(&zip, b"PK\x01\x02").unwrap();
    zip[listed + 24..listed + 28].copy_from_slice(&size.to_le_bytes());
    zip
}

#[test]
fn containers_nest_to_a_depth_of_eight() {
    let nested = |depth| {
        (0..depth).fold(Vec::from("York"), |inner, at| {
            if at % 2 == 0 { zipped(&[("a", inner)]) } else { tarred(&[("a", inner)]) }
        })
    };
    Folder::new().pipe("search -c places.txt", nested(8)).gives("1\n");
    refuses(
        "a.zip",
        &nested(9),
        "a.zip!a!a!a!a!a!a!a!a: this is nested deeper than the limit of 8",
    );
}

#[test]
fn a_size_is_refused_before_it_is_unpacked() {
    let cause = "limit of 1,000 times its size and 1 GiB";
    let zip = claiming(zipped(&[("a.txt", "York")]), 1 << 31);
    refuses("a.zip", &zip, cause);
    refuses("a.tar", &tarred(&[("b.zip", zip)]), "a.tar!b.zip: this unpacks past");
    let mut header = tar::Header::new_gnu();
    header.set_size(1 << 31);
    header.set_cksum();
    refuses("a.tgz", &gzip(header.as_bytes()), cause);
    header.set_entry_type(tar::EntryType::GNULongName);
    header.set_cksum();
    refuses("a.tar", header.as_bytes(), "limit of 1 MiB");
    let package = zipped(&[("[Content_Types].xml", ""), ("word/document.xml", "<a/>")]);
    refuses(
        "a.docx",
        &claiming(package, 300 << 20),
        "a.docx!word/document.xml: this must be held whole",
    );
}

#[test]
fn a_compressed_member_counts_as_it_is_unpacked() {
    let zeros = zstd::encode_all(&vec![0; 16 << 20][..], 1).unwrap().repeat(80);
    let folder = Folder::new();
    folder.write("a.zip", zipped(&[("a.zst", zeros)]));
    folder
        .shell("ulimit -d 65536; \"$0\" search places.txt a.zip -j1")
        .fails(&["a.zip: this unpacks past"]);
}

#[test]
fn over_a_million_members_are_refused_unread() {
    let mut zip = zipped(&[("a", "")]);
    let [start, end] =
        [b"PK\x01\x02", b"PK\x05\x06"].map(|mark| memchr::memmem::rfind(&zip, mark).unwrap());
    let mut last = zip.split_off(end);
    let entry = zip.split_off(start);
    (0..1_000_001).for_each(|_| zip.write_all(&entry).unwrap());
    last[12..16].copy_from_slice(&((zip.len() - start) as u32).to_le_bytes());
    refuses("a.zip", &[zip, last].concat(), "limit of 1,000,000 members");
}

#[test]
fn no_entity_is_expanded() {
    let folder = Folder::new();
    let entities = String::from_iter(
        (0..20).map(|at| format!("<!ENTITY e{} '{}'>", at + 1, format!("&e{at};").repeat(10))),
    );
    folder.write("a.xml", format!("<!DOCTYPE a [<!ENTITY e0 'York'><!ENTITY f SYSTEM 'places.txt'>{entities}]><a>&e20;&f;</a>"));
    folder.shell("ulimit -d 65536; \"$0\" search -c places.txt a.xml -j1").gives("1\n");
}

#[test]
fn first_bytes_outweigh_a_name() {
    refuses("a.csv", b"PK\x03\x04\x14\0", "the zip data is damaged");
    refuses("a.txt", b"%PDF-1.7\n%\xE2\xE3", "the PDF is damaged");
    refuses("a.log", b"\xEF\xBB\xBF\r\n%PDF-1.4\nx", "the PDF is damaged");
}

#[test]
fn damage_anywhere_is_at_worst_an_error() {
    let folder = Folder::new();
    let mail = "From a Wed\nTo: \"York\" <a@b> (c)\nContent-Type: multipart/signed; boundary=b\n\n--b\nContent-Type: text/html; \
                charset=latin1; name*=utf-8''%C3%A9\nContent-Transfer-Encoding: quoted-printable\n\n<p>Yo=\nrk\n--b\n\n=?utf-8?b?QQ?=\n--b--\n";
    let parts = super::office::workbook(
        "<row><c t='s'><v>0</v></c><c><f>'York'!A1&amp;\"York\"+T[York]</f><v>1</v></c></row>",
        "<si><t>York</t></si>",
    );
    let mut random = fastrand::Rng::with_seed(9);
    let mut damaged = |mut bytes: Vec<u8>| {
        for _ in 0..random.usize(1..4) {
            let [at, from] = [(); 2].map(|()| random.usize(..bytes.len()));
            match random.u8(..3) {
                0 => bytes[at] = bytes[from],
                1 => bytes.insert(at, random.choice(*b"<>\"'\\=\n\0\xFF[(&").unwrap()),
                _ => _ = bytes.remove(at),
            }
        }
        bytes
    };
    for number in 0..300 {
        let package = Vec::from_iter(parts.iter().enumerate().map(|(place, (name, text))| {
            (
                *name,
                if place == 1 + number % 4 {
                    damaged(text.clone().into())
                } else {
                    text.clone().into()
                },
            )
        }));
        folder.write(&format!("in/{number}.xlsx"), zipped(&package));
        folder.write(&format!("in/{number}.eml"), damaged(mail.into()));
        folder.write(&format!("in/{number}.zip"), damaged(zipped(&[("York/a.txt", "York")])));
        folder.write(&format!("in/{number}.pdf"), damaged(super::pdf::pdf("(York) Tj", "", &[])));
    }
    let ran = folder.run("replace places.txt in --with X --output-dir out").status(2);
    let is_panic = |line: &&str| {
        line.contains("panic") || (line.contains("stopped its reader") && !line.contains(".pdf"))
    };
    assert_eq!(ran.stderr().lines().find(is_panic), None);
    assert!(folder.tree("out").len() > 400);
}
