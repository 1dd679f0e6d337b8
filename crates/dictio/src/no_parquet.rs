//! Stands in for `parquet/` where that feature is off: every such file is refused.

use std::convert::Infallible;
use std::fs::File;
use std::marker::PhantomData;

use crate::decode::Format;
use crate::records::{Batch, Handling, Rewrite};
use crate::{Error, Records};

pub struct Parquet(Infallible);
pub struct ParquetBatches(Infallible);
pub struct ParquetWriter<W>(Infallible, PhantomData<W>);

impl Parquet {
    pub fn open(_: File, _: Option<&Records>, _: &Handling) -> Result<Self, Error> {
        Err(Format::PARQUET.error())
    }

    pub fn batches(&self) -> ParquetBatches {
        match self.0 {}
    }

    pub fn writer<W>(&self, _: W, _: Option<Rewrite<'_>>) -> Result<ParquetWriter<W>, Error> {
        match self.0 {}
    }
}

impl ParquetBatches {
    pub fn take_progress(&mut self) -> u64 {
        match self.0 {}
    }
}

impl Iterator for ParquetBatches {
    type Item = Result<Batch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        match self.0 {}
    }
}

impl<W> ParquetWriter<W> {
    pub fn write_all(&mut self, _: &[u8]) -> Result<(), Error> {
        match self.0 {}
    }

    pub fn finish(self) -> Result<W, Error> {
        match self.0 {}
    }
}
