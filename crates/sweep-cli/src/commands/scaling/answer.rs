//! A value of a scaling function, as a table and as JSON.

use crate::console::Console;
use crate::table::{Table, tau_text, with_error};
use anyhow::Result;
use ctm_core::{Cdd, Dd};
use ising_scaling::Estimate;
use serde_json::{Value, json};

pub struct Answer {
    table: Table,
    object: Value,
}

impl Answer {
    pub fn new([variable, function]: [&str; 2], at: Cdd, value: Cdd, error: f64) -> Self {
        let mut table = Table::default();
        table.row(variable, at).row(function, with_error(value, error));
        Self { table, object: json!({ function: value, "error": error, variable: at }) }
    }

    /// Adds a further value. One that is infinite is null in JSON.
    pub fn value(&mut self, key: &str, value: Cdd, error: f64) {
        let finite = value.is_finite().then_some(value);
        let text = finite.map_or("infinite".into(), |value| with_error(value, error));
        self.table.row(key.replace('_', " "), text);
        (self.object[key], self.object[format!("{key}_error")]) = (json!(finite), json!(error));
    }

    pub fn entry(&mut self, key: &str, text: &str) {
        self.table.row(key, text);
        self.object[key] = json!(text);
    }

    /// Adds the budget, and what the solver did.
    pub fn with_work(mut self, found: &Estimate) -> Self {
        let Estimate { budget, rungs, .. } = found;
        let taus: Vec<Dd> = rungs.iter().map(|rung| rung.tau).collect();
        let (bond_dim, iterations) = (found.bond_dim(), found.iterations());
        (self.object["budget"], self.object["taus"]) = (json!(budget), json!(taus));
        (self.object["bond_dim"], self.object["iterations"]) = (json!(bond_dim), json!(iterations));
        if rungs.is_empty() {
            self.entry("source", "table");
            return self;
        }
        self.object["source"] = json!("solver");
        self.table
            .row("error from N", format!("{:.1e}", budget.bond_dim))
            .row("error from iteration", format!("{:.1e}", budget.convergence))
            .row("error from finite tau", format!("{:.1e}", budget.extrapolation))
            .row("tau", Vec::from_iter(taus.into_iter().map(tau_text)).join(" "))
            .row("bond dimension", bond_dim)
            .row("iterations", iterations);
        self
    }

    pub fn show(self, console: &Console) -> Result<()> {
        console.show(&self.object, self.table)
    }
}
