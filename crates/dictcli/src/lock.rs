//! Locking without poison.

pub use dictrun::internal::threads::lock;
