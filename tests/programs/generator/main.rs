//! Writes seeded programs in the language of `#[fuse]`, each with the attribute and without it.
//!
//! They use only arithmetic whose bits IEEE 754 fixes, and names that the macro or C might mistake.

mod expression;
mod integer;
mod statement;

use std::{env, fs, path::PathBuf};

const VARIABLES: &[&str] = &[
    "x", "t0", "t1", "v0", "out", "result", "sqrt", "float", "int", "r#fn", "f32", "e1", "min",
    "scalar", "__rows", "pga3", "core", "run", "in_x", "real",
];
const CONSTANTS: &[&str] = &["PI", "E", "EPSILON", "MAX", "NAN", "ZERO", "T", "TAU", "LEN"];
const FUNCTIONS: &[&str] = &["exp", "from_fn", "normalize", "sum_series", "abs", "dot", "is_float"];
const METHODS: &[&str] = &["norm", "is_zero", "length", "exp", "reverse", "sum"];
const STRUCTS: &[&str] = &["Twist", "Vector", "Motor", "Study", "Outcome"];
const INTEGERS: &[&str] = &["u8", "i8", "u16", "i16", "u32", "i32", "u64", "i64"];

#[derive(Clone, PartialEq)]
enum Type {
    Float(&'static str),
    Integer(&'static str),
    Truth,
    Maybe(Box<Self>),
    Array(Box<Self>, usize),
    Pair(Box<[Self; 2]>),
    /// The program's own struct, which has the fields `x` and `scalar`.
    Record,
    Point,
    /// The program's enum.
    Phase,
    /// The struct that a program changes. It has a scalar `x`, and the fields in [`STATE`].
    State,
}

static STATE: [(&str, Type); 4] = [
    ("count", Type::Integer("i32")),
    ("seed", Type::Integer("u64")),
    ("small", Type::Integer("u8")),
    ("phase", Type::Phase),
];

#[derive(Clone)]
struct Variable {
    name: &'static str,
    of: Type,
    is_mutable: bool,
}

/// What may be written at the current place.
#[derive(Clone, Default)]
struct Scope {
    variables: Vec<Variable>,
    /// The labels of the loops around it.
    loops: Vec<String>,
    /// The result of the function, unless this is a closure.
    result: Option<Type>,
    /// Whether there is the slice of scalars `items`.
    has_slice: bool,
}

struct Generator {
    random: fastrand::Rng,
    scalar: Type,
    record: &'static str,
    /// The method of the struct, and that of the trait, once they are written.
    methods: Option<[&'static str; 2]>,
    /// The path and the type of each constant.
    constants: Vec<(String, Type)>,
    /// The path, the parameters and the result of each function. The first parameter is `&mut`
    /// if there is no result.
    functions: Vec<(String, Vec<Type>, Option<Type>)>,
    scope: Scope,
    labels: usize,
}

impl Generator {
    fn pick<X: Clone>(&mut self, all: &[X]) -> X {
        all[self.random.usize(..all.len())].clone()
    }

    fn distinct<const N: usize>(&mut self, all: &[&'static str]) -> [&'static str; N] {
        let mut all = all.to_vec();
        self.random.shuffle(&mut all);
        std::array::from_fn(|place| all[place])
    }

    fn float_type(&mut self) -> Type {
        let other = Type::Float(self.pick(&["f32", "f64"]));
        if self.random.u8(..4) == 0 { other } else { self.scalar.clone() }
    }

    fn integer_type(&mut self) -> Type {
        Type::Integer(self.pick(INTEGERS))
    }

    fn any_type(&mut self, depth: u8) -> Type {
        match self.random.u8(..if depth == 0 { 10 } else { 16 }) {
            0 => Type::Truth,
            1..=3 => self.integer_type(),
            4 => Type::Phase,
            15 => Type::State,
            12 => Type::Maybe(self.any_type(depth - 1).into()),
            13 => Type::Array(self.any_type(depth - 1).into(), self.random.usize(1..4)),
            14 => Type::Pair([self.any_type(depth - 1), self.any_type(0)].into()),
            10 => Type::Record,
            11 => Type::Point,
            _ => self.float_type(),
        }
    }

    fn written(&self, of: &Type) -> String {
        match of {
            Type::Float(name) | Type::Integer(name) => (*name).to_owned(),
            Type::Truth => "bool".to_owned(),
            Type::Maybe(value) => format!("Option<{}>", self.written(value)),
            Type::Array(item, len) => format!("[{}; {len}]", self.written(item)),
            Type::Pair(parts) => {
                format!("({}, {})", self.written(&parts[0]), self.written(&parts[1]))
            }
            Type::Record => self.record.to_owned(),
            Type::Phase => "Phase".to_owned(),
            Type::State => "State".to_owned(),
            Type::Point => format!("Spot<{}>", self.written(&self.scalar)),
        }
    }

    /// `(parameters) -> result { body }`. The function `run` also takes a state and a slice.
    fn function(&mut self, parameters: &[Type], result: Option<&Type>, is_run: bool) -> String {
        let size = if is_run { 8 } else { 2 };
        let names: [&str; 4] = self.distinct(VARIABLES);
        self.scope = Scope { result: result.cloned(), has_slice: is_run, ..Scope::default() };
        let mut list = Vec::new();
        for (name, of) in names.into_iter().zip(parameters) {
            list.push(format!("mut {name}: {}", self.written(of)));
            self.scope.variables.push(Variable { name, of: of.clone(), is_mutable: true });
        }
        if is_run {
            list.push(format!("state: &mut State, items: &[{}]", self.written(&self.scalar)));
            self.declare(Variable { name: "(*state)", of: Type::State, is_mutable: true });
        }
        let Some(result) = result else {
            list[0] = format!("target: &mut {}", self.written(&parameters[0]));
            let (copy, body) = (names[0], self.block(&parameters[0], size));
            return format!(
                "({}) {{ let mut {copy} = *target; *target = {body}; }}",
                list.join(", ")
            );
        };
        format!("({}) -> {} {}", list.join(", "), self.written(result), self.block(result, size))
    }

    /// Constants and functions. The module `inner` has others of the same names.
    fn helpers(&mut self) -> String {
        let (constants, functions): ([_; 3], [_; 3]) =
            (self.distinct(CONSTANTS), self.distinct(FUNCTIONS));
        let mut helpers = [String::new(), String::new()];
        for (place, text) in helpers.iter_mut().enumerate() {
            let prefix = if place == 0 { "inner::" } else { "self::" };
            let (mut new_constants, mut new_functions) = (Vec::new(), Vec::new());
            for (name, of) in constants.into_iter().zip([
                self.float_type(),
                self.scalar.clone(),
                self.integer_type(),
            ]) {
                *text += &format!(
                    "pub(super) const {name}: {} = {};\n",
                    self.written(&of),
                    self.literal(&of)
                );
                new_constants
                    .push((format!("{}{name}", &prefix[..if place == 0 { 7 } else { 0 }]), of));
            }
            for (nth, name) in functions.into_iter().enumerate().take(1 + 2 * place) {
                let parameters = vec![self.any_type(1), self.scalar.clone()];
                let result = (nth < 2).then(|| self.any_type(1));
                let visibility = if place == 0 { "pub(super)" } else { "" };
                *text += &format!(
                    "{visibility} fn {name}{}\n",
                    self.function(&parameters, result.as_ref(), false)
                );
                new_functions.push((format!("{prefix}{name}"), parameters, result));
            }
            self.constants.extend(new_constants);
            self.functions.extend(new_functions);
        }
        format!(
            "mod inner {{ use super::{{Phase, Spot, State, {}}};\n{}}}\n{}",
            self.record, helpers[0], helpers[1]
        )
    }

    /// The state, a struct with a method and an operator, and a trait that both floats have in their own ways.
    fn types(&mut self) -> String {
        let ([own, of_trait], record, scalar) =
            (self.distinct(METHODS), self.record, self.written(&self.scalar));
        let of_trait = if of_trait == "exp" { "vanishes" } else { of_trait };
        let [a, b, c] = [(); 3].map(|()| self.literal(&self.scalar.clone()));
        self.methods = Some([own, of_trait]);
        format!(
            "#[derive(Clone, Copy, PartialEq)] pub enum Phase {{ None, Zero = 7, MAX = -2 }}
            #[derive(Clone, Copy, PartialEq)]
            pub struct State {{ pub x: {scalar}, pub count: i32, pub seed: u64, pub small: u8, pub phase: Phase }}
            #[derive(Clone, Copy, PartialEq, Default)] struct {record} {{ x: {scalar}, scalar: bool }}
            impl {record} {{ fn {own}(&self) -> {scalar} {{ if self.scalar {{ self.x }} else {{ {a} - self.x }} }} }}
            impl ::core::ops::Add for {record} {{
                type Output = Self;
                fn add(self, other: Self) -> Self {{ Self {{ x: self.x * {b} + other.x, ..other }} }}
            }}
            trait Own {{ fn {of_trait}(self) -> Self; }}
            impl Own for f32 {{ fn {of_trait}(self) -> f32 {{ self * 0.3 }} }}
            impl Own for f64 {{ fn {of_trait}(self) -> f64 {{ self + {c} as f64 }} }}\n"
        )
    }
}

/// The name of the program and that of its scalar; and the modules `fused` and `plain`, in one of that name.
fn program(seed: u64) -> (String, String) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (name, record) =
        (["f32", "f64"][random.usize(..2)], STRUCTS[random.usize(..STRUCTS.len())]);
    let (scalar, scope) = (Type::Float(name), Scope::default());
    let (constants, functions) = Default::default();
    let mut this = Generator {
        random,
        scalar: scalar.clone(),
        record,
        methods: None,
        constants,
        functions,
        scope,
        labels: 0,
    };
    let (helpers, types) = (this.helpers(), this.types());
    let row = |len| Type::Array(scalar.clone().into(), len);
    let parameters = [scalar.clone(), row(3), Type::Truth, Type::Maybe(scalar.clone().into())];
    let run = this.function(&parameters, Some(&Type::Maybe(row(4).into())), true);
    let text =
        format!("use clifford_algebra::pga3::Point as Spot;\n{types}{helpers}pub fn run{run}");
    let modules = format!(
        "pub mod seed_{seed} {{
        #[clifford_algebra::fuse(clifford_algebra::pga3, shader = [c])]
        pub mod fused {{\n{text}\n}}
        pub mod plain {{\n{text}\n}}
        }}\n"
    );
    (format!("seed_{seed}: {name}, "), modules)
}

fn main() -> std::io::Result<()> {
    let setting = |name: &str, default: u64| {
        println!("cargo::rerun-if-env-changed={name}");
        env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
    };
    let (count, first) = (setting("PROGRAMS", 7), setting("PROGRAMS_SEED", 0) * 1_000_000);
    let (names, programs): (String, String) = (first..first + count).map(program).collect();
    let folder = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    fs::write(
        folder.join("programs.rs"),
        format!("mod programs {{ {programs} }}\nprograms!({names});\n"),
    )
}
