//! `cargo xtask phases`: seeded models, each solved and held to an independent truth.

mod summary;
mod trace;

use crate::Threads;
use crate::cache::Cache;
use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use cpu_time::{ProcessTime, ThreadTime};
use indicatif::ProgressBar;
use oracle::{Answer, Reach, Shape, Trial, Truth};
use rayon::prelude::*;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

/// Raise it when the oracle changes, so that its stored values are computed again.
const ORACLE_VERSION: u32 = 1;

#[derive(Args)]
pub struct Phases {
    /// The sets to run [default: all]
    sets: Vec<Set>,
    /// Only these, such as 0..200,512. A single one is shown in full, with the solver's trace
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = indices)]
    only: Vec<Range<u64>>,
    /// Seconds of CPU after which a point is stopped, and counts as refused
    #[arg(long, value_name = "SECONDS", default_value_t = 10.0)]
    patience: f64,
    #[command(flatten)]
    threads: Threads,
    /// The folder of stored values. The solver's are kept until it is rebuilt
    /// [default: target/phases]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Set {
    /// 3000 random models, against cylinders
    Models,
    /// 1000 complex β of the square lattice at H = 0, against the exact integral
    Square,
    /// The same on the triangular lattice
    Triangular,
    /// The same on the honeycomb lattice
    Honeycomb,
}

impl Set {
    fn size(self) -> u64 {
        if matches!(self, Self::Models) { 3000 } else { 1000 }
    }

    fn trial(self, index: u64) -> Trial {
        match self {
            Self::Models => Trial::random_model(index),
            Self::Square => Trial::complex_beta(Shape::Square, index),
            Self::Triangular => Trial::complex_beta(Shape::Triangular, index),
            Self::Honeycomb => Trial::complex_beta(Shape::Honeycomb, index),
        }
    }
}

fn indices(text: &str) -> Result<Range<u64>> {
    Ok(match text.split_once("..") {
        Some((first, end)) => first.parse()?..end.parse()?,
        None => text.parse().map(|index: u32| index.into()..u64::from(index) + 1)?,
    })
}

/// All that is known of one trial.
struct Verdict {
    index: u64,
    trial: Trial,
    truth: Truth,
    answers: Vec<Answer>,
    /// The CPU time of all the answers.
    seconds: f64,
    faults: Vec<String>,
}

impl Phases {
    pub fn run(self) -> Result<()> {
        let out = self.out.clone().unwrap_or_else(|| crate::workspace_root().join("target/phases"));
        let cache = Cache::open(&out, ProgressBar::hidden())?;
        let pool = self.threads.pool()?;
        let mut wrong = 0;
        for &set in if self.sets.is_empty() { Set::value_variants() } else { &self.sets } {
            let indices: Vec<u64> = match self.only.is_empty() {
                true => (0..set.size()).collect(),
                false => self.only.iter().cloned().flatten().collect(),
            };
            if let [index] = indices[..] {
                wrong += self.show(&cache, set, index)?;
                continue;
            }
            let bar = ProgressBar::new(indices.len() as u64);
            let judge = |&index| {
                let verdict = self.judge(&cache, set, index, false)?;
                for fault in &verdict.faults {
                    bar.suspend(|| eprintln!("{set:?} {index}: {fault}"));
                }
                bar.inc(1);
                Ok(verdict)
            };
            let verdicts: Vec<Verdict> = pool
                .install(|| indices.par_iter().with_max_len(1).map(judge).collect::<Result<_>>())?;
            bar.finish_and_clear();
            summary::print(set, &verdicts);
            wrong += verdicts.iter().filter(|verdict| !verdict.faults.is_empty()).count();
        }
        ensure!(wrong == 0, "{wrong} models have an answer outside its bar");
        Ok(())
    }

    /// Solves one trial anew and prints all of it. Returns the number of wrong trials, 0 or 1.
    fn show(&self, cache: &Cache, set: Set, index: u64) -> Result<usize> {
        println!("{set:?} {index}: {}", set.trial(index).model);
        let verdict = tracing::subscriber::with_default(trace::Printer, || {
            self.judge(cache, set, index, true)
        })?;
        summary::print_one(&verdict);
        Ok(usize::from(!verdict.faults.is_empty()))
    }

    fn judge(&self, cache: &Cache, set: Set, index: u64, anew: bool) -> Result<Verdict> {
        let (trial, name) = (set.trial(index), format!("{set:?}-{index}").to_lowercase());
        let solve = || {
            let started = ThreadTime::now();
            let answers = (0..trial.digits.len()).map(|run| self.answer(&trial, run));
            Ok((Vec::from_iter(answers), started.elapsed().as_secs_f64()))
        };
        let build = std::env::current_exe()?.metadata()?.modified()?;
        let (answers, seconds) = match anew {
            true => solve(),
            false => cache.get(&name, format!("{build:?} {}", self.patience), solve),
        }?;
        let truth = |reach: Reach| {
            let settings = format!("{ORACLE_VERSION} {}", trial.model);
            cache.get(&format!("{name}-{reach:?}").to_lowercase(), settings, || {
                Ok(trial.truth(reach))
            })
        };
        // Narrow cylinders can agree by accident, so wider ones have the last word on a fault.
        let quick = truth(Reach::Quick)?;
        let truth = if quick.faults(&answers).is_empty() { quick } else { truth(Reach::Wide)? };
        Ok(Verdict { index, faults: truth.faults(&answers), trial, truth, answers, seconds })
    }

    /// The solver's answer. A second thread stops it when patience runs out.
    fn answer(&self, trial: &Trial, run: usize) -> Answer {
        let busy = rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads());
        let (limit, started) = (self.patience * busy as f64, ProcessTime::now());
        let cancel = Arc::new(AtomicBool::new(false));
        let (flag, (working, done)) = (cancel.clone(), mpsc::channel::<()>());
        std::thread::spawn(move || {
            let glance = Duration::from_millis(100);
            while done.recv_timeout(glance) == Err(mpsc::RecvTimeoutError::Timeout) {
                flag.store(started.elapsed().as_secs_f64() > limit, Ordering::Relaxed);
            }
        });
        let answer = trial.answer(run, Some(cancel));
        drop(working);
        answer
    }
}
