//! One run of a fused function: from its checked signature to its program.

use std::rc::Rc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Error, Expr, FnArg, GenericArgument, Ident, PathArguments, ReturnType, Signature, Type};

use super::data::Data;
use super::inference::{Precision, Ty};
use super::machine::{Eval, Interpreter, Role, Variable, refuse};
use super::place::Place;
use super::shape::Shape;
use crate::derive::TooCostly;
use crate::library::{EntryId, Origin};
use crate::model::Model;
use crate::parse::{has_result, reference};
use crate::simplify::{self, Condition, Function, Operand, Program, Step};

/// The least that the scalar must be able to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Needs {
    Ring,
    /// Its only choice is to give up where an inverse does not exist.
    Field,
    Elementary,
}

pub struct Fused {
    pub entry: EntryId,
    pub needs: Needs,
    pub precision: Precision,
    pub parameters: Vec<Shape>,
    /// The parameters that are `&mut`.
    pub updated: Vec<usize>,
    /// What it returns, and then the new value of each of those; a tuple, if that is more than one.
    /// Without them, an `Option` around it is left out.
    pub result: Shape,
    /// Whether it returns anything.
    pub has_value: bool,
    /// Whether it returns an `Option`.
    pub can_fail: bool,
    /// Its outputs are the leaves of the result, whether that is `Some`, and whether the fallback
    /// must answer.
    pub program: Program,
    pub externals: Vec<Expr>,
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

    /// Whether any scalar can hold the leaves of its signature.
    pub fn is_plain(&self) -> bool {
        self.parameters.iter().chain([&self.result]).all(Shape::is_plain)
    }

    /// Each parameter that is `&mut`, and the first of its leaves in the result.
    pub fn updated_leaves(&self, model: &Model) -> Vec<(usize, usize)> {
        let mut first = self.result.width(model);
        let from_the_last = self.updated.iter().rev().map(|&argument| {
            first -= self.parameters[argument].width(model);
            (argument, first)
        });
        from_the_last.collect()
    }

    /// Whether its signature has a `bool` or an `Option`, besides one around the result.
    pub fn has_truth(&self) -> bool {
        self.parameters.iter().chain([&self.result]).any(Shape::has_truth)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Passing {
    Value,
    /// It is `&mut`.
    Updated,
    /// It is a slice.
    Shared,
}

const INNER_REFERENCE: &str = "a reference can only be a whole parameter; pass this by value";

/// A call of a function on its inputs.
pub struct Called<'a> {
    parameters: Vec<Shape>,
    /// That of the result, if one is written.
    declared: Option<Shape>,
    value: Data<'a>,
    /// Each parameter that is `&mut`, and its new value.
    updated: Vec<(usize, Data<'a>)>,
}

/// The most parts of a tuple that a batch takes.
pub const MAX_PARTS: usize = 12;

impl<'a> Interpreter<'a> {
    /// Other languages have no generics.
    pub fn generic_precision(&self) -> Precision {
        if self.is_for_rust() { Precision::Generic } else { Precision::Single }
    }

    pub fn call_on_inputs(&mut self, entry: EntryId, signature: &'a Signature) -> Eval<Called<'a>> {
        let (name, outer) = (&signature.ident, (*self.activation.context).clone());
        let generic = self.generic_precision();
        let generics = Vec::from_iter(signature.generics.type_params().map(|_| Ty::Float(generic)));
        let mut context = outer.clone();
        self.instantiate(&signature.generics, &generics, &mut context);
        self.activation.context = Rc::new(context);

        let (mut types, mut passings) = (Vec::new(), Vec::new());
        for input in &signature.inputs {
            let (passing, written, ty) = self.parameter(input)?;
            types.push((written, ty));
            passings.push(passing);
        }
        if let (ReturnType::Type(_, result), true) = (&signature.output, has_result(signature)) {
            if has_inner_reference(result, false) {
                return Err(Error::new_spanned(result, INNER_REFERENCE).into());
            }
            types.push((&**result, self.resolve(result)?));
        }
        self.own = self.own_precision(&types)?;
        self.constants.clear();
        let shapes = types.iter().map(|(written, ty)| self.signature_shape(*written, ty));
        let mut parameters: Vec<Shape> = shapes.collect::<Eval<_>>()?;
        let declared = parameters.split_off(passings.len()).pop();

        let (mut arguments, mut lent) = (Vec::new(), Vec::new());
        for (argument, ((shape, passing), (_, ty))) in
            parameters.iter_mut().zip(passings).zip(&types).enumerate()
        {
            if passing == Passing::Shared {
                let item = Rc::new(shape.clone());
                arguments.push(self.slice_parameter(
                    argument,
                    item.clone(),
                    ty.clone(),
                    name.span(),
                ));
                *shape = Shape::Slice(item);
                continue;
            }
            let mut slots = 0..;
            let mut input = |this: &mut Self, of, _: &Ty| {
                this.graph().input_of(of, argument, slots.next().unwrap_or_default())
            };
            let mut value = self.build(shape, ty, name.span(), &mut input)?;
            self.assume_units(&value)?;
            if passing == Passing::Updated {
                let variable = Variable {
                    name: "".into(),
                    ident: None,
                    value: value.clone(),
                    role: Role::Plain,
                };
                self.activation.variables.push(variable);
                value = Data::Lent(Rc::new((Place::whole(lent.len(), name), value)));
                lent.push(argument);
            }
            arguments.push(value);
        }
        let value = self.inline(entry, outer, name, &generics, arguments)?;
        let updated = lent
            .into_iter()
            .zip(self.activation.variables.iter().map(|x| x.value.clone()))
            .collect();
        Ok(Called { parameters, declared, value, updated })
    }

    /// How it is passed, and its type as written and as known. That of a slice is the type of its items.
    fn parameter(&mut self, input: &'a FnArg) -> Eval<(Passing, &'a dyn ToTokens, Ty)> {
        let written = match input {
            FnArg::Typed(input) => &*input.ty,
            FnArg::Receiver(receiver) => {
                let is_unique =
                    matches!(receiver.kind, syn::ReceiverKind::Reference(_, _, Some(_)));
                let own = self
                    .generic(&Ident::new("Self", receiver.self_token.span))
                    .unwrap_or(Ty::Foreign);
                return Ok((
                    if is_unique { Passing::Updated } else { Passing::Value },
                    receiver,
                    own,
                ));
            }
        };
        let (passing, inner) = match reference(written).map(|x| (x.mutability, &*x.elem)) {
            _ if !self.is_users_rust() => (Passing::Value, written),
            Some((Some(_), Type::Slice(_))) => {
                let message = "a fused function can read a slice, but not change it; take one `&mut` \
                               element, and call the `_batch` form";
                return Err(Error::new_spanned(written, message).into());
            }
            Some((None, Type::Slice(slice))) => (Passing::Shared, &*slice.elem),
            Some((Some(_), inner)) => (Passing::Updated, inner),
            _ => (Passing::Value, written),
        };
        if has_inner_reference(inner, passing == Passing::Value) {
            return Err(Error::new_spanned(written, INNER_REFERENCE).into());
        }
        Ok((passing, inner, self.resolve(inner)?))
    }

    pub fn fused(&mut self, entry: EntryId, signature: &'a Signature) -> Eval<Fused> {
        check_form(signature)?;
        self.standing_alone(entry, signature)
    }

    /// The same for any function or method.
    pub fn standing_alone(&mut self, entry: EntryId, signature: &'a Signature) -> Eval<Fused> {
        let (name, span) = (&signature.ident, signature.ident.span());
        let Called { parameters, declared, value, updated } =
            self.call_on_inputs(entry, signature)?;
        let is_declared_option = matches!(declared, Some(Shape::Maybe(_))) && updated.is_empty();
        let (is_some, value) = match self.forced(value, span)? {
            Data::Maybe(is_some, value) if updated.is_empty() => (is_some, (*value).clone()),
            value => (Condition::TRUE, value),
        };
        let result = match declared {
            Some(Shape::Maybe(result)) if is_declared_option => Some((*result).clone()),
            None if self.origin() == Origin::Declaration => Some(self.inferred(&value, name)?),
            declared => declared,
        };
        let (mut outputs, mut parts, has_value) = (Vec::new(), Vec::new(), result.is_some());
        let new_values =
            updated.iter().map(|(argument, value)| (parameters[*argument].clone(), value.clone()));
        for (shape, value) in result.map(|shape| (shape, value)).into_iter().chain(new_values) {
            self.flatten(value, &shape, &mut outputs, span)?;
            parts.push(shape);
        }
        let result = match parts.len() {
            0 => {
                return refuse(
                    span,
                    "a fused function needs a result or a `&mut` parameter; write `-> Type`",
                );
            }
            1 => parts.remove(0),
            2..=MAX_PARTS => Shape::Tuple(parts.into()),
            _ => {
                return refuse(
                    span,
                    format!(
                        "a fused function has at most {MAX_PARTS} results and `&mut` parameters; join some in a struct"
                    ),
                );
            }
        };
        let can_fail = is_declared_option || self.can_fail(is_some, &outputs);
        let is_some = if can_fail { is_some } else { Condition::TRUE };
        outputs
            .extend([is_some, self.is_rare].map(|truth| self.evaluator.graph.truth_output(truth)));
        let is_rational = self.evaluator.graph.only_tests_inverses(is_some);
        let mut fused = Fused {
            entry,
            needs: Needs::Elementary,
            precision: if self.is_for_a_device() { Precision::Single } else { self.own },
            parameters,
            updated: updated.iter().map(|update| update.0).collect(),
            result,
            has_value,
            can_fail,
            program: self.finish(&outputs)?,
            externals: std::mem::take(&mut self.externals),
            jacobian: None,
        };
        if is_rational && !fused.has_truth() && fused.is_plain() {
            fused.needs = needs(&fused.program);
        }
        Ok(fused)
    }

    /// The program, unless this run has guessed a type wrongly and so is of no use.
    fn finish(&mut self, outputs: &[simplify::Scaled]) -> Eval<Program> {
        if !self.guesses.stand(&mut self.inference) {
            return Err(super::machine::Stop::Left);
        }
        let most_terms = self.most_terms;
        self.run(|evaluator| {
            let program = evaluator.program(outputs)?;
            if program.size() > most_terms { Err(TooCostly) } else { Ok(program) }
        })
    }

    fn signature_shape(&mut self, written: &dyn ToTokens, ty: &Ty) -> Eval<Shape> {
        let is_odd_tuple = |part: &Shape| matches!(part, Shape::Tuple(parts) if !(1..=MAX_PARTS).contains(&parts.len()));
        let is_other_float = |part: &Shape| matches!(part, Shape::Bits(of) if of.is_float());
        let problem = match self.shape(ty, written.span())? {
            Ok(shape) if shape.any(&is_odd_tuple) => {
                format!("a tuple here has from 1 to {MAX_PARTS} parts; nest them, or use an array")
            }
            Ok(shape)
                if shape.any(&is_other_float)
                    && (self.own == Precision::Generic || !self.is_users_rust()) =>
            {
                ONE_SCALAR.to_owned()
            }
            Ok(shape) => match self.unnamed_record(&shape) {
                Some(name) => format!("the module that declares `{name}` must be named in `with`"),
                None => return Ok(shape),
            },
            Err(problem) => problem,
        };
        Err(Error::new_spanned(written, problem).into())
    }

    /// A struct whose name the expansion must write, and cannot.
    fn unnamed_record(&self, shape: &Shape) -> Option<String> {
        match shape {
            Shape::Record(record) => {
                let is_ours = self.library.origin(record.entry) != Origin::Attribute;
                let is_own = self.library.root(self.library.entries[record.entry].module) == 0;
                (record.path.is_none() && !is_ours && !is_own).then(|| record.name.clone())
            }
            Shape::List(item, _) => self.unnamed_record(item),
            Shape::Element(_) => None,
            _ => shape.parts(self.model).iter().find_map(|part| self.unnamed_record(part.1)),
        }
    }

    /// The scalar of the algebra's types in the signature. Without any, it is that of the first float.
    pub fn own_precision(&mut self, types: &[(&dyn ToTokens, Ty)]) -> Eval<Precision> {
        let is_generic =
            self.activation.context.generics.iter().any(|x| x.1 == Ty::Float(Precision::Generic));
        let (mut own, mut first) = (is_generic.then_some(Precision::Generic), None);
        for (written, ty) in types {
            let mut floats = Vec::new();
            self.floats_in(ty, false, &mut floats)?;
            for (precision, is_of_the_algebra) in floats {
                first.get_or_insert(precision);
                if is_of_the_algebra && *own.get_or_insert(precision) != precision {
                    return Err(Error::new_spanned(written, ONE_SCALAR).into());
                }
            }
        }
        Ok(own.or(first).unwrap_or(Precision::Single))
    }

    /// Adds each float in `ty`, and whether it is the scalar of a type of the algebra.
    fn floats_in(
        &mut self,
        ty: &Ty,
        is_of_the_algebra: bool,
        floats: &mut Vec<(Precision, bool)>,
    ) -> Eval<()> {
        let (parts, is_of_the_algebra) = match self.inference.known(ty) {
            Ty::Float(precision) => {
                floats.push((precision, is_of_the_algebra));
                return Ok(());
            }
            Ty::Record(id, arguments) if self.library.origin(id) == Origin::Attribute => {
                (self.field_types(id, &arguments)?, false)
            }
            other => (other.parts().to_vec(), matches!(other, Ty::Element(..) | Ty::Record(..))),
        };
        parts.iter().try_for_each(|part| {
            self.nested(|this| this.floats_in(part, is_of_the_algebra, floats))
        })
    }
}

const ONE_SCALAR: &str = "the algebra of a fused function has one scalar type, and a generic function has \
                          no other float; use the same one here, and convert in the caller";

fn check_form(signature: &Signature) -> Eval<()> {
    let is_plain = signature.constness.is_none()
        && signature.asyncness.is_none()
        && signature.abi.is_none()
        && !matches!(signature.safety, syn::Safety::Unsafe(_));
    if !is_plain || signature.receiver().is_some() {
        let message = "`#[fuse]` takes a plain `fn` outside any `impl`: no `self`, `const`, `async`, `unsafe` or `extern`";
        return refuse(signature.fn_token.span, message);
    }
    let constants = signature.generics.const_params().map(|parameter| &parameter.ident);
    match constants.chain(signature.generics.type_params().skip(1).map(|x| &x.ident)).next() {
        Some(extra) => refuse(
            extra.span(),
            "the only generic parameter of a fused function is its scalar; write this one out",
        ),
        None => Ok(()),
    }
}

pub fn needs(program: &Program) -> Needs {
    use Function::{Balance, Divide, Invert, IsInvertible, Truth};
    let has_fractions = program.constants().any(|constant| !constant.is_integer());
    let mut needs = if has_fractions { Needs::Field } else { Needs::Ring };
    for (step, &of) in program.steps.iter().zip(&program.types) {
        match step {
            Step::Sum(_) | Step::Call(Truth(_), _) => {}
            Step::Select { .. } if of == simplify::Type::Bool => {}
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
        Type::Path(path) => path.path.segments.iter().any(|segment| match &segment.arguments {
            PathArguments::AngleBracketed(list) => list
                .args
                .iter()
                .any(|x| matches!(x, GenericArgument::Type(ty) if has_inner_reference(ty, false))),
            _ => false,
        }),
        _ => false,
    }
}
