//! A function as WGSL statements over 32-bit words, which the runner of a GPU puts into its shader.

use syn::{Error, Ident, Result};

use super::dialect::Dialect;
use super::names::Scope;
use super::program::{Printer, check_fit};
use crate::interpret::{Fused, Shape};
use crate::model::Model;
use crate::parse::Language;
use crate::simplify::Type;

/// It reads the words `x0`, `x1` and so on, and the slices `slice0` with `len0`, and returns an `Outcome`.
pub fn compute_body(model: &Model, name: &Ident, fused: &Fused) -> Result<String> {
    let dialect = Dialect::of(Language::Wgsl, false);
    let signature = fused.parameters.iter().chain([&fused.result]).flat_map(|ty| leaves(model, ty));
    check_fit(&fused.program, signature, dialect, "gpu")
        .map_err(|why| Error::new(name.span(), format!("`{name}` {why}")))?;

    let (mut words, mut slices) = (0, 0);
    let input = |ty: &Shape| {
        let (all, mut texts, mut place) = (leaves(model, ty), Vec::new(), 0);
        let width: usize = all.iter().map(|of| of.slots()).sum();
        let is_slice = matches!(ty, Shape::Slice(_));
        texts.extend(is_slice.then(|| format!("len{slices}")));
        for of in all {
            let word = match is_slice {
                true => format!("slice{slices}[$0 * {width}u + {place}u]"),
                false => format!("x{}", words + place),
            };
            texts.push(decoded(dialect, of, &word));
            place += of.slots();
        }
        (words, slices) = if is_slice { (words, slices + 1) } else { (words + width, slices) };
        texts
    };
    let (inputs, reserved) =
        (Vec::from_iter(fused.parameters.iter().map(input)), Scope::reserved(dialect.rules));
    let callees = Default::default();
    let mut printer = Printer::new(dialect, &fused.program, reserved.inner(), &inputs, &callees);
    let (values, is_some, panics) = fused.outputs();
    let typed = values.iter().zip(fused.result.leaves(model));
    let words = Vec::from_iter(typed.flat_map(|(&value, of)| encoded(of, &printer.operand(value))));
    let [is_some, panics] = [is_some, panics].map(|truth| printer.operand(truth));
    printer.line(&format!(
        "return Outcome(Words({}), select(u32(!{is_some}), 2u, {panics}));",
        words.join(", ")
    ));
    Ok(printer.text)
}

/// For a slice, those of an item.
fn leaves(model: &Model, ty: &Shape) -> Vec<Type> {
    if let Shape::Slice(item) = ty { item.leaves(model) } else { ty.leaves(model) }
}

fn decoded(dialect: &'static Dialect, of: Type, word: &str) -> String {
    match of {
        Type::Bool => format!("(bitcast<f32>({word}) > 0.0f)"),
        Type::Integer(_) => format!("({})", dialect.converted(Type::Integer("u32"), of, word)),
        _ => format!("bitcast<f32>({word})"),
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
