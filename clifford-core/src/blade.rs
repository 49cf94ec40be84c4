//! Basis blades: their order, their signs and their names.

use core::cmp::Ordering;
use core::fmt;
use core::str::FromStr;

use crate::Error;

/// A wedge product of distinct generators in rising order, such as `e1 ^ e3`.
///
/// Generators count from 0 in code and from 1 in names. Blades sort by grade and then
/// lexicographically: `Id, e1, e2, e3, e12, e13, e23, e123`.
///
/// A name means the same in every algebra. `e12` is always `e1 ^ e2`; a blade that holds a
/// generator past the ninth is written with underscores, as `e1_10` or `e_12`.
///
/// ```
/// use clifford_core::Blade;
///
/// let blade: Blade = "e13".parse()?;
/// assert_eq!((blade.bits(), blade.grade(), blade.position(3)), (0b101, 2, Some(5)));
/// assert_eq!(Blade::from_bits(1 << 11).to_string(), "e_12");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Blade(u64);

impl Blade {
    /// The most generators that an algebra can have.
    pub const MAX_GENERATORS: usize = 64;

    /// The blade of grade 0, named `Id`.
    pub const SCALAR: Self = Self(0);

    /// The blade that holds generator `i` where bit `i` is set.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// Bit `i` is set if the blade holds generator `i`.
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }

    /// The wedge of the first `dim` generators, or of all 64 if `dim` is larger.
    #[inline]
    pub const fn pseudoscalar(dim: usize) -> Self {
        Self(if dim >= Self::MAX_GENERATORS { u64::MAX } else { (1 << dim) - 1 })
    }

    /// The number of generators in the blade.
    #[inline]
    pub const fn grade(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The fewest generators that an algebra needs to hold the blade.
    #[inline]
    pub const fn min_dim(self) -> usize {
        (u64::BITS - self.0.leading_zeros()) as usize
    }

    /// The blade's generators, in rising order.
    #[inline]
    pub fn generators(self) -> impl Iterator<Item = usize> + Clone {
        let mut bits = self.0;
        core::iter::from_fn(move || {
            let first = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(first)
        })
    }

    /// Whether sorting the generators of `self`, followed by those of `other`, changes the sign.
    #[inline]
    pub const fn swaps_sign(self, other: Self) -> bool {
        // Bit i becomes the parity of the generators of `self` above i.
        let mut above = self.0 >> 1;
        above ^= above >> 1;
        above ^= above >> 2;
        above ^= above >> 4;
        above ^= above >> 8;
        above ^= above >> 16;
        above ^= above >> 32;
        (above & other.0).count_ones() & 1 == 1
    }

    /// The wedge of `generators` in the order given: whether it is negative, and its blade.
    /// `None` if a generator is repeated or is past the 64th.
    pub fn from_generators(generators: impl IntoIterator<Item = usize>) -> Option<(bool, Self)> {
        generators.into_iter().try_fold((false, Self::SCALAR), |(negative, blade), index| {
            let next = Self((index < Self::MAX_GENERATORS).then(|| 1 << index)?);
            (blade.0 & next.0 == 0)
                .then(|| (negative ^ blade.swaps_sign(next), Self(blade.0 | next.0)))
        })
    }

    /// Every blade of `dim` generators, in order.
    pub fn all(dim: usize) -> impl Iterator<Item = Self> + Clone {
        (0..=dim.min(Self::MAX_GENERATORS)).flat_map(move |grade| Self::of_grade(dim, grade))
    }

    /// Every blade of one grade, in order.
    pub fn of_grade(dim: usize, grade: usize) -> impl Iterator<Item = Self> + Clone {
        let dim = dim.min(Self::MAX_GENERATORS);
        let first = (grade <= dim).then_some(Self::pseudoscalar(grade));
        core::iter::successors(first, move |blade| blade.next_of_grade(dim))
    }

    /// Moves the last generator that can move up by one, and packs those after it behind it.
    #[inline]
    fn next_of_grade(self, dim: usize) -> Option<Self> {
        let stuck =
            self.0.checked_shl((Self::MAX_GENERATORS - dim) as u32)?.leading_ones() as usize;
        let free = Self(self.0 & Self::pseudoscalar(dim - stuck).0);
        let last = free.min_dim().checked_sub(1)?;
        Some(Self(free.0 ^ 1 << last | Self::pseudoscalar(stuck + 1).0 << (last + 1)))
    }

    /// The blade's place in [`Blade::all`], or `None` if it needs more than `dim` generators.
    pub fn position(self, dim: usize) -> Option<u64> {
        if self.min_dim() > dim || dim > Self::MAX_GENERATORS {
            return None;
        }
        let grade = self.grade();
        let through_grade: u128 = (0..=grade).map(|k| binomial(dim, k)).sum();
        let later: u128 =
            self.generators().enumerate().map(|(k, i)| binomial(dim - 1 - i, grade - k)).sum();
        u64::try_from(through_grade - later - 1).ok()
    }
}

/// The number of ways to choose `k` of `n`, for `n` up to 64.
pub(crate) const fn binomial(n: usize, k: usize) -> u128 {
    let (mut count, mut i) = (1, 0);
    while i < k {
        count = count * n.saturating_sub(i) as u128 / (i as u128 + 1);
        i += 1;
    }
    count
}

impl Ord for Blade {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let difference = self.0 ^ other.0;
        let first_difference = difference & difference.wrapping_neg();
        (self.grade(), other.0 & first_difference).cmp(&(other.grade(), self.0 & first_difference))
    }
}

impl PartialOrd for Blade {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Blade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::SCALAR {
            return f.write_str("Id");
        }
        f.write_str("e")?;
        for (k, index) in self.generators().enumerate() {
            let separated = self.min_dim() > 9 && (k > 0 || self.grade() == 1);
            write!(f, "{}{}", if separated { "_" } else { "" }, index + 1)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Blade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Blade {
    /// Reads a name whose generators may be in any order, such as `e31` or `e10_2`: whether it is
    /// the negative of its blade, and the blade.
    pub fn parse_oriented(name: &str) -> Result<(bool, Self), Error> {
        if name == "Id" {
            return Ok((false, Self::SCALAR));
        }
        let is_index = |c: char| c.is_ascii_digit() || c == '_';
        let digits = name
            .strip_prefix('e')
            .filter(|digits| !digits.is_empty() && digits.chars().all(is_index))
            .ok_or(Error::BladeName)?;
        let index =
            |number: &str| number.parse::<usize>().map_or(usize::MAX, |n| n.wrapping_sub(1));
        let blade = if digits.contains('_') {
            Self::from_generators(digits.strip_prefix('_').unwrap_or(digits).split('_').map(index))
        } else {
            Self::from_generators(digits.split_inclusive(is_index).map(index))
        };
        blade.ok_or(Error::BladeName)
    }
}

impl FromStr for Blade {
    type Err = Error;

    /// Reads what `Display` writes. For `e21`, which is `-e12`, use [`Blade::parse_oriented`].
    fn from_str(name: &str) -> Result<Self, Error> {
        match Self::parse_oriented(name)? {
            (false, blade) => Ok(blade),
            (true, _) => Err(Error::BladeName),
        }
    }
}
