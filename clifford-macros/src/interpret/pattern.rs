//! Patterns: whether a value matches, and the variables that it then gives.

use proc_macro2::Span;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Expr, Pat, PatIdent};

use super::claims::last_span;
use super::data::{Compound, Data};
use super::inference::{Sort, Ty};
use super::inline::type_span;
use super::machine::{Eval, Interpreter, Role, Variable, refuse};
use super::names::last_name;
use super::place::{MUTABLE_REFERENCE, Part};
use crate::library::name_of;
use crate::simplify::Condition;

/// What a `match` or an `if let` looks at.
pub enum Subject<'a> {
    Value(Data<'a>),
    /// A constant expression that only the compiler can evaluate.
    Outside(&'a Expr),
}

impl<'a> Interpreter<'a> {
    pub fn subject(&mut self, expr: &'a Expr) -> Eval<Subject<'a>> {
        match self.is_outside(expr) {
            true => Ok(Subject::Outside(expr)),
            false => self.expression(expr).map(Subject::Value),
        }
    }

    /// Whether `subject` matches. The variables of the pattern are added to `bound`.
    pub fn matches(
        &mut self,
        pattern: &'a Pat,
        subject: &Subject<'a>,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        if let Pat::Guard(guarded) = pattern {
            let matches = self.matches(&guarded.pat, subject, bound)?;
            let (holds, has_effects) =
                self.watching(|this| this.also(matches, &guarded.guard, bound))?;
            // Rust runs a guard once for each alternative that matches.
            if has_effects && guarded.pat.to_token_stream().to_string().contains('|') {
                return refuse(
                    guarded.guard.span(),
                    "this guard changes a variable; write an arm for each side of the `|`",
                );
            }
            return Ok(holds);
        }
        let value = match *subject {
            Subject::Value(ref value) => value.clone(),
            Subject::Outside(expr) => match self.outside_match(expr, pattern) {
                Some(matches) => return Ok(matches),
                None => self.expression(expr)?,
            },
        };
        self.pattern(pattern, value, true, bound)
    }

    /// Declares the variables of a pattern that always matches.
    pub fn bind(&mut self, pattern: &'a Pat, value: Data<'a>) -> Eval<()> {
        let mut bound = Vec::new();
        self.pattern(pattern, value, false, &mut bound)?;
        self.activation.variables.extend(bound);
        Ok(())
    }

    /// Only a pattern that `may_fail` can hold a constant.
    pub fn pattern(
        &mut self,
        pattern: &'a Pat,
        value: Data<'a>,
        may_fail: bool,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        match pattern {
            Pat::Wild(_) => Ok(Condition::TRUE),
            Pat::Paren(inner) => self.pattern(&inner.pat, value, may_fail, bound),
            Pat::Reference(inner) if inner.mutability.is_none() => {
                self.pattern(&inner.pat, value, may_fail, bound)
            }
            Pat::Ident(binding) => self.name_pattern(binding, value, may_fail, bound),
            Pat::Type(typed) => {
                let ty = self.resolve(&typed.ty)?;
                let value = self.coerce(value, &ty, type_span(&typed.ty))?;
                self.pattern(&typed.pat, value, may_fail, bound)
            }
            Pat::Lit(literal) => {
                let expected = self.literal(&literal.lit, false)?;
                self.equal(value, expected, literal.lit.span())
            }
            Pat::Path(path) => {
                let expected = self.path(path)?;
                self.matches_constant(value, expected, last_span(&path.path))
            }
            Pat::Range(range) => {
                let mut end = |end: &'a Option<Box<Expr>>| {
                    end.as_ref().map(|end| self.expression(end)).transpose()
                };
                let ends = (end(&range.start)?, end(&range.end)?);
                self.is_between(value, ends, range.limits, range.limits.span())
            }
            Pat::Or(cases) => cases.cases.iter().try_fold(Condition::FALSE, |any, case| {
                let mut own = Vec::new();
                let matches = self.pattern(case, value.clone(), true, &mut own)?;
                match own.is_empty() {
                    true => Ok(self.graph().or(any, matches)),
                    false => refuse(
                        case.span(),
                        "a fused function cannot bind a name on both sides of `|`; write two arms",
                    ),
                }
            }),
            Pat::TupleStruct(tuple) => match self.forced(value, last_span(&tuple.path))? {
                Data::Maybe(Condition::FALSE, _) => Ok(Condition::FALSE),
                Data::Maybe(is_some, value) => {
                    let matches =
                        self.patterns(&tuple.elems, &[(*value).clone()], may_fail, bound)?;
                    Ok(self.graph().and(is_some, matches))
                }
                Data::Compound(Compound::Record(_), fields) => {
                    self.patterns(&tuple.elems, &fields, may_fail, bound)
                }
                // In a declared function, what is surely there stands for `Some` too.
                value if last_name(&tuple.path) == "Some" => {
                    self.patterns(&tuple.elems, &[value], may_fail, bound)
                }
                other => wrong_value(last_span(&tuple.path), "a struct", &other),
            },
            Pat::Tuple(tuple) => {
                let span = tuple.paren_token.span.join();
                let value = self.shaped(value, &tuple.elems, Compound::Tuple);
                match self.plain(value, span)? {
                    Data::Compound(Compound::Tuple, parts) => {
                        self.patterns(&tuple.elems, &parts, may_fail, bound)
                    }
                    other => wrong_value(span, "a tuple", &other),
                }
            }
            Pat::Slice(slice) => {
                let value = self.shaped(value, &slice.elems, Compound::Array);
                let span = slice.bracket_token.span.join();
                if let Data::Sequence(all) = &value
                    && all.known_len().is_none()
                {
                    let form = (slice.elems.len(), slice.elems.iter().position(is_rest));
                    let (fits, parts) = self.parts_of_slice(all, form, span)?;
                    return self
                        .each_pattern(&slice.elems, parts, may_fail, bound)
                        .map(|all| self.graph().and(fits, all));
                }
                let items = self.items(value, span)?;
                self.patterns(&slice.elems, &items, may_fail, bound)
            }
            Pat::Struct(record) => {
                if let Data::Pending(_, own) = &value {
                    let ty = self.resolve_path(&record.path, record.path.segments.len())?;
                    self.inference.unify(own, &ty);
                }
                record.fields.iter().try_fold(Condition::TRUE, |all, field| {
                    let part = self.part(value.clone(), &Part::Member(&field.member))?;
                    let matches = self.pattern(&field.pat, part, may_fail, bound)?;
                    Ok(self.graph().and(all, matches))
                })
            }
            _ => {
                refuse(pattern.span(), "a fused function has no such pattern; write this with `if`")
            }
        }
    }

    /// A lone name: a constant, `None`, or a new variable.
    fn name_pattern(
        &mut self,
        binding: &'a PatIdent,
        value: Data<'a>,
        may_fail: bool,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        let (ident, name) = (&binding.ident, name_of(&binding.ident));
        if binding.by_ref.is_some() && binding.mutability.is_some() {
            return refuse(ident.span(), MUTABLE_REFERENCE);
        }
        self.claims.has_references |= binding.by_ref.is_some();
        if may_fail && binding.subpat.is_none() {
            if let Some(constant) = self.visible_constant(ident) {
                return self.matches_constant(value, constant?, ident.span());
            }
            if name == "None" {
                self.claimed_none(&ident.clone().into(), &Ty::Foreign)?;
                return Ok(if let Data::Maybe(is_some, _) = self.forced(value, ident.span())? {
                    self.graph().not(is_some)
                } else {
                    Condition::FALSE
                });
            }
            if self.is_users_rust() && name.starts_with(char::is_uppercase) {
                return self.equals_outside(value, ident);
            }
        }
        self.claim_variable(ident, ident);
        bound.push(Variable {
            name: name.into(),
            ident: Some(ident),
            value: value.clone(),
            role: Role::Plain,
        });
        match &binding.subpat {
            Some((_, inner)) if !matches!(**inner, Pat::Rest(_)) => {
                self.pattern(inner, value, may_fail, bound)
            }
            _ => Ok(Condition::TRUE),
        }
    }

    /// A value that waits for its type learns it from the pattern.
    fn shaped(
        &mut self,
        value: Data<'a>,
        patterns: &Punctuated<Pat, syn::Token![,]>,
        of: Compound,
    ) -> Data<'a> {
        let (Data::Pending(_, own) | Data::Absent(own)) = &value else { return value };
        if patterns.iter().any(is_rest) {
            return value;
        }
        let parts = Vec::from_iter(patterns.iter().map(|_| self.inference.fresh(Sort::Any)));
        let ty = match of {
            Compound::Tuple => Ty::Tuple(parts.clone().into()),
            _ => Ty::array(self.inference.fresh(Sort::Any), Ty::Length(parts.len())),
        };
        self.inference.unify(own, &ty);
        match value {
            Data::Absent(_) => Data::Compound(of, parts.into_iter().map(Data::Absent).collect()),
            pending => pending,
        }
    }

    fn patterns(
        &mut self,
        patterns: &'a Punctuated<Pat, syn::Token![,]>,
        values: &[Data<'a>],
        may_fail: bool,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        let mut values = values.to_vec();
        if let Some(rest) = patterns.iter().position(is_rest)
            && let Some(skipped) = (values.len() + 1).checked_sub(patterns.len())
        {
            let middle = Data::array(values.drain(rest..rest + skipped).collect());
            values.insert(rest, middle);
        }
        match values.len() == patterns.len() {
            true => {}
            // A slice of another length.
            false if may_fail => return Ok(Condition::FALSE),
            false => {
                let message = format!(
                    "this pattern has {} parts, but the value has {}",
                    patterns.len(),
                    values.len()
                );
                return refuse(patterns.span(), message);
            }
        }
        self.each_pattern(patterns, values, may_fail, bound)
    }

    /// Matches each pattern with the value in its place.
    fn each_pattern(
        &mut self,
        patterns: &'a Punctuated<Pat, syn::Token![,]>,
        values: Vec<Data<'a>>,
        may_fail: bool,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        let mut pairs = patterns.iter().zip(values).filter(|pair| !matches!(pair.0, Pat::Rest(_)));
        pairs.try_fold(Condition::TRUE, |all, (pattern, value)| {
            let matches = self.pattern(pattern, value, may_fail, bound)?;
            Ok(self.graph().and(all, matches))
        })
    }
}

/// Whether it is `..` or `name @ ..`.
fn is_rest(pattern: &Pat) -> bool {
    match pattern {
        Pat::Ident(PatIdent { subpat: Some((_, inner)), .. }) => is_rest(inner),
        _ => matches!(pattern, Pat::Rest(_)),
    }
}

fn wrong_value<T>(span: Span, needed: &str, found: &Data<'_>) -> Eval<T> {
    refuse(span, format!("this pattern needs {needed}, not {}", found.sort()))
}
