//! Time and memory of a piece of work.

use cpu_time::ThreadTime;
use peak_alloc::PeakAlloc;
use std::time::Instant;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

pub struct Cost {
    pub seconds: f64,
    /// The peak of the heap above its level at the start.
    pub bytes: usize,
}

pub fn once<R>(work: impl FnOnce() -> R) -> (R, Cost) {
    HEAP.reset_peak_usage();
    let (before, started) = (HEAP.current_usage(), Instant::now());
    let result = work();
    let seconds = started.elapsed().as_secs_f64();
    (result, Cost { seconds, bytes: HEAP.peak_usage().saturating_sub(before) })
}

/// The least time of at least three runs, and of as many as fit in half a second.
pub fn fastest(work: &mut dyn FnMut()) -> f64 {
    let (started, mut runs, mut least) = (Instant::now(), 0, f64::INFINITY);
    while runs < 3 || started.elapsed().as_secs_f64() < 0.5 {
        let run = Instant::now();
        work();
        least = least.min(run.elapsed().as_secs_f64());
        runs += 1;
    }
    least
}

/// The result, and the least CPU time of three runs on this thread, which a busy machine spares.
pub fn on_cpu<R>(work: impl Fn() -> R) -> (R, f64) {
    let timed = || {
        let started = ThreadTime::now();
        (work(), started.elapsed().as_secs_f64())
    };
    let (result, seconds) = timed();
    (result, seconds.min(timed().1).min(timed().1))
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
