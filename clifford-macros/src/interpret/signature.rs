//! One run of a fused function: from its checked signature to its program.

use std::rc::Rc;

use syn::spanned::Spanned;
use syn::{Error, Expr, FnArg, GenericArgument, Ident, PathArguments, ReturnType, Signature, Type};

use super::data::Data;
use super::inference::{Precision, Ty};
use super::inline::type_span;
use super::machine::{Eval, Interpreter, MAX_TERMS, Target, refuse};
use super::shape::Shape;
use crate::derive::TooCostly;
use crate::library::{EntryId, Origin};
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
    pub needs: Needs,
    pub precision: Precision,
    pub parameters: Vec<Shape>,
    /// Without the `Option` around it.
    pub result: Shape,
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

    /// Whether its signature has a `bool` or an `Option`, besides one around the result.
    pub fn has_truth(&self) -> bool {
        self.parameters.iter().chain([&self.result]).any(Shape::has_truth)
    }
}

impl<'a> Interpreter<'a> {
    pub fn fused(&mut self, entry: EntryId, signature: &'a Signature) -> Eval<Fused> {
        let (name, span) = (&signature.ident, signature.ident.span());
        check_form(signature)?;
        let generic = if self.is_for_rust() { Precision::Generic } else { Precision::Single };
        let generics = Vec::from_iter(signature.generics.type_params().map(|_| Ty::Float(generic)));
        let mut context = (*self.activation.context).clone();
        self.instantiate(&signature.generics, &generics, &mut context);
        self.activation.context = Rc::new(context);

        let mut written = Vec::new();
        for input in &signature.inputs {
            let FnArg::Typed(input) = input else { unreachable!("it has no receiver") };
            written.push(&*input.ty);
        }
        if let ReturnType::Type(_, result) = &signature.output {
            written.push(result);
        }
        let types: Vec<Ty> = written.iter().map(|ty| self.resolve(ty)).collect::<Eval<_>>()?;
        let pairs = || written.iter().copied().zip(&types);
        let mut shapes: Vec<Shape> =
            pairs().map(|(written, ty)| self.signature_shape(written, ty)).collect::<Eval<_>>()?;
        self.own = self.own_precision(generics.first(), pairs(), name)?;
        self.constants.clear();
        let declared = shapes.split_off(signature.inputs.len()).pop();

        let mut arguments = Vec::new();
        for (argument, (shape, (written, ty))) in shapes.iter().zip(pairs()).enumerate() {
            let mut slots = 0..;
            let mut input = |this: &mut Self, of, _: &Ty| {
                this.graph().input_of(of, argument, slots.next().unwrap_or_default())
            };
            arguments.push(self.build(shape, ty, type_span(written), &mut input)?);
        }
        arguments.iter().try_for_each(|argument| self.assume_units(argument))?;
        let value =
            self.inline(entry, self.setting.context_of(entry), name, &generics, arguments)?;

        let is_declared_option = matches!(declared, Some(Shape::Maybe(_)));
        let (is_some, value) = match self.forced(value, span)? {
            Data::Maybe(is_some, value) => (is_some, (*value).clone()),
            value => (Condition::TRUE, value),
        };
        let result = match declared {
            Some(Shape::Maybe(result)) => (*result).clone(),
            Some(result) => result,
            None if self.origin() == Origin::Declaration => self.inferred(&value, name)?,
            None => return refuse(span, "a fused function needs a result; write `-> Type`"),
        };
        let mut outputs = Vec::new();
        self.flatten(value, &result, &mut outputs, span)?;
        let can_fail = is_declared_option || self.can_fail(is_some, &outputs);
        let is_some = if can_fail { is_some } else { Condition::TRUE };
        outputs
            .extend([is_some, self.is_rare].map(|truth| self.evaluator.graph.truth_output(truth)));
        let is_rational = self.evaluator.graph.only_tests_inverses(is_some);
        let mut fused = Fused {
            needs: Needs::Elementary,
            precision: if self.target == Target::Shader { Precision::Single } else { self.own },
            parameters: shapes,
            result,
            can_fail,
            program: self.finish(&outputs)?,
            externals: std::mem::take(&mut self.externals),
            jacobian: None,
        };
        if is_rational && !fused.has_truth() {
            fused.needs = needs(&fused.program);
        }
        Ok(fused)
    }

    /// The program, unless this run has guessed a type wrongly and so is of no use.
    fn finish(&mut self, outputs: &[simplify::Scaled]) -> Eval<Program> {
        if !self.guesses.stand(&mut self.inference) {
            return Err(super::machine::Stop::Left);
        }
        self.run(|evaluator| {
            let program = evaluator.program(outputs)?;
            if program.size() > MAX_TERMS { Err(TooCostly) } else { Ok(program) }
        })
    }

    fn signature_shape(&mut self, written: &'a Type, ty: &Ty) -> Eval<Shape> {
        let is_odd_tuple =
            |part: &Shape| matches!(part, Shape::Tuple(parts) if !(1..=6).contains(&parts.len()));
        let problem = match self.shape(ty, written.span())? {
            Ok(shape) if shape.any(&is_odd_tuple) => {
                "a tuple here has from one to six parts; nest them, or use an array"
            }
            Ok(_)
                if self.inference.any(
                    ty,
                    &|part| matches!(part, Ty::Record(id, _) if !self.is_plain_data(*id)),
                ) =>
            {
                "this type cannot go in or out of a fused function; pass its parts, and build it inside"
            }
            Ok(_) if has_inner_reference(written, true) => {
                "a reference can only be a whole parameter; pass this by value"
            }
            Ok(shape) => return Ok(shape),
            Err(problem) => problem,
        };
        Err(Error::new_spanned(written, problem).into())
    }

    /// Whether a batch can read the struct where it lies, and a formula can name its fields.
    fn is_plain_data(&self, record: EntryId) -> bool {
        self.record_syntax(record).is_ok_and(|record| {
            let is_public = |field: &syn::Field| matches!(field.vis, syn::Visibility::Public(_));
            record.attrs.iter().any(|x| x.path().is_ident("repr"))
                && record.fields.iter().all(is_public)
        })
    }

    /// The one scalar that the signature names.
    fn own_precision<'t>(
        &self,
        generic: Option<&Ty>,
        types: impl Iterator<Item = (&'a Type, &'t Ty)>,
        name: &Ident,
    ) -> Eval<Precision> {
        let mut found = if let Some(&Ty::Float(generic)) = generic { Some(generic) } else { None };
        for (written, ty) in types {
            for precision in [Precision::Single, Precision::Double, Precision::Generic] {
                let is_named = self.inference.any(ty, &|part| *part == Ty::Float(precision));
                if is_named && *found.get_or_insert(precision) != precision {
                    let message = "a fused function has one scalar type; use the same one here, and convert in the caller";
                    return Err(Error::new_spanned(written, message).into());
                }
            }
        }
        let message = "the signature names no scalar; write `f32`, `f64` or a generic `T` in it";
        found.map_or_else(|| refuse(name.span(), message), Ok)
    }
}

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
