//! The values in a text as they are written, found by `ron` with no knowledge of the fields.

use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};
use std::borrow::Cow;
use std::fmt;

/// A value inside another, as slices of the text.
pub(crate) struct Part<'a> {
    /// The name, if it is the field of a struct.
    pub name: Option<&'a str>,
    pub value: &'a str,
}

/// The values directly inside `value`, as far as it can be read.
pub(crate) fn parts(value: &str) -> Vec<Part<'_>> {
    let mut parts = Vec::new();
    if let Ok(mut input) = ron::Deserializer::from_str(value) {
        // A number or a string has no parts, and a mistake is for the typed reading to report.
        let _ = input.deserialize_any(Collector(&mut parts));
    }
    for part in &mut parts {
        part.name.take_if(|name| value[..offset(value, name)].ends_with('"'));
    }
    parts
}

/// Where `slice` begins in `text`.
pub(crate) fn offset(text: &str, slice: &str) -> usize {
    slice.as_ptr().addr().wrapping_sub(text.as_ptr().addr())
}

/// The name of the first field called `name`, as a slice of `text`. Outer fields come first.
pub fn field<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let parts = parts(text);
    let outer = parts.iter().find_map(|part| part.name.filter(|found| *found == name));
    outer.or_else(|| parts.iter().find_map(|part| field(part.value, name)))
}

/// What a string holds, or all the decimal digits of a number. Anything else stays as it is.
///
/// The result is borrowed unless the literal has escapes, underscores or another base.
pub fn text_of(literal: &str) -> Cow<'_, str> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

    if literal.ends_with(['"', '#']) {
        return ron::from_str(literal).map_or(literal.into(), |Text(text)| text);
    }
    if literal.parse::<f64>().is_ok() {
        literal.into()
    } else if let Ok(whole) = ron::from_str::<i64>(literal) {
        whole.to_string().into()
    } else if ron::from_str::<f64>(literal).is_ok() {
        literal.trim_end_matches("f64").replace('_', "").into()
    } else {
        literal.into()
    }
}

struct Collector<'a, 'de>(&'a mut Vec<Part<'de>>);

impl<'de> Collector<'_, 'de> {
    fn add(&mut self, name: Option<&'de str>, value: &'de RawValue) {
        self.0.push(Part { name, value: value.trim().get_ron() });
    }
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Key<'a> {
    Name(&'a str),
    Other(IgnoredAny),
}

impl<'de> Visitor<'de> for Collector<'_, 'de> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value with parts")
    }

    fn visit_some<D: Deserializer<'de>>(mut self, input: D) -> Result<(), D::Error> {
        Deserialize::deserialize(input).map(|value| self.add(None, value))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(value) = items.next_element()? {
            self.add(None, value);
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        while let Some((key, value)) = entries.next_entry()? {
            self.add(if let Key::Name(name) = key { Some(name) } else { None }, value);
        }
        Ok(())
    }
}
