//! A program as text that one can read, for tests and their failures.

use std::fmt::{Display, Formatter, Result};

use super::{Operand, Program, Statement, Step, Summand};

impl Display for Operand {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Input { argument, slot, .. } => write!(f, "x{argument}.{slot}"),
            Self::Step(step) => write!(f, "t{step}"),
        }
    }
}

impl Display for Summand {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}", if self.negative { "-" } else { "" }, self.left)?;
        self.right.map_or(Ok(()), |right| write!(f, " * {right}"))
    }
}

impl Display for Step {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Sum(summands) => f.write_str(&joined(summands, " + ").replace("+ -", "- ")),
            Self::Call(function, operands) => write!(f, "{function:?}({})", joined(operands, ", ")),
            Self::Select { operands: [test, yes, no], .. } => write!(f, "{test} ? {yes} : {no}"),
            Self::Final { variable, .. } => write!(f, "t{variable}"),
            Self::Carried { .. } | Self::Loop(_) => write!(f, "{self:?}"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        self.list(f, &self.body(), "")?;
        writeln!(f, "give {}", joined(&self.outputs, ", "))
    }
}

impl Program {
    fn list(&self, f: &mut Formatter<'_>, statements: &[Statement], indent: &str) -> Result {
        let deeper = format!("{indent}    ");
        statements.iter().try_for_each(|statement| match statement {
            &Statement::Step(step) => {
                writeln!(f, "{indent}t{step}: {:?} = {}", self.types[step], self.steps[step])
            }
            Statement::Guarded { condition, when, body, .. } => {
                writeln!(f, "{indent}if {}{condition}", if *when { "" } else { "not " })?;
                self.list(f, body, &deeper)
            }
            Statement::Loop { carries, body } => {
                let starts = carries.iter().map(|x| format!("t{} = {}", x.variable, x.first));
                writeln!(f, "{indent}loop {}", joined(starts, ", "))?;
                self.list(f, body, &deeper)?;
                writeln!(f, "{indent}next {}", joined(carries.iter().map(|x| x.next), ", "))
            }
        })
    }
}

fn joined(items: impl IntoIterator<Item = impl Display>, between: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(between)
}
