//! RRT-Connect, by Kuffner and LaValle, and shortcuts.

use std::array::from_fn;
use std::f64::consts::PI;
use std::time::{Duration, Instant};

use clifford_algebra::batch::{InstructionSet, Limited, Splat};

use crate::collision::{Cuboid, Cylinder, State, arm, is_blocked_batch};
use crate::problem::Problem;

/// The greatest distance between the states that are tested on a finished path, in radians.
pub const STEP: f32 = 1.0 / 128.0;
/// The same while the trees grow.
const COARSE_STEP: f32 = 1.0 / 32.0;
/// The longest edge of a tree.
const RANGE: f32 = 1.0;
/// A node that has failed to grow takes only samples this near (Yershova et al., dynamic domains).
const DOMAIN: f32 = 4.0;
const SHORTCUTS: usize = 20;
const PATIENCE: Duration = Duration::from_secs(10);
/// The states of an edge that are tested at once.
const LANES: usize = 8;

pub struct Plan {
    pub path: Vec<State>,
    /// The time for the trees to meet.
    pub search: Duration,
    /// With the shortcuts and the test at [`STEP`].
    pub whole: Duration,
}

#[derive(Debug, PartialEq)]
pub enum Failure {
    /// The start or the goal collides, or is outside the limits.
    Invalid,
    NoPath,
}

struct Planner {
    boxes: Vec<Cuboid>,
    cylinders: Vec<Cylinder>,
    rng: fastrand::Rng,
}

pub fn plan(problem: &Problem) -> Result<Plan, Failure> {
    let ((boxes, cylinders), rng) = (problem.obstacles(), fastrand::Rng::with_seed(1));
    let mut planner = Planner { boxes, cylinders, rng };
    let is_within = |q: State| {
        q.iter()
            .zip(arm::LIMITS)
            .all(|(&x, [lower, upper])| (lower - 1e-5..=upper + 1e-5).contains(&x.into()))
    };
    if ![problem.start, problem.goal].iter().all(|&q| is_within(q) && planner.is_free(q, q, STEP)) {
        return Err(Failure::Invalid);
    }
    let (start, mut search) = (Instant::now(), Duration::ZERO);
    // An edge may graze a solid between two coarse steps.
    for step in [COARSE_STEP, STEP] {
        let before = Instant::now();
        let found = planner.search([problem.start, problem.goal], step, start + PATIENCE);
        search += before.elapsed();
        if let Some(path) = planner.shortened(&found.ok_or(Failure::NoPath)?) {
            return Ok(Plan { path, search, whole: start.elapsed() });
        }
    }
    Err(Failure::NoPath)
}

/// How many equal steps an edge is tested in.
pub fn steps(from: State, to: State, step: f32) -> usize {
    ((distance(from, to) / step).ceil() as usize).max(1).next_multiple_of(LANES)
}

pub fn distance(a: State, b: State) -> f32 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().sqrt()
}

pub fn between(from: State, to: State, share: f32) -> State {
    from_fn(|i| from[i] + (to[i] - from[i]) * share)
}

impl Planner {
    /// The lanes are spread along the whole edge, so that most collisions show at the first call.
    fn is_free(&self, from: State, to: State, step: f32) -> bool {
        let (way, count) = (from_fn(|i| to[i] - from[i]), steps(from, to, step));
        (0..count / LANES).all(|back| {
            let shares: [f32; LANES] =
                from_fn(|lane| ((lane + 1) * count / LANES - back) as f32 / count as f32);
            let mut blocked = [true; LANES];
            let out = Limited(&mut blocked, InstructionSet::Avx2);
            let done = is_blocked_batch(
                Splat(from),
                Splat(way),
                &shares,
                &self.boxes,
                &self.cylinders,
                out,
            );
            done.is_ok() && blocked == [false; LANES]
        })
    }

    fn sample(&mut self) -> State {
        arm::LIMITS.map(|[lower, upper]| {
            let (lower, upper) =
                if (upper - lower).is_finite() { (lower, upper) } else { (-PI, PI) };
            lower as f32 + (upper - lower) as f32 * self.rng.f32()
        })
    }

    fn search(&mut self, ends: [State; 2], step: f32, deadline: Instant) -> Option<Vec<State>> {
        if self.is_free(ends[0], ends[1], step) {
            return Some(ends.into());
        }
        let mut trees = ends.map(Tree::new);
        for round in 1_u64.. {
            if round.is_multiple_of(1024) && Instant::now() > deadline {
                break;
            }
            let (side, sample) =
                (usize::from(trees[0].nodes.len() >= trees[1].nodes.len()), self.sample());
            let (near, far) = trees[side].nearest(sample);
            let node = &mut trees[side].nodes[near];
            if node.has_failed && far > DOMAIN {
                continue;
            }
            let new = between(node.state, sample, (RANGE / far).min(1.0));
            if !self.is_free(node.state, new, step) {
                node.has_failed = true;
                continue;
            }
            trees[side].add(new, near);
            if self.connect(&mut trees[1 - side], new, step) {
                let [mut path, to_goal] = trees.map(|tree| tree.way_back());
                path.reverse();
                path.extend(&to_goal[1..]);
                return Some(path);
            }
        }
        None
    }

    /// Grows the tree straight towards `target`, and says whether it got there.
    fn connect(&self, tree: &mut Tree, target: State, step: f32) -> bool {
        let (mut last, far) = tree.nearest(target);
        let (from, edges) = (tree.nodes[last].state, (far / RANGE).ceil().max(1.0));
        (1..=edges as usize).all(|edge| {
            let next = between(from, target, edge as f32 / edges);
            let is_free = self.is_free(tree.nodes[last].state, next, step);
            if is_free {
                last = tree.add(next, last);
            }
            is_free
        })
    }

    /// The path with fewer and shorter edges, each of which is free at [`STEP`].
    fn shortened(&mut self, found: &[State]) -> Option<Vec<State>> {
        let is_free = |this: &Self, from, to| {
            [COARSE_STEP, STEP].iter().all(|&step| this.is_free(from, to, step))
        };
        let (mut path, mut last) = (vec![found[0]], 0);
        while last + 1 < found.len() {
            last =
                (last + 1..found.len()).rfind(|&next| is_free(self, found[last], found[next]))?;
            path.push(found[last]);
        }
        for _ in 0..if path.len() > 2 { SHORTCUTS } else { 0 } {
            let corner = self.rng.usize(1..path.len() - 1);
            let [before, at, after] = [path[corner - 1], path[corner], path[corner + 1]];
            let [a, b] = [before, after].map(|end| between(at, end, self.rng.f32()));
            let gains = distance(a, b) + 0.1 < distance(a, at) + distance(at, b);
            if gains
                && [(a, b), (before, a), (b, after)]
                    .iter()
                    .all(|&(from, to)| is_free(self, from, to))
            {
                path.splice(corner..=corner, [a, b]);
            }
        }
        Some(path)
    }
}

struct Node {
    state: State,
    parent: usize,
    has_failed: bool,
}

struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    fn new(root: State) -> Self {
        let mut tree = Self { nodes: Vec::with_capacity(64) };
        tree.add(root, 0);
        tree
    }

    fn add(&mut self, state: State, parent: usize) -> usize {
        self.nodes.push(Node { state, parent, has_failed: false });
        self.nodes.len() - 1
    }

    fn nearest(&self, target: State) -> (usize, f32) {
        let distances = self.nodes.iter().map(|node| distance(node.state, target)).enumerate();
        distances.fold((0, f32::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
    }

    /// From its newest node to its root.
    fn way_back(&self) -> Vec<State> {
        let parent = |&place: &usize| (place > 0).then(|| self.nodes[place].parent);
        std::iter::successors(Some(self.nodes.len() - 1), parent)
            .map(|place| self.nodes[place].state)
            .collect()
    }
}
