//! Serde support. A [`Dd`] is written as a decimal string of 31 digits and a [`Cdd`] as
//! `{re, im}`. Both are also read from a plain number, which stands for its shortest decimal
//! (0.1 is one tenth), and a [`Cdd`] from a string such as `"2.5+0.1i"`.

use crate::{Cdd, Dd};
use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::fmt;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parts {
    re: Dd,
    im: Dd,
}

impl Serialize for Dd {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Serialize for Cdd {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Parts { re: self.re, im: self.im }.serialize(serializer)
    }
}

struct Number {
    complex: bool,
}

impl<'de> Visitor<'de> for Number {
    type Value = Cdd;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let example = if self.complex { "\"2.5+0.1i\"" } else { "\"0.25\"" };
        write!(f, "a number, or a string such as {example}")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Cdd, E> {
        if self.complex { text.parse() } else { text.parse::<Dd>().map(Cdd::from) }
            .map_err(E::custom)
    }

    fn visit_f64<E: Error>(self, x: f64) -> Result<Cdd, E> {
        self.visit_str(&format!("{x:e}"))
    }

    fn visit_i64<E: Error>(self, n: i64) -> Result<Cdd, E> {
        self.visit_str(&n.to_string())
    }

    fn visit_u64<E: Error>(self, n: u64) -> Result<Cdd, E> {
        self.visit_str(&n.to_string())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Cdd, A::Error> {
        if !self.complex {
            return Err(Error::invalid_type(serde::de::Unexpected::Map, &self));
        }
        Parts::deserialize(MapAccessDeserializer::new(map)).map(|Parts { re, im }| Cdd::new(re, im))
    }
}

impl<'de> Deserialize<'de> for Dd {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Number { complex: false }).map(|z| z.re)
    }
}

impl<'de> Deserialize<'de> for Cdd {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Number { complex: true })
    }
}
