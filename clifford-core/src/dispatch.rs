//! The choice of the instruction set.

use fearless_simd::Level;

/// A set of vector instructions that batches can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What every processor of the target has: SSE2 on x86-64, NEON on 64-bit Arm. In WebAssembly
    /// it is `simd128` if the build enables that, and otherwise plain arithmetic.
    Baseline,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512, as in Ice Lake, Zen 4 and later.
    Avx512,
}

impl InstructionSet {
    /// The best that this processor has. Without `std`, the best that the build's flags allow.
    #[inline]
    pub fn detect() -> Self {
        match level() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => Self::Avx512,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => Self::Avx2,
            _ => Self::Baseline,
        }
    }
}

#[inline]
pub(crate) fn level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Runs `$body` with the token of the best [`InstructionSet`] in `$level`, up to an optional
/// `$limit`. It leaves out SSE4.2, which gains too little to be compiled too, and AVX-512 unless
/// the code is `wide`.
macro_rules! with_best_of {
    ($level:expr, $limit:expr, wide: $wide:literal, $simd:ident => $body:expr) => {{
        use $crate::dispatch::InstructionSet;
        let level: fearless_simd::Level = $level;
        let limit: InstructionSet = Option::unwrap_or($limit, InstructionSet::Avx512);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let result = match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
            (Some($simd), ..) if $wide && limit >= InstructionSet::Avx512 => $body,
            (_, Some($simd), _) if limit >= InstructionSet::Avx2 => $body,
            (.., Some($simd)) => $body,
            _ => unreachable!("the target has SSE2"),
        };
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let result = {
            let is_free = limit > InstructionSet::Baseline;
            let level = if is_free { level } else { fearless_simd::Level::baseline() };
            fearless_simd::dispatch!(level, $simd => $body)
        };
        result
    }};
}

pub(crate) use with_best_of;
