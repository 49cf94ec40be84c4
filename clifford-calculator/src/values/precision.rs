//! How exact a value is.

use clifford_core::Error;
use clifford_core::symbolic::Expr;

/// What has gone into a value, which decides how its numbers are printed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Precision {
    #[default]
    Exact,
    /// A decimal that was typed. It is exact, and so is what is printed.
    Decimal,
    /// A 64-bit float.
    Double,
    /// A float of so many digits.
    Digits(usize),
}

impl Precision {
    /// Those that are right, if the value was rounded.
    pub fn digits(self) -> Option<usize> {
        match self {
            Self::Exact | Self::Decimal => None,
            Self::Double => Some(16),
            Self::Digits(count) => Some(count),
        }
    }

    /// That of a value made from both: the less exact.
    pub fn with(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |x| (*x == Self::Exact, x.digits().unwrap_or(usize::MAX)))
    }

    /// Whether `fraction` is so short that it is likely an exact number that stands beside a float.
    pub fn is_plain(self, fraction: &Expr) -> bool {
        let length = |x: Expr| x.to_string().len();
        let is_short =
            |digits| length(fraction.numerator()) + length(fraction.denominator()) <= digits / 2;
        self.digits().is_some_and(is_short)
    }

    /// Rounds the constants in `x`. A double is the shortest decimal that leads to it.
    pub fn round(self, x: &Expr) -> Result<Expr, Error> {
        let Some(digits) = self.digits() else { return Ok(x.clone()) };
        if self == Self::Double && x.is_constant() {
            let float = if x.is_number() { x.to_f64() } else { x.rounded(24)?.to_f64() };
            if let Some(float) = float.filter(|float| float.is_normal()) {
                return format!("{float:e}").parse();
            }
        }
        x.rounded(digits)
    }

    /// Drops digits far past those that are right, or a loop would double their number each round.
    pub fn shorten(self, x: &Expr) -> Result<Expr, Error> {
        let Some(digits) = self.digits() else { return Ok(x.clone()) };
        let kept = (2 * digits + 16).min(Expr::MAX_DIGITS);
        let denominator = x.denominator();
        let is_long = denominator.is_number() && denominator.to_string().len() > 2 * kept;
        if is_long { x.rounded(kept) } else { Ok(x.clone()) }
    }
}
