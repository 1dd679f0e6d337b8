//! A value that the threads of a document hand on from each part to the next.

use std::sync::mpsc::{Receiver, Sender, channel};

/// Gives each part its baton, in order.
pub struct Relay<T>(Option<Receiver<T>>);

/// If one is dropped unused, as by a panic, the next part starts afresh and does not wait for ever.
pub struct Baton<T> {
    from: Option<Receiver<T>>,
    to: Sender<T>,
}

impl<T> Default for Relay<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T> Relay<T> {
    pub fn baton(&mut self) -> Baton<T> {
        let (to, next) = channel();
        Baton { from: self.0.replace(next), to }
    }
}

impl<T: Default> Baton<T> {
    /// Waits for the value, and hands it on after `work`.
    pub fn pass(&self, work: impl FnOnce(&mut T)) {
        let mut value = self.from.as_ref().and_then(|from| from.recv().ok()).unwrap_or_default();
        work(&mut value);
        // The last part has nobody to hand it to.
        _ = self.to.send(value);
    }
}
