//! The records of a sweep, in memory.

use crate::{Error, Record, Sweep, Value};
use std::collections::{BTreeMap, BTreeSet};
use yanglee_dd::Cdd;

/// The points of a sweep that are known so far, each once.
#[derive(Clone, Debug)]
pub struct Results {
    sweep: Sweep,
    records: BTreeMap<usize, Record>,
    pub(crate) programs: BTreeSet<String>,
}

impl Results {
    /// No points yet.
    pub fn new(sweep: &Sweep) -> Self {
        Self { sweep: sweep.clone(), records: BTreeMap::new(), programs: BTreeSet::new() }
    }

    /// The sweep that the points belong to.
    pub fn sweep(&self) -> &Sweep {
        &self.sweep
    }

    /// The versions of the program that wrote to the store, if the points come from one.
    pub fn programs(&self) -> impl Iterator<Item = &str> {
        self.programs.iter().map(String::as_str)
    }

    /// Every record, in the order of the plan.
    pub fn records(&self) -> impl ExactSizeIterator<Item = &Record> {
        self.records.values()
    }

    /// The points that were computed, with their coordinates.
    pub fn values(&self) -> impl Iterator<Item = (&[Cdd], &Value)> {
        self.records().filter_map(|record| Some((&record.at[..], record.outcome.as_ref().ok()?)))
    }

    /// The points that failed, with their coordinates and reasons.
    pub fn failures(&self) -> impl Iterator<Item = (&[Cdd], &str)> {
        self.records()
            .filter_map(|record| Some((&record.at[..], record.outcome.as_ref().err()?.as_str())))
    }

    /// How many points of the plan have not been tried.
    pub fn missing(&self) -> usize {
        self.sweep.points() - self.records.len()
    }

    /// Adds a record, unless its point is known. Only a value replaces a failure, unless that was
    /// for want of memory.
    pub fn record(&mut self, record: Record) -> Result<(), Error> {
        if self.is_news(&record)? {
            self.insert(record);
        }
        Ok(())
    }

    pub(crate) fn get(&self, index: usize) -> Option<&Record> {
        self.records.get(&index)
    }

    /// The record adds something. Fails if it cannot belong to this sweep.
    pub(crate) fn is_news(&self, record: &Record) -> Result<bool, Error> {
        let index = record.index;
        let is_near = |(found, planned): (&Cdd, Cdd)| {
            (*found - planned).norm() <= 1e-24 * planned.norm() + 1e-250
        };
        let belongs = self.sweep.point(index).is_some_and(|planned| {
            planned.len() == record.at.len() && record.at.iter().zip(planned).all(is_near)
        });
        if !belongs || record.outcome.as_ref().is_ok_and(|value| !value.is_finite()) {
            return Err(Error::InvalidArgument(format!("record {index} is not of this sweep")));
        }
        Ok(self.get(index).is_none_or(|old| match record.outcome {
            Ok(_) => old.outcome.is_err(),
            Err(_) => old.lacked_memory() && old.outcome != record.outcome,
        }))
    }

    pub(crate) fn insert(&mut self, record: Record) {
        self.records.insert(record.index, record);
    }
}
