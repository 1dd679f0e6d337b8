//! Parquet with no field named, and damaged Parquet. The Python package's tests check what is written against PyArrow and Polars.

use std::io::sink;
use std::sync::Arc;

use dictcore::Replacer;
use dictrun::{Files, Filter, Records, Tags};
use parquet::basic::{Compression, Encoding};
use parquet::data_type::{ByteArray, ByteArrayType, Int64Type};
use parquet::file::metadata::{
    ColumnChunkMetaData, FileMetaData, ParquetMetaData, ParquetMetaDataReader,
    ParquetMetaDataWriter,
};
use parquet::file::properties::{WriterProperties, WriterVersion};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;

use crate::scratch::{BLOCKLIST, Scratch};

/// Two row groups, each of `1: ["a casino", null, "b"]`, `2: []` and `3: ["casino"]`.
fn file(version: WriterVersion, encoding: Option<Encoding>, codec: Compression) -> Vec<u8> {
    let schema = "message m {
        required int64 id;
        optional group t (LIST) { repeated group list { optional binary element (STRING); } }
    }";
    let properties = WriterProperties::builder().set_writer_version(version).set_compression(codec);
    let properties = encoding.into_iter().fold(properties, |properties, encoding| {
        let path = Vec::from(["t", "list", "element"].map(String::from));
        properties.set_dictionary_enabled(false).set_column_encoding(path.into(), encoding)
    });
    let schema = Arc::new(parse_message_type(schema).unwrap());
    let mut writer =
        SerializedFileWriter::new(Vec::new(), schema, properties.build().into()).unwrap();
    for _ in 0..2 {
        let mut group = writer.next_row_group().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        column.typed::<Int64Type>().write_batch(&[1, 2, 3], None, None).unwrap();
        column.close().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        let texts = ["a casino", "b", "casino"].map(ByteArray::from);
        column
            .typed::<ByteArrayType>()
            .write_batch(&texts, Some(&[3, 2, 3, 1, 3]), Some(&[0, 1, 1, 0, 0]))
            .unwrap();
        column.close().unwrap();
        group.close().unwrap();
    }
    writer.into_inner().unwrap()
}

/// The hits, after each job has either worked or named the file.
fn hits_of(bytes: &[u8], job: usize) -> Option<u64> {
    let file = Scratch::new(bytes);
    let folder = tempfile::tempdir().unwrap();
    let run = file.run().records(Records::column("t").with_id("id"));
    let writing = run.clone().files(Files::in_folder(folder.path()));
    let outcomes = [
        match job % 3 {
            0 => writing.replace(Replacer::masking(&BLOCKLIST), sink()),
            1 => writing.tag(BLOCKLIST.searcher(), &Tags::default().with_spans(true), sink()),
            _ => writing.filter(BLOCKLIST.searcher(), &Filter::default(), (), sink()),
        },
        run.search(BLOCKLIST.searcher(), |_, _| Ok(())),
    ];
    for error in outcomes.iter().filter_map(|outcome| outcome.as_ref().err()) {
        assert_eq!(error.path(), Some(&*file.path()), "{error}");
    }
    // The output, and the manifest.
    assert_eq!(folder.path().read_dir().unwrap().count(), 2 * usize::from(outcomes[0].is_ok()));
    outcomes[1].as_ref().ok().map(|summary| summary.found)
}

#[test]
fn bytes_that_hide_text_are_an_error_and_other_bytes_are_searched() {
    let search = |values: &[&[u8]]| {
        let schema = Arc::new(parse_message_type("message m { required binary b; }").unwrap());
        let mut writer = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
        let mut group = writer.next_row_group().unwrap();
        let mut column = group.next_column().unwrap().unwrap();
        let values = Vec::from_iter(values.iter().copied().map(ByteArray::from));
        column.typed::<ByteArrayType>().write_batch(&values, None, None).unwrap();
        column.close().unwrap();
        group.close().unwrap();
        let file = Scratch::new(writer.into_inner().unwrap());
        let summary = file.run().search(BLOCKLIST.searcher(), |_, _| Ok(()));
        summary.map(|summary| summary.found).map_err(|error| error.to_string())
    };
    let short_gzip = [&b"\x1F\x8B\x08\0"[..], &[0; 19]].concat();
    for (value, cause) in [
        (&b"t\0e\0a\0"[..], "not valid UTF-8"),
        (b"\0t\0e\0a", "not valid UTF-8"),
        (b"\xFF\xFE\x47\x04\x30\x04\x39\x04", "not valid UTF-8"),
        (&short_gzip, "compressed"),
    ] {
        let error = search(&[b"casino", value]).unwrap_err();
        assert!(error.contains(cause) && error.contains("column \"b\""), "{error}");
    }
    assert_eq!(search(&[b"t\0e\0", b"\x01\0\xE9\0 casino"]), Ok(1));
    let picture = |len: usize| [&b"\xFF\xD8\xFF casino"[..], &vec![0; len]].concat();
    assert_eq!(search(&[&picture(22), &picture(200)]), Ok(1));
}

#[test]
fn with_no_field_every_column_is_searched_and_the_file_is_one_document() {
    let terms =
        dictc::Builder::from_terms(Default::default(), ["casino", "3"]).unwrap().build().unwrap();
    let file = Scratch::new(file(WriterVersion::PARQUET_2_0, None, Compression::SNAPPY));
    let mut places = Vec::new();
    let _ = file.run().search(terms.searcher(), |place, _| {
        places.push(format!("{}:{}:{}", place.line(), place.column(), place.field().unwrap()));
        Ok(())
    });
    assert_eq!(places, ["1:3:t", "3:1:id", "3:1:t", "4:3:t", "6:1:id", "6:1:t"]);
    let (counts, _) = file.run().count(terms.searcher(), dictcore::Counts::by_term).unwrap();
    assert!(counts.into_rows().map(|row| (row.hits(), row.documents())).eq([(4, 1), (2, 1)]));

    let folder = tempfile::tempdir().unwrap();
    let writing = file.run().files(Files::in_folder(folder.path()));
    let error = writing.replace(Replacer::masking(&terms), sink()).unwrap_err();
    assert!(error.to_string().contains("line 3: the column \"id\""), "{error}");
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
    assert_eq!(writing.replace(Replacer::masking(&BLOCKLIST), sink()).unwrap().files.written, 1);
    let again = dictrun::Run::new([folder.path()]).search(terms.searcher(), |_, _| Ok(()));
    assert_eq!(again.unwrap().found, 2);
}

#[test]
fn damage_anywhere_is_an_error_that_names_the_file_or_goes_unnoticed() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut refused = 0;
    for sound in [
        file(WriterVersion::PARQUET_1_0, None, Compression::UNCOMPRESSED),
        file(
            WriterVersion::PARQUET_1_0,
            Some(Encoding::DELTA_LENGTH_BYTE_ARRAY),
            Compression::UNCOMPRESSED,
        ),
        file(
            WriterVersion::PARQUET_2_0,
            Some(Encoding::DELTA_BYTE_ARRAY),
            Compression::UNCOMPRESSED,
        ),
        file(WriterVersion::PARQUET_2_0, None, Compression::SNAPPY),
    ] {
        assert_eq!([0, 1, 2].map(|job| hits_of(&sound, job)), [Some(4); 3]);
        for at in 5..sound.len() {
            assert_eq!(hits_of(&sound[..at], at), None);
            let mut damaged = sound.clone();
            match random.u8(..3) {
                0 => damaged[at] ^= 1 << random.u8(..8),
                1 => damaged[at] = random.u8(..),
                // A huge count.
                _ => damaged[at..]
                    .iter_mut()
                    .zip([0xFE, 0xFF, 0xFF, 0xFF, 0x0F])
                    .for_each(|(byte, new)| *byte = new),
            }
            refused += usize::from(hits_of(&damaged, at).is_none());
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn the_slips_of_old_writers_are_read() {
    let rewritten =
        |sound: &[u8], by: &str, mend: fn(ColumnChunkMetaData) -> ColumnChunkMetaData| {
            let file = Scratch::new(sound);
            let old = ParquetMetaDataReader::new()
                .parse_and_finish(&std::fs::File::open(file.path()).unwrap())
                .unwrap();
            let mut groups = old.row_groups().to_vec();
            for chunk in groups.iter_mut().flat_map(|group| group.columns_mut()) {
                *chunk = mend(chunk.clone());
            }
            let about = FileMetaData::new(
                1,
                0,
                Some(by.into()),
                None,
                old.file_metadata().schema_descr_ptr(),
                None,
            );
            let (start, len) = old.row_group(1).column(1).byte_range();
            let mut bytes = sound[..(start + len) as usize].to_vec();
            ParquetMetaDataWriter::new(&mut bytes, &ParquetMetaData::new(about, groups))
                .finish()
                .unwrap();
            bytes
        };
    let usual = file(WriterVersion::PARQUET_1_0, None, Compression::UNCOMPRESSED);
    let short = |chunk: ColumnChunkMetaData| {
        let size = chunk.compressed_size() - 13;
        chunk.into_builder().set_total_compressed_size(size).build().unwrap()
    };
    let at_zero = |chunk: ColumnChunkMetaData| {
        let start = chunk.dictionary_page_offset().unwrap();
        chunk
            .into_builder()
            .set_dictionary_page_offset(Some(0))
            .set_data_page_offset(start)
            .build()
            .unwrap()
    };
    assert_eq!(hits_of(&rewritten(&usual, "parquet-mr version 1.2.9", short), 0), None);
    assert_eq!(hits_of(&rewritten(&usual, "any", at_zero), 0), Some(4));
    for by in ["parquet-mr", "parquet-mr version 1.2.8 (build 1)"] {
        assert_eq!(hits_of(&rewritten(&usual, by, short), 0), Some(4), "{by}");
    }

    // Fields 14 and 15 are where a Bloom filter is. The second becomes a list of one struct.
    let marked = |chunk: ColumnChunkMetaData| {
        let chunk = chunk.into_builder().set_bloom_filter_offset(Some(4));
        chunk.set_bloom_filter_length(Some(1 << 27)).build().unwrap()
    };
    let mut foreign = rewritten(&usual, "any", marked);
    let length = b"\x15\x80\x80\x80\x80\x01";
    let at = foreign.windows(length.len()).position(|bytes| bytes == length).unwrap();
    foreign[at..][..length.len()].copy_from_slice(b"\x19\x1C\x16\x82\x01\x00");
    assert_eq!(hits_of(&foreign, 2), Some(4));

    // The file's count of rows is the field after the schema.
    let mut uncounted = usual;
    let count = uncounted.windows(4).rposition(|bytes| bytes == b"\x16\x0C\x19\x2C").unwrap() + 1;
    for (rows, hits) in [(0, Some(4)), (10, None)] {
        uncounted[count] = rows;
        assert_eq!(hits_of(&uncounted, 1), hits);
    }
}
