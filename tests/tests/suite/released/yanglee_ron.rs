use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use yanglee_ron::{MAX_NESTING, Mistake, closest, parse, suggestion};

reads! { Mistake { line: usize, column: usize, message: String, fix: Option<String> } }

constants! {
    MAX_NESTING: usize;
}

functions! {
    Mistake::at(text: &str, part: &str, message: impl Into<String>) -> Mistake;
    Mistake::with_fix(it: Mistake, fix: impl Into<String>) -> Mistake;
    ['a] closest(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str>;
    ['a, T: DeserializeOwned] parse(text: &'a str, newest_version: u32) -> Result<T, Mistake>;
    suggestion(word: &str, names: &[&str]) -> String;
}

traits! {
    Mistake: Clone, Debug, Display, Eq, Send, Sync, std::error::Error;
}
