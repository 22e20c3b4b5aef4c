//! The estimate of memory against the allocator. The heap is the process's, so the tests take turns.

#![cfg(target_os = "linux")]

use ctm_core::{BondDim, Boundary, Cdd, Cell, Error, Method, Options, Solver, Weights};
use peak_alloc::PeakAlloc;
use std::sync::Mutex;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// Runs `test` with the heap to itself. A thread frees faer's buffer as it ends, so the test has a
/// thread of its own, which ends before the next test begins.
fn in_turn(test: fn()) {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    std::thread::spawn(test).join().unwrap();
}

/// A critical Potts model, whose spectrum is long enough for any N here.
fn potts(scheme: &str, q: usize, field: Cdd) -> Weights {
    let face = |spins: &[usize], coupling: f64| {
        let bonds = (0..spins.len()).filter(|&k| spins[k] == spins[(k + 1) % spins.len()]).count();
        let zeros = spins.iter().filter(|&&spin| spin == 0).count();
        (field * zeros as f64 + coupling * bonds as f64 / 2.0).exp()
    };
    let critical = (q as f64).sqrt().ln_1p();
    match scheme {
        // Any nearer, and momentum would replace the mixing, which needs the most.
        "square" => Weights::square(q, |spins| face(&spins, 0.96 * critical)),
        "triangle" => Weights::triangular(q, |spins| face(&spins, 0.6 * critical)),
        _ => Weights::square_cell(q, Cell::new(1, 1, 0).unwrap(), |_, spins| {
            // A term of four spins, so that no theorem spares the cylinders.
            let aligned = spins[0] == spins[1] && spins[2] == spins[3];
            face(&spins, 0.97 * critical) * (1.0 + 0.01 * f64::from(aligned))
        }),
    }
    .unwrap()
}

/// What the solver last asks for, when each time it is allowed just that much more.
fn needed(weights: &Weights, mut options: Options) -> usize {
    let (mut allowed, mut last) = (0, 0);
    loop {
        options.memory = Some(allowed);
        match Solver::new(options.clone()).solve(weights) {
            Err(Error::OutOfMemory { needed, free, .. }) => {
                (allowed, last) = (allowed + needed - free, needed);
                // With one start the first answer is for the whole point.
                if options.boundary != Boundary::Best {
                    return last;
                }
            }
            outcome => return outcome.map(|_| last).unwrap(),
        }
    }
}

/// faer allocates one for each thread, at its first product. It is not the point's.
fn allocate_buffer() {
    let matrix = faer::Mat::<f64>::zeros(64, 64);
    drop(&matrix * &matrix);
}

fn peak(weights: &Weights, options: Options) -> usize {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    Solver::new(options).solve(weights).unwrap();
    HEAP.peak_usage() - before
}

#[test]
fn the_peak_is_below_the_estimate_and_within_a_quarter_of_it() {
    in_turn(compare_peaks);
}

fn compare_peaks() {
    let mut shares = Vec::new();
    let mut compare = |case: String, weights: &Weights, options: Options| {
        let estimate = needed(weights, options.clone());
        let share = peak(weights, options) as f64 / estimate as f64;
        println!("{case}: {share:.2} of {:.1} MB", estimate as f64 / 1e6);
        shares.push((case, share));
    };
    let mut options = Options::with_tolerance(1e-6);
    (options.boundary, options.bond_dim) = (Boundary::Spin(0), BondDim::Fixed(24));
    allocate_buffer();

    let (fast, plain) = (Method::Fast, Method::Plain);
    for (scheme, method, q, sizes) in [
        ("square", fast, 2, &[24, 32, 48][..]),
        ("triangle", fast, 2, &[24, 32, 48]),
        ("cell", fast, 2, &[16, 24, 32]),
        ("square", plain, 2, &[16, 24, 32]),
        ("triangle", plain, 2, &[16, 24, 32]),
        ("square", fast, 4, &[24]),
        ("triangle", fast, 4, &[24]),
        ("cell", fast, 4, &[16]),
    ] {
        for (kind, field) in [("real", Cdd::ONE * 1e-5), ("complex", Cdd::I * 1e-5)] {
            for (&n, observables) in sizes.iter().flat_map(|n| [(n, false), (n, true)]) {
                (options.bond_dim, options.method) = (BondDim::Fixed(n), method);
                options.observables = observables;
                let case = format!("{scheme}, {method:?}, q = {q}, {kind}, N = {n}, {observables}");
                compare(case, &potts(scheme, q, field), options.clone());
            }
        }
    }
    (options.bond_dim, options.method) = (BondDim::Fixed(24), fast);
    // The estimate is for the full search. These fields bind a second particle, which needs it.
    for (scheme, field) in [("square", Cdd::ONE * 0.02), ("triangle", Cdd::I * 1e-3 + 0.02)] {
        let weights = potts(scheme, 2, field);
        compare(format!("{scheme}, masses"), &weights, options.clone().with_masses(2));
    }
    for (scheme, q) in [("triangle", 2), ("cell", 4)] {
        let (weights, mut options) = (potts(scheme, q, Cdd::ONE * 1e-5), options.clone());
        (options.observables, options.correlator) = (true, Some(3));
        options.neighbours = vec![potts(scheme, q, Cdd::ONE * 1.00001e-5)];
        compare(format!("{scheme}, correlator and slope"), &weights, options);
    }
    // At so small an N the peak is a cylinder, or the networks of the starts.
    options = Options::with_tolerance(1e-6);
    for (case, q, n) in
        [("cylinder", 2, 2), ("networks", 4, 2), ("networks", 5, 2), ("race", 2, 32)]
    {
        options.bond_dim = BondDim::Fixed(n);
        compare(format!("{case}, q = {q}"), &potts("cell", q, Cdd::ZERO), options.clone());
    }
    shares.retain(|(_, share)| !(0.8..=1.0).contains(share));
    assert!(shares.is_empty(), "{shares:#?}");
}

#[test]
fn points_that_do_not_fit_together_take_turns_and_give_the_same_bits() {
    in_turn(solve_three_at_once);
}

fn solve_three_at_once() {
    let (weights, mut options) = (potts("square", 2, Cdd::I * 1e-5), Options::with_tolerance(1e-6));
    (options.boundary, options.bond_dim) = (Boundary::Spin(0), BondDim::Fixed(64));
    options.observables = true;
    let solve = |options: &Options| Solver::new(options.clone()).solve(&weights);
    let (alone, one) = (solve(&options).unwrap(), needed(&weights, options.clone()));
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let resident = status.split("RssAnon:").nth(1).unwrap().split_whitespace().next().unwrap();
    options.memory = Some(1024 * resident.parse::<usize>().unwrap() + 19 * one / 10);

    let ready = std::sync::Barrier::new(3);
    let point = || {
        allocate_buffer();
        ready.wait();
        let buffers = HEAP.current_usage();
        ready.wait();
        assert_eq!(solve(&options).unwrap().free_energy, alone.free_energy);
        assert!(HEAP.peak_usage() < buffers + 3 * one / 2);
    };
    // Unlike the scope, `join` waits until a thread has freed its buffer.
    std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(point)).map(|thread| thread.join().unwrap())
    });
}
