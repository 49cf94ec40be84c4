//! A function as WGSL statements over 32-bit words, which the runner of a GPU puts into its shader.

use syn::{Error, Ident, Result};

use super::dialect::Dialect;
use super::names::Scope;
use super::program::{Printer, check_fit};
use crate::interpret::{Fused, Shape};
use crate::model::Model;
use crate::parse::Language;
use crate::simplify::{Operand, Type};

/// It reads the words `x0`, `x1` and so on, and the slices `slice0` with `len0`, and returns an `Outcome`.
/// `narrowed(low, high, is_signed)` gives the 32 bits of a `usize` or an `isize`.
pub fn compute_body(model: &Model, name: &Ident, fused: &Fused) -> Result<String> {
    let (dialect, program, mut read) =
        (Dialect::of(Language::Wgsl, false), &fused.program, Vec::new());
    program.steps.iter().for_each(|step| step.for_each_operand(|x| read.push(program.type_of(x))));
    check_fit(program, read.into_iter(), dialect, "gpu")
        .map_err(|why| Error::new(name.span(), format!("`{name}` {why}")))?;

    let (mut slices, mut next) = (0.., 0..);
    let (mut inputs, mut stored) = (Vec::new(), Vec::new());
    for ty in &fused.parameters {
        let (leaves, slice) = match ty {
            Shape::Slice(item) => (item.leaves(model), slices.next()),
            _ => (ty.leaves(model), None),
        };
        let (width, mut places) = (leaves.iter().map(|of| of.slots()).sum::<usize>(), 0..);
        let mut word = |_| match slice {
            Some(slice) => format!("slice{slice}[$0 * {width}u + {}u]", places.next().unwrap_or(0)),
            None => format!("x{}", next.next().unwrap_or(0)),
        };
        let words =
            Vec::from_iter(leaves.iter().map(|of| Vec::from_iter((0..of.slots()).map(&mut word))));
        let values = leaves.iter().zip(&words).map(|(&of, words)| decoded(dialect, of, words));
        inputs.push(Vec::from_iter(
            slice.map(|slice| format!("len{slice}")).into_iter().chain(values),
        ));
        stored.push(words);
    }
    let (reserved, callees) = (Scope::reserved(dialect.rules), Default::default());
    let mut printer = Printer::new(dialect, program, reserved.inner(), &inputs, &callees);
    let (values, is_some, panics) = fused.outputs();
    let words =
        Vec::from_iter(values.iter().zip(fused.result.leaves(model)).flat_map(|(&value, of)| {
            match value {
                // What is only passed on keeps all of its bits.
                Operand::Input { argument, slot, .. } => stored[argument][slot].clone(),
                _ => encoded(of, &printer.operand(value)),
            }
        }));
    let [is_some, panics] = [is_some, panics].map(|truth| printer.operand(truth));
    printer.line(&format!(
        "return Outcome(Words({}), select(u32(!{is_some}), 2u, {panics}));",
        words.join(", ")
    ));
    Ok(printer.text)
}

fn decoded(dialect: &'static Dialect, of: Type, words: &[String]) -> String {
    match (of, words) {
        (Type::Integer(_), [low, high]) => {
            format!("{}(narrowed({low}, {high}, {}))", dialect.name_of(of), of.is_signed())
        }
        (Type::Integer(_), _) => {
            format!("({})", dialect.converted(Type::Integer("u32"), of, &words[0]))
        }
        (Type::Bool, _) => format!("(bitcast<f32>({}) > 0.0f)", words[0]),
        _ => format!("bitcast<f32>({})", words[0]),
    }
}

/// A `usize` and an `isize` have a second word, as on the host.
fn encoded(of: Type, value: &str) -> Vec<String> {
    let low = match of {
        Type::Bool => format!("select(0u, {}u, {value})", 1_f32.to_bits()),
        Type::Integer(_) => format!("u32({value})"),
        _ => format!("bitcast<u32>({value})"),
    };
    let high = if of.is_signed() { format!("u32({value} >> 31u)") } else { "0u".to_owned() };
    [low, high].into_iter().take(of.slots()).collect()
}
