//! The registers of 64-bit Arm.

use core::arch::aarch64::*;

use super::register::{adapters, register, registers};

registers!(f32: single::Register, single::Register; f64: double::Register, super::Twice<double::Register>);

#[inline(always)]
unsafe fn shuffle<const PICKS: i32>(a: [u32; 4], b: [u32; 4]) -> uint8x16_t {
    let bytes = const {
        let (mut bytes, mut byte) = ([0_u8; 16], 0);
        while byte < 16 {
            let word = (PICKS >> (byte / 4 * 2) & 3) as usize + byte / 8 * 4;
            bytes[byte] = (4 * word + byte % 4) as u8;
            byte += 1;
        }
        bytes
    };
    // SAFETY: see `Lanes`. Any bytes are a register.
    unsafe {
        let table = core::mem::transmute::<[[u32; 4]; 2], uint8x16x2_t>([a, b]);
        vqtbl2q_u8(table, vld1q_u8(bytes.as_ptr()))
    }
}

macro_rules! neon {
    ($module:ident: [$T:ident; $len:literal] in $Raw:ty, $Mask:ty, $($import:ident as $name:ident),*) => {
        register!($module: [$T; $len] in $Raw, $Mask, #[target_feature(enable = "neon")] {
            use super::{$($import as $name,)* vandq_u32 as and, veorq_u32 as xor, vorrq_u32 as or};
            use self::{and as mask_and, or as mask_or, xor as mask_xor};
            const HAS_FMA: bool = true;
            adapters! {
                mul_add(a: $Raw, b: $Raw, c: $Raw) -> $Raw = add_product(c, a, b);
                mul_sub(a: $Raw, b: $Raw, c: $Raw) -> $Raw = subtract_product(c, a, b);
                min(a: $Raw, b: $Raw) -> $Raw = select(less(a, b), a, b);
                max(a: $Raw, b: $Raw) -> $Raw = select(less(b, a), a, b);
                any(mask: uint32x4_t) -> bool = vmaxvq_u32(mask) != 0;
                count(bits: u32) -> i32 = bits as i32;
                shift_left(x: $Mask, bits: i32) -> $Mask = shift(x, splat_count(bits as _));
                shift_right(x: $Mask, bits: i32) -> $Mask = shift(x, splat_count(-bits as _));
            }
        } {});
    };
}

neon! {
    single: [f32; 4] in float32x4_t, uint32x4_t, vdupq_n_f32 as splat, vaddq_f32 as add,
    vsubq_f32 as sub, vmulq_f32 as mul, vdivq_f32 as div, vsqrtq_f32 as sqrt,
    vfmaq_f32 as add_product, vfmsq_f32 as subtract_product, vcltq_f32 as less,
    vcleq_f32 as less_or_equal, vceqq_f32 as equal, vbslq_f32 as select, vaddq_u32 as add_bits,
    vsubq_u32 as sub_bits, vshlq_u32 as shift, vdupq_n_s32 as splat_count, vrndmq_f32 as floor,
    vrndpq_f32 as ceil, vrndq_f32 as trunc
}

neon! {
    double: [f64; 2] in float64x2_t, uint64x2_t, vdupq_n_f64 as splat, vaddq_f64 as add,
    vsubq_f64 as sub, vmulq_f64 as mul, vdivq_f64 as div, vsqrtq_f64 as sqrt,
    vfmaq_f64 as add_product, vfmsq_f64 as subtract_product, vcltq_f64 as less,
    vcleq_f64 as less_or_equal, vceqq_f64 as equal, vbslq_f64 as select, vaddq_u64 as add_bits,
    vsubq_u64 as sub_bits, vshlq_u64 as shift, vdupq_n_s64 as splat_count, vrndmq_f64 as floor,
    vrndpq_f64 as ceil, vrndq_f64 as trunc
}
