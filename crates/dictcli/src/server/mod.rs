//! Answers lines from a socket: a thread for each connection, and one index for all.

mod accept;
mod connection;
mod requests;
mod seats;
mod shared;
mod socket;
mod totals;

pub use accept::accept_forever;
pub use shared::Server;
pub use socket::Listener;
