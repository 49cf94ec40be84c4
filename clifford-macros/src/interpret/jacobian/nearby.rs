//! The Jacobian at a kink: an input at which a step is not smooth, though the whole may be.
//!
//! There the chain rule can be wrong, as for `length * direction` at zero. But the slopes of a smooth
//! function are continuous. So they are taken at four inputs nearby, and where those agree with each
//! other they replace an entry that they contradict. The distance grows until they agree well, since
//! a formula that divides by it may be all rounding error at first.
//!
//! It is two loops around one copy of the Jacobian. Away from a kink, each makes one round.

use std::ops::Range;

use super::{Attempt, Differentiation};
use crate::fraction::Fraction;
use crate::interpret::inference::Precision;
use crate::simplify::{Care, Condition, Function, Graph, Program, Scaled, Tape, Type, Varying};

/// Slopes agree if their spread is below this share of the largest.
const AGREEMENT: Scaled = Scaled::constant(Fraction { numerator: 1, denominator: 16 });
/// They contradict an entry that is more than so many spreads from their middle.
const CONTRADICTION: Fraction = Fraction::integer(8);
/// The first distance, in roundings of the input.
const LEAST_DISTANCE: Fraction = Fraction::integer(16);

/// What the Jacobian gives at the inputs that are one distance away.
struct Samples {
    /// All that it gives at the last of them.
    outputs: Vec<Scaled>,
    /// The least and the greatest value of each entry, at those where the function has a value.
    bounds: Vec<[Scaled; 2]>,
    are_enough: Condition,
    have_kinks: Condition,
}

impl Differentiation<'_> {
    /// `jacobian` has the outputs of a function, and then whether the input is at a kink.
    pub(super) fn with_slopes_nearby(mut self, jacobian: &Program) -> Attempt<Program> {
        let arguments = self.arguments()?.leaves;
        let entries = self.plain.outputs().0.len()..jacobian.outputs.len() - 3;
        let graph = &mut self.evaluator.graph;
        let [epsilon, most] = limits(graph, self.plain.precision);

        let (of, _) = graph.open_loop(Condition::TRUE);
        let (distance, best) = (graph.carry(of, Scaled::ZERO), graph.carry(of, AGREEMENT));
        let is_plain = graph.test(Function::Equal, &[distance, Scaled::ZERO]);
        let samples = sample(graph, jacobian, &arguments, (distance, is_plain), (&entries, most))?;
        let mut results = Vec::from_iter(samples.outputs.iter().map(|&x| graph.carry_out(of, x)));

        let spread = relative_spread(graph, &samples.bounds, &results[entries.clone()]);
        // Inputs that are still at the kink agree for no good reason.
        let barely =
            graph.call(Function::Scalar("max"), &[spread, AGREEMENT.times(Fraction::HALF)]);
        let spread = choose(graph, samples.have_kinks, barely, spread);
        let is_less = graph.test(Function::Less, &[spread, best]);
        let [is_best, is_nearby] = [graph.and(samples.are_enough, is_less), graph.not(is_plain)];
        let is_best = graph.and(is_nearby, is_best);
        for (entry, &bounds) in results[entries].iter_mut().zip(&samples.bounds) {
            *entry = corrected(graph, *entry, bounds, [is_best, samples.are_enough]);
        }

        let (root, best) =
            (graph.call(Function::SQRT, &[epsilon]), choose(graph, is_best, spread, best));
        let fourth_root =
            graph.call(Function::SQRT, &[root]).times(Fraction::HALF * Fraction::HALF);
        let is_least = graph.test(Function::Less, &[distance, root]);
        let farther = choose(graph, is_least, root, fourth_root);
        let mut next = vec![choose(graph, is_plain, epsilon.times(LEAST_DISTANCE), farther), best];
        let join = graph.join(is_plain);
        next.extend(
            samples.outputs.iter().zip(results).map(|(&x, result)| graph.select(join, x, result)),
        );
        let [is_rough, has_farther] =
            [[root, best], [distance, fourth_root]].map(|x| graph.test(Function::Less, &x));
        let (is_worth_more, join) = (graph.and(is_rough, has_farther), graph.join(is_plain));
        let goes_on = graph.select_truth(join, samples.have_kinks, is_worth_more);
        let last = graph.close_loop(of, goes_on, &next);
        Ok(self.evaluator.program(&last[2..])?)
    }
}

/// The scalar's epsilon, and its largest value.
fn limits(graph: &mut Graph, precision: Precision) -> [Scaled; 2] {
    let functions = match precision {
        Precision::Generic => ["epsilon", "max_value"].map(Function::Scalar),
        Precision::Single => [f32::EPSILON, f32::MAX].map(|x| Function::number(x.into())),
        Precision::Double => [f64::EPSILON, f64::MAX].map(Function::number),
    };
    functions.map(|function| graph.call(function, &[]))
}

fn choose(graph: &mut Graph, condition: Condition, yes: Scaled, no: Scaled) -> Scaled {
    let join = graph.join(condition);
    graph.select(join, yes, no)
}

fn largest(graph: &mut Graph, all: &[Scaled]) -> Scaled {
    all.iter().fold(Scaled::ZERO, |most, &x| {
        let size = graph.call(Function::ABS, &[x]);
        graph.call(Function::Scalar("max"), &[most, size])
    })
}

/// Runs `jacobian` at 1, -1, 2 and -2 times `distance` from the arguments, or where `is_plain` at those.
fn sample(
    graph: &mut Graph,
    jacobian: &Program,
    arguments: &[Vec<Varying>],
    (distance, is_plain): (Scaled, Condition),
    (entries, most): (&Range<usize>, Scaled),
) -> Attempt<Samples> {
    let directions = Vec::from_iter(arguments.iter().map(|leaves| directions(graph, leaves)));
    let (of, _) = graph.open_loop(Condition::TRUE);
    let (offset, count) = (graph.carry(of, Scaled::ONE), graph.carry(of, Scaled::ZERO));
    let length = graph.product(offset, distance);
    let mut moved = |(leaf, &direction): (&Varying, &Scaled)| {
        let step = graph.product(direction, length);
        let moved = match graph.type_of(leaf.value) {
            Type::Scalar => graph.add(leaf.value, step),
            _ if step.is_zero() => leaf.value,
            other => {
                let step = graph.call(Function::Convert(other), &[step]);
                graph.call(Function::Add, &[leaf.value, step])
            }
        };
        Varying::fixed(choose(graph, is_plain, leaf.value, moved))
    };
    let pairs = arguments.iter().zip(&directions);
    let arguments = Vec::from_iter(
        pairs.map(|(leaves, ways)| leaves.iter().zip(ways).map(&mut moved).collect()),
    );
    let outputs = Tape::new(0, Care::None).replay(graph, jacobian, &arguments)?;
    let outputs = Vec::from_iter(outputs.iter().map(|output| output.value));
    let [is_some, is_rare, at_kink] =
        [0, 1, 2].map(|flag| graph.condition(outputs[entries.end + flag]));
    let outputs = &outputs[..outputs.len() - 1];

    let mut has_value = graph.not(is_rare);
    has_value = graph.and(has_value, is_some);
    for &value in &outputs[..entries.start] {
        if !graph.type_of(value).is_float() {
            continue;
        }
        let is_finite = graph.test(Function::IsFinite, &[value]);
        has_value = graph.and(has_value, is_finite);
    }
    let is_ahead = graph.test(Function::Less, &[Scaled::ZERO, offset]);
    let (across, more) = (graph.add(Scaled::ONE, offset.neg()), graph.add(count, Scaled::ONE));
    let kinked = graph.truth_output(at_kink);
    let had_kinks = graph.carry_out(of, kinked);
    let have_kinks = graph.or(graph.condition(had_kinks), at_kink);
    let mut next = vec![
        choose(graph, is_ahead, offset.neg(), across),
        choose(graph, has_value, more, count),
        graph.truth_output(have_kinks),
    ];
    outputs.iter().for_each(|&output| _ = graph.carry_out(of, output));
    next.extend(outputs);
    for &entry in &outputs[entries.clone()] {
        for (name, start) in [("min", most), ("max", most.neg())] {
            let bound = graph.carry(of, start);
            let wider = graph.call(Function::Scalar(name), &[bound, entry]);
            next.push(choose(graph, has_value, wider, bound));
        }
    }
    let two = Scaled::constant(Fraction::integer(2));
    let (has_more, is_nearby) =
        (graph.test(Function::Less, &[two.neg(), offset]), graph.not(is_plain));
    let goes_on = graph.and(is_nearby, has_more);
    let last = graph.close_loop(of, goes_on, &next);
    let (outputs, bounds) = last[3..].split_at(outputs.len());
    Ok(Samples {
        outputs: outputs.to_vec(),
        bounds: bounds.as_chunks().0.to_vec(),
        are_enough: graph.test(Function::LessOrEqual, &[two, last[1]]),
        have_kinks: graph.condition(last[2]),
    })
}

/// How each leaf of an argument moves. A number moves in proportion to its size, and a zero to that of
/// the argument, up to 1. Each coordinate has its own pace, so that no tie between two of them lasts.
fn directions(graph: &mut Graph, leaves: &[Varying]) -> Vec<Scaled> {
    let size_or = |graph: &mut Graph, size: Scaled, other: Scaled| {
        let is_zero = graph.test(Function::Equal, &[size, Scaled::ZERO]);
        choose(graph, is_zero, other, size)
    };
    let varied = Vec::from_iter(
        leaves
            .iter()
            .filter(|leaf| !leaf.change.is_empty())
            .map(|leaf| graph.as_scalar(leaf.value)),
    );
    let whole = largest(graph, &varied);
    let whole = graph.call(Function::Scalar("min"), &[whole, Scaled::ONE]);
    let whole = size_or(graph, whole, Scaled::ONE);
    // Steps of the golden ratio, from a half to one.
    let pace = |coordinate: usize| {
        Fraction::integer(257 + (coordinate as i128 + 1) * 158 % 255) / Fraction::integer(512)
    };
    let direction = |leaf: &Varying| {
        let direction =
            graph.sum(leaf.change.iter().map(|(&at, slope)| slope.times(pace(at))).collect());
        if direction.as_constant().is_none_or(|constant| constant == Fraction::ZERO) {
            return direction;
        }
        let value = graph.as_scalar(leaf.value);
        let size = graph.call(Function::ABS, &[value]);
        let size = size_or(graph, size, whole);
        graph.product(direction, size)
    };
    leaves.iter().map(direction).collect()
}

/// The widest of the `bounds`, over the largest of them. Slopes that tend to zero agree too, if the
/// `entries` are not zero.
fn relative_spread(graph: &mut Graph, bounds: &[[Scaled; 2]], entries: &[Scaled]) -> Scaled {
    let spreads = Vec::from_iter(bounds.iter().map(|&[least, most]| graph.add(most, least.neg())));
    let (spread, floor) = (largest(graph, &spreads), largest(graph, entries));
    let floor = graph.call(Function::Scalar("min"), &[floor, Scaled::ONE]);
    let size = largest(graph, &[bounds.as_flattened(), &[floor]].concat());
    let (share, is_zero) =
        (graph.divide(spread, size), graph.test(Function::Equal, &[spread, Scaled::ZERO]));
    choose(graph, is_zero, Scaled::ZERO, share)
}

/// The middle of the bounds, if they agree and contradict `entry`, or exist where it is not finite.
fn corrected(
    graph: &mut Graph,
    entry: Scaled,
    [least, most]: [Scaled; 2],
    [agree, exist]: [Condition; 2],
) -> Scaled {
    let (middle, spread) =
        (graph.add(least, most).times(Fraction::HALF), graph.add(most, least.neg()));
    let miss = graph.add(middle, entry.neg());
    let miss = graph.call(Function::ABS, &[miss]);
    let is_far = graph.test(Function::Less, &[spread.times(CONTRADICTION), miss]);
    let (is_contradicted, is_finite) =
        (graph.and(agree, is_far), graph.test(Function::IsFinite, &[entry]));
    let (is_ordered, join) =
        (graph.test(Function::LessOrEqual, &[least, most]), graph.join(is_finite));
    let is_wrong = graph.select_truth(join, is_contradicted, exist);
    let is_wrong = graph.and(is_wrong, is_ordered);
    choose(graph, is_wrong, middle, entry)
}
