//! Times one function on seeded arguments.

use std::hint::black_box;

use clifford_benches::{Contender, compare_briefly};
use fastrand::Rng;

use crate::values::{Argument, Outcome};

/// Few enough that the arguments and results stay in the first cache.
const CALLS: usize = 128;
/// ultraviolet and glam approximate some angles.
const TOLERANCE: f64 = 2e-4;

/// `"work": closure, peer: closure, ..;` for each row. The types of a closure's parameters choose
/// its arguments.
macro_rules! calls {
    ($($work:literal: |$($a:ident: $A:ty),*| $ours:expr
        $(, $peer:ident: |$($b:ident: $B:ty),*| $theirs:expr)*;)*) => {$(
        if clifford_benches::is_wanted($work) {
            $crate::call::race(
                $crate::call::contender($work, #[inline(always)] |&($($a,)*): &($($A,)*)| $ours),
                vec![$($crate::call::contender(
                    stringify!($peer),
                    #[inline(always)] |&($($b,)*): &($($B,)*)| $theirs,
                )),*],
            );
        }
    )*};
}

pub fn race(ours: Contender, peers: Vec<Contender>) {
    compare_briefly(ours, peers, CALLS, TOLERANCE);
}

/// The compiler sees each call alone, so it cannot vectorise the loop for either side.
pub fn contender<A: Argument + 'static, O: Outcome + 'static>(
    name: &str,
    call: impl Fn(&A) -> O + 'static,
) -> Contender<'static> {
    let mut rng = Rng::with_seed(1);
    let arguments: Vec<A> = (0..CALLS).map(|_| A::draw(&mut rng)).collect();
    let run = move |out: &mut Vec<O>| {
        out.clear();
        out.extend(arguments.iter().map(|argument| call(black_box(argument))));
    };
    Contender::new(name, Vec::with_capacity(CALLS), run, |out| {
        out.iter().flat_map(O::numbers).map(f64::from).collect()
    })
}
