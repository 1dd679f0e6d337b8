//! Answers lines from a socket: a thread for each connection, and one index for all.

mod connection;
mod socket;
mod totals;

use std::collections::VecDeque;
use std::io::Write;
use std::net::Shutdown;
use std::sync::{Arc, Condvar, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use dictcore::Dictionary;

use crate::lock::lock;
pub use socket::Listener;
use socket::Socket;
pub use totals::Totals;

const MOST_CONNECTIONS: usize = 256;
/// Closing a socket with unread input would discard its error line, so a few stay open a while.
const MOST_TURNED_AWAY: usize = 128;

pub struct Server {
    dictionary: Mutex<Dictionary>,
    timeout: Duration,
    stopped_at: OnceLock<Instant>,
    connections: Mutex<usize>,
    connection_closed: Condvar,
    totals: Mutex<Totals>,
}

/// One of the [`MOST_CONNECTIONS`] places, given back when dropped.
struct Place(Arc<Server>);

impl Drop for Place {
    fn drop(&mut self) {
        *lock(&self.0.connections) -= 1;
        self.0.connection_closed.notify_all();
    }
}

impl Server {
    pub fn new(dictionary: Dictionary, timeout: Duration) -> Arc<Self> {
        Arc::new(Self {
            dictionary: Mutex::new(dictionary),
            timeout,
            stopped_at: OnceLock::new(),
            connections: Mutex::new(0),
            connection_closed: Condvar::new(),
            totals: Mutex::default(),
        })
    }

    pub fn dictionary(&self) -> Dictionary {
        lock(&self.dictionary).clone()
    }

    /// Lines that have already been read finish on the old one.
    pub fn replace_dictionary(&self, dictionary: Dictionary) {
        *lock(&self.dictionary) = dictionary;
    }

    pub fn accept_forever(self: &Arc<Self>, listener: &Listener) -> ! {
        let mut turned_away = VecDeque::new();
        loop {
            let Ok(mut socket) = listener.accept() else {
                // Out of file descriptors, perhaps.
                turned_away.clear();
                thread::sleep(Duration::from_millis(20));
                continue;
            };
            match self.admit() {
                Ok(place) => {
                    _ = thread::Builder::new().spawn(move || connection::serve(&place.0, socket))
                }
                Err(why) => {
                    // A fresh socket's buffer is empty, so this does not block.
                    let _ = socket
                        .write_all(&error_line(why))
                        .and_then(|()| socket.shutdown(Shutdown::Write));
                    turned_away.truncate(MOST_TURNED_AWAY - 1);
                    turned_away.push_front(socket);
                }
            }
        }
    }

    fn admit(self: &Arc<Self>) -> Result<Place, &'static str> {
        let mut connections = lock(&self.connections);
        if self.stopped_at.get().is_some() {
            return Err("the server is stopping");
        }
        if *connections == MOST_CONNECTIONS {
            return Err("too many connections: the limit is 256");
        }
        *connections += 1;
        Ok(Place(Arc::clone(self)))
    }

    /// Waits for the lines in hand.
    pub fn stop(&self) -> Totals {
        self.stopped_at.get_or_init(Instant::now);
        drop(self.connection_closed.wait_while(lock(&self.connections), |open| *open > 0));
        std::mem::take(&mut lock(&self.totals))
    }
}

fn error_line(why: &str) -> Vec<u8> {
    format!("{}\n", serde_json::json!({ "error": why })).into_bytes()
}
