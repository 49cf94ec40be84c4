//! The direct products, written once for every scalar, form and way of storing terms.
//!
//! Nothing here checks that the operands lie in the algebra; the callers do.

mod chevalley;
mod grassmann;
mod product;
mod terms;

pub use crate::form::{Bilinear, extreme_imbalance, imbalance};
pub use chevalley::{inner, left_contract, mul, reverse, right_contract, wick};
pub use grassmann::{add_scaled, dual, flip, involute, regressive, undual, wedge};
pub use product::Product;
#[cfg(feature = "alloc")]
pub use terms::Sparse;
pub use terms::{Dense, Terms};

use crate::Blade;

/// A set of grades, with bit `k` for grade `k`.
pub type Grades = u128;

/// The grades that `u` has.
pub fn grades_of<T>(u: &impl Terms<T>) -> Grades {
    let mut grades = 0;
    u.for_each(|blade: Blade, _| grades |= 1 << blade.grade());
    grades
}

/// The grades of `M x M^-1` for a versor `M`, given those of `x`.
///
/// A versor keeps the grades of the dotted basis. Where the form is not symmetric, those reach
/// down into the lower Grassmann grades of the same parity. Vectors stay vectors.
pub fn transformed_grades(grades: Grades, symmetric: bool) -> Grades {
    if symmetric { grades } else { (0..=32).fold(0, |all, steps| all | grades >> (2 * steps)) }
}
