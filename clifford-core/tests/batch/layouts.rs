//! Elements that lie apart: in users' structs, in padded vectors, and in tables.

use bytemuck::{Pod, Zeroable};
use clifford_core::Error;
use clifford_core::batch::{
    self, Broadcast, Float, Formula, Gather, InPlace, Limited, Number, Padded, Shape, Signature,
    fields, run,
};
use clifford_core::generated::Rows;

use crate::{LONGEST, instruction_sets, integers, ranges};

type Triple = [Number; 3];
type Odd = ([Number; 2], [Number; 5], Number);

formula!(Turn<V>([x, y, z]: Triple) -> Triple, ports [3; 3] { [y, z, -x] });
formula!(Mix<V>([a, b, c, x, y, z]: (Triple, Triple)) -> (Triple, Triple), ports [3, 3; 3, 3] {
    [z, a, b, c, x, y]
});
formula!(Rest<V>([u, v, a, b, c, d, e, w]: Odd) -> Odd, ports [2, 5, 1; 2, 5, 1] {
    [w, u, v, a, b, c, d, e]
});
formula!(Blend<V>(all: ([[Number; 8]; 4], [Number; 4])) -> [Number; 8], ports [8; 32, 4] {
    std::array::from_fn(|i| (0..4).fold(V::number(0.0), |sum, k| sum + all[8 * k + i] * all[32 + k]))
});

/// Reverses `N` numbers. A very wide element runs alone.
struct Reverse<const N: usize>;

impl<T, const N: usize> Formula<T> for Reverse<N> {
    type Inputs = [Number; N];
    type Output = [Number; N];
    const SIGNATURE: Signature<'static> = Signature {
        reads_first: false,
        in_lanes: N <= 1024,
        is_light: true,
        ..Signature::plain(&[N, N])
    };

    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        loop {
            let (output, input) = (rows.port::<0>(), rows.port::<1>());
            (0..N).for_each(|i| rows.set::<0>(&output, i, i, rows.get::<1>(&input, N - 1 - i, i)));
            if !rows.advance() {
                return;
            }
        }
    }
}

/// `N` numbers with others on both sides.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
struct Among<T, const BEFORE: usize, const N: usize, const AFTER: usize> {
    before: [T; BEFORE],
    own: [T; N],
    after: [T; AFTER],
}

#[expect(unsafe_code, reason = "the derive takes no generic struct")]
const _: () = {
    // SAFETY: it is `repr(C)`, and nothing but `T`s.
    unsafe impl<T: Pod, const B: usize, const N: usize, const A: usize> Zeroable for Among<T, B, N, A> {}
    // SAFETY: as above.
    unsafe impl<T: Pod, const B: usize, const N: usize, const A: usize> Pod for Among<T, B, N, A> {}
};

/// Each way into and out of a tile, for one width and one place in a struct.
fn assert_moves<T: Float + From<i8>, const BEFORE: usize, const N: usize, const AFTER: usize>() {
    let sets = instruction_sets();
    for (set, len) in sets.flat_map(|set| [0, 1, 5, 16, 37, 2000 / N + 3].map(|len| (set, len))) {
        let numbers = integers::<T, 1>(len * (BEFORE + N + AFTER), 9).into_flattened();
        let all: &[Among<T, BEFORE, N, AFTER>] = bytemuck::cast_slice(&numbers);
        let mut expected = all.to_vec();
        expected.iter_mut().for_each(|one| one.own.reverse());
        let own = Vec::from_iter(expected.iter().map(|one| one.own));

        let mut found = all.to_vec();
        run::<_, T>(Reverse::<N>, InPlace, Limited(fields!(&mut found, own), set)).unwrap();
        assert_eq!(found, expected, "{set:?}");
        let mut packed = vec![[T::zero(); N]; len];
        run::<_, T>(Reverse::<N>, fields!(all, own), Limited(&mut packed, set)).unwrap();
        assert_eq!(packed, own, "{set:?}");
        let mut again = packed.clone();
        run::<_, T>(Reverse::<N>, &packed, Limited(&mut again, set)).unwrap();
        assert!(again.iter().eq(all.iter().map(|one| &one.own)), "{set:?}");
        let backwards = Vec::from_iter((0..len as u32).rev());
        run::<_, T>(
            Reverse::<N>,
            Gather::new(&own, &backwards).unwrap(),
            Limited(&mut packed, set),
        )
        .unwrap();
        assert!(packed.iter().rev().eq(all.iter().map(|one| &one.own)), "{set:?}");
    }
}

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
                    run::<_, $T>(Mix, fields!(from, last, normal), out).unwrap();
                    run::<_, $T>(Mix, InPlace, Limited(fields!(to, last, position), set)).unwrap();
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
                    run::<_, $T>(Rest, InPlace, Limited(out, set)).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }

            #[test]
            fn each_width_at_each_place() {
                macro_rules! widths {
                    ($before:literal, $after:literal) => {
                        assert_moves::<$T, $before, 1, $after>();
                        assert_moves::<$T, $before, 2, $after>();
                        assert_moves::<$T, $before, 3, $after>();
                        assert_moves::<$T, $before, 4, $after>();
                        assert_moves::<$T, $before, 7, $after>();
                    };
                }
                widths!(0, 0);
                widths!(1, 0);
                widths!(3, 0);
                widths!(1, 2);
                assert_moves::<$T, 0, 301, 0>();
                assert_moves::<$T, 1, 1500, 0>();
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
                    run::<_, $T>(Turn, Padded(&source[range]), out).unwrap();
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
                    run::<_, $T>(Blend, (entries, &weights[range]), Limited(&mut found, set)).unwrap();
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
