//! A worker's time limit. It counts processor time, so that a busy machine or a wait for OCR does not
//! make a sound file unreadable.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use cpu_time::ProcessTime;

use super::message::OVERTIME;

const TICK: Duration = Duration::from_millis(100);

/// When the work in hand began, and how long it may take.
static RUNNING: Mutex<Option<(ProcessTime, Duration)>> = Mutex::new(None);

/// Runs `work` under the eye of [`watch`].
pub(super) fn within<T>(seconds: u32, work: impl FnOnce() -> T) -> T {
    let set = |running| *RUNNING.lock().unwrap_or_else(PoisonError::into_inner) = running;
    set(ProcessTime::try_now().ok().map(|start| (start, Duration::from_secs(seconds.into()))));
    let result = work();
    set(None);
    result
}

/// Tells the parent when work runs over its time; the parent then ends this process.
pub(super) fn watch() -> io::Result<()> {
    loop {
        std::thread::sleep(TICK);
        // Held while writing, so that the complaint cannot follow an answer and fall on the next file.
        let running = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
        if running.is_some_and(|(start, limit)| start.try_elapsed().is_ok_and(|spent| spent > limit)) {
            return writeln!(io::stdout(), "\n{OVERTIME}");
        }
    }
}
