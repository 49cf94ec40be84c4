//! Loops in the graph.
//!
//! A loop carries some values from each round to the next. The first of them says whether it still
//! runs. Its body is whatever their next values need, so all that does not depend on them is
//! computed once, before it.

use super::Condition;
use super::graph::{Graph, Node, NodeId, Scaled};

/// A place in `Graph::loops`.
pub type LoopId = usize;

pub struct Loop {
    /// How many loops were open when it began.
    pub depth: u32,
    pub carries: Vec<Carry>,
    /// The first node that was made inside it.
    start: NodeId,
    is_open: bool,
}

#[derive(Clone, Copy)]
pub struct Carry {
    /// The value in the current round.
    pub variable: NodeId,
    pub first: NodeId,
    pub next: NodeId,
}

impl Graph {
    /// Opens a loop that makes its first round where `starts` holds. It also gives where it is running.
    pub fn open_loop(&mut self, starts: Condition) -> (LoopId, Condition) {
        let (of, depth, starts) = (self.loops.len(), self.open_loops(), self.truth_output(starts));
        self.loops.push(Loop { depth, carries: Vec::new(), start: self.len(), is_open: true });
        (of, Condition::Node(self.carry(of, starts).node))
    }

    /// Closes all loops but so many of the outermost. Nothing of them will be used.
    pub fn abandon_loops(&mut self, kept: u32) {
        self.loops.iter_mut().for_each(|of| of.is_open &= of.depth < kept);
    }

    /// Whether `value` may differ from round to round.
    pub fn varies_in(&self, of: LoopId, value: Scaled) -> bool {
        value.node >= self.loops[of].start
            && !matches!(&self.nodes[value.node], Node::Call(_, operands) if operands.is_empty())
    }

    /// A new variable with the type of `like`. It starts as zero.
    pub fn carry_out(&mut self, of: LoopId, like: Scaled) -> Scaled {
        let zero = self.zero(self.type_of(like));
        self.carry(of, zero)
    }

    pub fn open_loops(&self) -> u32 {
        self.loops.iter().filter(|of| of.is_open).count() as u32
    }

    /// A new variable of the loop, which is `first` in its first round.
    pub fn carry(&mut self, of: LoopId, first: Scaled) -> Scaled {
        let (first, slot) = (self.settled(first), self.loops[of].carries.len());
        let sample = self.hashed(("carried", of, slot), &[]);
        let variable = self.intern_as(self.types[first], Node::Carried { of, slot }, sample);
        self.loops[of].carries.push(Carry { variable, first, next: variable });
        Scaled::of(variable)
    }

    /// Ends the body. Another round follows where `goes_on` holds. `next` has a value for each
    /// variable, in order, and so has the result: those after the last round.
    pub fn close_loop(&mut self, of: LoopId, goes_on: Condition, next: &[Scaled]) -> Vec<Scaled> {
        let goes_on = self.truth_output(goes_on);
        for (slot, &next) in [goes_on].iter().chain(next).enumerate() {
            self.loops[of].carries[slot].next = self.settled(next);
        }
        self.loops[of].is_open = false;
        let carries = self.loops[of].carries[1..].to_vec();
        let last = |carry: Carry| {
            let sample = self.hashed("final", &[carry.variable]);
            Scaled::of(self.intern(Node::Final(carry.variable), sample))
        };
        carries.into_iter().map(last).collect()
    }
}
