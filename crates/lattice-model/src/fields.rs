//! The fields of a model file, as written.

use crate::Lattice;
use ron::value::RawValue;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

/// A value as it stands in the file. The slice keeps its place, and every digit of a number.
/// A string loses its quotes, unless it has escapes.
#[derive(Clone, Copy)]
pub(crate) struct Written<'a>(pub &'a str);

impl<'a, 'de: 'a> Deserialize<'de> for Written<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = <&RawValue>::deserialize(deserializer)?.trim().get_ron();
        Ok(Self(if let Cow::Borrowed(plain) = yanglee_ron::text_of(text) { plain } else { text }))
    }
}

impl<'a> Written<'a> {
    /// The items, if this is a list.
    pub fn items(self) -> Option<Vec<Self>> {
        ron::from_str(self.0).ok()
    }
}

/// A map in the order written, with any repeated keys.
pub(crate) struct Entries<K, V>(pub Vec<(K, V)>);

impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Deserialize<'de> for Entries<K, V> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct InOrder<K, V>(PhantomData<(K, V)>);

        impl<'de, K: Deserialize<'de>, V: Deserialize<'de>> Visitor<'de> for InOrder<K, V> {
            type Value = Vec<(K, V)>;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a map")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect()
            }
        }

        deserializer.deserialize_map(InOrder(PhantomData)).map(Self)
    }
}

#[derive(Deserialize)]
#[serde(rename = "Model", deny_unknown_fields, bound(deserialize = "'de: 'a"))]
pub(crate) struct Fields<'a> {
    #[serde(rename = "version")]
    _version: u32,
    pub name: Option<String>,
    pub lattice: Lattice,
    pub spins: Vec<Written<'a>>,
    pub parameters: Option<Entries<Written<'a>, Written<'a>>>,
    pub cell: Option<Written<'a>>,
    pub symmetric: Option<bool>,
    pub site_energy: Option<Written<'a>>,
    pub site_weight: Option<Written<'a>>,
    pub bond_energy: Option<Written<'a>>,
    pub bond_weight: Option<Written<'a>>,
    pub face_energy: Option<Written<'a>>,
    pub face_weight: Option<Written<'a>>,
    pub vertex_energy: Option<Written<'a>>,
    pub vertex_weight: Option<Written<'a>>,
    #[serde(default)]
    pub exclude: Vec<Vec<Written<'a>>>,
    pub face_table: Option<Entries<Vec<Written<'a>>, Written<'a>>>,
    pub vertex_table: Option<Entries<Vec<Written<'a>>, Written<'a>>>,
    #[serde(default)]
    pub complete_by_symmetry: bool,
    pub magnetization: Option<Written<'a>>,
}
