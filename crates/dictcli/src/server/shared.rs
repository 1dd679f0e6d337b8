//! What all connections share.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use dictcore::Dictionary;
use dictrun::Patterns;
use dictrun::internal::threads::lock;

use super::seats::Seats;
use super::totals::Edition;

const MOST_CONNECTIONS: usize = 256;
/// Long lines take turns, since one for every connection would be gigabytes.
const MOST_LONG_LINES: usize = 16;

pub struct Server {
    edition: Mutex<Arc<Edition>>,
    pub(super) patterns: Patterns,
    pub(super) timeout: Duration,
    pub(super) stopped_at: OnceLock<Instant>,
    pub(super) connections: Arc<Seats>,
    pub(super) long_lines: Arc<Seats>,
}

/// Why a connection ends.
pub(super) enum End {
    Finished,
    Refused(&'static str),
    /// Nothing more can be sent.
    Lost,
}

impl Server {
    pub fn new(dictionary: Dictionary, patterns: Patterns, timeout: Duration) -> Arc<Self> {
        Arc::new(Self {
            edition: Mutex::new(Arc::new(Edition::first(dictionary, &patterns))),
            patterns,
            timeout,
            stopped_at: OnceLock::new(),
            connections: Seats::new(MOST_CONNECTIONS),
            long_lines: Seats::new(MOST_LONG_LINES),
        })
    }

    /// A connection holds it only while it answers, so an idle one keeps no old index alive.
    pub(super) fn edition(&self) -> Arc<Edition> {
        Arc::clone(&lock(&self.edition))
    }

    /// Lines that have already been read finish on the old one.
    pub fn replace_dictionary(&self, dictionary: Dictionary) {
        let old = self.edition();
        *lock(&self.edition) = Arc::new(old.next(dictionary));
    }

    /// Waits for the lines in hand, and gives `print` each term's hits and lines in `count`'s order.
    pub fn stop(&self, print: impl FnOnce(&mut dyn Iterator<Item = (&str, u64, u64)>)) {
        self.stopped_at.get_or_init(Instant::now);
        self.connections.wait_until_empty();
        self.edition().with_totals(print);
    }
}

pub(super) fn error_line(why: &str) -> Vec<u8> {
    format!("{}\n", serde_json::json!({ "error": why })).into_bytes()
}
