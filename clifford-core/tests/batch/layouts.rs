//! Elements that lie apart: in users' structs, in padded vectors, and in tables.

use bytemuck::{Pod, Zeroable};
use clifford_core::Error;
use clifford_core::batch::{self, Gather, InPlace, Limited, Number, Padded, Shape, fields, run};
use clifford_core::generated::Elementary;

use crate::{LONGEST, integers, ranges};

type Triple = [Number; 3];

formula!(Turn<V>([x, y, z]: Triple) -> Triple { [y, z, -x] });
formula!(Mix<V>((a, b): (Triple, Triple)) -> (Triple, Triple) { ([b[2], a[0], a[1]], [a[2], b[0], b[1]]) });
formula!(Rest<V>(([u, v], [a, b, c, d, e], w): ([Number; 2], [Number; 5], Number)) -> ([Number; 2], [Number; 5], Number) {
    ([w, u], [v, a, b, c, d], e)
});
formula!(Blend<V>((entries, weights): ([[Number; 8]; 4], [Number; 4])) -> [Number; 8] {
    std::array::from_fn(|i| (0..4).fold(V::number(0.0), |sum, k| sum + entries[k][i] * weights[k]))
});

macro_rules! precisions {
    ($($module:ident: $T:ident, $Bits:ident;)*) => {$(
        mod $module {
            use super::*;

            #[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
            #[repr(C)]
            struct Vertex {
                position: [$T; 3],
                normal: [$T; 3],
                /// A signalling NaN, which arithmetic would change.
                colour: $Bits,
                uv: [$T; 2],
                five: [$T; 5],
                weight: $T,
                last: [$T; 3],
            }

            fn vertices(seed: u64) -> Vec<Vertex> {
                let colour = $T::INFINITY.to_bits() + 1;
                let vertex = |scalars| Vertex { colour, ..bytemuck::cast(scalars) };
                integers::<$T, 18>(LONGEST, seed).into_iter().map(vertex).collect()
            }

            fn mix(a: [$T; 3], b: [$T; 3]) -> ([$T; 3], [$T; 3]) {
                ([b[2], a[0], a[1]], [a[2], b[0], b[1]])
            }

            #[test]
            fn fields_side_by_side_and_apart() {
                let (source, target) = (vertices(1), vertices(2));
                for (set, range) in ranges() {
                    let (mut found, mut expected) = (target.clone(), target.clone());
                    for (from, to) in source[range.clone()].iter().zip(&mut expected[range.clone()]) {
                        (to.position, to.normal) = mix(from.last, from.normal);
                        (to.last, to.position) = mix(to.last, to.position);
                    }
                    let (from, to) = (&source[range.clone()], &mut found[range]);
                    let out = Limited(fields!(&mut *to, position, normal), set);
                    run::<Mix, $T>(fields!(from, last, normal), out).unwrap();
                    run::<Mix, $T>(InPlace, Limited(fields!(to, last, position), set)).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }

            #[test]
            fn fields_of_one_two_and_five_scalars() {
                let before = vertices(3);
                for (set, range) in ranges() {
                    let (mut found, mut expected) = (before.clone(), before.clone());
                    for vertex in &mut expected[range.clone()] {
                        let Vertex { uv: [u, v], five: [a, b, c, d, e], weight, .. } = *vertex;
                        (vertex.five, vertex.uv, vertex.weight) = ([v, a, b, c, d], [weight, u], e);
                    }
                    let out = fields!(&mut found[range], uv, five, weight);
                    run::<Rest, $T>(InPlace, Limited(out, set)).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }

            #[test]
            fn padding_stays_as_it_is() {
                let (source, target) = (integers::<$T, 4>(LONGEST, 4), integers::<$T, 4>(LONGEST, 5));
                for (set, range) in ranges() {
                    let (mut found, mut expected) = (target.clone(), target.clone());
                    for i in range.clone() {
                        expected[i] = [source[i][1], source[i][2], -source[i][0], target[i][3]];
                    }
                    let out = Limited(Padded(&mut found[range.clone()]), set);
                    run::<Turn, $T>(Padded(&source[range]), out).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }

            #[test]
            fn four_entries_for_each_element() {
                let (table, weights) = (integers::<$T, 8>(7, 6), integers::<$T, 4>(LONGEST, 7));
                let mut rng = fastrand::Rng::with_seed(8);
                let mut joints = Vec::from_iter((0..LONGEST).map(|_| [(); 4].map(|()| rng.u16(..7))));
                // A run, and one that differs only in its last index.
                joints[2..60].fill([6, 0, 3, 3]);
                joints[22][3] = 1;
                for (set, range) in ranges() {
                    let term = |i: usize, k: usize, slot: usize| {
                        table[usize::from(joints[i][k])][slot] * weights[i][k]
                    };
                    let blend = |i| std::array::from_fn(|slot| (0..4).map(|k| term(i, k, slot)).sum());
                    let expected: Vec<[$T; 8]> = range.clone().map(blend).collect();
                    let entries = Gather::new(&table, &joints[range.clone()]).unwrap();
                    let mut found = vec![[0.0; 8]; range.len()];
                    run::<Blend, $T>((entries, &weights[range]), Limited(&mut found, set)).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }
        }
    )*};
}

precisions! {
    single: f32, u32;
    double: f64, u64;
}

#[test]
fn each_of_four_indices_is_checked() {
    let table = [[0.0_f32; 8]; 3];
    for place in 0..200 {
        let mut joints = [[2_u16; 4]; 50];
        joints.as_flattened_mut()[place] = 3;
        let error = Gather::new(&table, &joints).unwrap_err();
        assert_eq!(error, Error::IndexOutOfRange { index: 3, len: 3 });
    }
}
