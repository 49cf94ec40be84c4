//! The types that the user declares.

use clifford_core::{Blade, Form};
use syn::punctuated::Punctuated;
use syn::{Attribute, Error, Meta, Path, Result, Token};

use super::{Class, Names, Slot, Type, collect, repeats};
use crate::fraction::Fraction;
use crate::parse::{Member, Struct, number};

/// Each two types get an impl, so compile time grows with the square of this.
const MAX_TYPES: usize = 32;
const MAX_FIELDS: usize = 256;

/// The derivable traits that every declared type has already.
const PROVIDED: [&str; 8] =
    ["Clone", "Copy", "Debug", "Default", "Eq", "PartialEq", "Pod", "Zeroable"];

pub fn build(
    structs: Vec<Struct>,
    form: &Form<Fraction>,
    standard: &[Type],
    names: &Names,
) -> Result<Vec<Type>> {
    if let Some(extra) = structs.get(MAX_TYPES) {
        let message = format!("an algebra has at most {MAX_TYPES} declared types; remove some");
        return Err(Error::new(extra.name.span(), message));
    }
    collect(repeats(structs.iter().map(|item| &item.name), "type"))?;
    collect(structs.into_iter().map(|item| one(item, form, standard, names)))
}

fn one(item: Struct, form: &Form<Fraction>, standard: &[Type], names: &Names) -> Result<Type> {
    let Struct { mut attributes, name, members } = item;
    let refuse = |problem: &str| Err(Error::new(name.span(), format!("`{name}` {problem}")));
    if name == "Pseudoscalar" || standard.iter().any(|known| known.name == name) {
        return refuse("is a type of every algebra; choose another name");
    }
    if !name.to_string().starts_with(char::is_uppercase) {
        return refuse("must start with a capital letter");
    }
    let unit = attributes.extract_if(.., |attribute| attribute.path().is_ident("unit"));
    let unit = !collect(unit.map(|unit| unit.meta.require_path_only().map(drop)))?.is_empty();
    let derives = attributes.extract_if(.., |attribute| attribute.path().is_ident("derive"));
    let derives = collect(derives.map(|derive| missing_traits(&derive)))?;
    let derives = derives.into_iter().flatten().collect();
    collect(attributes.iter().map(check_layout))?;

    let (mut slots, mut constants, mut seen) = (Vec::new(), Vec::new(), Vec::<Blade>::new());
    collect(members.into_iter().map(|member| {
        let (Member::Field { blade: syntax, .. } | Member::Constant { blade: syntax, .. }) =
            &member;
        let (negated, blade) = names.resolve(syntax)?;
        if seen.contains(&blade) {
            let message =
                format!("`{name}` has the blade `{}` already; keep only one", names.of(blade));
            return Err(Error::new(syntax.factors[0].span(), message));
        }
        seen.push(blade);
        match member {
            Member::Field { attributes, name, .. } => {
                slots.push(Slot { field: Some(name), attributes, blade, negated });
            }
            Member::Constant { value, .. } => {
                constants.push((blade, Fraction::sign(negated) * number::evaluate(&value)?));
            }
        }
        Ok(())
    }))?;
    collect(repeats(slots.iter().flat_map(|slot| &slot.field), "field"))?;
    if !(1..=MAX_FIELDS).contains(&slots.len()) {
        return refuse(&format!("needs from 1 to {MAX_FIELDS} fields, such as `x: e1`"));
    }
    constants.retain(|constant| constant.1 != Fraction::ZERO);
    if unit && is_never_unit(form, &slots, &constants) {
        return refuse(
            "is `#[unit]`, but `x * x.reverse()` is not 1 for any real value of it; \
             remove `#[unit]`",
        );
    }
    let blades = slots.iter().map(|slot| slot.blade).chain(constants.iter().map(|known| known.0));
    let grades = blades.fold(0, |grades, blade| grades | 1 << blade.grade());
    Ok(Type {
        name,
        attributes,
        derives,
        class: Class::Declared,
        grades,
        len: slots.len(),
        slots,
        constants,
        unit,
    })
}

/// The traits of a `derive` that the macro does not implement itself.
fn missing_traits(derive: &Attribute) -> Result<Vec<Path>> {
    let traits = derive.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated)?;
    let is_provided = |path: &Path| {
        path.segments.last().is_some_and(|last| PROVIDED.iter().any(|name| last.ident == name))
    };
    Ok(traits.into_iter().filter(|path| !is_provided(path)).collect())
}

fn check_layout(attribute: &Attribute) -> Result<()> {
    match &attribute.meta {
        Meta::List(list) if list.path.is_ident("repr") && list.tokens.to_string() != "C" => {
            let message = "every type is `repr(C)` with no padding, as batches and shaders need; \
                           remove this, and wrap the type if you need another layout";
            Err(Error::new_spanned(attribute, message))
        }
        _ => Ok(()),
    }
}

/// Whether the signs of a diagonal form keep the squared norm from being 1.
fn is_never_unit(form: &Form<Fraction>, slots: &[Slot], constants: &[(Blade, Fraction)]) -> bool {
    let norm = |blade: Blade| {
        let squares = blade.generators().flat_map(|i| form.get(i, i));
        squares.fold(Fraction::ONE, |all, &square| all * square)
    };
    let missing =
        constants.iter().fold(Fraction::ONE, |rest, &(blade, x)| rest - norm(blade) * x * x);
    let helps = |norm: Fraction| {
        norm.overflowed() || norm != Fraction::ZERO && norm.is_negative() == missing.is_negative()
    };
    form.is_diagonal()
        && missing != Fraction::ZERO
        && !missing.overflowed()
        && !slots.iter().any(|slot| helps(norm(slot.blade)))
}
