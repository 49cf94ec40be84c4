//! An expression of a given type. Its own text settles that type.

use crate::{Generator, INTEGERS, STATE, Scope, Type, VARIABLES, Variable};

const FLOATS: &[&str] = &[
    "0.0",
    "-0.0",
    "1.0",
    "-1.0",
    "2.0",
    "0.5",
    "0.1",
    "3.0",
    "1e-3",
    "12582912.0",
    "16777217.0",
    "1e30",
    "1e-40",
    "-2.5",
];

impl Generator {
    pub fn literal(&mut self, of: &Type) -> String {
        match of {
            Type::Float(name) => format!("({}{name})", self.pick(FLOATS)),
            Type::Integer(name) => match self.random.u8(..6) {
                0 if *name != "usize" => format!("{name}::{}", self.pick(&["MAX", "MIN"])),
                _ => format!("{}{name}", self.pick(&[0, 1, 2, 3, 7, 100, 127])),
            },
            Type::Truth => self.pick(&["true", "false", "cfg!(all())", "cfg!(any())"]).to_owned(),
            Type::Phase => format!("Phase::{}", self.pick(&["None", "Zero", "MAX"])),
            _ => self.built(of, 0),
        }
    }

    pub fn expression(&mut self, of: &Type, depth: u8) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(of) };
        match (self.random.u8(..10), of) {
            (0, _) => self.leaf(of),
            (1..=3, _) => format!("({})", self.of_any_type(of, depth)),
            (_, Type::Float(_)) => format!("({})", self.float(of, depth)),
            (_, Type::Truth) => format!("({})", self.truth(depth)),
            (_, Type::Integer(_)) => self.integer(of, depth),
            (_, Type::Phase) => self.leaf(of),
            _ => self.built(of, depth),
        }
    }

    /// The places of this type within `place`, which has the type `whole`.
    pub fn places(&self, place: String, whole: &Type, of: &Type) -> Vec<String> {
        let parts = match whole {
            _ if whole == of => return vec![place],
            Type::Array(item, len) => {
                Vec::from_iter((0..*len).map(|i| (format!("[{i}]"), &**item)))
            }
            Type::Pair(parts) => vec![(".0".to_owned(), &parts[0]), (".1".to_owned(), &parts[1])],
            Type::Record => {
                vec![(".x".to_owned(), &self.scalar), (".scalar".to_owned(), &Type::Truth)]
            }
            Type::Point => vec![(".x".to_owned(), &self.scalar), (".z".to_owned(), &self.scalar)],
            Type::State => {
                let fields = STATE.iter().map(|(name, of)| (format!(".{name}"), of));
                Vec::from_iter(fields.chain([(".x".to_owned(), &self.scalar)]))
            }
            _ => Vec::new(),
        };
        parts
            .into_iter()
            .flat_map(|(way, part)| self.places(format!("({place}){way}"), part, of))
            .collect()
    }

    pub fn leaf(&mut self, of: &Type) -> String {
        let in_scope = |of: &Type| {
            let variables = self.scope.variables.iter();
            Vec::from_iter(variables.flat_map(|x| self.places(x.name.to_owned(), &x.of, of)))
        };
        let integers = INTEGERS.iter().flat_map(|name| in_scope(&Type::Integer(name)));
        let (places, integers) = (in_scope(of), Vec::from_iter(integers));
        let constants = self.constants.iter().filter(|x| x.1 == *of);
        let constants = Vec::from_iter(constants.map(|constant| constant.0.clone()));
        match (self.random.u8(..10), of) {
            (0, _) if !constants.is_empty() => self.pick(&constants),
            (1.., _) if !places.is_empty() => self.pick(&places),
            (2.., Type::Float(name)) if *of != self.scalar => {
                format!("({} as {name})", self.leaf(&self.scalar.clone()))
            }
            (3.., Type::Integer(name)) if !integers.is_empty() && *name != "usize" => {
                format!("({} as {name})", self.pick(&integers))
            }
            (0..=3, Type::Float(name)) => {
                match self.pick(&["EPSILON", "MAX", "INFINITY", "PI", "LN_2"]) {
                    constant @ ("PI" | "LN_2") => format!("::core::{name}::consts::{constant}"),
                    limit => format!("{name}::{limit}"),
                }
            }
            _ => self.literal(of),
        }
    }

    /// From its parts.
    fn built(&mut self, of: &Type, depth: u8) -> String {
        let (scalar, record, choice) = (self.scalar.clone(), self.record, self.random.u8(..4));
        let mut part = |of: &Type| self.expression(of, depth);
        match (of, choice) {
            (Type::Maybe(value), 0) if depth > 0 => {
                format!("{}.then_some({})", part(&Type::Truth), part(value))
            }
            (Type::Maybe(_), 1) if depth > 0 => format!("{}.or({})", part(of), part(of)),
            (Type::Maybe(value), 2) => format!("None::<{}>", self.written(value)),
            (Type::Maybe(value), _) => format!("Some({})", part(value)),
            (Type::Array(item, len), 0) => format!("[{}; {len}]", part(item)),
            (Type::Array(item, len), 1) if depth > 0 => {
                let source = part(&Type::Array(scalar.clone().into(), *len));
                format!("{source}.map({})", self.closure(&[&scalar], item, depth))
            }
            (Type::Array(item, len), 2) if depth > 0 => {
                let closure = self.closure(&[&Type::Integer("usize")], item, depth);
                format!("::core::array::from_fn::<_, {len}, _>({closure})")
            }
            (Type::Array(item, len), _) => {
                let items = Vec::from_iter((0..*len).map(|_| part(item)));
                format!("[#[cfg(any())] {}, {}]", items[0], items.join(", "))
            }
            (Type::Pair(parts), _) => format!("({}, {})", part(&parts[0]), part(&parts[1])),
            (Type::Record, 0) if depth > 0 => format!("({} + {})", part(of), part(of)),
            (Type::Record, 1) => {
                format!("({record} {{ x: {}, ..Default::default() }})", part(&scalar))
            }
            (Type::Record, _) => {
                format!("({record} {{ scalar: {}, x: {} }})", part(&Type::Truth), part(&scalar))
            }
            (Type::State, 0 | 1) if depth > 0 => {
                let (name, field) = &STATE[usize::from(choice) * 3];
                format!("(State {{ {name}: {}, ..{} }})", part(field), part(of))
            }
            (Type::State, _) => {
                let fields = STATE.iter().map(|(name, of)| format!("{name}: {}, ", part(of)));
                format!("(State {{ {}x: {} }})", String::from_iter(fields), part(&scalar))
            }
            _ => format!("Spot::new({}, {}, {})", part(&scalar), part(&scalar), part(&scalar)),
        }
    }

    /// Does `work` with one more variable, and gives its name too.
    pub fn with(
        &mut self,
        of: &Type,
        work: impl FnOnce(&mut Self) -> String,
    ) -> (&'static str, String) {
        let (outer, name) = (self.scope.clone(), self.pick(VARIABLES));
        self.declare(Variable { name, of: of.clone(), is_mutable: false });
        let text = work(self);
        self.scope = outer;
        (name, text)
    }

    pub fn closure(&mut self, parameters: &[&Type], result: &Type, depth: u8) -> String {
        let outer = std::mem::take(&mut self.scope);
        let variables =
            outer.variables.iter().map(|x| Variable { is_mutable: false, ..x.clone() }).collect();
        self.scope = Scope { variables, has_slice: outer.has_slice, ..Scope::default() };
        let (names, mut list): ([_; 2], _) = (self.distinct(VARIABLES), Vec::new());
        for (name, &of) in names.into_iter().zip(parameters) {
            list.push(format!("{name}: {}", self.written(of)));
            self.declare(Variable { name, of: of.clone(), is_mutable: false });
        }
        let body = self.expression(result, depth);
        self.scope = outer;
        format!("|{}| {body}", list.join(", "))
    }

    /// The forms that give a value of any type.
    fn of_any_type(&mut self, of: &Type, depth: u8) -> String {
        let (other, maybe) = (self.any_type(0), Type::Maybe(of.clone().into()));
        let functions =
            Vec::from_iter(self.functions.iter().filter(|x| x.2.as_ref() == Some(of)).cloned());
        let [a, b] = [(); 2].map(|()| self.expression(of, depth));
        match self.random.u8(..14) {
            0 | 1 if !functions.is_empty() => {
                let (path, parameters, _) = self.pick(&functions);
                format!(
                    "{path}({})",
                    Vec::from_iter(parameters.iter().map(|x| self.expression(x, depth))).join(", ")
                )
            }
            2 => {
                let subject = self.expression(&Type::Maybe(other.clone().into()), depth);
                let (name, arm) = self.with(&other, |this| {
                    format!(
                        "if {} => {}",
                        this.expression(&Type::Truth, depth),
                        this.expression(of, depth)
                    )
                });
                format!("match {subject} {{ Some({name}) {arm}, None => {a}, _ => {b} }}")
            }
            3 => {
                let integers = Vec::from_iter(
                    self.constants.iter().filter(|x| matches!(x.1, Type::Integer(_))).cloned(),
                );
                let (pattern, integer) =
                    integers.last().cloned().unwrap_or(("1".to_owned(), Type::Integer("u8")));
                let (subject, third) = (self.expression(&integer, 1), self.leaf(of));
                format!("match {subject} {{ {pattern} => {a}, 0 | 2..=7 => {b}, _ => {third} }}")
            }
            4 => {
                let subject =
                    self.expression(&Type::Pair([Type::Truth, Type::Truth].into()), depth);
                format!("match {subject} {{ (true, false) | (false, true) => {a}, (_, _) => {b} }}")
            }
            5 => format!("{}.unwrap_or({a})", self.expression(&maybe, depth)),
            6 => {
                let option = self.expression(&Type::Maybe(other.clone().into()), depth);
                format!("{option}.map_or({a}, {})", self.closure(&[&other], of, depth))
            }
            7 => {
                let items = self.expression(&Type::Array(other.clone().into(), 3), depth);
                let adapter = self.pick(&["", ".rev()", ".skip(1)", ".step_by(2)"]);
                format!(
                    "{items}.into_iter(){adapter}.fold({a}, {})",
                    self.closure(&[of, &other], of, depth)
                )
            }
            8 => self.block(of, depth.min(2)),
            9 if matches!(self.scope.result, Some(Type::Maybe(_))) => {
                format!(
                    "({} || {}).then_some({a})?",
                    self.expression(&Type::Truth, 1),
                    self.expression(&Type::Truth, 1)
                )
            }
            10 => format!("[{a}, {b}, {}][{}]", self.leaf(of), self.index(3)),
            11 => {
                let subject = self.expression(&Type::Phase, depth);
                format!("match {subject} {{ Phase::Zero => {a}, Phase::None | Phase::MAX => {b} }}")
            }
            12 if self.scope.has_slice => {
                let (scalar, items) = (self.scalar.clone(), self.over_items());
                format!("{items}.fold({a}, {})", self.closure(&[of, &scalar], of, depth))
            }
            _ => format!("if {} {{ {a} }} else {{ {b} }}", self.expression(&Type::Truth, depth)),
        }
    }

    fn float(&mut self, of: &Type, depth: u8) -> String {
        let (name, operator, bare) = (
            self.written(of),
            self.pick(&["+", "-", "*", "/", "+", "-", "*", "%"]),
            self.pick(FLOATS),
        );
        let [a, b, c] = [(); 3].map(|()| self.expression(of, depth));
        match (self.random.u8(..25), self.methods) {
            (0, _) => format!("-{a}"),
            (1, _) => format!("{a}.{}()", self.pick(&["abs", "abs().sqrt", "recip", "to_radians"])),
            // Rust leaves open the sign of a NaN, and that of the larger of two zeros.
            (2, _) => format!("{a}.{}({b}) + 0.0", self.pick(&["min", "max"])),
            (3, _) => format!("{a}.copysign({b}.max(-1.0) + 0.0) + {c}.signum()"),
            (4, _) => format!("{a}.mul_add({b}, {c})"),
            (5, _) => format!("{a}.clamp(-1.5, 2.0)"),
            (6, _) => format!("{} as {name}", {
                let from = Type::Float(self.pick(&["f32", "f64"]));
                self.expression(&from, depth)
            }),
            (7 | 17 | 18, _) => format!("{} as {name} {operator} {a}", {
                let from = self.integer_type();
                self.expression(&from, depth)
            }),
            (8, _) => format!("({bare} {operator} 0.7) as {name} + {a}"),
            (9, _) => format!(
                "{{ let late = {bare} {operator} 0.7; let typed: {name} = late; typed * {a} }}"
            ),
            (10, _) => {
                format!("[{a}, {b}, {c}].iter().{}::<{name}>()", self.pick(&["sum", "product"]))
            }
            (11, Some([own, _])) if *of == self.scalar => {
                format!("{}.{own}()", self.expression(&Type::Record, depth))
            }
            (12, Some([_, of_trait])) => format!("{a}.{of_trait}()"),
            (13, _) => format!("{name}::from({})", self.expression(&Type::Truth, depth)),
            (14 | 15, _) => format!("{a} {operator} {bare}"),
            (16, _) => format!("({a} + {b}) - {b}"),
            (19 | 20, _) if self.scope.has_slice && *of == self.scalar => {
                let (index, items) = (self.index(6), self.over_items());
                let ways = [
                    format!("items.get({index}).copied().unwrap_or({a})"),
                    format!(
                        "if items.is_empty() {{ {a} }} else {{ items[{index} % items.len()] }}"
                    ),
                    format!("match items {{ [first, .., last] => first - last, _ => {a} }}"),
                    format!("{items}.sum::<{name}>()"),
                    format!("{items}.reduce(|a, b| a / b).unwrap_or({a})"),
                ];
                self.pick(&ways)
            }
            _ => format!("{a} {operator} {b}"),
        }
    }

    fn truth(&mut self, depth: u8) -> String {
        let (of, other, order) =
            (self.float_type(), self.any_type(1), self.pick(&["<", "<=", ">", ">=", "==", "!="]));
        let [a, b] = [(); 2].map(|()| self.expression(&of, depth));
        let [p, q] = [(); 2].map(|()| self.expression(&Type::Truth, depth));
        match self.random.u8(..12) {
            0 | 1 => format!("{p} {} {q}", self.pick(&["&&", "||", "^", "&", "|", "=="])),
            2 => format!("!{p}"),
            3 => {
                format!("{a}.{}()", self.pick(&["is_nan", "is_finite", "is_infinite", "is_normal"]))
            }
            4 => {
                format!("{} == {}", self.expression(&other, depth), self.expression(&other, depth))
            }
            5 => format!("(-1.0..1.5).contains(&{a})"),
            6 => format!(
                "[{a}, {b}].into_iter().{}({})",
                self.pick(&["any", "all"]),
                self.closure(&[&of], &Type::Truth, depth)
            ),
            7 | 8 => {
                let of = self.integer_type();
                format!("{} {order} {}", self.expression(&of, depth), self.expression(&of, depth))
            }
            _ => format!("{a} {order} {b}"),
        }
    }
}
