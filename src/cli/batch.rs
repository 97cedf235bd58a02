//! Work on many files at once, with the results handed over in order.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;

use super::Failure;
use super::worker::STACK_SIZE;

/// How far each thread may run ahead of the slowest file. This is what bounds a run's memory.
const AHEAD: usize = 32;

/// Runs `work` on each item on `jobs` threads, and gives the results to `take` in the items' order
/// on this thread. Returns how many were taken.
pub(super) fn in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> R + Sync,
    mut take: impl FnMut(R) -> Result<ControlFlow<()>, Failure>,
) -> Result<usize, Failure> {
    // Threads cost more than a short file does. A file that is worth sharing out goes to a worker, which has its own.
    let jobs = jobs.min(items.len()).max(1);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).stack_size(STACK_SIZE).build();
    let pool = pool.map_err(|cause| Failure(format!("cannot start {jobs} threads: {cause}")))?;
    let (work, stopped) = (&work, &AtomicBool::new(false));
    pool.in_place_scope_fifo(|scope| {
        let mut started = items.iter().map(|item| {
            let (done, result) = mpsc::sync_channel(1);
            scope.spawn_fifo(move |_| {
                if !stopped.load(Ordering::Relaxed) {
                    // The receiver is gone only if the run has stopped.
                    let _ = done.send(work(item));
                }
            });
            result
        });
        let mut pending: VecDeque<_> = started.by_ref().take(jobs * AHEAD).collect();
        let (mut taken, mut flow) = (0, Ok(ControlFlow::Continue(())));
        while let (Ok(ControlFlow::Continue(())), Some(next)) = (&flow, pending.pop_front()) {
            flow = next.recv().map_err(|_| Failure("a thread ended without its result".into())).and_then(&mut take);
            taken += 1;
            pending.extend(started.next());
        }
        stopped.store(true, Ordering::Relaxed);
        flow.map(|_| taken)
    })
}
