//! Why a model could not be read or solved.

use std::path::PathBuf;
use yanglee_ron::Mistake;

/// An error in reading or solving a model.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file is missing, too large, or not text.
    #[error("{0}")]
    Unreadable(String),
    /// The text of the model has a mistake.
    #[error("{}{mistake}", path.as_ref().map_or(String::new(), |path| format!("{}: ", path.display())))]
    Mistake {
        /// The file, if the text came from one.
        path: Option<PathBuf>,
        /// What and where.
        mistake: Box<Mistake>,
    },
    /// The model has no parameter of this name.
    #[error("the model has no parameter `{name}`: {fix}")]
    UnknownParameter {
        /// The name asked for.
        name: String,
        /// The likely fix.
        fix: String,
    },
    /// The model has no such spin value.
    #[error("{value} is not a spin value of the model: use one of {spins}")]
    UnknownSpin {
        /// The value asked for.
        value: String,
        /// The model's values.
        spins: String,
    },
    /// A value or a boundary that was typed has no meaning.
    #[error("{0}")]
    InvalidText(String),
    /// At these parameters the weights are not finite, all vanish, or lack the symmetry claimed.
    #[error("{0}")]
    InvalidWeights(String),
    /// The solver failed.
    #[error(transparent)]
    Solver(#[from] ctm_core::Error),
}

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake { path: None, mistake: Box::new(mistake) }
    }
}

impl Error {
    /// The input is at fault, as opposed to a computation that failed.
    pub fn is_bad_input(&self) -> bool {
        match self {
            Self::Solver(error) => error.is_bad_input(),
            _ => true,
        }
    }
}
