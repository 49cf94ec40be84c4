//! A generated type is stored as a struct if it has named fields, and else as a sequence.

use core::cell::RefCell;
use core::fmt;
use core::marker::PhantomData;

use serde_core::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde_core::ser::SerializeStruct;
pub use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::__private::Kind;

/// The names in the stored form of a kind.
pub trait Named: Kind {
    /// The name of the type.
    const NAME: &'static str;
    /// Empty if it has no named fields.
    const FIELDS: &'static [&'static str];
}

#[doc(hidden)]
#[macro_export]
macro_rules! __impl_serde {
    ($($Type:ident $name:literal [$($field:literal)*])*) => {$(
        impl $crate::__private::serde::Named for self::$Type<()> {
            const NAME: &'static str = $name;
            const FIELDS: &'static [&'static str] = &[$($field),*];
        }

        impl<T> $crate::__private::serde::Serialize for self::$Type<T>
        where
            T: $crate::__private::serde::Serialize,
        {
            fn serialize<S>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                S: $crate::__private::serde::Serializer,
            {
                $crate::__private::serde::serialize::<self::$Type<()>, T, S>(self, serializer)
            }
        }

        impl<'de, T> $crate::__private::serde::Deserialize<'de> for self::$Type<T>
        where
            T: $crate::__private::serde::Deserialize<'de>,
        {
            fn deserialize<D>(deserializer: D) -> ::core::result::Result<Self, D::Error>
            where
                D: $crate::__private::serde::Deserializer<'de>,
            {
                $crate::__private::serde::deserialize::<self::$Type<()>, T, D>(deserializer)
            }
        }
    )*};
}

/// Writes a value of the kind `K`.
pub fn serialize<K: Named, T: Serialize, S: Serializer>(
    value: &K::Of<T>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let coefficients = (0..K::LAYOUT.len).map(|slot| K::get::<T>(value, slot));
    if K::FIELDS.is_empty() {
        return serializer.collect_seq(coefficients);
    }
    let mut fields = serializer.serialize_struct(K::NAME, K::FIELDS.len())?;
    for (name, coefficient) in K::FIELDS.iter().zip(coefficients) {
        fields.serialize_field(name, coefficient)?;
    }
    fields.end()
}

/// Reads a value of the kind `K`.
pub fn deserialize<'de, K: Named, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<K::Of<T>, D::Error> {
    let reader = Reader::<K, T>(K::from_fn(|_| RefCell::new(None)), PhantomData);
    if K::FIELDS.is_empty() {
        deserializer.deserialize_seq(reader)
    } else {
        deserializer.deserialize_struct(K::NAME, K::FIELDS, reader)
    }
}

/// The coefficients read so far. They wait in the type's own storage, which needs no allocator.
struct Reader<K: Kind, T>(K::Of<RefCell<Option<T>>>, PhantomData<T>);

impl<K: Kind, T> Reader<K, T> {
    fn slot(&self, slot: usize) -> &RefCell<Option<T>> {
        K::get(&self.0, slot)
    }

    fn finish(self) -> K::Of<T> {
        K::from_fn(|slot| self.slot(slot).take().expect("the caller found no slot empty"))
    }
}

impl<'de, K: Named, T: Deserialize<'de>> Visitor<'de> for Reader<K, T> {
    type Value = K::Of<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = if K::LAYOUT.len == 1 { "" } else { "s" };
        write!(f, "`{}` with {} coefficient{plural}", K::NAME, K::LAYOUT.len)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Self::Value, A::Error> {
        // A struct ends with its last field, since in a flat format such as CSV the next value
        // follows with no mark between. Only a sequence has a length of its own to check.
        let most = if K::FIELDS.is_empty() { usize::MAX } else { K::LAYOUT.len };
        let mut len = 0;
        while len < most
            && let Some(coefficient) = sequence.next_element()?
        {
            if len < K::LAYOUT.len {
                self.slot(len).replace(Some(coefficient));
            }
            len += 1;
        }
        if len == K::LAYOUT.len {
            Ok(self.finish())
        } else {
            Err(Error::invalid_length(len, &self))
        }
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        if K::FIELDS.is_empty() {
            return Err(Error::invalid_type(Unexpected::Map, &self));
        }
        while let Some(slot) = map.next_key_seed(Field(K::FIELDS))? {
            if self.slot(slot).replace(Some(map.next_value()?)).is_some() {
                return Err(Error::duplicate_field(K::FIELDS[slot]));
            }
        }
        match (0..K::LAYOUT.len).find(|&slot| self.slot(slot).borrow().is_none()) {
            Some(slot) => Err(Error::missing_field(K::FIELDS[slot])),
            None => Ok(self.finish()),
        }
    }
}

/// Reads a field's name, or its number in a compact format, as its place among these names.
pub(super) struct Field(pub &'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Field {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Field {
    type Value = usize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "one of {} fields", self.0.len())
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<usize, E> {
        let slot = usize::try_from(number).ok().filter(|&slot| slot < self.0.len());
        slot.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(number), &self))
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<usize, E> {
        self.0.iter().position(|&known| known == name).ok_or_else(|| E::unknown_field(name, self.0))
    }

    fn visit_bytes<E: Error>(self, name: &[u8]) -> Result<usize, E> {
        match str::from_utf8(name) {
            Ok(name) => self.visit_str(name),
            Err(_) => Err(E::invalid_value(Unexpected::Bytes(name), &self)),
        }
    }
}
