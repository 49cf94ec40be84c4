//! Turns packed elements into slots and back, where one instruction takes any words of two registers.
//!
//! Whole registers are then loaded and stored, which takes half as long as their blocks.

use crate::lanes::{Lanes, WORDS, some};

/// From registers in memory's order to one for each of `N` slots, or the other way if it `PACKS`.
#[inline(always)]
pub fn regrouped<V: Lanes, const N: usize, const PACKS: bool>([a, b, c, d]: [V; 4]) -> [V; 4] {
    if const { N < 4 } {
        return in_one_round::<V, N, PACKS>([a, b, c]);
    }
    let pair = {
        #[inline(always)]
        |a: V, b: V| in_one_round::<V, 2, PACKS>([a, b, b])
    };
    if PACKS {
        let (even, odd) = (pair(a, c), pair(b, d));
        let (low, high) = (pair(even[0], odd[0]), pair(even[1], odd[1]));
        [low[0], low[1], high[0], high[1]]
    } else {
        let (low, high) = (pair(a, b), pair(c, d));
        let (even, odd) = (pair(low[0], high[0]), pair(low[1], high[1]));
        [even[0], odd[0], even[1], odd[1]]
    }
}

#[inline(always)]
fn in_one_round<V: Lanes, const N: usize, const PACKS: bool>([a, b, c]: [V; 3]) -> [V; 4] {
    some::<V, N>(
        #[inline(always)]
        |register| {
            let [first, second] = const { &picks(N, V::LEN, PACKS) }[register];
            let of_two = V::permute(a, b, first);
            if const { N > 2 } { V::permute(of_two, c, second) } else { of_two }
        },
    )
}

/// For each register of the result, the words to take of the first two, and then of those and the third.
const fn picks(slots: usize, lanes: usize, packs: bool) -> [[[u32; WORDS]; 2]; 4] {
    let (mut all, size, mut word) = ([[[0; WORDS]; 2]; 4], WORDS / lanes, 0);
    while word < slots * WORDS {
        let (register, own, to) = (word / WORDS, word % WORDS, word / size);
        let from = match packs {
            true => to % slots * lanes + to / slots,
            false => to % lanes * slots + to / lanes,
        };
        let source = from * size + word % size;
        all[register][0][own] = (source % (2 * WORDS)) as u32;
        all[register][1][own] = if source < 2 * WORDS { own } else { source - WORDS } as u32;
        word += 1;
    }
    all
}
