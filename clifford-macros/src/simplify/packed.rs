//! A program rearranged so that up to four steps of one shape are computed side by side.

use super::{Operand, Program, Step, Summand};

/// Where the four lanes of a factor come from.
#[derive(Clone, Copy, PartialEq)]
pub enum Factor {
    Integers([i128; 4]),
    /// Slots of an argument.
    Input(usize, [usize; 4]),
    /// Places among the lanes of all sums, in order.
    Sums([usize; 4]),
}

/// Four summands.
#[derive(Clone, Copy)]
pub struct Row {
    pub left: Factor,
    pub right: Option<Factor>,
    /// A bit for each lane that is subtracted.
    pub negative: u8,
}

pub struct Packed {
    /// Each reads only those before it.
    pub sums: Vec<Vec<Row>>,
    /// The outputs, in fours.
    pub outputs: Vec<Factor>,
    pub has_spare_lanes: bool,
}

/// Where an operand comes from, and its number there. Operands of one source can share a register.
type Origin = (Source, usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Constant,
    Argument(usize),
    Depth(usize),
}

/// A step with its summands in an order that lines up with others of its shape.
struct Lane {
    step: usize,
    /// Its depth, and the sources of each summand.
    shape: (usize, Vec<(Source, Option<Source>)>),
    /// The left factor of each summand. Lanes that agree on it need only one coefficient.
    support: Vec<Origin>,
    summands: Vec<Summand>,
}

impl Packed {
    /// `None` unless packing saves a quarter of the instructions. `lens` are those of the arguments.
    pub fn new(program: &Program, lens: &[usize]) -> Option<Self> {
        let mut lanes = lanes(program)?;
        // Among equals, the order of the outputs saves a shuffle.
        let is = |lane: &Lane, output: &Operand| *output == Operand::Step(lane.step);
        lanes.sort_by_key(|lane| program.outputs.iter().position(|output| is(lane, output)));
        lanes.sort_by(|a, b| (&a.shape, &a.support).cmp(&(&b.shape, &b.support)));
        let fours = lanes.chunk_by(|a, b| a.shape == b.shape).flat_map(|alike| alike.chunks(4));
        let mut places = vec![0; program.steps.len()];
        let mut sums: Vec<Vec<Row>> = Vec::new();
        for four in fours {
            let row = |index: usize| row(padded(four, |lane| lane.summands[index]), &places);
            sums.push((0..four[0].summands.len()).map(row).collect::<Option<_>>()?);
            for (lane, of) in four.iter().enumerate() {
                places[of.step] = 4 * (sums.len() - 1) + lane;
            }
        }
        let outputs = program.outputs.chunks(4).map(|four| factor(padded(four, |&x| x), &places));
        let has_spare_lanes = 4 * sums.len() > lanes.len();
        let packed = Self { sums, outputs: outputs.collect::<Option<_>>()?, has_spare_lanes };

        let lens = || lens.iter().copied().chain([program.outputs.len()]);
        let moves: usize =
            lens().map(|len| len.div_ceil(4) + if len % 4 == 0 { 0 } else { 2 }).sum();
        let cost = program.cost();
        let scalar = cost.multiplications + cost.additions + lens().sum::<usize>();
        (4 * (packed.instructions() + moves) <= 3 * scalar).then_some(packed)
    }

    fn instructions(&self) -> usize {
        let (mut factors, mut negations) = (Vec::new(), Vec::new());
        let mut count = 0;
        for row in self.sums.iter().flatten() {
            count += 1 + usize::from(row.right.is_some());
            factors.extend([row.left].into_iter().chain(row.right));
            if !matches!(row.negative, 0 | 0b1111) {
                negations.push((row.right.unwrap_or(row.left), row.negative));
            }
        }
        factors.extend(&self.outputs);
        let shuffles: usize = distinct(&factors).map(|factor| factor.shuffles()).sum();
        count - self.sums.len() + shuffles + distinct(&negations).count()
    }
}

impl Factor {
    /// About one for each register that the lanes come from, unless they are in place.
    fn shuffles(self) -> usize {
        let (Self::Input(_, slots) | Self::Sums(slots)) = self else { return 0 };
        let is_in_place = (0..3).all(|lane| slots[lane] == slots[0] / 4 * 4 + lane);
        if is_in_place { 0 } else { distinct(&slots.map(|slot| slot / 4)).count() }
    }
}

fn distinct<X: PartialEq>(items: &[X]) -> impl Iterator<Item = &X> {
    items.iter().enumerate().filter(|(i, item)| !items[..*i].contains(item)).map(|found| found.1)
}

/// Spare lanes repeat the last, so they meet no number that it does not.
fn padded<X, Y>(four: &[X], part: impl Fn(&X) -> Y) -> [Y; 4] {
    std::array::from_fn(|lane| part(&four[lane.min(four.len() - 1)]))
}

fn lanes(program: &Program) -> Option<Vec<Lane>> {
    let mut lanes: Vec<Lane> = Vec::new();
    for (step, of) in program.steps.iter().enumerate() {
        let Step::Sum(summands) = of else { return None };
        let origin = |operand: Operand| match operand {
            Operand::Constant(_) => (Source::Constant, 0),
            Operand::Input { argument, slot, .. } => (Source::Argument(argument), slot),
            Operand::Step(step) => (Source::Depth(lanes[step].shape.0), step),
        };
        let sources = |of: &Summand| (origin(of.left).0, of.right.map(|right| origin(right).0));
        let mut summands = summands.clone();
        for summand in &mut summands {
            if let Some(right) = summand.right.filter(|&right| origin(right) < origin(summand.left))
            {
                (summand.left, summand.right) = (right, Some(summand.left));
            }
        }
        summands.sort_by_key(|summand| (sources(summand), origin(summand.left)));
        let shape = Vec::from_iter(summands.iter().map(sources));
        let deepest = shape.iter().map(|&(left, right)| right.unwrap_or(left)).max();
        let depth = if let Some(Source::Depth(depth)) = deepest { depth + 1 } else { 0 };
        let support = summands.iter().map(|summand| origin(summand.left)).collect();
        lanes.push(Lane { step, shape: (depth, shape), support, summands });
    }
    Some(lanes)
}

fn row(summands: [Summand; 4], places: &[usize]) -> Option<Row> {
    let right = match summands.map(|summand| summand.right) {
        [Some(a), Some(b), Some(c), Some(d)] => Some(factor([a, b, c, d], places)?),
        _ => None,
    };
    let negative = (0..4).map(|lane| u8::from(summands[lane].negative) << lane).sum();
    Some(Row { left: factor(summands.map(|summand| summand.left), places)?, right, negative })
}

/// `None` if the operands are of different sorts, or are fractions.
fn factor(operands: [Operand; 4], places: &[usize]) -> Option<Factor> {
    let mut factor = match operands[0] {
        Operand::Constant(_) => Factor::Integers([0; 4]),
        Operand::Input { argument, .. } => Factor::Input(argument, [0; 4]),
        Operand::Step(_) => Factor::Sums([0; 4]),
    };
    for (lane, operand) in operands.into_iter().enumerate() {
        match (&mut factor, operand) {
            (Factor::Integers(lanes), Operand::Constant(value)) if value.is_integer() => {
                lanes[lane] = value.numerator;
            }
            (Factor::Input(of, lanes), Operand::Input { argument, slot, .. })
                if *of == argument =>
            {
                lanes[lane] = slot;
            }
            (Factor::Sums(lanes), Operand::Step(step)) => lanes[lane] = places[step],
            _ => return None,
        }
    }
    Some(factor)
}
