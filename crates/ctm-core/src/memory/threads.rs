//! The threads of a point, and a cap on the address space, of which each reserves far more than it uses.

use super::caps;
use super::lease::{Lease, leased};
use crate::tuning::memory::{BUFFERED_PRODUCT, LEAST_CACHE, STACK_AND_ARENA, THREADS_SHARE};
use crate::{Error, Options};
use faer::Mat;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::fs;
use std::sync::{LazyLock, OnceLock};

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

/// The threads of one point. Most points end before N is worth sharing, so they start on demand.
#[derive(Default)]
pub(crate) struct Team(OnceLock<Option<ThreadPool>>);

impl Team {
    /// `None` if the system refuses so many `threads`. The results do not depend on them.
    pub fn pool(&self, threads: usize) -> Option<&ThreadPool> {
        self.0.get_or_init(|| ThreadPoolBuilder::new().num_threads(threads).build().ok()).as_ref()
    }
}

/// Runs `work` with the threads of the options. Under a cap on addresses they may be fewer, and
/// take their share before the point does.
pub(crate) fn on_threads<R: Send>(
    mut options: Options,
    work: impl FnOnce(&Options, &Team) -> Result<R, Error> + Send,
) -> Result<R, Error> {
    options.threads = affordable_threads(options.threads);
    let (options, team) = (&options, &Team::default());
    let is_eager = options.threads > 1 && !caps::on_addresses().is_empty();
    let Some(pool) = is_eager.then(|| team.pool(options.threads)).flatten() else {
        return allocate_buffer(options).and_then(|()| work(options, team));
    };
    pool.broadcast(|_| allocate_buffer(options)).into_iter().collect::<Result<(), _>>()?;
    pool.install(|| work(options, team))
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
