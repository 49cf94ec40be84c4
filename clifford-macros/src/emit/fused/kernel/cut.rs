//! Splits a long kernel into functions, which hand values to each other through arrays.
//!
//! A compiler's time grows faster than the length of a function. So does its own stack with debug
//! info, and an unoptimised function keeps a place on the stack for each step.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use proc_macro2::TokenStream;

use super::lines::{Control, Expr, Held, Line, Var, Variable};
use crate::simplify::Type;

/// The greatest `Line::size` of a kernel that stays in one function, where it is up to 1.6 times as fast.
const WHOLE: usize = 6000;
/// Its most variables. Each `let` is a scope inside the last, and 2,000 overflow LLVM's stack.
const WHOLE_VARIABLES: usize = 1000;
/// The greatest size of each function of a longer one.
const PART: usize = 1200;

/// The arrays, and the variables that are in them.
pub struct Memory {
    /// The type and the length of each.
    pub arrays: Vec<(Held, usize)>,
    /// For each variable that more than one function names, its array and its index there.
    pub places: Vec<Option<(usize, usize)>>,
}

/// `None` if the lines stay as they are.
pub fn cut(lines: &mut Vec<Line>, variables: &[Variable]) -> Option<Memory> {
    // A step on an array of lanes takes much longer to compile than one on a register.
    let weight = |x: &Variable| if matches!(x.of.of, Type::Scalar | Type::Bool) { 1 } else { 3 };
    if lines.iter().map(Line::size).sum::<usize>() <= WHOLE
        && variables.iter().map(weight).sum::<usize>() <= WHOLE_VARIABLES
    {
        return None;
    }
    split(lines);
    let mut lives = Lives { all: vec![None; variables.len()], time: 0, functions: 0 };
    lives.follow(lines, 0);
    Some(allocate(&lives.all, variables))
}

/// Leaves nothing in `lines` but calls of functions, and the blocks that are too long for one.
fn split(lines: &mut Vec<Line>) {
    let mut room = 0;
    for mut line in std::mem::take(lines) {
        let size = line.size();
        match (&mut line, lines.last_mut()) {
            (Line::Block(.., body), _) if size > PART => {
                split(body);
                lines.push(line);
            }
            (_, Some(Line::Block(Control::Apart, _, part))) if size <= room => part.push(line),
            _ => {
                lines.push(Line::Block(Control::Apart, Expr::Text(TokenStream::new()), vec![line]));
                room = PART;
            }
        }
        room = room.saturating_sub(size);
    }
}

/// The lines from the first that names a variable to the last that needs it.
#[derive(Clone, Copy)]
struct Life {
    start: usize,
    end: usize,
    /// The only function that names it, if there is one.
    function: Option<usize>,
}

struct Lives {
    all: Vec<Option<Life>>,
    time: usize,
    functions: usize,
}

impl Lives {
    fn name(&mut self, variable: Var, function: usize) {
        let new = Life { start: self.time, end: self.time, function: Some(function) };
        let life = self.all[variable].get_or_insert(new);
        (life.end, life.function) = (self.time, life.function.filter(|&only| only == function));
    }

    fn follow(&mut self, lines: &[Line], function: usize) {
        for line in lines {
            self.time += 1;
            let Line::Block(control, test, body) = line else {
                line.each_variable(&mut |variable| self.name(variable, function));
                continue;
            };
            let start = self.time;
            test.each_variable(&mut |variable| self.name(variable, function));
            self.functions += 1;
            self.follow(body, if *control == Control::Apart { self.functions } else { function });
            // What comes from before a loop is needed in each round.
            if matches!(control, Control::While | Control::Repeat) {
                line.each_variable(&mut |variable| {
                    if let Some(life) =
                        self.all[variable].as_mut().filter(|life| life.start < start)
                    {
                        life.end = self.time;
                    }
                });
            }
        }
    }
}

/// Variables whose lives do not overlap share a place.
fn allocate(lives: &[Option<Life>], variables: &[Variable]) -> Memory {
    let shared = lives.iter().enumerate().filter_map(|(variable, life)| {
        let life = life.filter(|life| life.function.is_none())?;
        variables[variable].source.is_none().then_some((life.start, life.end, variable))
    });
    let mut shared = Vec::from_iter(shared);
    shared.sort_unstable();
    type Ends = BinaryHeap<Reverse<(usize, usize)>>;
    let mut arrays: Vec<(Held, Ends)> = Vec::new();
    let mut places = vec![None; variables.len()];
    for (start, end, variable) in shared {
        let array = arrays.iter().take_while(|array| array.0 != variables[variable].of).count();
        if array == arrays.len() {
            arrays.push((variables[variable].of, BinaryHeap::new()));
        }
        let taken = &mut arrays[array].1;
        let index = match taken.peek() {
            Some(&Reverse((until, index))) if until < start => taken.pop().map_or(index, |_| index),
            _ => taken.len(),
        };
        taken.push(Reverse((end, index)));
        places[variable] = Some((array, index));
    }
    Memory { arrays: arrays.iter().map(|(of, taken)| (*of, taken.len())).collect(), places }
}
