//! A document's batches, each with what only those before it can tell.

use dictio::document::{Batch, Document, OpenObjects};

use super::baton::Relay;
use super::windows::Windows;
use super::{Part, Passage};
use crate::Diagnostics;
use crate::find::TextSeams;

/// An iterator that ends after an error.
pub struct Parts<'a> {
    /// `None` once the rest is not wanted.
    batches: Option<Batches<'a>>,
    windows: Option<Windows<'a>>,
}

pub struct Batches<'a> {
    pub document: Box<dyn Document + 'a>,
    pub seams: TextSeams<'a>,
    pub watcher: Option<&'a dyn Diagnostics>,
    pub objects: Option<Relay<OpenObjects>>,
}

impl<'a> Parts<'a> {
    pub fn new(batches: Batches<'a>, windows: Option<Windows<'a>>) -> Self {
        Self { batches: Some(batches), windows }
    }

    pub fn end(&mut self) {
        self.batches = None;
    }
}

impl Iterator for Parts<'_> {
    type Item = Result<Part, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let batches = self.batches.as_mut()?;
        match &mut self.windows {
            Some(windows) => windows.next(batches),
            None => batches.next(),
        }
    }
}

impl Iterator for Batches<'_> {
    type Item = Result<Part, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let batch = self.document.next_batch(&mut self.seams)?;
        if let (Some(watcher), bytes @ 1..) = (self.watcher, self.document.take_progress()) {
            watcher.progress(bytes);
        }
        Some(batch.map(|batch| match batch {
            Batch::Passage(text) => {
                let start = self.seams.take_start(text.own.start);
                let has_keys = text.syntax.as_ref().is_some_and(|syntax| syntax.has_keys());
                let objects = self.objects.as_mut().filter(|_| has_keys).map(Relay::baton);
                Part::Passage(Passage { text, start, window: None, objects })
            }
            Batch::Records(records) => Part::Records(records),
        }))
    }
}
