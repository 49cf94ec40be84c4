//! Rust names as WGSL identifiers.

use std::collections::BTreeSet;

/// WGSL's keywords and reserved words. Nothing may have such a name.
const RESERVED: &str = "NULL Self abstract active alias alignas alignof as asm asm_fragment async \
    attribute auto await become binding_array break case cast catch class co_await co_return \
    co_yield coherent column_major common compile compile_fragment concept const const_assert \
    const_cast consteval constexpr constinit continue continuing crate debugger decltype default \
    delete demote demote_to_helper diagnostic discard do dynamic_cast else enable enum explicit \
    export extends extern external fallthrough false filter final finally fn for friend from \
    fxgroup get goto groupshared highp if impl implements import inline instanceof interface \
    layout let loop lowp macro macro_rules match mediump meta mod module move mut mutable \
    namespace new nil noexcept noinline nointerpolation non_coherent noncoherent noperspective \
    null nullptr of operator override package packoffset partition pass patch pixelfragment \
    precise precision premerge priv protected pub public readonly ref regardless register \
    reinterpret_cast require requires resource restrict return self set shared sizeof smooth snorm \
    static static_assert static_cast std struct subroutine super switch target template this \
    thread_local throw trait true try type typedef typeid typename typeof union unless unorm \
    unsafe unsized use using var varying virtual volatile wgsl where while with writeonly yield";

/// The types, enumerants and functions that WGSL or naga predeclares, apart from [`FAMILIES`].
/// A declaration with such a name would hide the built-in from the rest of the user's shader.
const PREDECLARED: &str = "RayDesc RayIntersection abs acos acosh all any array arrayLength asin \
    asinh atan atan2 atanh atomic bitcast bool ceil clamp cos cosh countLeadingZeros countOneBits \
    countTrailingZeros cross debugPrintf degrees determinant distance dot dot4I8Packed \
    dot4U8Packed dpdx dpdxCoarse dpdxFine dpdy dpdyCoarse dpdyFine exp exp2 extractBits f16 f32 \
    f64 faceForward firstLeadingBit firstTrailingBit floor fma fract frexp function fwidth \
    fwidthCoarse fwidthFine i32 i64 immediate insertBits inverseSqrt ldexp length log log2 max min \
    mix modf normalize pow private ptr push_constant quantizeToF16 radians read read_write reflect \
    refract reverseBits round sampler sampler_comparison saturate select sign sin sinh smoothstep \
    sqrt step storage storageBarrier tan tanh transpose trunc u32 u64 uniform workgroup \
    workgroupBarrier workgroupUniformLoad write";

/// More predeclared names: each word of the first list, followed by each of the second.
const FAMILIES: [(&str, &str); 9] = [
    ("vec", "2 3 4"),
    ("vec2 vec3 vec4", "f h i u"),
    ("mat2x mat3x mat4x", "2 3 4 2f 3f 4f 2h 3h 4h"),
    (
        "pack unpack",
        "2x16float 2x16snorm 2x16unorm 4x8snorm 4x8unorm 4xI8 4xI8Clamp 4xU8 4xU8Clamp",
    ),
    (
        "r8 r16 r32 r64 rg8 rg16 rg32 rg11b10 rgb10a2 rgba8 rgba16 rgba32 bgra8",
        "float sint snorm ufloat uint unorm",
    ),
    ("atomic", "Add And CompareExchangeWeak Exchange Load Max Min Or Store Sub Xor"),
    (
        "texture_ texture_depth_ texture_storage_",
        "1d 2d 2d_array 3d cube cube_array external multisampled_2d",
    ),
    (
        "texture",
        "Barrier Dimensions Gather GatherCompare Load NumLayers NumLevels NumSamples Sample \
         SampleBaseClampToEdge SampleBias SampleCompare SampleCompareLevel SampleGrad SampleLevel \
         Store",
    ),
    (
        "subgroup quad",
        "Add All And Any Ballot Broadcast BroadcastFirst Elect ExclusiveAdd ExclusiveMul \
         InclusiveAdd InclusiveMul Max Min Mul Or Shuffle ShuffleDown ShuffleUp ShuffleXor \
         SwapDiagonal SwapX SwapY Xor",
    ),
];

/// The names that are taken in one WGSL scope, apart from those of the scopes around it.
#[derive(Default)]
pub struct Scope<'a> {
    outer: Option<&'a Scope<'a>>,
    taken: BTreeSet<String>,
}

impl Scope<'_> {
    /// What is around the members of a struct, which hide nothing.
    pub fn reserved() -> Self {
        Self { outer: None, taken: RESERVED.split(' ').map(str::to_owned).collect() }
    }

    /// The top level of a shader.
    pub fn module(&self) -> Scope<'_> {
        let families = FAMILIES.iter().flat_map(|(starts, ends)| {
            starts
                .split(' ')
                .flat_map(|start| ends.split(' ').map(move |end| [start, end].concat()))
        });
        let taken = PREDECLARED.split(' ').map(str::to_owned).chain(families).collect();
        Scope { outer: Some(self), taken }
    }

    pub fn inner(&self) -> Scope<'_> {
        Scope { outer: Some(self), ..Scope::default() }
    }

    /// Takes `name`, with as many `_` after it as make it free.
    pub fn declare(&mut self, name: &str) -> String {
        let mut name = if name.starts_with("__") { format!("u{name}") } else { name.to_owned() };
        while !self.is_free(&name) {
            name.push('_');
        }
        self.taken.insert(name.clone());
        name
    }

    /// Takes all of `names`. One that is valid as it stands never gives way to a renamed one.
    pub fn declare_all(&mut self, names: &[String]) -> Vec<String> {
        let kept: Vec<Option<String>> =
            names.iter().map(|name| self.is_free(name).then(|| self.declare(name))).collect();
        let kept = names.iter().zip(kept);
        kept.map(|(name, kept)| kept.unwrap_or_else(|| self.declare(name))).collect()
    }

    fn is_free(&self, name: &str) -> bool {
        !name.starts_with("__")
            && !self.taken.contains(name)
            && self.outer.is_none_or(|outer| outer.is_free(name))
    }
}
