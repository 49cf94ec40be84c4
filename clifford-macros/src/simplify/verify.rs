//! Checks the types and the scopes of a program. In tests, every program that a pass makes comes here.

use super::{Function, Operand, Program, Statement, Step, Type};

impl Program {
    /// Panics with the program's listing, if it is not well formed.
    pub fn verify(&self) {
        let mut scope = vec![false; self.steps.len()];
        self.verify_block(&self.body(), &mut scope);
        self.outputs.iter().for_each(|&output| self.verify_read(output, &scope));
    }

    fn verify_read(&self, operand: Operand, scope: &[bool]) {
        if let Operand::Step(step) = operand {
            assert!(scope[step], "{operand} is not in scope:\n{self}");
        }
    }

    fn verify_block(&self, statements: &[Statement], scope: &mut [bool]) {
        for statement in statements {
            match statement {
                &Statement::Step(step) => {
                    self.verify_step(step, scope);
                    assert!(!scope[step], "t{step} is computed twice:\n{self}");
                    scope[step] = true;
                }
                Statement::Guarded { condition, body, results, .. } => {
                    self.verify_read(*condition, scope);
                    let mut inside = scope.to_vec();
                    self.verify_block(body, &mut inside);
                    for &result in results {
                        assert!(
                            inside[result] && !scope[result],
                            "t{result} is no result:\n{self}"
                        );
                        scope[result] = true;
                    }
                }
                Statement::Loop { carries, body } => {
                    assert!(self.types[carries[0].variable] == Type::Bool, "no condition:\n{self}");
                    carries.iter().for_each(|carry| self.verify_read(carry.first, scope));
                    carries.iter().for_each(|carry| scope[carry.variable] = true);
                    let mut inside = scope.to_vec();
                    self.verify_block(body, &mut inside);
                    for carry in carries {
                        self.verify_read(carry.next, &inside);
                        let all = [Operand::Step(carry.variable), carry.first, carry.next];
                        self.common_type(carry.variable, &all);
                    }
                }
            }
        }
    }

    fn verify_step(&self, index: usize, scope: &[bool]) {
        let (step, own) = (&self.steps[index], self.types[index]);
        let mut operands = Vec::new();
        match *step {
            Step::Final { variable, .. } => operands.push(Operand::Step(variable)),
            _ => step.for_each_operand(|operand| operands.push(operand)),
        }
        operands.iter().for_each(|&operand| self.verify_read(operand, scope));
        if let Step::Select { .. } = step {
            let condition = self.common_type(index, &[operands.remove(0)]);
            assert!(condition.is_none_or(|of| of == Type::Bool), "t{index} has no test:\n{self}");
        }
        let common = self.common_type(index, &operands);
        let is_right = match step {
            Step::Call(Function::Not, _) => common.is_none_or(|of| of == Type::Bool),
            Step::Call(function, _) => {
                common != Some(Type::Bool) && function.result().or(common).is_none_or(|x| x == own)
            }
            Step::Sum(_) if own != Type::Scalar => operands.len() == 1 && common == Some(own),
            _ => common.is_none_or(|of| of == own),
        };
        assert!(is_right, "t{index} has the wrong type:\n{self}");
    }

    fn common_type(&self, index: usize, operands: &[Operand]) -> Option<Type> {
        operands.iter().map(|&operand| self.type_of(operand)).reduce(|a, b| {
            assert!(a == b, "at t{index}, its operands differ in type:\n{self}");
            a
        })
    }
}
