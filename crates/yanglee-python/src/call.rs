//! Running a computation without the GIL, while Python's signals are still served.

use crate::failure::{Failure, Result};
pub use crate::supervise::Cancel;
use crate::supervise::supervise;
use pyo3::prelude::*;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use yanglee_sweep::thread_count;

/// Runs `work` on a thread of its own. This thread calls `tick` now and then, and cancels the work
/// if that or a signal handler raises.
pub fn watch<T: Send>(
    py: Python<'_>,
    work: impl FnOnce(&Cancel) -> Result<T> + Send,
    mut tick: impl FnMut(Python<'_>) -> PyResult<()> + Send,
) -> PyResult<T> {
    let tick = move || Python::attach(|py| py.check_signals().and_then(|()| tick(py)));
    let outcome = py.detach(|| supervise(work, tick))?.unwrap_or_else(|message| {
        Err(Failure::computation(format!("a bug in yanglee, please report it: {message}")))
    });
    Ok(outcome?)
}

/// Reads a request, serves it under [`watch`], and writes the answer.
pub fn serve<Request: DeserializeOwned, Answer: Serialize>(
    py: Python<'_>,
    request: &str,
    work: impl FnOnce(Request, &Cancel) -> Result<Answer> + Send,
) -> PyResult<String> {
    let job = |cancel: &Cancel| {
        Ok(serde_json::to_string(&work(serde_json::from_str(request)?, cancel)?)?)
    };
    watch(py, job, |_| Ok(()))
}

/// `job` of each item, which is also told how many threads it may use. The first failure cancels
/// the rest.
pub fn each<T: Sync, Answer: Send>(
    items: &[T],
    threads: Option<usize>,
    cancel: &Cancel,
    job: impl Fn(&T, usize) -> Result<Answer> + Sync,
) -> Result<Vec<Answer>> {
    let threads = thread_count(threads)?;
    if let [only] = items {
        return Ok(vec![job(only, threads)?]);
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let first_failure = OnceLock::new();
    let attempt = |(index, item)| {
        let fail = |failure: Failure| {
            first_failure.get_or_init(|| failure.at(index, items.len()));
            cancel.store(true, Relaxed);
        };
        job(item, 1).map_err(fail).ok()
    };
    let all = || items.par_iter().enumerate().with_max_len(1).map(attempt).collect::<Option<_>>();
    let answers = pool.map_err(Failure::computation)?.install(all);
    first_failure.into_inner().map_or(Ok(answers.unwrap_or_default()), Err)
}
