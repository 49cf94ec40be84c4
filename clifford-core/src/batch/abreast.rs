//! The rows of a tile, two registers at a time.

use crate::generated::Rows;
use crate::lanes::{Lanes, Twice};

/// Two cursors on the same rows. After an odd number of registers both are at the last, so the
/// kernel must read all of an element before it writes any.
pub struct Abreast<R>(R, R);

impl<R> Abreast<R> {
    /// Both must be at the start.
    #[inline(always)]
    pub fn new<V: Lanes>(first: R, mut second: R) -> Self
    where
        R: Rows<V>,
    {
        second.advance();
        Self(first, second)
    }
}

impl<V: Lanes, R: Rows<V>> Rows<Twice<V>> for Abreast<R> {
    type Port<const P: usize> = (R::Port<P>, R::Port<P>);

    #[inline(always)]
    fn port<const P: usize>(&self) -> Self::Port<P> {
        (self.0.port::<P>(), self.1.port::<P>())
    }

    #[inline(always)]
    fn get<const P: usize>(&self, port: &Self::Port<P>, slot: usize, nth: usize) -> Twice<V> {
        Twice(self.0.get::<P>(&port.0, slot, nth), self.1.get::<P>(&port.1, slot, nth))
    }

    #[inline(always)]
    fn set<const P: usize>(
        &mut self,
        port: &Self::Port<P>,
        slot: usize,
        nth: usize,
        value: Twice<V>,
    ) {
        self.0.set::<P>(&port.0, slot, nth, value.0);
        self.1.set::<P>(&port.1, slot, nth, value.1);
    }

    #[inline(always)]
    fn set_truth<const P: usize>(
        &mut self,
        port: &Self::Port<P>,
        slot: usize,
        nth: usize,
        truth: Twice<V::Mask>,
    ) {
        self.0.set_truth::<P>(&port.0, slot, nth, truth.0);
        self.1.set_truth::<P>(&port.1, slot, nth, truth.1);
    }

    #[inline(always)]
    fn judge(&mut self, is_some: Twice<V::Mask>, is_rare: Twice<V::Mask>) {
        self.0.judge(is_some.0, is_rare.0);
        self.1.judge(is_some.1, is_rare.1);
    }

    #[inline(always)]
    fn repeats(&self, ports: u64) -> bool {
        self.0.repeats(ports)
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        let has_more = self.1.advance();
        self.1.advance();
        self.0.advance();
        self.0.advance();
        has_more
    }
}
