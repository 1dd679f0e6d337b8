//! Gives each new connection a thread, or turns it away.

use std::collections::VecDeque;
use std::io::Write;
use std::net::Shutdown;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::seats::Seat;
use super::shared::error_line;
use super::{Listener, Server, connection};

/// Closing a socket with unread input would discard its error line, so a few stay open a while.
const MOST_TURNED_AWAY: usize = 128;

pub fn accept_forever(server: &Arc<Server>, listener: &Listener) -> ! {
    let mut turned_away = VecDeque::new();
    loop {
        let Ok(mut socket) = listener.accept() else {
            // Out of file descriptors, perhaps.
            turned_away.clear();
            thread::sleep(Duration::from_millis(20));
            continue;
        };
        match admit(server) {
            Ok(seat) => {
                let server = Arc::clone(server);
                let _ = thread::Builder::new().spawn(move || {
                    connection::serve(&server, socket);
                    drop(seat);
                });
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

/// The seat is taken first, so that a stop either waits for it or is seen here.
fn admit(server: &Server) -> Result<Seat, &'static str> {
    let seat = server.connections.take_within(Duration::ZERO);
    if server.stopped_at.get().is_some() {
        return Err("the server is stopping");
    }
    seat.ok_or("too many connections: the limit is 256")
}
