//! Work on a thread of its own, which the calling thread can stop. It needs no Python.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

/// The longest wait before Ctrl-C is noticed.
const TICK: Duration = Duration::from_millis(50);

pub type Cancel = Arc<AtomicBool>;

/// Runs `work`, and calls `tick` now and then. An error from `tick` cancels the work. The inner
/// error is the message of a panic.
pub fn supervise<T: Send, E: From<io::Error>>(
    work: impl FnOnce(&Cancel) -> T + Send,
    mut tick: impl FnMut() -> Result<(), E>,
) -> Result<Result<T, String>, E> {
    let cancel = &Cancel::default();
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        // A panic that left the thread would be raised again at the end of the scope.
        let job = move || drop(sender.send(catch_unwind(AssertUnwindSafe(|| work(cancel)))));
        thread::Builder::new().spawn_scoped(scope, job)?;
        loop {
            let Ok(outcome) = receiver.recv_timeout(TICK) else {
                tick().inspect_err(|_| cancel.store(true, Relaxed))?;
                continue;
            };
            return Ok(outcome.map_err(|panic| match panic.downcast::<String>() {
                Ok(message) => *message,
                Err(panic) => panic.downcast_ref::<&str>().copied().unwrap_or_default().into(),
            }));
        }
    })
}
