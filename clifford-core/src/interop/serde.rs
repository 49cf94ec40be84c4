//! A blade is stored as its name, and a multivector as a map from blades to coefficients.

use alloc::collections::BTreeMap;
use core::fmt;
use core::marker::PhantomData;

use serde_core::de::{Error, MapAccess, Unexpected, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Blade, Multivector, Ring};

impl Serialize for Blade {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Blade {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_str(Name)
    }
}

struct Name;

impl Visitor<'_> for Name {
    type Value = Blade;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a blade with its generators in rising order, such as `Id`, `e12` or `e1_10`")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<Blade, E> {
        name.parse().map_err(|_| E::invalid_value(Unexpected::Str(name), &self))
    }
}

impl<T: Serialize> Serialize for Multivector<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.terms())
    }
}

impl<'de, T: Ring + Deserialize<'de>> Deserialize<'de> for Multivector<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Terms(PhantomData))
    }
}

struct Terms<T>(PhantomData<T>);

impl<'de, T: Ring + Deserialize<'de>> Visitor<'de> for Terms<T> {
    type Value = Multivector<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from blades to coefficients")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut terms = BTreeMap::new();
        while let Some((blade, coefficient)) = map.next_entry::<Blade, T>()? {
            if terms.insert(blade, coefficient).is_some() {
                return Err(Error::custom(format_args!("duplicate blade `{blade}`")));
            }
        }
        Ok(terms.into_iter().collect())
    }
}
