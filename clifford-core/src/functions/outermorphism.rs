//! The extension of a linear map of vectors to every grade.

use crate::products::{self, Terms};
use crate::{Blade, Ring};

/// The image of `x` when each `e_j` goes to the sum of `entry(i, j) e_i` over `dim` generators.
pub fn outermorphism<T: Ring, U: Terms<T>>(
    dim: usize,
    entry: &impl Fn(usize, usize) -> T,
    x: &U,
) -> U {
    // Blades that end in the same generator share the wedge with its image.
    let mut out = x.filter_map(|blade, x| (blade == Blade::SCALAR).then(|| (blade, x.clone())));
    for last in x.support().unwrap_or_default().generators() {
        let head = x.filter_map(|blade, x| {
            (blade.bits() >> last == 1)
                .then(|| (Blade::from_bits(blade.bits() ^ 1 << last), x.clone()))
        });
        if head.support().is_some() {
            let mut column = x.empty();
            (0..dim).for_each(|i| column.add_term(Blade::from_bits(1 << i), entry(i, last)));
            let image = products::wedge(&outermorphism(dim, entry, &head), &column);
            image.for_each(|blade, x| out.add_term(blade, x.clone()));
        }
    }
    out
}
