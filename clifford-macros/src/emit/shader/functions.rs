//! The functions of a shader, each with its signature.

use std::collections::BTreeMap;
use std::rc::Rc;

use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::Module;
use super::comment::comment;
use super::dialect::{Dialect, fill};
use super::program::{Callees, Printer, Written, check_fit};
use super::types::{Layout, Types};
use crate::emit::word;
use crate::interpret::{Callee, Fused, Jacobian, Precision, Shape};
use crate::model::collect;
use crate::parse::{Language, parameter_names};
use crate::simplify;

/// Writes each function once, after those that it calls.
pub struct Writer<'a> {
    module: &'a Module<'a>,
    functions: &'a [Fused],
    language: Language,
    pub types: Types<'a>,
    /// The signature of each fused function.
    heads: Vec<Function>,
    callees: Callees,
    written: BTreeMap<usize, Written>,
}

impl<'a> Writer<'a> {
    /// The types that users see are written first, so that no other takes their names.
    pub fn new(
        module: &'a Module<'a>,
        functions: &'a [Fused],
        language: Language,
        types: Types<'a>,
    ) -> Result<Self> {
        let (heads, callees, written) = Default::default();
        let mut this = Self { module, functions, language, types, heads, callees, written };
        this.heads = collect(module.syntax.iter().zip(functions).map(|(syntax, fused)| {
            this.head(
                &syntax.sig.ident,
                parameter_names(&syntax.sig),
                comment(&syntax.attrs, ""),
                fused,
            )
        }))?;
        Ok(this)
    }

    fn head(
        &mut self,
        ident: &Ident,
        names: Vec<Ident>,
        docs: String,
        fused: &Fused,
    ) -> Result<Function> {
        let dialect = Dialect::of(self.language, fused.precision == Precision::Double);
        let parameters = parameters(&mut self.types, ident, names, fused, dialect)?;
        let result = result(&mut self.types, fused, &[], &ident.unraw().to_string(), dialect);
        Ok(Function { docs, parameters, result, dialect })
    }

    /// A fused function of the module, with its Jacobian.
    pub fn function(&mut self, place: usize) -> Result<Written> {
        if let Some(written) = self.written.get(&place) {
            return Ok(written.clone());
        }
        let (ident, fused) = (&self.module.syntax[place].sig.ident, &self.functions[place]);
        let (function, name) =
            (self.heads[place].clone(), self.types.promised(&ident.unraw().to_string()));
        let written = self.write(&function, (name, ident), fused)?;
        if let Some(Jacobian { formula, varied, .. }) = fused.jacobian.as_deref() {
            let name = format!("{}_jacobian", ident.unraw());
            let result = result(&mut self.types, formula, varied, &name, function.dialect);
            let name = self.types.promised(&name);
            self.write(
                &Function { docs: String::new(), result, ..function },
                (name, ident),
                formula,
            )?;
        }
        self.written.insert(place, written.clone());
        Ok(written)
    }

    fn write(
        &mut self,
        function: &Function,
        names: (String, &Ident),
        fused: &Fused,
    ) -> Result<Written> {
        for call in fused.program.calls() {
            if let simplify::Function::Outlined(number) = call
                && !self.callees.contains_key(&number)
            {
                let written = self.callee(&self.module.functions.callees[number])?;
                self.callees.insert(number, written);
            }
        }
        function.write(&mut self.types, names, fused, &self.callees)
    }

    fn callee(&mut self, Callee { entry, name, fused }: &Callee) -> Result<Written> {
        if let Some(place) = self.functions.iter().position(|own| own.entry == *entry) {
            return self.function(place);
        }
        let fused = fused.as_ref().expect("only such are called");
        let ident = Ident::new(&format!("{}_shared", name.unraw()), self.module.name.span());
        let names = (0..fused.parameters.len()).map(|place| word(&format!("p{place}"))).collect();
        let function = self.head(&ident, names, String::new(), fused)?;
        let name = self.types.invented(&ident.to_string());
        self.write(&function, (name, &ident), fused)
    }
}

fn parameters(
    types: &mut Types<'_>,
    ident: &Ident,
    names: Vec<Ident>,
    fused: &Fused,
    dialect: &'static Dialect,
) -> Result<Vec<(String, Layout)>> {
    let function = ident.unraw();
    let is_empty = |ty: &Shape| {
        matches!(ty, Shape::List(_, 0))
            || matches!(ty, Shape::Record(record) if record.fields.is_empty())
    };
    if fused.parameters.iter().chain([&fused.result]).any(|ty| ty.any(&is_empty)) {
        let message =
            "a shader has no array of length 0, and no struct without fields; leave it out";
        return Err(Error::new(ident.span(), message));
    }
    let parameter = |(name, ty): (Ident, &Shape)| {
        let name = name.unraw();
        let layout = types.layout(ty, dialect, &format!("{function}_{name}"));
        // With a prefix it can hide no built-in.
        (format!("{}{name}", if dialect.rules.is_plain { "in_" } else { "" }), layout)
    };
    Ok(names.into_iter().zip(&fused.parameters).map(parameter).collect())
}

/// The type that a function gives. That of a Jacobian names its matrices after the `varied`.
fn result(
    types: &mut Types<'_>,
    fused: &Fused,
    varied: &[Ident],
    function: &str,
    dialect: &'static Dialect,
) -> Layout {
    let hint = format!("{function}_result");
    let mut parts: Vec<(String, &Shape)> = match &fused.result {
        Shape::Tuple(parts) if !varied.is_empty() => {
            let matrices = varied.iter().map(|name| format!("by_{}", name.unraw()));
            ["value".to_owned()].into_iter().chain(matrices).zip(parts.iter()).collect()
        }
        result if fused.can_fail => {
            return types.layout(&Shape::Maybe(Rc::new(result.clone())), dialect, &hint);
        }
        // C and HLSL cannot return an array.
        result @ Shape::List(..) => vec![("items".to_owned(), result)],
        result => return types.layout(result, dialect, &hint),
    };
    parts.extend(fused.can_fail.then(|| ("is_some".to_owned(), &Shape::Truth)));
    let member = |(name, ty): (String, &Shape)| {
        let layout = types.layout(ty, dialect, &format!("{hint}_{name}"));
        (name, layout, String::new())
    };
    let members = parts.into_iter().map(member).collect();
    types.structure(&hint, members, dialect)
}

#[derive(Clone)]
struct Function {
    docs: String,
    parameters: Vec<(String, Layout)>,
    result: Layout,
    dialect: &'static Dialect,
}

impl Function {
    fn write(
        &self,
        types: &mut Types<'_>,
        (name, ident): (String, &Ident),
        fused: &Fused,
        callees: &Callees,
    ) -> Result<Written> {
        let (dialect, is_c) = (self.dialect, self.dialect.bits.is_none());
        let signature =
            self.parameters.iter().map(|x| &x.1).chain([&self.result]).flat_map(|x| &x.leaves);
        check_fit(&fused.program, signature.map(|leaf| leaf.1), dialect, "shader")
            .map_err(|why| Error::new(ident.span(), format!("`{ident}` {why}")))?;
        let is_slice = |argument: usize| matches!(fused.parameters[argument], Shape::Slice(_));
        let slices = self
            .parameters
            .iter()
            .enumerate()
            .map(|(place, x)| (is_slice(place) && !is_c).then(|| types.slice(&x.1, dialect)));
        let slices = Vec::from_iter(slices);
        let mut scope = types.module.inner();
        let names = scope.declare_all(&Vec::from_iter(self.parameters.iter().map(|x| x.0.clone())));
        let (mut declarations, mut inputs) = (Vec::new(), Vec::new());
        for (argument, (name, (_, layout))) in names.iter().zip(&self.parameters).enumerate() {
            if is_slice(argument) {
                let (len, item, leaves) = match &slices[argument] {
                    Some((slice, reader)) => {
                        declarations.push(dialect.declaration(name, &slice.name, &[]));
                        (
                            format!("{name}.len"),
                            format!("{}({name}.start + $0)", reader.name),
                            &reader.leaves,
                        )
                    }
                    None => {
                        let (len, qualifier) = (
                            scope.declare(&format!("{name}_len")),
                            if layout.lengths.is_empty() { "const " } else { "" },
                        );
                        let items = dialect.declaration(
                            &format!("{name}[]"),
                            &layout.name,
                            &layout.lengths,
                        );
                        declarations.push(format!("{qualifier}{items}, uintptr_t {len}"));
                        (len, format!("{name}[$0]"), &layout.leaves)
                    }
                };
                inputs.push(
                    [len]
                        .into_iter()
                        .chain(leaves.iter().map(|leaf| format!("{item}{}", leaf.0)))
                        .collect(),
                );
                continue;
            }
            // C passes an array by its address. Before C23, one of two levels cannot gain a `const`.
            let qualifier = if is_c && layout.lengths.len() == 1 { "const " } else { "" };
            let declaration = dialect.declaration(name, &layout.name, &layout.lengths);
            declarations.push(format!("{qualifier}{declaration}"));
            inputs.push(layout.leaves.iter().map(|leaf| format!("{name}{}", leaf.0)).collect());
        }

        let mut printer = Printer::new(dialect, &fused.program, scope, &inputs, callees);
        let (leaves, is_some, _) = fused.outputs();
        let is_some = printer.operand(is_some);
        let mut values = Vec::from_iter(leaves.iter().map(|&leaf| printer.operand(leaf)));
        if fused.can_fail {
            for (value, leaf) in values.iter_mut().zip(&self.result.leaves) {
                *value = fill(dialect.select, &[&is_some, value, &printer.zero(leaf.1)]);
            }
            values.push(is_some);
        }
        for (argument, name) in names.iter().enumerate().filter(|_| is_c) {
            if is_slice(argument) {
                printer.line(&format!("(void){name}, (void){};", inputs[argument][0]));
            } else if !printer.is_read[argument] {
                printer.line(&format!("(void){name};"));
            }
        }
        let result = printer.scope.declare("result");
        printer.line(&format!("{};", dialect.variable(&result, &self.result.name)));
        for (leaf, value) in self.result.leaves.iter().zip(values) {
            printer.line(&format!("{result}{} = {value};", leaf.0));
        }
        printer.line(&format!("return {result};"));
        let (head, body) = (dialect.head(&name, &declarations, &self.result.name), printer.text);
        types.source += &format!("\n{}{head} {{\n{body}}}\n", self.docs);
        Ok(Written {
            name,
            parameters: self.parameters.iter().map(|x| x.1.clone()).collect(),
            result: self.result.clone(),
        })
    }
}
