//! The blades of a type on the heap, in order, at about the cost of reading a table.
//!
//! Blades of one grade that agree before the last nine generators stand together, in the order
//! that those nine have alone. So one table of 512 blades serves every size.

const TAIL: usize = 9;

/// The blades of nine generators in order, and where each grade starts.
static TAILS: ([u16; 1 << TAIL], [usize; TAIL + 2]) = {
    let (mut blades, mut starts) = ([0; _], [0; _]);
    let (mut grade, mut len) = (0, 0);
    while grade <= TAIL {
        let mut place = 0;
        while place < blades.len() {
            let bits = subset(TAIL, place);
            if bits.count_ones() as usize == grade {
                blades[len] = bits as u16;
                len += 1;
            }
            place += 1;
        }
        grade += 1;
        starts[grade] = len;
    }
    (blades, starts)
};

#[inline]
fn tails(grade: usize) -> &'static [u16] {
    &TAILS.0[TAILS.1[grade]..TAILS.1[grade + 1]]
}

/// The subset of `dim` generators at `place`, if those that hold an earlier generator come first.
const fn subset(dim: usize, place: usize) -> u32 {
    ((!place as u32).reverse_bits() as u64 >> (32 - dim)) as u32
}

/// The bits of the blades of whole grades, in blade order.
#[derive(Clone)]
pub(super) struct Order {
    /// The number of generators before the last nine.
    head_dim: usize,
    /// Those still to come, the current one included.
    grades: u32,
    next_head: usize,
    head: u32,
    tails: &'static [u16],
}

impl Order {
    /// `dim` must be at least nine, unless there are no `grades`.
    #[inline]
    pub fn new(dim: usize, grades: u32) -> Self {
        Self { head_dim: dim.saturating_sub(TAIL), grades, next_head: 0, head: 0, tails: &[] }
    }

    /// Moves on to the next head that leaves the tails a grade, and returns that grade.
    #[inline]
    fn advance(&mut self) -> Option<usize> {
        while self.grades != 0 {
            let grade = self.grades.trailing_zeros();
            self.head = subset(self.head_dim, self.next_head);
            self.next_head = (self.next_head + 1) & ((1 << self.head_dim) - 1);
            if self.next_head == 0 {
                self.grades ^= 1 << grade;
            }
            let rest = grade.wrapping_sub(self.head.count_ones()) as usize;
            if rest <= TAIL {
                self.tails = tails(rest);
                return Some(rest);
            }
        }
        None
    }
}

impl Iterator for Order {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        if self.tails.is_empty() {
            self.advance()?;
        }
        let (&tail, rest) = self.tails.split_first()?;
        self.tails = rest;
        Some(self.head | u32::from(tail) << self.head_dim)
    }
}

/// Visits the bits and the place of each blade of [`Order`], a row of the dense array at a time.
///
/// In blade order, each write to that array would fall on another page.
#[cfg(feature = "alloc")]
#[inline]
pub(super) fn by_rows(dim: usize, grades: u32, mut visit: impl FnMut(usize, usize)) {
    let (mut order, mut start) = (Order::new(dim, grades), 0);
    let (head_dim, mut counts) = (order.head_dim, [0; TAIL + 1]);
    // For each grade of the tail: the heads, and the place of the first blade of each.
    let mut runs = alloc::vec![(0, 0); (TAIL + 1) << head_dim];
    while let Some(grade) = order.advance() {
        runs[(grade << head_dim) + counts[grade]] = (order.head, start);
        counts[grade] += 1;
        start += order.tails.len() as u32;
    }
    for (grade, runs) in runs.chunks_exact(1 << head_dim).enumerate() {
        for (rank, &tail) in tails(grade).iter().enumerate() {
            for &(head, start) in &runs[..counts[grade]] {
                visit(head as usize | usize::from(tail) << head_dim, start as usize + rank);
            }
        }
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::{Order, by_rows};
    use crate::Blade;

    #[test]
    fn it_is_the_blade_order() {
        for dim in [9, 10, 13, 18] {
            for grades in [(2 << dim) - 1, 0x5555_5555 & ((2 << dim) - 1), 1 << 4] {
                let expected = Blade::all(dim).filter(|blade| grades >> blade.grade() & 1 == 1);
                let expected = expected.map(|blade| blade.bits() as u32);
                assert!(Order::new(dim, grades).eq(expected.clone()));
                let mut found = alloc::vec![u32::MAX; expected.clone().count()];
                by_rows(dim, grades, |bits, place| found[place] = bits as u32);
                assert!(expected.eq(found));
            }
        }
    }
}
