//! The types of literals, which Rust may learn only after their use.
//!
//! Where a run needs a type that is not known yet, it guesses. If the rest of the text proves a guess
//! wrong, the function is run again, with all that has been learnt. A literal that nothing gives a
//! type has Rust's default. Code that never runs could still give it another, so the expansion spells
//! that default out, and the compiler confirms it.

use std::collections::BTreeMap;

use proc_macro2::Span;

use super::inference::{Inference, Precision, Sort, Ty};
use super::integer::Width;

/// The address of a literal, or of a constant from outside, in the user's syntax tree.
pub type Site = usize;

pub fn site<X>(syntax: &X) -> Site {
    std::ptr::from_ref(syntax).addr()
}

/// What earlier runs have learnt: the type of a site, and whether that is only its default.
pub type Memory = BTreeMap<Site, (Ty, bool)>;

/// What a run has taken for granted of a type.
enum Guess {
    Is(Ty),
    /// An integer type holds this value.
    Holds(i128),
}

#[derive(Default)]
pub struct Guesses {
    pub memory: Memory,
    /// The type of each site, and its default.
    sites: BTreeMap<Site, (Ty, Ty)>,
    guesses: Vec<(Ty, Guess, Span)>,
    /// The types on which a result depends, even if no value of theirs reaches it.
    observed: Vec<Ty>,
    /// Where a guess has turned out to be wrong.
    pub wrong: Option<Span>,
}

impl Guesses {
    pub fn new(memory: Memory) -> Self {
        Self { memory, ..Self::default() }
    }

    /// The type of a site, which is the same each time that a run comes there.
    pub fn type_of(&mut self, inference: &mut Inference, site: Site, default: Ty) -> Ty {
        let sort = inference.sort(&default);
        self.type_of_sort(inference, site, sort, default)
    }

    /// The same, if it may be of another sort than its default.
    pub fn type_of_sort(
        &mut self,
        inference: &mut Inference,
        site: Site,
        sort: Sort,
        default: Ty,
    ) -> Ty {
        let remembered = self.memory.get(&site).map(|known| known.0.clone());
        let new = || (remembered.unwrap_or_else(|| inference.fresh(sort)), default);
        self.sites.entry(site).or_insert_with(new).0.clone()
    }

    /// `ty` if it is known, or else `guess`.
    pub fn settle(&mut self, inference: &Inference, ty: &Ty, guess: Ty, span: Span) -> Ty {
        match inference.known(ty) {
            open @ Ty::Variable(_) => {
                self.guesses.push((open, Guess::Is(guess.clone()), span));
                guess
            }
            known => known,
        }
    }

    /// Takes it that the integer type `open`, which is not known yet, holds `value`.
    pub fn assume_holds(&mut self, open: &Ty, value: i128, span: Span) {
        if !(0..128).contains(&value) {
            self.guesses.push((open.clone(), Guess::Holds(value), span));
            self.observed.push(open.clone());
        }
    }

    pub fn observe(&mut self, inference: &Inference, ty: &Ty) {
        if let open @ Ty::Variable(_) = inference.known(ty) {
            self.observed.push(open);
        }
    }

    /// Whether each guess agrees with what is known at the end, which it remembers.
    pub fn stand(&mut self, inference: &mut Inference) -> bool {
        let is_open =
            |inference: &Inference, ty: &Ty| matches!(inference.known(ty), Ty::Variable(_));
        let open = Vec::from_iter(self.sites.values().map(|site| is_open(inference, &site.0)));
        let roots = Vec::from_iter(self.sites.values().map(|site| inference.known(&site.0)));
        for ty in &self.observed {
            let root @ Ty::Variable(_) = inference.known(ty) else { continue };
            let of_sites = roots.iter().zip(self.sites.values()).filter(|site| *site.0 == root);
            let usual = match inference.sort(ty) {
                Sort::Integer => Ty::Integer("i32"),
                _ => Ty::Float(Precision::Double),
            };
            // A constant from outside has a type, though the macro can only guess it.
            let default = of_sites.map(|site| &site.1.1).find(|&default| *default != usual);
            inference.unify(ty, default.unwrap_or(&usual));
        }
        for ((&site, (ty, _)), is_default) in self.sites.iter().zip(open) {
            if !is_open(inference, ty) {
                self.memory.entry(site).or_insert((inference.known(ty), is_default));
            }
        }
        let wrong = self.guesses.iter().find(|(ty, guess, _)| match (inference.known(ty), guess) {
            (Ty::Variable(_), _) => false,
            (Ty::Integer(name), Guess::Holds(value)) => !Width::of(name).holds(*value),
            (known, Guess::Is(guess)) => known != *guess,
            _ => true,
        });
        self.wrong = wrong.map(|guess| guess.2);
        self.wrong.is_none()
    }
}
