//! The registers of WebAssembly's `simd128`.

use core::arch::wasm32::*;

use super::register::{adapters, register, registers};

registers!(f32: single::Register, single::Register; f64: double::Register, super::Twice<double::Register>);

#[inline(always)]
fn shuffle<const PICKS: i32>(a: [u32; 4], b: [u32; 4]) -> v128 {
    let pick = |word: i32| (PICKS >> (2 * word) & 3) as usize;
    u32x4(a[pick(0)], a[pick(1)], b[pick(2)], b[pick(3)])
}

macro_rules! simd128 {
    ($module:ident: [$T:ident; $len:literal], $($import:ident as $name:ident),*) => {
        register!($module: [$T; $len] in v128, v128, #[target_feature(enable = "simd128")] {
            use super::{$($import as $name,)* v128_and as and, v128_or as or, v128_xor as xor};
            use self::{and as mask_and, or as mask_or, v128_any_true as any, xor as mask_xor};
            const HAS_FMA: bool = false;
            adapters! {
                mul_add(a: v128, b: v128, c: v128) -> v128 = add(mul(a, b), c);
                mul_sub(a: v128, b: v128, c: v128) -> v128 = sub(c, mul(a, b));
                min(a: v128, b: v128) -> v128 = lesser(b, a);
                max(a: v128, b: v128) -> v128 = greater(b, a);
                select(mask: v128, a: v128, b: v128) -> v128 = v128_bitselect(a, b, mask);
                count(bits: u32) -> u32 = bits;
            }
        } {});
    };
}

simd128! {
    single: [f32; 4], f32x4_splat as splat, f32x4_add as add, f32x4_sub as sub, f32x4_mul as mul,
    f32x4_div as div, f32x4_sqrt as sqrt, f32x4_pmin as lesser, f32x4_pmax as greater,
    f32x4_lt as less, f32x4_le as less_or_equal, f32x4_eq as equal, u32x4_add as add_bits,
    u32x4_sub as sub_bits, u32x4_shl as shift_left, u32x4_shr as shift_right,
    f32x4_floor as floor, f32x4_ceil as ceil, f32x4_trunc as trunc
}

simd128! {
    double: [f64; 2], f64x2_splat as splat, f64x2_add as add, f64x2_sub as sub, f64x2_mul as mul,
    f64x2_div as div, f64x2_sqrt as sqrt, f64x2_pmin as lesser, f64x2_pmax as greater,
    f64x2_lt as less, f64x2_le as less_or_equal, f64x2_eq as equal, u64x2_add as add_bits,
    u64x2_sub as sub_bits, u64x2_shl as shift_left, u64x2_shr as shift_right,
    f64x2_floor as floor, f64x2_ceil as ceil, f64x2_trunc as trunc
}
