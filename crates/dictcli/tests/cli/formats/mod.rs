//! Markup, mail, Office files, archives and PDF. The Python tests have other programs judge a whole export.

mod archives;
mod limits;
mod mail;
mod markup;
mod office;
mod pdf;
mod prose;

use std::io::{Cursor, Read, Write};

use zip::write::SimpleFileOptions;

use crate::folder::Folder;

const PNG: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x09\0\0\0\x09 and its pixels";

/// Under `replace` with these flags, each text of a file of that name becomes the other, and `--check` agrees before and after.
#[track_caller]
fn rewrites(list: &str, flags: &str, name: &str, cases: &[(&str, &str)]) {
    let folder = Folder::with_list(list);
    let command = format!("replace list {name} {flags}");
    let command = command.trim_end();
    for (text, expected) in cases {
        folder.write(name, text);
        folder.run(command).prints(expected).status(0);
        folder.run(&format!("{command} --check")).status((text != expected).into());
        folder.write(name, expected);
        folder.run(&format!("{command} --check")).prints("").status(0);
    }
}

fn zipped(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Each member's name and text.
fn unzipped(bytes: Vec<u8>) -> Vec<(String, String)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = zip.len();
    let read = |place| {
        let mut member = zip.by_index(place).unwrap();
        let name = String::from_utf8_lossy(member.name_raw()).into();
        (name, text_of(&mut member))
    };
    (0..count).map(read).collect()
}

fn text_of(mut reader: impl Read) -> String {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into()
}

fn tarred(members: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut tar = tar::Builder::new(Vec::new());
    for (name, content) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.as_ref().len() as u64);
        tar.append_data(&mut header, name, content.as_ref()).unwrap();
    }
    tar.into_inner().unwrap()
}

fn pairs(members: &[(&str, &str)]) -> Vec<(String, String)> {
    members.iter().map(|&(name, text)| (name.into(), text.into())).collect()
}
