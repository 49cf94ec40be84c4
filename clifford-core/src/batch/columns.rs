//! A batch with a slice for each coefficient.

use core::ops::IndexMut;

use super::tile::Grid;
use super::views::{Layout, Views};
use super::{Fields, Float, Input, Output, Shape};

/// A batch in arrays of your own, one for each coefficient: `Columns(Vector::new(xs, ys, zs))`,
/// with slices `&[T]` to read or `&mut [T]` to write.
#[derive(Clone, Copy, Debug)]
pub struct Columns<X>(pub X);

impl<'a, X: Fields<Field = &'a [T]> + IndexMut<usize, Output = &'a [T]>, T: Float>
    Input<X::Shape, T> for Columns<X>
{
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        (0..X::Shape::LEN).rev().for_each(|slot| views.measure(self.0[slot].len()));
        for slot in 0..X::Shape::LEN {
            push(views, core::ptr::from_ref(self.0[slot]).cast_mut());
        }
    }
}

impl<'a, X: Fields<Field = &'a mut [T]> + IndexMut<usize, Output = &'a mut [T]>, T: Float>
    Output<X::Shape, T> for Columns<X>
{
    fn describe(&mut self, views: &mut Views<'_>) {
        (0..X::Shape::LEN).rev().for_each(|slot| views.measure(self.0[slot].len()));
        for slot in 0..X::Shape::LEN {
            push(views, &raw mut *self.0[slot]);
        }
    }
}

#[inline]
fn push<T>(views: &mut Views<'_>, column: *mut [T]) {
    views.measure(column.len());
    views.push(Layout::Rows(Grid { first: column.cast(), stride: 0 }), 1);
}
