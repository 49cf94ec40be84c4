//! The structs of a shader. Each is written when a function first needs it.
//!
//! They hold nothing but scalars and arrays of them, so they have the layout of `repr(C)`.

use std::collections::BTreeMap;

use syn::ext::IdentExt;

use super::comment::comment;
use super::dialect::{Dialect, fill};
use super::names::Scope;
use crate::interpret::{RecordSort, Shape};
use crate::model::{Model, TypeId};
use crate::simplify::Type;

/// A type as a language has it: an array of these `lengths` of `name`, or just that.
#[derive(Clone)]
pub struct Layout {
    pub name: String,
    pub lengths: Vec<usize>,
    /// The way to each leaf, such as `.x` or `[2].linear[0]`, and its type.
    pub leaves: Vec<(String, Type)>,
}

/// A name as Rust has it, its type, and the comment above it.
pub type Member = (String, Layout, String);

pub struct Types<'a> {
    model: &'a Model,
    reserved: &'a Scope<'a>,
    pub module: Scope<'a>,
    /// What every name at the top level starts with.
    pub prefix: String,
    /// The scalar whose types have no suffix.
    first_scalar: Option<&'static str>,
    /// Names that were taken ahead, so that they give way to no other.
    promised: BTreeMap<String, String>,
    written: BTreeMap<String, Layout>,
    pub source: String,
}

impl<'a> Types<'a> {
    pub fn new(
        model: &'a Model,
        reserved: &'a Scope<'a>,
        prefix: String,
        names: &[String],
    ) -> Self {
        let mut module = reserved.module();
        let prefixed = Vec::from_iter(names.iter().map(|name| format!("{prefix}{name}")));
        let promised = names.iter().cloned().zip(module.declare_all(&prefixed)).collect();
        let (written, source) = Default::default();
        Self { model, reserved, module, prefix, first_scalar: None, promised, written, source }
    }

    /// The name at the top level of something that the user has named.
    pub fn promised(&mut self, name: &str) -> String {
        self.promised.remove(name).unwrap_or_else(|| self.invented(name))
    }

    /// The name at the top level of something that Rust has no name for.
    pub fn invented(&mut self, name: &str) -> String {
        self.module.declare(&format!("{}{name}", self.prefix))
    }

    /// `hint` names a struct that Rust has no name for.
    pub fn layout(&mut self, ty: &Shape, dialect: &'static Dialect, hint: &str) -> Layout {
        let leaf = |of: Type| Layout {
            name: dialect.name_of(of),
            lengths: Vec::new(),
            leaves: vec![(String::new(), of)],
        };
        // A struct is the same wherever it is used, and so are the tuples in it.
        let hint = if let Shape::Record(record) = ty { &record.name } else { hint };
        let mut member = |name: &str, ty: &Shape| -> Member {
            (name.to_owned(), self.layout(ty, dialect, &format!("{hint}_{name}")), String::new())
        };
        let (shared_name, members) = match ty {
            Shape::Slice(item) => return self.layout(item, dialect, hint),
            &Shape::Element(id) => return self.element(id, dialect),
            Shape::List(item, len) => {
                return array(self.layout(item, dialect, hint), *len);
            }
            Shape::Tuple(parts) => {
                let items = (0..).zip(parts.iter()).map(|(i, ty)| member(&format!("item{i}"), ty));
                (None, items.collect())
            }
            Shape::Record(record) => {
                if let RecordSort::Enum(variants) = &record.sort {
                    let layout = leaf(Type::Integer("u32"));
                    if self
                        .written
                        .insert(format!("enum {}", record.entry), layout.clone())
                        .is_none()
                    {
                        self.variants(&record.name, variants, dialect);
                    }
                    return layout;
                }
                (
                    Some(record.name.clone()),
                    record.fields.iter().map(|x| member(&x.0, &x.1)).collect(),
                )
            }
            Shape::Maybe(value) => {
                let members = vec![member("value", value), member("is_some", &Shape::Truth)];
                (self.name_in_rust(value).map(|name| format!("Option{name}")), members)
            }
            _ => return leaf(ty.leaf().unwrap_or(Type::Scalar)),
        };
        let name =
            shared_name.map_or_else(|| hint.to_owned(), |name| self.with_precision(name, dialect));
        // Structs of one name may differ in their module, or in their generic arguments.
        let key = format!(
            "{name} of {:?}",
            Vec::from_iter(members.iter().map(|x| (&x.0, &x.1.name, &x.1.lengths)))
        );
        if !self.written.contains_key(&key) {
            let layout = self.structure(&name, members, dialect);
            self.written.insert(key.clone(), layout);
        }
        self.written[&key].clone()
    }

    /// A constant for each variant of an enum.
    fn variants(&mut self, name: &str, variants: &[String], dialect: &Dialect) {
        self.source.push('\n');
        for (place, variant) in variants.iter().enumerate() {
            let constant = self.invented(&format!("{name}_{variant}"));
            self.source += &(fill(dialect.constant, &[&constant, &place.to_string()]) + "\n");
        }
    }

    /// The struct of a slice in a shader, and the function of the user's that reads an `item`.
    pub fn slice(&mut self, item: &Layout, dialect: &'static Dialect) -> (Layout, Layout) {
        if !self.written.contains_key("slice") {
            let index = self.layout(&Shape::Bits(Type::USIZE), dialect, "");
            let members =
                ["start", "len"].map(|name| (name.to_owned(), index.clone(), String::new()));
            let layout = self.structure("Slice", members.into(), dialect);
            self.written.insert("slice".to_owned(), layout);
        }
        let lengths = String::from_iter(item.lengths.iter().map(|len| format!("_{len}")));
        let name =
            format!("{}{lengths}", item.name.strip_prefix(&self.prefix).unwrap_or(&item.name));
        let key = format!("reader of {name}");
        if !self.written.contains_key(&key) {
            // HLSL cannot return an array.
            let result = match item.lengths.is_empty() {
                true => item.clone(),
                false => self.structure(
                    &name,
                    vec![("items".to_owned(), item.clone(), String::new())],
                    dialect,
                ),
            };
            let reader = self.invented(&format!("read_{name}"));
            let head = dialect.head(
                &reader,
                &[dialect.declaration("index", dialect.integers[0], &[])],
                &result.name,
            );
            let comment = if dialect.has_trailing_types { "// " } else { "" };
            self.source += &format!(
                "\n// Define this. It gives an item of the slices of its type.\n{comment}{head};\n"
            );
            self.written.insert(key.clone(), Layout { name: reader, ..result });
        }
        (self.written["slice"].clone(), self.written[&key].clone())
    }

    fn name_in_rust(&self, ty: &Shape) -> Option<String> {
        match ty {
            Shape::Number => Some("Scalar".to_owned()),
            Shape::Element(Model::SCALAR) => Some("ScalarElement".to_owned()),
            Shape::Element(id) => Some(self.model.types[*id].name.unraw().to_string()),
            Shape::Record(record) => Some(record.name.clone()),
            _ => None,
        }
    }

    /// A C header may need a type over both scalars.
    fn with_precision(&mut self, name: String, dialect: &Dialect) -> String {
        match *self.first_scalar.get_or_insert(dialect.scalar) == dialect.scalar {
            true => name,
            false => format!("{name}_{}", if dialect.is_double() { "f64" } else { "f32" }),
        }
    }

    pub fn element(&mut self, id: TypeId, dialect: &'static Dialect) -> Layout {
        let of = &self.model.types[id];
        let key = self.with_precision(of.name.unraw().to_string(), dialect);
        if let Some(layout) = self.written.get(&key) {
            return layout.clone();
        }
        let number = self.layout(&Shape::Number, dialect, "");
        let fields = of.slots.iter().filter_map(|slot| {
            let name = slot.field.as_ref()?.unraw().to_string();
            Some((name, number.clone(), comment(&slot.attributes, "    ")))
        });
        let members = match of.has_fields() {
            true => fields.collect(),
            false => vec![("coefficients".to_owned(), array(number, of.len), String::new())],
        };
        let name = self.promised(&key);
        let layout = self.define(name, &comment(&of.attributes, ""), members, dialect);
        self.vector_conversions(&key, &layout, dialect);
        self.written.insert(key, layout.clone());
        layout
    }

    /// A struct that Rust has no name for.
    pub fn structure(&mut self, hint: &str, members: Vec<Member>, dialect: &Dialect) -> Layout {
        let name = self.invented(hint);
        self.define(name, "", members, dialect)
    }

    fn define(
        &mut self,
        name: String,
        docs: &str,
        members: Vec<Member>,
        dialect: &Dialect,
    ) -> Layout {
        let mut scope = self.reserved.inner();
        // In C++ and HLSL a member may not have the name of a type beside it.
        if dialect.rules.is_plain {
            members.iter().map(|x| &x.1.name).chain([&name]).for_each(|x| scope.hide(x));
        }
        let names = scope.declare_all(&Vec::from_iter(members.iter().map(|x| x.0.clone())));
        let (mut lines, mut leaves) = (String::new(), Vec::new());
        for (member, (_, layout, docs)) in names.iter().zip(members) {
            let end = if dialect.has_trailing_types { ',' } else { ';' };
            let declaration = dialect.declaration(member, &layout.name, &layout.lengths);
            lines += &format!("{docs}    {declaration}{end}\n");
            leaves.extend(layout.leaves.into_iter().map(|x| (format!(".{member}{}", x.0), x.1)));
        }
        self.source += &format!("\n{docs}{}", fill(dialect.structure, &[&name, &lines]));
        Layout { name, lengths: Vec::new(), leaves }
    }

    /// `Type_from_vec` and `Type_to_vec`, for a type of two to four coefficients.
    fn vector_conversions(&mut self, name: &str, layout: &Layout, dialect: &Dialect) {
        let (Some(vector), len @ 2..=4) = (dialect.vector, layout.leaves.len()) else { return };
        let (vector, of) = (fill(vector, &[&len.to_string()]), &layout.name);
        let [from, to] = ["from", "to"].map(|way| self.invented(&format!("{name}_{way}_vec")));
        let ways = || layout.leaves.iter().map(|leaf| &leaf.0);
        let assignments =
            ways().zip("xyzw".chars()).map(|(way, axis)| format!(" p{way} = v.{axis};"));
        self.source += &format!(
            "\n{} {{ {};{} return p; }}\n{} {{ return {vector}({}); }}\n",
            dialect.head(&from, &[dialect.declaration("v", &vector, &[])], of),
            dialect.variable("p", of),
            String::from_iter(assignments),
            dialect.head(&to, &[dialect.declaration("p", of, &[])], &vector),
            Vec::from_iter(ways().map(|way| format!("p{way}"))).join(", "),
        );
    }
}

fn array(item: Layout, len: usize) -> Layout {
    let at = |index| item.leaves.iter().map(move |x| (format!("[{index}]{}", x.0), x.1));
    let leaves = (0..len).flat_map(at).collect();
    Layout { leaves, lengths: [vec![len], item.lengths].concat(), name: item.name }
}
