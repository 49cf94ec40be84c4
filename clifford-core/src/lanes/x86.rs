//! The registers of SSE2, AVX2 and AVX-512.

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

use super::register::{adapters, register, registers};
use super::{Twice, Unaligned};

registers! {
    f32: sse_f32::Register, sse_f32::Register, avx_f32::Register, fused_f32::Register, wide_f32::Register;
    f64: sse_f64::Register, Twice<sse_f64::Register>, avx_f64::Register, avx_f64::Register, wide_f64::Register
}

adapters! {
    count(bits: u32) -> __m128i = _mm_cvtsi32_si128(bits as i32);
    read(block: *mut u8) -> __m128 = (block as *const Unaligned<__m128>).read().0;
    write(block: *mut u8, value: __m128) -> () = (block as *mut Unaligned<__m128>).write(Unaligned(value));
}

/// `Lanes::store_truths`, from the function that gives a bit for each lane of a mask.
macro_rules! store_truths {
    ($len:literal, $bits:expr) => {
        #[inline(always)]
        unsafe fn store_truths(mask: Mask, to: *mut u8) {
            // SAFETY: the caller's, and see `Lanes`.
            unsafe {
                let bits = $bits(mask.0) as usize;
                let bytes = [BYTES[bits & 255], BYTES[bits >> 8 & 255]];
                to.copy_from_nonoverlapping(bytes.as_ptr().cast(), $len);
            }
        }
    };
}

/// Each bit of the index as a byte.
static BYTES: [u64; 256] = {
    let (mut table, mut bit) = ([0; 256], 0);
    while bit < 8 * 256 {
        table[bit / 8] |= ((bit as u64 / 8) >> (bit % 8) & 1) << (bit % 8 * 8);
        bit += 1;
    }
    table
};

macro_rules! sse {
    ($module:ident $($fused:ident)?: [$T:ident; $len:literal] in $Raw:ty, $($import:ident as $name:ident),*) => {
        sse!(@ $module: [$T; $len] in $Raw, "sse2", false, [$($import as $name),*] {
            adapters! {
                mul_add(a: $Raw, b: $Raw, c: $Raw) -> $Raw = add(mul(a, b), c);
                mul_sub(a: $Raw, b: $Raw, c: $Raw) -> $Raw = sub(c, mul(a, b));
            }
        });
        sse!(@ $($fused)?: [$T; $len] in $Raw, "avx2,fma", true, [$($import as $name),*] {
            use super::{_mm_fmadd_ps as mul_add, _mm_fnmadd_ps as mul_sub};
        });
    };
    (@ : $($none:tt)*) => {};
    (@ $module:ident: [$T:ident; $len:literal] in $Raw:ty, $features:literal, $has_fma:literal, [$($import:ident as $name:ident),*] { $($products:tt)* }) => {
        register!($module: [$T; $len] in $Raw, $Raw, #[target_feature(enable = $features)] {
            $($products)*
            use super::{$($import as $name,)* _mm_shuffle_ps as shuffle};
            use self::{and as mask_and, or as mask_or, xor as mask_xor};
            const HAS_FMA: bool = $has_fma;
            adapters! {
                select(mask: $Raw, a: $Raw, b: $Raw) -> $Raw = or(and(mask, a), and_not(mask, b));
                floor(x: $Raw) -> $Raw = rounding::floor(Register(x)).0;
                ceil(x: $Raw) -> $Raw = rounding::ceil(Register(x)).0;
                trunc(x: $Raw) -> $Raw = rounding::trunc(Register(x)).0;
                any(mask: $Raw) -> bool = signs(mask) != 0;
            }
        } { store_truths!($len, signs); });
    };
}

sse! {
    sse_f32 fused_f32: [f32; 4] in __m128, _mm_set1_ps as splat, _mm_add_ps as add, _mm_sub_ps as sub,
    _mm_mul_ps as mul, _mm_div_ps as div, _mm_sqrt_ps as sqrt, _mm_min_ps as min, _mm_max_ps as max,
    _mm_and_ps as and, _mm_or_ps as or, _mm_xor_ps as xor, _mm_andnot_ps as and_not,
    _mm_cmplt_ps as less, _mm_cmple_ps as less_or_equal, _mm_cmpeq_ps as equal,
    _mm_movemask_ps as signs, _mm_add_epi32 as add_bits, _mm_sub_epi32 as sub_bits,
    _mm_sll_epi32 as shift_left, _mm_srl_epi32 as shift_right
}

sse! {
    sse_f64: [f64; 2] in __m128d, _mm_set1_pd as splat, _mm_add_pd as add, _mm_sub_pd as sub,
    _mm_mul_pd as mul, _mm_div_pd as div, _mm_sqrt_pd as sqrt, _mm_min_pd as min, _mm_max_pd as max,
    _mm_and_pd as and, _mm_or_pd as or, _mm_xor_pd as xor, _mm_andnot_pd as and_not,
    _mm_cmplt_pd as less, _mm_cmple_pd as less_or_equal, _mm_cmpeq_pd as equal,
    _mm_movemask_pd as signs, _mm_add_epi64 as add_bits, _mm_sub_epi64 as sub_bits,
    _mm_sll_epi64 as shift_left, _mm_srl_epi64 as shift_right
}

macro_rules! avx {
    ($module:ident: [$T:ident; $len:literal] in $Raw:ty, $($import:ident as $name:ident),*) => {
        register!($module: [$T; $len] in $Raw, $Raw, #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")] {
            use super::{$($import as $name,)* _mm256_shuffle_ps as shuffle};
            use self::{and as mask_and, or as mask_or, xor as mask_xor};
            const HAS_FMA: bool = true;
            adapters! {
                less(a: $Raw, b: $Raw) -> $Raw = compare::<_CMP_LT_OQ>(a, b);
                less_or_equal(a: $Raw, b: $Raw) -> $Raw = compare::<_CMP_LE_OQ>(a, b);
                equal(a: $Raw, b: $Raw) -> $Raw = compare::<_CMP_EQ_OQ>(a, b);
                select(mask: $Raw, a: $Raw, b: $Raw) -> $Raw = blend(b, a, mask);
                floor(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(x);
                ceil(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC }>(x);
                trunc(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC }>(x);
                any(mask: $Raw) -> bool = signs(mask) != 0;
            }
        } {
            store_truths!($len, signs);

            #[inline(always)]
            unsafe fn load_blocks(block: impl Fn(usize) -> *mut u8) -> Self {
                // SAFETY: the caller's, and see `Lanes`.
                unsafe { transmute(_mm256_set_m128(read(block(1)), read(block(0)))) }
            }

            #[inline(always)]
            unsafe fn store_blocks(self, block: impl Fn(usize) -> *mut u8) {
                // SAFETY: the caller's, and see `Lanes`.
                unsafe {
                    write(block(0), _mm256_castps256_ps128(transmute(self)));
                    write(block(1), _mm256_extractf128_ps::<1>(transmute(self)));
                }
            }
        });
    };
}

avx! {
    avx_f32: [f32; 8] in __m256, _mm256_set1_ps as splat, _mm256_add_ps as add, _mm256_sub_ps as sub,
    _mm256_mul_ps as mul, _mm256_div_ps as div, _mm256_sqrt_ps as sqrt, _mm256_min_ps as min,
    _mm256_max_ps as max, _mm256_fmadd_ps as mul_add, _mm256_fnmadd_ps as mul_sub,
    _mm256_and_ps as and, _mm256_or_ps as or, _mm256_xor_ps as xor, _mm256_cmp_ps as compare,
    _mm256_blendv_ps as blend, _mm256_movemask_ps as signs, _mm256_add_epi32 as add_bits,
    _mm256_sub_epi32 as sub_bits, _mm256_sll_epi32 as shift_left, _mm256_srl_epi32 as shift_right,
    _mm256_round_ps as to_whole
}

avx! {
    avx_f64: [f64; 4] in __m256d, _mm256_set1_pd as splat, _mm256_add_pd as add, _mm256_sub_pd as sub,
    _mm256_mul_pd as mul, _mm256_div_pd as div, _mm256_sqrt_pd as sqrt, _mm256_min_pd as min,
    _mm256_max_pd as max, _mm256_fmadd_pd as mul_add, _mm256_fnmadd_pd as mul_sub,
    _mm256_and_pd as and, _mm256_or_pd as or, _mm256_xor_pd as xor, _mm256_cmp_pd as compare,
    _mm256_blendv_pd as blend, _mm256_movemask_pd as signs, _mm256_add_epi64 as add_bits,
    _mm256_sub_epi64 as sub_bits, _mm256_sll_epi64 as shift_left, _mm256_srl_epi64 as shift_right,
    _mm256_round_pd as to_whole
}

macro_rules! avx512 {
    ($module:ident: [$T:ident; $len:literal] in $Raw:ty, $Mask:ty, $($import:ident as $name:ident),*) => {
        register!($module: [$T; $len] in $Raw, $Mask,
        #[target_feature(enable = "avx512f,avx512dq,avx512bw,avx512vl,bmi1,bmi2,popcnt")] {
            use super::{$($import as $name,)* _mm512_shuffle_ps as shuffle};
            const HAS_FMA: bool = true;
            adapters! {
                less(a: $Raw, b: $Raw) -> $Mask = compare::<_CMP_LT_OQ>(a, b);
                less_or_equal(a: $Raw, b: $Raw) -> $Mask = compare::<_CMP_LE_OQ>(a, b);
                equal(a: $Raw, b: $Raw) -> $Mask = compare::<_CMP_EQ_OQ>(a, b);
                select(mask: $Mask, a: $Raw, b: $Raw) -> $Raw = blend(mask, b, a);
                floor(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(x);
                ceil(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC }>(x);
                trunc(x: $Raw) -> $Raw = to_whole::<{ _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC }>(x);
                any(mask: $Mask) -> bool = mask != 0;
                mask_and(a: $Mask, b: $Mask) -> $Mask = a & b;
                mask_or(a: $Mask, b: $Mask) -> $Mask = a | b;
                mask_xor(a: $Mask, b: $Mask) -> $Mask = a ^ b;
            }
        } {
            const PERMUTES: bool = true;

            store_truths!($len, u16::from);

            #[inline(always)]
            fn permute(a: Self, b: Self, words: [u32; 16]) -> Self {
                // SAFETY: see `Lanes`.
                unsafe { transmute(_mm512_permutex2var_ps(transmute(a), transmute(words), transmute(b))) }
            }

            #[inline(always)]
            unsafe fn load_blocks(block: impl Fn(usize) -> *mut u8) -> Self {
                // SAFETY: the caller's, and see `Lanes`.
                unsafe {
                    let all = _mm512_castps128_ps512(read(block(0)));
                    let all = _mm512_insertf32x4::<1>(all, read(block(1)));
                    let all = _mm512_insertf32x4::<2>(all, read(block(2)));
                    transmute(_mm512_insertf32x4::<3>(all, read(block(3))))
                }
            }

            #[inline(always)]
            unsafe fn store_blocks(self, block: impl Fn(usize) -> *mut u8) {
                // SAFETY: the caller's, and see `Lanes`.
                unsafe {
                    write(block(0), _mm512_castps512_ps128(transmute(self)));
                    write(block(1), _mm512_extractf32x4_ps::<1>(transmute(self)));
                    write(block(2), _mm512_extractf32x4_ps::<2>(transmute(self)));
                    write(block(3), _mm512_extractf32x4_ps::<3>(transmute(self)));
                }
            }
        });
    };
}

avx512! {
    wide_f32: [f32; 16] in __m512, u16, _mm512_set1_ps as splat, _mm512_add_ps as add,
    _mm512_sub_ps as sub, _mm512_mul_ps as mul, _mm512_div_ps as div, _mm512_sqrt_ps as sqrt,
    _mm512_min_ps as min, _mm512_max_ps as max, _mm512_fmadd_ps as mul_add,
    _mm512_fnmadd_ps as mul_sub, _mm512_and_ps as and, _mm512_or_ps as or, _mm512_xor_ps as xor,
    _mm512_cmp_ps_mask as compare, _mm512_mask_blend_ps as blend, _mm512_add_epi32 as add_bits,
    _mm512_sub_epi32 as sub_bits, _mm512_sll_epi32 as shift_left, _mm512_srl_epi32 as shift_right,
    _mm512_roundscale_ps as to_whole
}

avx512! {
    wide_f64: [f64; 8] in __m512d, u8, _mm512_set1_pd as splat, _mm512_add_pd as add,
    _mm512_sub_pd as sub, _mm512_mul_pd as mul, _mm512_div_pd as div, _mm512_sqrt_pd as sqrt,
    _mm512_min_pd as min, _mm512_max_pd as max, _mm512_fmadd_pd as mul_add,
    _mm512_fnmadd_pd as mul_sub, _mm512_and_pd as and, _mm512_or_pd as or, _mm512_xor_pd as xor,
    _mm512_cmp_pd_mask as compare, _mm512_mask_blend_pd as blend, _mm512_add_epi64 as add_bits,
    _mm512_sub_epi64 as sub_bits, _mm512_sll_epi64 as shift_left, _mm512_srl_epi64 as shift_right,
    _mm512_roundscale_pd as to_whole
}
