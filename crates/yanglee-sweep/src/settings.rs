//! All that decides a sweep's numbers, as a store keeps it.

use crate::Plan;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use yanglee_dd::Dd;

/// A plan with its defaults filled in, and with nothing left in other files.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    pub(crate) plan: Plan,
    /// The text of the model file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) model: Option<String>,
    /// Numbers that depend on the lattice corrections, which a later release may improve. Points
    /// from before and after that must not mix.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) corrections_check: Option<String>,
}

impl Settings {
    /// The first thing that differs between these stored settings and `new` ones.
    pub(crate) fn difference(&self, new: &Self) -> Option<String> {
        if self == new {
            return None;
        }
        let [old_plan, new_plan] = [self, new].map(|s| serde_json::json!(s.plan));
        let change = difference("", &old_plan, &new_plan);
        change
            .or_else(|| (self.model != new.model).then(|| "the model's text differs".into()))
            .or_else(|| {
                (self.corrections_check != new.corrections_check)
                    .then(|| "its release had other lattice corrections".into())
            })
    }
}

fn difference(name: &str, old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        _ if old == new => None,
        (Value::Object(old_fields), Value::Object(new_fields)) => {
            old_fields.keys().chain(new_fields.keys()).find_map(|key| {
                let name = if name.is_empty() { key.clone() } else { format!("{name}.{key}") };
                difference(&name, &old[key], &new[key])
            })
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            (0..old.len()).find_map(|i| difference(&format!("{name}[{i}]"), &old[i], &new[i]))
        }
        (Value::String(old), Value::String(new)) if are_same_number(old, new) => None,
        _ => Some(format!("`{name}` is {} there and {} here", brief(old), brief(new))),
    }
}

/// Writing and reading a number may move the last of its 31 digits.
fn are_same_number(a: &str, b: &str) -> bool {
    let numbers = a.parse::<Dd>().ok().zip(b.parse::<Dd>().ok());
    numbers.is_some_and(|(a, b)| (a - b).abs() <= a.abs() * 1e-29)
}

fn brief(value: &Value) -> String {
    match value {
        Value::Null => "absent".into(),
        Value::Array(items) => format!("a list of {}", items.len()),
        Value::Object(_) => "given".into(),
        _ => value.to_string().replace('"', ""),
    }
}
