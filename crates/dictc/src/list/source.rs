//! What kind of file a list is, going by its first bytes, with any compression undone.

use std::io::Read;

#[cfg(any(feature = "compression", feature = "parquet", feature = "workbooks"))]
use dictio::internal::Allowance;
use dictio::internal::{Format, Pace, Peeked};

use crate::Error;

pub const PACE: Pace = Pace::File { size: 64 << 10 };

pub enum Source<'a> {
    Text(Box<dyn Read + 'a>),
    #[cfg(feature = "workbooks")]
    Zip(Vec<u8>, Allowance),
    #[cfg(feature = "parquet")]
    Parquet(Vec<u8>, Allowance),
}

impl<'a> Source<'a> {
    pub fn new(reader: &'a mut dyn Read) -> Result<Self, Error> {
        let mut reader = Peeked::new(reader, PACE);
        let Some(format) = Format::of(reader.head()) else {
            return Ok(Self::Text(Box::new(reader)));
        };
        if !is_held_whole(format) {
            return Err(Error::reading(format.error()));
        }
        let mut file = Vec::new();
        reader.read_to_end(&mut file).map_err(Error::reading)?;
        Self::held(format, file.len(), file)
    }

    /// `size` is that of the file as it was given.
    #[cfg_attr(
        not(any(feature = "compression", feature = "parquet", feature = "workbooks")),
        expect(unused_variables)
    )]
    fn held(format: Format, size: usize, file: Vec<u8>) -> Result<Self, Error> {
        match format {
            #[cfg(feature = "workbooks")]
            Format::ZIP => Ok(Self::Zip(file, Allowance::of_file(size))),
            #[cfg(feature = "parquet")]
            Format::PARQUET => Ok(Self::Parquet(file, Allowance::of_file(size))),
            #[cfg(feature = "compression")]
            _ if format.packing().is_some() => {
                let file = dictio::internal::unpack_whole(file, Allowance::of_file(size))
                    .map_err(Error::reading)?;
                match Format::of(Peeked::new(&file[..], PACE).head()) {
                    Some(format) => Self::held(format, size, file),
                    None => {
                        Allowance::of_file(size).spend_on_text(&file).map_err(Error::reading)?;
                        Ok(Self::Text(Box::new(std::io::Cursor::new(file))))
                    }
                }
            }
            _ => Err(Error::reading(format.error())),
        }
    }
}

fn is_held_whole(format: Format) -> bool {
    #[cfg(feature = "compression")]
    if format.packing().is_some() {
        return true;
    }
    (cfg!(feature = "workbooks") && format == Format::ZIP)
        || (cfg!(feature = "parquet") && format == Format::PARQUET)
}
