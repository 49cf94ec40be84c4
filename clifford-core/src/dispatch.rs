//! The choice of the instruction set.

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

/// The best set that has all the features that the macro `$has` confirms.
macro_rules! best {
    ($has:ident) => {
        if !($has!("avx2") && $has!("fma") && $has!("bmi1") && $has!("bmi2") && $has!("popcnt")) {
            InstructionSet::Baseline
        // Older processors, which lack the last, slow their clock for AVX-512.
        } else if $has!("avx512f")
            && $has!("avx512dq")
            && $has!("avx512bw")
            && $has!("avx512vl")
            && $has!("avx512vbmi2")
        {
            InstructionSet::Avx512
        } else {
            InstructionSet::Avx2
        }
    };
}

macro_rules! is_enabled {
    ($feature:tt) => {
        cfg!(target_feature = $feature)
    };
}

impl InstructionSet {
    /// The best that the build's flags allow.
    pub(crate) const ENABLED: Self = best!(is_enabled);

    /// The best that this processor has. Without `std`, the best that the build's flags allow.
    #[inline]
    pub fn detect() -> Self {
        #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
        if Self::ENABLED < Self::Avx512 {
            use std::is_x86_feature_detected as is_detected;
            static BEST: std::sync::LazyLock<InstructionSet> =
                std::sync::LazyLock::new(|| best!(is_detected));
            return *BEST;
        }
        Self::ENABLED
    }
}
