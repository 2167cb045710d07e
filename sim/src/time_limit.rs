//! Ends a simulation that takes too long, by the flag that an interrupt would set.

use crate::Error;
use std::{
    sync::{
        atomic::{AtomicBool, Ordering},
        mpsc::{self, RecvTimeoutError},
    },
    thread,
    time::{Duration, Instant},
};

const POLL: Duration = Duration::from_millis(20);

/// Gives `work` a flag that is set once `cancel` is, or `limit` has passed.
pub(crate) fn within<T>(
    limit: Option<Duration>,
    cancel: &AtomicBool,
    work: impl FnOnce(&AtomicBool) -> Result<T, Error>,
) -> Result<T, Error> {
    let Some(limit) = limit else { return work(cancel) };
    let (started, stop) = (Instant::now(), &AtomicBool::new(false));
    let result = thread::scope(|scope| {
        let (_working, done) = mpsc::channel::<()>();
        let watch = move || {
            while !cancel.load(Ordering::Relaxed)
                && started.elapsed() < limit
                && done.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout)
            {}
            stop.store(true, Ordering::Relaxed);
        };
        let watcher = thread::Builder::new().spawn_scoped(scope, watch);
        watcher.map_err(|cause| Error::Engine(format!("cannot start a timer: {cause}")))?;
        work(stop)
    });
    match result {
        Err(Error::Cancelled) if !cancel.load(Ordering::Relaxed) => Err(Error::Engine(format!(
            "the simulation was stopped after {limit:?}; allow more with --timeout"
        ))),
        other => other,
    }
}
