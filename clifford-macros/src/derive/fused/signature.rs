//! What goes into a fused function and comes out: its checked signature, and its program.

use std::rc::Rc;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Error, ExprPath, FnArg, GenericArgument, Ident, ItemFn, Result, ReturnType, Type};

use super::data::{Data, Ty};
use super::interpreter::{Eval, Interpreter, MAX_TERMS, Precision, Setting, Stop, Target, refuse};
use super::source::Origin;
use super::statement::{as_option, type_span};
use super::types::generic_arguments;
use crate::derive::evaluator::TooCostly;
use crate::fraction::Fraction;
use crate::model::{Model, collect, repeats};
use crate::parse::parameter_names;
use crate::simplify::{Condition, Function, Operand, Program, Scaled, Step};

const TYPES: &str = "a fused function takes and gives scalars, `bool`s, the types of its algebra, and \
                     arrays, tuples and `Option`s of those";

/// The ready-made structs that are no elements, and that a batch can hold.
const SCREWS: [&str; 2] = ["Twist", "Wrench"];

/// The least that the scalar must be able to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    Ring,
    /// Its only choice is to give up where an inverse does not exist.
    Field,
    Elementary,
}

pub struct Fused {
    pub needs: Needs,
    pub precision: Precision,
    pub parameters: Vec<Ty>,
    /// Without the `Option` around it.
    pub result: Ty,
    /// Whether it returns an `Option`.
    pub can_fail: bool,
    /// Its outputs are the leaves of the result, whether that is `Some`, and whether the fallback
    /// must answer.
    pub program: Program,
    pub externals: Vec<ExprPath>,
    /// The names in the user's text that were taken for types of the algebra.
    pub type_names: Vec<Rc<syn::Path>>,
    pub jacobian: Option<Box<Jacobian>>,
}

/// What `#[jacobian]` adds to a function.
pub struct Jacobian {
    /// The parameters that vary, in the order of the matrices.
    pub varied: Vec<Ident>,
    pub formula: Fused,
    /// The formula for the inputs that the first calls rare.
    pub for_rare: Option<Fused>,
}

impl Fused {
    /// Whether some inputs need another formula, or the text as written.
    pub fn has_rare(&self) -> bool {
        self.program.truth(self.outputs().2) != Some(false)
    }

    /// The outputs of the program: the leaves, whether they are `Some`, and whether they are rare.
    pub fn outputs(&self) -> (&[Operand], Operand, Operand) {
        let (leaves, flags) = self.program.outputs.split_at(self.program.outputs.len() - 2);
        (leaves, flags[0], flags[1])
    }

    /// Whether its signature has a `bool` or an `Option`, besides one around the result.
    pub fn has_truth(&self) -> bool {
        let is_truth = |ty: &Ty| matches!(ty, Ty::Truth | Ty::Maybe(_));
        self.parameters.iter().chain([&self.result]).any(|ty| ty.any(&is_truth))
    }
}

pub fn derive<'a>(
    setting: &Setting<'a>,
    function: &'a ItemFn,
    origin: Origin,
    target: Target,
) -> Result<Fused> {
    collect(repeats(parameter_names(&function.sig).iter(), "parameter"))?;
    let precision = match origin {
        Origin::Declaration if function.sig.generics.lt_token.is_some() => {
            let message = "a fused function is generic over the scalar already; remove `<..>`";
            return Err(Error::new_spanned(function.sig.generics.lt_token, message));
        }
        Origin::Declaration => Precision::Generic(String::new()),
        _ => precision(function)?,
    };
    let precision = match (target, precision) {
        (Target::Shader, _) | (Target::C, Precision::Generic(_)) => Precision::Single,
        (_, precision) => precision,
    };
    let interpreter = Interpreter::new(setting, &function.sig.ident, origin, target, precision);
    interpreter.fused(function).map_err(|stop| match stop {
        Stop::Error(error) => error,
        Stop::Left => {
            let message = "every way through this function ends in a `#[cold]` call or a panic, so \
                           there is nothing to fuse";
            Error::new(function.sig.ident.span(), message)
        }
    })
}

/// The one scalar that the signature names.
fn precision(function: &ItemFn) -> Result<Precision> {
    let signature = &function.sig;
    let is_plain = signature.constness.is_none()
        && signature.asyncness.is_none()
        && signature.abi.is_none()
        && !matches!(signature.safety, syn::Safety::Unsafe(_));
    if !is_plain || signature.receiver().is_some() {
        let message = "`#[fuse]` takes a plain `fn` outside any `impl`: no `self`, `const`, `async`, `unsafe` or `extern`";
        return Err(Error::new(signature.fn_token.span, message));
    }
    let mut generics = signature.generics.type_params();
    if let Some(extra) = signature
        .generics
        .const_params()
        .map(|x| &x.ident)
        .chain(signature.generics.type_params().skip(1).map(|x| &x.ident))
        .next()
    {
        let message =
            "the only generic parameter of a fused function is its scalar; write this one out";
        return Err(Error::new(extra.span(), message));
    }
    let mut found = generics.next().map(|scalar| Precision::Generic(scalar.ident.to_string()));
    let inputs = signature
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(input) = input { Some(&*input.ty) } else { None });
    let mut pending: Vec<&Type> = inputs.collect();
    if let ReturnType::Type(_, result) = &signature.output {
        pending.push(result);
    }
    pending.reverse();
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Array(syn::TypeArray { elem, .. })
            | Type::Group(syn::TypeGroup { elem, .. })
            | Type::Paren(syn::TypeParen { elem, .. })
            | Type::Reference(syn::TypeReference { elem, .. }) => pending.push(elem),
            Type::Tuple(tuple) => pending.extend(&tuple.elems),
            Type::Path(path) if path.path.is_ident("f32") || path.path.is_ident("f64") => {
                let named =
                    if path.path.is_ident("f32") { Precision::Single } else { Precision::Double };
                if *found.get_or_insert(named.clone()) != named {
                    let message = "a fused function has one scalar type; use the same one here, and convert in the caller";
                    return Err(Error::new_spanned(path, message));
                }
            }
            Type::Path(path) => {
                let arguments = path.path.segments.iter().flat_map(generic_arguments);
                pending.extend(arguments.filter_map(|x| {
                    if let GenericArgument::Type(ty) = x { Some(ty) } else { None }
                }));
            }
            _ => {}
        }
    }
    found.ok_or_else(|| {
        let message = "the signature names no scalar; write `f32`, `f64` or a generic `T` in it, with no alias";
        Error::new(signature.ident.span(), message)
    })
}

impl<'a> Interpreter<'a> {
    fn fused(mut self, function: &'a ItemFn) -> Eval<Fused> {
        let (signature, name) = (&function.sig, &function.sig.ident);
        // In a shader, the generic parameter is no longer the precision's name.
        let scalars = signature.generics.type_params().map(|x| (x.ident.to_string(), Ty::Number));
        Rc::make_mut(&mut self.frame.context).types.extend(scalars);
        let (mut parameters, mut arguments) = (Vec::new(), Vec::new());
        for (argument, input) in signature.inputs.iter().enumerate() {
            let FnArg::Typed(input) = input else { return refuse(input.span(), TYPES) };
            let ty = self.signature_type(&input.ty)?;
            arguments.push(self.argument(argument, &ty, type_span(&input.ty))?);
            parameters.push(ty);
        }
        let declared = match &signature.output {
            ReturnType::Type(_, ty) => Some(self.signature_type(ty)?),
            ReturnType::Default => None,
        };
        let value =
            self.call_function(function, self.frame.context.clone(), name, &[], arguments)?;

        let is_declared_option = matches!(declared, Some(Ty::Maybe(_)));
        let (is_some, value) = as_option(value);
        let result = match (declared, &value) {
            (Some(Ty::Maybe(result)), _) => (*result).clone(),
            (Some(result), _) => result,
            (None, Some(value)) if self.is_declaration() => self.inferred(value, name)?,
            (None, _) => {
                return refuse(name.span(), "a fused function needs a result; write `-> Type`");
            }
        };
        let mut outputs = Vec::new();
        self.flatten(value, &result, &mut outputs, name.span())?;
        let can_fail = is_declared_option || self.can_fail(is_some, &outputs);
        let is_some = if can_fail { is_some } else { Condition::TRUE };
        outputs
            .extend([is_some, self.is_rare].map(|truth| self.evaluator.graph.truth_output(truth)));
        let program = self.run(|evaluator| {
            let program = evaluator.program(&outputs)?;
            if program.size() > MAX_TERMS { Err(TooCostly) } else { Ok(program) }
        })?;
        let is_rational = self.evaluator.graph.only_tests_inverses(is_some);
        let mut fused = Fused {
            needs: Needs::Elementary,
            precision: self.precision,
            parameters,
            result,
            can_fail,
            program,
            externals: self.externals.into_iter().cloned().collect(),
            type_names: self.type_names,
            jacobian: None,
        };
        if is_rational && !fused.has_truth() {
            fused.needs = needs(&fused.program);
        }
        Ok(fused)
    }

    fn signature_type(&mut self, syntax: &'a Type) -> Eval<Ty> {
        let ty = self.resolve(syntax)?;
        let is_users_struct = |name: &str| {
            self.sources
                .record(&self.frame.context, name)
                .is_some_and(|found| found.0 != Origin::Methods)
        };
        let problem = match () {
            () if ty.any(&|ty| matches!(ty, Ty::List(_, None))) => {
                "an array here needs a length that the macro can see; for a slice, write the function \
                 for one element and call its `_batch` form"
            }
            () if ty.any(&|ty| matches!(ty, Ty::Record(name, ..) if is_users_struct(name))) => {
                "a struct of your own cannot go in or out of a fused function; pass its fields"
            }
            () if ty
                .any(&|ty| matches!(ty, Ty::Record(name, ..) if !SCREWS.contains(&&**name))) =>
            {
                "this type cannot go in or out of a fused function; pass its parts, and build it inside"
            }
            () if ty
                .any(&|ty| matches!(ty, Ty::Tuple(parts) if !(1..=6).contains(&parts.len()))) =>
            {
                "a tuple here has from one to six parts; nest them, or use an array"
            }
            () if has_inner_reference(syntax, true) => {
                "a reference can only be a whole parameter; pass this by value"
            }
            () if ty.any(&|ty| matches!(ty, Ty::Integer | Ty::Any | Ty::Foreign)) => TYPES,
            () => return Ok(ty),
        };
        Err(Error::new_spanned(syntax, problem).into())
    }

    /// The general value of a parameter.
    fn argument(&mut self, argument: usize, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let mut slots = 0..;
        let value = self.build(ty, span, &mut |this, is_truth| {
            let slot = slots.next().unwrap_or_default();
            match is_truth {
                true => Data::Truth(this.graph().truth_input(argument, slot)),
                false => Data::Number(this.graph().input(argument, slot)),
            }
        })?;
        if self.is_declaration() {
            self.assume_units(&value)?;
        }
        Ok(value)
    }

    /// Notes that `x ~x = 1` for each `#[unit]` element in `data`.
    fn assume_units(&mut self, data: &Data<'a>) -> Eval<()> {
        match data {
            Data::List(parts) | Data::Tuple(parts) => {
                parts.iter().try_for_each(|x| self.assume_units(x))
            }
            Data::Maybe(_, Some(value)) => self.assume_units(value),
            Data::Element(x) if x.value.unit => {
                let reverse = self.run(|evaluator| evaluator.reverse(&x.value))?;
                for (a, b) in [(&x.value, &reverse), (&reverse, &x.value)] {
                    for (blade, part) in self.run(|evaluator| evaluator.mul(a, b))?.terms {
                        let constant = Fraction::integer((blade.grade() == 0).into());
                        self.nominal.assume(&self.evaluator.graph, part, constant);
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// The type of a declared function that names none.
    fn inferred(&mut self, value: &Data<'a>, name: &Ident) -> Eval<Ty> {
        Ok(match (self.type_of(value), value) {
            (Ty::Integer | Ty::Element(Model::SCALAR, _), _) => Ty::Number,
            (Ty::Element(id, _), _) if self.model.types[id].on_heap() => {
                let needed = &self.model.types[id].name;
                let message = format!(
                    "the result needs `{needed}`, which is too large; declare a smaller type"
                );
                return refuse(name.span(), message);
            }
            (_, Data::Tuple(parts)) if parts.is_empty() => {
                return refuse(
                    name.span(),
                    format!("`{name}` gives nothing; end its body in an expression with no `;`"),
                );
            }
            (_, Data::Tuple(parts)) => {
                Ty::Tuple(parts.iter().map(|x| self.inferred(x, name)).collect::<Eval<_>>()?)
            }
            (_, Data::Maybe(_, Some(value))) => Ty::Maybe(Rc::new(self.inferred(value, name)?)),
            (ty @ (Ty::Number | Ty::Truth | Ty::Element(..)), _) => ty,
            _ => {
                return refuse(
                    name.span(),
                    format!("write the type that `{name}` gives, as in `-> [Vector; 2]`"),
                );
            }
        })
    }

    /// The leaves of `data`, or zeros for a value that is never there.
    fn flatten(
        &mut self,
        data: Option<Data<'a>>,
        ty: &Ty,
        leaves: &mut Vec<Scaled>,
        span: Span,
    ) -> Eval<()> {
        let data = data.map_or_else(|| self.zero(ty, span), Ok)?;
        let parts: Vec<(Data<'a>, &Ty)> = match (self.coerce(data, ty, span)?, ty) {
            (Data::Number(number), Ty::Number) => {
                leaves.push(number);
                Vec::new()
            }
            (Data::Truth(truth), Ty::Truth) => {
                leaves.push(self.graph().truth_output(truth));
                Vec::new()
            }
            (Data::Element(x), &Ty::Element(id, _)) => {
                leaves.extend(x.value.stored_by(&self.model.types[id]));
                Vec::new()
            }
            (Data::Maybe(is_some, value), Ty::Maybe(ty)) => {
                self.flatten(value.map(Rc::unwrap_or_clone), ty, leaves, span)?;
                vec![(Data::Truth(is_some), &Ty::Truth)]
            }
            (Data::List(items), Ty::List(ty, len)) if *len == Some(items.len()) => {
                items.iter().map(|item| (item.clone(), &**ty)).collect()
            }
            (Data::Tuple(parts), Ty::Tuple(types)) if parts.len() == types.len() => {
                parts.iter().cloned().zip(types.iter()).collect()
            }
            (Data::Record(name, fields), Ty::Record(wanted, types, _)) if name == *wanted => fields
                .iter()
                .zip(types.iter())
                .map(|(field, ty)| (field.1.clone(), &ty.1))
                .collect(),
            (other, _) => {
                return refuse(
                    span,
                    format!("the body gives {}, which is not the type of the result", other.sort()),
                );
            }
        };
        parts.into_iter().try_for_each(|(part, ty)| self.flatten(Some(part), ty, leaves, span))
    }

    /// Whether a function that names no `Option` gives one. An inverse that drops out, as in
    /// `v * v.inverse()`, does not count.
    fn can_fail(&mut self, is_some: Condition, outputs: &[Scaled]) -> bool {
        let graph = &self.evaluator.graph;
        self.is_declaration()
            && is_some != Condition::TRUE
            && (!graph.only_tests_inverses(is_some) || self.nominal.inverts(graph, outputs))
    }
}

pub fn needs(program: &Program) -> Needs {
    use Function::{Balance, Divide, Invert, IsInvertible, Truth};
    let has_fractions = program.constants().any(|constant| !constant.is_integer());
    let mut needs = if has_fractions { Needs::Field } else { Needs::Ring };
    for (step, &of) in program.steps.iter().zip(&program.types) {
        match step {
            Step::Sum(_) | Step::Call(Truth(_), _) => {}
            Step::Select { .. } if of == crate::simplify::Type::Bool => {}
            Step::Call(Balance | Divide | Invert | IsInvertible, _) => needs = Needs::Field,
            _ => return Needs::Elementary,
        }
    }
    needs
}

fn has_inner_reference(ty: &Type, is_whole: bool) -> bool {
    match ty {
        Type::Reference(inner) => !is_whole || has_inner_reference(&inner.elem, false),
        Type::Group(inner) => has_inner_reference(&inner.elem, is_whole),
        Type::Array(array) => has_inner_reference(&array.elem, false),
        Type::Tuple(tuple) => tuple.elems.iter().any(|part| has_inner_reference(part, false)),
        Type::Path(path) => (path.path.segments.iter().flat_map(generic_arguments))
            .any(|x| matches!(x, GenericArgument::Type(ty) if has_inner_reference(ty, false))),
        _ => false,
    }
}
