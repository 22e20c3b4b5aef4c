//! `sweep`, here or on other machines. A sweep and a record each travel as JSON.

use crate::call::{Cancel, serve, watch};
use crate::failure::{Failure, Result};
use pyo3::prelude::*;
use serde_json::json;
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use yanglee_sweep::{
    Plan, Progress, Record, Results, RunOptions, Shard, Store, Sweep, parse_memory, thread_count,
};

#[pyfunction]
pub fn check_plan(py: Python<'_>, plan: &str) -> PyResult<String> {
    serve(py, plan, |mut plan: Plan, _| {
        // The package sends any boundary as text.
        if let Some(boundary) = plan.start.take() {
            plan.set_boundary(&boundary);
        }
        Ok(Sweep::new(plan)?)
    })
}

#[pyfunction]
pub fn read_plan(path: PathBuf) -> Result<String> {
    Ok(serde_json::to_string(&Sweep::read(path)?)?)
}

#[pyfunction]
pub fn read_store(py: Python<'_>, path: PathBuf) -> Result<String> {
    py.detach(|| Ok(describe(&Results::read(path)?)))
}

/// Computes a stretch on one thread: a task for a Dask worker. `save` is given the records that are
/// new, many times a second.
#[pyfunction]
pub fn compute_stretch(
    py: Python<'_>,
    sweep: &str,
    indices: Vec<usize>,
    save: Py<PyAny>,
) -> PyResult<()> {
    let (sender, receiver) = mpsc::channel();
    let work = move |cancel: &Cancel| {
        let sweep: Sweep = serde_json::from_str(sweep)?;
        let stretch = serde_json::from_value(json!({ "indices": indices }))?;
        let send = |record| drop(sender.send(json!(record).to_string()));
        Ok(sweep.compute_each(&stretch, &options(1, cancel), send)?)
    };
    let receiver = Mutex::new(receiver);
    let flush = |py: Python<'_>| {
        let records: Vec<String> = receiver.lock().iter().flat_map(|new| new.try_iter()).collect();
        if records.is_empty() { Ok(()) } else { save.call1(py, (records,)).map(drop) }
    };
    let outcome = watch(py, work, flush);
    flush(py).and(outcome)
}

fn options(threads: usize, cancel: &Cancel) -> RunOptions {
    let mut options = RunOptions::with_threads(threads);
    options.cancel = Some(cancel.clone());
    options
}

fn describe(results: &Results) -> String {
    let sweep = results.sweep();
    let points: Vec<_> = (0..sweep.points()).map(|index| sweep.point(index)).collect();
    let records: Vec<_> = results.records().collect();
    let (is_phi, coordinates) = (sweep.is_phi(), sweep.coordinates());
    let mut answer = json!({ "is_phi": is_phi, "coordinates": coordinates, "points": points });
    (answer["records"], answer["sweep"]) = (json!(records), json!(sweep));
    answer["behind_cut"] = (0..sweep.points()).map(|index| sweep.is_behind_cut(index)).collect();
    answer.to_string()
}

/// Where the points of a sweep go.
enum Sink {
    Memory(Results),
    Disk(Store),
}

/// A sweep in progress. It holds the store's lock until it is closed.
#[pyclass(module = "yanglee._native")]
pub struct Run {
    sink: Option<Sink>,
    retry_failed: bool,
}

impl Run {
    fn sink(&mut self) -> Result<&mut Sink> {
        self.sink.as_mut().ok_or_else(|| Failure::input("the sweep is closed"))
    }
}

#[pymethods]
impl Run {
    #[new]
    fn new(py: Python<'_>, sweep: &str, out: Option<PathBuf>, retry_failed: bool) -> Result<Self> {
        py.detach(|| {
            let sweep: Sweep = serde_json::from_str(sweep)?;
            let sink = match out {
                Some(folder) => Sink::Disk(Store::open(folder, &sweep, Shard::WHOLE)?),
                None => Sink::Memory(Results::new(&sweep)),
            };
            Ok(Self { sink: Some(sink), retry_failed })
        })
    }

    /// The stretches still to compute, dearest first, each as the indices of its points.
    fn pending(&mut self) -> Result<Vec<Vec<usize>>> {
        let mut options = RunOptions::default();
        options.retry_failed = self.retry_failed;
        let stretches = match self.sink()? {
            Sink::Memory(results) => results.sweep().stretches(),
            Sink::Disk(store) => store.pending(&options),
        };
        Ok(stretches.iter().map(|stretch| stretch.indices().to_vec()).collect())
    }

    /// Takes in records from [`compute_stretch`], and gives their indices.
    fn record(&mut self, records: Vec<String>) -> Result<Vec<usize>> {
        let take = |record: &String| {
            let record: Record = serde_json::from_str(record)?;
            let index = record.index;
            match self.sink()? {
                Sink::Memory(results) => results.record(record)?,
                Sink::Disk(store) => store.record(record)?,
            }
            Ok(index)
        };
        records.iter().map(take).collect()
    }

    fn new_warnings(&mut self) -> Result<Vec<String>> {
        let (of_plan, of_store) = match self.sink()? {
            Sink::Memory(results) => (results.sweep().warning(), Vec::new()),
            Sink::Disk(store) => (store.results().sweep().warning(), store.new_warnings().to_vec()),
        };
        Ok(of_plan.map(String::from).into_iter().chain(of_store).collect())
    }

    /// Computes the pending points here. `progress` is told how many are finished.
    fn compute(
        &mut self,
        py: Python<'_>,
        threads: Option<usize>,
        memory: Option<&str>,
        progress: Py<PyAny>,
    ) -> PyResult<()> {
        let (retry_failed, finished) = (self.retry_failed, AtomicUsize::new(0));
        let work = |cancel: &Cancel| {
            let mut options = options(thread_count(threads)?, cancel);
            options.retry_failed = retry_failed;
            options.memory = memory.map(parse_memory).transpose()?;
            let note = |progress: Progress| finished.store(progress.finished, Relaxed);
            match self.sink()? {
                Sink::Memory(results) => *results = results.sweep().run(&options, note)?,
                Sink::Disk(store) => _ = store.run(&options, note)?,
            }
            Ok(())
        };
        let report = |py: Python<'_>| progress.call1(py, (finished.load(Relaxed),)).map(drop);
        watch(py, work, report)?;
        report(py)
    }

    /// Writes the store's tables and plot, which [`Run::compute`] does by itself.
    fn write_outputs(&mut self) -> Result<()> {
        if let Sink::Disk(store) = self.sink()? {
            store.write_outputs()?;
        }
        Ok(())
    }

    fn results(&mut self) -> Result<String> {
        Ok(match self.sink()? {
            Sink::Memory(results) => describe(results),
            Sink::Disk(store) => describe(store.results()),
        })
    }

    fn close(&mut self) {
        self.sink = None;
    }
}
