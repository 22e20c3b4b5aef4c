//! Arguments that several commands share.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use ctm_core::{Cdd, Dd, MAX_DISTANCE, MAX_MASSES};
use ising_scaling::Lattice;
use std::any::TypeId;
use std::ops::RangeInclusive;
use yanglee_sweep::{MAX_THREADS, Request, parse_memory, thread_count};

/// Lets a number begin with a minus. Clap alone would take `-0.3i` or `-1e-3` for an option.
pub fn accept_negative(argument: clap::Arg) -> clap::Arg {
    let parsed = argument.get_value_parser().type_id();
    if [TypeId::of::<Dd>(), TypeId::of::<Cdd>(), TypeId::of::<f64>()].iter().any(|id| parsed == *id)
    {
        argument.allow_hyphen_values(true)
    } else {
        let takes_values = argument.get_action().takes_values();
        argument.allow_negative_numbers(takes_values)
    }
}

/// The parser of a count from 1 to `max`.
pub fn count(max: u64) -> impl TypedValueParser<Value = usize> {
    whole(1..=max as usize)
}

fn whole(range: RangeInclusive<usize>) -> impl TypedValueParser<Value = usize> {
    move |text: &str| match text.parse::<usize>() {
        Ok(number) if range.contains(&number) => Ok(number),
        _ => Err(format!("use a whole number from {} to {}", range.start(), range.end())),
    }
}

/// The parser of `--digits`.
pub fn digits(max: u32) -> impl TypedValueParser<Value = u32> {
    count(max.into()).map(|digits| digits as u32)
}

/// The parser of `--lattice`.
pub fn lattice() -> impl TypedValueParser<Value = Lattice> {
    PossibleValuesParser::new(Lattice::ALL.map(Lattice::name)).try_map(|name| name.parse())
}

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = count(MAX_THREADS as u64), display_order = 99)]
    threads: Option<usize>,
}

impl Threads {
    pub fn count(&self) -> usize {
        thread_count(self.threads).expect("the parser has checked the range")
    }
}

#[derive(clap::Args)]
pub struct Memory {
    /// The most memory to use, such as 500M or 4G [default: what the job or the machine has]
    #[arg(long = "memory", value_name = "SIZE", value_parser = parse_memory, display_order = 99)]
    pub bytes: Option<usize>,
}

#[derive(clap::Args)]
pub struct Requested {
    /// A partial derivative of f in these parameters, up to four, such as beta,field; may be repeated
    #[arg(long, value_name = "NAME[,NAME…]")]
    derivative: Vec<String>,
    /// The energy, entropy, specific heat and susceptibility
    #[arg(long)]
    thermodynamics: bool,
    /// The connected correlator along an axis, at the distances 0 to R
    #[arg(long, value_name = "R", value_parser = whole(0..=MAX_DISTANCE))]
    correlator: Option<usize>,
    /// The lightest isolated masses, at most K
    #[arg(long, value_name = "K", value_parser = whole(1..=MAX_MASSES))]
    masses: Option<usize>,
}

impl Requested {
    pub fn request(&self) -> Request {
        let mut request = Request::default();
        (request.derivative, request.thermodynamics) =
            (self.derivative.clone(), self.thermodynamics);
        (request.correlator, request.masses) = (self.correlator, self.masses);
        request
    }
}

/// The parser of a real or complex number, which may be written as a formula.
pub fn value(text: &str) -> Result<Cdd, lattice_model::Error> {
    lattice_model::parse_value(text)
}

/// The parser of `--set NAME=VALUE`.
pub fn setting(text: &str) -> Result<(String, Cdd), String> {
    let (name, text) = text.split_once('=').ok_or("write it as NAME=VALUE, such as beta=0.3")?;
    Ok((name.trim().to_owned(), value(text).map_err(|error| error.to_string())?))
}

/// `--couplings` as the parameters of the Ising model.
pub fn couplings(values: &[Cdd]) -> impl Iterator<Item = (String, Cdd)> {
    (1..).zip(values).map(|(number, &value)| (format!("k{number}"), value))
}
