//! A body that `clifford_urdf::robot!` has worked out already: `__steps!("..")`.
//!
//! As Rust, thousands of steps would be parsed by each module that calls them, and checked twice by
//! the compiler. The text is a list with commas. Each step is a word and the places of its operands,
//! where the leaves of the parameters come first. `#` takes the bits of an `f64`, and `give` the
//! leaves of the result. The arithmetic is algebra, as in our own methods.

use proc_macro2::Span;
use syn::{Block, Expr, LitStr, Stmt};

use super::data::Data;
use super::inference::Ty;
use super::machine::{Eval, Interpreter, MAX_DERIVED_TERMS, refuse};
use super::shape::Shape;
use crate::simplify::{Condition, Function, Scaled};

const UNREADABLE: &str = "these steps are not from this version of `clifford_urdf::robot!`";

/// The text of the steps, if the body is nothing else.
pub fn steps_of(body: &Block) -> Option<String> {
    let [Stmt::Expr(Expr::Macro(call), None)] = &body.stmts[..] else { return None };
    let names = call.mac.path.segments.iter().map(|segment| segment.ident.to_string());
    let is_ours =
        names.eq(["clifford_algebra", "__steps"]) && call.mac.path.leading_colon.is_some();
    call.mac.parse_body::<LitStr>().ok().filter(|_| is_ours).map(|text| text.value())
}

impl<'a> Interpreter<'a> {
    /// Takes the steps on the parameters, which are bound already.
    pub fn take_steps(&mut self, text: &str, result: &Ty, span: Span) -> Eval<Data<'a>> {
        self.most_terms = MAX_DERIVED_TERMS;
        let mut values = Vec::new();
        for variable in self.activation.variables.clone() {
            let ty = self.type_of(&variable.value);
            let shape = self.plain_shape(&ty, span)?;
            self.flatten(variable.value, &shape, &mut values, span)?;
        }
        for step in text.split(',') {
            let mut words = step.split(' ');
            let word = words.next().unwrap_or_default();
            let Ok(numbers) = words.map(str::parse).collect::<Result<Vec<u64>, _>>() else { break };
            if let ("#", &[bits]) = (word, &numbers[..]) {
                values.push(self.float(f64::from_bits(bits), self.own));
                continue;
            }
            let operands = numbers.iter().map(|&place| values.get(place as usize).copied());
            let Some(operands) = operands.collect::<Option<Vec<_>>>() else { break };
            if word == "give" {
                let (shape, mut leaves) = (self.plain_shape(result, span)?, operands.into_iter());
                if leaves.len() != shape.width(self.model) {
                    break;
                }
                return self.build(&shape, result, span, &mut |_, _, _| {
                    leaves.next().unwrap_or(Scaled::ZERO)
                });
            }
            self.spend(1)?;
            values.push(self.take_step(word, &operands, span)?);
        }
        refuse(span, UNREADABLE)
    }

    fn plain_shape(&mut self, ty: &Ty, span: Span) -> Eval<Shape> {
        match self.shape(ty, span)? {
            Ok(shape) if shape.is_plain() => Ok(shape),
            _ => refuse(
                span,
                "a robot computes in the scalar of this function's signature; convert these with `as`",
            ),
        }
    }

    fn take_step(&mut self, word: &str, operands: &[Scaled], span: Span) -> Eval<Scaled> {
        let truth = |this: &Self, x: Scaled| this.evaluator.graph.condition(x);
        let condition = match (word, operands) {
            ("+", &[a, b]) => return Ok(self.add(a, b)),
            ("-", &[a, b]) => return Ok(self.add(a, b.neg())),
            ("*", &[a, b]) => return Ok(self.multiply(a, b)),
            ("/", &[a, b]) => return self.divide(a, b, span),
            ("~", &[x]) => return Ok(x.neg()),
            ("?", &[test, yes, no]) => {
                let test = truth(self, test);
                let join = self.graph().join(test);
                return Ok(self.graph().select(join, yes, no));
            }
            ("true" | "false", []) => Condition::Known(word == "true"),
            ("<", [_, _]) => self.test(Function::Less, operands),
            ("<=", [_, _]) => self.test(Function::LessOrEqual, operands),
            ("==", [_, _]) => self.test(Function::Equal, operands),
            ("!", &[x]) => {
                let x = truth(self, x);
                self.graph().not(x)
            }
            ("&&" | "|", &[a, b]) => {
                let (a, b) = (truth(self, a), truth(self, b));
                if word == "&&" {
                    self.graph().and(a, b)
                } else {
                    self.graph().with_both(a, b, true)
                }
            }
            _ => {
                return match Function::named(word).filter(|row| row.1 == operands.len()) {
                    Some((Function::Scalar(name), 0)) => Ok(self.limit(name, self.own)),
                    Some((function, _)) => Ok(self.strictly(function, operands)),
                    None => refuse(span, UNREADABLE),
                };
            }
        };
        Ok(self.graph().truth_output(condition))
    }
}
