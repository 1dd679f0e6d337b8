//! Each thread reads a batch in its turn, searches it beside the others, and reports it in its turn.
//!
//! `dictrun` orders output that is already formatted. Here the formatting itself must take turns, since
//! context, `-m` and binary files depend on the batches before.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicU64;
use std::sync::{Condvar, Mutex, PoisonError};

use dictrun::internal::threads::{self, lock};

use super::batch::{Batch, Event};
use super::found::Found;
use super::inputs::Selection;
use super::matching::{Matcher, Scratch};
use super::options::Options;
use super::reader::Reader;
use super::reporting::Reporting;
use crate::status::Status;

/// Reading and printing are not shared, so more would only wait.
const MOST_THREADS: usize = 8;

pub fn run(matcher: &Matcher, options: &Options, inputs: &Selection, threads: usize) -> Status {
    // A second thread would wait on a pipe, or take from it, after the first has seen enough.
    let threads = if options.stops_early() && inputs.names_a_stream() {
        1
    } else {
        threads.min(MOST_THREADS)
    };
    let settled = AtomicU64::new(0);
    let reader = Mutex::new((Reader::new(options, inputs.list(), &settled), 0_u64..));
    let reporting = Mutex::new((Reporting::new(options, &settled), 0));
    let turn_passed = Condvar::new();
    let work = || {
        let mut batch = Batch::default();
        let mut found = Vec::new();
        let mut scratch = Scratch::default();
        loop {
            let turn = {
                let (reader, turns) = &mut *lock(&reader);
                reader.fill(&mut batch);
                if batch.events.is_empty() {
                    return;
                }
                turns.next()
            };
            found.resize_with(found.len().max(batch.events.len()), Found::default);
            for (event, found) in batch.events.iter().zip(&mut found) {
                if let Event::Lines { range, .. } = event {
                    matcher.find(&batch.text[range.clone()], &mut scratch, found);
                }
            }
            let waited = turn_passed.wait_while(lock(&reporting), |(_, next)| Some(*next) != turn);
            let (reporting, next) = &mut *waited.unwrap_or_else(PoisonError::into_inner);
            reporting.take(&mut batch, &found);
            *next += 1;
            turn_passed.notify_all();
        }
    };
    threads::map(threads, 0..threads, |_| {
        // The others would wait for ever for the turn of a thread that panicked.
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Status::Error.exit())
    });
    reporting.into_inner().unwrap_or_else(PoisonError::into_inner).0.finish()
}
