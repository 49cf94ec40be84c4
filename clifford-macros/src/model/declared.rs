//! The types that the user declares.

use clifford_core::Blade;
use syn::{Error, Result};

use super::{Class, Names, Slot, Type, collect, repeats};
use crate::fraction::Fraction;
use crate::parse::{Member, Struct, number};

/// Each two types get an impl, so compile time grows with the square of this.
const MAX_TYPES: usize = 32;
const MAX_FIELDS: usize = 256;

pub fn build(structs: Vec<Struct>, standard: &[Type], names: &Names) -> Result<Vec<Type>> {
    if let Some(extra) = structs.get(MAX_TYPES) {
        let message = format!("an algebra has at most {MAX_TYPES} declared types; remove some");
        return Err(Error::new(extra.name.span(), message));
    }
    collect(repeats(structs.iter().map(|item| &item.name), "type"))?;
    collect(structs.into_iter().map(|item| one(item, standard, names)))
}

fn one(item: Struct, standard: &[Type], names: &Names) -> Result<Type> {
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
    let blades = slots.iter().map(|slot| slot.blade).chain(constants.iter().map(|known| known.0));
    let grades = blades.fold(0, |grades, blade| grades | 1 << blade.grade());
    Ok(Type {
        name,
        attributes,
        class: Class::Declared,
        grades,
        len: slots.len(),
        slots,
        constants,
        unit,
    })
}
