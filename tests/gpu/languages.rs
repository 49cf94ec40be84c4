//! Calls one generated function on many cases: on the device through glslang, or through gcc.

use std::fmt::Debug;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytemuck::{Pod, cast_slice, pod_collect_to_vec};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::device;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    Wgsl,
    Glsl,
    Hlsl,
    C,
    Cpp,
    /// With `-ffast-math`.
    FastC,
}

pub struct Call {
    pub function: &'static str,
    /// Each one's type, and its length if it is an array. The scalar is `""`. A `"true"` is passed
    /// as it stands.
    pub parameters: &'static [(&'static str, usize)],
    pub result: &'static str,
    /// The way to each number of the result.
    pub outputs: Vec<String>,
}

// A struct `Case` holds the arguments, so the buffer has Rust's bytes only if the layouts agree.
const WGSL: &str = "struct Case { MEMBERS }
    @group(0) @binding(0) var<storage, read_write> numbers: array<f32>;
    @group(0) @binding(1) var<storage> cases: array<Case>;
    @compute @workgroup_size(64) fn main(@builtin(global_invocation_id) id: vec3u) {
        let i = id.x;
        if i < COUNTu { let r = CALL; STORES }
    }";
const GLSL: &str = "struct Case { MEMBERS };
    layout(std430, binding = 0) buffer Numbers { float numbers[]; };
    layout(std430, binding = 1) readonly buffer Cases { Case cases[]; };
    layout(local_size_x = 64) in;
    void main() {
        uint i = gl_GlobalInvocationID.x;
        if (i < COUNTu) { RESULT r = CALL; STORES }
    }";
const HLSL: &str = "struct Case { MEMBERS };
    [[vk::binding(0)]] RWStructuredBuffer<float> numbers;
    [[vk::binding(1)]] StructuredBuffer<Case> cases;
    [numthreads(64, 1, 1)] void main(uint3 id : SV_DispatchThreadID) {
        uint i = id.x;
        if (i < COUNTu) { RESULT r = CALL; STORES }
    }";
const C: &str = "#include <stdio.h>
    static struct { MEMBERS } cases[COUNT];
    static SCALAR numbers[LEN];
    int main(void) {
        if (fread(cases, sizeof cases, 1, stdin) != 1 || getchar() != EOF) return 1;
        for (unsigned i = 0; i < COUNTu; i++) { RESULT r = CALL; STORES }
        return fwrite(numbers, sizeof numbers, 1, stdout) != 1;
    }\n";

impl Language {
    pub const ALL: [Self; 6] =
        [Self::Wgsl, Self::Glsl, Self::Hlsl, Self::C, Self::Cpp, Self::FastC];

    /// The outputs of each of `count` cases in turn.
    pub fn run<T: Pod>(self, library: &str, call: &Call, inputs: &[T], count: usize) -> Vec<T> {
        let scalar = match self {
            Self::Wgsl => "f32",
            _ if size_of::<T>() == 8 => "double",
            _ => "float",
        };
        let (source, input) =
            (library.to_owned() + &self.driver(call, scalar, count), cast_slice(inputs));
        let zeros = vec![T::zeroed(); count * call.outputs.len()];
        let warnings = "-O1 -Wall -Wextra -Werror -pedantic";
        match self {
            Self::Wgsl => device::run(&source, &zeros, &[input]),
            Self::Glsl => {
                on_device("-V -S comp", &format!("#version 450\n{source}"), &zeros, input)
            }
            // The optimiser would make literals of NaN and infinity, which naga refuses.
            Self::Hlsl => on_device("-V -D -Od -e main -S comp", &source, &zeros, input),
            Self::C => on_host("gcc", &format!("-std=c99 {warnings} -x c"), &source, input),
            Self::FastC => on_host("g++", "-O2 -ffast-math -x c++", &source, input),
            Self::Cpp => on_host("g++", &format!("-std=c++11 {warnings} -x c++"), &source, input),
        }
    }

    fn driver(self, call: &Call, scalar: &str, count: usize) -> String {
        let (mut members, mut arguments) = (String::new(), Vec::new());
        for (i, &(of, len)) in call.parameters.iter().enumerate() {
            let of = if of.is_empty() { scalar } else { of };
            if of == "true" {
                arguments.push(if self == Self::C { "1" } else { of }.to_owned());
                continue;
            }
            arguments.push(format!("cases[i].a{i}"));
            members += &match (self, len) {
                (Self::Wgsl, 0) => format!("a{i}: {of}, "),
                (Self::Wgsl, _) => format!("a{i}: array<{of}, {len}>, "),
                (_, 0) => format!("{of} a{i}; "),
                _ => format!("{of} a{i}[{len}]; "),
            };
        }
        let (len, cast) = (call.outputs.len(), if self == Self::C { "" } else { scalar });
        let store = |(j, way): (usize, &String)| {
            let way =
                if self == Self::Hlsl { way.replace("linear", "linear_") } else { way.clone() };
            format!("numbers[i * {len}u + {j}u] = {cast}(r{way});\n")
        };
        let template = [WGSL, GLSL, HLSL, C, C, C][self as usize];
        (template.replace("MEMBERS", &members).replace("SCALAR", scalar))
            .replace("COUNT", &count.to_string())
            .replace("LEN", &(count * len).to_string())
            .replace("RESULT", call.result)
            .replace("CALL", &format!("{}({})", call.function, arguments.join(", ")))
            .replace("STORES", &String::from_iter(call.outputs.iter().enumerate().map(store)))
    }
}

/// A new file with these contents.
fn file(contents: &[u8]) -> PathBuf {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = COUNT.fetch_add(1, Ordering::Relaxed).to_string();
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, contents).unwrap();
    path
}

fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let said = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?}:\n{}", said.concat());
    output.stdout
}

/// What Tint has to say of `source`, if anything.
pub fn tint(source: &str) -> Result<(), String> {
    let said = Command::new("node").arg("tint.mjs").arg(file(source.as_bytes())).output().unwrap();
    said.status.success().then_some(()).ok_or_else(|| String::from_utf8_lossy(&said.stderr).into())
}

/// The compiler's product, and what it printed.
pub fn compiled(
    compiler: &str,
    flags: &str,
    source: &str,
    libraries: &[&str],
) -> (PathBuf, String) {
    let source = file(source.as_bytes());
    let product = source.with_extension("out");
    let mut command = Command::new(compiler);
    let printed =
        output(command.args(flags.split(' ')).arg(source).arg("-o").arg(&product).args(libraries));
    (product, String::from_utf8_lossy(&printed).into())
}

fn on_device<T: Pod>(flags: &str, source: &str, zeros: &[T], input: &[u8]) -> Vec<T> {
    let bytes = std::fs::read(compiled("glslangValidator", flags, source, &[]).0).unwrap();
    // wgpu would find a mistake too, but not say which.
    let module = naga::front::spv::parse_u8_slice(&bytes, &Default::default()).unwrap();
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
    validator.validate(&module).unwrap_or_else(|error| panic!("{flags}: {error:?}"));
    device::run_module(
        wgpu::ShaderSource::SpirV(pod_collect_to_vec(&bytes).into()),
        zeros,
        &[input],
    )
}

fn on_host<T: Pod>(compiler: &str, flags: &str, source: &str, input: &[u8]) -> Vec<T> {
    let (program, input) = (compiled(compiler, flags, source, &["-lm"]).0, file(input));
    pod_collect_to_vec(&output(Command::new(program).stdin(std::fs::File::open(input).unwrap())))
}

/// The numbers in the `Debug` text of `value`, which has them in the order of its fields.
pub fn numbers_of(value: &impl Debug) -> Vec<f64> {
    let text = format!("{value:?}");
    text.split(|c: char| " ,()[]{}".contains(c)).filter_map(|word| word.parse().ok()).collect()
}
