//! Reading a plan's text, and finding its mistakes in it.

use crate::{Error, MAX_PLAN_BYTES, PLAN_VERSION, Plan, Sweep};
use std::path::Path;
use yanglee_ron::Mistake;

impl Plan {
    /// Reads the text of a plan. [`Sweep::new`] checks its meaning.
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        yanglee_ron::parse_exact(text, PLAN_VERSION)
            .map_err(|mistake| Error::Mistake { path: None, mistake: Box::new(mistake) })
    }
}

impl Sweep {
    /// Reads and checks the text of a plan. Each mistake has its line and column.
    pub fn from_ron(text: &str) -> Result<Self, Error> {
        Self::new(Plan::from_ron(text)?).map_err(|error| located(error, text))
    }

    /// Reads and checks a plan file. Its `model` is found relative to the file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::read_with(path, |_| ())
    }

    /// As [`Sweep::read`], with the plan changed by `edit` before it is checked.
    pub fn read_with(path: impl AsRef<Path>, edit: impl FnOnce(&mut Plan)) -> Result<Self, Error> {
        let path = path.as_ref();
        let text = yanglee_table::read_text(path, MAX_PLAN_BYTES)?;
        let sweep = Plan::from_ron(&text).and_then(|mut plan| {
            plan.model = plan.model.map(|model| path.with_file_name("").join(model));
            let written = plan.clone();
            edit(&mut plan);
            Self::new(plan.clone()).map_err(|error| match error {
                // The file is not to blame for a field that was replaced.
                Error::InvalidPlan { field, .. } if differ(&written, &plan, field) => error,
                _ => located(error, &text),
            })
        });
        sweep.map_err(|error| match error {
            Error::Mistake { mistake, .. } => Error::Mistake { path: Some(path.into()), mistake },
            other => other,
        })
    }
}

fn differ(one: &Plan, other: &Plan, field: &str) -> bool {
    let value = |plan| serde_json::to_value(plan).ok()?.get(field).cloned();
    value(one) != value(other)
}

/// Points at the field at fault or, if the text lacks it, at the start of the plan.
fn located(error: Error, text: &str) -> Error {
    let Error::InvalidPlan { field, problem, fix } = error else { return error };
    let start = || ron::Deserializer::from_str(text).map_or(text, |input| input.remainder());
    let place = yanglee_ron::field(text, field).unwrap_or_else(start);
    Error::Mistake {
        path: None,
        mistake: Box::new(Mistake::at(text, place, problem).with_fix(fix)),
    }
}
