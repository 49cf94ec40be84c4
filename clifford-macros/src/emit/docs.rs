//! The documentation of generated items.

use std::collections::BTreeMap;

use clifford_core::{Blade, products};
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::derive::{Operation, Output, basis, expansion};
use crate::fraction::Fraction;
use crate::model::{Class, Slot, TypeId};

/// The most generators for which the docs have tables of products.
const TABLE_DIM: usize = 4;

impl Emitter<'_> {
    pub(super) fn module_docs(&self) -> String {
        let model = self.model;
        let name = |blade: &Blade| format!("`{}`", model.names.of(*blade));
        let generators: Vec<Blade> = Blade::of_grade(model.dim(), 1).collect();
        let form = table("B", generators.iter().map(name), |i, j| model.entry(i, j).to_string());
        let mut docs = format!(
            "\nThe Clifford algebra of this form, in which `a * b = (a ^ b) + B(a, b)` for vectors.\n\n\
             {form}\n\
             `*` is the Clifford product, `^` the wedge, `&` the regressive product and `|` the inner \
             product. Each takes any two types of this module, by value or by reference, and gives \
             the narrowest type that holds the result. `^`, `&` and `|` bind looser than `+`.\n"
        );
        if model.dim() <= TABLE_DIM {
            let blades: Vec<Blade> = Blade::all(model.dim()).collect();
            let products = table("`*`", blades.iter().map(name), |i, j| {
                let product = products::mul(&model.form, &basis(blades[i]), &basis(blades[j]));
                self.sum(BTreeMap::from_iter(expansion(product).iter().copied()))
            });
            let types =
                table("`*`", model.types.iter().map(|of| format!("[`{}`]", of.name)), |i, j| {
                    match self.derived.output(Operation::Mul, i, j) {
                        Output::Type(id) => format!("`{}`", self.of(id).name),
                        Output::Zero | Output::Scalar => "`T`".to_owned(),
                    }
                });
            docs += &format!("\n# Row times column\n\n{products}\n{types}");
        }
        docs
    }

    fn sum(&self, terms: impl IntoIterator<Item = (Blade, Fraction)>) -> String {
        let term = |(blade, value): (Blade, Fraction)| match value {
            _ if value.overflowed() => format!("(too large) {}", self.model.names.of(blade)),
            _ if blade == Blade::SCALAR => value.to_string(),
            Fraction::ONE => self.model.names.of(blade),
            Fraction::MINUS_ONE => format!("-{}", self.model.names.of(blade)),
            _ => format!("{value} {}", self.model.names.of(blade)),
        };
        let terms: Vec<String> = terms.into_iter().map(term).collect();
        format!(
            "`{}`",
            if terms.is_empty() { "0".to_owned() } else { terms.join(" + ").replace("+ -", "- ") }
        )
    }

    pub(super) fn type_docs(&self, id: TypeId) -> String {
        let of = self.of(id);
        let mut docs = match of.class {
            Class::Grade(0) => {
                "Grade 0, for the left of an operator. Results of grade 0 are a plain `T`."
                    .to_owned()
            }
            Class::Grade(grade) => format!("An element of grade {grade}."),
            Class::Even => "An element of the even grades.".to_owned(),
            Class::Odd => "An element of the odd grades.".to_owned(),
            Class::Multivector => "Any element of the algebra.".to_owned(),
            Class::Declared => {
                let blades: Vec<String> =
                    of.slots.iter().map(|slot| format!("`{}`", self.slot_name(slot))).collect();
                format!("\nStores the coefficients of {}.", blades.join(", "))
            }
        };
        if !of.has_fields() {
            docs +=
                &format!(" Index its {} coefficients by grade, then lexicographically.", of.len);
        }
        if !of.constants.is_empty() {
            docs += &format!(" Every value also has {}.", self.sum(of.constants.iter().copied()));
        }
        if of.unit {
            docs += " Its operations assume that `x * x.reverse()` is 1.";
        }
        docs
    }

    pub(super) fn field_docs(&self, slot: &Slot) -> TokenStream {
        let (attributes, docs) =
            (&slot.attributes, format!("The coefficient of `{}`.", self.slot_name(slot)));
        quote!(#(#attributes)* #[doc = #docs])
    }

    pub(super) fn slot_name(&self, slot: &Slot) -> String {
        let name = if slot.blade == Blade::SCALAR {
            "1".to_owned()
        } else {
            self.model.names.of(slot.blade)
        };
        if slot.negated { format!("-{name}") } else { name }
    }
}

/// A square Markdown table with the same labels on its rows and columns.
fn table(
    corner: &str,
    labels: impl Iterator<Item = String>,
    cell: impl Fn(usize, usize) -> String,
) -> String {
    let labels: Vec<String> = labels.collect();
    let mut table =
        format!("| {corner} | {} |\n|{}\n", labels.join(" | "), "---|".repeat(labels.len() + 1));
    for (i, label) in labels.iter().enumerate() {
        let cells: Vec<String> = (0..labels.len()).map(|j| cell(i, j)).collect();
        table += &format!("| {label} | {} |\n", cells.join(" | "));
    }
    table
}
