//! The steps that arithmetic on symbols leaves behind, and their text for `#[fuse]`.

use std::cell::RefCell;
use std::fmt::Write;

enum Step {
    Input,
    Number(f64),
    /// A word of the macro `steps!`, and the places of its operands.
    Call(&'static str, Vec<usize>),
}

thread_local! {
    /// Operators have no other way to reach it.
    static STEPS: RefCell<Vec<Step>> = const { RefCell::new(Vec::new()) };
}

fn push(step: Step) -> usize {
    STEPS.with_borrow_mut(|steps| {
        steps.push(step);
        steps.len() - 1
    })
}

/// Begins a function, whose parameters have so many numbers. They get the first places.
pub fn start(inputs: usize) {
    STEPS.set((0..inputs).map(|_| Step::Input).collect());
}

pub fn number(value: f64) -> usize {
    push(Step::Number(value))
}

pub fn call(word: &'static str, operands: &[usize]) -> usize {
    push(Step::Call(word, operands.into()))
}

/// A function's body.
pub struct Trace {
    pub text: String,
    /// The terms of its formula. A product that one sum takes is no term of its own.
    pub terms: usize,
    /// Whether all of its constants are finite.
    pub is_finite: bool,
}

/// Ends the function, and keeps the steps that the `outputs` need.
pub fn finish(outputs: &[usize]) -> Trace {
    let steps = STEPS.take();
    let mut is_needed = Vec::from_iter(steps.iter().map(|step| matches!(step, Step::Input)));
    outputs.iter().for_each(|&output| is_needed[output] = true);
    for (place, step) in steps.iter().enumerate().rev() {
        if let (Step::Call(_, operands), true) = (step, is_needed[place]) {
            operands.iter().for_each(|&operand| is_needed[operand] = true);
        }
    }
    let (mut places, mut count) = (vec![0; steps.len()], 0..);
    let mut trace = Trace { text: String::new(), terms: 0, is_finite: true };
    let mut write = |word: &str, numbers: &mut dyn Iterator<Item = u64>| {
        trace.text += word;
        numbers.for_each(|number| _ = write!(trace.text, " {number}"));
        trace.text += ",";
    };
    for (place, step) in steps.iter().enumerate().filter(|step| is_needed[step.0]) {
        places[place] = count.next().unwrap_or_default();
        match step {
            Step::Input => {}
            Step::Number(value) => {
                trace.is_finite &= value.is_finite();
                write("#", &mut [value.to_bits()].into_iter());
            }
            Step::Call(word, operands) => {
                trace.terms += usize::from(*word != "~");
                write(word, &mut operands.iter().map(|&operand| places[operand]));
            }
        }
    }
    write("give", &mut outputs.iter().map(|&output| places[output]));
    trace
}
