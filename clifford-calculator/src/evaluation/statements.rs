//! Statements, branches and loops.

use std::cmp::Ordering;
use std::path::Path;
use std::rc::Rc;

use clifford_core::symbolic::Expr;

use super::{Evaluator, Halt, State};
use crate::mistake::Mistake;
use crate::output::{Reply, ReplyKind, line};
use crate::syntax::{self, Action, Loop, Node, Parser, Statement, Syntax};
use crate::values::{Outcome, Scope, Value};

/// How a statement ends.
pub(super) enum Flow {
    /// With its value, which is that of a function if the statement is its last.
    Done(Value),
    Break,
    Next,
    Return(Value),
}

/// As in Maple, a statement prints its own result, or those of the statements directly in it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Echo {
    Nothing,
    Own,
    OwnAndInner,
}

impl Echo {
    fn inner(self) -> Self {
        if self == Self::OwnAndInner { Self::Own } else { Self::Nothing }
    }
}

impl Evaluator {
    /// Runs a statement of a session, whatever state a stop has left the last one in.
    pub fn run(&mut self, statement: &Statement) -> Outcome<()> {
        self.begin();
        self.outermost(statement, statement.shown)?;
        self.report_doubt()
    }

    /// The value of an expression as a result, which is neither sent nor kept.
    pub fn peek(&mut self, node: &Node) -> Outcome<Reply> {
        self.begin();
        let value = self.evaluate(node, &Rc::default())?;
        self.output.reply(ReplyKind::Result, self.spelling(), &[], &value)
    }

    fn begin(&mut self) {
        self.depth = 0;
        self.loops.clear();
        self.warnings.clear();
        self.rounding = None;
        Expr::take_doubt();
    }

    fn outermost(&mut self, statement: &Statement, shown: bool) -> Outcome<()> {
        let echo = if shown { Echo::OwnAndInner } else { Echo::Nothing };
        match self.execute(statement, &Rc::default(), echo)? {
            Flow::Done(_) => Ok(()),
            Flow::Return(_) => Err(Mistake::new("`return` is not in a procedure")),
            Flow::Break | Flow::Next => Err(outside_loop()),
        }
    }

    pub(super) fn block(
        &mut self,
        statements: &[Statement],
        scope: &Rc<Scope>,
        echo: Echo,
    ) -> Outcome<Flow> {
        let mut flow = None;
        for statement in statements {
            flow = Some(self.execute(statement, scope, echo)?);
            if !matches!(flow, Some(Flow::Done(_))) {
                break;
            }
        }
        Ok(flow.unwrap_or_else(|| Flow::Done(Value::nothing())))
    }

    fn execute(&mut self, statement: &Statement, scope: &Rc<Scope>, echo: Echo) -> Outcome<Flow> {
        let flow = self.deeper(|evaluator| evaluator.act(&statement.action, scope, echo));
        flow.map_err(|mistake| mistake.at(statement.span))
    }

    fn act(&mut self, action: &Action, scope: &Rc<Scope>, echo: Echo) -> Outcome<Flow> {
        let shown = echo != Echo::Nothing;
        match action {
            Action::Evaluate { targets, value } if targets.is_empty() && returns(value, scope) => {
                return self.evaluate(value, scope).map(Flow::Return);
            }
            Action::Evaluate { targets, value } => {
                return self.assignment(targets, value, scope, shown).map(Flow::Done);
            }
            Action::If(branches) => {
                for (condition, body) in branches {
                    if condition.as_ref().map_or(Ok(true), |node| self.holds(node, scope))? {
                        return self.block(body, scope, echo.inner());
                    }
                }
            }
            Action::Loop(parts) => return self.repetition(parts, scope, echo.inner()),
            Action::Break => return Ok(Flow::Break),
            Action::Next => return Ok(Flow::Next),
            Action::Return(None) => return Ok(Flow::Return(Value::nothing())),
            Action::Return(Some(node)) => return self.evaluate(node, scope).map(Flow::Return),
            Action::Fail(node) => {
                let parts = self.evaluate(node, scope)?;
                return Err(self.raise(parts.operands())?);
            }
            Action::Read(node) => {
                let path = self.evaluate(node, scope)?;
                self.read_file(path.text()?, shown)?;
            }
            Action::Restart => {
                self.state = State::default();
                if shown {
                    self.show(ReplyKind::Result, &Value::nothing())?;
                }
            }
            Action::Help(topic) => self.reply(self.output.help(&self.library.help(topic)?))?,
            Action::Quit => return Err(self.stop(Halt::Quit)),
        }
        Ok(Flow::Done(Value::nothing()))
    }

    pub fn show(&mut self, kind: ReplyKind, value: &Value) -> Outcome<()> {
        self.reply(self.output.reply(kind, self.spelling(), &[], value)?)
    }

    /// The mistake of `error "text with %1", value`. Values that it does not mention follow it.
    pub fn raise(&self, parts: &[Value]) -> Outcome<Mistake> {
        let written = |x: &Value| x.text().map(String::from).or_else(|_| line(self.spelling(), x));
        let mut message = parts.first().map_or(Ok("error".into()), written)?;
        for (k, part) in parts.iter().enumerate().skip(1).take(9) {
            message = match message.split_once(&format!("%{k}")) {
                Some((before, after)) => format!("{before}{}{after}", written(part)?),
                None => format!("{message}, {}", written(part)?),
            };
        }
        Ok(Mistake::new(message))
    }

    fn read_file(&mut self, path: &str, shown: bool) -> Outcome<()> {
        let text = syntax::clean(&syntax::read_script(path, std::fs::File::open(Path::new(path)))?);
        let mut parser = Parser::new(&text, self.sources.add(path, &text));
        // Each file under way holds its text, so one that reads itself must stop early.
        let _held = crate::limits::Held::new(2 * text.len());
        while let Some(statement) = parser.next_statement()? {
            self.outermost(&statement, shown && statement.shown)?;
        }
        Ok(())
    }

    fn repetition(&mut self, parts: &Loop, scope: &Rc<Scope>, echo: Echo) -> Outcome<Flow> {
        let mut steps = self.steps(parts, scope)?;
        let mut last = Value::nothing();
        while let Some((value, is_past_end)) = steps.next() {
            if let Some(name) = &parts.variable {
                self.assign(name, value, scope)?;
            }
            let condition = parts.condition.as_ref();
            if is_past_end || !condition.map_or(Ok(true), |node| self.holds(node, scope))? {
                break;
            }
            match self.block(&parts.body, scope, echo)? {
                Flow::Done(value) => last = value,
                Flow::Next => {}
                Flow::Break => break,
                flow @ Flow::Return(_) => return Ok(flow),
            }
        }
        Ok(Flow::Done(last))
    }

    fn steps(&mut self, parts: &Loop, scope: &Rc<Scope>) -> Outcome<Steps> {
        if let Some(node) = &parts.items {
            let items = self.evaluate(node, scope)?.members().map_err(|m| m.at(node.span))?;
            return Ok(Steps::Items(items.into_iter()));
        }
        let mut number = |node: &Option<Node>| {
            let Some(node) = node else { return Ok(None) };
            let value = self.evaluate(node, scope)?;
            let number = value.as_scalar().filter(|x| x.partial_cmp(&0.into()).is_some());
            number.map(Some).ok_or_else(|| value.is_not("a real number").at(node.span))
        };
        let [next, by] = [number(&parts.from)?, number(&parts.by)?].map(|x| x.unwrap_or(1.into()));
        let beyond = if by < 0.into() { Ordering::Less } else { Ordering::Greater };
        Ok(Steps::Count { next, by, end: number(&parts.to)?, beyond })
    }
}

/// The values of the variable of a loop.
enum Steps {
    Items(std::vec::IntoIter<Value>),
    Count { next: Expr, by: Expr, end: Option<Expr>, beyond: Ordering },
}

impl Steps {
    /// The next value, and whether it is past the end. The variable is left with that one.
    fn next(&mut self) -> Option<(Value, bool)> {
        match self {
            Self::Items(items) => items.next().map(|item| (item, false)),
            Self::Count { next, by, end, beyond } => {
                let value = next.clone();
                *next += &*by;
                let past = end.as_ref().is_some_and(|end| value.partial_cmp(end) == Some(*beyond));
                Some((value.into(), past))
            }
        }
    }
}

/// Whether `node` is the old way to return, `RETURN(value)`.
fn returns(node: &Node, scope: &Scope) -> bool {
    let Syntax::Call(callee, _) = &node.kind else { return false };
    matches!(&callee.kind, Syntax::Name(name) if &**name == "RETURN") && scope.is_in_function()
}

pub(super) fn outside_loop() -> Mistake {
    Mistake::new("`break` or `next` is not in a loop")
}
