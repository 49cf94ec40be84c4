//! What differs between the languages. In a template, `$0`, `$1` and `$2` are the operands.

use super::names::Rules;
use super::words;
use crate::parse::Language;
use crate::simplify::Type;

pub struct Dialect {
    pub rules: &'static Rules,
    /// Whether a type comes after its name, and holds the lengths of an array.
    pub has_trailing_types: bool,
    pub scalar: &'static str,
    /// What follows a literal.
    pub suffix: &'static str,
    /// The type of a truth value, and its two values.
    pub truth: [&'static str; 3],
    /// The integer types without a sign and with one. C has more.
    pub integers: [&'static str; 2],
    /// The constant `$0` with the value `$1`, an integer without a sign.
    pub constant: &'static str,
    /// A choice between `$1` and `$2`.
    pub select: &'static str,
    /// The vector of `$0` scalars, if the language has one.
    pub vector: Option<&'static str>,
    /// The struct `$0` with the members `$1`.
    pub structure: &'static str,
    /// A float's bits, and the float that has some bits. C needs neither.
    pub bits: Option<[&'static str; 2]>,
    /// The scalar functions that are not called by their Rust name. The first row of a name counts.
    pub functions: &'static [&'static [(&'static str, &'static str)]],
    /// What follows the name of a function of math.h, and stands for `@` in a template.
    pub function_suffix: &'static str,
}

/// `#` reads the bits of the operand after it, and `~(..)` makes a float of bits. `[a; b; c]` is `b`
/// if `a` holds, and else `c`.
const SHADER_FUNCTIONS: &[(&str, &str)] = &[
    // A device divides accurately by 2^-126 up to 2^126. The test reads the exponent, because it may
    // assume that a float is never infinite or NaN.
    ("is_invertible", "((#($0) >> 23u) & 0xffu) - 1u < 252u"),
    ("is_finite", "(#($0) & 0x7f800000u) != 0x7f800000u"),
    ("is_nan", "(#($0) & 0x7fffffffu) > 0x7f800000u"),
    ("mul_add", "$0 * $1 + $2"),
    ("remainder", "$0 - $1 * trunc($0 / $1)"),
    ("balance", "~(0x7f000000u - clamp(#($0) & 0x7f800000u, 0x00800000u, 0x7e000000u))"),
    // The languages' own `sign` is 0 at 0, where Rust's `signum` is 1.
    ("signum", "~(0x3f800000u | (#($0) & 0x80000000u))"),
    ("copysign", "~((#($0) & 0x7fffffffu) | (#($1) & 0x80000000u))"),
    ("hypot", "sqrt($0 * $0 + $1 * $1)"),
    ("ln", "log($0)"),
    ("ln_1p", "log(1.0f + $0)"),
    // The languages' own `round` may take a half to the even side.
    ("round", "[abs($0 - trunc($0)) >= 0.5f; trunc($0) + sign($0); trunc($0)]"),
    // Near zero these take their Taylor series, since a device's `exp` would cancel.
    (
        "exp_m1",
        "[abs($0) < 0.25f; \
         $0 * (1.0f + $0 * (0.5f + $0 * (0.16666667f + $0 * (0.041666668f + $0 * (0.008333334f + $0 * 0.0013888889f))))); \
         exp($0) - 1.0f]",
    ),
    // A device's `tanh` may divide two powers that overflow.
    (
        "tanh",
        "[abs($0) < 0.25f; \
         $0 * (1.0f - $0 * $0 * (0.33333334f - $0 * $0 * (0.13333334f - $0 * $0 * (0.053968254f - $0 * $0 * 0.021869488f)))); \
         tanh(clamp($0, -10.0f, 10.0f))]",
    ),
    // `pow` is defined only for a positive base.
    ("cbrt", "[$0 == 0.0f; $0; sign($0) * pow(abs($0), 0.33333334f)]"),
    (
        "powf",
        "[$1 == 0.0f; 1.0f; ~(\
         #([$0 == 0.0f; ~([$1 < 0.0f; 0x7f800000u; 0u]); pow(abs($0), $1)]) \
         | [abs($1 - 2.0f * trunc(0.5f * $1)) == 1.0f; #($0) & 0x80000000u; 0u] \
         | [$0 < 0.0f && trunc($1) != $1; 0x7fc00000u; 0u])]",
    ),
];

const WGSL: Dialect = Dialect {
    rules: &words::WGSL,
    has_trailing_types: true,
    scalar: "f32",
    suffix: "f",
    truth: ["bool", "false", "true"],
    integers: ["u32", "i32"],
    constant: "const $0 = $1u;",
    select: "select($2, $1, $0)",
    vector: Some("vec$0<f32>"),
    structure: "struct $0 {\n$1}\n",
    bits: Some(["bitcast<u32>", "bitcast<f32>"]),
    functions: &[SHADER_FUNCTIONS],
    function_suffix: "",
};

const GLSL: Dialect = Dialect {
    rules: &words::GLSL,
    has_trailing_types: false,
    scalar: "float",
    integers: ["uint", "int"],
    constant: "const uint $0 = $1u;",
    select: "$0 ? $1 : $2",
    vector: Some("vec$0"),
    structure: "struct $0 {\n$1};\n",
    bits: Some(["floatBitsToUint", "uintBitsToFloat"]),
    functions: &[&[("atan2", "atan($0, $1)")], SHADER_FUNCTIONS],
    ..WGSL
};

const HLSL: Dialect = Dialect {
    rules: &words::HLSL,
    constant: "static const uint $0 = $1u;",
    vector: Some("float$0"),
    bits: Some(["asuint", "asfloat"]),
    functions: &[&[("asinh", "sign($0) * log(abs($0) + sqrt($0 * $0 + 1.0f))")], SHADER_FUNCTIONS],
    ..GLSL
};

const C_FUNCTIONS: &[(&str, &str)] = &[
    ("is_finite", "isfinite($0) != 0"),
    ("is_nan", "isnan($0) != 0"),
    ("mul_add", "fma@($0, $1, $2)"),
    ("remainder", "fmod@($0, $1)"),
    ("signum", "isnan($0) ? $0 : copysign@(1, $0)"),
    ("abs", "fabs@($0)"),
    ("min", "fmin@($0, $1)"),
    ("max", "fmax@($0, $1)"),
    ("ln", "log@($0)"),
    ("ln_1p", "log1p@($0)"),
    ("exp_m1", "expm1@($0)"),
    ("powf", "pow@($0, $1)"),
];

const C_FLOAT: Dialect = Dialect {
    rules: &words::C,
    truth: ["int", "0", "1"],
    constant: "enum { $0 = $1 };",
    vector: None,
    structure: "typedef struct $0 {\n$1} $0;\n",
    bits: None,
    functions: &[
        &[
            ("balance", "ldexpf(1, -(int)fminf(fmaxf(logbf($0), -126), 126))"),
            // As a range, since `-ffast-math` takes every quotient to be finite.
            ("is_invertible", "fabsf($0) > ldexpf(1, -128) && fabsf($0) <= 3.4028235e38f"),
        ],
        C_FUNCTIONS,
    ],
    function_suffix: "f",
    ..GLSL
};

const C_DOUBLE: Dialect = Dialect {
    scalar: "double",
    suffix: "",
    functions: &[
        &[
            ("balance", "ldexp(1.0, -(int)fmin(fmax(logb($0), -1022), 1022))"),
            ("is_invertible", "fabs($0) > ldexp(1.0, -1024) && fabs($0) <= 1.7976931348623157e308"),
        ],
        C_FUNCTIONS,
    ],
    function_suffix: "",
    ..C_FLOAT
};

/// `template` with its operands put in. They are names or literals, so none holds a `$`.
pub fn fill(template: &str, operands: &[&str]) -> String {
    let mut parts = template.split('$');
    let start = parts.next().unwrap_or_default().to_owned();
    parts.fold(start, |text, part| {
        text + operands[usize::from(part.as_bytes()[0] - b'0')] + &part[1..]
    })
}

impl Dialect {
    pub fn of(language: Language, is_double: bool) -> &'static Self {
        match language {
            Language::Wgsl => &WGSL,
            Language::Glsl => &GLSL,
            Language::Hlsl => &HLSL,
            Language::C if is_double => &C_DOUBLE,
            Language::C => &C_FLOAT,
        }
    }

    pub fn is_double(&self) -> bool {
        self.suffix.is_empty()
    }

    /// The dialect for numbers of this type. Only C has more than one.
    pub fn for_type(&'static self, of: Type) -> &'static Self {
        match of {
            Type::F32 | Type::F64 if self.bits.is_none() => Self::of(Language::C, of == Type::F64),
            _ => self,
        }
    }

    pub fn literal(&self, value: f64) -> String {
        let (single, suffix) = (value as f32, self.suffix);
        // Tint reads a double first, and refuses one that is past the largest `f32`.
        let is_read_back = |x: f64| x as f32 == single && x.abs() <= f32::MAX.into();
        match format!("{single:?}") {
            _ if self.is_double() => format!("{value:?}"),
            shortest if shortest.parse().is_ok_and(is_read_back) => shortest + suffix,
            _ => format!("{:?}{suffix}", f64::from(single)),
        }
    }

    pub fn call(&self, name: &str, operands: &[&str]) -> String {
        let Some(row) = self.functions.iter().copied().flatten().find(|row| row.0 == name) else {
            return format!("{name}{}({})", self.function_suffix, operands.join(", "));
        };
        let [to_bits, from_bits] = self.bits.unwrap_or_default();
        let mut template = row.1.replace('#', to_bits).replace('~', from_bits);
        // The last bracket to open holds no other.
        while let Some((before, rest)) = template.rsplit_once('[')
            && let Some((choice, after)) = rest.split_once(']')
        {
            let choice = fill(self.select, &Vec::from_iter(choice.split("; ")));
            template = format!("{before}({choice}){after}");
        }
        fill(&template.replace('@', self.function_suffix), operands)
    }

    /// A member or a parameter: `name`, as an array of these `lengths` of the type `item`.
    pub fn declaration(&self, name: &str, item: &str, lengths: &[usize]) -> String {
        if self.has_trailing_types {
            let array = |inner: String, len: &usize| format!("array<{inner}, {len}>");
            return format!("{name}: {}", lengths.iter().rfold(item.to_owned(), array));
        }
        format!("{item} {name}{}", String::from_iter(lengths.iter().map(|len| format!("[{len}]"))))
    }

    /// The statement that gives `name` its one value.
    pub fn binding(&self, name: &str, of: &str, value: &str) -> String {
        match self.has_trailing_types {
            true => format!("let {name} = {value};"),
            false => format!("{of} {name} = {value};"),
        }
    }

    /// A variable that is assigned later, with no `;`.
    pub fn variable(&self, name: &str, of: &str) -> String {
        let word = if self.has_trailing_types { "var " } else { "" };
        format!("{word}{}", self.declaration(name, of, &[]))
    }

    /// What stands before the body of a function.
    pub fn head(&self, name: &str, parameters: &[String], result: &str) -> String {
        let list = parameters.join(", ");
        match (self.has_trailing_types, self.bits) {
            (true, _) => format!("fn {name}({list}) -> {result}"),
            (false, Some(_)) => format!("{result} {name}({list})"),
            (false, None) => {
                let list = if list.is_empty() { "void" } else { &list };
                format!("{} {result} {name}({list})", words::C_QUALIFIER)
            }
        }
    }
}
