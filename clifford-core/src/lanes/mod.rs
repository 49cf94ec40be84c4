//! A vector register as a scalar.
//!
//! Each operation is a thin wrapper around an instruction. Every further layer would be inlined into
//! each step of each formula, which is most of what a batch costs to build.

#![expect(unsafe_code, reason = "a safe layer makes a long formula three times as slow to build")]

mod broadcast;
#[allow(dead_code, reason = "some targets have no registers")]
mod functions;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
#[allow(unused_imports, unused_macros, reason = "some targets have no registers")]
mod register;
mod twice;
#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
mod x86;

use bytemuck::Pod;

use crate::Real;
use crate::dispatch::InstructionSet;
pub use broadcast::Broadcast;
pub use twice::Twice;

/// The size of the widest register.
pub const REGISTER_BYTES: usize = 64;
/// The most lanes that a register has.
pub const MAX_LANES: usize = REGISTER_BYTES / size_of::<f32>();
/// The words of four bytes in the widest register.
pub const WORDS: usize = REGISTER_BYTES / 4;
/// The size of a *block*, the part of a register inside which shuffles are cheap.
pub const BLOCK_BYTES: usize = 16;

/// One coefficient of as many elements as fit a register. A plain float is one lane.
///
/// The registers' types are private, and this crate names one only once it knows that the
/// processor has its instructions. That is what makes their arithmetic safe.
pub trait Lanes: Broadcast<Self::Scalar> {
    /// The number in each lane.
    type Scalar: Real + Pod;
    /// The number of lanes.
    const LEN: usize;
    /// Whether it has [`Self::permute`].
    const PERMUTES: bool = false;

    /// # Safety
    /// `LEN` scalars must be readable there, at any alignment.
    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        // SAFETY: the caller's.
        unsafe { (from as *const Unaligned<Self>).read().0 }
    }

    /// # Safety
    /// `LEN` scalars must be writable there, at any alignment.
    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        // SAFETY: the caller's.
        unsafe { (to as *mut Unaligned<Self>).write(Unaligned(self)) }
    }

    /// The first `LEN` of the `scalars`.
    #[inline(always)]
    fn from_slice(scalars: &[Self::Scalar]) -> Self {
        // SAFETY: there are so many.
        unsafe { Self::load(scalars[..Self::LEN].as_ptr().cast()) }
    }

    /// The inverse of [`Self::from_slice`].
    #[inline(always)]
    fn to_slice(self, scalars: &mut [Self::Scalar]) {
        // SAFETY: there are so many.
        unsafe { self.store(scalars[..Self::LEN].as_mut_ptr().cast()) }
    }

    /// The register whose block `k` is at `block(k)`.
    ///
    /// # Safety
    /// Each block must be readable, at any alignment.
    #[inline(always)]
    unsafe fn load_blocks(block: impl Fn(usize) -> *mut u8) -> Self {
        // SAFETY: the caller's.
        unsafe { Self::load(block(0)) }
    }

    /// The inverse of [`Self::load_blocks`].
    ///
    /// # Safety
    /// Each block must be writable, at any alignment.
    #[inline(always)]
    unsafe fn store_blocks(self, block: impl Fn(usize) -> *mut u8) {
        // SAFETY: the caller's.
        unsafe { self.store(block(0)) }
    }

    /// Changes the sign of each lane in which `signs`, which are zeros, have a negative one.
    #[inline(always)]
    fn flip_signs(self, signs: Self) -> Self {
        self * Self::signum(signs)
    }

    /// Stores a `bool` for each lane.
    ///
    /// # Safety
    /// `LEN` bytes must be writable there.
    #[inline(always)]
    unsafe fn store_truths(mask: Self::Mask, to: *mut u8) {
        let numbers = Self::select(mask, Self::number(1.0), Self::number(0.0));
        let truths = Self::each(|lane| numbers.lane(lane) > num_traits::Zero::zero());
        // SAFETY: the caller's.
        unsafe { to.cast::<Self::Each<bool>>().write_unaligned(truths) }
    }

    /// In each block, two words of four bytes from `a` and then two from `b`. Each two bits of
    /// `PICKS` say which, from the lowest on.
    fn shuffle<const PICKS: i32>(a: Self, b: Self) -> Self;

    /// These of the words of `a` and then `b`.
    fn permute(_a: Self, _b: Self, _words: [u32; WORDS]) -> Self {
        unreachable!("only the widest registers permute")
    }
}

/// With debug assertions, `*` and `read_unaligned` check each pointer, which doubles the time of a
/// light kernel. `read` and `write` of this do not.
#[repr(C, packed)]
struct Unaligned<X>(X);

/// The bits of each lane, as an unsigned integer.
#[allow(dead_code, reason = "some targets have no registers")]
pub trait Bits: Lanes {
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
    fn add_bits(self, other: Self) -> Self;
    fn subtract_bits(self, other: Self) -> Self;
    fn shift_left(self, count: u32) -> Self;
    fn shift_right(self, count: u32) -> Self;
}

impl<T: Real + Pod> Lanes for T {
    type Scalar = T;
    const LEN: usize = 1;

    fn shuffle<const PICKS: i32>(_: T, _: T) -> T {
        unreachable!("one lane is less than a block")
    }
}

/// The registers of a float, for each instruction set.
pub trait Registers: Sized {
    type Baseline: Lanes<Scalar = Self>;
    type Avx2: Lanes<Scalar = Self>;
    type Avx512: Lanes<Scalar = Self>;
    /// Four lanes, in the baseline and in AVX2.
    type Quad: Lanes<Scalar = Self>;
    type Avx2Quad: Lanes<Scalar = Self>;
}

#[cfg(not(any(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon"),
    all(target_arch = "wasm32", target_feature = "simd128"),
)))]
register::registers!(f32: f32, Twice<Twice<f32>>; f64: f64, Twice<Twice<f64>>);

/// Whether the target has any.
pub const HAS_REGISTERS: bool = <f32 as Registers>::Baseline::LEN > 1;

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Supported(InstructionSet);

impl Supported {
    /// The best, up to `limit`.
    #[inline]
    pub fn best(limit: Option<InstructionSet>) -> Self {
        let best = InstructionSet::detect();
        Self(limit.map_or(best, |limit| limit.min(best)))
    }

    #[inline(always)]
    pub fn get(self) -> InstructionSet {
        self.0
    }
}

/// Calls a function whose first generic argument `_` is the register of `$T`s of a `Supported` set.
macro_rules! with_lanes {
    ($T:ty, $set:expr, $function:ident::<_ $(, $Generic:tt)*>($($argument:expr),*)) => {{
        match $crate::lanes::Supported::get($set) {
            $crate::dispatch::InstructionSet::Avx512 => $function::<<$T as $crate::lanes::Registers>::Avx512 $(, $Generic)*>($($argument),*),
            $crate::dispatch::InstructionSet::Avx2 => $function::<<$T as $crate::lanes::Registers>::Avx2 $(, $Generic)*>($($argument),*),
            $crate::dispatch::InstructionSet::Baseline => $function::<<$T as $crate::lanes::Registers>::Baseline $(, $Generic)*>($($argument),*),
        }
    }};
}

pub(crate) use with_lanes;

/// `[value(0), .., value(N - 1)]`, and then the first again. A loop might not be unrolled.
#[inline(always)]
pub fn some<V: Copy, const N: usize>(mut value: impl FnMut(usize) -> V) -> [V; 4] {
    let first = value(0);
    [
        first,
        if const { N > 1 } { value(1) } else { first },
        if const { N > 2 } { value(2) } else { first },
        if const { N > 3 } { value(3) } else { first },
    ]
}
