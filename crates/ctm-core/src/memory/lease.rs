//! The share of the free memory that one point may use.
//!
//! A point waits only while it holds nothing, so points cannot block each other for ever. One that
//! outgrows its lease and finds no room gives up what it has, waits, and starts again.

use super::caps::{self, Cap};
use crate::tuning::memory::{CANCEL_CHECK, LEAST_LEASE, RESTART_GROWTH, TIGHT};
use crate::{Error, Options};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// The sum of all leases. What they have allocated is missing from the room too, so beside others
/// a point may wait where it would have fitted.
static LEASED: Mutex<usize> = Mutex::new(0);
static RETURNED: Condvar = Condvar::new();

pub(super) fn leased() -> MutexGuard<'static, usize> {
    LEASED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The default is under no cap.
#[derive(Default)]
pub(crate) struct Lease {
    caps: Vec<Cap>,
    bytes: AtomicUsize,
    /// The stages of the candidates that rest.
    kept: AtomicUsize,
    /// What stays allocated until the point ends.
    held: AtomicUsize,
}

/// Runs `work`, and again with a larger lease for as long as it asks for one that could be had.
pub(crate) fn with_lease<R>(
    options: &Options,
    mut work: impl FnMut(&Lease) -> Result<R, Error>,
) -> Result<R, Error> {
    let caps = caps::all(options.memory);
    let mut lease = Lease::wait(&caps, 0, LEAST_LEASE, options)?;
    loop {
        let outcome = work(&lease);
        let Err(Error::OutOfMemory { needed, .. }) = outcome else { return outcome };
        drop(lease);
        lease = Lease::wait(&caps, needed, needed.saturating_mul(RESTART_GROWTH), options)?;
    }
}

impl Lease {
    /// At least the bytes `needed`, and up to those `wanted`. Fails only if no other point runs.
    pub(super) fn wait(
        caps: &[Cap],
        needed: usize,
        wanted: usize,
        options: &Options,
    ) -> Result<Self, Error> {
        let mut total = leased();
        loop {
            let (free, cap) = room_for(caps, total.saturating_add(needed));
            if let Some(left) = free.checked_sub(*total).filter(|&left| left >= needed) {
                let bytes = wanted.min(left);
                *total += bytes;
                let (kept, held) = Default::default();
                return Ok(Self { caps: caps.to_vec(), bytes: bytes.into(), kept, held });
            }
            if *total == 0 {
                return Err(Error::OutOfMemory { needed, free, cap });
            }
            options.check_cancel()?;
            total = RETURNED
                .wait_timeout(total, CANCEL_CHECK)
                .unwrap_or_else(PoisonError::into_inner)
                .0;
        }
    }

    /// Notes the bytes that rest beside the next work.
    pub fn keep(&self, bytes: usize) {
        self.kept.store(bytes, Relaxed);
    }

    /// Makes room for `bytes` that stay, and as many again while they are built.
    pub fn hold(&self, bytes: usize) -> Result<(), Error> {
        self.held.fetch_add(bytes, Relaxed);
        self.cover(bytes)
    }

    /// Makes room for work that allocates up to `bytes`. The error has to reach [`with_lease`].
    pub fn cover(&self, bytes: usize) -> Result<(), Error> {
        let needed = bytes.saturating_add(self.kept.load(Relaxed) + self.held.load(Relaxed));
        let Some(more @ 1..) = needed.checked_sub(self.bytes.load(Relaxed)) else { return Ok(()) };
        let mut total = leased();
        let (free, cap) = room_for(&self.caps, total.saturating_add(more));
        if total.saturating_add(more) > free {
            return Err(Error::OutOfMemory { needed, free, cap });
        }
        *total += more;
        self.bytes.store(needed, Relaxed);
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        *leased() -= *self.bytes.get_mut();
        RETURNED.notify_all();
    }
}

/// As [`caps::room`]. If it is tight for these `bytes`, what earlier points freed must not count.
fn room_for(caps: &[Cap], bytes: usize) -> (usize, &'static str) {
    let room = caps::room(caps);
    if bytes <= room.0 / TIGHT {
        return room;
    }
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    return_freed_memory();
    caps::room(caps)
}

/// Stops glibc from keeping freed matrices for each thread, at the price of more page faults.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code, reason = "glibc's settings have no safe interface")]
fn return_freed_memory() {
    /// Where both thresholds start. Unless they are set, they rise with each large block freed.
    const THRESHOLD: i32 = 128 << 10;
    // SAFETY: these take no pointers, and lock the heap themselves.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, THRESHOLD);
        libc::mallopt(libc::M_TRIM_THRESHOLD, THRESHOLD);
        libc::malloc_trim(0);
    }
}
