//! Threads under a cap on the address space, of which each reserves far more than it uses.

use super::caps;
use super::lease::{Lease, leased};
use crate::tuning::memory::{BUFFERED_PRODUCT, LEAST_CACHE, STACK_AND_ARENA, THREADS_SHARE};
use crate::{Error, Options};
use faer::Mat;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

/// For its products faer gives each thread twice the size of all the machine's level 3 caches.
static PRODUCT_BUFFER: LazyLock<usize> = LazyLock::new(|| {
    let cache = |core: fs::DirEntry| {
        let read = |name| fs::read_to_string(core.path().join("cache/index3").join(name)).ok();
        let kilobytes: usize = read("size")?.trim().strip_suffix('K')?.parse().ok()?;
        Some((read("shared_cpu_list")?, 1024 * kilobytes))
    };
    let cores = fs::read_dir("/sys/devices/system/cpu").into_iter().flatten().flatten();
    let caches: BTreeMap<_, _> = cores.filter_map(cache).collect();
    2 * caches.values().sum::<usize>().max(LEAST_CACHE)
});

/// As many of the threads `wanted` as `ulimit -v` and `ulimit -d` have room for, and at least one.
pub fn affordable_threads(wanted: usize) -> usize {
    let caps = caps::on_addresses();
    if caps.is_empty() {
        return wanted;
    }
    let free = caps::room(&caps).0.saturating_sub(*leased());
    wanted.min(free / THREADS_SHARE / (STACK_AND_ARENA + *PRODUCT_BUFFER)).max(1)
}

/// Runs `work` with the threads of the options, or with fewer, once they have their buffers.
pub(crate) fn on_threads<R: Send>(
    mut options: Options,
    work: impl FnOnce(&Options) -> Result<R, Error> + Send,
) -> Result<R, Error> {
    options.threads = affordable_threads(options.threads);
    let (threads, options) = (options.threads, &options);
    if threads == 1 {
        return allocate_buffer(options).and_then(|()| work(options));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(|error| {
        Error::InvalidOptions(format!("cannot start {threads} threads: {error}"))
    })?;
    pool.broadcast(|_| allocate_buffer(options)).into_iter().collect::<Result<(), _>>()?;
    pool.install(|| work(options))
}

/// Makes faer allocate now, so that its buffer does not take what a point has leased.
fn allocate_buffer(options: &Options) -> Result<(), Error> {
    thread_local!(static ALLOCATED: Cell<bool> = const { Cell::new(false) });
    let caps = caps::on_addresses();
    if !caps.is_empty() && !ALLOCATED.get() {
        let bytes = *PRODUCT_BUFFER + LEAST_CACHE;
        let _lease = Lease::wait(&caps, bytes, bytes, options)?;
        let matrix = Mat::<f64>::zeros(BUFFERED_PRODUCT, BUFFERED_PRODUCT);
        drop(&matrix * &matrix);
        ALLOCATED.set(true);
    }
    Ok(())
}
