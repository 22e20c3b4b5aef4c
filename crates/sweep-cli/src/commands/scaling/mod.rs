//! `yanglee phi`, `yanglee g` and `yanglee mass`, the universal scaling functions.

mod answer;

use crate::arguments::{self, Threads};
use crate::console::Console;
use crate::status::BadInput;
use crate::table::tau_text;
use answer::Answer;
use anyhow::{Result, bail};
use ctm_core::{Cdd, Dd, MAX_MASSES, tolerance_of_digits};
use ising_scaling::{
    Estimate, Function, Lattice, MAX_MASS_DIGITS, MAX_SCALING_DIGITS, MassAt, ScalingOptions,
    logarithm,
};

/// The relative error of η² ln η²: its rounding, and the step that `--side` takes.
const LOGARITHM_ERROR: f64 = 1e-25;

const PHI_EXAMPLES: &str = "\
Examples:
  yanglee phi --z 3 --digits 7
  yanglee phi --z 2.5+0.1i --tau 0.1 --json
  yanglee phi --z 2 --side above --table
  yanglee phi --eta 1+2i --digits 7

Φ(z) = z² G(−i z^(−15/8)) is cut along the real axis below the Yang-Lee edge, Z₀ ≈ 2.429169.
Φ(η) at η = m/h^(8/15), which is positive below T_c. For real η it is η² G(ξ). It has the
principal ln η², and so jumps across the imaginary axis. Its regular part,
Φ + η² ln η²/8π, is cut only beyond the edges at |η| = Z₀ and arg η = ±132°.";

const G_EXAMPLES: &str = "\
Examples:
  yanglee g --xi 0.1i --digits 7
  yanglee g --xi 0.5 --phase low --digits 7 --json
  yanglee g --xi -0.2 --phase low --metastable --table

The singular part of the free energy is m² ln m²/8π + m² G(ξ), where ξ = h/|m|^(15/8).";

const MASS_EXAMPLES: &str = "\
Examples:
  yanglee mass --eta 0 --digits 6
  yanglee mass --xi 0.1i --digits 5 --json
  yanglee mass --xi 1 --phase low --particle 2 --digits 3

The variables are ξ = h/|m|^(15/8), z = (iξ)^(−8/15) and η = m/h^(8/15).";

/// The scaling function Φ of the Ising model, of z in an imaginary field or of η
#[derive(clap::Args)]
#[command(after_help = PHI_EXAMPLES)]
#[command(group = clap::ArgGroup::new("variable").required(true).args(["z", "eta"]))]
pub struct PhiArgs {
    /// Give Φ(z) at this z, real or complex
    #[arg(long)]
    z: Option<Cdd>,
    /// Give Φ(η) and its regular part at this η, real or complex
    #[arg(long)]
    eta: Option<Cdd>,
    #[command(flatten)]
    source: Source,
}

/// The scaling function G(ξ) of the Ising model, above or below T_c
#[derive(clap::Args)]
#[command(after_help = G_EXAMPLES)]
pub struct GArgs {
    /// The argument, real or complex
    #[arg(long)]
    xi: Cdd,
    /// The side of T_c
    #[arg(long, default_value = "high")]
    phase: Phase,
    /// Below T_c, continue from ξ > 0 up to the Langer cut; a negative ξ has arg ξ = +π
    #[arg(long)]
    metastable: bool,
    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
struct Source {
    /// On a cut along an axis, the side to come from; elsewhere it only gives a warning
    #[arg(long)]
    side: Option<Side>,
    /// Give the value and two derivatives from the stored table, to 11 digits, with no solver
    #[arg(long, conflicts_with_all = ["tau", "lattice", "turn_shift"])]
    table: bool,
    /// From −1 to 1: move the phase of the complex τ. The value must not change, which is a check
    #[arg(long, value_name = "S", default_value = "0")]
    turn_shift: f64,
    #[command(flatten)]
    accuracy: Accuracy,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    Above,
    Below,
    Right,
    Left,
}

impl From<Side> for ising_scaling::Side {
    fn from(side: Side) -> Self {
        match side {
            Side::Above => Self::Above,
            Side::Below => Self::Below,
            Side::Right => Self::Right,
            Side::Left => Self::Left,
        }
    }
}

/// The mass of a particle of the Ising field theory, in a real or complex field
#[derive(clap::Args)]
#[command(after_help = MASS_EXAMPLES)]
#[command(group = clap::ArgGroup::new("variable").required(true).args(["xi", "z", "eta"]))]
#[command(mut_arg("digits", |digits| digits
    .help("Decimal places, reached by extrapolation to τ = 0 [default: 8]")
    .value_parser(arguments::digits(MAX_MASS_DIGITS))))]
pub struct MassArgs {
    /// Give M/|m| at this ξ: real or complex above T_c, real below
    #[arg(long)]
    xi: Option<Cdd>,
    /// The side of T_c, with --xi
    #[arg(long, default_value = "high", conflicts_with_all = ["z", "eta"])]
    phase: Phase,
    /// Give M/(ih)^(8/15) at this z, real or complex
    #[arg(long)]
    z: Option<Cdd>,
    /// Give M/h^(8/15) at this real η, which is positive below T_c
    #[arg(long)]
    eta: Option<Dd>,
    /// Which particle: 1 is the lightest
    #[arg(long, value_name = "K", default_value = "1", value_parser = arguments::count(MAX_MASSES as u64))]
    particle: usize,
    #[command(flatten)]
    accuracy: Accuracy,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Phase {
    High,
    Low,
}

impl From<Phase> for ising_scaling::Phase {
    fn from(phase: Phase) -> Self {
        match phase {
            Phase::High => Self::High,
            Phase::Low => Self::Low,
        }
    }
}

#[derive(clap::Args)]
struct Accuracy {
    /// Decimal places, reached by extrapolation to τ = 0 [default: 10]
    #[arg(long, value_name = "D", value_parser = arguments::digits(MAX_SCALING_DIGITS))]
    digits: Option<u32>,
    /// Give the value at this τ, without extrapolation; with --digits, make it one of the temperatures
    #[arg(long, value_name = "T")]
    tau: Option<Dd>,
    /// The lattice to compute on: triangular or square
    #[arg(long, default_value = "triangular", value_parser = arguments::lattice(), ignore_case = true, hide_possible_values = true)]
    lattice: Lattice,
    #[command(flatten)]
    threads: Threads,
}

impl Accuracy {
    fn options(&self) -> ScalingOptions {
        let mut options = ScalingOptions::default();
        options.lattice = self.lattice;
        options.digits = self.digits;
        options.tau = self.tau;
        options.threads = self.threads.count();
        options
    }
}

pub fn run_phi(args: PhiArgs, console: &Console) -> Result<()> {
    match (args.z, args.eta) {
        (Some(z), _) => args.source.run(Function::PhiOfZ, ["z", "phi"], z, console),
        (_, Some(eta)) => args.source.run(Function::PhiOfEta, ["eta", "phi"], eta, console),
        _ => unreachable!("the parser requires one of them"),
    }
}

pub fn run_g(args: GArgs, console: &Console) -> Result<()> {
    let function = match (args.metastable, args.phase) {
        (false, phase) => Function::G(phase.into()),
        (true, Phase::Low) => Function::Metastable,
        (true, Phase::High) => bail!(BadInput("--metastable needs --phase low".into())),
    };
    args.source.run(function, ["xi", "g"], args.xi, console)
}

impl Source {
    fn run(&self, function: Function, names: [&str; 2], at: Cdd, console: &Console) -> Result<()> {
        let side = self.side.map(ising_scaling::Side::from);
        let side = side.filter(|&side| function.has_side(at, side));
        let point = side.map_or(at, |side| side.of(at));
        let begin = |value: Cdd, error: f64| {
            let mut answer = Answer::new(names, at, value, error);
            if function == Function::PhiOfEta {
                let log = logarithm(point);
                if !log.is_finite() {
                    bail!(BadInput("η is so large that the regular part overflows".into()));
                }
                answer.value("regular", value + log, error + LOGARITHM_ERROR * log.norm());
            }
            Ok(answer)
        };
        let answer = if self.table {
            let found = function.look_up(point)?;
            let error = found.error;
            if let Some(digits) = self.accuracy.digits.filter(|&d| error > tolerance_of_digits(d)) {
                bail!(
                    "the table has an error of {error:.1e} here: for {digits} digits leave out --table"
                );
            }
            let mut answer = begin(found.value.into(), error)?;
            answer.value("derivative", found.first.into(), found.first_error);
            answer.value("second_derivative", found.second.into(), found.second_error);
            answer.entry("source", "table");
            answer
        } else {
            let mut options = self.accuracy.options();
            options.turn_shift = self.turn_shift;
            let found = solve(console, |finished| function.solve(point, &options, finished))?;
            begin(found.value, found.error)?.with_work(&found)
        };
        if let (Some(unused), None) = (self.side, side) {
            let axis =
                if matches!(unused, Side::Above | Side::Below) { "real" } else { "imaginary" };
            console.note(format!(
                "warning: --side has no effect: {} = {at} is not inside a cut along the {axis} axis",
                names[0]
            ));
        }
        answer.show(console)
    }
}

fn solve(
    console: &Console,
    work: impl FnOnce(&(dyn Fn(Dd) + Sync)) -> Result<Estimate, ising_scaling::Error>,
) -> Result<Estimate> {
    Ok(console.wait("solving", |spinner| {
        work(&|tau| spinner.set_message(format!("solved at τ = {}", tau_text(tau))))
    })?)
}

pub fn run_mass(args: MassArgs, console: &Console) -> Result<()> {
    let (variable, value, at) = match (args.xi, args.z, args.eta) {
        (Some(xi), ..) => ("xi", xi, MassAt::Xi(xi, args.phase.into())),
        (_, Some(z), _) => ("z", z, MassAt::Z(z)),
        (.., Some(eta)) => ("eta", eta.into(), MassAt::Eta(eta)),
        _ => unreachable!("the parser requires one of them"),
    };
    let options = args.accuracy.options();
    let found =
        solve(console, |finished| ising_scaling::mass(at, args.particle, &options, finished))?;
    Answer::new([variable, "mass"], value, found.value, found.error).with_work(&found).show(console)
}
