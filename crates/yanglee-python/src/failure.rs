//! From the libraries' errors to Python's exceptions.

use pyo3::{PyErr, import_exception};

import_exception!(yanglee._errors, InputError);
import_exception!(yanglee._errors, ComputationError);

pub type Result<T> = std::result::Result<T, Failure>;

pub struct Failure {
    message: String,
    is_bad_input: bool,
}

impl Failure {
    pub fn input(message: impl ToString) -> Self {
        Self { message: message.to_string(), is_bad_input: true }
    }

    pub fn computation(message: impl ToString) -> Self {
        Self { message: message.to_string(), is_bad_input: false }
    }

    /// Names the point at fault, if there are several.
    pub fn at(self, index: usize, count: usize) -> Self {
        let place = if count > 1 { format!("at flat index {index}: ") } else { String::new() };
        Self { message: place + &self.message, ..self }
    }
}

macro_rules! from_library_errors {
    ($($library:ident),*) => {$(
        impl From<$library::Error> for Failure {
            fn from(error: $library::Error) -> Self {
                Self { is_bad_input: error.is_bad_input(), message: error.to_string() }
            }
        }
    )*};
}

from_library_errors!(ctm_core, edge_search, ising_scaling, lattice_model, yanglee_sweep, ylcft_fit);

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        // The place is in the request's JSON, which the user never sees.
        let place = format!(" at line {} column {}", error.line(), error.column());
        Self::input(error.to_string().trim_end_matches(&place))
    }
}

impl From<Failure> for PyErr {
    fn from(Failure { message, is_bad_input }: Failure) -> Self {
        if is_bad_input { InputError::new_err(message) } else { ComputationError::new_err(message) }
    }
}
