//! The steps of a kernel that have integers, or read a slice.
//!
//! An integer is an array with one for each lane. One that all lanes share, such as the count of a loop,
//! is *uniform*: it has one lane, and a truth value that follows from such is a `bool`.

use proc_macro2::TokenStream;
use quote::quote;

use super::lines::{Expr, Held, lanes, primitive};
use super::lower::{Lowering, index};
use crate::simplify::{Function, Operand, Operation, Program, Step, Type};

/// For each step, whether it is uniform.
pub fn uniform_steps(program: &Program) -> Vec<bool> {
    let mut is_uniform = Vec::from_iter(program.types.iter().map(|of| !of.is_float()));
    loop {
        let mut varying = Vec::new();
        let is = |operand: Operand| matches!(operand, Operand::Step(step) if is_uniform[step]);
        for (index, step) in program.steps.iter().enumerate() {
            let mut all = true;
            step.for_each_operand(|operand| all &= is(operand));
            match step {
                Step::Loop(carries) => {
                    let varies = carries.iter().filter(|x| !is(x.first) || !is(x.next));
                    varying.extend(varies.map(|x| x.variable));
                    // A loop is uniform if all lanes stop in the same round.
                    varying.extend((!is_uniform[carries[0].variable]).then_some(index));
                }
                &Step::Final { of, variable } if !is_uniform[of] || !is_uniform[variable] => {
                    varying.extend([variable, index]);
                }
                Step::Final { .. } => {}
                Step::Call(Function::Item { .. }, _) => varying.push(index),
                _ => varying.extend((!all).then_some(index)),
            }
        }
        if !varying.into_iter().fold(false, |any, step| any | std::mem::take(&mut is_uniform[step]))
        {
            return is_uniform;
        }
    }
}

fn whole(name: &str, lanes: &TokenStream, types: &[TokenStream], arguments: Vec<Expr>) -> Expr {
    let name = crate::emit::word(name);
    Expr::Call(quote!(__rt::whole::#name::<#lanes #(, #types)*>), arguments)
}

/// `value`, which is uniform, in every lane.
pub fn spread(of: Type, value: Expr) -> Expr {
    match of {
        Type::Bool => Expr::Call(quote!(__V::mask), vec![value]),
        _ => whole("spread", &quote!(__V), &[primitive(of)], vec![only(value)]),
    }
}

/// The number that a uniform integer is.
fn only(value: Expr) -> Expr {
    Expr::Call(quote!(__rt::whole::only), vec![value])
}

pub fn select(held: Held, operands: Vec<Expr>) -> Expr {
    whole("select", &held.lanes(), &[primitive(held.of)], operands)
}

/// `function` in each lane of `each`, which is an array of `from`s.
fn map(
    from: &TokenStream,
    to: &TokenStream,
    lanes: &TokenStream,
    each: Expr,
    function: TokenStream,
) -> Expr {
    whole("map", lanes, &[from.clone(), to.clone()], vec![each, Expr::Text(function)])
}

impl Lowering<'_> {
    /// The type that a value of this type has in one lane. The function's own scalar is computed as `f64` or less.
    fn in_a_lane(&self, of: Type) -> TokenStream {
        match of {
            Type::Scalar => primitive(self.interface.own),
            _ => primitive(of),
        }
    }

    /// A value as an array with a number for each lane.
    pub(super) fn opened(&self, of: Type, value: Expr) -> Expr {
        let (lanes, own) = (lanes(of), self.in_a_lane(of));
        if !of.is_float() {
            return value;
        }
        let each = Expr::Call(quote!(<#lanes as __rt::Elementary>::to_each), vec![value]);
        map(&primitive(Type::F64), &own, &quote!(__V), each, quote!(|__x| __x as #own))
    }

    /// The inverse of [`Self::opened`].
    pub(super) fn closed(&self, of: Type, each: Expr) -> Expr {
        let (lanes, double) = (lanes(of), primitive(Type::F64));
        if !of.is_float() {
            return each;
        }
        let each =
            map(&self.in_a_lane(of), &double, &quote!(__V), each, quote!(|__x| __x as #double));
        Expr::Call(quote!(<#lanes as __rt::Elementary>::from_each), vec![each])
    }

    /// A value of this type from its slots, of which `slot` gives each.
    pub(super) fn decoded(
        &mut self,
        of: Type,
        mut slot: impl FnMut(&mut Self, usize) -> Expr,
    ) -> Expr {
        let (low, scalar) = (slot(self, 0), self.interface.scalar);
        match of {
            Type::Scalar => low,
            Type::Bool => Expr::Call(quote!(__rt::to_truth::<__V>), vec![low]),
            _ => {
                let high = if of.slots() == 2 {
                    slot(self, 1)
                } else {
                    Expr::any(Held::varying(Type::Scalar))
                };
                let own = primitive(of);
                self.closed(
                    of,
                    Expr::Call(
                        quote!(__rt::batch::from_slots::<#scalar, __V, #own>),
                        vec![low, high],
                    ),
                )
            }
        }
    }

    /// One `half` of the inverse of [`Self::decoded`].
    pub(super) fn encoded(&self, of: Type, value: Expr, half: usize) -> Expr {
        let (scalar, own) = (self.interface.scalar, self.in_a_lane(of));
        match of {
            Type::Scalar => value,
            Type::Bool => Expr::Call(quote!(__rt::from_truth::<__V>), vec![value]),
            _ => Expr::Call(
                quote!(__rt::batch::to_slot::<#scalar, __V, #own>),
                vec![self.opened(of, value), index(half)],
            ),
        }
    }

    /// A leaf of an item of a slice.
    fn item(&mut self, of: Type, argument: usize, leaf: usize, at: Operand) -> Expr {
        let (scalar, (slice, shape, first)) =
            (self.interface.scalar, (self.interface.item)(argument, leaf));
        self.decoded(of, |this, half| {
            let (slice, slot) = (Expr::Text(slice.clone()), index(first + half));
            if !this.is_uniform(at) {
                let all = vec![slice, this.operand(at), slot];
                return Expr::Call(quote!(__rt::batch::items::<#shape, #scalar, _, __V>), all);
            }
            let all = vec![slice, only(this.operand_for(true, at)), slot];
            let one = Expr::Call(quote!(__rt::batch::item::<#shape, #scalar, _>), all);
            Expr::Call(quote!(<__V as __rt::batch::Broadcast<#scalar>>::broadcast), vec![one])
        })
    }

    /// `None` if the function is not one of this file's.
    pub(super) fn on_integers(
        &mut self,
        function: Function,
        operands: &[Operand],
        result: Held,
    ) -> Option<Expr> {
        let of = operands.first().map_or(result.of, |&first| self.program.type_of(first));
        let (from, to, lanes) = (self.in_a_lane(of), self.in_a_lane(result.of), result.lanes());
        let operation = match function {
            Function::Item { argument, slot, .. } => {
                return Some(self.item(result.of, argument, slot, operands[0]));
            }
            Function::Len(argument) => {
                let slice = (self.interface.item)(argument, 0).0;
                return Some(Expr::Text(quote!([<[_]>::len(#slice)])));
            }
            Function::External(Type::Integer(_), place) => {
                let value = &self.interface.externals[place];
                return Some(Expr::Text(quote!([#value])));
            }
            Function::Integer(_, value) => {
                let (sign, size) = (
                    (value < 0).then(|| quote!(-)),
                    proc_macro2::Literal::u128_unsuffixed(value.unsigned_abs()),
                );
                return Some(Expr::Text(
                    quote!(::core::convert::identity::<[#to; 1]>([#sign #size])),
                ));
            }
            Function::Convert(_) if of.is_float() && result.of.is_float() => return None,
            Function::Convert(_) => quote!(|__x| __x as #to),
            Function::Reinterpret(_) if of.is_float() => quote!(<#from>::to_bits),
            Function::Reinterpret(_) => quote!(<#to>::from_bits),
            Function::Overflows(Operation::Multiply) => {
                quote!(|__a, __b| <#from>::overflowing_mul(__a, __b).1)
            }
            Function::Overflows(_) => {
                quote!(|__a, __b| ::core::option::Option::is_none(&<#from>::checked_div(__a, __b)))
            }
            Function::Whole(operation) => match operation {
                Operation::Add => quote!(<#from>::wrapping_add),
                Operation::Subtract => quote!(<#from>::wrapping_sub),
                Operation::Multiply => quote!(<#from>::wrapping_mul),
                Operation::Divide => {
                    quote!(|__a, __b| <#from>::checked_div(__a, __b).unwrap_or(__a))
                }
                Operation::Remainder => {
                    quote!(|__a, __b| <#from>::checked_rem(__a, __b).unwrap_or(0))
                }
                Operation::And => quote!(|__a, __b| __a & __b),
                Operation::Or => quote!(|__a, __b| __a | __b),
                Operation::Xor => quote!(|__a, __b| __a ^ __b),
                Operation::ShiftLeft => quote!(|__a, __b| <#from>::wrapping_shl(__a, __b as _)),
                Operation::ShiftRight => quote!(|__a, __b| <#from>::wrapping_shr(__a, __b as _)),
                Operation::Less => quote!(|__a, __b| __a < __b),
                Operation::Equal => quote!(|__a, __b| __a == __b),
            },
            _ => return None,
        };
        let mut all = Vec::from_iter(operands.iter().map(|&operand| {
            let value = self.operand_for(result.is_uniform, operand);
            self.opened(of, value)
        }));
        all.push(Expr::Text(operation));
        let each = whole(if operands.len() == 1 { "map" } else { "zip" }, &lanes, &[from, to], all);
        Some(match result.of {
            Type::Bool if result.is_uniform => only(each),
            Type::Bool => whole("mask", &lanes, &[], vec![each]),
            of => self.closed(of, each),
        })
    }
}
