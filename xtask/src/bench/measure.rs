//! Time and memory of a piece of work.

use cpu_time::ThreadTime;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Work is repeated at least so often and for at least the first time, but not past the second.
const RUNS: usize = 3;
const SECONDS: [f64; 2] = [0.3, 5.0];

pub struct Cost {
    /// Of CPU, on this thread.
    pub seconds: f64,
    /// The peak of the heap above its level at the start.
    pub bytes: usize,
}

pub fn once<R>(work: impl FnOnce() -> R) -> (R, Cost) {
    HEAP.reset_peak_usage();
    let (before, started) = (HEAP.current_usage(), ThreadTime::now());
    let result = work();
    let seconds = started.elapsed().as_secs_f64();
    (result, Cost { seconds, bytes: HEAP.peak_usage().saturating_sub(before) })
}

/// The result, and the least time of several runs by this `clock`.
pub fn least_of_runs<R>(clock: impl Fn() -> f64, mut work: impl FnMut() -> R) -> (R, f64) {
    let (first, mut runs, mut least) = (clock(), 0, f64::INFINITY);
    loop {
        let started = clock();
        let (result, now) = (work(), clock());
        (runs, least) = (runs + 1, least.min(now - started));
        if now - first > SECONDS[usize::from(runs < RUNS)] {
            return (result, least);
        }
    }
}

/// The same in CPU time on this thread, which a busy machine spares.
pub fn on_cpu<R>(work: impl FnMut() -> R) -> (R, f64) {
    least_of_runs(|| ThreadTime::now().as_duration().as_secs_f64(), work)
}

pub fn fastest(work: &mut dyn FnMut()) -> f64 {
    on_cpu(work).1
}

/// Three significant digits and a unit.
pub fn duration(seconds: f64) -> String {
    let (value, unit) = match seconds {
        1.0.. => (seconds, "s"),
        1e-3.. => (seconds * 1e3, "ms"),
        _ => (seconds * 1e6, "µs"),
    };
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 2.0) as usize;
    format!("{value:.decimals$} {unit}")
}

pub fn megabytes(bytes: usize) -> String {
    format!("{:.1} MB", bytes as f64 / 1e6)
}
