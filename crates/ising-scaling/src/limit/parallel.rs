//! Independent jobs on several threads.

use crate::Error;
use std::sync::Mutex;

/// `job` of each item, in their order. Items start from the last, which should be the slowest.
pub(crate) fn map_parallel<T: Sync, R: Send>(
    items: &[T],
    threads: usize,
    job: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    Error::unless_within("threads", threads as f64, [1.0, 4096.0])?;
    let mut results: Vec<_> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results).rev());
    let next = || queue.lock().ok().and_then(|mut queue| queue.next());
    let work = || {
        while let Some((item, result)) = next() {
            *result = Some(job(item));
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..threads.min(items.len()) {
            scope.spawn(work);
        }
        work();
    });
    results.into_iter().flatten().collect()
}
