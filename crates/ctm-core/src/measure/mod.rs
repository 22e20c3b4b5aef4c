//! What is read off an environment, in the parts that both schemes share, and the error model.

mod channel;
pub(crate) mod errors;
mod evaluation;
mod margin;
pub(crate) mod pairs;

pub(crate) use channel::{Channel, Eigenvalue};
pub(crate) use errors::{Defects, Progress};
pub(crate) use evaluation::{Evaluation, face_traces, sum};
pub use margin::Margin;
