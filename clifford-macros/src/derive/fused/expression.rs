//! Names, literals, operators and calls in the body of a fused function.

use clifford_core::Blade;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{BinOp, Error, Expr, ExprBinary, ExprCall, ExprField, Ident, Member, Result, UnOp};

use super::{Interpreter, Scope, Typed, check_count};
use crate::derive::Operation;
use crate::derive::evaluator::{Evaluator, Value};
use crate::fraction::Fraction;
use crate::model::{TypeId, collect};
use crate::parse::number;
use crate::simplify::{Function, Scaled};

const UNSUPPORTED: &str = "a fused function can use numbers, blades, fields, the operators \
                           `+ - * / ^ & |`, methods, `Type::new(..)` and other fused functions";
const NO_CONSTANTS: &str = "a fused function cannot read a constant; write a number, or a blade \
                            by its name, or pass it as a parameter";

impl Interpreter<'_> {
    pub(super) fn expression(&mut self, expr: &Expr, scope: &Scope) -> Result<Typed> {
        self.run(|evaluator| evaluator.spend(1))?;
        match expr {
            Expr::Group(group) => self.expression(&group.expr, scope),
            Expr::Paren(paren) => self.expression(&paren.expr, scope),
            Expr::Reference(reference) => self.expression(&reference.expr, scope),
            Expr::Lit(literal) => {
                Ok(Value::scalar(Scaled::constant(number::literal(&literal.lit)?)).into())
            }
            Expr::Path(path) => match path.path.get_ident() {
                Some(name) => self.name(name, scope),
                None => Err(Error::new_spanned(path, NO_CONSTANTS)),
            },
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                let operand = self.expression(&unary.expr, scope)?;
                Ok(self.result(operand.value.neg(), &[&operand]))
            }
            Expr::Binary(binary) => self.binary(binary, scope),
            Expr::Field(field) => self.field(field, scope),
            Expr::Call(call) => self.call_expression(call, scope),
            Expr::MethodCall(call) => self.method(call, scope),
            _ => Err(Error::new_spanned(expr, UNSUPPORTED)),
        }
    }

    fn name(&self, name: &Ident, scope: &Scope) -> Result<Typed> {
        if let Some(value) = scope.get(&name.unraw().to_string()) {
            return Ok(value.clone());
        }
        let message = format!("`{name}` is not a parameter, a `let` or a blade of this algebra");
        let (negative, blade) =
            self.model.names.find(name).ok_or_else(|| Error::new(name.span(), message))?;
        Ok(Value::term(blade, Scaled::constant(Fraction::sign(negative))).into())
    }

    fn binary(&mut self, binary: &ExprBinary, scope: &Scope) -> Result<Typed> {
        let (a, b) =
            (self.expression(&binary.left, scope)?, self.expression(&binary.right, scope)?);
        let operation = match binary.op {
            BinOp::Add(_) => Operation::Add,
            BinOp::Sub(_) => Operation::Sub,
            BinOp::BitXor(_) => Operation::Wedge,
            BinOp::BitAnd(_) => Operation::Regressive,
            BinOp::BitOr(_) => Operation::Inner,
            BinOp::Mul(_) => return self.product(&a, b),
            BinOp::Div(_) => {
                let plain = b.value.as_scalar().is_some();
                let function =
                    if plain { Function::Reciprocal } else { Function::CheckedReciprocal };
                let inverse = self.inverse(&b.value, function, binary.right.span())?;
                return self.product(&a, self.result(inverse, &[&b]));
            }
            ref other => return Err(Error::new_spanned(other, UNSUPPORTED)),
        };
        let value = self.operate(operation, &a.value, &b.value, Scaled::ZERO)?;
        Ok(self.result(value, &[&a, &b]))
    }

    /// As outside the macro, declared types and scalars give the type of an operand that fits.
    pub(super) fn result(&self, value: Value, operands: &[&Typed]) -> Typed {
        let declared = |x: &&Typed| x.of.filter(|&id| self.model.types[id].is_declared());
        let is_own = |x: &&Typed| declared(x).is_some() || x.value.as_scalar().is_some();
        let fits = |&id: &TypeId| {
            let own = &self.model.types[id];
            (value.unit || !own.unit) && self.evaluator.lost_in(&value, own).is_empty()
        };
        let can_fit = value.as_scalar().is_none() && operands.iter().all(is_own);
        let of = operands.iter().filter_map(declared).filter(|_| can_fit).find(fits);
        Typed { value, of, factors: None }
    }

    /// `a b`, with the cheaper formulas of a sandwich if it was written as `m * x * m.reverse()`.
    fn product(&mut self, a: &Typed, right: Typed) -> Result<Typed> {
        let b = &right.value;
        if let Some([m, x]) = a.factors.as_deref()
            && self
                .run(|evaluator| evaluator.reverse(m))?
                .terms
                .iter()
                .all(|term| b.coefficient(term.0) == term.1)
            && self
                .run(|evaluator| evaluator.reverse(b))?
                .terms
                .iter()
                .all(|term| self.evaluator.graph.identical(m.coefficient(term.0), term.1))
        {
            let value = self.operate(Operation::Sandwich, m, x, Scaled::ZERO)?;
            return Ok(self.result(value, &[a, &right]));
        }
        let value = self.operate(Operation::Mul, &a.value, b, Scaled::ZERO)?;
        let product = self.result(value, &[a, &right]);
        Ok(Typed { factors: Some([a.value.clone(), right.value].into()), ..product })
    }

    pub(super) fn operate(
        &mut self,
        operation: Operation,
        a: &Value,
        b: &Value,
        scale: Scaled,
    ) -> Result<Value> {
        let mut value = self.run(|evaluator| {
            let formulas = evaluator.apply(operation, a, b, scale)?;
            if formulas.len() == 1 {
                return evaluator.cheapest(formulas, |_| Vec::new());
            }
            // A coefficient that is constant in one formula is so in all.
            let mut blades: Vec<Blade> =
                formulas.iter().flat_map(|x| &x.terms).map(|term| term.0).collect();
            blades.sort();
            blades.dedup();
            let constant =
                |blade: Blade| formulas.iter().find_map(|x| x.coefficient(blade).as_constant());
            let improve = |formula: &Value| {
                let best = |&blade: &Blade| {
                    (blade, constant(blade).map_or(formula.coefficient(blade), Scaled::constant))
                };
                Value {
                    terms: blades.iter().map(best).filter(|term| !term.1.is_zero()).collect(),
                    unit: formula.unit,
                }
            };
            let outputs = |formula: &Value| formula.terms.iter().map(|term| term.1).collect();
            evaluator.spend(evaluator.graph.len() / 16)?;
            evaluator.cheapest(formulas.iter().map(improve).collect(), outputs)
        })?;
        if self.eager {
            value
                .terms
                .iter_mut()
                .for_each(|term| term.1 = self.evaluator.graph.multiplied_out(term.1));
        }
        Ok(value)
    }

    pub(super) fn inverse(
        &mut self,
        x: &Value,
        function: Function,
        span: proc_macro2::Span,
    ) -> Result<Value> {
        let (adjugate, scalar) = match x.as_scalar() {
            Some(scalar) => (Value::scalar(Scaled::constant(Fraction::ONE)), scalar),
            None => self.run(|evaluator| evaluator.adjugate(x))?.ok_or_else(|| {
                Error::new(
                    span,
                    "this has no inverse in closed form; call `inverse` outside the macro",
                )
            })?,
        };
        let reciprocal = self.reciprocal(scalar, function, span)?;
        Ok(Value { unit: x.unit, ..self.run(|evaluator| evaluator.scaled(&adjugate, reciprocal))? })
    }

    pub(super) fn reciprocal(
        &mut self,
        x: Scaled,
        function: Function,
        span: proc_macro2::Span,
    ) -> Result<Scaled> {
        if x.is_zero() {
            return Err(Error::new(span, "division by zero: this never has an inverse"));
        }
        Ok(self.evaluator.graph.call(function, x))
    }

    /// A field of the value's type, or the coefficient of any blade.
    fn field(&mut self, access: &ExprField, scope: &Scope) -> Result<Typed> {
        let base = self.expression(&access.base, scope)?;
        let Member::Named(name) = &access.member else {
            return Err(Error::new_spanned(&access.member, UNSUPPORTED));
        };
        let slots = base.of.map_or(&[][..], |id| &self.model.types[id].slots);
        let (negative, blade) = match slots.iter().find(|slot| slot.field.as_ref() == Some(name)) {
            Some(slot) => (slot.negated, slot.blade),
            None if name == crate::model::Names::SCALAR_FIELD => (false, Blade::SCALAR),
            None => self.model.names.find(name).ok_or_else(|| {
                let message = format!(
                    "`{name}` is neither a blade nor a field of this value; \
                     a computed value gets its fields from `let value: Type = ..`"
                );
                Error::new(name.span(), message)
            })?,
        };
        Ok(Value::scalar(base.value.coefficient(blade).times(Fraction::sign(negative))).into())
    }

    fn call_expression(&mut self, call: &ExprCall, scope: &Scope) -> Result<Typed> {
        let Expr::Path(path) = &*call.func else {
            return Err(Error::new_spanned(&call.func, UNSUPPORTED));
        };
        let arguments =
            collect(call.args.iter().map(|x| Ok((self.expression(x, scope)?, x.span()))))?;
        let segments: Vec<&Ident> =
            path.path.segments.iter().map(|segment| &segment.ident).collect();
        match segments[..] {
            [function] => self.call(function, arguments),
            [of, name] if name == "new" => {
                let id = self.find_type(of)?;
                let of = &self.model.types[id];
                check_count(name, of.len, arguments.len())?;
                let stored = collect(arguments.iter().map(|(x, span)| scalar(&x.value, *span)))?;
                Ok(Typed { value: Evaluator::element(of, &stored), of: Some(id), factors: None })
            }
            [of, name] if name == "from" || name == "project_from" => {
                check_count(name, 1, arguments.len())?;
                let (id, value) = (self.find_type(of)?, &arguments[0].0.value);
                if name == "from" {
                    self.convert(value, id, of.span())
                } else {
                    Ok(self.project(value, id))
                }
            }
            _ => Err(Error::new_spanned(
                path,
                "expected a fused function, or `new`, `from` or `project_from` of a type",
            )),
        }
    }
}

pub(super) fn scalar(value: &Value, span: proc_macro2::Span) -> Result<Scaled> {
    value
        .as_scalar()
        .ok_or_else(|| Error::new(span, "this must be a scalar; take its `scalar_part()`"))
}
