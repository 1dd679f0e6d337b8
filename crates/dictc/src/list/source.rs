//! What kind of file a list is, going by its first bytes, with any compression undone.

use std::io::Read;

#[cfg(any(feature = "compression", feature = "parquet", feature = "workbooks"))]
use dictio::Allowance;
use dictio::decode::{Pace, Peeked, Signature};
use dictio::packing::Packing;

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
        let Some(signature) = Signature::of(reader.head()) else {
            return Ok(Self::Text(Box::new(reader)));
        };
        if !is_held_whole(signature, reader.head()) {
            return Err(Error::reading(signature.error()));
        }
        let mut file = Vec::new();
        reader.read_to_end(&mut file).map_err(Error::reading)?;
        Self::held(signature, file.len(), file)
    }

    /// `size` is that of the file as it was given.
    #[cfg_attr(
        not(any(feature = "compression", feature = "parquet", feature = "workbooks")),
        expect(unused_variables)
    )]
    fn held(signature: Signature, size: usize, file: Vec<u8>) -> Result<Self, Error> {
        match signature {
            #[cfg(feature = "workbooks")]
            Signature::ZIP => Ok(Self::Zip(file, Allowance::of_file(size))),
            #[cfg(feature = "parquet")]
            Signature::PARQUET => Ok(Self::Parquet(file, Allowance::of_file(size))),
            #[cfg(feature = "compression")]
            _ if Packing::of(&file).is_some() => {
                let file = dictio::packing::unpack_whole(file, Allowance::of_file(size))
                    .map_err(Error::reading)?;
                match Signature::of(Peeked::new(&file[..], PACE).head()) {
                    Some(signature) => Self::held(signature, size, file),
                    None => {
                        Allowance::of_file(size).spend_on_text(&file).map_err(Error::reading)?;
                        Ok(Self::Text(Box::new(std::io::Cursor::new(file))))
                    }
                }
            }
            _ => Err(Error::reading(signature.error())),
        }
    }
}

fn is_held_whole(signature: Signature, head: &[u8]) -> bool {
    (cfg!(feature = "compression") && Packing::of(head).is_some())
        || (cfg!(feature = "workbooks") && signature == Signature::ZIP)
        || (cfg!(feature = "parquet") && signature == Signature::PARQUET)
}
