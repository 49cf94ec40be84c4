//! approx and serde for twists and wrenches, which are structs of two fields and not generated.

/// Each field is a `T` or an array of them.
macro_rules! two_fields {
    ($Type:ident { $first:ident: $First:tt, $second:ident: $Second:tt }) => {
        #[cfg(feature = "approx")]
        impl<T> $Type<T> {
            fn all_close(&self, other: &Self, close: impl Fn(&T, &T) -> bool) -> bool {
                two_fields!(@close close, self.$first, other.$first, $First)
                    && two_fields!(@close close, self.$second, other.$second, $Second)
            }
        }

        crate::__private::impl_approx! { $Type: Self::all_close, }

        #[cfg(feature = "serde")]
        const _: () = {
            use serde_core::ser::SerializeStruct;
            use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

            const FIELDS: &[&str; 2] = &[stringify!($first), stringify!($second)];

            impl<T: Serialize> Serialize for $Type<T> {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let mut fields = serializer.serialize_struct(stringify!($Type), 2)?;
                    fields.serialize_field(FIELDS[0], &self.$first)?;
                    fields.serialize_field(FIELDS[1], &self.$second)?;
                    fields.end()
                }
            }

            impl<'de, T: Deserialize<'de>> Deserialize<'de> for $Type<T> {
                fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                    let reader = super::pair::Reader(FIELDS, core::marker::PhantomData);
                    let pair = deserializer.deserialize_struct(stringify!($Type), FIELDS, reader);
                    pair.map(|($first, $second)| Self { $first, $second })
                }
            }
        };
    };
    (@close $close:ident, $a:expr, $b:expr, T) => { $close(&$a, &$b) };
    (@close $close:ident, $a:expr, $b:expr, $Array:tt) => {
        $a.iter().zip(&$b).all(|(a, b)| $close(a, b))
    };
}

#[cfg(feature = "pga2")]
mod plane {
    use crate::pga2::{Twist, Wrench};

    two_fields!(Twist { angular: T, linear: [T; 2] });
    two_fields!(Wrench { force: [T; 2], torque: T });
}

#[cfg(feature = "pga3")]
mod space {
    use crate::pga3::{Twist, Wrench};

    two_fields!(Twist { angular: [T; 3], linear: [T; 3] });
    two_fields!(Wrench { force: [T; 3], torque: [T; 3] });
}

#[cfg(feature = "serde")]
mod pair {
    use core::fmt;
    use core::marker::PhantomData;

    use serde_core::Deserialize;
    use serde_core::de::{Error, MapAccess, SeqAccess, Visitor};

    use crate::interop::serde::Field;

    /// Reads the two fields with these names.
    pub struct Reader<A, B>(pub &'static [&'static str; 2], pub PhantomData<(A, B)>);

    impl<'de, A: Deserialize<'de>, B: Deserialize<'de>> Visitor<'de> for Reader<A, B> {
        type Value = (A, B);

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "`{}` and `{}`", self.0[0], self.0[1])
        }

        fn visit_seq<S: SeqAccess<'de>>(self, mut sequence: S) -> Result<(A, B), S::Error> {
            let first = sequence.next_element()?.ok_or_else(|| Error::invalid_length(0, &self))?;
            Ok((first, sequence.next_element()?.ok_or_else(|| Error::invalid_length(1, &self))?))
        }

        fn visit_map<M: MapAccess<'de>>(self, mut map: M) -> Result<(A, B), M::Error> {
            let (mut first, mut second) = (None, None);
            while let Some(slot) = map.next_key_seed(Field(self.0))? {
                let is_repeated = match slot {
                    0 => first.replace(map.next_value()?).is_some(),
                    _ => second.replace(map.next_value()?).is_some(),
                };
                if is_repeated {
                    return Err(Error::duplicate_field(self.0[slot]));
                }
            }
            let first = first.ok_or_else(|| Error::missing_field(self.0[0]))?;
            Ok((first, second.ok_or_else(|| Error::missing_field(self.0[1]))?))
        }
    }
}
