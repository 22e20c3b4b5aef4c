//! The part of the native module that needs no Python.

#[path = "../src/supervise.rs"]
mod supervise;

use std::io;
use std::sync::atomic::Ordering::Relaxed;
use supervise::supervise;

#[test]
fn a_panic_becomes_a_message() {
    let calm = || io::Result::Ok(());
    let size = std::hint::black_box(7);
    let outcome = supervise(|_| assert!(size < 5, "no room for {size}"), calm);
    assert_eq!(outcome.unwrap(), Err("no room for 7".into()));
    assert_eq!(supervise(|_| assert!(size < 5, "no room"), calm).unwrap(), Err("no room".into()));
}

#[test]
fn an_interrupt_wins_over_a_panic_on_the_way_out() {
    let work = |cancel: &supervise::Cancel| {
        while !cancel.load(Relaxed) {
            std::thread::yield_now();
        }
        panic!("cancelled");
    };
    let outcome: io::Result<Result<(), _>> =
        supervise(work, || Err(io::ErrorKind::Interrupted.into()));
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::Interrupted);
}
