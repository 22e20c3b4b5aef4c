//! Why a sweep could not start or go on. A point that fails is no error: see [`Record`](crate::Record).

use std::io;
use std::path::{Path, PathBuf};
use yanglee_ron::Mistake;

/// An error in a plan, a store or a run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The plan file is missing, too large, or not text.
    #[error(transparent)]
    Unreadable(#[from] yanglee_table::Error),
    /// The text of a plan has a mistake.
    #[error("{}{mistake}", path.as_ref().map_or(String::new(), |path| format!("{}: ", path.display())))]
    Mistake {
        /// The file, if the text came from one.
        path: Option<PathBuf>,
        /// What and where.
        mistake: Box<Mistake>,
    },
    /// A field of a plan is out of range or contradicts another.
    #[error("{problem}: {fix}")]
    InvalidPlan {
        /// The field at fault.
        field: &'static str,
        /// What is wrong.
        problem: String,
        /// What is likely to mend it.
        fix: String,
    },
    /// A model file could not be read, or solved.
    #[error(transparent)]
    Model(#[from] lattice_model::Error),
    /// The Ising model could not be solved.
    #[error(transparent)]
    Ising(#[from] ising_scaling::Error),
    /// A derivative has no trustworthy value.
    #[error(
        "a singularity is too near for the derivative in {names}: {cause}. The point may be at a \
         critical point, an edge or the end of a metastable state, or its N may be too small"
    )]
    Singular {
        /// The parameters.
        names: String,
        /// How that showed.
        cause: &'static str,
    },
    /// An argument is out of range, or belongs to another sweep.
    #[error("{0}")]
    InvalidArgument(String),
    /// The folder holds no store, or something else in a store's place.
    #[error("{}: {reason}", path.display())]
    NotAStore {
        /// The folder or file.
        path: PathBuf,
        /// What was found.
        reason: String,
    },
    /// The store was made with another plan or other settings.
    #[error(
        "{} was made with a different plan ({change}): use another folder, or restore the plan",
        path.display()
    )]
    PlanChanged {
        /// The store's file.
        path: PathBuf,
        /// The first difference.
        change: String,
    },
    /// Another process is writing to the store.
    #[error(
        "{} is locked by a second writer: another sweep or merge is running there; wait for it, \
         or use another folder",
        path.display()
    )]
    Locked {
        /// The store's folder.
        path: PathBuf,
    },
    /// A line of a store is not as it was written.
    #[error("{}: line {line} is damaged ({cause}): {fix}", path.display())]
    Damaged {
        /// The store's file.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// What is wrong with it.
        cause: String,
        /// How to save the rest.
        fix: &'static str,
    },
    /// A later release wrote the store.
    #[error(
        "{} has the newer format version {version}, and this program reads up to {}: update it",
        path.display(), crate::STORE_VERSION
    )]
    NewerStore {
        /// The store's file.
        path: PathBuf,
        /// Its format version.
        version: u64,
    },
    /// The operating system refused to read or write, as on a full disk.
    #[error("cannot {action} {}: {cause}{}", path.display(), advice(cause))]
    Io {
        /// "read" or "write".
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// [`RunOptions::cancel`](crate::RunOptions::cancel) was set.
    #[error("cancelled")]
    Cancelled,
}

fn is_full(cause: &io::Error) -> bool {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
    matches!(cause.kind(), StorageFull | QuotaExceeded | FileTooLarge)
}

fn advice(cause: &io::Error) -> &'static str {
    if is_full(cause) { "; the saved points are safe: make room and run this again" } else { "" }
}

impl Error {
    /// The solver's own error, if that is the cause.
    pub(crate) fn of_solver(&self) -> Option<&ctm_core::Error> {
        match self {
            Self::Model(lattice_model::Error::Solver(error))
            | Self::Ising(ising_scaling::Error::Solver(error)) => Some(error),
            _ => None,
        }
    }

    /// The input is at fault, as opposed to a run that could not go on.
    pub fn is_bad_input(&self) -> bool {
        use io::ErrorKind::{
            AlreadyExists, IsADirectory, NotADirectory, NotFound, PermissionDenied,
        };
        match self {
            Self::Io { cause, .. } => {
                [AlreadyExists, IsADirectory, NotADirectory, NotFound, PermissionDenied]
                    .contains(&cause.kind())
            }
            Self::Model(error) => error.is_bad_input(),
            Self::Ising(error) => error.is_bad_input(),
            Self::Singular { .. } | Self::Locked { .. } | Self::Cancelled => false,
            _ => true,
        }
    }

    pub(crate) fn plan(
        field: &'static str,
        problem: impl Into<String>,
        fix: impl Into<String>,
    ) -> Self {
        Self::InvalidPlan { field, problem: problem.into(), fix: fix.into() }
    }

    pub(crate) fn reading(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action: "read", path: path.into(), cause }
    }

    pub(crate) fn writing(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io { action: "write", path: path.into(), cause }
    }
}
