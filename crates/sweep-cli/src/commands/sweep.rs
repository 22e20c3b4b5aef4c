//! `yanglee sweep`

use crate::arguments::{self, Memory, Requested, Threads};
use crate::console::Console;
use crate::status::BadInput;
use crate::table::Table;
use anyhow::{Result, bail, ensure};
use clap::ValueHint;
use ctm_core::Cdd;
use ising_scaling::MAX_POINT_DIGITS;
use serde::Serialize;
use std::path::PathBuf;
use yanglee_sweep::{Lattice, Plan, Record, RunOptions, Shard, Store, Sweep, Values, Vary};

const EXAMPLES: &str = "\
Examples:
  yanglee sweep plans/quick.ron --out quick
  yanglee sweep plans/quick.ron --out shared --shard 2/4 --threads 1
  yanglee sweep --lattice square --set beta=0.2 --vary field=0:0.2i:5 --digits 8 --out line
  yanglee sweep --model models/hard-squares.ron --vary z=0.1-0.2i:0.5+0.2i:3x3 --digits 8 --out map

Each point is saved as it finishes: run the same command again to resume. A point that fails is
recorded with its reason, and the exit status is then 1.";

/// Compute Φ(z), or a model's free energy, at many points, and save them in a folder
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The plan, a RON file. The options below replace its fields
    #[arg(value_name = "PLAN.ron", required_unless_present = "vary", value_hint = ValueHint::FilePath)]
    plan: Option<PathBuf>,
    /// The folder of the store, the tables and the plot
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: PathBuf,
    /// Compute only share I of N, counted from 0 or from 1; `yanglee merge` joins the shares
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Try the points that failed earlier again
    #[arg(long)]
    retry_failed: bool,
    /// The Ising model on this lattice
    #[arg(long, value_parser = arguments::lattice(), ignore_case = true, conflicts_with = "model")]
    lattice: Option<Lattice>,
    /// The model in this RON file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    model: Option<PathBuf>,
    /// The Ising model's couplings, one for each direction: its parameters k1, k2 and k3
    #[arg(long, value_name = "K1,K2[,K3]", value_parser = arguments::value, value_delimiter = ',', conflicts_with = "model")]
    couplings: Vec<Cdd>,
    /// Give a parameter one value, a number or a formula; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = arguments::setting)]
    set: Vec<(String, Cdd)>,
    /// Vary a parameter on a line or, with POINTS like 20x10, in a rectangle of the complex plane;
    /// may be repeated
    #[arg(long, value_name = "NAME=FROM:TO:POINTS", value_parser = range)]
    vary: Vec<Vary>,
    /// The state: `best`, `free`, a spin value, `cell:2x2` or `pattern:01/10`
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    boundary: Option<String>,
    /// Decimal places of each result
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_POINT_DIGITS))]
    digits: Option<u32>,
    #[command(flatten)]
    requested: Requested,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    memory: Memory,
}

fn range(text: &str) -> Result<Vary, String> {
    const FORM: &str =
        "write it as NAME=FROM:TO:POINTS, such as field=0:0.2i:11 or z=-1-i:1+i:20x20";
    let (name, range) = text.split_once('=').ok_or(FORM)?;
    let [from, to, points] = range.split(':').collect::<Vec<_>>()[..] else {
        return Err(FORM.into());
    };
    let number = |text: &str| arguments::value(text).map_err(|error| error.to_string());
    let count = |text: &str| text.trim().parse().map_err(|_| FORM);
    let (from, to) = (number(from)?, number(to)?);
    let values = match points.split_once('x') {
        Some((across, up)) => Values::Plane { from, to, points: (count(across)?, count(up)?) },
        None => Values::Linear { from, to, points: count(points)? },
    };
    Ok(Vary::new(name.trim(), values))
}

impl Args {
    fn edit(&self, plan: &mut Plan) {
        if self.model.is_some() || self.lattice.is_some() {
            (plan.model, plan.lattice) = (self.model.clone(), self.lattice);
        }
        plan.digits = self.digits.or(plan.digits);
        let request = self.requested.request();
        if !request.derivative.is_empty() {
            plan.derivative = request.derivative;
        }
        plan.thermodynamics |= request.thermodynamics;
        plan.correlator = request.correlator.or(plan.correlator);
        plan.masses = request.masses.or(plan.masses);
        if let Some(boundary) = &self.boundary {
            plan.set_boundary(boundary);
        }
        for name in self.names() {
            plan.set.remove(&name);
            plan.vary.retain(|vary| vary.parameter != name);
        }
        plan.set.extend(self.settings());
        plan.vary.extend(self.vary.iter().cloned());
    }

    fn settings(&self) -> impl Iterator<Item = (String, Cdd)> {
        arguments::couplings(&self.couplings).chain(self.set.iter().cloned())
    }

    fn names(&self) -> Vec<String> {
        let varied = self.vary.iter().map(|vary| vary.parameter.clone());
        self.settings().map(|(name, _)| name).chain(varied).collect()
    }

    fn sweep(&self) -> Result<Sweep> {
        let names = self.names();
        if let Some(place) = (0..names.len()).find(|&place| names[..place].contains(&names[place]))
        {
            bail!(BadInput(format!("the parameter `{}` is given twice", names[place])));
        }
        Ok(match &self.plan {
            Some(path) => Sweep::read_with(path, |plan| self.edit(plan))?,
            None => {
                let mut plan = Plan::default();
                self.edit(&mut plan);
                Sweep::new(plan)?
            }
        })
    }
}

pub fn run(args: Args, console: &Console) -> Result<()> {
    let sweep = args.sweep()?;
    if let Some(warning) = sweep.warning() {
        console.note(format!("warning: {warning}"));
    }
    let mut options = RunOptions::with_threads(args.threads.count());
    (options.retry_failed, options.memory) = (args.retry_failed, args.memory.bytes);
    let mut store = Store::open(&args.out, &sweep, args.shard.unwrap_or(Shard::WHOLE))?;
    warn(&mut store, console);

    let bar = console.progress_bar(sweep.points() as u64);
    let done = store.run(&options, |progress| {
        bar.set_length(progress.total as u64);
        bar.set_position(progress.finished as u64);
        if progress.failed > 0 {
            bar.set_message(format!("({} failed)", progress.failed));
        }
    })?;
    drop(bar);
    if sweep.plan().bond_dim.is_some() {
        let largest = store.results().values().map(|(_, value)| value.error).fold(0.0, f64::max);
        console.warn_of_missed_digits(sweep.plan().digits.filter(|_| !sweep.is_phi()), largest);
    }
    report(&mut store, done.finished, console)
}

fn warn(store: &mut Store, console: &Console) {
    store.new_warnings().iter().for_each(|warning| console.note(format!("warning: {warning}")));
}

#[derive(Serialize)]
struct Summary {
    /// The points of the plan.
    points: usize,
    /// Those that this run computed or tried.
    computed: usize,
    /// Those with a value in the folder, from any run or shard.
    saved: usize,
    /// Those with no value.
    failed: usize,
    /// Those that are saved without the masses that the plan asks for.
    failed_masses: usize,
    missing: usize,
    files: Vec<String>,
}

fn lacks_masses(record: &Record) -> bool {
    record.outcome.is_ok() && record.failure().is_some()
}

/// Shows the state of a store, and fails if any point of its own share did.
pub fn report(store: &mut Store, computed: usize, console: &Console) -> Result<()> {
    const FAILURES_SHOWN: usize = 3;
    warn(store, console);
    let results = store.results();
    let summary = Summary {
        points: results.sweep().points(),
        computed,
        saved: results.values().count(),
        failed: results.failures().count(),
        failed_masses: results.records().filter(|record| lacks_masses(record)).count(),
        missing: results.missing(),
        files: store.outputs().iter().map(|path| path.display().to_string()).collect(),
    };
    let mut table = Table::default();
    table.row("points", summary.points).row("computed now", computed).row("saved", summary.saved);
    table.row("failed", summary.failed);
    if summary.failed_masses > 0 {
        table.row("failed masses", summary.failed_masses);
    }
    table.row("missing", summary.missing);
    console.show(&summary, table.row("written", summary.files.join(", ")))?;

    let own = store.own_records();
    let failed: Vec<_> = own.iter().filter_map(|r| Some((r, r.failure()?))).collect();
    for (record, reason) in failed.iter().take(FAILURES_SHOWN) {
        let names = results.sweep().coordinates().into_iter();
        let place: Vec<_> =
            names.zip(&record.at).map(|(name, x)| format!("{name} = {x:.6}")).collect();
        let sheet =
            if results.sweep().is_behind_cut(record.index) { " behind the cut" } else { "" };
        console.note(format!("failed at {}{sheet}: {reason}", place.join(", ")));
    }
    let reasons = &summary.files[usize::from(results.sweep().is_phi())];
    ensure!(
        failed.is_empty(),
        "{} of {} points failed{}; {reasons} has the reason for each",
        failed.len(),
        own.len(),
        match own.iter().filter(|record| lacks_masses(record)).count() {
            0 => String::new(),
            kept => format!(", {kept} of them only in the masses"),
        }
    );
    Ok(())
}
