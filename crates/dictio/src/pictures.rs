//! The blank pictures that a redaction puts in the place of others: one white pixel, or an empty drawing.

const PNG: &[u8] = b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0\x3A\x7E\x9B\x55\
    \0\0\0\nIDAT\x78\x9C\x63\xF8\x0F\0\x01\x01\x01\0\xB1\x38\xF6\x14\0\0\0\0IEND\xAE\x42\x60\x82";

/// The same PNG, to follow `data:` in a URL.
pub const BLANK_URL: &str = "image/png;base64,\
    iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGP4DwABAQEAsTj2FAAAAABJRU5ErkJggg==";

const GIF: &[u8] =
    b"GIF89a\x01\0\x01\0\x80\0\0\xFF\xFF\xFF\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0;";

const BMP: &[u8] =
    b"BM\x3A\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0\x01\0\0\0\x01\0\0\0\x01\0\x18\0\0\0\0\0\
    \x04\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\xFF\xFF\xFF\0";

/// A placeable header, the file's own, and the last record.
const WMF: &[u8] = b"\xD7\xCD\xC6\x9A\0\0\0\0\0\0\x01\0\x01\0\x60\0\0\0\0\0\x71\x57\
    \x01\0\x09\0\0\x03\x0C\0\0\0\0\0\x03\0\0\0\0\0\x03\0\0\0\0\0";

/// Each of its two Huffman tables has one code, which is all that one flat block needs.
fn jpeg() -> Vec<u8> {
    let huffman =
        |class: u8, symbol: u8| [&[0xFF, 0xC4, 0, 20, class, 1], &[0; 15][..], &[symbol]].concat();
    [
        b"\xFF\xD8\xFF\xE0\0\x10JFIF\0\x01\x01\0\0\x01\0\x01\0\0\xFF\xDB\0\x43\0",
        &[8; 64][..],
        b"\xFF\xC0\0\x0B\x08\0\x01\0\x01\x01\x01\x11\0",
        &huffman(0x00, 7),
        &huffman(0x10, 0),
        b"\xFF\xDA\0\x08\x01\x01\0\0\x3F\0\x7F\x7F\xFF\xD9",
    ]
    .concat()
}

fn tiff() -> Vec<u8> {
    const PIXEL_AT: u16 = 8;
    let tags =
        [(256, 1), (257, 1), (258, 8), (259, 1), (262, 1), (273, PIXEL_AT), (278, 1), (279, 1)];
    let entries = tags.into_iter().flat_map(|(tag, value)| [tag, 3, 1, 0, value, 0]);
    let words =
        [0x4949, 42, 10, 0, 0xFF, tags.len() as u16].into_iter().chain(entries).chain([0, 0]);
    words.flat_map(u16::to_le_bytes).collect()
}

/// A header and the last record.
fn emf() -> Vec<u8> {
    let header = [1, 88, 0, 0, 1, 1, 0, 0, 26, 26, 0x464D_4520, 0x1_0000, 108, 2, 1, 0, 0, 0];
    let rest = [1024, 768, 270, 203, 14, 20, 0, 16, 20];
    header.into_iter().chain(rest).flat_map(u32::to_le_bytes).collect()
}

/// A blank picture in the format of the one that starts with `head`, or else in PNG.
pub fn blank_like(head: &[u8]) -> Vec<u8> {
    match head {
        [0xFF, 0xD8, ..] => jpeg(),
        [b'G', b'I', b'F', ..] => GIF.into(),
        [b'B', b'M', ..] => BMP.into(),
        [b'I', b'I', 42, ..] | [b'M', b'M', 0, 42, ..] => tiff(),
        [1, 0, 0, 0, ..] => emf(),
        [0xD7, 0xCD, ..] | [1 | 2, 0, 9, 0, ..] => WMF.into(),
        _ => PNG.into(),
    }
}

/// Whether it is a drawing that Office programs embed, which the table of signatures may not know.
pub fn is_drawing(head: &[u8]) -> bool {
    matches!(
        head,
        [0xD7, 0xCD, 0xC6, 0x9A, ..] | [1 | 2, 0, 9, 0, 0, 1 | 3, ..] | [b'I', b'I', 0xBC, 1, ..]
    ) || (head.starts_with(&[1, 0, 0, 0]) && head.get(40..44) == Some(b" EMF"))
        || head.starts_with(b"VCLMTF")
}
