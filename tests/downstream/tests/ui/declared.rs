use renamed::clifford_algebra;

clifford_algebra!(unknown_blade, signature = (2, 0); struct A { x: e3 });
clifford_algebra!(repeated_generator, signature = (2, 0); struct A { x: e11 });
clifford_algebra!(repeated_blade, signature = (2, 0); struct A { x: e12, y: e21 });
clifford_algebra!(repeated_field, signature = (2, 0); struct A { x: e1, x: e2 });
clifford_algebra!(repeated_type, signature = (2, 0); struct A { x: e1 } struct A { x: e2 });
clifford_algebra!(standard_name, signature = (2, 0); struct Vector { x: e1 });
clifford_algebra!(no_fields, signature = (2, 0); struct A { e1 = 1 });
clifford_algebra!(no_colon, signature = (2, 0); struct A { e1 });
clifford_algebra!(other_item, signature = (2, 0); enum A {});
clifford_algebra!(tuple, signature = (2, 0); struct A(e1));
clifford_algebra!(conditional, signature = (2, 0); #[cfg(test)] struct A { x: e1 });
clifford_algebra!(aligned, signature = (2, 0); #[repr(C, align(16))] struct A { x: e1 });
clifford_algebra!(negative_norm, signature = (0, 2); #[unit] struct A { x: e1, y: e2 });
clifford_algebra!(constant_norm, signature = (1, 0, 1); #[unit] struct A { Id = 2, x: e12 });
clifford_algebra!(reserved, signature = (2, 0); struct A { DIM: e1, Some: e2 });

fn main() {}
