//! A progress bar for runs that last. It appears only on a terminal, and only after a second.

use std::io::{self, IsTerminal, Read};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, Once};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

static BYTES_READ: AtomicU64 = AtomicU64::new(0);
static CURRENT: Mutex<Option<Progress>> = Mutex::new(None);

struct Progress {
    activity: &'static str,
    total: Option<u64>,
    /// The start, or the last output to the terminal, which is a sign of life by itself.
    quiet_since: Instant,
    bar: Option<ProgressBar>,
}

impl Progress {
    fn tick(&mut self) {
        let read = BYTES_READ.load(Ordering::Relaxed);
        if self.quiet_since.elapsed() < PATIENCE || read == 0 {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| {
            let (bar, template) = match self.total {
                Some(total) => (
                    ProgressBar::new(total),
                    "{msg} {wide_bar} {decimal_bytes} of {decimal_total_bytes}, {eta} left",
                ),
                None => (ProgressBar::no_length(), "{spinner} {msg}: {decimal_bytes}"),
            };
            bar.with_style(ProgressStyle::with_template(template).expect("the templates are fixed"))
        });
        bar.set_position(read);
        bar.set_message(self.activity);
        bar.tick();
    }

    fn hide(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
        self.quiet_since = Instant::now();
    }
}

fn current() -> MutexGuard<'static, Option<Progress>> {
    dictrun::internal::threads::lock(&CURRENT)
}

/// `total` is the number of bytes that will be read, if that is known.
pub fn begin(activity: &'static str, total: Option<u64>) {
    static TICKER: Once = Once::new();
    if !io::stderr().is_terminal() {
        return;
    }
    BYTES_READ.store(0, Ordering::Relaxed);
    *current() = Some(Progress { activity, total, quiet_since: Instant::now(), bar: None });
    TICKER.call_once(|| {
        // Without a thread there is just no bar.
        let _ = thread::Builder::new().spawn(|| {
            loop {
                thread::sleep(TICK);
                current().iter_mut().for_each(Progress::tick);
            }
        });
    });
}

pub fn set_activity(activity: &'static str) {
    current().iter_mut().for_each(|progress| progress.activity = activity);
}

/// For when the total is only worked out on the way.
pub fn set_total(total: u64) {
    current().iter_mut().for_each(|progress| progress.total = Some(total));
}

pub fn finish() {
    current().take().iter_mut().for_each(Progress::hide);
}

/// Takes the bar away while `write` uses the terminal.
pub fn suspend<T>(write: impl FnOnce() -> T) -> T {
    let mut current = current();
    current.iter_mut().for_each(Progress::hide);
    write()
}

pub fn suspend_for_stdout<T>(write: impl FnOnce() -> T) -> T {
    let has_progress = current().is_some();
    if has_progress && io::stdout().is_terminal() { suspend(write) } else { write() }
}

pub fn advance(bytes: u64) {
    BYTES_READ.fetch_add(bytes, Ordering::Relaxed);
}

/// A reader whose bytes count as progress.
pub struct Counted<R>(pub R);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| advance(count as u64))
    }
}
