//! The words that each language keeps for itself.
//!
//! Outside WGSL every name of ours but a member's has a prefix, so few built-ins can be in the way.

use super::names::Rules;

/// The macro that stands before each function of a C header.
pub const C_QUALIFIER: &str = "CLIFFORD_FUNCTION";

pub const WGSL: Rules = Rules {
    is_plain: false,
    reserved: "NULL Self abstract active alias alignas alignof as asm asm_fragment async attribute auto \
        await become binding_array break case cast catch class co_await co_return co_yield \
        coherent column_major common compile compile_fragment concept const const_assert \
        const_cast consteval constexpr constinit continue continuing crate debugger decltype \
        default delete demote demote_to_helper diagnostic discard do dynamic_cast else enable \
        enum explicit export extends extern external fallthrough false filter final finally fn \
        for friend from fxgroup get goto groupshared highp if impl implements import inline \
        instanceof interface layout let loop lowp macro macro_rules match mediump meta mod \
        module move mut mutable namespace new nil noexcept noinline nointerpolation non_coherent \
        noncoherent noperspective null nullptr of operator override package packoffset partition \
        pass patch pixelfragment precise precision premerge priv protected pub public readonly \
        ref regardless register reinterpret_cast require requires resource restrict return self \
        set shared sizeof smooth snorm static static_assert static_cast std struct subroutine \
        super switch target template this thread_local throw trait true try type typedef typeid \
        typename typeof union unless unorm unsafe unsized use using var varying virtual volatile \
        wgsl where while with writeonly yield",
    types: "",
    prefixes: "",
    predeclared: "RayDesc RayIntersection abs acos acosh all any array arrayLength asin asinh atan atan2 \
        atanh atomic bitcast bool ceil clamp cos cosh countLeadingZeros countOneBits \
        countTrailingZeros cross debugPrintf degrees determinant distance dot dot4I8Packed \
        dot4U8Packed dpdx dpdxCoarse dpdxFine dpdy dpdyCoarse dpdyFine exp exp2 extractBits f16 \
        f32 f64 faceForward firstLeadingBit firstTrailingBit floor fma fract frexp function \
        fwidth fwidthCoarse fwidthFine i32 i64 immediate insertBits inverseSqrt ldexp length log \
        log2 max min mix modf normalize pow private ptr push_constant quantizeToF16 radians read \
        read_write reflect refract reverseBits round sampler sampler_comparison saturate select \
        sign sin sinh smoothstep sqrt step storage storageBarrier tan tanh transpose trunc u32 \
        u64 uniform workgroup workgroupBarrier workgroupUniformLoad write",
    families: &[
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
    ],
};

pub const GLSL: Rules = Rules {
    is_plain: true,
    reserved: "active asm atomic_uint attribute bool break buffer case cast centroid class coherent \
        common const continue default defined discard do double else enum extern external false \
        filter fixed flat float for goto half highp if in inline inout input int interface \
        invariant layout length long lowp mediump namespace noinline noperspective out output \
        packed partition patch precise precision public readonly resource restrict return sample \
        shared short sizeof smooth static struct subroutine superp switch template this true \
        typedef uint uniform union unsigned using varying void volatile while writeonly",
    types: "bvec dmat dvec f16mat f16vec f32mat f32vec f64mat f64vec float fvec hvec i16vec i32vec \
        i64vec i8vec int ivec mat u16vec u32vec u64vec u8vec uint uvec vec",
    prefixes: "GL_ VULKAN gl_ iimage image1 image2 image3 imageB imageC isampler isubpass itexture \
        sampler subpassInput texture uimage usampler usubpass utexture",
    predeclared: "",
    families: &[],
};

pub const HLSL: Rules = Rules {
    is_plain: true,
    reserved: "AppendStructuredBuffer BlendState Buffer ByteAddressBuffer CompileShader ComputeShader \
        ConstantBuffer ConsumeStructuredBuffer DepthStencilState DepthStencilView DomainShader \
        GeometryShader Hullshader InputPatch LineStream NULL OutputPatch PixelShader PointStream \
        RasterizerState RenderTargetView StructuredBuffer TriangleStream VertexShader asm \
        asm_fragment auto break case catch cbuffer centroid char class column_major compile \
        compile_fragment const const_cast continue default defined delete discard do dword \
        dynamic_cast else enum explicit export extern false for friend fxgroup globallycoherent \
        goto groupshared if in indices inline inout interface layout line lineadj linear long \
        matrix mutable namespace new nointerpolation noperspective operator out packoffset pass \
        payload pixelfragment point precise primitives private protected public register \
        reinterpret_cast return row_major sample shared short signed sizeof snorm stateblock \
        stateblock_state static static_cast string struct switch tbuffer technique technique10 \
        technique11 template this throw triangle triangleadj true try typedef typename uniform \
        union unorm unsigned using vector vertexfragment vertices virtual void volatile while",
    types: "bool double float half int min10float min12int min16float min16int min16uint uint",
    prefixes: "RW SV_ Sampler SubpassInput Texture sampler texture",
    predeclared: "",
    families: &[],
};

/// C, C++ and CUDA, with the macros of math.h.
pub const C: Rules = Rules {
    is_plain: true,
    reserved: "BIG_ENDIAN BYTE_ORDER DOMAIN FD_SETSIZE HUGE INFINITY LITTLE_ENDIAN MAXFLOAT NAN NULL \
        OVERFLOW PLOSS SING TLOSS UNDERFLOW alignas alignof and and_eq asm auto bitand bitor \
        bool break case catch char char16_t char32_t char8_t class co_await co_return co_yield \
        compl complex concept const const_cast consteval constexpr constinit continue decltype \
        default defined delete do double dynamic_cast else enum errno explicit export extern \
        false float for friend goto if inline int linux long math_errhandling mutable namespace \
        new noexcept not not_eq nullptr operator or or_eq private protected public register \
        reinterpret_cast requires restrict return short signed sizeof static static_assert \
        static_cast struct switch template this thread_local throw true try typedef typeid \
        typename typeof typeof_unqual union unix unsigned using virtual void volatile wchar_t \
        while xor xor_eq",
    types: "",
    prefixes: "CLIFFORD_ FP_ HUGE_VAL MATH_ERR M_ SNAN",
    predeclared: "double_t float_t ptrdiff_t size_t",
    families: &[("gamma lgamma lgammaf lgammal", "_r")],
};
